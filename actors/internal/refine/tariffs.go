package refine

import (
	"github.com/spillover-engine/spillover/actors/protocol"
)

// lotTerms are what an offer charges for the lot of one route in one period.
type lotTerms struct {
	*Planner
	offer *protocol.Offer
	uses  []use
	// rooms has what each use may take. The offer's entries for it are at k in a row of n.
	rooms       []protocol.Amount
	k, n        int
	setup, unit float64
}

func (f *fitting) terms(p *Planner, o *protocol.Offer, j, t int) lotTerms {
	l := lotTerms{Planner: p, offer: o, uses: p.routes[j], k: t - o.First, n: len(o.Room) / len(p.rows)}
	l.setup, l.unit = p.charges(j, t, o.Prices[l.k:], l.n)
	f.rooms = f.rooms[:0]
	for _, use := range l.uses {
		room := max(o.Room[use.row*l.n+l.k], 0)
		if len(f.sole) > 0 {
			room = p.shareOf(room, &p.rows[use.row], o.Lots, j, f.sole[l.k], t)
		}
		f.rooms = append(f.rooms, room)
	}
	l.rooms = f.rooms
	return l
}

// from returns the tariff that starts with a lot, and ends where some use comes to the end of
// its regular room or of all of it. barred is set if it needs room that is forbidden.
func (l *lotTerms) from(lot float64) (t tariff, within, barred bool) {
	t, within = tariff{lot, l.most, l.setup + l.unit*lot, l.unit}, true
	for u, use := range l.uses {
		at := use.row*l.n + l.k
		beyond := func(room protocol.Amount, rate float64) bool {
			fits := max(room-use.setupTime, 0) / use.usage
			if float64(fits) >= lot {
				t.most = lesser(t.most, float64(fits))
				return false
			}
			t.cost += rate * (units(use.setupTime+(fits+1)*use.usage-room) + units(use.usage)*(lot-float64(fits+1)))
			t.unit, within = t.unit+rate*units(use.usage), false
			return true
		}
		if beyond(l.rooms[u], l.offer.Premiums[at]) {
			t.cost, barred = t.cost+l.offer.Toll, barred || l.offer.Premiums[at] >= forbidden
		}
		if len(l.offer.Overtime) > 0 && l.offer.Surcharges[at] > 0 {
			beyond(max(l.rooms[u]-l.offer.Overtime[at], 0), l.offer.Surcharges[at])
		}
	}
	return t, within, barred
}

// produce returns the curve after the best lot, or none.
func (f *fitting) produce(l *lotTerms, top float64) curve {
	after, smaller := f.before, endless
	for lot := l.least; lot <= l.most && lot <= top-f.before[0].from; {
		t, within, barred := l.from(lot)
		// A plain search needs the least overload where some is certain. A replan can do without a plan.
		if barred && l.offer.MoveCost > 0 {
			break
		}
		after = f.withTariff(after, t, t.cost-smaller, top, lot == 1 && within)
		lot, smaller = t.most+1, t.cost+t.unit*(t.most-t.least)
	}
	return after
}

// withLot returns the curve after one given lot, which is empty if that is forbidden or breaks a rule.
func (f *fitting) withLot(l *lotTerms, lot int64, top float64) curve {
	var cost float64
	steps := l.steps(lot)
	if lot > 0 {
		t, _, barred := l.from(steps)
		if cost = t.cost; barred || lot%l.step != 0 || steps < l.least || steps > l.most {
			return nil
		}
	}
	f.shifted = f.shifted[:0].shifted(f.before, steps, cost, -endless, endless, top)
	return f.shifted
}

// clash reports whether routes that share a resource would together take room that is forbidden.
// It names the busiest route of each period as the one that may grow.
func (f *fitting) clash(p *Planner, o *protocol.Offer, lots []int64) (clash bool) {
	horizon, n := len(p.periods), len(o.Room)/len(p.rows)
	for k := range n {
		t, busiest := o.First+k, 0
		for j := range p.routes {
			if p.free(lots, j*horizon+t) > p.free(lots, busiest*horizon+t) {
				busiest = j
			}
		}
		f.sole = append(f.sole, busiest)
		for u := range p.rows {
			all, routes := p.taken(&p.rows[u], lots, t, -1)
			clash = clash || routes > 1 && all > o.Room[u*n+k] && o.Premiums[u*n+k] >= forbidden
		}
	}
	return clash
}

func (p *Planner) free(lots []int64, at int) int64 { return lots[at] - p.pinned[at] }

// taken returns what the free lots of period t take of a resource, but for one route, and how many they are.
func (p *Planner) taken(r *row, lots []int64, t, but int) (load protocol.Amount, routes int) {
	for _, use := range r.takes {
		if lot := p.free(lots, use.first+t); lot > 0 && use.first != but*len(p.periods) {
			load, routes = min(load+use.load(lot), maxLoad), routes+1
		}
	}
	return load, routes
}

// shareOf returns route j's part of a resource's room. The sole route has what the others
// leave, and they have what they hold, if there is room for that.
func (p *Planner) shareOf(room protocol.Amount, r *row, lots []int64, j, sole, t int) protocol.Amount {
	if len(r.takes) == 1 {
		return room
	}
	others, _ := p.taken(r, lots, t, sole)
	switch {
	case j == sole && others <= room:
		return room - others
	case j == sole:
		return room
	case others > room:
		return 0
	}
	all, _ := p.taken(r, lots, t, -1)
	rest, _ := p.taken(r, lots, t, j)
	return all - rest
}
