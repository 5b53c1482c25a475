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
	Owner int32
	// Routes has what each route takes. Usage and SetupTime are the least of any use.
	Routes           [][]protocol.Use
	Usage, SetupTime protocol.Amount
	// HasSetups is set if any use has a setup time.
	HasSetups bool
	// Highest and Lowest are the range of the fixed priorities.
	Highest, Lowest float64

	paper bool
	m     float64
	scale float64
	// first is the first route, on which priorities rest.
	first lotsize.Route
	// lostSale is as the item gives it, and lostTicks in multiples of 1/scale.
	lostSale  float64
	lostTicks int64
	// making is the cost of a unit in each lot; the paper's UPC adds a whole setup.
	making []int64
	// arrives is the period in which each lot joins the stock.
	arrives []int32
	lead    int32
	// held and owed are the prefix sums of holding and back-order costs.
	held, owed []int64
	// all ranks every buffer.
	all ranking
}

// NewCosts builds an item's table, for the paper's UPC or for the true cost. Resources are as in a [protocol.Brief].
func NewCosts(owner int32, item *lotsize.Item, resources []int32, rules protocol.Rules) *Costs {
	horizon, rates, routes := len(item.Demand), item.Rates(), item.AllRoutes()
	c := &Costs{
		Owner: owner, Routes: Uses(routes, resources), Usage: math.MaxInt64, SetupTime: math.MaxInt64,
		Highest: math.Inf(-1), Lowest: math.Inf(1),
		paper: rules.Paper, m: rules.M, first: routes[0], lead: int32(item.LeadTime), lostSale: rates.LostSale,
		making: make([]int64, len(routes)*horizon), arrives: make([]int32, len(routes)*horizon),
		held: make([]int64, horizon+1), owed: make([]int64, horizon+1),
	}
	for _, use := range slices.Concat(c.Routes...) {
		c.Usage, c.SetupTime, c.HasSetups = min(c.Usage, use.Usage), min(c.SetupTime, use.SetupTime), c.HasSetups || use.SetupTime > 0
	}
	var setup lotsize.Series
	if c.paper {
		setup = item.SetupCost
	}
	series := []lotsize.Series{setup, item.HoldingCost, rates.Backorder}
	for _, route := range routes {
		series = append(series, route.UnitCost)
	}
	c.scale = scaleFor(horizon, rates.LostSale, series...)
	ticks := func(cost float64) int64 { return int64(math.Round(min(cost*c.scale, 1<<61))) }
	c.lostTicks = ticks(rates.LostSale)
	for t := range horizon {
		for j := range routes {
			// A lot that would arrive too late is closed, so its place does not matter.
			c.making[j*horizon+t], c.arrives[j*horizon+t] = ticks(routes[j].UnitCost.At(t))+ticks(setup.At(t)), int32(min(t+item.LeadTime, horizon-1))
		}
		c.held[t+1] = c.held[t] + ticks(item.HoldingCost.At(t))
		c.owed[t+1] = c.owed[t] + ticks(rates.Backorder.At(t))
		priority := c.Priority(int32(t))
		c.Highest, c.Lowest = max(c.Highest, priority), min(c.Lowest, priority)
	}
	c.all = c.rankAll()
	return c
}

// Uses returns what routes take, given in full. Resources are as in a [protocol.Brief], and any that is missing is 0.
func Uses(routes []lotsize.Route, resources []int32) [][]protocol.Use {
	uses := make([][]protocol.Use, len(routes))
	for j, route := range routes {
		for _, use := range route.Uses {
			to := protocol.Use{Usage: protocol.Need(use.Usage), SetupTime: protocol.Need(*use.SetupTime)}
			if len(resources) > 0 {
				to.Resource, resources = resources[0], resources[1:]
			}
			uses[j] = append(uses[j], to)
		}
	}
	return uses
}

// Horizon returns the number of periods.
func (c *Costs) Horizon() int32 { return int32(len(c.held) - 1) }

// Place returns the route and the period of a lot.
func (c *Costs) Place(lot int32) (route, period int32) {
	if len(c.Routes) == 1 {
		return 0, lot
	}
	return lot / c.Horizon(), lot % c.Horizon()
}

// Buffer returns the number of the buffer that a use takes in a period.
func (c *Costs) Buffer(use protocol.Use, period int32) int32 {
	return use.Resource*c.Horizon() + period
}

// Turn returns a key that orders the lots of one period as every liquid prefers them.
func (c *Costs) Turn(lot int32) int32 {
	route, period := c.Place(lot)
	var better int32
	for other := period; int(other) < len(c.making); other += c.Horizon() {
		if cmp.Or(cmp.Compare(c.making[other], c.making[lot]), cmp.Compare(other, lot)) < 0 {
			better++
		}
	}
	return better*lotsize.MaxRoutes + route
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
	return c.SameUses(d) && slices.Equal(c.arrives, d.arrives) && c.scale == d.scale && c.lostSale == d.lostSale &&
		slices.Equal(c.making, d.making) && slices.Equal(c.held, d.held) && slices.Equal(c.owed, d.owed)
}

// SameUses reports whether two tables take the same capacity.
func (c *Costs) SameUses(d *Costs) bool { return slices.EqualFunc(c.Routes, d.Routes, slices.Equal) }

// Priority is a liquid's fixed bid: what a unit saves, for each unit of capacity it takes.
func (c *Costs) Priority(due int32) float64 {
	return (c.lostSale - c.first.UnitCost.At(int(due))) / c.first.Uses[0].Usage
}

// lateness is the back-order cost up to a period. The paper's UPC counts the
// period of making, and equation (1) the period of demand.
func (c *Costs) lateness(t int32) int64 {
	if c.paper {
		return c.owed[t+1]
	}
	return c.owed[t]
}

func (c *Costs) unit(due, lot int32) int64 {
	arrives := c.arrives[lot]
	if arrives <= due {
		return c.making[lot] + c.held[due] - c.held[arrives]
	}
	return c.making[lot] + c.lateness(arrives) - c.lateness(due)
}

// Compare is negative when a liquid prefers lot j to lot k: the cheaper,
// then the nearer, then the earlier, then the one on the earlier route.
func (c *Costs) Compare(due, j, k int32) int {
	if order := cmp.Compare(c.unit(due, j), c.unit(due, k)); order != 0 {
		return order
	}
	s, t := c.arrives[j], c.arrives[k]
	return cmp.Or(cmp.Compare(max(s-due, due-s), max(t-due, due-t)), cmp.Compare(s, t), cmp.Compare(j, k))
}

// Worthwhile reports whether making a unit there is no dearer than losing the
// sale. Under the paper's rules it always is.
func (c *Costs) Worthwhile(due, made int32) bool {
	return c.paper || c.unit(due, made) <= c.lostTicks+c.owed[len(c.owed)-1]-c.owed[due]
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
