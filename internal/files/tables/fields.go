package tables

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// A field is a kind of number that tables hold.
type field struct {
	name, about string
	least, most float64
	whole       bool
	// rule marks one of the wider model, which may be left out. In its column, 0 is no rule.
	rule bool
	// An item's field has either series, if it may vary by period, or get and set.
	series func(*lotsize.Item) *lotsize.Series
	get    func(*lotsize.Item) (value float64, given bool)
	set    func(*lotsize.Item, float64)
}

var (
	demandField   = field{name: "demand", most: lotsize.MaxQuantity, whole: true}
	capacityField = field{name: "capacity", about: "the capacity of a period", most: lotsize.MaxCapacity}
	pinsField     = field{name: "pins", most: 1 << 53, whole: true}
	receiptsField = field{name: "receipts", most: lotsize.MaxQuantity, whole: true}

	overtimeField     = field{name: "overtime", most: lotsize.MaxCapacity}
	overtimeCostField = field{name: "overtime_cost", most: lotsize.MaxCost}
	// resourceFields are what a resource has in each period.
	resourceFields = []field{capacityField, overtimeField, overtimeCostField}
)

var itemFields = slices.Concat(plainFields, ruleFields)

var plainFields = []field{
	plainField("usage", "the capacity that a unit takes", lotsize.MinUsage, lotsize.MaxUsage, func(it *lotsize.Item) *float64 { return &it.Usage }),
	plainField("setup_time", "the capacity that a setup takes", 0, lotsize.MaxSetupTime, func(it *lotsize.Item) *float64 { return &it.SetupTime }),
	{
		name: "initial_stock", about: "the stock at the start", least: -lotsize.MaxQuantity, most: lotsize.MaxQuantity, whole: true,
		get: func(it *lotsize.Item) (float64, bool) { return float64(it.InitialStock), it.InitialStock != 0 },
		set: func(it *lotsize.Item, value float64) { it.InitialStock = int64(value) },
	},
	seriesField("unit_cost", "the cost of making a unit", func(it *lotsize.Item) *lotsize.Series { return &it.UnitCost }),
	seriesField("setup_cost", "the cost of a setup", func(it *lotsize.Item) *lotsize.Series { return &it.SetupCost }),
	seriesField("holding_cost", "the cost of holding a unit for a period", func(it *lotsize.Item) *lotsize.Series { return &it.HoldingCost }),
	seriesField("backorder_cost", "the cost of owing a unit for a period", func(it *lotsize.Item) *lotsize.Series { return &it.BackorderCost }),
	optionalCost("lost_sale_cost", "the cost of a unit never delivered", func(it *lotsize.Item) **float64 { return &it.LostSaleCost }),
	plainField("surplus_cost", "the cost of a unit left at the end", 0, lotsize.MaxCost, func(it *lotsize.Item) *float64 { return &it.SurplusCost }),
}

var ruleFields = []field{
	countRule("min_lot", "the smallest lot", lotsize.MaxQuantity, func(it *lotsize.Item) *int64 { return &it.MinLot }),
	countRule("max_lot", "the largest lot", lotsize.MaxQuantity, func(it *lotsize.Item) *int64 { return &it.MaxLot }),
	countRule("lot_multiple", "what a lot is a multiple of", lotsize.MaxQuantity, func(it *lotsize.Item) *int64 { return &it.LotMultiple }),
	countRule(firstPeriod, "", lotsize.MaxPeriods, func(it *lotsize.Item) *int { return &it.FirstPeriod }),
	countRule(lastPeriod, "", lotsize.MaxPeriods, func(it *lotsize.Item) *int { return &it.LastPeriod }),
	countRule(leadTime, "the periods until a lot joins the stock", lotsize.MaxPeriods, func(it *lotsize.Item) *int { return &it.LeadTime }),
	levelRule("safety_stock", "the stock to keep", func(it *lotsize.Item) *lotsize.Series { return &it.SafetyStock }),
	optionalCost("shortfall_cost", "the cost of a unit under the safety stock", func(it *lotsize.Item) **float64 { return &it.ShortfallCost }).asRule(),
	levelRule(maxStock, "the most stock", func(it *lotsize.Item) *lotsize.Series { return &it.MaxStock }),
}

const firstPeriod, lastPeriod, leadTime, maxStock = "first_period", "last_period", "lead_time", "max_stock"

func (f field) asRule() field {
	f.rule = true
	return f
}

func countRule[T int | int64](name, about string, most float64, value func(*lotsize.Item) *T) field {
	return field{
		name: name, about: about, most: most, whole: true, rule: true,
		get: func(it *lotsize.Item) (float64, bool) { return float64(*value(it)), *value(it) != 0 },
		set: func(it *lotsize.Item, v float64) { *value(it) = T(v) },
	}
}

// levelRule is a level of stock. Since 0 in its column is no rule, a true 0 stands in its table by period.
func levelRule(name, about string, series func(*lotsize.Item) *lotsize.Series) field {
	return field{
		name: name, about: about, most: lotsize.MaxQuantity, whole: true, rule: true, series: series,
		get: func(it *lotsize.Item) (float64, bool) {
			return series(it).At(0), len(*series(it)) == 1 && series(it).At(0) != 0
		},
		set: func(it *lotsize.Item, value float64) {
			if *series(it) = nil; value != 0 {
				*series(it) = lotsize.Series{value}
			}
		},
	}
}

// slack is the level that stands for no rule in one period among others.
func (f field) slack() float64 {
	if f.name == maxStock {
		return f.most
	}
	return 0
}

func optionalCost(name, about string, cost func(*lotsize.Item) **float64) field {
	return field{
		name: name, about: about, most: lotsize.MaxCost,
		get: func(it *lotsize.Item) (float64, bool) { return *cmp.Or(*cost(it), new(0.0)), *cost(it) != nil },
		set: func(it *lotsize.Item, value float64) { *cost(it) = &value },
	}
}

// isTime reports whether the field is counted in units of capacity.
func (f field) isTime() bool {
	return f.name == capacityField.name || f.name == overtimeField.name || f.name == "usage" || f.name == "setup_time"
}

// ofResource reports whether the field's tables have resources where others have items.
func (f field) ofResource() bool {
	return slices.ContainsFunc(resourceFields, func(other field) bool { return other.name == f.name })
}

func itemField(name string) field {
	return itemFields[slices.IndexFunc(itemFields, func(f field) bool { return f.name == name })]
}

func plainField(name, about string, least, most float64, value func(*lotsize.Item) *float64) field {
	return field{
		name: name, about: about, least: least, most: most,
		get: func(it *lotsize.Item) (float64, bool) { return *value(it), *value(it) != 0 },
		set: func(it *lotsize.Item, v float64) { *value(it) = v },
	}
}

func seriesField(name, about string, series func(*lotsize.Item) *lotsize.Series) field {
	return field{
		name: name, about: about, most: lotsize.MaxCost, series: series,
		get: func(it *lotsize.Item) (float64, bool) { return series(it).At(0), len(*series(it)) == 1 },
		set: func(it *lotsize.Item, value float64) { *series(it) = lotsize.Series{value} },
	}
}

// refuses says why a value is out of range, or returns "".
func (f field) refuses(value float64) string {
	switch {
	case value > f.most:
		return fmt.Sprintf("is past the limit of %g", f.most)
	case value >= f.least:
		return ""
	case f.least == 0:
		return "must not be negative"
	default:
		return fmt.Sprintf("must be at least %g", f.least)
	}
}
