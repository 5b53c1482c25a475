package core

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// notesVersion is that of the roster as it is stored. testdata holds one of each.
const notesVersion = 1

// A roster has what the plant knows of each firm beside its stubs. It is replaced, never edited.
type roster map[string]record

// A record's maps are by item. They are replaced, never edited.
type record struct {
	Seals map[string]uint64 `json:"seals,omitempty"`
	Idle  map[string]idle   `json:"idle,omitempty"`
	// Past has the frozen lots of items that have left, lest they be made again on their return.
	Past map[string][]lotsize.Pin `json:"past,omitempty"`
	// Away says why the firm is lost.
	Away string `json:"away,omitempty"`
	// Roll is set until the firm has heard of the last advance.
	Roll *roll `json:"roll,omitempty"`
}

// idle is what stands in for an item whose owner does not answer.
type idle struct {
	Demand int64   `json:"demand"`
	Cost   float64 `json:"cost"`
}

// A roll is a [pb.Roll] as it is stored.
type roll struct {
	Horizon int32              `json:"horizon"`
	Periods []string           `json:"periods,omitempty"`
	Elapsed int64              `json:"elapsed"`
	Stock   map[string]int64   `json:"stock"`
	Demand  map[string][]int64 `json:"demand"`
}

type notes struct {
	Version int    `json:"version"`
	Firms   roster `json:"firms"`
}

func decodeRoster(data []byte) (roster, error) {
	stored := notes{notesVersion, roster{}}
	if len(data) > 0 {
		if err := json.Unmarshal(data, &stored); err != nil {
			return nil, fmt.Errorf("the state's list of firms is damaged: %w", err)
		}
	}
	if stored.Version != notesVersion {
		return nil, fmt.Errorf("the state's list of firms has version %d, and this release reads version %d", stored.Version, notesVersion)
	}
	return stored.Firms, nil
}

func (r roster) with(firm string, rec record) roster {
	next := make(roster, len(r)+1)
	maps.Copy(next, r)
	next[firm] = rec
	return next
}

// rolled returns the roster after an advance, from what that has left in the stubs.
func (r roster) rolled(old, next *lotsize.Problem) roster {
	shift, rolled := next.Elapsed-old.Elapsed, roster{}
	for firm, rec := range r {
		rolled[firm] = rec.rolled(windowOf(old), shift)
	}
	for i := range next.Items {
		item := &next.Items[i]
		rec, remote := rolled[item.Owner]
		if !remote {
			continue
		}
		demand, owed := slices.Clone(item.Demand), rec.Idle[item.Name]
		for _, added := range demand {
			owed.Demand += added
		}
		for t, added := range rec.Roll.Demand[item.Name] {
			demand[t] += added
		}
		owed.Demand -= item.InitialStock
		rec.Idle[item.Name], rec.Roll.Demand[item.Name] = owed, demand
		rec.Roll.Stock[item.Name] += item.InitialStock
	}
	return rolled
}

// rolled returns a record with maps of its own, whose periods have moved on.
func (rec record) rolled(from *pb.Window, shift int) record {
	was := cmp.Or(rec.Roll, &roll{Horizon: from.Horizon, Periods: from.Periods, Elapsed: from.Elapsed})
	next := record{
		Seals: maps.Clone(rec.Seals), Idle: map[string]idle{}, Past: map[string][]lotsize.Pin{}, Away: rec.Away,
		Roll: &roll{was.Horizon, was.Periods, was.Elapsed, map[string]int64{}, map[string][]int64{}},
	}
	maps.Copy(next.Idle, rec.Idle)
	maps.Copy(next.Roll.Stock, was.Stock)
	for item, seal := range rec.Seals {
		if rec.Roll == nil {
			next.Seals[item] = rolledSeal(seal)
		}
	}
	for item, demand := range was.Demand {
		passed := min(shift, len(demand))
		for _, added := range demand[:passed] {
			next.Roll.Stock[item] -= added
		}
		next.Roll.Demand[item] = demand[passed:]
	}
	for item, pins := range rec.Past {
		for _, pin := range pins {
			if pin.Period -= shift; pin.Period > 0 {
				next.Past[item] = append(next.Past[item], pin)
			} else {
				next.Roll.Stock[item] += pin.Quantity
			}
		}
	}
	return next
}

func (r *roll) message() *pb.Roll {
	if r == nil {
		return nil
	}
	message := &pb.Roll{From: &pb.Window{Horizon: r.Horizon, Periods: r.Periods, Elapsed: r.Elapsed}}
	for _, item := range slices.Sorted(maps.Keys(r.Stock)) {
		message.Items = append(message.Items, &pb.Carry{Item: item, Stock: r.Stock[item], Demand: r.Demand[item]})
	}
	return message
}
