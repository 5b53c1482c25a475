package tables

import (
	"fmt"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/lotsize"
)

// What keeps a lot from growing. Of all the lots that could be in time, the last of these is told.
const (
	fixed = iota
	tooSmall
	largest
	stockFull
	full
)

// whyLate returns what kept an item from arriving by a period.
func (v *view) whyLate(i int) func(due int) string {
	it, lots := &v.Items[i], v.lots(i)
	first, end := it.Window()
	least, most, step := it.LotSizes()
	routes, stocks, pinned := it.AllRoutes(), it.Stock(lots), map[int]bool{}
	for _, pin := range it.Pins {
		pinned[it.LotOf(pin)] = true
	}
	// spare is how much more may arrive in a period without passing max_stock then or later.
	spare := slices.Repeat([]float64{math.Inf(1)}, len(stocks)+1)
	for t := len(stocks) - 1; t >= 0 && len(it.MaxStock) > 0; t-- {
		spare[t] = min(spare[t+1], it.MaxStock.At(t)-float64(stocks[t]))
	}
	return func(due int) string {
		switch soonest := max(first, v.Frozen) + it.LeadTime; {
		case slices.ContainsFunc(v.plan.Lost, func(l lotsize.Loss) bool { return l.Item == it.Name && (l.Role == "owner" || l.Period == due+1) }):
			return "its agent was lost"
		case due < v.Frozen:
		case end <= max(first, v.Frozen):
			return "by its first_period, last_period and lead_time, no new lot can arrive"
		case due < soonest:
			return fmt.Sprintf("a new lot cannot arrive before %.40s", periodName(v.Problem, soonest))
		}
		cause, tight := fixed, []string(nil)
		for t := min(due-it.LeadTime, end-1); t >= max(first, v.Frozen); t-- {
			for j, route := range routes {
				at := j*len(stocks) + t
				if pinned[at] {
					continue
				}
				more := float64(max(step, least-lots[at]))
				room, whole, tightest := v.room(route, t, lots[at])
				switch {
				case whole < float64(least):
					cause = max(cause, tooSmall)
				case lots[at] >= most:
					cause = max(cause, largest)
				case spare[t+it.LeadTime] < more:
					cause = max(cause, stockFull)
				case room >= more:
					return fmt.Sprintf("%.40s has room for %.0f%s, which the plan chose not to use; spillover explain gives the costs", periodName(v.Problem, t), room, onRoute(route.Name))
				case slices.Contains(tight, tightest):
				default:
					cause, tight = full, append(tight, tightest)
				}
			}
		}
		return v.tell(cause, it, tight)
	}
}

func onRoute(name string) string {
	if name == "" {
		return ""
	}
	return fmt.Sprintf(" on route %.60q", name)
}

// room returns by how many units a lot could grow, how large it could be in an empty period,
// and the resource that sets the first. Overtime counts as room.
func (v *view) room(route lotsize.Route, t int, lot int64) (more, whole float64, tightest string) {
	const dust = 5e-7
	more, whole = math.Inf(1), math.Inf(1)
	for _, use := range route.Uses {
		r := v.index[use.Resource]
		capacity := v.resources[r].Capacity[t] + v.resources[r].Overtime.At(t) + dust
		whole = min(whole, math.Floor((capacity-*use.SetupTime)/use.Usage))
		if fits := math.Floor((capacity - v.loads[r][t] - *use.SetupTime*float64(1-min(lot, 1))) / use.Usage); fits < more {
			more, tightest = fits, v.resources[r].Name
		}
	}
	return more, whole, tightest
}

func (v *view) tell(cause int, it *lotsize.Item, tight []string) string {
	least, _, _ := it.LotSizes()
	switch {
	case cause == fixed:
		return "the periods up to then are frozen, or its lots there are pinned"
	case cause == tooSmall && least > 1:
		return fmt.Sprintf("no period up to then has the capacity for its smallest lot, of %d", least)
	case cause == tooSmall:
		return "no period up to then has the capacity for a setup and one unit"
	case cause == largest:
		return fmt.Sprintf("its lots up to then are as large as the max_lot of %d allows", it.MaxLot)
	case cause == stockFull:
		return "more would take the stock past max_stock"
	case len(v.Resources) > 0:
		return "the capacity up to then is full, on " + calendar.Few(tight)
	}
	return "the capacity up to then is full"
}
