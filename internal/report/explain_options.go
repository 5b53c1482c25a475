package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// An Obstacle is what keeps a demand out of a period.
type Obstacle string

const (
	frozen     Obstacle = "frozen"
	pinned     Obstacle = "pinned"
	lostBuffer Obstacle = "lost"
	tooSmall   Obstacle = "too_small"
	full       Obstacle = "full"
	// unblocked marks a period with room, which the plan chose not to use.
	unblocked Obstacle = "none"
)

// An Option is a period that a demand might have used, and did not.
type Option struct {
	Period   int      `json:"period"`
	Obstacle Obstacle `json:"obstacle"`
	// Room is the capacity that is free.
	Room float64 `json:"room"`
	// Quantity is the units that would move here, and Saving what the item would
	// save by it, setups included. It is negative when the move would cost more.
	Quantity int64   `json:"quantity"`
	Saving   float64 `json:"saving"`
	// BidForOne and BidForAll are the bids to beat for one more unit and for
	// Quantity. Each is left out when no bid would free enough room.
	BidForOne *float64 `json:"bid_for_one,omitempty"`
	BidForAll *float64 `json:"bid_for_all,omitempty"`
	// HeldByPeriod is set when BidForOne is that of this item's own demand in
	// another period.
	HeldByPeriod int `json:"held_by_period,omitempty"`
	// Price is the period's price for a unit of capacity, in a refined plan.
	Price *float64 `json:"price,omitempty"`
}

// options lists the periods that would suit the lots better. The lots come
// dearest first.
func (x *explainer) options(due int, lots []Lot, most int) (options []Option, more map[Obstacle]int) {
	var better []int
	dearest := x.unitCost(due, lots[0].Period)
	for k := 1; k <= x.problem.Horizon(); k++ {
		if k != due && x.unitCost(due, k) < dearest {
			better = append(better, k)
		}
	}
	slices.SortStableFunc(better, func(a, b int) int { return cmp.Compare(x.unitCost(due, a), x.unitCost(due, b)) })
	options = append(options, x.option(due, due, lots))
	more = map[Obstacle]int{}
	for _, k := range better {
		if len(options) == most || k <= x.problem.Frozen {
			more[x.obstacle(k)]++
			continue
		}
		dearer := slices.DeleteFunc(slices.Clone(lots), func(lot Lot) bool { return x.unitCost(due, lot.Period) <= x.unitCost(due, k) })
		options = append(options, x.option(due, k, dearer))
	}
	return options, more
}

func (x *explainer) option(due, period int, lots []Lot) Option {
	o := Option{Period: period, Obstacle: x.obstacle(period), Room: x.room(period)}
	fits := math.Inf(1)
	if o.Obstacle == unblocked {
		fits = x.unitsThatFit(period)
	}
	var moved []Lot
	for _, lot := range lots {
		lot.Quantity = int64(min(float64(lot.Quantity), fits-float64(o.Quantity)))
		o.Quantity += lot.Quantity
		moved = append(moved, lot)
	}
	o.Saving = x.saving(moved, period)
	if o.Obstacle == full && x.auctioned() {
		if h := x.toOutbid(due, period, 1); h != nil {
			o.BidForOne = &h.bid
			if h.item == x.index {
				o.HeldByPeriod = h.due
			}
		}
		if h := x.toOutbid(due, period, o.Quantity); h != nil {
			o.BidForAll = &h.bid
		}
	}
	if len(x.plan.Prices) == x.problem.Horizon() && !slices.Contains(x.plan.Unpriced, period) {
		o.Price = &x.plan.Prices[period-1]
	}
	return o
}

// fixed says why the item's production in a period cannot change, if it cannot.
func (x *explainer) fixed(period int) Obstacle {
	if period <= x.problem.Frozen {
		return frozen
	}
	if slices.ContainsFunc(x.item.Pins, func(pin lotsize.Pin) bool { return pin.Period == period }) {
		return pinned
	}
	return ""
}

func (x *explainer) obstacle(period int) Obstacle {
	switch fixed := x.fixed(period); {
	case fixed != "":
		return fixed
	case slices.ContainsFunc(x.plan.Lost, func(l lotsize.Loss) bool { return l.Role == "buffer" && l.Period == period }):
		return lostBuffer
	case x.problem.AllResources()[0].Capacity[period-1]+dust < x.item.UnitUsage()+x.item.SetupTime:
		return tooSmall
	case x.unitsThatFit(period) < 1:
		return full
	}
	return unblocked
}

// dust is half the finest amount of capacity that the engine tells apart.
const dust = 5e-7

func (x *explainer) room(period int) float64 {
	return math.Round(max(x.problem.AllResources()[0].Capacity[period-1]-x.load[period-1], 0)*1e6) / 1e6
}

func (x *explainer) unitsThatFit(period int) float64 {
	room := x.room(period)
	if x.production[period-1] == 0 {
		room -= x.item.SetupTime
	}
	return math.Floor((room + dust) / x.item.UnitUsage())
}

// A holder is a bid that holds room in a period. One that cannot be outbid is
// infinite.
type holder struct {
	item, due int
	quantity  int64
	bid       float64
}

// holdersOf returns a period's holders, highest bid first.
func (x *explainer) holdersOf(period int) []holder {
	if x.holders == nil {
		x.holders = map[int][]holder{}
		for i, item := range x.plan.Items {
			loose := slices.Clone(item.Production)
			for _, a := range item.Allocations {
				if a.Priority != 0 {
					x.holders[int(a.Made)] = append(x.holders[int(a.Made)], holder{i, int(a.Due), a.Quantity, a.Priority})
					loose[a.Made-1] -= a.Quantity
				}
			}
			for t, units := range loose {
				if units > 0 {
					x.holders[t+1] = append(x.holders[t+1], holder{i, 0, units, math.Inf(1)})
				}
			}
		}
		for _, holders := range x.holders {
			slices.SortStableFunc(holders, func(a, b holder) int { return cmp.Compare(b.bid, a.bid) })
		}
	}
	return x.holders[period]
}

// toOutbid grants a period's room again from the highest bid down, and returns
// the holder that first leaves too little for so many more units of the demand.
func (x *explainer) toOutbid(due, period int, units int64) *holder {
	holders := x.holdersOf(period)
	own := func(h holder) bool { return h.item == x.index && h.due == due }
	if at := slices.IndexFunc(holders, own); at >= 0 {
		units += holders[at].quantity
	}
	spare := x.problem.AllResources()[0].Capacity[period-1] + dust - x.item.SetupTime - float64(units)*x.item.UnitUsage()
	if spare < 0 {
		return nil
	}
	setUp := map[int]bool{x.index: true}
	for _, h := range holders {
		if own(h) {
			continue
		}
		item := &x.problem.Items[h.item]
		spare -= float64(h.quantity) * item.UnitUsage()
		if !setUp[h.item] {
			spare, setUp[h.item] = spare-item.SetupTime, true
		}
		if spare < 0 {
			if math.IsInf(h.bid, 1) {
				break
			}
			return &h
		}
	}
	return nil
}
