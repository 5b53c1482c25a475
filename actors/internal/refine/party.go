package refine

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// calmBreadth is wider than a sweep's, since each old lot that stays splits the curve.
const calmBreadth = 32

// A party is an owner that a replan has involved.
type party struct {
	owner
	index int
	// lots are replaced, never written. cost includes their moves, once it is known.
	lots []int64
	cost float64
	// home is the lots that it came with.
	home proposal
	// first and end span the periods that it has been asked about.
	first, end int
	// eager is set while it is to be asked for its wishes.
	// taker is set once it has been offered freed room.
	known, changed, eager, taker bool
}

// A proposal is lots for a party, and their cost with moves.
type proposal struct {
	party int
	lots  []int64
	cost  float64
}

// enrol returns an owner's place among the parties.
func (r *Replan) enrol(i int) int {
	at, ok := r.partyOf[i]
	if !ok {
		at, r.partyOf[i] = len(r.parties), len(r.parties)
		o := r.Owners[i]
		r.parties = append(r.parties, party{owner: newOwner(o, r.Frozen), index: i, lots: o.Production, home: proposal{party: at, lots: o.Production}, first: r.Horizon})
	}
	return at
}

// offer returns an offer of the free room over some periods. Where a buffer is
// overfull, the party may keep what it has.
func (r *Replan) offer(p *party, first, end int) protocol.Offer {
	size := len(p.rows) * (end - first)
	offer := protocol.Offer{
		Lots: p.lots, First: first, Room: make([]protocol.Amount, size), Prices: r.free[:size], Premiums: r.closed[:size],
		Overtime: gathered(&p.owner, r.Overtime, first, end), Surcharges: gathered(&p.owner, r.OvertimeCost, first, end),
		Breadth: calmBreadth, MoveCost: r.MoveCost, Old: p.old,
	}
	for i, k := range p.buffers(first, end) {
		offer.Room[i] = p.loadAt(p.lots, k) + max(r.left[k], 0)
	}
	return offer
}

// ask adds a party's offers to a move. One whose cost is not known is asked that first.
func (r *Replan) ask(move *Move, at int, offers ...protocol.Offer) {
	p := &r.parties[at]
	if !p.known {
		offers = slices.Insert(offers, 0, protocol.Offer{Lots: p.lots, MoveCost: r.MoveCost})
	}
	if move.Owners == nil {
		r.asked, r.steps = nil, r.steps+1
	}
	for i := range offers {
		r.work += len(offers[i].Room)
	}
	r.asked = append(r.asked, at)
	move.Owners, move.Queries = append(move.Owners, p.index), append(move.Queries, &protocol.Query{Offers: offers})
}

func (r *Replan) askCosts() (move Move) {
	for at := range r.parties {
		if !r.parties[at].known {
			r.ask(&move, at)
		}
	}
	return move
}

// proposals takes the costs from some answers, and returns each party's other
// proposals in the order of its offers. One that changes nothing has the party's lots.
func (r *Replan) proposals(answers []*protocol.Answer) [][]proposal {
	all := make([][]proposal, len(answers))
	for i, answer := range answers {
		at := r.asked[i]
		p := &r.parties[at]
		for _, from := range answer.Proposals {
			next := proposal{at, p.lots, p.cost}
			if from.Lots != nil {
				next = proposal{at, from.Lots, from.Cost + r.MoveCost*p.moves(from.Lots)}
			}
			if p.known {
				all[i] = append(all[i], next)
			} else {
				// A pin or a rule that alters a lot gives cause to think again.
				p.eager = p.eager || !slices.Equal(p.lots, next.lots)
				r.adopt(next)
				p.home, p.known = next, true
			}
		}
	}
	return all
}

// rise returns what a proposal adds to cost and moves, with the overtime that it takes or saves.
func (r *Replan) rise(c proposal) float64 {
	rise := c.cost - r.parties[c.party].cost
	if r.Overtime != nil {
		for k, added := range r.shifts(c) {
			// Load beyond the overtime must go anyway, and costs nothing until it has.
			left := r.left[k]
			rise += r.OvertimeCost[k] * (r.overtimeUsed(k, max(left-added, 0)) - r.overtimeUsed(k, max(left, 0)))
		}
	}
	return rise
}

// gains reports whether a rise is a saving, and not float error in a cost.
func gains(rise, cost float64) bool { return rise < -1e-11*cost }

// shifts yields each buffer whose load a proposal changes, and the load that it adds.
func (r *Replan) shifts(c proposal) func(func(int, protocol.Amount) bool) {
	p := &r.parties[c.party]
	return func(yield func(int, protocol.Amount) bool) {
		for u := range p.rows {
			for row, t := &p.rows[u], 0; t < r.Horizon && c.lots != nil; t++ {
				if added := p.load(c.lots, row, t) - p.load(p.lots, row, t); added != 0 && !yield(row.first+t, added) {
					return
				}
			}
		}
	}
}

// fits reports whether a proposal takes only room that is left.
func (r *Replan) fits(c proposal) bool {
	for t, added := range r.shifts(c) {
		if added > max(r.left[t], 0) {
			return false
		}
	}
	return true
}

// adopt gives a party its proposal, and returns the one that takes it back.
func (r *Replan) adopt(c proposal) proposal {
	p := &r.parties[c.party]
	was := proposal{c.party, p.lots, p.cost}
	for t, added := range r.shifts(c) {
		r.left[t] -= added
	}
	p.lots, p.cost = c.lots, c.cost
	return was
}
