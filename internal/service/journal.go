package service

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spillover-engine/spillover/internal/report"
)

const (
	mostEvents = 50
	mostPoints = 500
	mostNames  = 5
	// stormGap is the pause after which crashes count as a new event.
	stormGap = 2 * time.Second
)

// A Kind sorts events for the page.
type Kind string

// The kinds of event.
const (
	Planned  Kind = "plan"
	Changed  Kind = "change"
	Injected Kind = "fault"
	Crashed  Kind = "crash"
	Failed   Kind = "failure"
)

// An Event is something that happened to the plant, in words.
type Event struct {
	Time time.Time `json:"time"`
	Kind Kind      `json:"kind"`
	Text string    `json:"text"`

	crashes, restarts int
	// names are those of the first agents that crashed.
	names []string
}

// A Point is the cost of a stored plan. A bound of 0 is none.
type Point struct {
	Time        time.Time
	Cost, Bound float64
	// Unknown marks a plan that has no total.
	Unknown bool
}

// A journal holds the recent past, in memory only.
type journal struct {
	mu       sync.Mutex
	events   []Event
	points   []Point
	restarts int64
	victims  []Victim
	hits     int
}

func push[T any](list []T, entry T, most int) []T {
	return append(slices.Delete(list, 0, max(len(list)+1-most, 0)), entry)
}

// notef puts an event in the journal and the log.
func (p *Plant) notef(kind Kind, format string, args ...any) {
	event, level := Event{Time: time.Now().UTC(), Kind: kind, Text: fmt.Sprintf(format, args...)}, slog.LevelInfo
	if kind == Failed {
		level = slog.LevelError
	}
	p.opts.Log.Log(context.Background(), level, event.Text, "event", kind)
	p.journal.mu.Lock()
	defer p.journal.mu.Unlock()
	p.journal.events = push(p.journal.events, event, mostEvents)
}

func (j *journal) crashed(v Victim) {
	j.mu.Lock()
	defer j.mu.Unlock()
	storm := j.storm()
	if storm.crashes++; len(storm.names) < mostNames {
		storm.names = append(storm.names, v.String())
	}
}

func (j *journal) restarted() {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.storm().restarts++
	j.restarts++
}

// storm makes one event of many crashes, or they would push out all others.
func (j *journal) storm() *Event {
	now, n := time.Now().UTC(), len(j.events)
	if n == 0 || j.events[n-1].Kind != Crashed || now.Sub(j.events[n-1].Time) > stormGap {
		j.events = push(j.events, Event{Kind: Crashed}, mostEvents)
	}
	storm := &j.events[len(j.events)-1]
	storm.Time = now
	return storm
}

func (j *journal) plot(s *Snapshot) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.points = push(j.points, Point{s.Time, s.Plan.Cost.Total, report.Bound(s.Plan), CostOf(s.Plan).NoTotal}, mostPoints)
}

// History returns the costs of the latest plans, oldest first.
func (p *Plant) History() []Point {
	p.journal.mu.Lock()
	defer p.journal.mu.Unlock()
	return slices.Clone(p.journal.points)
}

// Health is how a plant is doing, apart from its plan.
type Health struct {
	// Restarts counts those of agents since the plant started.
	Restarts int64 `json:"restarts"`
	// Waiting counts the requests that wait for their turn.
	Waiting int `json:"waiting"`
	// StoreError is why the last save failed, if it did.
	StoreError string `json:"store_error,omitempty"`
	Durable    bool   `json:"durable"`
	Nodes      []Node `json:"nodes,omitempty"`
	// Events are the latest, newest first.
	Events []Event `json:"events"`
}

// Health returns how the plant is doing now.
func (p *Plant) Health() Health {
	h := Health{Waiting: int(p.waiting.Load()), Durable: p.opts.State.store != nil, Nodes: p.nodes(), Events: []Event{}}
	if err := p.unsaved.Load(); err != nil {
		h.StoreError = (*err).Error()
	}
	p.journal.mu.Lock()
	defer p.journal.mu.Unlock()
	h.Restarts = p.journal.restarts
	for _, event := range slices.Backward(p.journal.events) {
		if event.Kind == Crashed {
			event.Text = fmt.Sprintf("%s crashed, and %s restarted", report.Count(event.crashes, "agent"), report.Whole(event.restarts))
			if event.crashes > 0 {
				event.Text += ": " + strings.Join(event.names, ", ") + andMore(event.crashes-len(event.names))
			}
		}
		h.Events = append(h.Events, event)
	}
	return h
}
