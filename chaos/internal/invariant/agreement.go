package invariant

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/chaos/internal/layout"
	"github.com/spillover-engine/spillover/lotsize"
)

// A grant is one liquid's room at one buffer. Due counts from 1, and is 0 for
// the units of a lot that no demand needs.
type grant struct{ item, due, buffer int32 }

// The sides that keep a record of each grant.
const (
	liquidSide = iota
	bufferSide
	planSide
	// freeSide is the part of planSide that is neither pinned nor frozen.
	freeSide
)

// The plan's side has a lot at every buffer that its route uses, so a route that holds only some of them disagrees.
var agreement = Invariant{
	Name: "agreement", Promise: "at rest, liquids, buffers and the plan agree on every grant",
	rest: func(r *Rest, broken complaint) {
		b := books{Rest: r, ledgers: ledgers(r.Plan), layout: layout.Layout{Resources: r.Resources, Horizon: r.Plan.Problem.Horizon()}, records: map[grant][4]int64{}}
		b.readPlan()
		b.readAgents(broken)
		maps.DeleteFunc(b.records, func(g grant, units [4]int64) bool {
			return units[liquidSide] == units[bufferSide] && units[bufferSide] == units[planSide] || b.unwatched(g) && units[bufferSide] == units[freeSide]
		})
		for _, g := range slices.SortedFunc(maps.Keys(b.records), func(a, b grant) int {
			return int(cmp.Or(a.item-b.item, a.due-b.due, a.buffer-b.buffer))
		}) {
			units := b.records[g]
			broken("for the demand for %q in period %d, the liquid holds %d in %s, the buffer gave %d and the plan has %d",
				r.Plan.Items[g.item].Name, g.due, units[liquidSide], b.name(g.buffer), units[bufferSide], units[planSide])
		}
	},
}

// books sets the sides' records of each grant beside each other.
type books struct {
	*Rest
	ledgers []ledger
	layout  layout.Layout
	records map[grant][4]int64
}

func (b *books) name(buffer int32) string {
	resource, t := b.layout.Place(buffer)
	return fmt.Sprintf("period %d%s", t+1, of(resource))
}

func (b *books) add(side int, g grant, units int64) {
	record := b.records[g]
	record[side] += units
	b.records[g] = record
}

func (b *books) readPlan() {
	for i := range b.ledgers {
		l := &b.ledgers[i]
		hold := func(due int32, j, t int, units int64) {
			for _, use := range l.route(j).Uses {
				g := grant{int32(i), due, b.layout.Number(use.Resource, int32(t))}
				if b.add(planSide, g, units); l.free(j, t) {
					b.add(freeSide, g, units)
				}
			}
		}
		for j, lots := range l.lots {
			for t, lot := range lots {
				if lot > 0 {
					hold(0, j, t, lot)
				}
			}
		}
		for _, a := range b.Plan.Items[i].Allocations {
			hold(a.Due, int(a.Route), int(a.Made)-1, a.Quantity)
			hold(0, int(a.Route), int(a.Made)-1, -a.Quantity)
		}
	}
}

func (b *books) readAgents(broken complaint) {
	items := map[int32]int32{}
	for i, id := range b.Owners {
		items[id] = int32(i)
	}
	for side, holdings := range [...][]actors.Holding{liquidSide: b.Liquids, bufferSide: b.Buffers} {
		for _, h := range holdings {
			if i, ok := items[h.Liquid.Owner]; ok && h.Liquid.Role == protocol.Owner {
				b.add(side, grant{i, 0, h.Buffer}, h.Units)
			} else if ok {
				b.add(side, grant{i, h.Liquid.Period + 1, h.Buffer}, h.Units)
			} else {
				broken("%s keeps %d units for an item that was removed", b.name(h.Buffer), h.Units)
			}
		}
	}
}

// unwatched reports a grant that no buffer keeps any more, because a lot is
// fixed or the buffer lost. Its liquid is not woken just to be told so.
func (b *books) unwatched(g grant) bool {
	resource, t := b.layout.Place(g.buffer)
	l := &b.ledgers[g.item]
	for j := range l.lots {
		if l.uses(j, resource) && !l.free(j, int(t)) {
			return true
		}
	}
	return slices.ContainsFunc(b.Plan.Lost, func(l lotsize.Loss) bool {
		return l.Role == "buffer" && l.Resource == resource && l.Period == int(t)+1
	})
}
