package wire

import (
	"errors"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
)

// recentCharges has the last charges of a connection, the latest first. All of a firm's owners
// get the same, one for each draft, so each travels once.
type recentCharges [8]*protocol.Charges

func (r *recentCharges) add(charges *protocol.Charges) {
	copy(r[1:], r[:])
	r[0] = charges
}

func (r *recentCharges) pack(t protocol.Trade) *pb.Trade {
	n := len(t.Runs)
	trade := &pb.Trade{
		Lots: t.Lots, Room: recast[int64](t.Room), Breadth: int32(t.Breadth), MoveCost: t.MoveCost, Old: t.Old,
		First: make([]int32, n), End: make([]int32, n), Scale: make([]float32, n), Noise: make([]float32, n), Seed: make([]uint32, n),
	}
	for i, run := range t.Runs {
		trade.First[i], trade.End[i], trade.Scale[i], trade.Noise[i], trade.Seed[i] = run.First, run.End, run.Scale, run.Noise, run.Seed
	}
	if c, age := t.Charges, slices.Index(r[:], t.Charges); age >= 0 {
		trade.ChargesAge = uint32(age)
	} else {
		trade.Charges = &pb.Charges{Prices: c.Prices, Premiums: c.Premiums, Overtime: recast[int64](c.Overtime), Surcharges: c.Surcharges}
		r.add(c)
	}
	return trade
}

func (r *recentCharges) unpack(t *pb.Trade) (protocol.Trade, error) {
	if c := t.Charges; c != nil {
		r.add(&protocol.Charges{Prices: c.Prices, Premiums: c.Premiums, Overtime: recast[protocol.Amount](c.Overtime), Surcharges: c.Surcharges})
	}
	switch {
	case int(t.ChargesAge) >= len(r) || r[t.ChargesAge] == nil:
		return protocol.Trade{}, errors.New("it names charges that were not sent")
	case !allEqual(len(t.First), len(t.End), len(t.Scale), len(t.Noise), len(t.Seed)):
		return protocol.Trade{}, errColumns
	}
	trade := protocol.Trade{
		Lots: t.Lots, Runs: make([]protocol.Run, len(t.First)), Room: recast[protocol.Amount](t.Room), Charges: r[t.ChargesAge],
		Breadth: int(t.Breadth), MoveCost: t.MoveCost, Old: t.Old,
	}
	for i := range trade.Runs {
		trade.Runs[i] = protocol.Run{First: t.First[i], End: t.End[i], Scale: t.Scale[i], Noise: t.Noise[i], Seed: t.Seed[i]}
	}
	return trade, nil
}

func packOutcome(o protocol.Outcome) *pb.Outcome {
	outcome := &pb.Outcome{Cost: o.Cost, Lots: o.Lots}
	for _, p := range o.Patches {
		outcome.Run, outcome.Rise = append(outcome.Run, p.Run), append(outcome.Rise, p.Rise)
		outcome.First, outcome.End = append(outcome.First, p.First), append(outcome.End, p.End)
	}
	return outcome
}

func unpackOutcome(o *pb.Outcome) (protocol.Outcome, error) {
	outcome := protocol.Outcome{Cost: o.Cost, Lots: o.Lots}
	if !allEqual(len(o.Run), len(o.First), len(o.End), len(o.Rise)) {
		return outcome, errColumns
	}
	for i, run := range o.Run {
		outcome.Patches = append(outcome.Patches, protocol.Patch{Run: run, First: o.First[i], End: o.End[i], Rise: o.Rise[i]})
	}
	return outcome, nil
}
