package wire

import (
	"math"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

const (
	// maxUnits is all the demand and backlog that an item can have.
	maxUnits = lotsize.MaxQuantity * (lotsize.MaxPeriods + 1)
	// maxMagnitude is far above any cost or bid, and keeps their sums finite.
	maxMagnitude = 1e100
)

var (
	maxUsage    = protocol.Need(lotsize.MaxUsage)
	maxCapacity = protocol.Supply(max(lotsize.MaxCapacity, lotsize.MaxSetupTime))
)

// limits are what messages must keep to on a plant with this many periods.
type limits int

func (l limits) admit(message protocol.Message) bool {
	head := message.Head()
	if !l.agent(head.From) || !l.agent(head.To) {
		return false
	}
	from, to := head.From.Role, head.To.Role
	switch m := message.(type) {
	case *protocol.Bids:
		return takes(m.Usage, m.SetupTime) && all(m.Requests, func(r protocol.Request) bool {
			return l.period(r.Period) && finite(r.Priority) && units(r.Want) && units(r.Held) && units(r.Expect)
		})
	case *protocol.Grants:
		return all(m.Grants, func(g protocol.Grant) bool {
			return l.period(g.Period) && finite(g.Priority) && units(g.Want) && units(g.Got)
		})
	case *protocol.Open:
		return from == protocol.Coordinator && to == protocol.Owner && l.open(m)
	case *protocol.Clear:
		return from == protocol.Coordinator && to == protocol.Buffer && ascending(m.Expect) && amount(m.Capacity)
	case *protocol.Report:
		return from != protocol.Coordinator && to == protocol.Coordinator && l.report(m)
	case *protocol.Hello:
		return from != protocol.Coordinator && to == protocol.Coordinator
	default:
		return from != to && from != protocol.Coordinator && to != protocol.Coordinator
	}
}

func (l limits) open(m *protocol.Open) bool {
	if q := m.Query; q != nil {
		return (len(q.Offers) > 0 || allEqual(int(l), len(q.Prices), len(q.Capacity))) && all(q.Offers, func(o protocol.Offer) bool {
			return l.lots(o.Lots) && o.First >= 0 && o.First+len(o.Room) <= int(l) && len(o.Old) <= int(l) && finite(o.MoveCost) && finite(o.Toll)
		})
	}
	brief, booking := m.Brief, m.Booking
	return len(m.Board) == int(l) && l.periods(m.Expect) && l.periods(m.Eased) &&
		(brief == nil || brief.Frozen >= 0 && max(int(brief.Frozen), len(brief.Past)) <= int(l) && all(brief.Past, units) && l.periods(brief.Lost)) &&
		(booking == nil || (len(booking.Production) == 0 || l.lots(booking.Production)) && all(booking.Allocations, l.allocation))
}

func (l limits) report(m *protocol.Report) bool {
	terms, tally, answer := m.Terms, m.Tally, m.Answer
	return ascending(m.Sent) && (m.From.Role == protocol.Buffer || l.periods(m.Sent)) &&
		l.periods(m.Again) && l.count(m.Woken) && finite(m.Price) && m.Price >= 0 && (m.Cutoff == nil || cutoff(m.Cutoff)) &&
		(terms == nil || takes(terms.Usage, terms.SetupTime) && finite(terms.Highest) && finite(terms.Lowest) && l.periods(terms.Pinned)) &&
		(tally == nil || l.tally(tally)) && all(m.Holders, func(h protocol.Holder) bool { return amount(h.Load) }) &&
		(answer == nil || finite(answer.Unavoidable) && all(answer.Proposals, func(p protocol.Proposal) bool {
			return finite(p.Cost) && (len(p.Lots) == 0 || l.lots(p.Lots))
		}))
}

func (l limits) tally(t *protocol.Tally) bool {
	return l.lots(t.Production) && all(t.Allocations, l.allocation) && units(t.Unmet) && l.count(t.Liquids) && l.count(t.Lost) &&
		finite(t.Cost.Total) && t.Cost.Total >= 0 && finite(t.Heuristic) && finite(t.Refused) && finite(t.LotCost)
}

func (l limits) allocation(a lotsize.Allocation) bool {
	return l.period(a.Due-1) && l.period(a.Made-1) && units(a.Quantity) && finite(a.Priority)
}

func (l limits) agent(a protocol.Agent) bool { return a.Owner >= 0 && l.period(a.Period) }
func (l limits) period(k int32) bool         { return k >= 0 && int(k) < int(l) }
func (l limits) periods(list []int32) bool   { return all(list, l.period) }
func (l limits) count(n int32) bool          { return n >= 0 && int(n) <= int(l) }
func (l limits) lots(list []int64) bool      { return len(list) == int(l) && all(list, units) }

func cutoff(c *protocol.Cutoff) bool {
	return amount(c.Capacity) && amount(c.Room) && all(c.Ledges, func(l protocol.Ledge) bool { return finite(l.Rank.Priority) && amount(l.Room) })
}

func takes(usage, setupTime protocol.Amount) bool {
	return usage > 0 && usage <= maxUsage && amount(setupTime)
}

func amount(a protocol.Amount) bool { return a >= 0 && a <= maxCapacity }
func units(n int64) bool            { return n >= 0 && n <= maxUnits }
func finite(v float64) bool         { return math.Abs(v) <= maxMagnitude }

func ascending(list []int32) bool {
	last := int32(-1)
	for _, n := range list {
		if n <= last {
			return false
		}
		last = n
	}
	return true
}

func all[T any](list []T, holds func(T) bool) bool {
	for _, element := range list {
		if !holds(element) {
			return false
		}
	}
	return true
}
