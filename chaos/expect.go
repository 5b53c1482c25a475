package chaos

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/spillover-engine/spillover/chaos/internal/field"
	"github.com/spillover-engine/spillover/chaos/internal/tree"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// An Expectation is one field of [Expect], held against the run.
type Expectation struct {
	Name string `json:"name"`
	Want string `json:"want"`
	Got  string `json:"got"`
	Met  bool   `json:"met"`
}

// ofPlans are the expectations that can hold throughout.
var ofPlans = []string{"same_plan", "max_cost_increase", "max_unmet"}

func decodeExpect(n *source.Node) Expect {
	if n == nil || !n.Fields("same_plan", "all_fired", "outcome", "max_cost_increase", "max_recovery", "max_affected", "max_unmet", "throughout") {
		return Expect{}
	}
	x := Expect{
		SamePlan:        optional(n.Get("same_plan"), (*source.Node).Bool),
		AllFired:        n.Get("all_fired").Bool(),
		Outcome:         Outcome(n.Get("outcome").OneOf(string(Converged), string(Degraded), string(GaveUp), string(TimedOut))),
		MaxCostIncrease: optional(n.Get("max_cost_increase"), field.Amount),
		MaxRecovery:     optional(n.Get("max_recovery"), field.Time),
		MaxAffected:     optional(n.Get("max_affected"), field.Amount),
		MaxUnmet:        optional(n.Get("max_unmet"), (*source.Node).Int),
		Throughout:      n.Get("throughout").Bool(),
	}
	if x.Throughout && !slices.ContainsFunc(ofPlans, func(name string) bool { return n.Get(name) != nil }) {
		n.Get("throughout").Faultf("needs same_plan, max_cost_increase or max_unmet to hold throughout")
	}
	if x.MaxAffected != nil && *x.MaxAffected > 1 {
		n.Get("max_affected").Faultf("must be at most 1 (0.05 is 5%%)")
	}
	if x.MaxUnmet != nil && *x.MaxUnmet < 0 {
		n.Get("max_unmet").Faultf("must be 0 or more")
	}
	return x
}

func optional[T any](n *source.Node, read func(*source.Node) T) *T {
	if n == nil {
		return nil
	}
	return new(read(n))
}

func (x Expect) encode() (o tree.Object) {
	o.Put("same_plan", x.SamePlan)
	o.Put("all_fired", x.AllFired)
	o.Put("outcome", x.Outcome)
	o.Put("max_cost_increase", x.MaxCostIncrease)
	if x.MaxRecovery != nil {
		o.Put("max_recovery", x.MaxRecovery.String())
	}
	o.Put("max_affected", x.MaxAffected)
	o.Put("max_unmet", x.MaxUnmet)
	o.Put("throughout", x.Throughout)
	return o
}

// A rest is a settled plan, and the number of changes that came before it.
type rest struct {
	changes int
	plan    *lotsize.Plan
}

// worst is what the expectations of a plan are held against.
type worst struct {
	samePlan     bool
	costIncrease float64
	unmet        int64
}

// include compares each settled plan with the baseline's after as many changes, if that settled too.
func (w *worst) include(rests, baseline []rest) {
	undisturbed := map[int]*lotsize.Plan{}
	for _, r := range baseline {
		undisturbed[r.changes] = r.plan
	}
	for _, r := range rests {
		w.unmet = max(w.unmet, unmet(r.plan))
		if other := undisturbed[r.changes]; other != nil {
			w.samePlan = w.samePlan && sameLots(r.plan, other)
			w.costIncrease = max(w.costIncrease, increase(r.plan.Cost.Total, other.Cost.Total))
		}
	}
}

func (x Expect) judge(r, baseline *Result) []Expectation {
	plans := worst{r.SamePlan, r.CostIncrease, r.Unmet}
	plans.include(r.rests, baseline.rests)
	list := []Expectation{}
	if x.SamePlan != nil {
		list = append(list, equal("same_plan", *x.SamePlan, plans.samePlan))
	}
	if x.AllFired {
		list = append(list, equal("all_fired", true, len(r.NeverFired) == 0))
	}
	if x.Outcome != "" {
		list = append(list, equal("outcome", x.Outcome, r.Outcome))
	}
	percent := func(share float64) string { return strconv.FormatFloat(100*share, 'g', 4, 64) + "%" }
	list = atMost(list, "max_cost_increase", x.MaxCostIncrease, plans.costIncrease, percent)
	list = atMost(list, "max_recovery", x.MaxRecovery, time.Duration(r.Recovery.Worst), func(d time.Duration) string { return Time(d).String() })
	list = atMost(list, "max_affected", x.MaxAffected, r.Affected, percent)
	list = atMost(list, "max_unmet", x.MaxUnmet, plans.unmet, func(units int64) string { return strconv.FormatInt(units, 10) })
	for i := range list {
		if x.Throughout && slices.Contains(ofPlans, list[i].Name) {
			list[i].Want += " throughout"
		}
	}
	return list
}

func equal[T comparable](name string, want, got T) Expectation {
	return Expectation{name, fmt.Sprint(want), fmt.Sprint(got), want == got}
}

func atMost[T float64 | int64 | time.Duration](list []Expectation, name string, limit *T, got T, format func(T) string) []Expectation {
	if limit == nil {
		return list
	}
	return append(list, Expectation{name, "at most " + format(*limit), format(got), got <= *limit})
}
