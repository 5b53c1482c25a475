package metrics

import (
	"cmp"
	"slices"
	"sync"
	"time"

	dto "github.com/prometheus/client_model/go"
	"google.golang.org/protobuf/proto"
)

// maxSamples bounds a history's memory.
const maxSamples = 256

// A History records a collector over a run that is too short to be scraped, or
// that runs on virtual time. It is safe for concurrent use.
type History struct {
	collector *Collector
	name      string

	mu      sync.Mutex
	ids     map[string]int
	series  []series
	samples []sample
	calls   int
	now     time.Duration
	err     error
}

type series struct {
	// family has the name, help and type, and no metrics.
	family *dto.MetricFamily
	last   *dto.Metric
}

type sample struct {
	at time.Duration
	// call counts the calls to Sample up to this one.
	call int
	// values are by series, and nil where one is absent. A value that has not
	// changed is shared with the sample before.
	values []*dto.Metric
}

// NewHistory starts a history with a sample at time 0. The name becomes the
// label instance, by which the dashboards tell runs apart.
func NewHistory(c *Collector, name string) *History {
	h := &History{collector: c, name: label(cmp.Or(name, "experiment")), ids: map[string]int{}}
	h.samples = append(h.samples, h.take())
	return h
}

// Sample records the metrics at a time since the run began, real or virtual. It
// may be called from an engine's OnEvent, after [Collector.Observe]. A sample
// costs as much as a scrape, so a long history skips ever more of a burst.
func (h *History) Sample(at time.Duration) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.now = max(h.now, at)
	h.calls++
	// A burst of events widens the stride, which must not hide the quiet ones after it.
	overdue := h.now-h.samples[len(h.samples)-1].at > h.now/(maxSamples/4)
	if stride := 1 + h.calls/(maxSamples/2); !overdue && h.calls-h.samples[len(h.samples)-1].call < stride {
		return
	}
	if h.samples = append(h.samples, h.take()); len(h.samples) > maxSamples {
		h.thin()
	}
}

// thin drops the sample whose neighbours are closest, in time and then in calls.
func (h *History) thin() {
	s, drop := h.samples, 1
	for i := 2; i < len(s)-1; i++ {
		if cmp.Or(
			cmp.Compare(s[i+1].at-s[i-1].at, s[drop+1].at-s[drop-1].at),
			cmp.Compare(s[i+1].call-s[i-1].call, s[drop+1].call-s[drop-1].call),
		) < 0 {
			drop = i
		}
	}
	h.samples = slices.Delete(s, drop, drop+1)
}

func (h *History) take() sample {
	families, err := h.collector.registry.Gather()
	h.err = cmp.Or(h.err, err)
	values := make([]*dto.Metric, len(h.series))
	for _, family := range families {
		metrics := family.Metric
		family.Metric = nil
		for _, metric := range metrics {
			key := family.GetName()
			for _, pair := range metric.Label {
				key += "\xff" + pair.GetValue()
			}
			id, known := h.ids[key]
			if !known {
				id = len(h.series)
				h.ids[key], h.series, values = id, append(h.series, series{family: family}), append(values, nil)
			}
			if !proto.Equal(h.series[id].last, metric) {
				h.series[id].last = metric
			}
			values[id] = h.series[id].last
		}
	}
	return sample{h.now, h.calls, values}
}
