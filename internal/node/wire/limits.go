package wire

import (
	"cmp"
	"math"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

const (
	// maxUnits is all the demand and backlog that an item can have.
	maxUnits = lotsize.MaxQuantity * (lotsize.MaxPeriods + 1)
	// maxMagnitude is far above any cost or bid, and keeps their sums finite.
	maxMagnitude = 1e100
	// maxTurns bounds the route of a request, which also says how its item ranks that route.
	maxTurns = lotsize.MaxRoutes * lotsize.MaxRoutes
	// MaxBuffers leaves room for those of removed resources, which stay until a roll.
	MaxBuffers = 8 * lotsize.MaxResourcePeriods
)

var (
	maxUsage = protocol.Need(lotsize.MaxUsage)
	// maxCapacity has room for as much overtime again.
	maxCapacity = protocol.Supply(max(2*lotsize.MaxCapacity, lotsize.MaxSetupTime))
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
			return l.period(r.Period) && finite(r.Priority) && units(r.Want) && units(r.Held) && units(r.Expect) &&
				below(maxTurns, r.Route) && takes(cmp.Or(r.Usage, m.Usage), r.SetupTime)
		})
	case *protocol.Grants:
		return all(m.Grants, func(g protocol.Grant) bool {
			return l.period(g.Period) && finite(g.Priority) && units(g.Want) && units(g.Got) && below(maxTurns, g.Route)
		})
	case *protocol.Open:
		return from == protocol.Coordinator && to == protocol.Owner && l.open(m)
	case *protocol.Clear:
		return from == protocol.Coordinator && to == protocol.Buffer && ascending(m.Expect) && amount(m.Capacity) &&
			(m.Quote == nil || amount(m.Quote.Overtime) && finite(m.Quote.OvertimeCost))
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
		return (len(q.Offers)+len(q.Trades) > 0 || l.rows(len(q.Prices)) && len(q.Prices) == len(q.Capacity)) &&
			all(q.Offers, l.offer) && all(q.Trades, l.trade)
	}
	brief, booking, buffers := m.Brief, m.Booking, len(m.Board)
	return l.rows(buffers) && below(buffers, m.Expect...) && below(buffers, m.Eased...) &&
		(brief == nil || l.count(brief.Frozen) && len(brief.Past) <= int(brief.Frozen)*lotsize.MaxRoutes && all(brief.Past, units) &&
			below(buffers, brief.Lost...) && below(buffers/int(l), brief.Resources...)) &&
		(booking == nil || (len(booking.Production) == 0 || l.lots(booking.Production)) && l.allocations(booking.Allocations, booking.Production))
}

func (l limits) offer(o protocol.Offer) bool {
	return l.lots(o.Lots) && o.First >= 0 && o.First <= int(l) && len(o.Old) <= len(o.Lots) && finite(o.MoveCost) && finite(o.Toll) &&
		(len(o.Overtime) == 0 || allEqual(len(o.Room), len(o.Overtime), len(o.Surcharges)))
}

func (l limits) trade(t protocol.Trade) bool {
	c := t.Charges
	return l.lots(t.Lots) && len(t.Old) <= len(t.Lots) && finite(t.MoveCost) && l.rows(len(c.Prices)) && len(c.Premiums) == len(c.Prices) &&
		(len(c.Overtime) == 0 || allEqual(len(c.Prices), len(c.Overtime), len(c.Surcharges))) &&
		all(t.Runs, func(r protocol.Run) bool { return l.period(r.First) && r.First < r.End && l.count(r.End) })
}

func (l limits) answer(a *protocol.Answer) bool {
	return finite(a.Unavoidable) && finite(a.Slack) && a.Slack >= 0 &&
		all(a.Proposals, func(p protocol.Proposal) bool { return finite(p.Cost) && (len(p.Lots) == 0 || l.lots(p.Lots)) }) &&
		all(a.Outcomes, func(o protocol.Outcome) bool {
			return finite(o.Cost) && all(o.Lots, units) && all(o.Patches, func(p protocol.Patch) bool { return finite(p.Rise) })
		})
}

func (l limits) report(m *protocol.Report) bool {
	terms, tally, answer := m.Terms, m.Tally, m.Answer
	return ascending(m.Sent) && (m.From.Role == protocol.Buffer || below(MaxBuffers, m.Sent...)) &&
		below(MaxBuffers, m.Again...) && l.count(m.Woken) && finite(m.Price) && m.Price >= 0 && (m.Cutoff == nil || cutoff(m.Cutoff)) &&
		(terms == nil || l.terms(terms)) && (tally == nil || l.tally(tally)) && all(m.Holders, func(h protocol.Holder) bool { return amount(h.Load) }) &&
		(answer == nil || l.answer(answer))
}

func (l limits) terms(t *protocol.Terms) bool {
	return takes(t.Usage, t.SetupTime) && finite(t.Highest) && finite(t.Lowest) && below(max(len(t.Routes), 1)*int(l), t.Pinned...) &&
		len(t.Routes) <= lotsize.MaxRoutes && all(t.Routes, func(uses []protocol.Use) bool {
		return all(uses, func(use protocol.Use) bool { return takes(use.Usage, use.SetupTime) })
	})
}

func (l limits) tally(t *protocol.Tally) bool {
	return l.lots(t.Production) && l.allocations(t.Allocations, t.Production) && units(t.Unmet) && l.count(t.Liquids) && l.count(t.Lost) &&
		finite(t.Cost.Total) && t.Cost.Total >= 0 && finite(t.Heuristic) && finite(t.Refused) && finite(t.LotCost)
}

func (l limits) allocations(list []lotsize.Allocation, lots []int64) bool {
	return all(list, func(a lotsize.Allocation) bool {
		return l.period(a.Due-1) && l.period(a.Made-1) && units(a.Quantity) && finite(a.Priority) && below(max(len(lots)/int(l), 1), a.Route)
	})
}

func (l limits) agent(a protocol.Agent) bool {
	return l > 0 && a.Owner >= 0 && below(MaxBuffers, a.Period)
}
func (l limits) period(k int32) bool    { return below(int(l), k) }
func (l limits) count(n int32) bool     { return below(int(l)+1, n) }
func (l limits) lots(list []int64) bool { return l.rows(len(list)) && all(list, units) }

// rows reports whether so many entries are one a period for some routes or resources.
func (l limits) rows(entries int) bool { return entries > 0 && entries%int(l) == 0 }

func below(end int, list ...int32) bool {
	return all(list, func(k int32) bool { return k >= 0 && int(k) < end })
}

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
