package lotsize

import (
	"slices"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// A Match says how an old plan lies against a later problem.
type Match struct {
	// Shift is how many of the plan's periods have passed. It is negative if the problem begins earlier.
	Shift int `json:"shift"`
	// Periods and Items count those that both have.
	Periods int `json:"periods"`
	Items   int `json:"items"`
	// NewItems are in the problem alone, and GoneItems in the plan alone.
	NewItems  []string `json:"new_items,omitempty"`
	GoneItems []string `json:"gone_items,omitempty"`
}

// Match matches the plan's items with the problem's by name, and its periods by
// label. Where either has no labels, shift must say how many periods have passed,
// unless the plan is this problem's. It returns an [InputError] if nothing matches.
func (plan *Plan) Match(p *Problem, shift *int) (Match, error) {
	var m Match
	wanted := make(map[string]bool, len(p.Items))
	for i := range p.Items {
		wanted[p.Items[i].Name] = true
	}
	seen, horizon := map[string]bool{}, plan.horizon()
	for _, part := range plan.Items {
		switch {
		case seen[part.Name]:
			return m, refusal("item %q is in the old plan twice", part.Name)
		case len(part.Production) != horizon:
			return m, refusal("item %q has %d periods in the old plan, which has %d", part.Name, len(part.Production), horizon)
		case slices.ContainsFunc(part.Routes, func(route RoutePlan) bool { return len(route.Production) != horizon }):
			return m, refusal("item %q has a route in the old plan without a lot for each of its %d periods", part.Name, horizon)
		case outOfRange(part.Production) || slices.ContainsFunc(part.Routes, func(route RoutePlan) bool { return outOfRange(route.Production) }):
			return m, refusal("item %q has a lot in the old plan that is negative or out of range", part.Name)
		case wanted[part.Name]:
			m.Items++
		default:
			m.GoneItems = append(m.GoneItems, part.Name)
		}
		seen[part.Name] = true
	}
	for i := range p.Items {
		if !seen[p.Items[i].Name] {
			m.NewItems = append(m.NewItems, p.Items[i].Name)
		}
	}
	if m.Items == 0 && len(p.Items)+len(plan.Items) > 0 {
		return m, refusal("none of the old plan's %d items has the name of one of the problem's %d", len(plan.Items), len(p.Items))
	}
	var err error
	if m.Shift, err = plan.shiftTo(p, shift); err != nil {
		return m, err
	}
	if m.Periods = min(horizon-m.Shift, p.Horizon()) - max(-m.Shift, 0); m.Periods <= 0 && len(plan.Items) > 0 {
		return m, refusal("with a shift of %d, none of the old plan's %d periods is in view", m.Shift, horizon)
	}
	return m, nil
}

func outOfRange(lots []int64) bool {
	return slices.ContainsFunc(lots, func(lot int64) bool { return lot < 0 || lot > MaxQuantity*MaxPeriods })
}

func refusal(format string, args ...any) error { return source.Errorf(source.Place{}, format, args...) }

func (plan *Plan) horizon() int {
	if len(plan.Periods) > 0 || len(plan.Items) == 0 {
		return len(plan.Periods)
	}
	return len(plan.Items[0].Production)
}

func (plan *Plan) shiftTo(p *Problem, given *int) (int, error) {
	old, now := plan.Periods, p.Periods
	if len(old) == 0 || len(now) == 0 {
		switch {
		case given != nil:
			return *given, nil
		case plan.BelongsTo(p) == nil:
			return 0, nil
		}
		return 0, refusal("the old plan and the problem do not both label their periods, so say how many have passed: the shift is 0 if none has")
	}
	shift, found := labelShift(old, now)
	switch common := slices.IndexFunc(now, func(label string) bool { return slices.Contains(old, label) }); {
	case found && given != nil && *given != shift:
		return 0, refusal("the shift is given as %d, and the labels say %d", *given, shift)
	case found:
		return shift, nil
	case common < 0 && given != nil:
		// The periods have been labelled anew.
		return *given, nil
	case common < 0:
		return 0, refusal("the old plan runs from %q to %q and the problem from %q to %q, with no period in common", old[0], old[len(old)-1], now[0], now[len(now)-1])
	default:
		at := slices.Index(old, now[common])
		for at+1 < len(old) && common+1 < len(now) && old[at+1] == now[common+1] {
			at, common = at+1, common+1
		}
		if at+1 < len(old) && common+1 < len(now) {
			return 0, refusal("there is a gap in the labels: after %q the old plan has %q, and the problem %q", old[at], old[at+1], now[common+1])
		}
		return 0, refusal("the labels do not line up: the old plan and the problem both have %q, and different periods before it", now[common])
	}
}

// labelShift returns the shift with the longest overlap at which all labels that overlap are the same.
func labelShift(old, now []string) (shift int, found bool) {
	longest := 0
	for s := len(old) - 1; s > -len(now); s-- {
		a, b := old[max(s, 0):], now[max(-s, 0):]
		if n := min(len(a), len(b)); n > longest && slices.Equal(a[:n], b[:n]) {
			shift, longest = s, n
		}
	}
	return shift, longest > 0
}

// Shifted returns the plan's lots as a problem of so many periods sees them once
// shift periods have passed. New periods have none. Costs and the bound are left out.
func (plan *Plan) Shifted(shift, horizon int) *Plan {
	shifted := &Plan{Strategy: plan.Strategy, Status: plan.Status, Resources: plan.Resources, OmittedCosts: slices.Clone(costNames), Items: make([]ItemPlan, len(plan.Items))}
	inView := func(period int32) bool { return period >= 1 && int(period) <= horizon }
	for i, part := range plan.Items {
		to := ItemPlan{Name: part.Name, Production: shiftList(part.Production, shift, horizon), UnmetOmitted: true}
		for _, route := range part.Routes {
			to.Routes = append(to.Routes, RoutePlan{route.Name, shiftList(route.Production, shift, horizon)})
		}
		for _, a := range part.Allocations {
			if a.Due, a.Made = a.Due-int32(shift), a.Made-int32(shift); inView(a.Due) && inView(a.Made) {
				to.Allocations = append(to.Allocations, a)
			}
		}
		shifted.Items[i] = to
	}
	// Prices only give a search its start, so those that can be of no problem of this horizon are dropped.
	if resources := max(len(plan.Resources), 1); len(plan.Prices) > 0 && len(plan.Prices)%resources == 0 && resources*horizon <= MaxResourcePeriods {
		for prices := range slices.Chunk(plan.Prices, len(plan.Prices)/resources) {
			shifted.Prices = append(shifted.Prices, shiftList(prices, shift, horizon)...)
		}
	}
	return shifted
}

func shiftList[T any](list []T, shift, length int) []T {
	shifted := make([]T, length)
	if shift < len(list) && -shift < length {
		copy(shifted[max(-shift, 0):], list[max(shift, 0):])
	}
	return shifted
}
