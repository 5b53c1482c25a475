// Package metrics reports on a running engine in Prometheus's formats.
//
// A [Collector] counts events as they come, at constant cost, and works out
// everything else when it is scraped. docs/metrics.md lists the metrics.
package metrics

//go:generate go run ./internal/dashboards deploy/grafana/dashboards

import (
	"cmp"
	"runtime"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/spillover-engine/spillover/actors"
)

// Options configure a collector. The zero value is ready to use.
type Options struct {
	// Version is the program's, for spillover_build_info.
	Version string
	// FaultKinds are kinds of fault to count from zero, besides crash, hang,
	// drop, duplicate and delay.
	FaultKinds []string
	// Routes are the HTTP routes that [Collector.Request] tells apart.
	Routes []string
	// MaxPeriods, MaxOwners and MaxNodes cap how many of each have series of
	// their own. The defaults are 200, 20 and 50, and a negative number means none.
	MaxPeriods, MaxOwners, MaxNodes int
	// MaxResources does the same for resources, and defaults to 20.
	MaxResources int
}

// A Collector holds the metrics of one plant. It is a [prometheus.Collector],
// so it can join a program's own registry. It is safe for concurrent use.
type Collector struct {
	catalog catalog
	events  *eventMetrics
	plan    *planMetrics
	census  *censusMetrics
	nodes   *nodeMetrics
	service *serviceMetrics
	rolling *rollingMetrics
	// registry holds this collector alone.
	registry *prometheus.Registry
}

// New returns a collector whose counters all stand at zero.
func New(opts Options) *Collector {
	c := &Collector{registry: prometheus.NewRegistry()}
	m := &c.catalog
	build := m.gauge("build_info", "Always 1. The labels name the program's version and Go's.", "version", "goversion")
	m.onScrape(func(s scrape) { s.put(build, 1, label(cmp.Or(opts.Version, "unknown")), runtime.Version()) })
	c.events = newEventMetrics(m, opts.FaultKinds)
	c.plan = newPlanMetrics(m, limit(opts.MaxPeriods, 200), limit(opts.MaxOwners, 20), limit(opts.MaxResources, 20))
	c.census = newCensusMetrics(m)
	c.nodes = newNodeMetrics(m, limit(opts.MaxNodes, 50))
	c.service = newServiceMetrics(m, opts.Routes)
	c.rolling = newRollingMetrics(m)
	c.registry.MustRegister(c)
	return c
}

func limit(given, fallback int) int { return max(cmp.Or(given, fallback), 0) }

// Observe takes an engine's event, and suits actors.Options.OnEvent. The plan's
// metrics are those of the last Published plan that has its Problem set.
func (c *Collector) Observe(event actors.Event) {
	if published, ok := event.(actors.Published); ok && published.Plan.Problem != nil {
		c.plan.publish(published)
	}
	c.events.observe(event)
}

// Describe implements [prometheus.Collector].
func (c *Collector) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range c.catalog.descs {
		out <- desc
	}
	for _, counted := range c.catalog.counted {
		counted.Describe(out)
	}
}

// Collect implements [prometheus.Collector]. It takes time in step with the
// plant's size, and wakes no agent.
func (c *Collector) Collect(out chan<- prometheus.Metric) {
	for _, read := range c.catalog.readers {
		read(out)
	}
	for _, counted := range c.catalog.counted {
		counted.Collect(out)
	}
}
