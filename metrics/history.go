package metrics

import (
	"cmp"
	"sync"
	"time"

	dto "github.com/prometheus/client_model/go"
	"google.golang.org/protobuf/proto"
)

// maxSamples bounds a history's memory and its cost to the run.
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
	// Of the calls to Sample, one in every stride is kept.
	calls, stride int
	now           time.Duration
	err           error
}

type series struct {
	// family has the name, help and type, and no metrics.
	family *dto.MetricFamily
	last   *dto.Metric
}

type sample struct {
	at time.Duration
	// values are by series, and nil where one is absent. A value that has not
	// changed is shared with the sample before.
	values []*dto.Metric
}

// NewHistory starts a history with a sample at time 0. The name becomes the
// label instance, by which the dashboards tell runs apart.
func NewHistory(c *Collector, name string) *History {
	h := &History{collector: c, name: label(cmp.Or(name, "experiment")), ids: map[string]int{}, stride: 1}
	h.samples = append(h.samples, h.take())
	return h
}

// Sample records the metrics at a time since the run began, real or virtual. It
// may be called from an engine's OnEvent, after [Collector.Observe]. A sample
// costs as much as a scrape, so a long history keeps ever fewer of them.
func (h *History) Sample(at time.Duration) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.now = max(h.now, at)
	if h.calls++; h.calls%h.stride != 0 {
		return
	}
	if h.samples = append(h.samples, h.take()); len(h.samples) <= maxSamples {
		return
	}
	var kept []sample
	for i := 0; i < len(h.samples); i += 2 {
		kept = append(kept, h.samples[i])
	}
	h.samples, h.stride = kept, 2*h.stride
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
	return sample{h.now, values}
}
