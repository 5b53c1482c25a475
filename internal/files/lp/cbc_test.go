//go:build external

package lp_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/internal/files/lp"
	"github.com/spillover-engine/spillover/lotsize"
)

// The features that a plant may mix, one to a bit.
const (
	minLot = 1 << iota
	maxLot
	multiple
	window
	leadTime
	receipts
	safetyStock
	maxStock
	routes
	overtime
	mixes
)

// awkward would end a model, or overrun a solver's line, if it left its comment.
var awkward = "a\\\nEnd Subject To " + strings.Repeat("𝛑", 60)

type draw struct {
	*rand.Rand
	mix, horizon int
}

func (d draw) has(feature int) bool           { return d.mix&feature != 0 }
func (d draw) pick(values ...float64) float64 { return values[d.IntN(len(values))] }

func (d draw) each(count int, values ...float64) (s lotsize.Series) {
	for range count {
		s = append(s, d.pick(values...))
	}
	return s
}

func (d draw) series(values ...float64) lotsize.Series {
	return d.each(int(d.pick(1, float64(d.horizon))), values...)
}

func (d draw) cost() lotsize.Series {
	if d.IntN(4) == 0 {
		return nil
	}
	return d.series(0, 0.5, 1, 3, 8)
}

// plant has up to two items and four periods, the features of the mix, and maybe pins and a frozen period.
func (d draw) plant() *lotsize.Problem {
	d.horizon = int(d.pick(1, 2, 3, 3, 3, 4))
	resource := func(name string) lotsize.Resource {
		r := lotsize.Resource{Name: name, Capacity: d.each(d.horizon, 0, 1.2, 2, 3, 3.5, 4)}
		if d.has(overtime) {
			r.Overtime, r.OvertimeCost = d.series(0, 0.6, 1, 1.5), d.cost()
		}
		return r
	}
	p, items := &lotsize.Problem{Frozen: int(d.pick(0, 0, 0, 1))}, int(d.pick(1, 2, 2, 2))
	if d.has(routes) {
		if d.horizon = min(d.horizon, 3); d.horizon == 3 {
			items = 1
		}
		p.Resources = []lotsize.Resource{resource(awkward), resource("crew")}
	} else if r := resource("mill"); d.IntN(4) == 0 {
		p.Resources = append(p.Resources, r)
	} else {
		p.Capacity, p.Overtime, p.OvertimeCost = r.Capacity, r.Overtime, r.OvertimeCost
	}
	for i := range items {
		p.Items = append(p.Items, d.item(awkward+strconv.Itoa(i), p))
	}
	return p
}

func (d draw) item(name string, p *lotsize.Problem) lotsize.Item {
	it := lotsize.Item{
		Name: name, Usage: d.pick(0, 0.6, 1.2), SetupTime: d.pick(0, 0.2, 1), InitialStock: int64(d.pick(-1, 0, 0, 0, 2, 5)),
		UnitCost: d.cost(), SetupCost: d.cost(), HoldingCost: d.cost(), BackorderCost: d.cost(), SurplusCost: d.pick(0, 2),
	}
	if cost := d.pick(-1, 0, 4, 30, 30); cost >= 0 {
		it.LostSaleCost = &cost
	}
	for j := 0; d.has(routes) && j < int(d.pick(1, 2, 2, 2)); j++ {
		route := lotsize.Route{Name: awkward + strconv.Itoa(j), UnitCost: d.cost(), SetupCost: d.cost()}
		for _, r := range d.Perm(2)[:int(d.pick(1, 1, 2))] {
			use := lotsize.Use{Resource: p.Resources[r].Name, Usage: d.pick(0, 0.8, 1)}
			if d.IntN(2) == 0 {
				use.SetupTime = new(d.pick(0, 0.4))
			}
			route.Uses = append(route.Uses, use)
		}
		it.Routes = append(it.Routes, route)
	}
	for t := range d.horizon {
		it.Demand = append(it.Demand, d.Int64N(4))
		for _, route := range it.AllRoutes() {
			if d.IntN(8) == 0 || t < p.Frozen && d.IntN(2) == 0 {
				it.Pins = append(it.Pins, lotsize.Pin{Period: t + 1, Quantity: d.Int64N(4), Route: route.Name})
			}
		}
	}
	d.addRules(&it)
	return it
}

func (d draw) addRules(it *lotsize.Item) {
	if d.has(minLot) {
		it.MinLot = int64(d.pick(2, 2, 3))
	}
	if d.has(maxLot) {
		it.MaxLot = int64(d.pick(1, 2, 3))
	}
	if d.has(multiple) {
		it.LotMultiple = int64(d.pick(2, 2, 3))
	}
	if d.has(window) {
		it.FirstPeriod, it.LastPeriod = d.IntN(3), d.IntN(4)
	}
	if d.has(leadTime) {
		it.LeadTime = int(d.pick(1, 1, 1, 2))
	}
	for t := 0; d.has(receipts) && t < d.horizon; t++ {
		it.Receipts = append(it.Receipts, int64(d.pick(0, 0, 1, 3)))
	}
	if d.has(safetyStock) {
		if it.SafetyStock = d.series(0, 1, 2, 3); d.IntN(2) == 0 {
			it.ShortfallCost = new(d.pick(0.5, 3, 8))
		}
	}
	if d.has(maxStock) {
		it.MaxStock = d.series(0, 1, 2, 3)
	}
}

// bruteForce raises each free lot until it no longer fits, and lets Check judge.
// A plan that breaks a rule is not mended by later lots, so the search turns back there.
func bruteForce(p *lotsize.Problem) float64 {
	plan, lots := &lotsize.Plan{Items: make([]lotsize.ItemPlan, len(p.Items))}, make([][]int64, len(p.Items))
	set := func(i int) {
		plan.Items[i] = p.Items[i].Part(lots[i])
		plan.Items[i].UnmetOmitted = true
	}
	var free [][2]int
	for i := range p.Items {
		it := &p.Items[i]
		lots[i] = it.PinnedLots()
		set(i)
		for at := range lots[i] {
			if at%p.Horizon() >= p.Frozen && !slices.ContainsFunc(it.Pins, func(pin lotsize.Pin) bool { return it.LotOf(pin) == at }) {
				free = append(free, [2]int{i, at})
			}
		}
	}
	best := math.Inf(1)
	var try func(free [][2]int) (fits bool)
	try = func(free [][2]int) bool {
		cost, violations := lotsize.Check(p, plan)
		violations = slices.DeleteFunc(violations, func(v lotsize.Violation) bool { return v.Kind == lotsize.ViolationCost })
		if len(violations) > 0 {
			return !slices.ContainsFunc(violations, func(v lotsize.Violation) bool { return v.Kind == lotsize.ViolationCapacity })
		}
		best = min(best, cost.Total)
		for k, cell := range free {
			i, at := cell[0], cell[1]
			for fits := true; fits; fits = try(free[k+1:]) {
				lots[i][at]++
				set(i)
			}
			lots[i][at] = 0
			set(i)
		}
		return true
	}
	try(free)
	return best
}

func solve(t *testing.T, p *lotsize.Problem, form string) (optimum float64) {
	t.Helper()
	folder := t.TempDir()
	var model bytes.Buffer
	if err := errors.Join(lp.Write(&model, p, form), os.WriteFile(filepath.Join(folder, "model.lp"), model.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	// CBC 2.10's preprocessing returns an infeasible solution for one of these plants, and says so.
	cbc := exec.CommandContext(t.Context(), "cbc", "model.lp", "preprocess", "off", "solve", "solution", "solution.txt")
	cbc.Dir = folder
	log, err := cbc.CombinedOutput()
	solution, unread := os.ReadFile(filepath.Join(folder, "solution.txt"))
	_, unsolved := fmt.Sscanf(string(solution), "Optimal - objective value %g", &optimum)
	if err := errors.Join(err, unread, unsolved); err != nil {
		t.Fatalf("%v\n%s\n%s", err, log, &model)
	}
	return optimum
}

func TestCBCFindsTheOptimumOfBothForms(t *testing.T) {
	agree := func(p *lotsize.Problem) {
		want := bruteForce(p)
		for _, form := range []string{lp.Standard, lp.Facility} {
			if got := solve(t, p, form); math.Abs(got-want) > 1e-4+1e-9*want {
				text, _ := p.MarshalJSON()
				t.Errorf("the %s form gives %v, and brute force %v, for\n%s", form, got, want, text)
			}
		}
	}
	agree(&lotsize.Problem{Capacity: []float64{1}})
	// Every mix gets a plant, and the paper's model sixty more.
	for mix := -60; mix < mixes; mix++ {
		d := draw{Rand: rand.New(rand.NewPCG(1, uint64(mix))), mix: max(mix, 0)}
		p := d.plant()
		for p.Validate() != nil { // Its pins do not fit, or its rules contradict each other.
			p = d.plant()
		}
		agree(p)
	}
}
