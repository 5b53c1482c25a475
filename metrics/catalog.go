package metrics

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/prometheus/client_golang/prometheus"
)

const prefix = "spillover_"

// durationBuckets reach from a restart in place to a long search, in seconds.
var durationBuckets = []float64{1e-5, 1e-4, .001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 5, 10, 30, 60}

// A catalog is all of a collector's metrics: those counted as things happen,
// and those that readers work out at each scrape.
type catalog struct {
	counted []prometheus.Collector
	descs   []*prometheus.Desc
	readers []func(scrape)
}

// A reading is a metric whose value is worked out at each scrape.
type reading struct {
	desc *prometheus.Desc
	kind prometheus.ValueType
}

type scrape chan<- prometheus.Metric

func (s scrape) put(r reading, value float64, labels ...string) {
	s <- prometheus.MustNewConstMetric(r.desc, r.kind, value, labels...)
}

func (m *catalog) onScrape(read func(scrape)) { m.readers = append(m.readers, read) }

func (m *catalog) gauge(name, help string, labels ...string) reading {
	desc := prometheus.NewDesc(prefix+name, help, labels, nil)
	m.descs = append(m.descs, desc)
	return reading{desc, prometheus.GaugeValue}
}

// total is a counter that somebody else keeps.
func (m *catalog) total(name, help string, labels ...string) reading {
	return reading{m.gauge(name, help, labels...).desc, prometheus.CounterValue}
}

func (m *catalog) counters(name, help string, labels ...string) *prometheus.CounterVec {
	vec := prometheus.NewCounterVec(prometheus.CounterOpts{Name: prefix + name, Help: help}, labels)
	m.counted = append(m.counted, vec)
	return vec
}

func (m *catalog) counter(name, help string) prometheus.Counter {
	return m.counters(name, help).WithLabelValues()
}

func (m *catalog) histograms(name, help string, buckets []float64, labels ...string) *prometheus.HistogramVec {
	vec := prometheus.NewHistogramVec(prometheus.HistogramOpts{Name: prefix + name, Help: help, Buckets: buckets}, labels)
	m.counted = append(m.counted, vec)
	return vec
}

func (m *catalog) durations(name, help string) prometheus.Observer {
	return m.histograms(name, help, durationBuckets).WithLabelValues()
}

// Label values that no user's text can take.
const (
	nameless = "(none)"
	others   = "(other)"
)

// label turns a user's text into a label value, and never two texts into the
// same one. Text that is not printable UTF-8, or could pass for one of our own
// values, is quoted as in Go.
func label(text string) string {
	switch {
	case text == "":
		return nameless
	case text == nameless, text == others, text[0] == '"', !utf8.ValidString(text),
		strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) }):
		return strconv.QuoteToGraphic(text)
	}
	return text
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}
