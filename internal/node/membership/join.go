package membership

import (
	"errors"
	"fmt"
)

// mostMembers bounds the names that a plant keeps track of.
const mostMembers = 10_000

// ErrTemporary marks a refusal that the node should sit out.
var ErrTemporary = errors.New("for now")

// A Join is a node's request to be admitted.
type Join struct {
	Name string
	// Process tells one start of the node from another.
	Process uint64
	// NewConnection is set unless it came on that of the node's last admitted join.
	NewConnection bool
	// Plant and Epoch are those of the agents that the node still has, if any.
	Plant uint64
	Epoch uint32

	Buffers Buffers
	Items   int
}

// Check returns why the plant refuses a join, or nil. It
// changes nothing, since the plant may yet refuse the firm's items.
func (t *Table) Check(j Join) error {
	m, known := t.members[j.Name]
	if !known {
		m = &member{}
	}
	switch {
	case m.barredBy != nil && m.barred == j.Process:
		return fmt.Errorf("it broke the protocol: %w", m.barredBy)
	case m.connected && !m.broken && j.NewConnection && m.process != j.Process:
		return fmt.Errorf("%w, another process is connected as %s", ErrTemporary, j.Name)
	case !known && len(t.members) >= mostMembers:
		return fmt.Errorf("the plant knows of %d nodes, which is its limit", mostMembers)
	case !j.Buffers.equal(m.buffers) || !m.buffers.None() && j.Items > 0:
		return fmt.Errorf("the plant gives %s %s, and the node brings %s; see its --buffer-nodes and --resource-nodes", j.Name, m.buffers, j.Buffers)
	}
	return nil
}

// An Admission says what became of a node's agents.
type Admission struct {
	// KeptMemory is set if the join speaks for the agents that the plant knows.
	KeptMemory bool
	// Forgot is set if those agents are gone, and with them what the engine told them.
	Forgot bool
	// NewEpoch is set if the node is to start its agents afresh.
	NewEpoch bool
}

// Admit takes a join that has passed Check. The node gets an epoch only once there is an engine.
func (t *Table) Admit(j Join) (a Admission) {
	t.Expect(j.Name, Buffers{})
	m := t.members[j.Name]
	a.KeptMemory = j.Plant == t.plant && j.Epoch == m.epoch
	// On the same connection, a join may just have crossed the news of its epoch.
	a.Forgot = m.epoch != 0 && j.NewConnection && !a.KeptMemory
	if a.NewEpoch = t.running && (m.epoch == 0 || a.Forgot); a.NewEpoch {
		t.lastEpoch++
		m.epoch = t.lastEpoch
	}
	if j.NewConnection {
		m.connected, m.broken, m.silence = true, false, 0
	}
	m.process, m.released = j.Process, false
	return a
}

// Bar refuses a node's process from now on. Were one that broke the protocol
// let back in, it could renew its grace for ever.
func (t *Table) Bar(name string, cause error) {
	m := t.members[name]
	m.barred, m.barredBy = m.process, cause
}
