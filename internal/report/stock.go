package report

import "github.com/spillover-engine/spillover/lotsize"

// A RoundedLot is a period's production that a rule makes larger than it need be.
type RoundedLot struct {
	Period int `json:"period"`
	// Quantity leaves out pinned lots.
	Quantity int64 `json:"quantity"`
	// Needed would cover demand and safety stock up to the period Through, after which the next lot arrives.
	Needed  int64 `json:"needed"`
	Through int   `json:"through"`
	// Forced is what Rule adds to Needed. Anything beyond that is the plan's choice.
	Forced int64  `json:"forced"`
	Rule   string `json:"rule"`
}

// A Shortfall is a period that ends under the safety stock.
type Shortfall struct {
	Period int   `json:"period"`
	OnHand int64 `json:"on_hand"`
	Short  int64 `json:"short"`
}

// roundUp returns the smallest lot of at least so many units that min_lot and lot_multiple allow.
func roundUp(item *lotsize.Item, units int64) int64 {
	if units <= 0 {
		return 0
	}
	least, _, step := item.LotSizes()
	return max((units+step-1)/step*step, least)
}

// roundedBy names the rule that forbids a lot of so many units, or "".
func roundedBy(item *lotsize.Item, units int64) string {
	switch _, _, step := item.LotSizes(); {
	case roundUp(item, units) == units:
		return ""
	case (units+step-1)/step*step < item.MinLot:
		return "min_lot"
	}
	return "lot_multiple"
}

// freeArrivals returns what the lots that are neither frozen nor pinned add to the stock in each period.
func freeArrivals(item *lotsize.Item, lots []int64, frozen int) []int64 {
	horizon := len(item.Demand)
	arrivals, pins := make([]int64, horizon), item.PinnedLots()
	for at, made := range lots {
		if t := at % horizon; t >= frozen && t+item.LeadTime < horizon {
			arrivals[t+item.LeadTime] += made - pins[at]
		}
	}
	return arrivals
}

func roundedLots(item *lotsize.Item, lots []int64, frozen int) (rounded []RoundedLot) {
	if least, _, _ := item.LotSizes(); least == 1 {
		return nil
	}
	stock, arrivals := item.Stock(lots), freeArrivals(item, lots, frozen)
	for t, made := range arrivals {
		if made == 0 {
			continue
		}
		spare, end := made, t
		for ; end < len(stock) && (end == t || arrivals[end] == 0); end++ {
			spare = min(spare, max(stock[end]-int64(item.SafetyStock.At(end)), 0))
		}
		needed := made - spare
		if rule := roundedBy(item, needed); rule != "" {
			rounded = append(rounded, RoundedLot{t + 1 - item.LeadTime, made, needed, end, roundUp(item, needed) - needed, rule})
		}
	}
	return rounded
}

func shortfalls(item *lotsize.Item, lots []int64) (found []Shortfall) {
	if len(item.SafetyStock) == 0 {
		return nil
	}
	for t, stock := range item.Stock(lots) {
		if short := int64(item.SafetyStock.At(t)) - max(stock, 0); short > 0 {
			found = append(found, Shortfall{t + 1, max(stock, 0), short})
		}
	}
	return found
}

// ruleWords states one of an item's rules on the size of a lot.
func ruleWords(item *lotsize.Item, rule string) string {
	switch rule {
	case "min_lot":
		return "lots of at least " + Whole(item.MinLot) + " (min_lot)"
	case "max_lot":
		return "lots of at most " + Whole(item.MaxLot) + " (max_lot)"
	}
	return "multiples of " + Whole(item.LotMultiple) + " (lot_multiple)"
}
