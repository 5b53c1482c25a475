package tables

import (
	"fmt"

	"github.com/spillover-engine/spillover/lotsize"
)

// A field is a kind of number that tables hold.
type field struct {
	name, about string
	least, most float64
	whole       bool
	// An item's field has either series, if it may vary by period, or get and set.
	series func(*lotsize.Item) *lotsize.Series
	get    func(*lotsize.Item) (value float64, given bool)
	set    func(*lotsize.Item, float64)
}

var (
	demandField   = field{name: "demand", most: lotsize.MaxQuantity, whole: true}
	capacityField = field{name: "capacity", about: "the capacity of a period", most: lotsize.MaxCapacity}
	pinsField     = field{name: "pins", most: 1 << 53, whole: true}
)

var itemFields = []field{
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
	{
		name: "lost_sale_cost", about: "the cost of a unit never delivered", most: lotsize.MaxCost,
		get: func(it *lotsize.Item) (float64, bool) {
			if it.LostSaleCost == nil {
				return 0, false
			}
			return *it.LostSaleCost, true
		},
		set: func(it *lotsize.Item, value float64) { it.LostSaleCost = &value },
	},
	plainField("surplus_cost", "the cost of a unit left at the end", 0, lotsize.MaxCost, func(it *lotsize.Item) *float64 { return &it.SurplusCost }),
}

// isTime reports whether the field is counted in units of capacity.
func (f field) isTime() bool {
	return f.name == capacityField.name || f.name == "usage" || f.name == "setup_time"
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
