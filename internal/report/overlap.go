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
	match, err := (&lotsize.Plan{Periods: old.Periods}).Match(&lotsize.Problem{Periods: p.Periods, Capacity: p.Capacity, Resources: p.Resources}, nil)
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
	// All that arrives is a receipt to the piece, whose own lots are only paid for.
	piece := lotsize.Item{
		Demand: item.Demand[first:end], InitialStock: item.InitialStock, LostSaleCost: new(0.0), LeadTime: end - first,
		HoldingCost: within(item.HoldingCost), BackorderCost: within(rates.Backorder),
		SafetyStock: within(item.SafetyStock), ShortfallCost: item.ShortfallCost,
	}
	stock := append([]int64{item.InitialStock}, item.Stock(production)...)
	piece.InitialStock = stock[first]
	for t := first; t < end; t++ {
		piece.Receipts = append(piece.Receipts, stock[t+1]-stock[t]+item.Demand[t])
	}
	var lots []int64
	for j, route := range item.AllRoutes() {
		piece.Routes = append(piece.Routes, lotsize.Route{UnitCost: within(route.UnitCost), SetupCost: within(route.SetupCost)})
		lots = append(lots, production[j*len(item.Demand):][first:end]...)
	}
	if closing {
		piece.LostSaleCost, piece.SurplusCost = &rates.LostSale, item.SurplusCost
	}
	cost, _ := piece.Cost(lots)
	s.total += cost.Total
	if rates.LatePenalty {
		s.penalty, cost.Backorder = s.penalty+cost.Backorder, 0
	}
	if rates.LostPenalty {
		s.penalty, cost.LostSales = s.penalty+cost.LostSales, 0
	}
	if rates.ShortPenalty {
		s.penalty, cost.Shortfall = s.penalty+cost.Shortfall, 0
	}
	s.real = s.real.Add(cost)
	s.service = sumService(append(serviceByPeriod(item, oldestFirst(item, production))[first:end], s.service))
}

// tallyOf counts the periods from first to before end of all a plan's items.
func tallyOf(p *lotsize.Problem, plan *lotsize.Plan, first, end int, closing bool) (s tally) {
	for i := range p.Items {
		s.add(&p.Items[i], p.Items[i].Lots(&plan.Items[i]), first, end, closing)
	}
	s.addOvertime(p, plan, first, end)
	return s
}

func (s *tally) addOvertime(p *lotsize.Problem, plan *lotsize.Plan, first, end int) {
	if !p.HasOvertime() {
		return
	}
	for _, l := range resourceLoads(p, plan) {
		cost := l.overtimeCost(p, first, end)
		s.real.Overtime, s.total = s.real.Overtime+cost, s.total+cost
	}
}
