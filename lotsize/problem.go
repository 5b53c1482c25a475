// Package lotsize holds the multi-item capacitated lot-sizing problem with back
// orders, its plans and their cost. It knows nothing of how a plan is found.
//
// Slices are indexed from 0. Fields and files that name a period count from 1.
// Problems and plans are values to read: a change makes a new one that shares
// the slices it did not touch.
package lotsize

import "strconv"

// A Problem is a plant: items that share a capacity over a horizon of periods.
type Problem struct {
	// Periods labels the periods. It may be empty.
	Periods []string
	// Capacity has one entry a period, and so sets the horizon. Overtime and
	// OvertimeCost are as in a [Resource].
	Capacity               []float64
	Overtime, OvertimeCost Series
	// Resources take the place of those three in a plant with several machines.
	Resources []Resource
	Items     []Item
	// Frozen is the number of periods that have run. In them an item makes
	// what its pins say, and nothing where it has none.
	Frozen int
	// Elapsed is the number of periods that advances have dropped. It tells how two
	// versions of a plant line up, and has no bearing on a plan.
	Elapsed int
}

// An Item is one product, with the costs that its owner keeps to itself.
type Item struct {
	Name   string
	Owner  string
	Demand []int64
	// Usage is the capacity that one unit takes. Zero stands for 1.
	Usage float64
	// SetupTime is the capacity taken once in each period with production.
	SetupTime float64
	// InitialStock is negative for a backlog.
	InitialStock int64

	UnitCost    Series
	SetupCost   Series
	HoldingCost Series
	// BackorderCost left empty makes lateness a last resort: see [Item.Rates].
	BackorderCost Series
	// LostSaleCost left nil makes a lost sale a last resort: see [Item.Rates].
	LostSaleCost *float64
	SurplusCost  float64

	// A free lot is 0, or from MinLot to MaxLot and a multiple of LotMultiple. Each is 0 for no rule.
	MinLot, MaxLot, LotMultiple int64
	// The item is made only from FirstPeriod to LastPeriod. Each is 0 for no rule, and may lie
	// beyond the horizon. LastPeriod becomes [Passed] when the horizon rolls past it.
	FirstPeriod, LastPeriod int
	// LeadTime is the number of periods after which a lot joins the stock.
	LeadTime int
	// Receipts join the stock from orders already placed. They are empty, or one number a period.
	Receipts []int64
	// SafetyStock is the stock to keep at a period's end, and MaxStock the most that free
	// lots may bring it to. Both are in whole units, and empty for no rule.
	SafetyStock, MaxStock Series
	// ShortfallCost is for each unit under SafetyStock. Left nil, a penalty stands in: see [Item.Rates].
	ShortfallCost *float64

	// Routes are the ways to make the item. A plant with one resource needs none.
	Routes []Route

	// Pins are the lots that no plan may alter, in order of period and then of route.
	Pins []Pin
}

// A Pin fixes an item's production in one period.
type Pin struct {
	Period   int   `json:"period"`
	Quantity int64 `json:"quantity"`
	// Route is needed if the item has several. The others stay free.
	Route string `json:"route,omitempty"`
}

// A Series is a cost or a level over time: empty for 0, one number for every period, or
// one number a period.
type Series []float64

// At returns the value in the period with index t.
func (s Series) At(t int) float64 {
	switch len(s) {
	case 0:
		return 0
	case 1:
		return s[0]
	default:
		return s[t]
	}
}

// Horizon returns the number of periods.
func (p *Problem) Horizon() int {
	if len(p.Resources) > 0 {
		return len(p.Resources[0].Capacity)
	}
	return len(p.Capacity)
}

// Label returns the name of the period with index t, or else its number.
func (p *Problem) Label(t int) string {
	if t < len(p.Periods) {
		return p.Periods[t]
	}
	return strconv.Itoa(t + 1)
}

// UnitUsage returns the capacity that one unit takes, with the default applied.
func (it *Item) UnitUsage() float64 {
	if it.Usage == 0 {
		return 1
	}
	return it.Usage
}
