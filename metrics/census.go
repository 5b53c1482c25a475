package metrics

import (
	"errors"
	"sync"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/supervision"
)

// A Host runs agents: it is an [*actors.Engine] or an [*actors.Node].
type Host interface {
	Census() actors.Census
}

var agentStates = [...]string{supervision.Running: "running", supervision.Down: "down", supervision.Gone: "lost"}

type censusMetrics struct {
	mu   sync.Mutex
	host Host
	last actors.Census
	// earlier is the messages of the hosts that were watched before.
	earlier          int64
	planning, gaveUp bool
}

func newCensusMetrics(m *catalog) *censusMetrics {
	c := &censusMetrics{}
	agents := m.gauge("agents", "Agents in this process. The state is running, down (waiting for a restart) or lost.", "role", "state")
	messages := m.total("messages_total", "Messages sent by the agents in this process.")
	queued := m.gauge("mailbox_messages", "Messages that wait in all mailboxes.")
	planning := m.gauge("planning", "1 while a run or a replan is under way, and 0 at rest.")
	gaveUp := m.gauge("supervision_gave_up", "1 once supervision has given up, after which the plan no longer changes.")
	m.onScrape(func(s scrape) {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.refresh()
		for role := range roles {
			for state, name := range agentStates {
				s.put(agents, float64(c.last.Agents[role][state]), role.String(), name)
			}
		}
		s.put(messages, float64(c.earlier+c.last.Messages))
		s.put(queued, float64(c.last.Queued))
		s.put(planning, oneIf(c.planning))
		s.put(gaveUp, oneIf(c.gaveUp))
	})
	return c
}

// Watch makes each scrape count the host's agents and messages. A later host
// takes the place of an earlier one, and counters go on from where they stood.
// Watch(nil) lets go of the host and keeps its last figures.
func (c *Collector) Watch(host Host) {
	m := c.census
	m.mu.Lock()
	defer m.mu.Unlock()
	if host == m.host {
		return
	}
	m.refresh()
	if m.host = host; host != nil {
		m.earlier += m.last.Messages
		m.last, m.planning, m.gaveUp = actors.Census{}, false, false
	}
}

func (c *censusMetrics) refresh() {
	if c.host == nil {
		return
	}
	census := c.host.Census()
	census.Messages = max(census.Messages, c.last.Messages)
	c.last = census
	if engine, ok := c.host.(interface{ Settled() (bool, error) }); ok {
		settled, err := engine.Settled()
		c.planning, c.gaveUp = !settled && err == nil, c.gaveUp || errors.Is(err, actors.ErrGaveUp)
	}
}
