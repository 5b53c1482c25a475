package metrics

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

// An Outcome is what became of a request to change the problem.
type Outcome string

// The outcomes.
const (
	// Applied is a change that was stored and replanned.
	Applied Outcome = "applied"
	// Previewed is a dry run.
	Previewed Outcome = "previewed"
	// Repeated is a retry of a change that had been applied.
	Repeated Outcome = "repeated"
	// Refused is bad input.
	Refused Outcome = "refused"
	// Failed is a sound change that could not be stored or replanned.
	Failed Outcome = "failed"
)

var statusClasses = [...]string{"2xx", "3xx", "4xx", "5xx"}

type serviceMetrics struct {
	routes            []string
	requests, changes *prometheus.CounterVec
	latency           *prometheus.HistogramVec
	writes            prometheus.Observer
	writeErrors       prometheus.Counter
	storeBytes        atomic.Int64
}

func newServiceMetrics(m *catalog, routes []string) *serviceMetrics {
	v := &serviceMetrics{
		routes:   slices.Clone(routes),
		requests: m.counters("http_requests_total", "HTTP requests answered. The code is 2xx, 3xx, 4xx or 5xx.", "route", "code"),
		latency: m.histograms("http_request_duration_seconds", "Time to answer an HTTP request.",
			[]float64{.001, .005, .025, .1, .5, 2.5, 10, 60}, "route"),
		changes:     m.counters("changes_total", "Requests to change the problem: applied, previewed, repeated, refused or failed.", "outcome"),
		writes:      m.durations("store_write_duration_seconds", "Time to write to the state folder."),
		writeErrors: m.counter("store_write_errors_total", "Writes to the state folder that failed."),
	}
	size := m.gauge("store_size_bytes", "Size of the stored state, or 0 without any.")
	m.onScrape(func(s scrape) { s.put(size, float64(v.storeBytes.Load())) })
	for _, outcome := range []Outcome{Applied, Previewed, Repeated, Refused, Failed} {
		v.changes.WithLabelValues(string(outcome))
	}
	for _, route := range slices.Concat(routes, []string{others}) {
		v.latency.WithLabelValues(v.routeLabel(route))
		for _, class := range statusClasses {
			v.requests.WithLabelValues(v.routeLabel(route), class)
		}
	}
	return v
}

func (v *serviceMetrics) routeLabel(route string) string {
	if slices.Contains(v.routes, route) {
		return label(route)
	}
	return others
}

// Request counts an HTTP request. Routes that [Options.Routes] does not name
// count as one, so that no client can add series.
func (c *Collector) Request(route string, status int, took time.Duration) {
	route = c.service.routeLabel(route)
	c.service.requests.WithLabelValues(route, statusClasses[min(max(status/100, 2), 5)-2]).Inc()
	c.service.latency.WithLabelValues(route).Observe(took.Seconds())
}

// Change counts a request to change the problem.
func (c *Collector) Change(outcome Outcome) {
	c.service.changes.WithLabelValues(label(string(outcome))).Inc()
}

// StoreWrite counts a write to the durable state, which failed if err is set.
func (c *Collector) StoreWrite(took time.Duration, err error) {
	c.service.writes.Observe(took.Seconds())
	c.service.writeErrors.Add(oneIf(err != nil))
}

// StoreSize sets the size of the durable state.
func (c *Collector) StoreSize(bytes int64) { c.service.storeBytes.Store(bytes) }
