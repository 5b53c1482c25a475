package wire

import (
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
)

func (e *Encoder) packQuery(q *protocol.Query) *pb.Query {
	return &pb.Query{Trades: each(q.Trades, e.charges.pack), Prices: q.Prices, Capacity: recast[int64](q.Capacity), Offers: each(q.Offers, func(o protocol.Offer) *pb.Offer {
		return &pb.Offer{
			Lots: o.Lots, First: int32(o.First), Room: recast[int64](o.Room), Prices: o.Prices, Premiums: o.Premiums, Breadth: int32(o.Breadth),
			Toll: o.Toll, MoveCost: o.MoveCost, Old: o.Old, Firm: int32(o.Firm), Loose: o.Loose, Overtime: recast[int64](o.Overtime), Surcharges: o.Surcharges,
		}
	})}
}

func (d *Decoder) unpackQuery(q *pb.Query) (*protocol.Query, error) {
	trades, err := eachValid(q.Trades, d.charges.unpack)
	return &protocol.Query{Trades: trades, Prices: q.Prices, Capacity: recast[protocol.Amount](q.Capacity), Offers: each(q.Offers, func(o *pb.Offer) protocol.Offer {
		return protocol.Offer{
			Lots: o.Lots, First: int(o.First), Room: recast[protocol.Amount](o.Room), Prices: o.Prices, Premiums: o.Premiums, Breadth: int(o.Breadth),
			Toll: o.Toll, MoveCost: o.MoveCost, Old: o.Old, Firm: int(o.Firm), Loose: o.Loose, Overtime: recast[protocol.Amount](o.Overtime), Surcharges: o.Surcharges,
		}
	})}, err
}

func packAnswer(a *protocol.Answer) *pb.Answer {
	if a == nil {
		return nil
	}
	return &pb.Answer{Outcomes: each(a.Outcomes, packOutcome), Unavoidable: a.Unavoidable, Slack: a.Slack, Proposals: each(a.Proposals, func(p protocol.Proposal) *pb.Proposal {
		return &pb.Proposal{Lots: p.Lots, Cost: p.Cost}
	})}
}

func unpackAnswer(a *pb.Answer) (*protocol.Answer, error) {
	outcomes, err := eachValid(a.Outcomes, unpackOutcome)
	return &protocol.Answer{Outcomes: outcomes, Unavoidable: a.Unavoidable, Slack: a.Slack, Proposals: each(a.Proposals, func(p *pb.Proposal) protocol.Proposal {
		return protocol.Proposal{Lots: p.Lots, Cost: p.Cost}
	})}, err
}
