package fuzz

import (
	"reflect"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/lotsize"
)

// An edit makes a clone of an experiment smaller.
type edit func(*chaos.Experiment)

// passes list the edits that suit an experiment, the boldest first.
var passes = []func(*chaos.Experiment) []edit{
	fewerFaults, fewerNodes, noLabels, plainerAdvances, fewerItems, fewerPeriods, fewerResources, fewerRoutes, fewerRules,
	lessDemand, plainerResources, plainerFaults, plainerItems, plainerSettings, plainerRolling,
}

// clone copies all that an edit writes to.
func clone(e *chaos.Experiment) *chaos.Experiment {
	e = new(*e)
	e.Faults, e.Problem = slices.Clone(e.Faults), new(*e.Problem)
	e.Problem.Items, e.Problem.Resources = slices.Clone(e.Problem.Items), slices.Clone(e.Problem.Resources)
	if e.Rolling != nil {
		e.Rolling = new(*e.Rolling)
	}
	for i, f := range e.Faults {
		if f.Change != nil {
			c := new(*f.Change)
			if e.Faults[i].Change = c; c.Append != nil {
				c.Append = new(slices.Clone(*c.Append))
			}
			c.NewItem, c.NewResource, c.NewRoute = copyOf(c.NewItem), copyOf(c.NewResource), copyOf(c.NewRoute)
		}
	}
	for _, item := range items(e) {
		item.Routes = slices.Clone(item.Routes)
	}
	for _, route := range routes(e) {
		route.Uses = slices.Clone(route.Uses)
	}
	return e
}

func copyOf[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

func fewerFaults(e *chaos.Experiment) (edits []edit) {
	for i := range e.Faults {
		edits = append(edits, func(e *chaos.Experiment) { e.Faults = slices.Delete(e.Faults, i, i+1) })
	}
	return edits
}

func fewerNodes(e *chaos.Experiment) (edits []edit) {
	for i := range e.Nodes {
		edits = append(edits, func(e *chaos.Experiment) {
			if e.Nodes = slices.Concat(e.Nodes[:i], e.Nodes[i+1:]); e.Nodes == nil {
				e.Grace = 0
			}
		})
	}
	return edits
}

func fewerItems(e *chaos.Experiment) (edits []edit) {
	for i := range e.Problem.Items {
		edits = append(edits, func(e *chaos.Experiment) { e.Problem.Items = slices.Delete(e.Problem.Items, i, i+1) })
	}
	return edits
}

func fewerPeriods(e *chaos.Experiment) (edits []edit) {
	if e.Problem.Horizon() == 1 {
		return nil
	}
	for t := range e.Problem.Horizon() {
		edits = append(edits, func(e *chaos.Experiment) {
			dropPeriod(e, t)
			// Labels may have no gap, so it is the last that goes.
			e.Problem.Periods = e.Problem.Periods[:max(len(e.Problem.Periods)-1, 0)]
			e.Calm.FirmThrough = min(e.Calm.FirmThrough, e.Problem.Horizon())
			for i := range e.Faults {
				renumber(&e.Faults[i], t)
			}
		})
	}
	return edits
}

// without leaves a lone value, which stands for every period.
func without[S ~[]E, E any](values S, t int) S {
	if len(values) < 2 {
		return values
	}
	return slices.Concat(values[:t], values[t+1:])
}

func dropPeriod(e *chaos.Experiment, t int) {
	e.Problem.Capacity = without(e.Problem.Capacity, t)
	series := []*lotsize.Series{&e.Problem.Overtime, &e.Problem.OvertimeCost}
	for _, r := range resources(e) {
		r.Capacity, series = without(r.Capacity, t), append(series, &r.Overtime, &r.OvertimeCost)
	}
	for _, item := range items(e) {
		item.Demand, item.Receipts = without(item.Demand, t), without(item.Receipts, t)
		series = append(series, &item.UnitCost, &item.SetupCost, &item.HoldingCost, &item.BackorderCost, &item.SafetyStock, &item.MaxStock)
		closeGap(t, &item.FirstPeriod, &item.LastPeriod)
	}
	for _, route := range routes(e) {
		series = append(series, &route.UnitCost, &route.SetupCost)
	}
	for _, s := range series {
		*s = without(*s, t)
	}
}

func renumber(f *fault.Fault, dropped int) {
	periods := []*int{&f.Target.Period}
	if f.Change != nil {
		periods = append(periods, &f.Change.Period, &f.Change.Through)
	}
	closeGap(dropped, periods...)
}

func closeGap(dropped int, periods ...*int) {
	for _, period := range periods {
		if *period > max(dropped, 1) {
			*period--
		}
	}
}

func lessDemand(e *chaos.Experiment) (edits []edit) {
	for i, item := range e.Problem.Items {
		for t, demand := range item.Demand {
			for less := range min(demand, 2) {
				edits = append(edits, func(e *chaos.Experiment) {
					e.Problem.Items[i].Demand = slices.Clone(item.Demand)
					e.Problem.Items[i].Demand[t] = less
				})
			}
		}
	}
	return edits
}

// omit returns an edit for each field that is set, which leaves it out.
func omit(e *chaos.Experiment, fields func(*chaos.Experiment) []any) (edits []edit) {
	for i, field := range fields(e) {
		if !reflect.ValueOf(field).Elem().IsZero() {
			edits = append(edits, func(e *chaos.Experiment) { reflect.ValueOf(fields(e)[i]).Elem().SetZero() })
		}
	}
	return edits
}

func plainerFaults(e *chaos.Experiment) (edits []edit) {
	for i, f := range e.Faults {
		edits = append(edits, omit(e, func(e *chaos.Experiment) []any {
			f := &e.Faults[i]
			fields := []any{&f.When.Phase, &f.When.Round, &f.When.Time, &f.When.Settled, &f.Target.Item, &f.Target.Resource, &f.Target.Route, &f.Target.Period, &f.Target.PeriodLabel, &f.Point, &f.Direction}
			if f.Kind != fault.SlowLink {
				fields = append(fields, &f.Max)
			}
			return fields
		})...)
		if f.Change == nil && !f.Kind.OnNode() && f.Target.Count != 1 {
			edits = append(edits, func(e *chaos.Experiment) { e.Faults[i].Target.Count, e.Faults[i].Target.Fraction = 1, 0 })
		}
		if (f.When.Rate > 0 || f.Kind == fault.CrashLoop) && f.When.Times != 1 {
			edits = append(edits, func(e *chaos.Experiment) { e.Faults[i].When.Times = 1 })
		}
		if f.Point == actors.Unharmed && f.When.Rate > 0 && f.Kind == fault.Crash {
			edits = append(edits, func(e *chaos.Experiment) { e.Faults[i].When.Rate, e.Faults[i].When.Times = 0, 0 })
		}
	}
	return edits
}

func plainerItems(e *chaos.Experiment) (edits []edit) {
	for i := range items(e) {
		edits = append(edits, omit(e, func(e *chaos.Experiment) []any {
			it := items(e)[i]
			return []any{&it.Owner, &it.Usage, &it.SetupTime, &it.InitialStock, &it.SurplusCost, &it.UnitCost, &it.SetupCost, &it.HoldingCost, &it.BackorderCost, &it.LostSaleCost}
		})...)
	}
	return edits
}

func plainerSettings(e *chaos.Experiment) []edit {
	return omit(e, func(e *chaos.Experiment) []any {
		p := &e.Supervision
		return []any{&e.Rolling, &e.Calm.MoveCost, &e.Calm.FirmThrough, &e.FirmThroughLabel, &e.Scope, &p.Strategy, &p.MaxRestarts, &p.Escalate, &p.Window, &p.Backoff, &p.Watchdog}
	})
}
