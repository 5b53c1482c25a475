package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// An Explanation says why an item's demand is made when it is. It reads the
// costs of that item alone: of the others it sees loads and nameless bids.
type Explanation struct {
	Item     string   `json:"item"`
	Strategy string   `json:"strategy"`
	Demands  []Demand `json:"demands"`
	// Rounded and Shortfalls are the item's, or those that bear on the period that was asked for.
	Rounded    []RoundedLot `json:"rounded,omitempty"`
	Shortfalls []Shortfall  `json:"shortfalls,omitempty"`
	// MoveCost is what the replan that made the plan weighed against each lot that moved.
	MoveCost *float64 `json:"move_cost,omitempty"`

	*explainer
	// overview is set when no period was asked for.
	overview bool
}

// A Demand is the fate of one period's demand.
type Demand struct {
	Period    int   `json:"period"`
	Quantity  int64 `json:"quantity"`
	FromStock int64 `json:"from_stock"`
	Lots      []Lot `json:"lots"`
	Unmet     int64 `json:"unmet"`
	// Receipts serve the demand from orders already placed. Their Period is that of their arrival.
	Receipts []Lot `json:"receipts,omitempty"`
	// Causes are the item's rules that keep the demand from being on time.
	Causes []Cause `json:"causes,omitempty"`
	// ExtraCost is what the item would save if it made all of this demand on
	// time. It is negative when that would cost more, and 0 when a rule forbids it.
	ExtraCost float64 `json:"extra_cost"`
	// Bid is the demand's standing bid for a unit of capacity.
	Bid *float64 `json:"bid,omitempty"`
	// Lost is the reason why the demand's agent was lost for good, if it was.
	Lost string `json:"lost,omitempty"`
	// Options are the due period, and then the best of the periods in which a
	// unit would cost less. MoreOptions counts the rest by their obstacle.
	Options     []Option         `json:"options,omitempty"`
	MoreOptions map[Obstacle]int `json:"more_options,omitempty"`

	// delivered is the demand's fate once the oldest order is served first.
	granted, delivered service
}

// A Lot is the part of a demand that one period makes.
type Lot struct {
	Period   int    `json:"period"`
	Quantity int64  `json:"quantity"`
	Route    string `json:"route,omitempty"`
	// Arrives is set for an item with a lead time.
	Arrives int `json:"arrives,omitempty"`
	// Fixed is "frozen" or "pinned" for a lot that cannot move.
	Fixed Obstacle `json:"fixed,omitempty"`
	// Bid is the bid that holds the lot, in an auction's plan.
	Bid float64 `json:"bid,omitempty"`
}

// Explain gives the reasons for an item's demand in one period, given by number
// or label. Without a period it covers all demand that is not made on time
// on the cheapest route: unmet first, then late, then the rest.
func Explain(p *lotsize.Problem, plan *lotsize.Plan, name, when string) (*Explanation, error) {
	names := make([]string, len(p.Items))
	for i := range p.Items {
		names[i] = p.Items[i].Name
	}
	i := slices.Index(names, name)
	if i < 0 {
		return nil, fmt.Errorf("the problem has no item %q%s", name, source.Suggest(name, names))
	}
	period, err := strconv.Atoi(when)
	if err != nil || period < 1 || period > p.Horizon() {
		period = slices.Index(p.Periods, when) + 1
	}
	if period == 0 && when != "" {
		return nil, fmt.Errorf("there is no period %q: they run from 1 to %d%s", when, p.Horizon(), source.Suggest(when, p.Periods))
	}
	x := newExplainer(p, plan, i)
	e := &Explanation{Item: name, Strategy: plan.Strategy, Demands: []Demand{}, explainer: x}
	if plan.Replan != nil {
		e.MoveCost = plan.Replan.MoveCost
	}
	if when != "" {
		e.Demands = append(e.Demands, x.demand(period, 5))
		e.noteStock()
		return e, nil
	}
	detours := map[int]bool{}
	for _, s := range x.sources {
		detours[s.due] = detours[s.due] || x.detour(s.made, x.routes[s.route].Name)
	}
	for t, s := range x.granted {
		if s.OnTime < s.total() || s != x.delivered[t] || detours[t+1] {
			e.Demands = append(e.Demands, x.demand(t+1, 3))
		}
	}
	e.overview = true
	e.noteStock()
	slices.SortStableFunc(e.Demands, func(a, b Demand) int { return cmp.Compare(b.urgency(), a.urgency()) })
	return e, nil
}

// urgency is 2 for unmet demand, 1 for late demand and 0 for the rest.
func (d Demand) urgency() int {
	switch {
	case d.Unmet > 0 || d.delivered.Unmet > 0:
		return 2
	case d.granted.Late > 0 || d.delivered.Late > 0:
		return 1
	}
	return 0
}
