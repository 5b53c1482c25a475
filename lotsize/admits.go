package lotsize

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/lotsize/decimal"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// Align returns next as a later version of p. If its labels show that periods have
// passed, its Elapsed counts them. It returns an [InputError] unless p admits the result.
func (p *Problem) Align(next *Problem) (*Problem, error) {
	shift, labelled := labelShift(p.Periods, next.Periods)
	if shift < 0 {
		return nil, source.Errorf(source.Place{Path: "periods"}, "begin at %q, and the plant has moved on to %q", next.Periods[0], p.Periods[0])
	}
	if !labelled {
		shift = max(next.Elapsed-p.Elapsed, 0)
	}
	if next.Elapsed != p.Elapsed+shift {
		next = new(*next)
		next.Elapsed = p.Elapsed + shift
	}
	return next, p.Admits(next)
}

// Admits returns an [InputError] unless next may replace p on a running plant: it is
// valid, and leaves p's frozen periods as they ran. It may freeze further periods, with
// the lots that its own pins give. Its horizon may differ only if labels or Elapsed
// tell how the two line up.
func (p *Problem) Admits(next *Problem) error {
	if err := next.Validate(); err != nil {
		return err
	}
	shift := next.Elapsed - p.Elapsed
	if _, labelled := labelShift(p.Periods, next.Periods); shift <= 0 && !labelled && next.Horizon() != p.Horizon() {
		return source.Errorf(source.Place{Path: "capacity"}, "has %d periods, and a running plant keeps its horizon of %d unless labels show which have come or gone", next.Horizon(), p.Horizon())
	}
	if shift >= p.Frozen {
		return nil
	}
	if shift > 0 {
		var err error
		if p, err = p.Apply([]Change{{Kind: ChangeAdvance, Through: shift}}, nil); err != nil {
			return err
		}
	}
	if next.Horizon() < p.Frozen {
		return source.Errorf(source.Place{Path: "capacity"}, "has %d periods, and %d frozen ones are still in view", next.Horizon(), p.Frozen)
	}
	if p.Frozen == 0 {
		return nil
	}
	var v validator
	if next.Frozen < p.Frozen {
		v.addf("frozen_through", -1, "is %d, and the periods through %d cannot be unfrozen", next.Frozen, p.Frozen)
	}
	v.checkPastResources(p, next)
	before := make(map[string]*Item, len(p.Items))
	for i := range p.Items {
		before[p.Items[i].Name] = &p.Items[i]
	}
	for i := range next.Items {
		v.item, v.index = &next.Items[i], i
		if old := before[v.item.Name]; old != nil {
			v.checkPast(p, old)
		} else if cause := p.pastOf(v.item); cause != "" {
			v.addf("name", -1, "is new, and %s", cause)
		}
		delete(before, v.item.Name)
	}
	v.item = nil
	for i := range p.Items {
		if t, made := p.firstFrozenLot(&p.Items[i]); made && before[p.Items[i].Name] != nil {
			v.addf("items", -1, "cannot lose %q: it was made in %s, which is frozen", p.Items[i].Name, p.periodName(t))
		}
	}
	return v.faults.Err()
}

// checkPast holds the item under way against its old self in p's frozen periods.
func (v *validator) checkPast(p *Problem, old *Item) {
	it := v.item
	v.checkUnchanged("initial_stock", -1, float64(old.InitialStock), float64(it.InitialStock))
	for t := range p.Frozen {
		v.checkUnchanged("demand", t, float64(old.Demand[t]), float64(it.Demand[t]))
		v.checkUnchanged("receipts", t, float64(old.received(t)), float64(it.received(t)))
		v.checkUnchanged("safety_stock", t, old.SafetyStock.At(t), it.SafetyStock.At(t))
	}
	for _, name := range seriesNames {
		was, now := *old.series(name), *it.series(name)
		if name == "backorder_cost" && len(was)+len(now) > 0 {
			was, now = old.Rates().Backorder, it.Rates().Backorder
		}
		for t := range p.Frozen {
			if !v.checkUnchanged(name, t, was.At(t), now.At(t)) {
				break
			}
		}
	}
	if _, made := p.firstFrozenLot(old); made {
		v.checkUnchanged("lead_time", -1, float64(old.LeadTime), float64(it.LeadTime))
	}
	v.checkPastLots(p, old)
}

// checkPastLots holds the frozen lots, and the routes that they ran on, against the item's old self.
func (v *validator) checkPastLots(p *Problem, old *Item) {
	it, horizon := v.item, len(old.Demand)
	oldLots := old.PinnedLots()
	before := old.Part(oldLots)
	ran, pinned := it.Lots(&before), it.PinnedLots()
	now, routes, oldRoutes := it.Part(pinned), it.AllRoutes(), old.AllRoutes()
	for t := range p.Frozen {
		same := before.Production[t] == now.Production[t]
		for j := range routes {
			same = same && ran[j*horizon+t] == pinned[j*len(it.Demand)+t]
		}
		if !same && before.Production[t] == now.Production[t] {
			v.addf("pins", -1, "%s is frozen, so its lots cannot change routes", p.periodName(t))
		} else if !same {
			v.addf("pins", -1, "%s is frozen with %d made, which cannot become %d", p.periodName(t), before.Production[t], now.Production[t])
		}
	}
	for was, route := range oldRoutes {
		// Routes are matched by name, unless one of the two items has none.
		j, path := 0, ""
		if len(it.Routes) > 0 {
			j = it.routeIndex(cmp.Or(route.Name, it.Routes[0].Name))
			path = fmt.Sprintf("routes[%d].", j)
		}
		if j >= 0 && slices.Max(oldLots[was*horizon:][:p.Frozen]) > 0 {
			v.checkPastRoute(p, path, &route, &routes[j], len(old.Routes)+len(it.Routes) > 0)
		}
	}
}

// checkPastRoute leaves the costs to checkPast unless they may be the route's own.
func (v *validator) checkPastRoute(p *Problem, path string, was, now *Route, ownCosts bool) {
	if !slices.EqualFunc(was.Uses, now.Uses, func(a, b Use) bool { return a.Resource == b.Resource || a.Resource == "" || b.Resource == "" }) {
		v.addf(path+"uses", -1, "the route ran in the frozen past, so it cannot use other resources")
		return
	}
	for u, use := range now.Uses {
		at := path
		if path != "" {
			at += fmt.Sprintf("uses[%d].", u)
		}
		v.checkUnchanged(at+"usage", -1, was.Uses[u].Usage, use.Usage)
		v.checkUnchanged(at+"setup_time", -1, *was.Uses[u].SetupTime, *use.SetupTime)
	}
	for _, name := range routeCostNames {
		for t := 0; ownCosts && t < p.Frozen; t++ {
			if !v.checkUnchanged(path+name, t, was.series(name).At(t), now.series(name).At(t)) {
				break
			}
		}
	}
}

func (v *validator) checkPastResources(p, next *Problem) {
	old, index := p.AllResources(), p.resourceIndex()
	for r, now := range next.AllResources() {
		was, known := index[now.Name]
		if !known && len(p.Resources) > 0 && len(next.Resources) > 0 {
			continue
		}
		for _, name := range resourceFields {
			for t := 0; t < p.Frozen && (known || r == 0); t++ {
				v.checkUnchanged(next.resourcePath(r)+name, t, old[was].series(name).At(t), now.series(name).At(t))
			}
		}
	}
}

func (v *validator) checkUnchanged(field string, t int, was, now float64) bool {
	if was != now {
		v.addf(field, t, "was %s in the frozen past, and cannot become %s", decimal.Format(was), decimal.Format(now))
	}
	return was == now
}

func (p *Problem) firstFrozenLot(it *Item) (t int, made bool) {
	for _, pin := range it.Pins {
		if pin.Period <= p.Frozen && pin.Quantity > 0 {
			return pin.Period - 1, true
		}
	}
	return 0, false
}

// pastOf says what a new item would add to the frozen periods, or returns "".
func (p *Problem) pastOf(it *Item) string {
	for t, demand := range it.Demand[:p.Frozen] {
		if demand > 0 {
			return fmt.Sprintf("it has demand in %s, which is frozen", p.periodName(t))
		} else if it.received(t) > 0 {
			return fmt.Sprintf("it has a receipt in %s, which is frozen", p.periodName(t))
		}
	}
	if t, made := p.firstFrozenLot(it); made {
		return fmt.Sprintf("it has a lot in %s, which is frozen", p.periodName(t))
	}
	return ""
}
