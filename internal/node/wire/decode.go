package wire

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// A Decoder unpacks the frames of one connection.
type Decoder struct {
	// Horizon is the plant's number of periods.
	Horizon int
	// Calls is set on a connection from the plant, which alone may call agents.
	Calls bool

	board   []*protocol.Cutoff
	query   *protocol.Query
	charges recentCharges
}

// Unpack returns the agents' messages in a frame, parcels first. Each is well
// formed for the horizon. Whether a report fits its item's routes is for the coordinator to judge.
func (d *Decoder) Unpack(frame *pb.Frame) ([]protocol.Message, error) {
	messages, err := d.unpack(frame)
	if err != nil {
		return nil, fmt.Errorf("a malformed frame: %w", err)
	}
	for _, message := range messages {
		if head := message.Head(); !limits(d.Horizon).admit(message) {
			return nil, fmt.Errorf("a malformed message: %T from %s %d", message, head.From.Role, number(head.From))
		}
	}
	return messages, nil
}

func (d *Decoder) unpack(frame *pb.Frame) (messages []protocol.Message, err error) {
	messages = make([]protocol.Message, 0, len(frame.Messages)+len(frame.Bids.GetUsage())+len(frame.Grants.GetParcels().GetCount()))
	if messages, err = appendBids(messages, frame.Bids); err != nil {
		return nil, err
	}
	if messages, err = appendGrants(messages, frame.Grants); err != nil {
		return nil, err
	}
	for _, envelope := range frame.Messages {
		message, err := d.body(envelope)
		if err != nil {
			return nil, err
		}
		from, fromKnown := agentAt(envelope.FromRole, envelope.From)
		to, toKnown := agentAt(envelope.ToRole, envelope.To)
		if !fromKnown || !toKnown {
			return nil, errors.New("it names an unknown kind of agent")
		}
		*message.Head() = protocol.Header{From: from, To: to, Epoch: envelope.Epoch, Step: envelope.Step}
		messages = append(messages, message)
	}
	return messages, nil
}

func (d *Decoder) body(envelope *pb.Envelope) (protocol.Message, error) {
	if !d.Calls && (envelope.GetOpen() != nil || envelope.GetClear() != nil) {
		return nil, errors.New("only the plant calls agents")
	}
	switch body := envelope.Body.(type) {
	case *pb.Envelope_Open:
		return d.open(body.Open)
	case *pb.Envelope_Clear:
		c := body.Clear
		call := &protocol.Clear{Expect: c.Expect, Rules: unpackRules(c.Rules), Capacity: protocol.Amount(c.Capacity), Afresh: c.Afresh, Drop: c.Drop, Survey: c.Survey}
		if q := c.Quote; q != nil {
			call.Quote = &protocol.Quote{Price: q.Price, Load: q.Load, Step: q.Step, Overtime: protocol.Amount(q.Overtime), OvertimeCost: q.OvertimeCost}
		}
		return call, nil
	case *pb.Envelope_Report:
		return unpackReport(body.Report)
	case *pb.Envelope_Resend:
		return &protocol.Resend{}, nil
	case *pb.Envelope_Hello:
		return &protocol.Hello{}, nil
	}
	return nil, errors.New("it holds an unknown kind of message")
}

func (d *Decoder) open(o *pb.Open) (open *protocol.Open, err error) {
	open = &protocol.Open{Expect: o.Expect, Rules: unpackRules(o.Rules), Eased: o.Eased, Sweep: o.Sweep, Wake: o.Wake, Tally: o.Tally}
	if o.Board != nil {
		if err := d.post(o.Board); err != nil {
			return nil, err
		}
		open.Board = d.board
	}
	if o.Query != nil {
		if d.query, err = d.unpackQuery(o.Query); err != nil {
			return nil, err
		}
	}
	if o.Query != nil || o.SameQuery {
		open.Query = d.query
	}
	if b := o.Brief; b != nil {
		open.Brief = &protocol.Brief{Revision: b.Revision, Seal: b.Seal, Frozen: b.Frozen, Past: b.Past, Lost: b.Lost, Resources: b.Resources}
	}
	if b := o.Booking; b != nil {
		open.Booking = &protocol.Booking{Production: b.Production, Afresh: b.Afresh, Reset: b.ResetLiquids}
		open.Booking.Allocations, err = unpackAllocations(b.Allocations)
	}
	return open, err
}

// post makes a new board, since calls under way share the last.
func (d *Decoder) post(news *pb.Board) error {
	size := len(d.board)
	if news.Whole {
		size = len(news.Buffers)
	}
	if len(news.Buffers) != len(news.Cutoffs) || !below(size, news.Buffers...) {
		return errors.New("its board does not fit the buffers")
	}
	if len(news.Buffers) == 0 {
		return nil
	}
	board := make([]*protocol.Cutoff, size)
	if !news.Whole {
		copy(board, d.board)
	}
	for i, k := range news.Buffers {
		board[k] = unpackCutoff(news.Cutoffs[i])
	}
	if slices.Contains(board, nil) {
		return errors.New("its board lacks a buffer")
	}
	d.board = board
	return nil
}

func unpackCutoff(c *pb.Cutoff) *protocol.Cutoff {
	if c == nil {
		return nil
	}
	return &protocol.Cutoff{Capacity: protocol.Amount(c.Capacity), Room: protocol.Amount(c.Room), Ledges: each(c.Ledges, func(l *pb.Ledge) protocol.Ledge {
		return protocol.Ledge{Rank: protocol.Rank{Priority: l.Priority, Owner: l.Owner, Period: l.Period}, Room: protocol.Amount(l.Room)}
	})}
}

func unpackRules(r *pb.Rules) protocol.Rules {
	if r == nil {
		return protocol.Rules{}
	}
	return protocol.Rules{
		Run: r.Run, Generation: r.Generation, Paper: r.Paper, M: r.M,
		Push: r.Push, Keep: r.Keep, Lots: r.Lots, Raised: r.Raised, Quiet: r.Quiet,
	}
}

func unpackReport(r *pb.Report) (report *protocol.Report, err error) {
	report = &protocol.Report{
		Sent: r.Sent, Cutoff: unpackCutoff(r.Cutoff), Price: r.Price,
		Bid: r.Bid, Changed: r.Changed, Gains: r.Gains, Woken: r.Woken, Again: r.Again,
		Holders: each(r.Holders, func(h *pb.Holder) protocol.Holder {
			return protocol.Holder{Owner: h.Owner, Load: protocol.Amount(h.Load)}
		}),
	}
	if r.Answer != nil {
		if report.Answer, err = unpackAnswer(r.Answer); err != nil {
			return nil, err
		}
	}
	if t := r.Terms; t != nil {
		report.Terms = &protocol.Terms{
			Usage: protocol.Amount(t.Usage), SetupTime: protocol.Amount(t.SetupTime), Highest: t.Highest, Lowest: t.Lowest, Pinned: t.Pinned,
		}
		if !all(t.Routes, func(c *pb.Uses) bool { return allEqual(len(c.Resource), len(c.Usage), len(c.SetupTime)) }) {
			return nil, errColumns
		}
		report.Terms.Routes = each(t.Routes, unpackUses)
	}
	if t := r.Tally; t != nil {
		report.Tally = &protocol.Tally{
			Production: t.Production, Unmet: t.Unmet, Cost: lotsize.Cost{Total: t.Total},
			Heuristic: t.Heuristic, Refused: t.Refused, Liquids: t.Liquids, Lost: t.Lost, LotCost: t.LotCost,
		}
		report.Tally.Allocations, err = unpackAllocations(t.Allocations)
	}
	return report, err
}

func unpackUses(c *pb.Uses) (uses []protocol.Use) {
	for i, resource := range c.Resource {
		uses = append(uses, protocol.Use{Resource: resource, Usage: protocol.Amount(c.Usage[i]), SetupTime: protocol.Amount(c.SetupTime[i])})
	}
	return uses
}

func unpackAllocations(c *pb.Allocations) ([]lotsize.Allocation, error) {
	if !allEqual(len(c.GetDue()), len(c.GetMade()), len(c.GetQuantity()), len(c.GetPriority())) || len(c.GetRoute()) > len(c.GetDue()) {
		return nil, errColumns
	}
	list := make([]lotsize.Allocation, len(c.GetDue()))
	for i := range list {
		list[i] = lotsize.Allocation{Due: c.Due[i], Made: c.Made[i], Quantity: c.Quantity[i], Priority: c.Priority[i], Route: at(c.Route, i)}
	}
	return list, nil
}
