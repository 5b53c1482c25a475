package lab

import (
	"fmt"
	"io"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/metrics"
)

// A Recorder shows a run to the metrics, and keeps their history if it has one.
type Recorder struct {
	History *metrics.History
	span    metrics.Span
}

// Options show a run to onEvent, and to the collector unless that is nil.
func (r *Recorder) Options(onEvent func(actors.Event), collector *metrics.Collector) chaos.Options {
	if collector == nil {
		return chaos.Options{OnEvent: func(_ chaos.Time, event actors.Event) { onEvent(event) }}
	}
	return chaos.Options{
		OnStart: func(engine *actors.Engine) { collector.Watch(engine) },
		OnHit:   func(_ chaos.Time, hit fault.Hit) { collector.Faults(string(hit.Kind), 1) },
		OnEvent: func(at chaos.Time, event actors.Event) {
			onEvent(event)
			if collector.Observe(event); r.History != nil {
				r.History.Sample(time.Duration(at))
			}
		},
	}
}

// Finish tells a collector, unless it is nil, what only the end of a run can tell.
func Finish(collector *metrics.Collector, result *chaos.Result) {
	if r := result.Rolling; r != nil && collector != nil {
		collector.Rolled(r.Cost, r.HindsightCost, r.FillRate)
	}
}

// WriteHistory writes it as OpenMetrics, ending now.
func (r *Recorder) WriteHistory(w io.Writer) (err error) {
	r.span, err = r.History.WriteOpenMetrics(w, time.Now())
	return err
}

// Text says what time the written history covers, if there is one.
func (r *Recorder) Text() (text string) {
	if r.History != nil {
		text = fmt.Sprintf("the history runs from %s to %s\n", r.span.From.Format(time.RFC3339), r.span.To.Format(time.RFC3339))
	}
	if r.span.Stretch > 0 {
		text += report.Number(r.span.Stretch) + " s of it stand for 1 s of the run\n"
	}
	return text
}
