package core

import (
	"cmp"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// A roll is a [pb.Roll] as it is stored.
type roll struct {
	Horizon  int32              `json:"horizon"`
	Periods  []string           `json:"periods,omitempty"`
	Elapsed  int64              `json:"elapsed"`
	Stock    map[string]int64   `json:"stock"`
	Demand   map[string][]int64 `json:"demand"`
	Receipts map[string][]int64 `json:"receipts,omitempty"`
}

// rolled returns the roster after an advance, from what that has left in the stubs.
func (r roster) rolled(old, next *lotsize.Problem) roster {
	shift, rolled, awaited := next.Elapsed-old.Elapsed, roster{}, map[string][]int64{}
	for firm, rec := range r {
		rolled[firm] = rec.rolled(windowOf(old), shift, next.Horizon())
	}
	for i := range old.Items {
		awaited[old.Items[i].Name] = old.Items[i].Receipts
	}
	for i := range next.Items {
		item := &next.Items[i]
		rec, remote := rolled[item.Owner]
		if !remote {
			continue
		}
		// A stub keeps its receipts, and those of earlier advances have been passed on.
		arrived, known := split(awaited[item.Name], shift)
		stock, receipts := item.InitialStock-arrived, slices.Clone(item.Receipts)
		for t := range min(len(known), len(receipts)) {
			receipts[t] -= known[t]
		}
		owed := rec.Idle[item.Name]
		owed.Demand += sum(item.Demand) - stock - sum(receipts)
		rec.Idle[item.Name], rec.Roll.Demand[item.Name] = owed, plus(rec.Roll.Demand[item.Name], item.Demand)
		rec.Roll.add(item.Name, stock, receipts)
	}
	return rolled
}

// rolled returns a record with maps of its own, whose periods have moved on.
func (rec record) rolled(from *pb.Window, shift, horizon int) record {
	was := cmp.Or(rec.Roll, &roll{Horizon: from.GetHorizon(), Periods: from.GetPeriods(), Elapsed: from.GetElapsed()})
	next := record{
		Seals: maps.Clone(rec.Seals), Idle: map[string]idle{}, Past: map[string][]lotsize.Pin{}, LeadTimes: rec.LeadTimes, Away: rec.Away,
		Roll: &roll{was.Horizon, was.Periods, was.Elapsed, map[string]int64{}, map[string][]int64{}, map[string][]int64{}},
	}
	maps.Copy(next.Idle, rec.Idle)
	maps.Copy(next.Roll.Stock, was.Stock)
	for item, seal := range rec.Seals {
		if rec.Roll == nil {
			next.Seals[item] = rolledSeal(seal)
		}
	}
	for item, demand := range was.Demand {
		passed, rest := split(demand, shift)
		next.Roll.Stock[item], next.Roll.Demand[item] = next.Roll.Stock[item]-passed, rest
	}
	for item, receipts := range was.Receipts {
		arrived, rest := split(receipts, shift)
		next.Roll.add(item, arrived, rest)
	}
	for item, pins := range rec.Past {
		arrivals := make([]int64, shift+horizon)
		for _, pin := range pins {
			if arrival := pin.Period - 1 + rec.LeadTimes[item]; pin.Period > shift {
				pin.Period -= shift
				next.Past[item] = append(next.Past[item], pin)
			} else if arrival < len(arrivals) {
				arrivals[arrival] += pin.Quantity
			}
		}
		arrived, rest := split(arrivals, shift)
		next.Roll.add(item, arrived, rest)
	}
	return next
}

func (r *roll) add(item string, stock int64, receipts []int64) {
	if r.Stock[item] += stock; sum(receipts) > 0 {
		r.Receipts[item] = plus(r.Receipts[item], receipts)
	}
}

func (r *roll) message() *pb.Roll {
	if r == nil {
		return nil
	}
	message := &pb.Roll{From: &pb.Window{Horizon: r.Horizon, Periods: r.Periods, Elapsed: r.Elapsed}}
	for _, item := range slices.Sorted(maps.Keys(r.Stock)) {
		message.Items = append(message.Items, &pb.Carry{Item: item, Stock: r.Stock[item], Demand: r.Demand[item], Receipts: r.Receipts[item]})
	}
	return message
}

// split returns the sum of the first periods, and the others.
func split(units []int64, periods int) (passed int64, rest []int64) {
	periods = min(periods, len(units))
	return sum(units[:periods]), units[periods:]
}

func sum(units []int64) (total int64) {
	for _, n := range units {
		total += n
	}
	return total
}

// plus adds two lists by period. The result is as long as the longer.
func plus(a, b []int64) []int64 {
	both := make([]int64, max(len(a), len(b)))
	copy(both, a)
	for t, n := range b {
		both[t] += n
	}
	return both
}
