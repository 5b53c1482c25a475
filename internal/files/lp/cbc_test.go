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
	"testing"

	"github.com/spillover-engine/spillover/internal/files/lp"
	"github.com/spillover-engine/spillover/lotsize"
)

// smallPlant has up to two items and three periods, and any of the features of a problem.
func smallPlant(random *rand.Rand) *lotsize.Problem {
	horizon := 1 + random.IntN(3)
	pick := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	series := func() (s lotsize.Series) {
		for range int(pick(0, 1, 1, float64(horizon))) {
			s = append(s, pick(0, 0.5, 1, 3, 8))
		}
		return s
	}
	p := &lotsize.Problem{Frozen: int(pick(0, 0, 0, 1))}
	for range horizon {
		p.Capacity = append(p.Capacity, pick(0, 1.2, 2, 3, 3.5))
	}
	for i := range int(pick(0, 1, 2, 2, 2, 2)) {
		it := lotsize.Item{
			Name: "a\\\nEnd " + strconv.Itoa(i), Usage: pick(0, 0.6, 1.2), SetupTime: pick(0, 0.2, 1), InitialStock: int64(pick(-1, 0, 0, 2, 5)),
			UnitCost: series(), SetupCost: series(), HoldingCost: series(), BackorderCost: series(), SurplusCost: pick(0, 2),
		}
		if cost := pick(-1, 0, 4, 30, 30); cost >= 0 {
			it.LostSaleCost = &cost
		}
		for t := range horizon {
			if it.Demand = append(it.Demand, random.Int64N(4)); random.IntN(6) == 0 {
				it.Pins = append(it.Pins, lotsize.Pin{Period: t + 1, Quantity: random.Int64N(3)})
			}
		}
		p.Items = append(p.Items, it)
	}
	return p
}

// bruteForce tries every lot that fits its period alone, and lets Check judge.
func bruteForce(p *lotsize.Problem) float64 {
	plan := &lotsize.Plan{}
	for _, it := range p.Items {
		plan.Items = append(plan.Items, lotsize.ItemPlan{Name: it.Name, Production: make([]int64, p.Horizon()), UnmetOmitted: true})
	}
	best := math.Inf(1)
	var try func(int)
	try = func(cell int) {
		if cell == len(p.Items)*p.Horizon() {
			cost, violations := lotsize.Check(p, plan)
			if !slices.ContainsFunc(violations, func(v lotsize.Violation) bool { return v.Kind != lotsize.ViolationCost }) {
				best = min(best, cost.Total)
			}
			return
		}
		i, t := cell/p.Horizon(), cell%p.Horizon()
		for made := range int64(p.Capacity[t]/p.Items[i].UnitUsage()+1e-9) + 1 {
			plan.Items[i].Production[t] = made
			try(cell + 1)
		}
	}
	try(0)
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
	random := rand.New(rand.NewPCG(1, 2))
	for plants := 0; plants < 150; {
		p := smallPlant(random)
		if p.Validate() != nil { // Its pins do not fit.
			continue
		}
		plants++
		want := bruteForce(p)
		for _, form := range []string{lp.Standard, lp.Facility} {
			if got := solve(t, p, form); math.Abs(got-want) > 1e-4 {
				text, _ := p.MarshalJSON()
				t.Errorf("the %s form gives %v, and brute force %v, for\n%s", form, got, want, text)
			}
		}
	}
}
