//go:build external

package metrics

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"math"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/api"
	v1 "github.com/prometheus/client_golang/api/prometheus/v1"
	"github.com/prometheus/common/model"
)

func promtool(t *testing.T, stdin string, args ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "promtool", args...)
	cmd.Stdin = strings.NewReader(stdin)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("promtool %v: %v\n%s", args, err, out)
	}
}

// A server is a real Prometheus, asked as Grafana would ask it.
type server struct {
	v1.API
	t *testing.T
	// instance is the dashboards' variable, and step their time between points.
	instance string
	step     time.Duration
}

func startPrometheus(t *testing.T, config, data string) *server {
	t.Helper()
	path := filepath.Join(t.TempDir(), "prometheus.yml")
	rewrite(t, path, config)
	free := must(net.Listen("tcp", "127.0.0.1:0"))
	addr := free.Addr().String()
	free.Close()
	// It is killed, and says no more, when the test ends or after two minutes.
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	cmd := exec.CommandContext(ctx, "prometheus", "--config.file="+path, "--storage.tsdb.path="+data, "--web.listen-address="+addr)
	log := bufio.NewReader(must(cmd.StderrPipe()))
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		cancel()
		_ = cmd.Wait()
	})
	for said := ""; !strings.Contains(said, "Server is ready"); {
		line, err := log.ReadString('\n')
		if said += line; err != nil {
			t.Fatalf("Prometheus did not start:\n%s", said)
		}
	}
	go func() { _, _ = io.Copy(io.Discard, log) }()
	return &server{API: v1.NewAPI(must(api.NewClient(api.Config{Address: "http://" + addr}))), t: t}
}

// values returns the numbers that a query gives over a span, or at its end.
func (s *server) values(q target, span Span) (values []float64) {
	s.t.Helper()
	expr := strings.NewReplacer("$instance", s.instance,
		"$__rate_interval", model.Duration(4*s.step).String(), "$__interval", model.Duration(s.step).String()).Replace(q.Expr)
	if q.Instant {
		span.From = span.To
	}
	result, _, _, err := s.QueryRange(s.t.Context(), expr, v1.Range{Start: span.From, End: span.To, Step: s.step})
	if err != nil {
		s.t.Fatalf("%s: %v", expr, err)
	}
	for _, series := range result.(model.Matrix) {
		for _, point := range series.Values {
			if v := float64(point.Value); !math.IsNaN(v) && !math.IsInf(v, 0) {
				values = append(values, v)
			}
		}
	}
	return values
}

// awaitScrapes waits until Prometheus holds a few scrapes that began after the
// call, and returns the time of the last. A query for that time sees all of it.
func (s *server) awaitScrapes() (last time.Time) {
	s.t.Helper()
	since := time.Now()
	for range time.Tick(s.step) {
		result, _, _, err := s.Query(s.t.Context(), "up[2m]", time.Now())
		if err != nil || time.Since(since) > time.Minute {
			s.t.Fatalf("no scrapes (error: %v): %+v", err, must(s.Targets(s.t.Context())))
		}
		fresh := 0
		for _, series := range result.(model.Matrix) {
			for _, point := range series.Values {
				if point.Value == 1 && point.Timestamp.Time().After(since) {
					fresh, last = fresh+1, point.Timestamp.Time()
				}
			}
		}
		if fresh >= 5 {
			break
		}
	}
	return last
}

type target struct {
	Expr    string
	Instant bool
}

type grafanaPanel struct {
	Title   string
	Targets []target
}

// panels returns the committed panels by dashboard and title, and each annotation as one more.
func panels(t *testing.T) map[string][]target {
	t.Helper()
	all := map[string][]target{}
	for _, name := range []string{"plan", "resilience", "replanning"} {
		var board struct {
			Panels      []grafanaPanel
			Annotations struct{ List []struct{ Name, Expr string } }
		}
		if err := json.Unmarshal(must(os.ReadFile("deploy/grafana/dashboards/"+name+".json")), &board); err != nil {
			t.Fatal(err)
		}
		for _, p := range board.Panels {
			all[name+"/"+p.Title] = append(all[name+"/"+p.Title], p.Targets...)
		}
		for _, a := range board.Annotations.List {
			all["annotation/"+a.Name] = []target{{Expr: a.Expr}}
		}
	}
	return all
}
