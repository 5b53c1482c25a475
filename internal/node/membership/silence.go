package membership

import "time"

const (
	// Heartbeat is how often each end of a connection shows that it is alive.
	// Silence is counted in one's own heartbeats, and not by the clock, so that a
	// process that was itself paused holds that against nobody.
	Heartbeat = 250 * time.Millisecond
	// HangUpAfter is the longest silence that either end of a connection bears.
	HangUpAfter = 20 * Heartbeat
	// suspectAfter is the silence at which a connected node no longer counts as up.
	suspectAfter = 6 * Heartbeat
)

// Observe notes how a node's connection stands. The other methods go by the latest such news.
func (t *Table) Observe(name string, silence time.Duration, broken bool) {
	m := t.members[name]
	m.silence, m.broken = silence, broken
}

// Disconnect notes that the plant has hung up on a node, whose silence goes on from there.
func (t *Table) Disconnect(name string) { t.members[name].connected = false }

// A Lapse is a node on which the plant must hang up, for either reason or both.
type Lapse struct {
	Name string
	// Broken is set if its connection has ended, and Expired if its grace has, which released it.
	Broken, Expired bool
}

// Tick lets one heartbeat's time pass. Nobody is released before there is an engine.
func (t *Table) Tick() (lapses []Lapse) {
	for _, name := range t.Names() {
		m := t.members[name]
		lapse := Lapse{Name: name, Broken: m.connected && m.broken}
		if !m.connected || m.broken {
			m.silence += Heartbeat
		}
		if lapse.Expired = t.running && !m.released && m.silence > t.grace; lapse.Expired {
			t.Release(name)
		}
		if lapse.Broken || lapse.Expired {
			m.connected, lapses = false, append(lapses, lapse)
		}
	}
	return lapses
}
