package refine

import "sync"

// balancePasses is enough because each balance starts from the weights of the last.
const balancePasses = 5

// A balance moves the weight of every mix towards the plans that are cheapest at
// the prices that the mixes' own load would bring about. This is the bundle
// method's quadratic programme, solved by coordinate descent.
type balance struct {
	*Supply
	centre []float64
	step   float64
	// excess is the mixes' load beyond capacity, and prices what buffers would make of it.
	excess, prices []float64
	// differences is the store of all contrasts.
	differences []difference
}

// A contrast has the buffers in which a plan differs from the one that it was last weighed against. They are few.
type contrast struct {
	against    *share
	first, end int
}

type difference struct {
	buffer int
	load   float64
}

var stores = sync.Pool{New: func() any { return new([]difference) }}

// newBalance balances the mixes of an ascent, in place.
func newBalance(p *plant, a *ascent) *balance {
	buffers := len(a.centre)
	b := &balance{Supply: &p.Supply, centre: a.centre, step: a.step, excess: make([]float64, buffers), prices: make([]float64, buffers)}
	for i, m := range a.mixes {
		for _, s := range m {
			p.owners[i].addLoad(b.excess, s.weight, s.load)
		}
	}
	for k := range b.excess {
		b.add(k, -units(p.Capacity[k]))
	}
	store, contrasts := stores.Get().(*[]difference), make([][]contrast, len(a.mixes))
	defer stores.Put(store)
	b.differences = (*store)[:0]
	for range balancePasses {
		for i, m := range a.mixes {
			if len(m) > 1 && contrasts[i] == nil {
				contrasts[i] = make([]contrast, len(m))
			}
			b.pass(&p.owners[i], m, contrasts[i])
		}
	}
	*store, b.differences = b.differences, nil
	return b
}

// pass weighs each plan of a mix against the heaviest.
func (b *balance) pass(o *owner, m mix, contrasts []contrast) {
	heaviest := 0
	for k := range m {
		if m[k].weight > m[heaviest].weight {
			heaviest = k
		}
	}
	for k := range m {
		if k == heaviest {
			continue
		}
		c := &contrasts[k]
		if c.against != &m[heaviest] {
			*c = b.contrast(o, &m[heaviest], &m[k])
		}
		if b.shift(b.differences[c.first:c.end], &m[heaviest], &m[k]); m[k].weight > m[heaviest].weight {
			heaviest = k
		}
	}
}

func (b *balance) contrast(o *owner, from, to *share) contrast {
	all := b.differences
	for u, r := range o.rows {
		now := to.load[u*o.horizon:][:o.horizon]
		for t, was := range from.load[u*o.horizon:][:len(now)] {
			if now[t] != was {
				all = append(all, difference{r.first + t, now[t] - was})
			}
		}
	}
	first := len(b.differences)
	b.differences = all
	return contrast{from, first, len(all)}
}

func (b *balance) add(k int, load float64) {
	b.excess[k] += load
	b.prices[k] = greater(b.price(k, b.excess[k]), 0)
}

func (b *balance) price(k int, excess float64) float64 {
	price := b.centre[k] + b.step*excess
	if b.Overtime != nil {
		return withOvertime(price, b.step, b.Overtime[k], b.OvertimeCost[k])
	}
	return price
}

// shift moves weight between two plans, either way, until neither is the cheaper.
func (b *balance) shift(differences []difference, from, to *share) {
	saving, distance := from.cost-to.cost, 0.0
	for _, d := range differences {
		k, change := d.buffer, d.load
		saving -= b.prices[k] * change
		// A price that stays at 0 whatever is moved does not slow the move.
		if b.prices[k] > 0 || b.price(k, b.excess[k]+greater(change*from.weight, -change*to.weight)) > 0 {
			distance += change * change
		}
	}
	moved := max(min(saving/max(b.step*distance, 1e-300), from.weight), -to.weight)
	if moved == 0 {
		return
	}
	from.weight, to.weight = from.weight-moved, to.weight+moved
	for _, d := range differences {
		b.add(d.buffer, moved*d.load)
	}
}

// value returns the bound that the prices would give if the mixes were the owners' answers.
func (b *balance) value(mixes []mix) (value float64) {
	for t, price := range b.prices {
		if value += price * b.excess[t]; b.Overtime != nil {
			value += min(price, b.OvertimeCost[t]) * units(b.Overtime[t])
		}
	}
	for _, m := range mixes {
		for _, s := range m {
			value += s.weight * s.cost
		}
	}
	return value
}
