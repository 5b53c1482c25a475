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

// A delivery is units that are due in one period and arrive in one. Both are indices,
// and the horizon stands for never. Its lot is a place among the item's, or -1 for stock and receipts.
type delivery struct {
	due, arrives, lot int
	units             int64
}

// deliveries serves the oldest demand first, as the costs do.
func deliveries(it *lotsize.Item, lots []int64) (all []delivery) {
	never := len(it.Demand)
	need := append(slices.Clone(it.Demand), math.MaxInt64)
	need[0] += max(-it.InitialStock, 0)
	due := 0
	serve := func(arrives, lot int, units int64) {
		for units > 0 && (due < never || arrives < never) {
			if part := min(need[due], units); part > 0 {
				all, need[due], units = append(all, delivery{due, arrives, lot, part}), need[due]-part, units-part
			} else {
				due++
			}
		}
	}
	serve(0, -1, it.InitialStock)
	for t := range never {
		if len(it.Receipts) > 0 {
			serve(t, -1, it.Receipts[t])
		}
		for at := t - it.LeadTime; t >= it.LeadTime && at < len(lots); at += never {
			serve(t, at, lots[at])
		}
	}
	serve(never, -1, math.MaxInt64)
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
func (v *view) actions() (orders, late sheet.Table) {
	var starts, misses []step
	p, horizon := v.Problem, v.Horizon()
	routed, delayed := hasRoutes(p), slices.ContainsFunc(p.Items, func(it lotsize.Item) bool { return it.LeadTime > 0 })
	for i := range p.Items {
		it, lots := &p.Items[i], v.lots(i)
		covers, why := map[int][]string{}, v.whyLate(i)
		miss := func(d delivery, status string, made any) {
			misses = append(misses, step{d.due, []any{periodCell(p, d.due), it.Name, textCell(it.Owner), d.units, status, made, why(d.due)}})
		}
		for _, d := range deliveries(it, lots) {
			purpose := "stock"
			if d.due < horizon {
				purpose = periodName(p, d.due)
			}
			switch covers[d.lot] = append(covers[d.lot], fmt.Sprintf("%d for %.40s", d.units, purpose)); {
			case d.arrives <= d.due:
			case d.arrives == horizon:
				miss(d, "unmet", nil)
			case d.lot < 0:
				miss(d, "late", fmt.Sprintf("receipt in %.40s", periodName(p, d.arrives)))
			default:
				miss(d, "late", periodCell(p, d.lot%horizon))
			}
		}
		routes := it.AllRoutes()
		for at, lot := range lots {
			if t := at % horizon; lot > 0 && t >= p.Frozen {
				starts = append(starts, step{t, slices.Concat([]any{periodCell(p, t), it.Name, textCell(it.Owner)}, only(routed, textCell(routes[at/horizon].Name)),
					[]any{lot}, only(delayed, periodCell(p, min(t+it.LeadTime, horizon-1))), []any{abridged(covers[at])})})
			}
		}
	}
	header := slices.Concat([]any{"period", "item", "owner"}, only(routed, "route"), []any{"quantity"}, only(delayed, "arrives"), []any{"covers"})
	return byTime("orders to start", header, starts), byTime("late or unmet", []any{"due", "item", "owner", "quantity", "status", "made", "why"}, misses)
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

// A Move is units of an item that a replan makes at another time, or on another route.
// Periods count from 1. From is 0 for new units, and To is 0 for those that are made no longer.
type Move struct {
	Item     string
	Quantity int64
	From, To int
	// Unmet marks units that were, or now are, unmet demand.
	Unmet bool
	// FromRoute and ToRoute are set for an item with routes.
	FromRoute, ToRoute string
}

// OfReplan returns the sheets of [OfPlan], and one with what to move, add and cancel.
func OfReplan(p *lotsize.Problem, plan *lotsize.Plan, moves []Move) []sheet.Table {
	owners := map[string]string{}
	for i := range p.Items {
		owners[p.Items[i].Name] = p.Items[i].Owner
	}
	steps, routed := make([]step, len(moves)), hasRoutes(p)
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
		steps[k] = step{min(cmp.Or(m.From, m.To), cmp.Or(m.To, m.From)), slices.Insert(cells, 6, only(routed, textCell(m.FromRoute), textCell(m.ToRoute))...)}
	}
	header := slices.Concat([]any{"action", "item", "owner", "quantity", "from", "to"}, only(routed, "from_route", "to_route"), []any{"note"})
	return slices.Insert(OfPlan(p, plan), 2, byTime("changes", header, steps))
}
