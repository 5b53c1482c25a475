package refine

import (
	"cmp"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A mix keeps at most maxShares plans, of which maxUnused may have no weight.
const (
	maxShares = 24
	maxUnused = 3
)

// A mix is a weighted average of the plans that one owner has proposed.
type mix []share

// A share is one plan of a mix, or the average of several. Its slices are never written.
type share struct {
	weight, cost float64
	lots         []int64
	// load is by the owner's rows.
	load []float64
}

// with returns a new mix that also holds a plan, with no weight unless it is the first.
func (m mix) with(o *owner, plan protocol.Proposal) mix {
	m = append(make(mix, 0, len(m)+1), m...)
	if slices.ContainsFunc(m, func(s share) bool { return s.cost == plan.Cost && slices.Equal(s.lots, plan.Lots) }) {
		return m
	}
	added := share{cost: plan.Cost, lots: plan.Lots, load: o.loads(plan.Lots)}
	if len(m) == 0 {
		added.weight = 1
	}
	return append(m.trimmed(), added)
}

// trimmed makes room for a share, and leaves the average as it is.
func (m mix) trimmed() mix {
	unused := 0
	for i := len(m) - 1; i >= 0; i-- {
		if m[i].weight == 0 {
			if unused++; unused > maxUnused {
				m = slices.Delete(m, i, i+1)
			}
		}
	}
	if len(m) < maxShares {
		return m
	}
	slices.SortStableFunc(m, func(a, b share) int { return cmp.Compare(a.weight, b.weight) })
	lightest := slices.IndexFunc(m, func(s share) bool { return s.weight > 0 })
	return slices.Replace(m, lightest, lightest+2, m[lightest:lightest+2].average())
}

// average returns the mix as one share.
func (m mix) average() share {
	sum := share{load: make([]float64, len(m[0].load))}
	for _, s := range m {
		sum.weight += s.weight
	}
	for _, s := range m {
		sum.cost += s.weight / sum.weight * s.cost
		addScaled(sum.load, s.weight/sum.weight, s.load)
	}
	sum.lots = m.rounded(sum.weight)
	return sum
}

// rounded returns the average lots in whole units, keeping their running sum
// true. A lot on which the plans agree, such as a pinned one, stays as it is.
func (m mix) rounded(weight float64) []int64 {
	m = slices.DeleteFunc(slices.Clone(m), func(s share) bool { return s.weight == 0 })
	lots := slices.Clone(m[0].lots)
	var owed float64
	for t, first := range lots {
		if !slices.ContainsFunc(m, func(s share) bool { return s.lots[t] != first }) {
			continue
		}
		for _, s := range m {
			owed += s.weight / weight * float64(s.lots[t])
		}
		lots[t] = int64(max(math.Round(owed), 0))
		owed -= float64(lots[t])
	}
	return lots
}

// addLoad adds a share's load to that of the buffers.
func (o *owner) addLoad(sum []float64, factor float64, load []float64) {
	for u, r := range o.rows {
		addScaled(sum[r.first:], factor, load[u*o.horizon:][:o.horizon])
	}
}

func addScaled(sum []float64, factor float64, terms []float64) {
	for t, term := range terms {
		sum[t] += factor * term
	}
}
