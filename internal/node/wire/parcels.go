package wire

import (
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
)

func addParcel(c *pb.Parcels, owner, buffer protocol.Agent, head *protocol.Header, rows int) {
	c.Owner, c.Buffer = append(c.Owner, owner.Owner), append(c.Buffer, buffer.Period)
	c.Epoch, c.Step, c.Count = append(c.Epoch, head.Epoch), append(c.Step, head.Step), append(c.Count, uint32(rows))
}

// newBids has room for the bids that a frame will take from these messages. A
// first round has one from every liquid, and growing so many columns is slow.
func newBids(messages []protocol.Message) *pb.Bids {
	parcels, rows := 0, 0
	for _, message := range messages {
		if bids, ok := message.(*protocol.Bids); ok {
			if parcels, rows = parcels+1, rows+len(bids.Requests); (parcels+rows)*rowBytes >= frameBytes {
				break
			}
		}
	}
	return &pb.Bids{
		Parcels: &pb.Parcels{
			Owner: make([]int32, 0, parcels), Buffer: make([]int32, 0, parcels),
			Epoch: make([]uint64, 0, parcels), Step: make([]uint64, 0, parcels), Count: make([]uint32, 0, parcels),
		},
		Usage: make([]int64, 0, parcels), SetupTime: make([]int64, 0, parcels),
		Period: make([]int32, 0, rows), Priority: make([]float64, 0, rows),
		Want: make([]int64, 0, rows), Held: make([]int64, 0, rows), Expect: make([]int64, 0, rows),
	}
}

func addBids(c *pb.Bids, bids *protocol.Bids) {
	addParcel(c.Parcels, bids.From, bids.To, &bids.Header, len(bids.Requests))
	c.Usage, c.SetupTime = append(c.Usage, int64(bids.Usage)), append(c.SetupTime, int64(bids.SetupTime))
	for _, r := range bids.Requests {
		row := len(c.Period)
		c.Route, c.RouteUsage, c.RouteSetupTime = put(c.Route, row, r.Route), put(c.RouteUsage, row, int64(r.Usage)), put(c.RouteSetupTime, row, int64(r.SetupTime))
		c.Period, c.Priority = append(c.Period, r.Period), append(c.Priority, r.Priority)
		c.Want, c.Held, c.Expect = append(c.Want, r.Want), append(c.Held, r.Held), append(c.Expect, r.Expect)
	}
}

func addGrants(c *pb.Grants, grants *protocol.Grants) {
	addParcel(c.Parcels, grants.To, grants.From, &grants.Header, len(grants.Grants))
	for _, g := range grants.Grants {
		c.Route = put(c.Route, len(c.Period), g.Route)
		c.Period, c.Priority = append(c.Period, g.Period), append(c.Priority, g.Priority)
		c.Want, c.Got = append(c.Want, g.Want), append(c.Got, g.Got)
	}
}

// shape returns the number of parcels and of their rows, or -1 rows if the columns disagree.
func shape(c *pb.Parcels) (parcels, rows int) {
	parcels = len(c.GetCount())
	if !allEqual(parcels, len(c.GetOwner()), len(c.GetBuffer()), len(c.GetEpoch()), len(c.GetStep())) {
		return parcels, -1
	}
	for _, count := range c.GetCount() {
		rows += int(count)
	}
	return parcels, rows
}

func appendBids(messages []protocol.Message, c *pb.Bids) ([]protocol.Message, error) {
	count, rows := shape(c.GetParcels())
	if !allEqual(count, len(c.GetUsage()), len(c.GetSetupTime())) || max(len(c.GetRoute()), len(c.GetRouteUsage()), len(c.GetRouteSetupTime())) > rows ||
		!allEqual(rows, len(c.GetPeriod()), len(c.GetPriority()), len(c.GetWant()), len(c.GetHeld()), len(c.GetExpect())) {
		return nil, errColumns
	}
	requests := make([]protocol.Request, rows)
	for i := range requests {
		requests[i] = protocol.Request{
			Period: c.Period[i], Priority: c.Priority[i], Want: c.Want[i], Held: c.Held[i], Expect: c.Expect[i],
			Route: at(c.Route, i), Usage: protocol.Amount(at(c.RouteUsage, i)), SetupTime: protocol.Amount(at(c.RouteSetupTime, i)),
		}
	}
	parcels := make([]protocol.Bids, count)
	for i := range parcels {
		p, n := c.Parcels, c.Parcels.Count[i]
		parcels[i] = protocol.Bids{
			Header: protocol.Header{From: protocol.OwnerAt(p.Owner[i]), To: protocol.BufferAt(p.Buffer[i]), Epoch: p.Epoch[i], Step: p.Step[i]},
			Usage:  protocol.Amount(c.Usage[i]), SetupTime: protocol.Amount(c.SetupTime[i]), Requests: requests[:n:n],
		}
		messages, requests = append(messages, &parcels[i]), requests[n:]
	}
	return messages, nil
}

func appendGrants(messages []protocol.Message, c *pb.Grants) ([]protocol.Message, error) {
	count, rows := shape(c.GetParcels())
	if !allEqual(rows, len(c.GetPeriod()), len(c.GetPriority()), len(c.GetWant()), len(c.GetGot())) || len(c.GetRoute()) > rows {
		return nil, errColumns
	}
	grants := make([]protocol.Grant, rows)
	for i := range grants {
		grants[i] = protocol.Grant{Period: c.Period[i], Priority: c.Priority[i], Want: c.Want[i], Got: c.Got[i], Route: at(c.Route, i)}
	}
	parcels := make([]protocol.Grants, count)
	for i := range parcels {
		p, n := c.Parcels, c.Parcels.Count[i]
		parcels[i] = protocol.Grants{
			Header: protocol.Header{From: protocol.BufferAt(p.Buffer[i]), To: protocol.OwnerAt(p.Owner[i]), Epoch: p.Epoch[i], Step: p.Step[i]},
			Grants: grants[:n:n],
		}
		messages, grants = append(messages, &parcels[i]), grants[n:]
	}
	return messages, nil
}
