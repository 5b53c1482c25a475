package fuzz

import (
	"slices"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/lotsize"
)

// noLabels names every period by its number in the first horizon.
func noLabels(e *chaos.Experiment) []edit {
	labels := e.Problem.Periods
	if len(labels) == 0 {
		return nil
	}
	number := func(period *int, label *string) {
		if *label != "" {
			*period, *label = slices.Index(labels, *label)+1, ""
		}
	}
	return []edit{func(e *chaos.Experiment) {
		e.Problem.Periods = nil
		number(&e.Calm.FirmThrough, &e.FirmThroughLabel)
		for i := range e.Faults {
			f := &e.Faults[i]
			if number(&f.Target.Period, &f.Target.PeriodLabel); f.Change != nil {
				number(&f.Change.Period, &f.Change.PeriodLabel)
				number(&f.Change.Through, &f.Change.ThroughLabel)
				for k := range appended(f.Change) {
					(*f.Change.Append)[k].Label = ""
				}
			}
		}
	}}
}

func appended(c *lotsize.Change) []lotsize.NewPeriod {
	if c == nil || c.Append == nil {
		return nil
	}
	return *c.Append
}

func plainerAdvances(e *chaos.Experiment) (edits []edit) {
	for i, f := range e.Faults {
		periods := appended(f.Change)
		if len(periods) == 0 {
			continue
		}
		edits = append(edits, func(e *chaos.Experiment) { *e.Faults[i].Change.Append = periods[:len(periods)-1] })
		edits = append(edits, omit(e, func(e *chaos.Experiment) []any {
			c := e.Faults[i].Change
			fields := []any{&c.Through, &c.ThroughLabel}
			for k := range *c.Append {
				period := &(*c.Append)[k]
				fields = append(fields, &period.Capacity, &period.Demand, &period.Costs, &period.Rules, &period.Resources)
			}
			return fields
		})...)
	}
	return edits
}

func plainerRolling(e *chaos.Experiment) []edit {
	if e.Rolling == nil {
		return nil
	}
	edits := omit(e, func(e *chaos.Experiment) []any {
		return []any{&e.Rolling.ForecastError, &e.Rolling.BreakdownResource, &e.Rolling.BreakdownRate}
	})
	return append(edits, func(e *chaos.Experiment) { e.Rolling.Window-- })
}
