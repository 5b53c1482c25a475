package lotsize

import "slices"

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
