// Package progress follows a run: it shows how a long one is going, and keeps
// the trace of its cost for the report.
package progress

import (
	"fmt"
	"sync"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/lotsize"
)

// mostPoints bounds the trace, which is thinned out when it gets there.
const mostPoints = 1024

// A Monitor gathers an engine's events.
type Monitor struct {
	start time.Time

	mu       sync.Mutex
	round    actors.Round
	plan     *lotsize.Plan
	revision uint64
	trace    []report.Progress
}

// New starts the clock.
func New() *Monitor { return &Monitor{start: time.Now()} }

// OnEvent is for [actors.Options].
func (m *Monitor) OnEvent(event actors.Event) {
	m.mu.Lock()
	defer m.mu.Unlock()
	switch event := event.(type) {
	case actors.Round:
		m.round = event
	case actors.Published:
		// The costs of an earlier problem are no part of this one's convergence.
		if event.Revision != m.revision {
			m.revision, m.trace = event.Revision, nil
		}
		m.plan = event.Plan
		m.record(event.Plan)
	}
}

func (m *Monitor) record(plan *lotsize.Plan) {
	if len(m.trace) == mostPoints {
		for i := range mostPoints / 2 {
			m.trace[i] = m.trace[2*i]
		}
		m.trace = m.trace[:mostPoints/2]
	}
	m.trace = append(m.trace, report.Progress{Seconds: time.Since(m.start).Seconds(), Cost: plan.Cost.Total, Bound: report.Bound(plan)})
}

// Trace returns the cost and the bound over time.
func (m *Monitor) Trace() []report.Progress {
	m.mu.Lock()
	defer m.mu.Unlock()
	return append([]report.Progress(nil), m.trace...)
}

func (m *Monitor) status() string {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.round.Number == 0 {
		return "starting agents"
	}
	status := fmt.Sprintf("bidding, round %d", m.round.Number)
	if m.round.Searching {
		status = fmt.Sprintf("refining, round %d", m.round.Number)
	}
	if m.plan != nil {
		status += ", cost " + report.Number(m.plan.Cost.Total)
		if m.plan.Gap != nil {
			status += ", gap " + report.Percent(*m.plan.Gap)
		}
	}
	return status
}
