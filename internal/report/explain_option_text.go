package report

import (
	"fmt"
	"math"
)

func (e *Explanation) optionWords(d Demand, o Option) []string {
	which := ""
	if o.Resource != "" {
		which = "needs " + Printable(o.Resource) + ", which "
	}
	switch o.Obstacle {
	case frozen:
		return []string{"is frozen: it has run."}
	case pinned:
		return []string{"has a pinned lot of this item, which cannot grow."}
	case lostBuffer:
		return []string{which + "has no capacity: its buffer was lost for good."}
	case tooSmall:
		return []string{which + e.tooSmallWords(o)}
	case maxLot:
		return []string{fmt.Sprintf("already makes %s: %s.", Whole(e.lots[e.at(o.trial[0].slot)]), ruleWords(e.item, "max_lot"))}
	case maxStock:
		over := e.overflow(o.trial)
		return []string{fmt.Sprintf("cannot make %s more: the stock of %s would pass the max_stock of %s.",
			Whole(o.Quantity), periodName(e.problem, over), Number(e.item.MaxStock.At(over-1)))}
	case needsOvertime:
		return []string{fmt.Sprintf("%shas %s, and %s of overtime.", which, e.freeWords(o), Number(o.OvertimeRoom)), e.savingWords(o)}
	case full:
		return e.fullWords(d, o, which)
	}
	return []string{"has room. " + e.savingWords(o)}
}

func (e *Explanation) tooSmallWords(o Option) string {
	r := e.resources[o.Resource]
	words := "has a capacity of " + Number(r.Capacity[o.Period-1])
	overtime := r.Overtime.At(o.Period - 1)
	if overtime > 0 {
		words += " and " + Number(overtime) + " of overtime"
	}
	if r.Capacity[o.Period-1]+overtime+dust < o.use.Usage+*o.use.SetupTime {
		return words + ", too little for one unit."
	}
	return words + ", too little for " + ruleWords(e.item, roundedBy(e.item, 1)) + "."
}

func (e *Explanation) freeWords(o Option) string {
	return Number(o.Room) + " of " + Number(e.resources[o.Resource].Capacity[o.Period-1]) + " free"
}

func (e *Explanation) fullWords(d Demand, o Option, which string) []string {
	free, to := e.freeWords(o), o.trial[0].slot
	if o.OvertimeRoom > 0 {
		free += ", and " + Number(o.OvertimeRoom) + " of overtime"
	} else if e.resources[o.Resource].Overtime.At(o.Period-1) > 0 {
		free += ", and its overtime is used up"
	}
	state := "is full (" + free + ")."
	if rule := roundedBy(e.item, e.lots[e.at(to)]+1); rule != "" && e.taken(trial{{to, 1}}, o.Resource, o.Period) <= o.Room+o.OvertimeRoom+dust {
		state = "has " + free + ", too little for " + ruleWords(e.item, rule) + "."
		o.Rule = ""
	}
	lines := []string{which + state + " " + e.savingWords(o)}
	if o.Resource != "" || e.item.Rules() != nil {
		lines = []string{which + state, e.savingWords(o)}
	}
	if outbid(o) {
		lines = append(lines, e.bidWords(d, o)...)
	}
	if o.Price != nil && *o.Price > 0 && o.Saving > 0 {
		lines = append(lines, fmt.Sprintf("Its price is %s for a unit of capacity, so that room is worth about %s to the plant.",
			Number(*o.Price), Money(*o.Price*o.use.Usage*float64(o.Quantity))))
	}
	return lines
}

func (e *Explanation) savingWords(o Option) string {
	to, making := o.trial[0].slot, "Making "+Whole(o.Quantity)
	if e.lots[e.at(to)] > 0 {
		making += " more"
	}
	if making += " there"; o.Rule != "" {
		making += ", in " + ruleWords(e.item, o.Rule) + ","
	}
	making += " would "
	if setup := e.routes[to.route].SetupCost.At(o.Period - 1); e.lots[e.at(to)] == 0 && setup > 0 && o.Saving <= 0 {
		making += "take a setup of " + Money(setup) + " and "
	}
	switch {
	case o.Saving >= 0.005:
		making += "save " + Money(o.Saving)
	case o.Saving <= -0.005:
		making += "cost " + Money(-o.Saving) + " more"
	default:
		making += "cost the same"
	}
	switch {
	case o.OvertimeCost >= 0.005:
		making += ", and add " + Money(o.OvertimeCost) + " of overtime"
	case o.OvertimeCost <= -0.005:
		making += ", and spare " + Money(-o.OvertimeCost) + " of overtime"
	}
	if o.Limit != "" {
		making += "; " + Printable(o.Limit) + " has room for no more"
	}
	return making + "."
}

func (e *Explanation) bidWords(d Demand, o Option) []string {
	bid := *o.BidForOne
	takes := "It takes a bid above " + Number(bid) + " to win a unit"
	if o.BidForAll != nil && *o.BidForAll == bid && o.Quantity > 1 {
		takes = "It takes a bid above " + Number(bid) + " to win them"
	} else if o.BidForAll != nil && o.Quantity > 1 {
		takes += ", and above " + Number(*o.BidForAll) + " to win all"
	}
	switch {
	case o.HeldByPeriod > 0:
		lines := []string{"The lowest bid that holds the room is this item's own, for " + periodName(e.problem, o.HeldByPeriod) + "."}
		if d.Bid != nil && o.BidForAll != nil && *o.BidForAll > bid {
			lines = append(lines, "It takes a bid above "+Number(*o.BidForAll)+" to win all.")
		}
		return lines
	case d.Bid == nil:
		return []string{"The lowest EAC that holds the room for a unit is " + Number(bid) + "."}
	case math.Abs(*d.Bid-bid) <= 1e-9*math.Abs(bid):
		return []string{takes + ".", "Ties go to the earlier item."}
	case *d.Bid > bid:
		return []string{"Its bid beats the " + Number(bid) + " that holds the room, but a local replan or a stopped run left that lot in place."}
	}
	lostSale := bid*e.item.UnitUsage() + e.item.UnitCost.At(d.Period-1)
	return []string{takes + ".", "That is the bid of a lost-sale cost of " + Number(lostSale) + "; this item's is " + Number(e.item.Rates().LostSale) + "."}
}
