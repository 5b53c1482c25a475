package coordinator

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// The bound is a sum with one term for each owner. At fixed prices a term changes
// only with its item, so the bound outlives a replan that asks few of them.

// A value is an owner's term of the bound, and of the cost that no plan avoids.
type value struct{ least, unavoidable float64 }

// setBasis takes the prices of a search. If that was among some owners only, the others' answers stand.
func (s *state) setBasis() {
	was, partial := s.basis, s.bound.Partial
	if s.basis.Prices = s.bound.Prices; partial {
		for k, price := range s.basis.Prices {
			if price != was.Prices[k] {
				s.forgetValues(int32(k))
			}
		}
		s.bound = nil
		return
	}
	s.basis.Closed = nil
	for k := range s.buffers {
		if s.buffers[k].capacity == 0 && k%s.horizon >= int(s.frozen) {
			s.basis.Closed = append(s.basis.Closed, int32(k))
		}
	}
	for i := range s.owners.Values {
		s.owners.Values[i].value = nil
	}
}

func (s *state) forgetValues(buffer int32) {
	for i := range s.owners.Values {
		if o := &s.owners.Values[i]; o.use(buffer, s.horizon) > 0 {
			o.value = nil
		}
	}
}

// reopen prices a buffer that had no capacity like its dearer neighbour, so that only those who
// could use it need answer again. With one resource that is everybody, and prices are found anew.
func (s *state) reopen(k int32) {
	at := slices.Index(s.basis.Closed, k)
	if at < 0 || len(s.buffers) == s.horizon || s.basis.Prices == nil {
		return
	}
	first, prices := int(k)-int(k)%s.horizon, slices.Clone(s.basis.Prices)
	prices[k] = slices.Max(prices[max(int(k)-1, first):min(int(k)+2, first+s.horizon)])
	s.basis.Prices, s.basis.Closed = prices, slices.Delete(slices.Clone(s.basis.Closed), at, at+1)
	s.forgetValues(k)
}

// priced reports whether the basis has a price for all the capacity that there is.
func (s *state) priced() bool {
	return s.basis.Prices != nil && !slices.ContainsFunc(s.basis.Closed, func(k int32) bool { return s.buffers[k].capacity > 0 })
}

// callForValues puts the prices of the basis to the owners that have not answered them.
func (s *state) callForValues() (called bool) {
	if !s.priced() {
		return false
	}
	var query *protocol.Query
	var opens []protocol.Open
	for i := range s.owners.Values {
		if o := &s.owners.Values[i]; !o.present || o.value != nil {
			continue
		}
		if query == nil {
			// The answers must hold whatever the capacities become.
			query = &protocol.Query{Prices: s.basis.Prices, Capacity: slices.Repeat([]protocol.Amount{math.MaxInt64}, len(s.buffers))}
			for _, k := range s.basis.Closed {
				query.Capacity[k] = 0
			}
		}
		opens = append(opens, call.Query{Query: query}.Open())
		opens[len(opens)-1].To = protocol.OwnerAt(s.owners.IDs[i])
	}
	return makeCalls(s, opens)
}

func (s *state) absorbValues(reports []*protocol.Report) {
	for _, report := range reports {
		if report != nil {
			o, plan := s.owners.At(report.From.Owner), report.Answer.Proposals[0]
			answer := o.forSearch(&protocol.Tally{Production: plan.Lots})
			o.value = &value{plan.Cost - report.Answer.Slack + answer.Price(s.basis.Prices, int(s.frozen)), report.Answer.Unavoidable}
			if !o.changed {
				o.base.owner = o.forSearch(o.base.tally)
			}
		}
	}
}

// boundAtBasis returns the bound that the owners' values give, or nil if one is missing.
func (s *state) boundAtBasis() *refine.Bound {
	if !s.priced() {
		return nil
	}
	var paid, unavoidable float64
	for _, id := range s.order {
		if o := s.present(id); o != nil && o.value == nil {
			return nil
		} else if o != nil {
			paid, unavoidable = paid+o.value.least, unavoidable+o.value.unavoidable
		}
	}
	supply := s.supply()
	return refine.NewBound(paid, supply.Worth(s.basis.Prices), unavoidable, s.basis.Prices, len(s.order))
}

// closeBound gives a run that has no bound of its own the one at the basis, and notes the gaps for the next.
func (s *state) closeBound() {
	total := s.overtimeBill()
	for _, id := range s.order {
		total += s.owners.At(id).tally.Cost.Total
	}
	bound := s.boundAtBasis()
	if s.base.gap = 0; bound != nil {
		s.base.gap = total - bound.Cost
	}
	if s.bound == nil {
		s.bound = bound
	} else if total > 0 && (s.bound.Full || s.basis.Gap < 0) {
		s.basis.Gap = max(total-s.bound.Cost, 0) / total
	}
}
