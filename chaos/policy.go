package chaos

import (
	"time"

	"github.com/spillover-engine/spillover/chaos/internal/field"
	"github.com/spillover-engine/spillover/chaos/internal/tree"
	"github.com/spillover-engine/spillover/lotsize/source"
	"github.com/spillover-engine/spillover/supervision"
)

// off switches a setting off. A file says 0 or off for it, since there a default is a field left out.
const off = -1

func decodePolicy(n *source.Node) (p supervision.Policy) {
	strategy := func(n *source.Node) supervision.Strategy {
		return supervision.Strategy(n.OneOf(string(supervision.OneForOne), string(supervision.AllForOne), string(supervision.None)))
	}
	if n.Kind() == source.Text {
		return supervision.Policy{Strategy: strategy(n)}
	}
	if n == nil || !n.Fields("strategy", "max_restarts", "window", "backoff", "max_backoff", "escalate", "watchdog") {
		return p
	}
	span := func(key string) time.Duration { return setting(n.Get(key), field.Time) }
	return supervision.Policy{
		Strategy: strategy(n.Get("strategy")), MaxRestarts: setting(n.Get("max_restarts"), field.Whole), Escalate: n.Get("escalate").Bool(),
		Window: span("window"), Backoff: span("backoff"), MaxBackoff: span("max_backoff"), Watchdog: span("watchdog"),
	}
}

func setting[T int | time.Duration](n *source.Node, read func(*source.Node) T) T {
	if n == nil {
		return 0
	}
	if n.Kind() != source.Text || n.Text() != "off" {
		if value := read(n); value > 0 {
			return value
		}
	}
	return off
}

func encodePolicy(p supervision.Policy) (o tree.Object) {
	span := func(key string, value time.Duration) {
		if value < 0 {
			o.Put(key, "off")
		} else {
			o.Put(key, value)
		}
	}
	o.Put("strategy", p.Strategy)
	if p.MaxRestarts != 0 {
		o.Put("max_restarts", new(max(p.MaxRestarts, 0)))
	}
	span("window", p.Window)
	span("backoff", p.Backoff)
	span("max_backoff", p.MaxBackoff)
	o.Put("escalate", p.Escalate)
	span("watchdog", p.Watchdog)
	return o
}
