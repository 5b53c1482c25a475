package lotsize

import (
	"fmt"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/lotsize/decimal"
	"github.com/spillover-engine/spillover/lotsize/source"
)

func (v *validator) checkRules() {
	it, before := v.item, v.faults.Count()
	v.checkNumber("min_lot", -1, float64(it.MinLot), 0, MaxQuantity)
	v.checkNumber("max_lot", -1, float64(it.MaxLot), 0, MaxQuantity)
	v.checkNumber("lot_multiple", -1, float64(it.LotMultiple), 0, MaxQuantity)
	v.checkNumber("first_period", -1, float64(it.FirstPeriod), 0, MaxPeriods)
	v.checkNumber("lead_time", -1, float64(it.LeadTime), 0, MaxPeriods)
	if it.LastPeriod != Passed {
		v.checkNumber("last_period", -1, float64(it.LastPeriod), 0, MaxPeriods)
	}
	if len(it.Receipts) > 0 {
		v.checkLength("receipts", len(it.Receipts))
	}
	for t, units := range it.Receipts {
		v.checkNumber("receipts", t, float64(units), 0, MaxQuantity)
	}
	for _, name := range levelNames {
		levels := *it.series(name)
		v.checkSeries(name, levels, MaxQuantity)
		if t := slices.IndexFunc(levels, func(level float64) bool { return finite(level) && level != math.Trunc(level) }); t >= 0 {
			v.addf(name, periodIn(levels, t), "must be in whole units, and is %s", decimal.Format(levels[t]))
		}
	}
	if it.ShortfallCost != nil {
		v.checkNumber("shortfall_cost", -1, *it.ShortfallCost, 0, MaxCost)
	}
	// Without a horizon, the lengths have not been checked.
	if v.faults.Count() == before && v.horizon > 0 {
		v.checkAgreement()
	}
}

// periodIn returns t for a series by period, and -1 for one number.
func periodIn(s Series, t int) int {
	if len(s) == 1 {
		return -1
	}
	return t
}

// checkAgreement finds rules that contradict each other. Each of them is sound by itself.
func (v *validator) checkAgreement() {
	it := v.item
	switch least, most, _ := it.LotSizes(); {
	case it.MaxLot > 0 && it.MinLot > it.MaxLot:
		v.addf("min_lot", -1, "%d is over the max_lot of %d", it.MinLot, it.MaxLot)
	case least > most && it.MinLot > 1:
		v.addf("lot_multiple", -1, "no multiple of %d lies from the min_lot of %d to the max_lot of %d", it.LotMultiple, it.MinLot, it.MaxLot)
	case least > most:
		v.addf("lot_multiple", -1, "%d is over the max_lot of %d", it.LotMultiple, it.MaxLot)
	}
	if it.LastPeriod > 0 && it.FirstPeriod > it.LastPeriod {
		v.addf("first_period", -1, "%d comes after the last_period of %d", it.FirstPeriod, it.LastPeriod)
	}
	for t := range max(len(it.SafetyStock), len(it.MaxStock)) {
		if safety, most := it.SafetyStock.At(t), it.MaxStock.At(t); len(it.MaxStock) > 0 && safety > most {
			v.addf("safety_stock", periodIn(it.SafetyStock, t), "%s is over the max_stock of %s", decimal.Format(safety), decimal.Format(most))
			break
		}
	}
	if it.ShortfallCost != nil && len(it.BackorderCost) > 0 && *it.ShortfallCost > slices.Min(it.BackorderCost) {
		v.addf("shortfall_cost", -1, "%s is over the backorder_cost of %s: running low cannot cost more than being late",
			decimal.Format(*it.ShortfallCost), decimal.Format(slices.Min(it.BackorderCost)))
	}
}

// checkInPlant finds what is wrong with a sound item only in this problem.
func (v *validator) checkInPlant(p *Problem, resources map[string]int) {
	it := v.item
	for k, pin := range it.Pins {
		if pin.Period > max(p.Frozen, 0) && pin.Period <= len(it.Demand) && pin.Quantity > 0 {
			if cause := it.untimely(pin.Period - 1); cause != "" {
				v.addf(fmt.Sprintf("pins[%d].period", k), -1, "the lot pinned in period %d %s", pin.Period, cause)
			}
		}
	}
	if len(it.Routes) == 0 && len(p.Resources) > 1 {
		v.addf("routes", -1, "are missing: with several resources, an item must say which it uses")
	}
	for j, route := range it.Routes {
		for u, use := range route.Uses {
			if _, known := resources[use.Resource]; known {
				continue
			}
			hint := "; the problem has one capacity, and no resources"
			if len(p.Resources) > 0 && v.faults.Count() < source.MaxFaults {
				hint = source.Suggest(use.Resource, p.resourceNames())
			}
			v.addf(fmt.Sprintf("routes[%d].uses[%d].resource", j, u), -1, "there is no resource %q%s", use.Resource, hint)
		}
	}
}
