package bench

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
)

// sameCost is the share by which two costs may differ and count as equal. CBC logs six digits.
const sameCost = 1e-5

// Race runs the default strategy on each case, alone on the machine, and then the
// peers, this many at once. In each result the default comes first.
func (r *Runner) Race(ctx context.Context, peers []string, cases []Case, jobs int, report func(Outcome)) ([]Result, error) {
	results, err := r.All(ctx, []string{Default}, cases, 1, report)
	if err != nil {
		return nil, err
	}
	others, err := r.All(ctx, peers, cases, jobs, report)
	for i := range results {
		results[i].Outcomes = append(results[i].Outcomes, others[i].Outcomes...)
	}
	return results, err
}

// plansOf returns every plan that a peer found, in any form of the model.
func (r Result) plansOf(peer string) (plans []Found) {
	for _, o := range r.Outcomes {
		if name, _, _ := strings.Cut(o.Solver, "-"); name == peer && o.Cost != nil {
			plans = append(append(plans, o.Found...), Found{o.Seconds, *o.Cost})
		}
	}
	return plans
}

// gapAt returns the gap of the cheapest of the plans that were found by some time.
func (r Result) gapAt(plans []Found, seconds float64) string {
	s, bound := score{worstGap: math.Inf(1)}, r.reference()
	for _, plan := range plans {
		if plan.Seconds > seconds {
			continue
		}
		if s.plans++; bound > 0 {
			s.gaps, s.worstGap = s.gaps+1, min(s.worstGap, gapOf(plan.Cost, bound))
		}
	}
	return s.percent(s.worstGap)
}

// timeTo returns when the first plan came that costs no more than this.
func timeTo(plans []Found, cost float64) string {
	first := math.Inf(1)
	for _, plan := range plans {
		if plan.Cost <= cost*(1+sameCost) {
			first = min(first, plan.Seconds)
		}
	}
	if math.IsInf(first, 1) {
		return "not reached"
	}
	return fmt.Sprintf("%.3g s", first)
}

// RaceTable returns Markdown with a row for each result of a Race. Beside the default's gap and
// time stand each peer's gap by then, its time to that gap, and its last gap. A peer that ran
// both forms of the model is given the better at every moment.
func RaceTable(solvers []string, results []Result) string {
	var peers []string
	head := []string{"Case", "Default: gap", "time"}
	for _, solver := range solvers {
		if peer, _, _ := strings.Cut(solver, "-"); !slices.Contains(peers, peer) {
			peers, head = append(peers, peer), append(head, logFormats[peer].name+": gap by then", "time to that gap", "last gap")
		}
	}
	table := markdownRow(head) + markdownRow(slices.Repeat([]string{"---"}, len(head)))
	for _, r := range results {
		ours := r.Outcomes[0]
		cells := []string{r.Case.Name, r.gapAt(r.plansOf(Default), ours.Seconds), fmt.Sprintf("%.3g s", ours.Seconds)}
		if !ours.Finished {
			cells[2] += " (limit)"
		}
		for _, peer := range peers {
			plans := r.plansOf(peer)
			cells = append(cells, r.gapAt(plans, ours.Seconds), timeTo(plans, *ours.Cost), r.gapAt(plans, math.Inf(1)))
		}
		table += markdownRow(cells)
	}
	return table
}
