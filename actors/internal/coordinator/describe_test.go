package coordinator_test

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// Transcripts count periods from 1, as users do.

func (r *rig) name(agent protocol.Agent) string {
	switch agent.Role {
	case protocol.Buffer:
		return fmt.Sprint("buffer ", agent.Period+1)
	case protocol.Owner:
		return r.items[agent.Owner].Name
	case protocol.Liquid:
		return fmt.Sprint(r.items[agent.Owner].Name, "/", agent.Period+1)
	}
	return "coordinator"
}

func (r *rig) names(numbers []int32, at func(int32) protocol.Agent) string {
	var names []string
	for _, n := range numbers {
		names = append(names, r.name(at(n)))
	}
	return strings.Join(names, ", ")
}

// A line collects what a message says.
type line []string

func (l *line) add(when bool, format string, args ...any) {
	if when {
		*l = append(*l, fmt.Sprintf(format, args...))
	}
}

func (r *rig) describe(message protocol.Message) string {
	head, kind := message.Head(), reflect.TypeOf(message).Elem().Name()
	var says line
	switch m := message.(type) {
	case *coordinator.Nudge:
		return "  * an order is placed"
	case *coordinator.Tick:
		return "  * time passes"
	case *protocol.Open:
		kind = reflect.TypeOf(call.ReadOpen(m)).Name()
		r.describeOpen(m, &says)
	case *protocol.Clear:
		kind = reflect.TypeOf(call.ReadClear(m)).Name()
		says.add(true, "capacity %v", m.Capacity.Float())
		says.add(len(m.Expect) > 0, "wait for %s", r.names(m.Expect, protocol.OwnerAt))
	case *liquid.Turn:
		says.add(true, "place %d", m.Demand)
		describeClaims(m.News, &says)
	case *liquid.Decision:
		describeClaims(m.Claims, &says)
	case *protocol.Bids:
		for _, request := range m.Requests {
			says.add(true, "%d for period %d at a bid of %v", request.Want, request.Period+1, request.Priority)
		}
	case *protocol.Grants:
		for _, grant := range m.Grants {
			says.add(true, "%d of %d for period %d", grant.Got, grant.Want, grant.Period+1)
		}
	case *protocol.Report:
		r.describeReport(m, &says)
	}
	return strings.TrimRight(fmt.Sprintf("%3d %-11s > %-11s %-8s %s", head.Step, r.name(head.From), r.name(head.To), kind, strings.Join(says, "; ")), " ")
}

func (r *rig) describeOpen(m *protocol.Open, says *line) {
	says.add(len(m.Expect) > 0, "wait for %s", r.names(m.Expect, protocol.BufferAt))
	says.add(m.Wake, "wake the unplaced")
	says.add(len(m.Eased) > 0, "new room at %s", r.names(m.Eased, protocol.BufferAt))
	if m.Booking != nil {
		says.add(true, "lots %v", m.Booking.Production)
	}
	if m.Query == nil {
		return
	}
	says.add(len(m.Query.Prices) > 0, "prices %.2f", m.Query.Prices)
	for _, offer := range m.Query.Offers {
		says.add(true, "lots %v, room %v from period %d at %.2f", offer.Lots, floats(offer.Room), offer.First+1, offer.Prices)
	}
	for _, trade := range m.Query.Trades {
		says.add(true, "lots %v", trade.Lots)
		room := floats(trade.Room)
		for _, run := range trade.Runs {
			says.add(true, "room %v from period %d at %.2f of the prices", room[:run.End-run.First], run.First+1, run.Scale)
			room = room[run.End-run.First:]
		}
	}
}

func floats(amounts []protocol.Amount) (list []float64) {
	for _, amount := range amounts {
		list = append(list, amount.Float())
	}
	return list
}

func describeClaims(claims liquid.Claims, says *line) {
	for _, claim := range claims {
		says.add(true, "%d of %d at buffer %d", claim.Got, claim.Want, claim.Lot+1)
	}
}

func (r *rig) describeReport(m *protocol.Report, says *line) {
	at := protocol.BufferAt
	if m.From.Role == protocol.Buffer {
		at = protocol.OwnerAt
	}
	says.add(len(m.Sent) > 0, "sent to %s", r.names(m.Sent, at))
	if m.Cutoff != nil {
		says.add(true, "room %v", m.Cutoff.Room.Float())
	}
	if m.Tally != nil {
		says.add(true, "lots %v cost %v", m.Tally.Production, m.Tally.Cost.Total)
	}
	if m.Answer != nil {
		for _, proposal := range m.Answer.Proposals {
			says.add(proposal.Lots == nil, "no change")
			says.add(proposal.Lots != nil, "lots %v cost %v", proposal.Lots, proposal.Cost)
		}
		for _, outcome := range m.Answer.Outcomes {
			says.add(len(outcome.Patches) == 0, "no change")
			for _, p := range outcome.Patches {
				says.add(true, "in run %d, lots %v from period %d cost %+g", p.Run+1, outcome.Lots[:p.End-p.First], p.First+1, p.Rise)
				outcome.Lots = outcome.Lots[p.End-p.First:]
			}
		}
	}
}

func (r *rig) describePlan(result *coordinator.Result) string {
	var says line
	for i, id := range result.Tallies.IDs {
		says.add(true, "%s %v", r.items[id].Name, result.Tallies.Values[i].Production)
	}
	if result.Settled {
		return "settled: " + strings.Join(says, ", ")
	}
	return "published: " + strings.Join(says, ", ")
}
