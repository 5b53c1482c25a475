//go:build external

package metrics

import (
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/common/model"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

func TestPromtoolAcceptsTheRulesAndTheConfiguration(t *testing.T) {
	promtool(t, "", "test", "rules", "deploy/prometheus/alerts_test.yml")
	promtool(t, "", "check", "config", "deploy/prometheus/prometheus.yml")
}

// The service's, the nodes' and a history's figures come from other packages,
// so here they are fed in.
func surround(c *Collector) {
	c.WatchNodes(awkwardNodes)
	c.Request("/", http.StatusOK, time.Millisecond)
	c.StoreWrite(time.Millisecond, nil)
	c.Rolled(110, 100, 0.9)
}

// scraping returns a Prometheus that scrapes a collector, and the address of the metrics.
func scraping(t *testing.T, c *Collector) (*server, string) {
	open := must(c.Serve("0"))
	t.Cleanup(func() { open.Close() })
	address := strings.TrimSuffix(strings.TrimPrefix(open.URL(), "http://"), "/metrics")
	s := startPrometheus(t, configFor(t, "prometheus.yml", "127.0.0.1:9464", address), t.TempDir())
	s.instance, s.step = address, 250*time.Millisecond
	return s, open.URL()
}

// resourcePanels are empty for a plant with one capacity and no rules.
func resourcePanels() []string {
	return []string{
		"plan/Load by resource", "plan/What one more unit would save (estimate)",
		"plan/Overtime used", "plan/Short of safety stock", "plan/Left over", "plan/Lost buffers",
	}
}

func TestPrometheusShowsResources(t *testing.T) {
	t.Parallel()
	c := New(Options{})
	s, url := scraping(t, c)
	showCell(c)
	end := Span{To: s.awaitScrapes()}
	s.wantPanels(end, map[string]float64{"plan/Overtime used": 2, "plan/Short of safety stock": 4, "plan/Left over": 3, "plan/Lost buffers": 1})
	// Series come in order of period, and then of resource. The lost buffer is 0/0, and has no price.
	for name, want := range map[string][][]float64{
		"plan/Load by resource":                         {{1.5, 0.6, 0.5, 0.5, 0}, {1, 2, 1, 2, 1, 2}},
		"plan/What one more unit would save (estimate)": {{7, 1, 3, 0, 0}, {1, 2, 1, 2, 1, 2}},
	} {
		for k, q := range panels(t)[name] {
			if got := s.values(q, end); !slices.Equal(got, want[k]) {
				t.Errorf("%s shows %v, want %v", q.Expr, got, want[k])
			}
		}
	}
	promtool(t, must(get(url)), "check", "metrics")
}

func TestPrometheusScrapesARunWithFaults(t *testing.T) {
	t.Parallel()
	c := New(Options{})
	s, url := scraping(t, c)
	var pauses []time.Time
	d := runDrill(t, c, nothing, func() {
		surround(c)
		pauses = append(pauses, s.awaitScrapes())
	})
	s.wantPanels(Span{To: pauses[1]}, map[string]float64{"plan/Total cost": d.first.Cost.Total, "plan/Proven gap": *d.first.Gap})
	s.wantTheRunsFigures(d, Span{To: pauses[2]})
	promtool(t, must(get(url)), "check", "metrics")

	lost := d.loseABuffer(t)
	end := s.awaitScrapes()
	s.wantPanels(Span{To: end}, map[string]float64{"plan/State": 3, "resilience/Agents lost": 1, "plan/Total cost": lost.Cost.Total})
	// The gap was read above. A plan that lacks an agent has none.
	s.wantData(Span{From: pauses[0], To: end}, append(resourcePanels(), "plan/Proven gap"))
}

func TestAHistoryIsBackfilled(t *testing.T) {
	t.Parallel()
	c := New(Options{})
	h, began := NewHistory(c, "drill"), time.Now()
	sample := func() { h.Sample(time.Since(began)) }
	d := runDrill(t, c, sample, func() {
		surround(c)
		sample()
	})
	var text strings.Builder
	span := must(h.WriteOpenMetrics(&text, time.Now()))
	path, data := filepath.Join(t.TempDir(), "history.om"), t.TempDir()
	rewrite(t, path, text.String())
	promtool(t, "", "tsdb", "create-blocks-from", "openmetrics", path, data)
	s := startPrometheus(t, "", data)
	s.instance, s.step = "drill", step
	s.wantTheRunsFigures(d, span)
	s.wantData(span, append(resourcePanels(), "resilience/Memory", "resilience/Processor time", "annotation/Lost agents"))
}

// configFor is a committed configuration with other addresses, and quicker scrapes.
func configFor(t *testing.T, name string, oldNew ...string) string {
	t.Helper()
	config := string(must(os.ReadFile("deploy/prometheus/" + name)))
	oldNew = append(oldNew, "scrape_interval: 5s", "scrape_interval: 250ms", "alerts.yml", must(filepath.Abs("deploy/prometheus/alerts.yml")))
	for pair := range slices.Chunk(oldNew, 2) {
		if !strings.Contains(config, pair[0]) {
			t.Fatalf("%s does not say %s", name, pair[0])
		}
	}
	return strings.NewReplacer(oldNew...).Replace(config)
}

func (d *drill) loseABuffer(t *testing.T) *lotsize.Plan {
	t.Helper()
	d.engine.Strike(protocol.BufferAt(2), actors.Loss)
	<-d.lost
	return must(d.engine.Wait(t.Context()))
}

func (s *server) wantTheRunsFigures(d *drill, span Span) {
	s.t.Helper()
	plan := d.replanned
	s.wantPanels(span, map[string]float64{
		"plan/State":                  0,
		"plan/Total cost":             plan.Cost.Total,
		"resilience/Faults injected":  float64(d.struck),
		"resilience/Restarts":         float64(d.first.Stats.Restarts + plan.Stats.Restarts),
		"replanning/Replans":          1,
		"replanning/Liquids affected": float64(plan.Replan.Affected),
		"replanning/Liquids changed":  float64(plan.Replan.Changed),
		"replanning/Share affected":   float64(plan.Replan.Affected) / float64(plan.Replan.Agents),
		"replanning/Lots moved":       float64(plan.Replan.LotsMoved),
		"replanning/Owners woken":     float64(plan.Replan.OwnersWoken),
		"replanning/Move cost":        *plan.Replan.MoveCost,
		"replanning/Fill rate":        0.9,
		"replanning/Change in cost":   plan.Cost.Total - d.first.Cost.Total,
	})
	owners, _, _, err := s.LabelValues(s.t.Context(), "owner", nil, time.Time{}, time.Time{})
	for _, name := range awkwardOwners {
		if !slices.Contains(owners, model.LabelValue(label(name))) {
			s.t.Errorf("the owner %q is not among %q (error: %v)", name, owners, err)
		}
	}
}

// wantPanels checks what panels with one number show.
func (s *server) wantPanels(span Span, want map[string]float64) {
	s.t.Helper()
	all := panels(s.t)
	for name, value := range want {
		if got := s.values(all[name][0], span); !slices.Equal(got, []float64{value}) {
			s.t.Errorf("%s shows %v, want %v", name, got, value)
		}
	}
}

// wantData checks that every query gives a number, but for the panels that cannot.
func (s *server) wantData(span Span, except []string) {
	s.t.Helper()
	queries := 0
	for name, targets := range panels(s.t) {
		for _, q := range targets {
			queries++
			if empty := len(s.values(q, span)) == 0; empty != slices.Contains(except, name) {
				s.t.Errorf("%s: empty is %v for %s", name, empty, q.Expr)
			}
		}
	}
	s.t.Logf("ran %d queries", queries)
}
