// Package supervision runs workers as protoactor actors under a restart policy:
// a budget, exponential backoff on an injected clock, escalation and a
// watchdog. It knows nothing of planning.
package supervision

import (
	"cmp"
	"time"
)

// A Strategy says whom a supervisor restarts when a child fails.
type Strategy string

// The strategies. The zero value is OneForOne.
const (
	// OneForOne restarts the child that failed.
	OneForOne Strategy = "one_for_one"
	// AllForOne restarts its siblings with it.
	AllForOne Strategy = "all_for_one"
	// None restarts nobody: the first failure loses the child for good.
	None Strategy = "none"
)

// A Policy is how every supervisor of a tree treats failures. The zero value is
// ready to use, and a negative number switches a setting off.
type Policy struct {
	Strategy Strategy
	// MaxRestarts is each child's budget within Window. The default is 100.
	MaxRestarts int
	// Window is how long a failure counts. The default is 10 s.
	Window time.Duration
	// Backoff delays a child's second restart within Window, and doubles with
	// each one after it. The first restart is immediate. The default is 1 ms.
	Backoff time.Duration
	// MaxBackoff caps the delay. The default is 50 times Backoff, at which a
	// crash loop still spends the default budget within the default window.
	MaxBackoff time.Duration
	// Escalate makes a child past its budget fail its supervisor, whose restart
	// gives it a new budget. Without it the child is lost for good.
	Escalate bool
	// Watchdog is how long a child may spend on one message. One that is stuck
	// is failed within twice that time. The default is 5 s.
	Watchdog time.Duration
}

func (p Policy) withDefaults() Policy {
	p.MaxRestarts = max(cmp.Or(p.MaxRestarts, 100), 0)
	p.Window = cmp.Or(p.Window, 10*time.Second)
	p.Backoff = max(cmp.Or(p.Backoff, time.Millisecond), 0)
	p.MaxBackoff = cmp.Or(p.MaxBackoff, 50*p.Backoff)
	if p.MaxBackoff < 0 {
		p.MaxBackoff = time.Hour
	}
	p.Watchdog = cmp.Or(p.Watchdog, 5*time.Second)
	if p.Strategy == None {
		p.MaxRestarts, p.Escalate = 0, false
	}
	return p
}

// record adds a failure to a history and forgets those outside the window.
func (p Policy) record(failures []time.Duration, now time.Duration) []time.Duration {
	for p.Window > 0 && len(failures) > 0 && now-failures[0] >= p.Window {
		failures = failures[1:]
	}
	return append(failures, now)
}

// delay is the wait before the restart that answers the nth failure in a window.
func (p Policy) delay(n int) time.Duration {
	if n <= 1 || p.Backoff == 0 {
		return 0
	}
	wait := p.Backoff
	for ; n > 2 && wait < p.MaxBackoff; n-- {
		wait *= 2
	}
	return min(wait, p.MaxBackoff)
}
