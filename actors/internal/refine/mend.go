package refine

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

const (
	// spareGivers is how many holders are asked beyond those who could clear a period twice over.
	spareGivers = 16
	// nearby is the least number of periods on each side that a giver may use.
	nearby = 6
	// trialDepth is the most rounds of giving way that one wish is worth, beside one for each period to clear.
	trialDepth = 6
	// In the first chainDepth rounds of a retry, a giver may pass its load on to a full period.
	chainDepth = 4
)

// A trial is the mending under way.
type trial struct {
	// undo takes back a wish and all that has followed from it, from the last.
	undo []proposal
	// rise is what they have added to cost and moves.
	rise  float64
	depth int
	// toll and markup are what this round expects it to cost to clear another period: once, and on its price.
	toll, markup float64
	// far is set once nearby periods have not been enough.
	far bool
}

// mend asks who would give way in the most overfull buffer, or ends the mending.
func (r *Replan) mend() (move Move) {
	var overfull []int
	for t, left := range r.left {
		if left < 0 {
			overfull = append(overfull, t)
		}
	}
	if r.stage == trying && (!gains(r.trial.rise, r.parties[r.trial.undo[0].party].cost) || overfull != nil && r.trial.depth >= trialDepth+len(overfull)) {
		r.undo()
		overfull = nil
	}
	if overfull == nil {
		r.endTrial()
		return move
	}
	r.reached = true
	if move = r.survey(overfull); move.Survey != nil {
		return move
	}
	k := slices.MinFunc(overfull, func(s, t int) int { return cmp.Compare(r.left[s], r.left[t]) })
	r.trial.toll, r.trial.markup = r.MoveCost*(0.5+2*r.dice().Float64()), 0.8+0.7*r.dice().Float64()
	for _, at := range r.givers(k) {
		r.ask(&move, at, r.waysToGive(&r.parties[at], k)...)
	}
	if r.trial.depth++; move.Owners == nil {
		r.nobodyGives()
	}
	return move
}

// givers enrols the holders of a buffer that are worth asking: the largest, who need the fewest moves.
func (r *Replan) givers(k int) (parties []int) {
	var holders []protocol.Holder
	for _, h := range r.holders[k] {
		if _, isParty := r.partyOf[int(h.Owner)]; !isParty {
			holders = append(holders, h)
		}
	}
	changed := false
	for at := range r.parties {
		p := &r.parties[at]
		if load := p.loadAt(p.lots, k); load > 0 && (r.stage != trying || at != r.trial.undo[0].party) {
			holders, changed = append(holders, protocol.Holder{Owner: int32(p.index), Load: load}), changed || p.changed
		}
	}
	if r.Scope == Local && changed && r.Left[k] >= 0 {
		// The others' lots still fit, so it is for the changed items to give way.
		holders = slices.DeleteFunc(holders, func(h protocol.Holder) bool {
			at, isParty := r.partyOf[int(h.Owner)]
			return !isParty || !r.parties[at].changed
		})
	}
	need := -r.left[k]
	slices.SortFunc(holders, func(a, b protocol.Holder) int {
		return cmp.Or(cmp.Compare(b.Load, a.Load), cmp.Compare(a.Owner, b.Owner))
	})
	// Among those who could each clear the period, size says nothing.
	if enough := slices.IndexFunc(holders, func(h protocol.Holder) bool { return h.Load < need }); enough != 0 {
		if enough < 0 {
			enough = len(holders)
		}
		r.dice().Shuffle(enough, func(i, j int) { holders[i], holders[j] = holders[j], holders[i] })
	}
	cover, spare := 2*units(need), spareGivers
	for _, h := range holders {
		if cover <= 0 {
			if spare--; spare < 0 {
				break
			}
		}
		parties, cover = append(parties, r.enrol(int(h.Owner))), cover-units(min(h.Load, need))
	}
	return parties
}

// waysToGive returns offers under which a party frees what it can of an overfull buffer, or half of that.
func (r *Replan) waysToGive(p *party, k int) []protocol.Offer {
	load := p.loadAt(p.lots, k)
	need := min(load, -r.left[k])
	first, end := r.surroundings(p, k, need)
	p.first, p.end = min(p.first, max(first, r.Firm)), max(p.end, end)
	all := r.offer(p, first, end)
	if first < r.Firm {
		all.Firm, all.Loose = r.Firm, p.loose(k, first, r.Firm)
	}
	half, everywhere := all, all
	half.Room, everywhere.Room = slices.Clone(all.Room), slices.Clone(all.Room)
	for i, at := range p.buffers(first, end) {
		if at == k {
			all.Room[i], half.Room[i] = load-need, load-need/2
		}
		if r.left[at] < 0 && (at == k || at%r.Horizon >= r.Firm) {
			everywhere.Room[i] = max(everywhere.Room[i]+r.left[at], 0)
		}
	}
	offers := []protocol.Offer{all}
	if need/2 >= p.rowOf(k).takes[0].usage && r.stage == mending {
		offers = append(offers, half)
	}
	if !slices.Equal(everywhere.Room, all.Room) {
		offers = append(offers, everywhere)
	}
	if r.mayPassOn(r.trial.depth) && first >= r.Firm {
		offers = append(offers, r.passingOn(p, all, end))
	}
	return offers
}

// loose lists the firm lots that may move when a buffer is overfull: those in it, and those that are 0.
func (p *party) loose(k, first, firm int) (lots []int32) {
	for _, use := range p.rowOf(k).takes {
		lots = append(lots, int32(use.first+k%p.horizon))
	}
	for at, lot := range p.lots {
		if t := at % p.horizon; lot == 0 && t >= first && t < firm {
			lots = append(lots, int32(at))
		}
	}
	return lots
}

func (r *Replan) mayPassOn(depth int) bool {
	return r.Scope != Local && depth < chainDepth && r.retries.made > 0
}

// passingOn returns an offer that lets a giver take room that others would then have to give.
func (r *Replan) passingOn(p *party, o protocol.Offer, end int) protocol.Offer {
	o.Premiums, o.Toll = slices.Clone(o.Premiums), r.trial.toll
	for i, k := range p.buffers(o.First, end) {
		if r.left[k] >= 0 && p.rowOf(k).admits(r.Capacity[k]) {
			o.Premiums[i] = r.trial.markup * r.prices[k]
		}
	}
	return o
}

// surroundings returns the periods about buffer k that hold, on each side, a lot of the party and ample free room.
func (r *Replan) surroundings(p *party, k int, need protocol.Amount) (first, end int) {
	floor, row := r.Firm, p.rowOf(k)
	if k -= row.first; k < r.Firm {
		floor = r.Frozen
	}
	reach := func(step, last int) int {
		t, room, lots := k, 0.0, 0
		for t != last && (r.trial.far || (t-k)*step < nearby || room < 2*units(need) || lots == 0 && (t-k)*step < 4*nearby) {
			t += step
			room += units(max(r.left[row.first+t]-row.takes[0].setupTime, 0))
			for at := t; at < len(p.lots); at += r.Horizon {
				lots += int(min(p.lots[at], 1))
			}
		}
		return t
	}
	return reach(-1, floor), reach(1, r.Horizon-1) + 1
}

// A way is a giver's proposal, with the overload that it takes away and what it is expected to cost in all.
type way struct {
	proposal
	relief, rise float64
	// passed is the overload that it makes elsewhere.
	passed float64
}

func (r *Replan) weigh(c proposal) way {
	w := way{proposal: c, rise: r.rise(c)}
	for t, added := range r.shifts(c) {
		if over := added - max(r.left[t], 0); over > 0 {
			w.passed, w.rise = w.passed+units(over), w.rise+r.trial.toll+r.trial.markup*r.prices[t]*units(over)
		}
		w.relief += units(min(max(-added, 0), max(-r.left[t], 0)))
	}
	return w
}

// hearGivers takes the proposals that free the most for their cost.
func (r *Replan) hearGivers(answers [][]proposal) {
	var ways []way
	for _, proposals := range answers {
		// After the first try, luck gives others a chance.
		luck := 1 + 0.5*r.dice().Float64()*float64(min(r.retries.made, 1))
		for _, c := range proposals {
			if w := r.weigh(c); w.relief > 0 && (w.passed == 0 || r.mayPassOn(r.trial.depth-1)) {
				w.rise = max(w.rise, w.rise*luck)
				ways = append(ways, w)
			}
		}
	}
	if ways == nil {
		r.nobodyGives()
		return
	}
	slices.SortStableFunc(ways, func(a, b way) int { return cmp.Compare(a.rise/a.relief, b.rise/b.relief) })
	var excess float64
	for _, left := range r.left {
		excess += units(max(-left, 0))
	}
	// The best rate is no bargain if what it leaves costs another giver's moves.
	first := ways[0]
	total := first.rise + r.MoveCost + max(first.rise, 0)/first.relief*(excess-first.relief)/2
	for _, w := range ways {
		if w.relief >= excess*(1-1e-12) && (w.rise < total || w.rise == first.rise) {
			first, total = w, w.rise
		}
	}
	gave, worst := map[int]bool{}, first.rise/first.relief
	for _, w := range slices.Insert(ways, 0, first) {
		if gave[w.party] {
			continue
		}
		// One that no longer fits is asked again before a much dearer one is taken.
		if w.rise/w.relief > 1.5*max(worst, 0) && len(gave) > 0 {
			break
		}
		if now := r.weigh(w.proposal); now.relief >= w.relief && now.passed <= w.passed {
			gave[w.party] = true
			r.commit(w.proposal)
		}
	}
}

func (r *Replan) commit(c proposal) {
	r.trial.rise += r.rise(c)
	r.trial.undo = append(r.trial.undo, r.adopt(c))
}

// nobodyGives drops a wish. Where the plan must be mended, it lets givers go further, and in the end cuts their lots.
func (r *Replan) nobodyGives() {
	switch {
	case r.stage == trying:
		r.undo()
		r.endTrial()
	case !r.trial.far:
		r.trial.far = true
	case r.retries.best != nil:
		r.keepBetter()
		r.stage = widening
	default:
		r.cutDown()
		r.stage = costing
	}
}

// undo takes back the wish on trial, if there is one.
func (r *Replan) undo() {
	if r.stage == trying {
		for _, was := range slices.Backward(r.trial.undo) {
			r.adopt(was)
		}
		r.trial.undo = nil
	}
}

func (r *Replan) endTrial() {
	for _, was := range r.trial.undo {
		r.parties[was.party].eager = true
	}
	r.stage, r.trial = wishing, trial{}
}

// cutDown makes the plan fit without asking anybody: the last items lose what does not.
func (r *Replan) cutDown() {
	for k := range r.left {
		for i := len(r.Owners) - 1; r.left[k] < 0 && i >= 0; i-- {
			if _, isParty := r.partyOf[i]; !isParty && new(newOwner(r.Owners[i], r.Frozen)).loadAt(r.Owners[i].Production, k) == 0 {
				continue
			}
			r.cut(r.enrol(i), k)
		}
	}
}

// cut takes from a party's lots in an overfull buffer what does not fit. Its owner will cut them further if a rule says so.
func (r *Replan) cut(at, k int) {
	p, t := &r.parties[at], k%r.Horizon
	row := p.rowOf(k)
	for u := 0; row != nil && u < len(row.takes) && r.left[k] < 0; u++ {
		if use := &row.takes[u]; p.makes(p.lots, use, t) {
			lots := slices.Clone(p.lots)
			lots[use.first+t] = int64(max(use.load(lots[use.first+t])+r.left[k]-use.setupTime, 0) / use.usage)
			r.adopt(proposal{party: at, lots: lots})
			p.known = false
		}
	}
}
