package refine

import (
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A Scope says how far a replan may reach.
type Scope uint8

// The scopes, which package actors describes.
const (
	Ripple Scope = iota
	Local
	Full
)

// A Change is all that a replan depends on, besides the replies that it gets.
// Its owners have their old lots, which need not fit any more.
type Change struct {
	Start
	Scope Scope
	// Changed lists the owners whose item is new or differs.
	Changed []int
	// Content lists those of them for whom lots were only frozen or pinned, or a buffer lost.
	Content []int
	// Left is the room beside the lots of all the other owners, and Slack what
	// the old plan left of the old capacity.
	Left, Slack []protocol.Amount
	// Freed is set when capacity was added, or an item removed.
	Freed bool
	// Strained lists the buffers whose overtime may now be worth avoiding.
	Strained []int
	// Extended is set when the horizon has new periods.
	Extended bool
	// Lots counts the old lots, and LotCost is the scale of what one costs, whatever the move cost is.
	Lots    int
	LotCost float64
	// Bound is the bound at the old prices. Tolerated is the gap that this replan
	// need not answer for. The first does not count with Reprice.
	Bound, Tolerated float64
	// Reprice says that the prices, if there are any, no longer suit the plant.
	Reprice bool
}

// A stage is a part of a replan.
//
//	costing    the changed owners say what their old lots cost now
//	mending    holders of overfull periods give way, until the plan fits
//	wishing    owners say what they would do in free room, and in more room
//	trying     a wish is granted, and kept if the mending costs less than it saves
//	widening   every owner takes part in a [Search], or only in its prices
type stage uint8

const (
	costing stage = iota
	mending
	wishing
	trying
	widening
)

// A Replan is the coordinator's side of a calm replan. It lowers cost plus
// moves, and asks only the owners that it must. Its time and memory follow those.
type Replan struct {
	*Change
	random rand.PCG
	stage  stage
	// prices are 0 where there are none, and free and closed are an offer's
	// charges for room that costs nothing and has nothing beyond it.
	prices, free, closed []float64

	parties []party
	// partyOf finds an owner among the parties.
	partyOf map[int]int
	left    []protocol.Amount
	// holders has what the buffers that were surveyed have said.
	holders map[int][]protocol.Holder

	// asked has the parties of the last move.
	asked []int
	// work counts the periods of all offers, and steps the moves that made some.
	work, steps int
	// reached is set once free room has not been enough.
	reached bool

	trial   trial
	wishes  wishes
	retries retries
	// wide is a search among the owners in widened.
	wide    *Search
	widened []int
}

// NewReplan returns a replan that has yet to make its first move.
func NewReplan(change *Change) *Replan {
	buffers := len(change.Capacity)
	r := &Replan{
		Change: change, random: *rand.NewPCG(change.Seed, 0x2545f4914f6cdd1d), reached: change.Freed,
		prices: change.Prices, free: make([]float64, buffers), closed: slices.Repeat([]float64{forbidden}, buffers),
		partyOf: map[int]int{}, left: slices.Clone(change.Left), holders: map[int][]protocol.Holder{},
	}
	if r.prices == nil {
		r.prices = r.free
	}
	for _, i := range change.Changed {
		p := &r.parties[r.enrol(i)]
		p.changed, p.eager, p.first, p.end = true, true, change.Firm, change.Horizon
		for _, k := range p.buffers(0, change.Horizon) {
			r.left[k] = max(r.left[k]-p.loadAt(p.lots, k), -maxLoad)
		}
	}
	for _, i := range change.Content {
		r.parties[r.partyOf[i]].eager = false
	}
	return r
}

// Next implements Searcher.
func (r *Replan) Next(reply Reply) Move {
	if r.wide != nil {
		return r.searchWidely(reply)
	}
	r.hear(reply)
	for {
		var move Move
		switch r.stage {
		case costing:
			if move = r.askCosts(); move.Owners == nil {
				r.stage = mending
			}
		case mending, trying:
			move = r.mend()
		case wishing:
			move = r.wish()
		case widening:
			return r.widen()
		}
		if move.Owners != nil || move.Survey != nil {
			return move
		}
	}
}

func (r *Replan) hear(reply Reply) {
	maps.Copy(r.holders, reply.Holders)
	if len(reply.Answers) == 0 {
		return
	}
	proposals := r.proposals(reply.Answers)
	switch r.stage {
	case mending, trying:
		r.hearGivers(proposals)
	case wishing:
		r.hearWishes(proposals)
	}
}

// survey returns the move that asks those of these buffers whose holders are not known.
func (r *Replan) survey(buffers []int) (move Move) {
	for _, t := range buffers {
		if _, known := r.holders[t]; !known && len(r.parties) < len(r.Owners) {
			move.Survey, r.holders[t] = append(move.Survey, int32(t)), nil
		}
	}
	return move
}

// Best implements Searcher.
func (r *Replan) Best() [][]int64 {
	if r.wide != nil {
		best := make([][]int64, len(r.Owners))
		for at, lots := range r.wide.Best() {
			best[r.widened[at]] = lots
		}
		return best
	}
	if r.stage != widening {
		r = r.clone()
		r.undo()
		r.keepBetter()
		r.cutDown()
	}
	best := make([][]int64, len(r.Owners))
	for i := range r.parties {
		best[r.parties[i].index] = r.parties[i].lots
	}
	return best
}

// Bound implements Searcher. Until all owners are asked, the old prices stand.
func (r *Replan) Bound() *Bound {
	if r.wide == nil {
		return nil
	}
	bound := r.wide.Bound()
	if bound != nil {
		bound.Partial = len(r.widened) < len(r.Owners)
		// A search that has ended at a gap which only this replan tolerates is no yardstick for drift.
		bound.Full = r.Scope == Full || bound.Full && !bound.Partial && (r.wide.phase == done || r.wide.limits.gap == r.Gap)
	}
	if bound != nil && bound.Partial {
		prices := slices.Clone(r.prices)
		for _, i := range r.widened {
			for _, k := range r.parties[r.partyOf[i]].buffers(0, r.Horizon) {
				prices[k] = bound.Prices[k]
			}
		}
		bound.Prices = prices
	}
	return bound
}

// Clone implements Searcher.
func (r *Replan) Clone() Searcher { return r.clone() }

func (r *Replan) clone() *Replan {
	c := *r
	c.parties, c.partyOf, c.left, c.holders = slices.Clone(r.parties), maps.Clone(r.partyOf), slices.Clone(r.left), maps.Clone(r.holders)
	c.trial.undo, c.wishes.queue, c.wishes.tried = slices.Clone(r.trial.undo), slices.Clone(r.wishes.queue), maps.Clone(r.wishes.tried)
	if r.wide != nil {
		c.wide = r.wide.clone()
	}
	return &c
}
