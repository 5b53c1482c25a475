package invariant

import (
	"cmp"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// A grant is one liquid's room in one period. Periods count from 1, and due is 0 for
// the units of a lot that no demand needs.
type grant struct{ item, due, made int }

// The sides that keep a record of each grant.
const (
	liquidSide = iota
	bufferSide
	planSide
)

var agreement = Invariant{
	Name: "agreement", Promise: "at rest, liquids, buffers and the plan agree on every grant",
	rest: func(r *Rest, broken complaint) {
		records := r.records(broken)
		maps.DeleteFunc(records, func(g grant, units [3]int64) bool {
			return units[liquidSide] == units[bufferSide] && units[bufferSide] == units[planSide] || r.unwatched(g) && units[bufferSide] == 0
		})
		for _, g := range slices.SortedFunc(maps.Keys(records), func(a, b grant) int {
			return cmp.Or(a.item-b.item, a.due-b.due, a.made-b.made)
		}) {
			units := records[g]
			broken("for the demand for %q in period %d, the liquid holds %d in period %d, the buffer gave %d and the plan has %d",
				r.Plan.Items[g.item].Name, g.due, units[liquidSide], g.made, units[bufferSide], units[planSide])
		}
	},
}

func (r *Rest) records(broken complaint) map[grant][3]int64 {
	records, items := map[grant][3]int64{}, map[int32]int{}
	add := func(side int, g grant, units int64) {
		record := records[g]
		record[side] += units
		records[g] = record
	}
	for i, id := range r.Owners {
		items[id] = i
		spare := slices.Clone(r.Plan.Items[i].Production)
		for _, a := range r.Plan.Items[i].Allocations {
			spare[a.Made-1] -= a.Quantity
			add(planSide, grant{i, int(a.Due), int(a.Made)}, a.Quantity)
		}
		for t, units := range spare {
			if units != 0 {
				add(planSide, grant{i, 0, t + 1}, units)
			}
		}
	}
	for side, holdings := range [...][]actors.Holding{liquidSide: r.Liquids, bufferSide: r.Buffers} {
		for _, h := range holdings {
			if i, ok := items[h.Liquid.Owner]; ok && h.Liquid.Role == protocol.Owner {
				add(side, grant{i, 0, int(h.Buffer) + 1}, h.Units)
			} else if ok {
				add(side, grant{i, int(h.Liquid.Period) + 1, int(h.Buffer) + 1}, h.Units)
			} else {
				broken("period %d keeps %d units for an item that was removed", h.Buffer+1, h.Units)
			}
		}
	}
	return records
}

// unwatched reports a grant that no buffer keeps any more, because the lot is
// fixed or the buffer lost. Its liquid is not woken just to be told so.
func (r *Rest) unwatched(g grant) bool {
	problem := r.Plan.Problem
	return fixed(problem, &problem.Items[g.item], g.made) ||
		slices.ContainsFunc(r.Plan.Lost, func(l lotsize.Loss) bool { return l.Role == "buffer" && l.Period == g.made })
}
