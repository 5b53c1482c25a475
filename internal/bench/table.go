package bench

import (
	"fmt"
	"slices"
	"strings"
)

// A Result is every solver's outcome for a case.
type Result struct {
	Case     Case
	Outcomes []Outcome
}

// reference is the best lower bound that anybody has, so a gap is never understated.
func (r Result) reference() float64 {
	bound := r.Case.Known
	for _, o := range r.Outcomes {
		if o.Bound != nil {
			bound = max(bound, *o.Bound)
		}
	}
	return bound
}

func gapOf(cost, bound float64) float64 { return 100 * max(cost/bound-1, 0) }

func markdownRow(cells []string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

// Builds names the peers' programs that ran.
func Builds(results []Result) (builds []string) {
	for _, r := range results {
		for _, o := range r.Outcomes {
			if o.Build != "" && !slices.Contains(builds, o.Build) {
				builds = append(builds, o.Build)
			}
		}
	}
	return builds
}

// A score sums up one solver over some cases.
type score struct {
	cases, plans, gaps, unfinished int
	gapSum, worstGap, seconds      float64
	peakBytes                      int64
}

func scoreOf(results []Result, solver int) (s score) {
	for _, r := range results {
		o := r.Outcomes[solver]
		s.cases, s.seconds, s.peakBytes = s.cases+1, s.seconds+o.Seconds, max(s.peakBytes, o.PeakBytes)
		if !o.Finished {
			s.unfinished++
		}
		if o.Cost == nil {
			continue
		}
		s.plans++
		if bound := r.reference(); bound > 0 {
			gap := gapOf(*o.Cost, bound)
			s.gaps, s.gapSum, s.worstGap = s.gaps+1, s.gapSum+gap, max(s.worstGap, gap)
		}
	}
	return s
}

func (s score) percent(gap float64) string {
	switch {
	case s.plans == 0:
		return "no plan"
	case s.gaps == 0:
		return "no bound"
	case gap >= 10:
		return fmt.Sprintf("%.1f%%", gap)
	default:
		return fmt.Sprintf("%.3f%%", gap)
	}
}

func (s score) cell() string {
	cell := fmt.Sprintf("%s, %.3g s", s.percent(s.gapSum/float64(s.gaps)), s.seconds/float64(s.cases))
	if s.plans > 0 && s.plans < s.cases {
		cell += fmt.Sprintf(" (%d of %d)", s.plans, s.cases)
	}
	return cell
}

// Table returns Markdown with a row for each group: the mean gap and the mean
// seconds of each solver. The gap leaves out cases with no plan, and says so.
func Table(solvers []string, results []Result) string {
	var table strings.Builder
	withPaper := slices.ContainsFunc(results, func(r Result) bool { return r.Case.Published != nil })
	row := func(name string, cell func(solver int) string, paper ...string) {
		cells := []string{name}
		for i := range solvers {
			cells = append(cells, cell(i))
		}
		if withPaper {
			cells = append(cells, append(paper, "", "")[:2]...)
		}
		table.WriteString(markdownRow(cells))
	}
	first := "Case"
	if withPaper {
		first = "Items"
	}
	row(first, func(i int) string { return solvers[i] }, "As published", "Its CPLEX")
	row("---", func(int) string { return "---" }, "---", "---")
	for rest := results; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].Case.Group == rest[0].Case.Group {
			n++
		}
		var paper []string
		if p := rest[0].Case.Published; p != nil {
			paper = []string{fmt.Sprintf("%g%%, %g s", p.GapPercent, p.Milliseconds/1000), fmt.Sprintf("%g to %g s", p.CPLEX[0], p.CPLEX[1])}
		}
		row(rest[0].Case.Group, func(i int) string { return scoreOf(rest[:n], i).cell() }, paper...)
		rest = rest[n:]
	}
	row("All", func(i int) string { return scoreOf(results, i).cell() })
	row("Worst gap", func(i int) string { s := scoreOf(results, i); return s.percent(s.worstGap) })
	row("At the time limit", func(i int) string { return fmt.Sprintf("%d of %d", scoreOf(results, i).unfinished, len(results)) })
	row("Peak memory", func(i int) string { return fmt.Sprintf("%d MB", scoreOf(results, i).peakBytes/1e6) })
	return table.String()
}
