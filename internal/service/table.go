package service

import (
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// A Table is an upload. What it does not state stays the plant's.
type Table struct {
	Name string
	// Digest tells its content and the way it was read from any other.
	Digest string
	Update *tables.Update `json:"-"`
}

// onto returns the plan's problem as the table leaves it, and what a planner should know of that.
func (t *Table) onto(plan *lotsize.Plan) (*lotsize.Problem, []string, error) {
	rolled, notes, err := t.roll(plan)
	if err != nil {
		return nil, nil, err
	}
	update, omitted, err := t.Update.Omitting(tables.OmitUnder(actors.Strategy(plan.Strategy)))
	if err != nil {
		return nil, nil, err
	}
	next, table := *rolled, update.Problem
	next.Items, next.Frozen = slices.Clone(next.Items), max(next.Frozen, table.Frozen)
	absent := make(map[string]int, len(next.Items))
	for i := range next.Items {
		absent[next.Items[i].Name] = i
	}
	var added, kept []string
	for i, item := range table.Items {
		at, old := absent[item.Name]
		if delete(absent, item.Name); !old {
			at, added = len(next.Items), append(added, item.Name)
			next.Items = append(next.Items, lotsize.Item{Name: item.Name, Demand: make([]int64, next.Horizon())})
		}
		update.Restate(i, &next.Items[at], !old)
	}
	for _, item := range rolled.Items {
		if _, is := absent[item.Name]; is {
			kept = append(kept, item.Name)
		}
	}
	if added != nil {
		notes = append(notes, fmt.Sprintf("Adds %s, with no costs but those stated: %s", report.Count(len(added), "item"), calendar.Few(added)))
	}
	if kept != nil {
		notes = append(notes, fmt.Sprintf("Keeps the demand of %s that the table lacks: %s", report.Count(len(kept), "item"), calendar.Few(kept)))
	}
	known := plan.Problem.Horizon() - (rolled.Elapsed - plan.Problem.Elapsed)
	more, err := update.RestatePlant(&next, known)
	return &next, slices.Concat(notes, more, omitted), err
}

// roll advances the plan's problem to the table's first period, and adds the periods that are new.
func (t *Table) roll(plan *lotsize.Plan) (_ *lotsize.Problem, notes []string, err error) {
	now, table, file := plan.Problem, t.Update.Problem, source.Place{File: t.Name}
	shift, labels := 0, make([]string, table.Horizon())
	if len(now.Periods) > 0 {
		for k := range labels {
			labels[k] = table.Label(k)
		}
		match, err := (&lotsize.Plan{Periods: now.Periods}).Match(&lotsize.Problem{Periods: labels, Capacity: make([]float64, len(labels))}, nil)
		if shift = match.Shift; err != nil {
			return nil, nil, source.Errorf(file, "%v", err)
		} else if shift < 0 {
			return nil, nil, source.Errorf(file, "begins at %q, and the plant has moved on to %q; leave out the periods before it, or name it as start", labels[0], now.Periods[0])
		}
	} else if len(table.Periods) > 0 {
		return nil, nil, source.Errorf(file, "has periods such as %q, and the plant's have no labels; number them from 1", table.Periods[0])
	}
	var fresh []lotsize.NewPeriod
	for _, label := range labels[min(now.Horizon()-shift, len(labels)):] {
		fresh = append(fresh, lotsize.NewPeriod{Label: label})
	}
	if shift == 0 && fresh == nil {
		return now, nil, nil
	}
	if shift > 0 {
		notes = append(notes, "Closes "+calendar.Few(now.Periods[:shift])+", as having run as planned")
	}
	if fresh != nil {
		notes = append(notes, fmt.Sprintf("Adds %s, through %s", report.Count(len(fresh), "period"), table.Label(table.Horizon()-1)))
	}
	rolled, err := now.Apply([]lotsize.Change{{Kind: lotsize.ChangeAdvance, Through: shift, Append: &fresh, Origin: file}}, plan)
	return rolled, notes, err
}
