package metrics

import (
	"bufio"
	"cmp"
	"io"
	"maps"
	"math"
	"slices"
	"time"

	dto "github.com/prometheus/client_model/go"
	"github.com/prometheus/common/expfmt"
)

const (
	// step is the scrape interval of deploy/prometheus/prometheus.yml, which Grafana's rates assume.
	step = 5 * time.Second
	// A run is drawn over at least shortest and at most longest.
	shortest, longest = 10 * time.Minute, time.Hour
	// margin is how long the first and last samples are held, so that a rate sees every rise.
	margin = time.Minute
)

// A Span is the time over which a written history lies.
type Span struct {
	From, To time.Time
	// Stretch is how many seconds on the time axis stand for one of the run.
	// It is 0 if the run's clock never moved.
	Stretch float64
}

// WriteOpenMetrics writes the history, ending with the metrics as they are now,
// for "promtool tsdb create-blocks-from openmetrics".
//
// Every series gets a point each 5 s, the last of them at end. A run shorter
// than ten minutes is stretched to that, and one longer than an hour is shrunk
// to that. Samples that share a time, as they do on a virtual clock, are set
// apart in their order. Only timestamps are changed, never values.
func (h *History) WriteOpenMetrics(w io.Writer, end time.Time) (Span, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	samples := append(slices.Clip(h.samples), h.take())
	if h.err != nil {
		return Span{}, h.err
	}
	length := min(max(h.now, shortest), longest).Truncate(step)
	span := Span{To: end.Truncate(time.Second)}
	span.From = span.To.Add(-length - 2*margin)
	if h.now > 0 {
		span.Stretch = length.Seconds() / h.now.Seconds()
	}
	points := resample(samples, length)
	out := bufio.NewWriter(w)
	for _, ids := range h.families() {
		if _, err := expfmt.MetricFamilyToOpenMetrics(out, h.family(ids, points, span.From)); err != nil {
			return Span{}, err
		}
	}
	if _, err := expfmt.FinalizeOpenMetrics(out); err != nil {
		return Span{}, err
	}
	return span, out.Flush()
}

// resample returns the sample that holds at each step of the length and its margins.
func resample(samples []sample, length time.Duration) []sample {
	last := len(samples) - 1
	// Where the clock stood still, each call to Sample counts as the mean time between calls.
	perCall := float64(max(samples[last].at, 1)) / float64(max(samples[last].call, 1))
	places := make([]float64, len(samples))
	for i := 1; i <= last; i++ {
		gap := float64(samples[i].at - samples[i-1].at)
		places[i] = places[i-1] + cmp.Or(gap, perCall*float64(samples[i].call-samples[i-1].call))
	}
	var points []sample
	i := 0
	for at := -margin; at <= length+margin; at += step {
		for i < last && at > 0 && places[i+1] <= places[last]*(float64(at)/float64(length)) {
			i++
		}
		points = append(points, samples[i])
	}
	return points
}

// families groups the series by name, since OpenMetrics forbids interleaving them.
func (h *History) families() (groups [][]int) {
	byName := map[string][]int{}
	for id, s := range h.series {
		byName[s.family.GetName()] = append(byName[s.family.GetName()], id)
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		groups = append(groups, byName[name])
	}
	return groups
}

func (h *History) family(ids []int, points []sample, from time.Time) *dto.MetricFamily {
	head := h.series[ids[0]].family
	family := &dto.MetricFamily{Name: head.Name, Help: head.Help, Type: head.Type}
	target := []*dto.LabelPair{{Name: new("instance"), Value: &h.name}, {Name: new("job"), Value: new("spillover")}}
	for _, id := range ids {
		labels := slices.Concat(target, h.series[id].last.Label)
		var value *dto.Metric
		for i, point := range points {
			switch {
			case id < len(point.values) && point.values[id] != nil:
				value = point.values[id]
			case value == nil:
				continue
			case value.Gauge != nil:
				// The format cannot end a series, and Prometheus would repeat its
				// last value for five minutes: a bound that no longer holds, say.
				value = &dto.Metric{Gauge: &dto.Gauge{Value: new(math.NaN())}}
			}
			family.Metric = append(family.Metric, &dto.Metric{
				Label: labels, Gauge: value.Gauge, Counter: value.Counter, Histogram: value.Histogram,
				TimestampMs: new(from.Add(time.Duration(i) * step).UnixMilli()),
			})
		}
	}
	return family
}
