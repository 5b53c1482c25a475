package lab

import (
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/metrics"
)

// Watch returns options that show a run to onEvent, and to a collector and its history unless they are nil.
func Watch(onEvent func(actors.Event), collector *metrics.Collector, history *metrics.History) chaos.Options {
	if collector == nil {
		return chaos.Options{OnEvent: func(_ chaos.Time, event actors.Event) { onEvent(event) }}
	}
	return chaos.Options{
		OnStart: func(engine *actors.Engine) { collector.Watch(engine) },
		OnHit:   func(_ chaos.Time, hit fault.Hit) { collector.Faults(string(hit.Kind), 1) },
		OnEvent: func(at chaos.Time, event actors.Event) {
			onEvent(event)
			if collector.Observe(event); history != nil {
				history.Sample(time.Duration(at))
			}
		},
	}
}
