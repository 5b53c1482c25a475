package wire

import (
	"google.golang.org/protobuf/proto"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// A frame is closed once it has about frameBytes; a parcel or one of its rows takes about rowBytes.
const (
	frameBytes = 512 << 10
	rowBytes   = 24
)

// An Encoder packs the messages for one connection.
type Encoder struct {
	board   []*protocol.Cutoff
	ledges  bool
	query   *protocol.Query
	charges recentCharges
}

// Pack puts as many of the messages in a frame as suit one, and returns the rest.
func (e *Encoder) Pack(messages []protocol.Message) (frame *pb.Frame, rest []protocol.Message) {
	frame = &pb.Frame{}
	for size := 0; len(messages) > 0 && size < frameBytes; messages = messages[1:] {
		switch m := messages[0].(type) {
		case *protocol.Bids:
			if frame.Bids == nil {
				frame.Bids = newBids(messages)
			}
			addBids(frame.Bids, m)
			size += rowBytes * (1 + len(m.Requests))
		case *protocol.Grants:
			if frame.Grants == nil {
				frame.Grants = &pb.Grants{Parcels: &pb.Parcels{}}
			}
			addGrants(frame.Grants, m)
			size += rowBytes * (1 + len(m.Grants))
		default:
			if envelope := e.envelope(m); envelope.Body != nil {
				frame.Messages = append(frame.Messages, envelope)
				size += proto.Size(envelope)
			}
		}
	}
	return frame, messages
}

func (e *Encoder) envelope(message protocol.Message) *pb.Envelope {
	head := message.Head()
	envelope := &pb.Envelope{
		FromRole: uint32(head.From.Role), From: number(head.From), ToRole: uint32(head.To.Role), To: number(head.To),
		Epoch: head.Epoch, Step: head.Step,
	}
	switch m := message.(type) {
	case *protocol.Open:
		envelope.Body = &pb.Envelope_Open{Open: e.open(m)}
	case *protocol.Clear:
		call := &pb.Clear{Expect: m.Expect, Rules: packRules(m.Rules), Capacity: int64(m.Capacity), Afresh: m.Afresh, Drop: m.Drop, Survey: m.Survey}
		if q := m.Quote; q != nil {
			call.Quote = &pb.Quote{Price: q.Price, Load: q.Load, Step: q.Step, Overtime: int64(q.Overtime), OvertimeCost: q.OvertimeCost}
		}
		envelope.Body = &pb.Envelope_Clear{Clear: call}
	case *protocol.Report:
		envelope.Body = &pb.Envelope_Report{Report: packReport(m)}
	case *protocol.Resend:
		envelope.Body = &pb.Envelope_Resend{Resend: true}
	case *protocol.Hello:
		envelope.Body = &pb.Envelope_Hello{Hello: true}
	}
	return envelope
}

func (e *Encoder) open(m *protocol.Open) *pb.Open {
	open := &pb.Open{
		Expect: m.Expect, Rules: packRules(m.Rules), Board: e.boardNews(m.Board, m.Rules.Push),
		Eased: m.Eased, Sweep: m.Sweep, Wake: m.Wake, Tally: m.Tally,
	}
	if b := m.Brief; b != nil {
		open.Brief = &pb.Brief{Revision: b.Revision, Seal: b.Seal, Frozen: b.Frozen, Past: b.Past, Lost: b.Lost, Resources: b.Resources}
	}
	if b := m.Booking; b != nil {
		open.Booking = &pb.Booking{Production: b.Production, Allocations: packAllocations(b.Allocations), Afresh: b.Afresh, ResetLiquids: b.Reset}
	}
	if open.SameQuery = m.Query != nil && m.Query == e.query; m.Query != nil && !open.SameQuery {
		open.Query, e.query = e.packQuery(m.Query), m.Query
	}
	return open
}

// boardNews leaves out the ledges unless a bid may push: they show other
// firms' priorities, and are of no use otherwise.
func (e *Encoder) boardNews(board []*protocol.Cutoff, ledges bool) *pb.Board {
	if len(board) == 0 {
		return nil
	}
	news := &pb.Board{Whole: len(board) != len(e.board) || ledges != e.ledges}
	if !news.Whole && &board[0] == &e.board[0] {
		return news
	}
	for k, cutoff := range board {
		if news.Whole || cutoff != e.board[k] {
			news.Buffers, news.Cutoffs = append(news.Buffers, int32(k)), append(news.Cutoffs, packCutoff(cutoff, ledges))
		}
	}
	e.board, e.ledges = board, ledges
	return news
}

func packCutoff(c *protocol.Cutoff, ledges bool) *pb.Cutoff {
	if c == nil {
		return nil
	}
	cutoff := &pb.Cutoff{Capacity: int64(c.Capacity), Room: int64(c.Room)}
	if ledges {
		cutoff.Ledges = each(c.Ledges, func(l protocol.Ledge) *pb.Ledge {
			return &pb.Ledge{Priority: l.Rank.Priority, Owner: l.Rank.Owner, Period: l.Rank.Period, Room: int64(l.Room)}
		})
	}
	return cutoff
}

func packRules(r protocol.Rules) *pb.Rules {
	return &pb.Rules{
		Run: r.Run, Generation: r.Generation, Paper: r.Paper, M: r.M,
		Push: r.Push, Keep: r.Keep, Lots: r.Lots, Raised: r.Raised, Quiet: r.Quiet,
	}
}

func packReport(m *protocol.Report) *pb.Report {
	report := &pb.Report{
		Sent: m.Sent, Cutoff: packCutoff(m.Cutoff, true), Price: m.Price,
		Bid: m.Bid, Changed: m.Changed, Gains: m.Gains, Woken: m.Woken, Again: m.Again, Answer: packAnswer(m.Answer),
		Holders: each(m.Holders, func(h protocol.Holder) *pb.Holder { return &pb.Holder{Owner: h.Owner, Load: int64(h.Load)} }),
	}
	if t := m.Terms; t != nil {
		report.Terms = &pb.Terms{Usage: int64(t.Usage), SetupTime: int64(t.SetupTime), Highest: t.Highest, Lowest: t.Lowest, Pinned: t.Pinned, Routes: each(t.Routes, packUses)}
	}
	if t := m.Tally; t != nil {
		report.Tally = &pb.Tally{
			Production: t.Production, Allocations: packAllocations(t.Allocations), Unmet: t.Unmet,
			Total: t.Cost.Total, Heuristic: t.Heuristic, Refused: t.Refused, Liquids: t.Liquids, Lost: t.Lost, LotCost: t.LotCost,
		}
	}
	return report
}

func packUses(uses []protocol.Use) *pb.Uses {
	c := &pb.Uses{}
	for _, use := range uses {
		c.Resource, c.Usage, c.SetupTime = append(c.Resource, use.Resource), append(c.Usage, int64(use.Usage)), append(c.SetupTime, int64(use.SetupTime))
	}
	return c
}

func packAllocations(list []lotsize.Allocation) *pb.Allocations {
	n := len(list)
	if n == 0 {
		return nil
	}
	c := &pb.Allocations{Due: make([]int32, n), Made: make([]int32, n), Quantity: make([]int64, n), Priority: make([]float64, n)}
	for i, a := range list {
		c.Due[i], c.Made[i], c.Quantity[i], c.Priority[i] = a.Due, a.Made, a.Quantity, a.Priority
		c.Route = put(c.Route, i, a.Route)
	}
	return c
}
