package lotsize

import (
	"strings"

	"github.com/spillover-engine/spillover/lotsize/source"
)

func (it *Item) decodeRules(n *source.Node, p *Problem, rolled bool) {
	for _, name := range plainRules {
		if field := n.Get(name); field != nil {
			it.setRule(name, decodeRule(field, name, p, rolled))
		}
	}
	if it.Receipts = perPeriod(n.Get("receipts")).Ints(); len(it.Receipts) == 0 {
		it.Receipts = nil
	}
	for _, name := range levelNames {
		*it.series(name) = decodeSeries(n.Get(name), len(it.Demand))
	}
	it.ShortfallCost = optionalFloat(n.Get("shortfall_cost"))
}

// decodeRule refuses the values that stand for something else in an Item.
func decodeRule(n *source.Node, name string, p *Problem, rolled bool) int64 {
	isPeriod := strings.HasSuffix(name, "_period")
	if isPeriod && n.Kind() == source.Text {
		if p == nil {
			n.Faultf("must be the period's number in a new item; a change of kind rule takes a label")
			return 0
		}
		period, err := p.resolve(0, n.Text())
		if err != nil {
			n.Faultf("%v", err)
		}
		return int64(period)
	}
	if !isPeriod && name != "lead_time" {
		value := n.Int()
		if value == 0 && name != "min_lot" && n.Kind() == source.Number && n.Float() == 0 {
			n.Faultf("must be at least 1; leave it out for no rule")
		}
		return value
	}
	switch value := smallInt(n); {
	case !isPeriod || value > 0 || n.Kind() != source.Number || n.Float() > 0:
		return int64(value)
	case value == 0 && name == "last_period" && rolled:
		return Passed
	}
	n.Faultf("periods count from 1")
	return 0
}
