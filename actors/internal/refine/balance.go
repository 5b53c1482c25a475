package refine

// balancePasses is enough because each balance starts from the weights of the last.
const balancePasses = 5

// A balance moves the weight of every mix towards the plans that are cheapest at
// the prices that the mixes' own load would bring about. This is the bundle
// method's quadratic programme, solved by coordinate descent.
type balance struct {
	centre []float64
	step   float64
	// excess is the mixes' load beyond capacity, and prices what buffers would make of it.
	excess, prices []float64
}

// newBalance balances the mixes of an ascent, in place.
func newBalance(p *plant, a *ascent) *balance {
	horizon := len(a.centre)
	b := &balance{centre: a.centre, step: a.step, excess: make([]float64, horizon), prices: make([]float64, horizon)}
	for _, m := range a.mixes {
		for _, s := range m {
			addScaled(b.excess, s.weight, s.load)
		}
	}
	for t := range b.excess {
		b.add(t, -units(p.capacity[t]))
	}
	for range balancePasses {
		for _, m := range a.mixes {
			b.pass(m)
		}
	}
	return b
}

// pass weighs each plan of a mix against the heaviest.
func (b *balance) pass(m mix) {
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
		if b.shift(&m[heaviest], &m[k]); m[k].weight > m[heaviest].weight {
			heaviest = k
		}
	}
}

func (b *balance) add(t int, load float64) {
	b.excess[t] += load
	b.prices[t] = greater(b.centre[t]+b.step*b.excess[t], 0)
}

// shift moves weight between two plans, either way, until neither is the cheaper.
func (b *balance) shift(from, to *share) {
	saving, distance := from.cost-to.cost, 0.0
	for t, price := range b.prices {
		change := to.load[t] - from.load[t]
		saving -= price * change
		// A price that stays at 0 whatever is moved does not slow the move.
		if price > 0 || b.centre[t]+b.step*(b.excess[t]+greater(change*from.weight, -change*to.weight)) > 0 {
			distance += change * change
		}
	}
	moved := max(min(saving/max(b.step*distance, 1e-300), from.weight), -to.weight)
	if moved == 0 {
		return
	}
	from.weight, to.weight = from.weight-moved, to.weight+moved
	for t := range b.excess {
		b.add(t, moved*(to.load[t]-from.load[t]))
	}
}

// value returns the bound that the prices would give if the mixes were the owners' answers.
func (b *balance) value(mixes []mix) (value float64) {
	for t, price := range b.prices {
		value += price * b.excess[t]
	}
	for _, m := range mixes {
		for _, s := range m {
			value += s.weight * s.cost
		}
	}
	return value
}
