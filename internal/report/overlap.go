package report

import "github.com/spillover-engine/spillover/lotsize"

// An overlap is the periods that two plans both have: those of the later one with
// an index from first to before end. The earlier plan counts them from first+shift.
type overlap struct{ shift, first, end int }

func overlapOf(shift, oldHorizon, horizon int) overlap {
	first := min(max(-shift, 0), horizon)
	return overlap{shift, first, max(min(oldHorizon-shift, horizon), first)}
}

func (o overlap) has(t int) bool { return t >= o.first && t < o.end }

// shiftBetween returns how many of old's periods have passed in p. Elapsed comes
// first, since labels such as months come round again.
func shiftBetween(old, p *lotsize.Problem) int {
	if old.Elapsed != p.Elapsed {
		return p.Elapsed - old.Elapsed
	}
	match, err := (&lotsize.Plan{Periods: old.Periods}).Match(&lotsize.Problem{Periods: p.Periods, Capacity: p.Capacity}, nil)
	if err != nil {
		return 0
	}
	return match.Shift
}

// A tally is what some of a plan's items and periods come to.
type tally struct {
	// real leaves out the penalties.
	real           lotsize.Cost
	penalty, total float64
	service        service
}

// add counts an item's periods from first to before end. What falls due after the
// horizon counts only if closing is set.
func (s *tally) add(item *lotsize.Item, production []int64, first, end int, closing bool) {
	if first >= end {
		return
	}
	rates := item.Rates()
	within := func(costs lotsize.Series) lotsize.Series {
		if len(costs) > 1 {
			return costs[first:end]
		}
		return costs
	}
	piece := lotsize.Item{
		Demand: item.Demand[first:end], InitialStock: item.InitialStock, LostSaleCost: new(0.0),
		UnitCost: within(item.UnitCost), SetupCost: within(item.SetupCost), HoldingCost: within(item.HoldingCost), BackorderCost: within(rates.Backorder),
	}
	for t := range first {
		piece.InitialStock += production[t] - item.Demand[t]
	}
	if closing {
		piece.LostSaleCost, piece.SurplusCost = &rates.LostSale, item.SurplusCost
	}
	cost, _ := piece.Cost(production[first:end])
	s.total += cost.Total
	if rates.LatePenalty {
		s.penalty, cost.Backorder = s.penalty+cost.Backorder, 0
	}
	if rates.LostPenalty {
		s.penalty, cost.LostSales = s.penalty+cost.LostSales, 0
	}
	s.real = s.real.Add(cost)
	s.service = sumService(append(serviceByPeriod(item, oldestFirst(item, production))[first:end], s.service))
}

// tallyOf counts the periods from first to before end of all a plan's items.
func tallyOf(p *lotsize.Problem, plan *lotsize.Plan, first, end int, closing bool) (s tally) {
	for i := range p.Items {
		s.add(&p.Items[i], plan.Items[i].Production, first, end, closing)
	}
	return s
}
