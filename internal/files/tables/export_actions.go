package tables

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
)

// periodCell names the period with an index by its label, or else by its number.
func periodCell(p *lotsize.Problem, t int) any {
	if len(p.Periods) > 0 {
		return p.Periods[t]
	}
	return t + 1
}

func textCell(text string) any {
	if text == "" {
		return nil
	}
	return text
}

// A delivery is units that are due in one period and made in one. Both are
// indices, and the horizon stands for never.
type delivery struct {
	due, made int
	units     int64
}

// deliveries serves the oldest demand first, as the costs do.
func deliveries(it *lotsize.Item, production []int64) (all []delivery) {
	need, lots := append(it.NetDemand(), math.MaxInt64), append(slices.Clone(production), math.MaxInt64)
	for due, made, never := 0, 0, len(production); due < never || made < never; {
		if units := min(need[due], lots[made]); units > 0 {
			all, need[due], lots[made] = append(all, delivery{due, made, units}), need[due]-units, lots[made]-units
		} else if need[due] <= 0 {
			due++
		} else {
			made++
		}
	}
	return all
}

// A step is a row of a sheet that is sorted by period.
type step struct {
	period int
	cells  []any
}

func byTime(name string, header []any, steps []step) sheet.Table {
	slices.SortStableFunc(steps, func(a, b step) int { return a.period - b.period })
	return sheet.Table{Name: name, Header: header, Optional: true, Rows: rows(len(steps), func(i int) []any { return steps[i].cells })}
}

// actions returns the lots that are still to make, and the demand that is late or unmet.
func actions(p *lotsize.Problem, plan *lotsize.Plan, load []float64) (orders, late sheet.Table) {
	var lots, misses []step
	for i := range p.Items {
		it, production := &p.Items[i], plan.Items[i].Production
		covers, why := make([][]string, p.Horizon()), whyLate(p, plan, i, load)
		for _, d := range deliveries(it, production) {
			switch {
			case d.due == p.Horizon():
				covers[d.made] = append(covers[d.made], fmt.Sprintf("%d for stock", d.units))
			case d.made == p.Horizon():
				misses = append(misses, step{d.due, []any{periodCell(p, d.due), it.Name, textCell(it.Owner), d.units, "unmet", nil, why(d.due)}})
			case d.made > d.due:
				misses = append(misses, step{d.due, []any{periodCell(p, d.due), it.Name, textCell(it.Owner), d.units, "late", periodCell(p, d.made), why(d.due)}})
				fallthrough
			default:
				covers[d.made] = append(covers[d.made], fmt.Sprintf("%d for %.40s", d.units, periodName(p, d.due)))
			}
		}
		for t := p.Frozen; t < p.Horizon(); t++ {
			if production[t] > 0 {
				lots = append(lots, step{t, []any{periodCell(p, t), it.Name, textCell(it.Owner), production[t], abridged(covers[t])}})
			}
		}
	}
	return byTime("orders to start", []any{"period", "item", "owner", "quantity", "covers"}, lots),
		byTime("late or unmet", []any{"due", "item", "owner", "quantity", "status", "made", "why"}, misses)
}

func periodName(p *lotsize.Problem, t int) string {
	if len(p.Periods) > 0 {
		return p.Periods[t]
	}
	return fmt.Sprint("period ", t+1)
}

// abridged keeps a list well inside what a cell can hold.
func abridged(parts []string) string {
	const most = 60
	if len(parts) > most {
		parts = append(parts[:most-2:most-2], "…", parts[len(parts)-1])
	}
	return strings.Join(parts, ", ")
}

// whyLate returns what kept an item from being made by a period.
func whyLate(p *lotsize.Problem, plan *lotsize.Plan, i int, load []float64) func(due int) string {
	const dust = 5e-7
	it := &p.Items[i]
	return func(due int) string {
		if slices.ContainsFunc(plan.Lost, func(l lotsize.Loss) bool { return l.Item == it.Name && (l.Role == "owner" || l.Period == due+1) }) {
			return "its agent was lost"
		}
		why := "the periods up to then are frozen, or its lots there are pinned"
		for t, fits := due, false; t >= p.Frozen; t-- {
			if slices.ContainsFunc(it.Pins, func(pin lotsize.Pin) bool { return pin.Period == t+1 }) {
				continue
			}
			room := p.Capacity[t] + dust - load[t] - it.SetupTime*float64(1-min(plan.Items[i].Production[t], 1))
			if room >= it.UnitUsage() {
				return fmt.Sprintf("%.40s has room for %.0f, which the plan chose not to use; spillover explain gives the costs", periodName(p, t), math.Floor(room/it.UnitUsage()))
			}
			if fits = fits || p.Capacity[t]+dust >= it.UnitUsage()+it.SetupTime; fits {
				why = "the capacity up to then is full"
			} else {
				why = "no period up to then has the capacity for a setup and one unit"
			}
		}
		return why
	}
}

// A Move is units of an item that a replan makes at another time. Periods count
// from 1. From is 0 for new units, and To is 0 for those that are made no longer.
type Move struct {
	Item     string
	Quantity int64
	From, To int
	// Unmet marks units that were, or now are, unmet demand.
	Unmet bool
}

// OfReplan returns the sheets of [OfPlan], and one with what to move, add and cancel.
func OfReplan(p *lotsize.Problem, plan *lotsize.Plan, moves []Move) []sheet.Table {
	owners := map[string]string{}
	for i := range p.Items {
		owners[p.Items[i].Name] = p.Items[i].Owner
	}
	steps := make([]step, len(moves))
	for k, m := range moves {
		cells := []any{"move", m.Item, textCell(owners[m.Item]), m.Quantity, nil, nil, nil}
		if m.From > 0 {
			cells[4] = periodCell(p, m.From-1)
		} else if cells[0] = "add"; m.Unmet {
			cells[6] = "was unmet"
		}
		if m.To > 0 {
			cells[5] = periodCell(p, m.To-1)
		} else if cells[0] = "cancel"; m.Unmet {
			cells[6] = "is now unmet"
		}
		steps[k] = step{min(cmp.Or(m.From, m.To), cmp.Or(m.To, m.From)), cells}
	}
	return slices.Insert(OfPlan(p, plan), 2, byTime("changes", []any{"action", "item", "owner", "quantity", "from", "to", "note"}, steps))
}
