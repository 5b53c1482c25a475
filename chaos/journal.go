package chaos

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/chaos/internal/layout"
)

// An Entry is one thing that happened in a run.
type Entry struct {
	At    Time `json:"seconds"`
	Round int  `json:"round"`
	// What is a kind of fault, or crashed, restarted, lost, settled, roll, missed,
	// timeout or violation. Options.OnEntry also hears round, plan and message.
	What string `json:"what"`
	// Fault is the number of the fault that fired, counted from 1.
	Fault  int    `json:"fault,omitempty"`
	Agent  string `json:"agent,omitempty"`
	Detail string `json:"detail,omitempty"`

	order int
}

// entriesKept bounds a journal for each kind of entry, so that a flood of one kind hides no other.
const entriesKept = 4096

type journal struct {
	kinds map[string]*sample
	count int
}

// A sample keeps every entry until it is full, and then every other one of those.
type sample struct {
	entries      []Entry
	seen, halved int
}

func (j *journal) wants(what string) bool {
	s := j.kinds[what]
	return s == nil || s.seen%(1<<s.halved) == 0
}

func (j *journal) add(entry Entry) {
	s := j.kinds[entry.What]
	if s == nil {
		s = &sample{}
		j.kinds[entry.What] = s
	}
	if entry.order = j.count; j.wants(entry.What) {
		s.entries = append(s.entries, entry)
	}
	s.seen++
	j.count++
	if len(s.entries) == entriesKept {
		for i := range entriesKept / 2 {
			s.entries[i] = s.entries[2*i]
		}
		s.entries, s.halved = s.entries[:entriesKept/2], s.halved+1
	}
}

func (j *journal) entries() (kept []Entry, omitted map[string]int) {
	kept, omitted = []Entry{}, map[string]int{}
	for what, s := range j.kinds {
		if kept = append(kept, s.entries...); s.halved > 0 {
			omitted[what] = s.seen - len(s.entries)
		}
	}
	slices.SortFunc(kept, func(a, b Entry) int { return cmp.Compare(a.order, b.order) })
	return kept, omitted
}

// record needs the lock.
func (t *trial) record(entry Entry) {
	entry.At, entry.Round = t.now(), t.round.Number
	if t.opts.OnEntry != nil {
		t.opts.OnEntry(entry)
	}
	if entry.What != "round" && entry.What != "plan" && entry.What != "message" {
		t.journal.add(entry)
	}
}

func (t *trial) describe(agent protocol.Agent) string {
	switch agent.Role {
	case protocol.Coordinator:
		return "coordinator"
	case protocol.Buffer:
		return "buffer " + t.buffers().Name(agent.Period)
	}
	if _, known := t.items[agent.Owner]; !known {
		t.learnItems()
	}
	if agent.Role == protocol.Owner {
		return fmt.Sprintf("owner %q", t.items[agent.Owner])
	}
	return fmt.Sprintf("liquid %q/%d", t.items[agent.Owner], agent.Period+1)
}

// buffers keeps the name of a resource that was removed, for the last messages of its buffers. It needs the lock.
func (t *trial) buffers() layout.Layout {
	now := layout.Layout{Resources: slices.Clone(t.engine.Resources()), Horizon: t.engine.Problem().Horizon()}
	for r := range min(len(now.Resources), len(t.resources)) {
		now.Resources[r] = cmp.Or(now.Resources[r], t.resources[r])
	}
	t.resources = now.Resources
	return now
}

// learnItems notes the owners' names, which outlive their items in the journal.
func (t *trial) learnItems() {
	problem, owners := t.engine.Owners()
	for i, id := range owners {
		t.items[id] = problem.Items[i].Name
	}
}
