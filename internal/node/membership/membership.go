// Package membership has the rules by which a plant admits its nodes, waits for
// silent ones and releases them. A [Table] is a plain state machine: events go
// in, decisions come out, and time passes only by [Table.Tick]. So the same
// rules run on a network and on a simulator's virtual time.
package membership

import (
	"maps"
	"slices"
	"time"
)

// A State is how a node stands with the plant.
type State string

// The states have the names that the metrics give them.
const (
	// Up is a node whose heartbeats arrive.
	Up State = "up"
	// Suspect is a silent node within its grace, which keeps its allocations.
	Suspect State = "suspect"
	// Released is a node that has left, or has outstayed its grace.
	Released State = "released"
)

// A Table has every node that a plant knows of. It is not safe for concurrent use.
type Table struct {
	plant   uint64
	grace   time.Duration
	members map[string]*member
	// running is set once there is an engine.
	running   bool
	lastEpoch uint32
}

type member struct {
	buffers Buffers
	// process is that of its last admitted join.
	process uint64
	// connected holds from a join until the plant hangs up, and broken once that connection has ended.
	connected, broken bool
	silence           time.Duration
	epoch             uint32
	released          bool
	// barred is a process that broke the protocol, for this reason.
	barred   uint64
	barredBy error
}

// New returns an empty table. The number tells this start of the plant from others.
func New(plant uint64, grace time.Duration) *Table {
	return &Table{plant: plant, grace: grace, members: map[string]*member{}}
}

// Expect enters a node that has yet to join, and so starts its grace. A firm has no buffers.
func (t *Table) Expect(name string, buffers Buffers) {
	if t.members[name] == nil {
		t.members[name] = &member{buffers: buffers}
	}
}

// Names returns the nodes in order. Only Expect, Check and Admit take any other name.
func (t *Table) Names() []string { return slices.Sorted(maps.Keys(t.members)) }

// State returns how a node stands, and for how long it has been silent.
func (t *Table) State(name string) (State, time.Duration) {
	switch m := t.members[name]; {
	case m.released:
		return Released, m.silence
	case !m.connected || m.broken || m.silence >= suspectAfter:
		return Suspect, m.silence
	default:
		return Up, m.silence
	}
}

// Epoch returns that of a node's agents, or 0 while the engine has not met them.
func (t *Table) Epoch(name string) uint32 { return t.members[name].epoch }

// Start notes a new engine, to which every node's agents are strangers. An absent
// firm with no items there has nothing to keep; all others are waited for.
func (t *Table) Start(hasItems map[string]bool) {
	t.running = true
	for name, m := range t.members {
		m.epoch, m.released = 0, !m.connected && m.buffers.None() && !hasItems[name]
	}
}

// Forget notes that the engine has no more use for a node's agents.
func (t *Table) Forget(name string) { t.members[name].epoch = 0 }

// Release ends a node's claim to its allocations, and its agents' epoch.
func (t *Table) Release(name string) {
	m := t.members[name]
	m.epoch, m.released = 0, true
}
