package metrics

import (
	"sync"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

type replanMetrics struct {
	count, affected, changed prometheus.Counter
	moved, owners, buffers   prometheus.Counter
	duration, affectedRatio  prometheus.Observer

	mu          sync.Mutex
	settledCost *float64
	last        lastReplan
}

type lastReplan struct {
	lotsize.Replan
	seconds, costChange float64
	// uncosted is set if the plan before or after had no total.
	uncosted bool
}

func newReplanMetrics(m *catalog) *replanMetrics {
	r := &replanMetrics{
		count:    m.counter("replans_total", "Replans finished, after a change or the loss of an agent."),
		affected: m.counter("replan_affected_agents_total", "Liquids that received any message, summed over replans."),
		changed:  m.counter("replan_changed_agents_total", "Liquids whose allocation changed, summed over replans."),
		moved:    m.counter("replan_moved_lots_total", "Lots moved, summed over replans."),
		owners:   m.counter("replan_woken_owners_total", "Owners that received any message, summed over replans."),
		buffers:  m.counter("replan_woken_buffers_total", "Buffers that received any message, summed over replans."),
		duration: m.durations("replan_duration_seconds", "Time from a change to its settled plan."),
		affectedRatio: m.histograms("replan_affected_ratio", "Share of all liquids that a replan woke.",
			[]float64{.001, .0025, .005, .01, .025, .05, .1, .25, .5, .75, 1}).WithLabelValues(),
	}
	agents := m.gauge("last_replan_agents", "All liquids at the last replan.")
	affected := m.gauge("last_replan_affected_agents", "Liquids that received any message in the last replan.")
	changed := m.gauge("last_replan_changed_agents", "Liquids whose allocation the last replan changed.")
	seconds := m.gauge("last_replan_duration_seconds", "Time that the last replan took.")
	costChange := m.gauge("last_replan_cost_change", "Total cost after the last replan, less that before it. Absent if either is unknown.")
	lots := m.gauge("last_replan_lots", "Lots above 0 before the last replan, in the periods that it kept.")
	moved := m.gauge("last_replan_moved_lots", "Lots whose quantity the last replan changed, to or from 0 too.")
	owners := m.gauge("last_replan_woken_owners", "Owners that received any message in the last replan.")
	buffers := m.gauge("last_replan_woken_buffers", "Buffers that received any message in the last replan.")
	moveCost := m.gauge("last_replan_move_cost", "What the last replan weighed against each lot moved. Absent unless it was refined.")
	m.onScrape(func(s scrape) {
		r.mu.Lock()
		last := r.last
		r.mu.Unlock()
		s.put(agents, float64(last.Agents))
		s.put(affected, float64(last.Affected))
		s.put(changed, float64(last.Changed))
		s.put(lots, float64(last.Lots))
		s.put(moved, float64(last.LotsMoved))
		s.put(owners, float64(last.OwnersWoken))
		s.put(buffers, float64(last.BuffersWoken))
		if last.MoveCost != nil {
			s.put(moveCost, *last.MoveCost)
		}
		s.put(seconds, last.seconds)
		if !last.uncosted {
			s.put(costChange, last.costChange)
		}
	})
	return r
}

// settle takes the last plan of a run.
func (r *replanMetrics) settle(event actors.Published) {
	r.mu.Lock()
	defer r.mu.Unlock()
	plan, before := event.Plan, r.settledCost
	r.settledCost = totalOf(plan)
	if !event.Replanned || plan.Replan == nil {
		return
	}
	r.last = lastReplan{Replan: *plan.Replan, seconds: plan.Stats.Seconds}
	if r.last.uncosted = before == nil || r.settledCost == nil; !r.last.uncosted {
		r.last.costChange = *r.settledCost - *before
	}
	r.count.Inc()
	r.affected.Add(float64(r.last.Affected))
	r.changed.Add(float64(r.last.Changed))
	r.moved.Add(float64(r.last.LotsMoved))
	r.owners.Add(float64(r.last.OwnersWoken))
	r.buffers.Add(float64(r.last.BuffersWoken))
	r.duration.Observe(r.last.seconds)
	r.affectedRatio.Observe(float64(r.last.Affected) / float64(max(r.last.Agents, 1)))
}
