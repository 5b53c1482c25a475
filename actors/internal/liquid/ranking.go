package liquid

import (
	"cmp"
	"slices"
)

// A ranking orders buffers for all of an item's liquids at once. Among buffers
// up to its own period every liquid has the same order, and likewise among those
// after it. So a liquid merges two shared lists and stores none of its own.
type ranking struct {
	early, late []int32
	// firstEarly and firstLate say where in those lists each liquid starts.
	firstEarly, firstLate []int32
}

func (c *Costs) rankAll() ranking {
	horizon := c.Horizon()
	early, late := make([]int32, 0, len(c.making)), make([]int32, 0, len(c.making))
	for t := range horizon {
		for first := int32(0); int(first) < len(c.making); first += horizon {
			early, late = append(early, first+horizon-1-t), append(late, first+t)
		}
	}
	slices.SortStableFunc(early, func(j, k int32) int {
		return cmp.Compare(c.making[j]-c.held[c.arrives[j]], c.making[k]-c.held[c.arrives[k]])
	})
	slices.SortStableFunc(late, func(j, k int32) int {
		return cmp.Compare(c.making[j]+c.lateness(c.arrives[j]), c.making[k]+c.lateness(c.arrives[k]))
	})
	tooLate := func(lot int32) bool { _, t := c.Place(lot); return t+c.lead >= horizon }
	return c.newRanking(slices.DeleteFunc(early, tooLate), slices.DeleteFunc(late, tooLate))
}

func (c *Costs) newRanking(early, late []int32) ranking {
	horizon := c.Horizon()
	firsts := make([]int32, 2*horizon)
	r := ranking{early: early, late: late, firstEarly: firsts[:horizon], firstLate: firsts[horizon:]}
	at := int32(0)
	for due := horizon - 1; due >= 0; due-- {
		for int(at) < len(early) && c.arrives[early[at]] > due {
			at++
		}
		r.firstEarly[due] = at
	}
	at = 0
	for due := range horizon {
		for int(at) < len(late) && c.arrives[late[at]] <= due {
			at++
		}
		r.firstLate[due] = at
	}
	return r
}

// only returns the ranking of the open buffers.
func (c *Costs) only(open []bool) *ranking {
	r := &c.all
	shut := func(k int32) bool { return !open[k] }
	if !slices.Contains(open, false) {
		return r
	}
	early, late := slices.DeleteFunc(slices.Clone(r.early), shut), slices.DeleteFunc(slices.Clone(r.late), shut)
	return new(c.newRanking(early, late))
}

// A walk yields one liquid's buffers from the cheapest.
type walk struct {
	costs       *Costs
	due         int32
	early, late []int32
}

func (r *ranking) walk(costs *Costs, due int32) walk {
	return walk{costs, due, r.early[r.firstEarly[due]:], r.late[r.firstLate[due]:]}
}

// next returns the next buffer, or -1 once the rest are not worthwhile.
func (w *walk) next() int32 {
	for len(w.early) > 0 && w.costs.arrives[w.early[0]] > w.due {
		w.early = w.early[1:]
	}
	for len(w.late) > 0 && w.costs.arrives[w.late[0]] <= w.due {
		w.late = w.late[1:]
	}
	var k int32
	switch {
	case len(w.early) > 0 && (len(w.late) == 0 || w.costs.Compare(w.due, w.early[0], w.late[0]) < 0):
		k, w.early = w.early[0], w.early[1:]
	case len(w.late) > 0:
		k, w.late = w.late[0], w.late[1:]
	default:
		return -1
	}
	if !w.costs.Worthwhile(w.due, k) {
		return -1
	}
	return k
}

// Favourite returns a liquid's best buffer, or -1 if none is worthwhile.
func (c *Costs) Favourite(due int32) int32 {
	buffers := c.all.walk(c, due)
	return buffers.next()
}
