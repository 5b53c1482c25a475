package metrics

import (
	"cmp"
	"slices"
	"strconv"
	"sync"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

// planMetrics describes the latest plan. Until there is one its series are
// absent, since a cost of zero would be false.
type planMetrics struct {
	maxPeriods, maxOwners, maxResources int

	mu          sync.Mutex
	lastSettled *lotsize.Plan
	// figures are worked out once for each plan that is scraped, and never
	// under the lock, for which an actor may be waiting.
	figures func() *figures
}

func (p *planMetrics) publish(event actors.Published) {
	p.mu.Lock()
	defer p.mu.Unlock()
	before := p.lastSettled
	if event.Settled {
		p.lastSettled = event.Plan
	}
	p.figures = sync.OnceValue(func() *figures { return measure(event.Plan, before, p.maxOwners) })
}

func newPlanMetrics(m *catalog, maxPeriods, maxOwners, maxResources int) *planMetrics {
	p := &planMetrics{maxPeriods: maxPeriods, maxOwners: maxOwners, maxResources: maxResources}
	readers := []func(scrape, *figures){readRun(m), readCost(m), p.readDrift(m), readPlant(m), p.readPeriods(m), p.readResources(m), readStock(m), readOwners(m)}
	m.onScrape(func(s scrape) {
		p.mu.Lock()
		figures := p.figures
		p.mu.Unlock()
		if figures == nil {
			return
		}
		for _, read := range readers {
			read(s, figures())
		}
	})
	return p
}

func readRun(m *catalog) func(scrape, *figures) {
	info := m.gauge("plan_info", "Always 1. The label names the strategy.", "strategy")
	status := m.gauge("plan_status", "1 for the plan's status: converged, stopped (cut short or under way) or degraded.", "status")
	rounds := m.gauge("plan_rounds", "Rounds of the run or replan that made the plan.")
	seconds := m.gauge("plan_duration_seconds", "Time taken by the run or replan that made the plan.")
	return func(s scrape, f *figures) {
		s.put(info, 1, label(f.plan.Strategy))
		for _, one := range []lotsize.Status{lotsize.Converged, lotsize.Stopped, lotsize.Degraded} {
			s.put(status, oneIf(f.plan.Status == one), string(one))
		}
		s.put(rounds, float64(f.plan.Stats.Rounds))
		s.put(seconds, f.plan.Stats.Seconds)
	}
}

func readCost(m *catalog) func(scrape, *figures) {
	whole := m.gauge("plan_total_cost", "The plan's cost, in the problem's own money.")
	parts := m.gauge("plan_cost", "The cost by part: production, setup, holding, backorder, lost_sales, surplus, and any shortfall and overtime. Absent when firms on other nodes tell only their totals.", "part")
	penalty := m.gauge("plan_penalty_cost", "How much of the cost is penalties that stand in for costs left out, and so is not money. Absent when the parts are.")
	bound := m.gauge("plan_lower_bound", "A cost that no plan can beat. Absent unless one was proved.")
	gap := m.gauge("plan_gap_ratio", "The cost less the lower bound, over the cost. Absent without a bound.")
	avoidable := m.gauge("plan_avoidable_gap_ratio", "The gap without the production cost that no plan can avoid. Absent without a bound.")
	return func(s scrape, f *figures) {
		cost := f.plan.Cost
		if total := totalOf(f.plan); total != nil {
			s.put(whole, *total)
		}
		for part, value := range map[string]float64{
			"production": cost.Production, "setup": cost.Setup, "holding": cost.Holding,
			"backorder": cost.Backorder, "lost_sales": cost.LostSales, "surplus": cost.Surplus,
		} {
			if !slices.Contains(f.plan.OmittedCosts, part) {
				s.put(parts, value, part)
			}
		}
		for part, value := range map[string]float64{"shortfall": cost.Shortfall, "overtime": cost.Overtime} {
			if slices.Contains(f.plan.ExtraCosts, part) && !slices.Contains(f.plan.OmittedCosts, part) {
				s.put(parts, value, part)
			}
		}
		if len(f.plan.OmittedCosts) == 0 {
			s.put(penalty, cost.Penalty)
		}
		for r, value := range map[reading]*float64{bound: f.plan.LowerBound, gap: f.plan.Gap, avoidable: f.plan.AvoidableGap} {
			if value != nil {
				s.put(r, *value)
			}
		}
	}
}

// readDrift goes by the last settled plan, so that a replan under way does not reset an alert.
func (p *planMetrics) readDrift(m *catalog) func(scrape, *figures) {
	drifted := m.gauge("plan_drifted", "1 if the settled plan's gap has grown well past that of the last full plan.")
	fullGap := m.gauge("plan_full_gap_ratio", "The gap of the last plan in which every owner could move. Absent without a bound.")
	return func(s scrape, _ *figures) {
		p.mu.Lock()
		plan := cmp.Or(p.lastSettled, &lotsize.Plan{})
		p.mu.Unlock()
		replan := cmp.Or(plan.Replan, &lotsize.Replan{FullGap: plan.Gap})
		if s.put(drifted, oneIf(replan.Drifted)); replan.FullGap != nil {
			s.put(fullGap, *replan.FullGap)
		}
	}
}

// totalOf returns a plan's cost, or nil if only firms on other nodes know it.
func totalOf(plan *lotsize.Plan) *float64 {
	if slices.Contains(plan.OmittedCosts, "total") {
		return nil
	}
	return new(plan.Cost.Total)
}

func readPlant(m *catalog) func(scrape, *figures) {
	demand := m.gauge("demand_units", "Demand by when it is made: on_time, early, late or unmet.", "timing")
	items := m.gauge("items", "Items in the problem.")
	periods := m.gauge("periods", "Periods by state: frozen, or else full (99% used or more), closed (no capacity) or open.", "state")
	elapsed := m.gauge("elapsed_periods", "Periods that have rolled out of the horizon.")
	load := m.gauge("plant_load", "Capacity used over all periods, setup times included.")
	capacity := m.gauge("plant_capacity", "Capacity over all periods.")
	return func(s scrape, f *figures) {
		for timing, name := range timings {
			s.put(demand, f.demand[timing], name)
		}
		s.put(items, float64(len(f.plan.Items)))
		s.put(elapsed, float64(f.plan.Problem.Elapsed))
		var used, supplied float64
		states := map[string]float64{"frozen": 0, "closed": 0, "full": 0, "open": 0}
		for _, period := range f.periods {
			used, supplied = used+period.load, supplied+period.capacity
			states[period.state()]++
		}
		for state, n := range states {
			s.put(periods, n, state)
		}
		s.put(load, used)
		s.put(capacity, supplied)
	}
}

// listedPeriods returns the range that has series. Frozen periods are history, so they are the first to make way.
func (p *planMetrics) listedPeriods(f *figures) (first, end int) {
	listed := min(len(f.periods), p.maxPeriods)
	first = min(f.plan.Problem.Frozen, len(f.periods)-listed)
	return first, first + listed
}

func (p *planMetrics) readPeriods(m *catalog) func(scrape, *figures) {
	load := m.gauge("period_load", "Capacity used in a period, setup times included. Periods count from 1, at the horizon's present start.", "period")
	capacity := m.gauge("period_capacity", "A period's capacity, which is 0 if its buffer is lost.", "period")
	short := m.gauge("period_short_units", "Demand due in a period that is made late or not at all.", "period")
	moved := m.gauge("period_load_change", "A period's load, less its load in the settled plan before this one.", "period")
	unlisted := m.gauge("unlisted_periods", "Periods past the cap, which have no series of their own.")
	return func(s scrape, f *figures) {
		first, end := p.listedPeriods(f)
		for t := first; t < end; t++ {
			number := strconv.Itoa(t + 1)
			s.put(load, f.periods[t].load, number)
			s.put(capacity, f.periods[t].capacity, number)
			s.put(moved, f.periods[t].moved, number)
			s.put(short, f.periods[t].short, number)
		}
		s.put(unlisted, float64(len(f.periods)-(end-first)))
	}
}

func readOwners(m *catalog) func(scrape, *figures) {
	demand := m.gauge("owner_demand_units", "An owner's demand by when it is made.", "owner", "timing")
	load := m.gauge("owner_load", "Capacity that an owner uses over all periods.", "owner")
	unlisted := m.gauge("unlisted_owners", "Owners past the cap, which are summed under the owner (other).")
	return func(s scrape, f *figures) {
		for _, owner := range f.owners {
			for timing, name := range timings {
				s.put(demand, owner.demand[timing], owner.label, name)
			}
			s.put(load, owner.load, owner.label)
		}
		s.put(unlisted, float64(f.unlistedOwners))
	}
}
