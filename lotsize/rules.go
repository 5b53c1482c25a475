package lotsize

import (
	"fmt"
	"slices"
)

// Passed is the LastPeriod of an item that can no longer be made. Files write it as 0.
const Passed = -1

// Window returns the indices of the periods in which a free lot may be made, from first up to
// but not including end. They are those of the item's rules, less any whose lot would arrive too late.
func (it *Item) Window() (first, end int) {
	end = max(len(it.Demand)-it.LeadTime, 0)
	if it.LastPeriod != 0 {
		end = min(end, max(it.LastPeriod, 0))
	}
	return min(max(it.FirstPeriod-1, 0), end), end
}

// LotSizes returns the smallest and the largest free lot above 0, and the step between sizes.
func (it *Item) LotSizes() (least, most, step int64) {
	step, most = max(it.LotMultiple, 1), maxOutput
	if it.MaxLot > 0 {
		most = it.MaxLot
	}
	return (max(it.MinLot, 1) + step - 1) / step * step, most / step * step, step
}

func (it *Item) received(t int) int64 {
	if len(it.Receipts) == 0 {
		return 0
	}
	return it.Receipts[t]
}

// arriving returns what joins the stock in the period with index t.
func (it *Item) arriving(lots []int64, t int) int64 {
	units := it.received(t)
	for at := t - it.LeadTime; t >= it.LeadTime && at < len(lots); at += len(it.Demand) {
		units += lots[at]
	}
	return units
}

// Stock returns the stock at the end of each period, which is negative for a backlog.
// The lots are as [Item.Lots] gives them.
func (it *Item) Stock(lots []int64) []int64 {
	stocks, stock := make([]int64, len(it.Demand)), it.InitialStock
	for t, demand := range it.Demand {
		stock += it.arriving(lots, t) - demand
		stocks[t] = stock
	}
	return stocks
}

// Headroom returns the most that free lots may have added to the stock by the end of
// each period, or nil if the item has no MaxStock.
func (it *Item) Headroom() []int64 {
	if len(it.MaxStock) == 0 {
		return nil
	}
	room, later := it.Stock(it.PinnedLots()), int64(maxOutput)
	for t, idle := range slices.Backward(room) {
		later = min(later, max(int64(it.MaxStock.At(t))-idle, 0))
		room[t] = later
	}
	return room
}

// Trim returns the lots with the item's pins put in, none else in the frozen periods,
// and each free one cut down as far as the item's rules demand.
func (it *Item) Trim(lots []int64, frozen int) []int64 {
	trimmed, fixed, headroom := it.PinnedLots(), it.pinnedAt(), it.Headroom()
	least, most, step := it.LotSizes()
	first, end := it.Window()
	var made int64
	for t := max(first, frozen); t < end; t++ {
		for at := t; at < len(trimmed); at += len(it.Demand) {
			lot := min(lots[at], most)
			if headroom != nil {
				lot = min(lot, headroom[t+it.LeadTime]-made)
			}
			if lot -= lot % step; lot >= least && !fixed[at] {
				trimmed[at], made = lot, made+lot
			}
		}
	}
	return trimmed
}

// Rules names the rules that the item has, as files do. One that rules nothing out, such as a multiple of 1, does not count.
func (it *Item) Rules() (names []string) {
	for k, has := range [...]bool{
		it.MinLot > 1, it.MaxLot > 0, it.LotMultiple > 1, it.FirstPeriod > 1, it.LastPeriod != 0, it.LeadTime > 0,
		slices.ContainsFunc(it.Receipts, func(units int64) bool { return units != 0 }), it.SafetyStock.peak() > 0, len(it.MaxStock) > 0,
	} {
		if has {
			names = append(names, ruleNames[k])
		}
	}
	return names
}

var ruleNames = []string{"min_lot", "max_lot", "lot_multiple", "first_period", "last_period", "lead_time", "receipts", "safety_stock", "max_stock"}

// Obstacles lists the items that have demand, and whose rules leave them no lot in any period.
// Such a problem is valid, and its plan leaves that demand unmet.
func (p *Problem) Obstacles() []Violation {
	c, index := checker{problem: p}, p.resourceIndex()
	for i := range p.Items {
		if it := &p.Items[i]; it.Rules() != nil && p.Frozen < p.Horizon() && it.Stock(it.PinnedLots())[p.Horizon()-1] < 0 {
			if cause := p.obstacle(it, index); cause != "" {
				c.addf(ViolationRule, it.Name, 0, "cannot be made: %s", cause)
			}
		}
	}
	return c.violations
}

func (p *Problem) obstacle(it *Item, index map[string]int) string {
	first, end := it.Window()
	least, _, _ := it.LotSizes()
	switch first = max(first, p.Frozen); {
	case it.LastPeriod != 0 && it.LastPeriod <= p.Frozen:
		return "its last_period has passed"
	case it.FirstPeriod > p.Horizon():
		return fmt.Sprintf("its first_period is %d, and the horizon ends with %s", it.FirstPeriod, p.periodName(p.Horizon()-1))
	case first >= end:
		return fmt.Sprintf("with a lead_time of %d, no lot can arrive within the horizon", it.LeadTime)
	}
	headroom, resources, routes, fitted := it.Headroom(), p.AllResources(), it.AllRoutes(), false
	for t := first; t < end; t++ {
		tooLarge := func(use Use) bool {
			r := &resources[index[use.Resource]]
			_, over := overfull([]lot{{use, least}}, r.Capacity[t], r.Overtime.At(t))
			return over
		}
		fits := slices.ContainsFunc(routes, func(route Route) bool { return !slices.ContainsFunc(route.Uses, tooLarge) })
		if fitted = fitted || fits; fits && (headroom == nil || headroom[t+it.LeadTime] >= least) {
			return ""
		}
	}
	switch {
	case fitted:
		return fmt.Sprintf("its smallest lot, of %d, would take the stock past max_stock in every period that has room for it", least)
	case least > 1:
		return fmt.Sprintf("by min_lot and lot_multiple its smallest lot is %d, and no period has the capacity for that", least)
	}
	return "no period in which it may be made has the capacity for one unit"
}
