package core

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

func windowOf(problem *lotsize.Problem) *pb.Window {
	return &pb.Window{Horizon: int32(problem.Horizon()), Periods: problem.Periods, Elapsed: int64(problem.Elapsed)}
}

// sameWindow goes by labels where both have them, since a firm's file need not count the periods gone by.
func sameWindow(a, b *pb.Window) bool {
	if len(a.GetPeriods()) > 0 && len(b.GetPeriods()) > 0 {
		return a.Horizon == b.Horizon && slices.Equal(a.Periods, b.Periods)
	}
	return a.GetHorizon() == b.GetHorizon() && a.GetElapsed() == b.GetElapsed()
}

// A misfit says how a firm's periods differ from the plant's.
type misfit struct{ firm, plant *pb.Window }

func (m misfit) Error() string {
	if m.firm.GetHorizon() != m.plant.Horizon {
		return fmt.Sprintf("the firm's file has %d periods, and the plant has %d", m.firm.GetHorizon(), m.plant.Horizon)
	}
	for k := range min(len(m.firm.Periods), len(m.plant.Periods)) {
		if m.firm.Periods[k] != m.plant.Periods[k] {
			return fmt.Sprintf("period %d is %.60q in the firm's file, and %.60q at the plant", k+1, m.firm.Periods[k], m.plant.Periods[k])
		}
	}
	return fmt.Sprintf("elapsed is %d in the firm's file, and %d at the plant", m.firm.Elapsed, m.plant.Elapsed)
}

func checkWindow(firm *pb.Window, problem *lotsize.Problem) error {
	if plant := windowOf(problem); !sameWindow(firm, plant) {
		return misfit{firm, plant}
	}
	return nil
}

// rolledSeal is what an item's seal becomes when its periods roll. Both ends can work it out.
func rolledSeal(seal uint64) uint64 { return seal*0x9e3779b97f4a7c15 + 1 }

// rolled returns a firm's items in the plant's periods.
func (v Version) rolled(to *pb.Window, roll *pb.Roll) (Version, error) {
	shift, own := int(to.Elapsed-roll.From.GetElapsed()), *v.Problem
	added := int(to.Horizon) + shift - own.Horizon()
	if shift < 0 || added < 0 || added > lotsize.MaxPeriods*100 {
		return v, errors.New("the plant's periods do not follow the firm's")
	}
	own.Periods = nil
	next := &own
	// One period at a time keeps within the limits, however long the firm was away.
	for ; added > 0 || shift > 0; added, shift = added-min(added, 1), shift-min(shift, 1) {
		change := lotsize.Change{Kind: lotsize.ChangeAdvance, Through: min(shift, 1), Append: new(make([]lotsize.NewPeriod, min(added, 1)))}
		var err error
		if next, err = next.Apply([]lotsize.Change{change}, &lotsize.Plan{}); err != nil {
			return v, err
		}
	}
	next.Periods, next.Elapsed, next.Items = to.Periods, int(to.Elapsed), slices.Clone(next.Items)
	carried := map[string]*pb.Carry{}
	for _, carry := range roll.Items {
		carried[carry.Item] = carry
	}
	seals := make([]uint64, len(next.Items))
	for i := range next.Items {
		item := &next.Items[i]
		carry := carried[item.Name]
		item.InitialStock, item.Demand, seals[i] = item.InitialStock+carry.GetStock(), plus(item.Demand, carry.GetDemand()), rolledSeal(v.Seals[i])
		if len(carry.GetReceipts()) > 0 {
			item.Receipts = plus(plus(item.Receipts, carry.Receipts), make([]int64, len(item.Demand)))
		}
	}
	return Version{next, seals}, next.Validate()
}
