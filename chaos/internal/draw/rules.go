package draw

import (
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// HasRules reports whether any item of a plant has a rule.
func HasRules(p *lotsize.Problem) bool {
	return slices.ContainsFunc(p.Items, func(item lotsize.Item) bool { return item.Rules() != nil })
}

var ruleNames = []string{"min_lot", "max_lot", "lot_multiple", "first_period", "last_period", "lead_time", "receipts", "safety_stock", "max_stock"}

// addRules gives an item any mix of rules, less those that would contradict the others.
func (d dice) addRules(item *lotsize.Item) {
	odds := pick(d, 2, 4, 4, 8)
	for _, rule := range ruleNames {
		if !d.strategy.Takes(rule) || !d.oneIn(odds) {
			continue
		}
		next := d.withRule(*item, rule)
		alone := next
		alone.Routes = nil
		if (&lotsize.Problem{Capacity: make([]float64, len(item.Demand)), Items: []lotsize.Item{alone}}).Validate() == nil {
			*item = next
		}
	}
}

func (d dice) withRule(item lotsize.Item, rule string) lotsize.Item {
	periods := len(item.Demand)
	switch value := d.ruleValue(rule, periods); rule {
	case "min_lot":
		item.MinLot = int64(value)
	case "max_lot":
		item.MaxLot = int64(value)
	case "lot_multiple":
		item.LotMultiple = int64(value)
	case "first_period":
		item.FirstPeriod = value
	case "last_period":
		item.LastPeriod = value
	case "lead_time":
		item.LeadTime = value
	case "receipts":
		item.Receipts = make([]int64, periods)
		for range d.roll(2) {
			item.Receipts[d.IntN(periods)] = int64(d.ruleValue(rule, periods))
		}
	case "safety_stock":
		item.SafetyStock, item.ShortfallCost = d.levels(rule, periods), pick(d, nil, new(0.0), new(1.0), new(2.5), new(6.0))
	case "max_stock":
		item.MaxStock = d.levels(rule, periods)
	}
	return item
}

// ruleValue reaches past what any plan could meet.
func (d dice) ruleValue(rule string, periods int) int {
	switch rule {
	case "lot_multiple":
		return pick(d, 2, 3, 4, 5, 12)
	case "first_period", "last_period":
		return d.roll(periods + 1)
	case "lead_time":
		return pick(d, 1, 1, 1, 2, 3)
	case "safety_stock":
		return d.IntN(7)
	case "max_stock":
		return d.IntN(16)
	}
	return d.roll(pick(d, 5, 12, 25))
}

func (d dice) levels(rule string, periods int) lotsize.Series {
	levels := make(lotsize.Series, pick(d, 1, 1, periods))
	for t := range levels {
		levels[t] = float64(d.ruleValue(rule, periods))
	}
	return levels
}

// ruleChange fills in a change of one of an item's rules.
func (d dice) ruleChange(c *lotsize.Change, periods int) {
	c.Rule = pick(d, slices.DeleteFunc(slices.Clone(ruleNames), func(rule string) bool { return rule == "receipts" || !d.strategy.Takes(rule) })...)
	if c.Clear = d.oneIn(4); !c.Clear {
		c.Set = new(float64(d.ruleValue(c.Rule, periods)))
	}
	if c.Clear || c.Rule != "safety_stock" && c.Rule != "max_stock" || d.oneIn(2) {
		c.Period = 0
	}
}
