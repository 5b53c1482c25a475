package refine

import (
	"math/rand/v2"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

const (
	// A trade covers a run of so many periods.
	shortestRun, longestRun = 4, 11
	tradeBreadth            = 6
	// crowded is the share of the trades that have three owners, not two.
	crowded    = 0.25
	maxTraders = 3
)

// In a trade some owners give back their lots over a run of periods, and plan them again in turn.
type trade struct {
	draft, first, end int
	size, turn        int
	owners            [maxTraders]int
	// patches are those of the owners who have had their turn and would change something.
	patched int
	patches [maxTraders]patch
}

// deal begins so many trades in each draft.
func (s *Search) deal(count int) {
	m, p, random := &s.market, s.plant, rand.New(&s.random)
	for k := range m.drafts {
		for range count {
			length := shortestRun + random.IntN(longestRun-shortestRun+1)
			b := &m.splice[m.splice.at(p.firm+random.IntN(p.horizon-p.firm))]
			// Runs overhang the ends, so that the first and last periods get their share.
			first := b.first + random.IntN(b.end-b.first+length-3) - length + 2
			t := trade{draft: k, first: max(first, b.first), end: min(first+length, b.end)}
			size := 2
			if random.Float64() < crowded {
				size = maxTraders
			}
			for range size {
				t.recruit(p, &m.drafts[k], random)
			}
			m.trades = append(m.trades, t)
		}
	}
}

// recruit adds an owner who shares a resource with another, if it finds one. It
// prefers one with a lot in the run. Others can move only if it is their last, and they have demand unmet.
func (t *trade) recruit(p *plant, d *draft, random *rand.Rand) {
	const tries = 40
	found := false
	for try := range tries {
		users := p.movers
		if t.size > 0 {
			rows := p.owners[t.owners[random.IntN(t.size)]].rows
			users = p.users[rows[random.IntN(len(rows))].first/p.horizon]
		}
		i := users[random.IntN(len(users))]
		if slices.Contains(t.owners[:t.size], i) {
			continue
		}
		t.owners[t.size], found = i, true
		if t.hasLot(d.lots[i], p.horizon) || try == 0 && random.IntN(8) == 0 {
			break
		}
	}
	if found {
		t.size++
	}
}

func (t *trade) hasLot(lots []int64, horizon int) bool {
	for route := 0; route < len(lots); route += horizon {
		if slices.Max(lots[route+t.first:route+t.end]) > 0 {
			return true
		}
	}
	return false
}

// run gives all owners but the last random prices about those of the bound. They
// stand for the needs of the owners who plan later in the trade.
func (s *Search) run(t *trade) protocol.Run {
	run := protocol.Run{First: int32(t.first), End: int32(t.end)}
	if s.phase == settling {
		run.Scale = 1
	} else if t.turn < t.size-1 {
		dice := s.random.Uint64()
		share := func(bits uint64) float64 { return float64(uint16(bits)) / (1 << 16) }
		run.Scale, run.Noise, run.Seed = float32(1.5*share(dice>>48)), float32(min(0.7*s.annealing.price*share(dice>>32), forbidden)), uint32(dice)
	}
	return run
}

func (t *trade) shifts(p *plant, into []shift) []shift {
	for k := range t.patched {
		into = t.patches[k].shifts(&p.owners[t.patches[k].owner], into)
	}
	return into
}

// suits reports whether no other trade has changed what this one's patches rest on.
func (t *trade) suits(d *draft, horizon int) bool {
	for k := range t.patched {
		if c := &t.patches[k]; !c.suits(d.lots[c.owner], horizon) {
			return false
		}
	}
	return true
}

// room appends the room for the owner whose turn it is. The earlier ones have
// made their shifts, and the later ones have given their lots back.
func (d *draft) room(p *plant, t *trade, shifts []shift, into []protocol.Amount) []protocol.Amount {
	o := &p.owners[t.owners[t.turn]]
	for u := range o.rows {
		own, start := &o.rows[u], len(into)
		first := own.first + t.first
		into = append(into, d.left[first:own.first+t.end]...)
		room := into[start:]
		for _, s := range shifts {
			if k := s.buffer - first; k >= 0 && k < len(room) {
				room[k] -= s.added
			}
		}
		for _, i := range t.owners[t.turn:t.size] {
			if r := p.owners[i].rowAt(own.first); r != nil {
				p.owners[i].addRun(room, d.lots[i], r, t.first)
			}
		}
		for k := range room {
			if room[k] = max(room[k], 0); !own.admits(p.room[first+k]) {
				room[k] = -1
			}
		}
	}
	return into
}
