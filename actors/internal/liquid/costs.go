package liquid

import (
	"cmp"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// Costs give what a unit due in any period costs when made in any other, in
// O(1). An owner shares one table with all its liquids. Costs are whole
// multiples of 1/scale, so that equal costs compare equal and ties are broken
// by rule, not by rounding.
type Costs struct {
	Owner            int32
	Usage, SetupTime protocol.Amount
	// Highest and Lowest are the range of the fixed priorities.
	Highest, Lowest float64

	paper bool
	m     float64
	scale float64
	item  *lotsize.Item
	// lostSale is as the item gives it, and lostTicks in multiples of 1/scale.
	lostSale  float64
	lostTicks int64
	// making is the cost of a unit in each period; the paper's UPC adds a whole setup.
	making []int64
	// held and owed are the prefix sums of holding and back-order costs.
	held, owed []int64
	// all ranks every buffer.
	all ranking
}

// NewCosts builds an item's table, for the paper's UPC or for the true cost.
func NewCosts(owner int32, item *lotsize.Item, rules protocol.Rules) *Costs {
	horizon, rates := len(item.Demand), item.Rates()
	c := &Costs{
		Owner: owner, Usage: protocol.Need(item.UnitUsage()), SetupTime: protocol.Need(item.SetupTime),
		Highest: math.Inf(-1), Lowest: math.Inf(1),
		paper: rules.Paper, m: rules.M, item: item, lostSale: rates.LostSale,
		making: make([]int64, horizon), held: make([]int64, horizon+1), owed: make([]int64, horizon+1),
	}
	var setup lotsize.Series
	if c.paper {
		setup = item.SetupCost
	}
	c.scale = scaleFor(horizon, rates.LostSale, item.UnitCost, setup, item.HoldingCost, rates.Backorder)
	ticks := func(cost float64) int64 { return int64(math.Round(min(cost*c.scale, 1<<61))) }
	c.lostTicks = ticks(rates.LostSale)
	for t := range horizon {
		c.making[t] = ticks(item.UnitCost.At(t)) + ticks(setup.At(t))
		c.held[t+1] = c.held[t] + ticks(item.HoldingCost.At(t))
		c.owed[t+1] = c.owed[t] + ticks(rates.Backorder.At(t))
		priority := c.Priority(int32(t))
		c.Highest, c.Lowest = max(c.Highest, priority), min(c.Lowest, priority)
	}
	c.all = c.rankAll()
	return c
}

// scaleFor returns the least power of ten that makes every cost whole, short of
// letting a sum over the horizon overflow.
func scaleFor(horizon int, lostSale float64, costs ...lotsize.Series) float64 {
	scale, sum := 1.0, 0.0
	widen := func(cost float64) {
		for scale < 1e9 && math.Abs(cost*scale-math.Round(cost*scale)) > 1e-14*cost*scale {
			scale *= 10
		}
	}
	widen(lostSale)
	for _, series := range costs {
		peak := 0.0
		for _, cost := range series {
			widen(cost)
			peak = max(peak, cost)
		}
		sum += peak * float64(horizon+1)
	}
	for sum*scale > 1<<60 {
		scale /= 10
	}
	return scale
}

// Same reports whether two tables rank buffers and bids alike.
func (c *Costs) Same(d *Costs) bool {
	return c.Usage == d.Usage && c.SetupTime == d.SetupTime && c.scale == d.scale && c.lostSale == d.lostSale &&
		slices.Equal(c.making, d.making) && slices.Equal(c.held, d.held) && slices.Equal(c.owed, d.owed)
}

// Priority is a liquid's fixed bid: what a unit saves, for each unit of capacity it takes.
func (c *Costs) Priority(due int32) float64 {
	return (c.lostSale - c.item.UnitCost.At(int(due))) / c.item.UnitUsage()
}

// lateness is the back-order cost up to a period. The paper's UPC counts the
// period of making, and equation (1) the period of demand.
func (c *Costs) lateness(t int32) int64 {
	if c.paper {
		return c.owed[t+1]
	}
	return c.owed[t]
}

func (c *Costs) unit(due, made int32) int64 {
	if made <= due {
		return c.making[made] + c.held[due] - c.held[made]
	}
	return c.making[made] + c.lateness(made) - c.lateness(due)
}

// Compare is negative when a liquid prefers buffer j to buffer k: the cheaper,
// then the nearer, then the earlier.
func (c *Costs) Compare(due, j, k int32) int {
	if order := cmp.Compare(c.unit(due, j), c.unit(due, k)); order != 0 {
		return order
	}
	return cmp.Or(cmp.Compare(max(j-due, due-j), max(k-due, due-k)), cmp.Compare(j, k))
}

// Worthwhile reports whether making a unit there is no dearer than losing the
// sale. Under the paper's rules it always is.
func (c *Costs) Worthwhile(due, made int32) bool {
	return c.paper || c.unit(due, made) <= c.lostTicks+c.owed[len(c.making)]-c.owed[due]
}

// UPC is the paper's accumulated unit production cost.
func (c *Costs) UPC(due, made int32) float64 { return float64(c.unit(due, made)) / c.scale }

// BacklogUPC is the UPC after the horizon.
func (c *Costs) BacklogUPC(due int32) float64 { return c.backlogTicks(due) / c.scale }

func (c *Costs) backlogTicks(due int32) float64 {
	end := len(c.making)
	return c.m * float64(c.owed[end]-c.owed[due+1]+c.owed[end]-c.owed[end-1])
}

// eac returns each liquid's estimated accumulated cost over the open buffers, Γ.
// Running sums give all of them in one pass.
func (c *Costs) eac(open []bool) []float64 {
	var early, late, earlyCount, lateCount float64
	for k, in := range open {
		if in {
			late += float64(c.making[k] + c.lateness(int32(k)))
			lateCount++
		}
	}
	eac := make([]float64, len(open))
	for t, in := range open {
		due := int32(t)
		if in {
			late -= float64(c.making[t] + c.lateness(due))
			early += float64(c.making[t] - c.held[t])
			lateCount--
			earlyCount++
		}
		sum := early + earlyCount*float64(c.held[t]) + late - lateCount*float64(c.lateness(due))
		eac[t] = (sum + c.backlogTicks(due)) / c.scale
	}
	return eac
}
