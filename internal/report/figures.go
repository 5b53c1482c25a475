package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// figures are what both the summary and the page say about a plan.
type figures struct {
	Problem *lotsize.Problem
	Plan    *lotsize.Plan
	// Parts are the real costs, which sum to Real.
	Parts []part
	Real  float64
	// Penalties stand in for the costs that items leave out.
	Penalties []penalty
	Service   service
	ByItem    []service
	// Loads have the bottlenecks first.
	Loads []ResourceLoad
}

type part struct {
	Name           string
	Cost, Fraction float64
}

func partsOf(c lotsize.Cost) []part {
	return []part{
		{Name: "production", Cost: c.Production},
		{Name: "setups", Cost: c.Setup},
		{Name: "holding", Cost: c.Holding},
		{Name: "back orders", Cost: c.Backorder},
		{Name: "lost sales", Cost: c.LostSales},
		{Name: "surplus", Cost: c.Surplus},
		{Name: "shortfall", Cost: c.Shortfall},
		{Name: "overtime", Cost: c.Overtime},
	}
}

type penalty struct {
	Name, Field, Per string
	Items            int
	Least, Most      float64
	Cost             float64
}

func (p *penalty) charge(cost float64, rates ...float64) {
	if p.Items == 0 {
		p.Least = rates[0]
	}
	p.Items++
	p.Least, p.Most = min(p.Least, slices.Min(rates)), max(p.Most, slices.Max(rates))
	p.Cost += cost
}

// Rule says which penalty was used, and why.
func (p penalty) Rule() string {
	rate := Number(p.Least)
	if p.Most > p.Least {
		rate += " to " + Number(p.Most)
	}
	return fmt.Sprintf("%s %s, for %s without %s", rate, p.Per, Count(p.Items, "item"), p.Field)
}

func measure(p *lotsize.Problem, plan *lotsize.Plan) *figures {
	f := &figures{Problem: p, Plan: plan, Loads: Bottlenecks(p, plan)}
	late := penalty{Name: "lateness", Field: "backorder_cost", Per: "a unit a period"}
	lost := penalty{Name: "unmet demand", Field: "lost_sale_cost", Per: "a unit"}
	short := penalty{Name: "shortfall", Field: "shortfall_cost", Per: "a unit a period"}
	sum := p.CostOfOvertime(plan)
	for i := range p.Items {
		item, production := &p.Items[i], p.Items[i].Lots(&plan.Items[i])
		cost, _ := item.Cost(production)
		rates := item.Rates()
		if rates.LatePenalty {
			late.charge(cost.Backorder, rates.Backorder...)
			cost.Backorder = 0
		}
		if rates.LostPenalty {
			lost.charge(cost.LostSales, rates.LostSale)
			cost.LostSales = 0
		}
		if rates.ShortPenalty {
			short.charge(cost.Shortfall, rates.Shortfall...)
			cost.Shortfall = 0
		}
		sum = sum.Add(cost)
		f.ByItem = append(f.ByItem, sumService(serviceByPeriod(item, oldestFirst(item, production))))
	}
	f.Service = sumService(f.ByItem)
	f.Penalties = slices.DeleteFunc([]penalty{late, lost, short}, func(p penalty) bool { return p.Items == 0 })
	f.Parts = partsOf(sum)
	for _, part := range f.Parts {
		f.Real += part.Cost
	}
	for i := range f.Parts {
		f.Parts[i].Fraction = ratio(f.Parts[i].Cost, f.Real)
	}
	return f
}

// Tightest returns the first bottleneck, which is all the capacity where that is pooled.
func (f *figures) Tightest() ResourceLoad { return f.Loads[0] }

// ranked returns the indexes below n whose score is positive, highest first.
func ranked(n int, score func(int) float64) []int {
	var order []int
	for i := range n {
		if score(i) > 0 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(score(b), score(a)) })
	return order
}

// Run describes the plant and the run in a line.
func (f *figures) Run() string {
	s := f.Plan.Stats
	return fmt.Sprintf("%s, %s, %s, %s", Seconds(s.Seconds), Count(s.Rounds, "round"), Count(s.Messages, "message"), Count(s.Restarts, "restart"))
}

// Size describes the plant.
func (f *figures) Size() string {
	size := Count(len(f.Problem.Items), "item") + " over " + Count(f.Problem.Horizon(), "period")
	if f.Problem.Frozen > 0 {
		size += fmt.Sprintf(" (%d frozen)", f.Problem.Frozen)
	}
	if n := len(f.Problem.Resources); n > 0 {
		size += " on " + Count(n, "resource")
	}
	return size
}

// Losses describes the agents that were lost for good.
func (f *figures) Losses() []string {
	var lines []string
	for _, loss := range f.Plan.Lost {
		line := "the " + loss.Role + " of"
		if of := cmp.Or(loss.Item, loss.Resource); of != "" {
			line += " " + of
			if loss.Period > 0 {
				line += " in"
			}
		}
		if loss.Period > 0 {
			line += " " + periodName(f.Problem, loss.Period)
		}
		lines = append(lines, Printable(line+": "+loss.Reason))
	}
	return lines
}
