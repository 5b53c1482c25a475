package refine

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// trade answers each run of a trade. Its work for one follows the run's length, and not the horizon's.
func (p *Planner) trade(t *protocol.Trade) protocol.Outcome {
	f := fittings.Get().(*fitting)
	defer fittings.Put(f)
	f.levels, f.patches, f.lots = append(f.levels[:0], 0), f.patches[:0], f.lots[:0]
	for k := range p.periods {
		f.levels = append(f.levels, f.levels[k]+p.made(t.Lots, k, k+1))
	}
	o, room := &f.offer, t.Room
	o.Lots, o.Breadth, o.MoveCost, o.Old = t.Lots, t.Breadth, t.MoveCost, t.Old
	for i, run := range t.Runs {
		size := len(p.rows) * int(run.End-run.First)
		p.spell(o, t.Charges, run, room[:size])
		if room = room[size:]; f.plan(p, o, f.levels[run.First]) {
			f.patch(p, t.Lots, int32(i), run.End)
		}
	}
	o.Lots, o.Old = nil, nil
	return protocol.Outcome{Cost: p.propose(t.Lots).Cost, Patches: slices.Clone(f.patches), Lots: slices.Clone(f.lots)}
}

// spell writes out a run as an offer.
func (p *Planner) spell(o *protocol.Offer, t *protocol.Charges, run protocol.Run, room []protocol.Amount) {
	o.First, o.Room, o.Prices, o.Premiums = int(run.First), room, resize(o.Prices, len(room)), resize(o.Premiums, len(room))
	o.Overtime, o.Surcharges = o.Overtime[:0], o.Surcharges[:0]
	i, dice := 0, uint64(run.Seed)
	for u := range p.rows {
		first, end := p.rows[u].first+int(run.First), p.rows[u].first+int(run.End)
		for k := first; k < end; k, i = k+1, i+1 {
			dice = dice*6364136223846793005 + 1442695040888963407 // Knuth's MMIX
			o.Prices[i], o.Premiums[i] = float64(run.Scale)*t.Prices[k]+float64(run.Noise)*float64(dice>>40)/(1<<24), t.Premiums[k]
			if room[i] < 0 {
				o.Premiums[i] = forbidden
			}
		}
		if len(t.Overtime) > 0 {
			o.Overtime, o.Surcharges = append(o.Overtime, t.Overtime[first:end]...), append(o.Surcharges, t.Surcharges[first:end]...)
		}
	}
}

// patch records the edits of a run, over the fewest periods that hold all that they do.
func (f *fitting) patch(p *Planner, lots []int64, run, runEnd int32) {
	horizon := len(p.periods)
	first, end := f.edits[len(f.edits)-1].at%horizon, f.edits[0].at%horizon+1
	var rise, ahead float64
	for t, next := first, len(f.edits)-1; t < end || t < horizon && ahead != 0; t++ {
		for ; next >= 0 && f.edits[next].at%horizon == t; next-- {
			e := f.edits[next]
			was, now := p.steps(lots[e.at]), p.steps(e.lot)
			rise, ahead = rise+p.options[e.at].cost(now)-p.options[e.at].cost(was), ahead+now-was
		}
		rise += p.periods[t].stockCost(f.levels[t+1]+ahead) - p.periods[t].stockCost(f.levels[t+1])
	}
	if ahead != 0 {
		end = int(runEnd)
	}
	start := len(f.lots)
	for route := 0; route < len(lots); route += horizon {
		f.lots = append(f.lots, lots[route+first:route+end]...)
	}
	for _, e := range f.edits {
		f.lots[start+e.at/horizon*(end-first)+e.at%horizon-first] = e.lot
	}
	f.patches = append(f.patches, protocol.Patch{Run: run, First: int32(first), End: int32(end), Rise: rise})
}
