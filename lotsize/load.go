package lotsize

import (
	"math"
	"slices"
	"strconv"
)

// A lot is a positive quantity of an item, as one resource sees it.
type lot struct {
	Use
	quantity int64
}

func (l lot) load() float64 { return l.Usage*float64(l.quantity) + *l.SetupTime }

// Load returns the capacity that the plan uses in each period, setup times included:
// of the first resource, then of the second, and so on. The plan's items must be in the problem's order.
func (p *Problem) Load(plan *Plan) []float64 { return slices.Concat(p.Loads(plan)...) }

// Loads is Load with a list for each of [Problem.AllResources].
func (p *Problem) Loads(plan *Plan) [][]float64 {
	loads := make([][]float64, len(p.AllResources()))
	for r := range loads {
		loads[r] = make([]float64, p.Horizon())
	}
	p.eachLot(0, p.Horizon(), func(i int) []int64 {
		if i >= len(plan.Items) {
			return nil
		}
		return p.Items[i].Lots(&plan.Items[i])
	}, func(r, t int, l lot) { loads[r][t] += l.load() })
	// Decimal usages leave float noise, which would show a full period as overfull.
	for _, load := range loads {
		for t, used := range load {
			if used != math.Trunc(used) {
				load[t], _ = strconv.ParseFloat(strconv.FormatFloat(used, 'g', 13, 64), 64)
			}
		}
	}
	return loads
}

// eachLot visits each use of each lot in a range of periods.
func (p *Problem) eachLot(first, end int, lotsOf func(item int) []int64, visit func(resource, t int, l lot)) {
	index := p.resourceIndex()
	for i := range p.Items {
		lots := lotsOf(i)
		if len(lots) == 0 {
			continue
		}
		horizon := len(lots) / p.Items[i].routeCount()
		for j, route := range p.Items[i].AllRoutes() {
			for _, use := range route.Uses {
				for r, t := index[use.Resource], first; t < min(end, horizon); t++ {
					if made := lots[j*horizon+t]; made > 0 {
						visit(r, t, lot{use, made})
					}
				}
			}
		}
	}
}
