package report

import (
	"cmp"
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
	maxLot     Obstacle = "max_lot"
	maxStock   Obstacle = "max_stock"
	// needsOvertime marks a move that fits only with more overtime.
	needsOvertime Obstacle = "overtime"
	// unblocked marks a period with room, which the plan chose not to use.
	unblocked Obstacle = "none"
)

// An Option is a period, and a route, that a demand might have used, and did not.
type Option struct {
	Period   int      `json:"period"`
	Route    string   `json:"route,omitempty"`
	Obstacle Obstacle `json:"obstacle"`
	// Resource is the one in the way, or else the route's first. Room and OvertimeRoom are what it has free.
	Resource     string  `json:"resource,omitempty"`
	Room         float64 `json:"room"`
	OvertimeRoom float64 `json:"overtime_room,omitempty"`
	// Quantity is the units that would move here, and Saving what the item would
	// save by it, setups included. It is negative when the move would cost more.
	Quantity int64   `json:"quantity"`
	Saving   float64 `json:"saving"`
	// Rule names the rule that makes Quantity larger or smaller than the demand.
	Rule string `json:"rule,omitempty"`
	// Limit names the resource that lets no more than Quantity move, even with overtime.
	Limit string `json:"limit,omitempty"`
	// OvertimeCost is what a move that fits would add to the plant's overtime. It is no part of Saving.
	OvertimeCost float64 `json:"overtime_cost,omitempty"`
	// BidForOne and BidForAll are the bids to beat for one more unit and for
	// Quantity. Each is left out when no bid would free enough room.
	BidForOne *float64 `json:"bid_for_one,omitempty"`
	BidForAll *float64 `json:"bid_for_all,omitempty"`
	// HeldByPeriod is set when BidForOne is that of this item's own demand in
	// another period.
	HeldByPeriod int `json:"held_by_period,omitempty"`
	// Price is the period's price for a unit of capacity, in a refined plan.
	Price *float64 `json:"price,omitempty"`

	trial trial
	use   *lotsize.Use
}

// options lists the slots in which the units would be on time, and then, if wide is set,
// those that would suit them better. The units come dearest first.
func (x *explainer) options(due int, units []delivery, most int, wide bool) (options []Option, more map[Obstacle]int) {
	onTime := due - x.item.LeadTime
	for j := range x.routes {
		elsewhere := slices.DeleteFunc(slices.Clone(units), func(d delivery) bool { return d.made == onTime && d.route == j })
		if x.open(onTime) && len(elsewhere) > 0 {
			options = append(options, x.optionsIn(due, slot{onTime, j}, elsewhere)...)
		}
	}
	if !wide {
		return options, nil
	}
	cost := func(s slot) float64 {
		return x.unitCost(delivery{due: due, arrives: s.period + x.item.LeadTime, made: s.period, route: s.route})
	}
	var better []slot
	first, end := x.item.Window()
	for k, dearest := first+1, x.unitCost(units[0]); k <= end; k++ {
		for j := range x.routes {
			if k != onTime && cost(slot{k, j}) < dearest {
				better = append(better, slot{k, j})
			}
		}
	}
	slices.SortStableFunc(better, func(a, b slot) int { return cmp.Compare(cost(a), cost(b)) })
	more, most = map[Obstacle]int{}, most+len(x.routes)-1
	for _, s := range better {
		dearer := units
		for x.unitCost(dearer[len(dearer)-1]) <= cost(s) {
			dearer = dearer[:len(dearer)-1]
		}
		if len(options) >= most || s.period <= x.problem.Frozen {
			obstacle, _ := x.obstacle(s, dearer)
			more[obstacle]++
			continue
		}
		options = append(options, x.optionsIn(due, s, dearer)...)
	}
	return options, more
}

// optionsIn returns a slot's option, and a second one if more would fit with overtime.
func (x *explainer) optionsIn(due int, to slot, units []delivery) []Option {
	obstacle, use := x.obstacle(to, units)
	var m trial
	switch obstacle {
	case unblocked:
		m = x.largest(units, to, x.fits)
		if larger := x.largest(units, to, x.fitsOvertime); larger[0].units > m[0].units && !x.fits(larger) {
			return []Option{x.option(unblocked, nil, m, units), x.option(needsOvertime, x.blocker(larger, false), larger, units)}
		}
	case needsOvertime:
		m = x.largest(units, to, x.fitsOvertime)
		use = x.blocker(m, false)
	case full:
		m = x.largest(units, to, x.storable)
	case maxStock:
		least, _ := x.growths(units, to)
		m = x.move(units, to, least)
	default:
		_, all := x.growths(units, to)
		m = x.move(units, to, all)
	}
	o := x.option(obstacle, use, m, units)
	if obstacle == full && x.bidding {
		x.noteBids(&o, due)
	}
	return []Option{o}
}

// option describes a move. The use is the one in its way, if any is.
func (x *explainer) option(obstacle Obstacle, use *lotsize.Use, m trial, units []delivery) Option {
	to, route := m[0].slot, &x.routes[m[0].route]
	o := Option{Period: to.period, Route: route.Name, Obstacle: obstacle, Quantity: m[0].units, Saving: x.saving(m), trial: m, use: use}
	if use == nil {
		o.use = &route.Uses[0]
	}
	o.Resource = o.use.Resource
	o.Room, o.OvertimeRoom = x.room(o.Resource, to.period)
	if obstacle == unblocked || obstacle == needsOvertime {
		o.OvertimeCost, o.Limit = x.overtimeCost(m), x.limit(m, units)
	}
	lot, wanted := x.lots[x.at(to)], quantityOf(units)
	switch _, most, _ := x.item.LotSizes(); {
	case obstacle != unblocked && obstacle != needsOvertime && obstacle != full:
	case o.Quantity > wanted:
		o.Rule = roundedBy(x.item, lot+wanted)
	case o.Quantity < wanted && lot+o.Quantity == most:
		o.Rule = "max_lot"
	}
	horizon := x.problem.Horizon()
	if k := x.resources[o.Resource].index*horizon + to.period; len(x.plan.Prices) == len(x.resources)*horizon && !slices.Contains(x.plan.Unpriced, k) {
		o.Price = &x.plan.Prices[k-1]
	}
	return o
}

// limit names the resource that keeps a move from holding more of the units, if one does.
func (x *explainer) limit(m trial, units []delivery) string {
	_, _, step := x.item.LotSizes()
	if _, all := x.growths(units, m[0].slot); m[0].units < all {
		if use := x.blocker(x.move(units, m[0].slot, m[0].units+step), true); use != nil {
			return use.Resource
		}
	}
	return ""
}

// fixed says why a lot of the item cannot change, if it cannot.
func (x *explainer) fixed(s slot) Obstacle {
	if s.period <= x.problem.Frozen {
		return frozen
	}
	if slices.ContainsFunc(x.item.Pins, func(pin lotsize.Pin) bool { return x.item.LotOf(pin) == x.at(s) }) {
		return pinned
	}
	return ""
}

// obstacle says what keeps the units out of a slot, and which use if it is a resource.
func (x *explainer) obstacle(to slot, units []delivery) (Obstacle, *lotsize.Use) {
	if fixed := x.fixed(to); fixed != "" {
		return fixed, nil
	}
	uses, t := x.routes[to.route].Uses, to.period-1
	smallest, most, _ := x.item.LotSizes()
	for u, use := range uses {
		r := x.resources[use.Resource]
		switch {
		case slices.ContainsFunc(x.plan.Lost, func(l lotsize.Loss) bool {
			return l.Role == "buffer" && l.Period == to.period && cmp.Or(l.Resource, r.Name) == r.Name
		}):
			return lostBuffer, &uses[u]
		case r.Capacity[t]+r.Overtime.At(t)+dust < use.Usage*float64(smallest)+*use.SetupTime:
			return tooSmall, &uses[u]
		}
	}
	if x.lots[x.at(to)] == most {
		return maxLot, nil
	}
	least, all := x.growths(units, to)
	// Moving all may free what moving a few does not, such as a setup on a resource that two routes share.
	few, whole := x.move(units, to, least), x.move(units, to, all)
	switch {
	case x.fits(few) || x.fits(whole):
		return unblocked, nil
	case x.fitsOvertime(few) || x.fitsOvertime(whole):
		return needsOvertime, nil
	case x.storable(few):
		return full, x.blocker(few, true)
	case x.storable(whole):
		return full, x.blocker(whole, true)
	}
	return maxStock, nil
}
