package invariant

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// A way is one item's lots, by route and period, with what they cost and take of each room.
type way struct {
	lots []int64
	load []protocol.Amount
	cost float64
}

// A need is what a route takes of the resource whose first room has this index.
type need struct {
	room             int
	usage, setupTime protocol.Amount
}

// A lister goes through the ways to make one item that fit into the empty plant.
type lister struct {
	*ledger
	rooms []room
	needs [][]need
	load  []protocol.Amount
	// open has the route and the period of each lot that is left to choose.
	open [][2]int
	// A free lot starts at smallest and grows by step, and most bounds the sum of them all.
	smallest, step, most int64
}

func newLister(item ledger, rooms []room) *lister {
	l := &lister{ledger: item.pinned(), rooms: rooms, load: make([]protocol.Amount, len(rooms))}
	l.step = max(l.LotMultiple, 1)
	l.smallest = (max(l.MinLot, 1) + l.step - 1) / l.step * l.step
	for j, lots := range l.lots {
		l.needs = append(l.needs, nil)
		for _, use := range l.route(j).Uses {
			r := slices.IndexFunc(l.problem.AllResources(), func(r lotsize.Resource) bool { return r.Name == use.Resource })
			usage, setupTime := l.takes(use)
			l.needs[j] = append(l.needs[j], need{r * len(lots), protocol.Need(usage), protocol.Need(setupTime)})
		}
		for t, lot := range lots {
			if l.take(j, t, lot, 1); l.free(j, t) && l.forbids(t, l.smallest) == "" {
				l.open = append(l.open, [2]int{j, t})
			}
		}
	}
	// Past this the last lot could shrink or go with no period left short, and no cost is negative.
	for t, idle := range l.stocks {
		l.most = max(l.most, int64(l.SafetyStock.At(t))-idle+l.smallest-1)
	}
	return l
}

// take adds a lot's load, or with a sign of -1 takes it away, and reports whether there is room.
func (l *lister) take(j, t int, lot int64, sign protocol.Amount) (fits bool) {
	fits = true
	for _, n := range l.needs[j] {
		if lot > 0 {
			l.load[n.room+t] += sign * (n.setupTime + protocol.Amount(lot)*n.usage)
			fits = fits && l.rooms[n.room+t].holds(l.load[n.room+t])
		}
	}
	return fits
}

// each calls visit with the lots and the load set to each way in turn, while it returns true.
func (l *lister) each(open [][2]int, left int64, visit func() bool) (more bool) {
	if len(open) == 0 {
		return visit()
	}
	j, t := open[0][0], open[0][1]
	more = l.each(open[1:], left, visit)
	for lot, fits := l.smallest, true; more && fits && lot <= left && l.forbids(t, lot) == ""; lot += l.step {
		if fits = l.take(j, t, lot, 1); fits {
			l.lots[j][t] = lot
			more = l.each(open[1:], left-lot, visit)
		}
		l.take(j, t, lot, -1)
	}
	l.lots[j][t] = 0
	return more
}

// count stops once it is past maxWays.
func (l *lister) count() (n int) {
	l.each(l.open, l.most, func() bool {
		n++
		return n <= maxWays
	})
	return n
}

func (l *lister) ways() (ways []way) {
	ceilings := l.ceilings()
	l.each(l.open, l.most, func() bool {
		if t, _ := l.overflow(ceilings); t < 0 {
			cost, _ := l.cost()
			ways = append(ways, way{slices.Concat(l.lots...), slices.Clone(l.load), cost})
		}
		return true
	})
	return ways
}
