package lab

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/sweep"
	"github.com/spillover-engine/spillover/internal/report"
)

// A Study is a sweep with its runs.
type Study struct {
	*sweep.Sweep
	runs      [][]sweep.Run
	estimates [][]sweep.Estimate
}

// NewStudy works out the estimates of each cell.
func NewStudy(s *sweep.Sweep, runs [][]sweep.Run) *Study {
	study := &Study{Sweep: s, runs: runs}
	for _, cell := range runs {
		study.estimates = append(study.estimates, sweep.Summarise(cell))
	}
	return study
}

func measureNamed(name string) (int, sweep.Measure) {
	all := sweep.Measures()
	i := slices.IndexFunc(all, func(m sweep.Measure) bool { return m.Name == name })
	return i, all[i]
}

func (s *Study) paths() (paths []string) {
	for _, p := range s.Parameters {
		paths = append(paths, p.Path)
	}
	return paths
}

func (s *Study) labels(cell int) (labels []string) {
	for i, choice := range s.Cells[cell].Choices {
		labels = append(labels, s.Parameters[i].Labels[choice])
	}
	return labels
}

// Setting says how much was run.
func (s *Study) Setting() string {
	return report.Count(len(s.Cells), "setting") + ", " + report.Count(s.Seeds, "seed") + " each"
}

// Broken returns the number of runs that broke an invariant.
func (s *Study) Broken() (count int) {
	i, _ := measureNamed("violations")
	for _, run := range slices.Concat(s.runs...) {
		if run.Values[i] != 0 {
			count++
		}
	}
	return count
}

// Warnings are what a reader of the means alone would miss.
func (s *Study) Warnings() (warnings []string) {
	unfired, _ := measureNamed("never_fired")
	passed, _ := measureNamed("passed")
	for _, w := range []struct {
		what    string
		applies func(sweep.Run) bool
	}{
		{"had a fault that never fired", func(run sweep.Run) bool { return run.Values[unfired] > 0 }},
		{"timed out", func(run sweep.Run) bool { return run.Outcome == chaos.TimedOut }},
		{"gave up", func(run sweep.Run) bool { return run.Outcome == chaos.GaveUp }},
		{"settled and missed an expectation", func(run sweep.Run) bool {
			return run.Values[passed] == 0 && run.Violation == nil && (run.Outcome == chaos.Converged || run.Outcome == chaos.Degraded)
		}},
		{"broke an invariant", func(run sweep.Run) bool { return run.Violation != nil }},
	} {
		if warning := s.warn(w.what, w.applies); warning != "" {
			warnings = append(warnings, warning)
		}
	}
	return warnings
}

// warn counts the runs to which something applies, and says how to repeat the first.
func (s *Study) warn(what string, applies func(sweep.Run) bool) string {
	runs := slices.Concat(s.runs...)
	first := slices.IndexFunc(runs, applies)
	if first < 0 {
		return ""
	}
	var where []string
	for i, label := range s.labels(first / s.Seeds) {
		where = append(where, s.Parameters[i].Path+" = "+label)
	}
	detail := strings.Join(append(where, fmt.Sprint("seed ", runs[first].Seed)), ", ")
	if v := runs[first].Violation; v != nil {
		detail += fmt.Sprintf(", where %s is broken: %s", v.Invariant, v.Message)
	}
	total := len(runs)
	count := total - len(slices.DeleteFunc(runs, applies))
	return fmt.Sprintf("%s of %s %s; the first has %s.", report.Whole(count), report.Count(total, "run"), what, detail)
}

// Rows is a header, and then each cell with its estimates of the plotted measures.
func (s *Study) Rows() [][]string {
	var plotted []string
	for _, plot := range s.Plot {
		for _, name := range measuresIn(plot) {
			if !slices.Contains(plotted, name) {
				plotted = append(plotted, name)
			}
		}
	}
	rows := [][]string{slices.Concat(s.paths(), plotted)}
	for cell := range s.Cells {
		row := s.labels(cell)
		for _, name := range plotted {
			i, measure := measureNamed(name)
			row = append(row, spell(measure, s.estimates[cell][i]))
		}
		rows = append(rows, row)
	}
	return rows
}

func spell(m sweep.Measure, e sweep.Estimate) string {
	switch format := formatOf(m.Unit); {
	case e.Runs == 0:
		return "-"
	case math.IsNaN(e.Low) || e.Low == e.High:
		return format(e.Mean)
	default:
		return fmt.Sprintf("%s [%s, %s]", format(e.Mean), format(e.Low), format(e.High))
	}
}

func formatOf(unit sweep.Unit) func(float64) string {
	switch unit {
	case sweep.Seconds:
		return duration
	case sweep.Number:
		return report.Number
	}
	return report.Percent
}

// Text returns the table of means.
func (s *Study) Text() string {
	t := newText()
	t.linef("%s: %s; means with 95%% confidence intervals", s.Name, s.Setting())
	for _, row := range s.Rows() {
		t.row(row...)
	}
	return t.String()
}

// MarshalJSON returns every estimate of every cell.
func (s *Study) MarshalJSON() ([]byte, error) {
	cells := make([]map[string]any, len(s.Cells))
	for cell := range cells {
		settings, measures := map[string]any{}, map[string]any{}
		for i, value := range s.settings(cell) {
			settings[s.Parameters[i].Path] = value
		}
		for i, m := range sweep.Measures() {
			e := s.estimates[cell][i]
			measures[m.Name] = map[string]any{"runs": e.Runs, "mean": known(e.Mean), "low": known(e.Low), "high": known(e.High)}
		}
		cells[cell] = map[string]any{"settings": settings, "measures": measures}
	}
	return json.Marshal(map[string]any{"name": s.Name, "seeds": s.Seeds, "runs_with_violations": s.Broken(), "cells": cells})
}

// settings are a cell's values: numbers where they are, and otherwise labels.
func (s *Study) settings(cell int) (values []any) {
	for i, choice := range s.Cells[cell].Choices {
		if p := s.Parameters[i]; p.Numbers != nil {
			values = append(values, p.Numbers[choice])
		} else {
			values = append(values, p.Labels[choice])
		}
	}
	return values
}

// known turns NaN into nil: null in JSON, and an empty cell in a table.
func known(value float64) any {
	if math.IsNaN(value) {
		return nil
	}
	return value
}
