package metrics

import (
	"errors"
	"slices"
	"sync"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/supervision"
)

const roles = protocol.Liquid + 1

// The causes of a crash.
const (
	injected = iota
	hung
	unexpected
)

var causes = [...]string{injected: "injected", hung: "hung", unexpected: "unexpected"}

// eventMetrics counts what an engine reports. Each counter is looked up beforehand,
// which starts its series at zero and keeps an event cheap.
type eventMetrics struct {
	rounds, plans  prometheus.Counter
	crashes        [roles][len(causes)]prometheus.Counter
	restarts, lost [roles]prometheus.Counter
	recovery       prometheus.Observer
	faults         *prometheus.CounterVec
	replans        *replanMetrics

	mu    sync.Mutex
	round actors.Round
}

func newEventMetrics(m *catalog, faultKinds []string) *eventMetrics {
	e := &eventMetrics{
		rounds:   m.counter("rounds_total", "Rounds of bidding or search begun, including the last of an auction, in which nobody may bid."),
		plans:    m.counter("plans_published_total", "Feasible plans published, including those on the way to a settled one."),
		recovery: m.durations("recovery_duration_seconds", "Time from an agent's crash to its restart."),
		faults:   m.counters("faults_injected_total", "Faults injected on purpose.", "kind"),
		replans:  newReplanMetrics(m),
	}
	crashes := m.counters("crashes_total", "Agents that failed and lost their memory. The cause is injected, hung or unexpected.", "role", "cause")
	restarts := m.counters("restarts_total", "Agents restarted, including those that only went down with a supervisor or a sibling.", "role")
	lost := m.counters("agents_lost_total", "Agents that ran out of restarts.", "role")
	for role := range roles {
		e.restarts[role], e.lost[role] = restarts.WithLabelValues(role.String()), lost.WithLabelValues(role.String())
		for cause, name := range causes {
			e.crashes[role][cause] = crashes.WithLabelValues(role.String(), name)
		}
	}
	for _, kind := range slices.Concat([]string{"crash", "hang", "drop", "duplicate", "delay"}, faultKinds) {
		e.faults.WithLabelValues(label(kind))
	}
	return e
}

// Faults counts n injected faults of a kind. Name the kind in
// [Options.FaultKinds], or Prometheus cannot see its first rise from zero.
func (c *Collector) Faults(kind string, n int) {
	c.events.faults.WithLabelValues(label(kind)).Add(float64(max(n, 0)))
}

func (e *eventMetrics) observe(event actors.Event) {
	switch event := event.(type) {
	case actors.Round:
		e.begin(event)
	case actors.Published:
		e.plans.Inc()
		if event.Settled {
			e.replans.settle(event)
		}
	case actors.Crashed:
		e.crashes[event.Agent.Role][causeOf(event.Cause)].Inc()
	case actors.Restarted:
		e.restarts[event.Agent.Role].Inc()
		e.recovery.Observe(event.Downtime.Seconds())
	case actors.Lost:
		e.lost[event.Agent.Role].Inc()
	}
}

// begin counts a round once, though the one in which the search begins comes twice.
func (e *eventMetrics) begin(round actors.Round) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if again := round.Searching && e.round == (actors.Round{Number: round.Number}); !again {
		e.rounds.Inc()
	}
	e.round = round
}

func causeOf(err error) int {
	switch {
	case errors.Is(err, actors.ErrInjected):
		return injected
	case errors.Is(err, supervision.ErrHung):
		return hung
	}
	return unexpected
}
