// Package api serves a plant over HTTP: its API, its metrics and its live page.
package api

import (
	"cmp"
	_ "embed"
	"log/slog"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/metrics"
)

// DefaultMaxBody is the size of the largest request body, in bytes.
const DefaultMaxBody = 32 << 20

//go:embed openapi.yaml
var openAPI []byte

// Options configure a handler. The zero value serves loopback, without a token.
type Options struct {
	// Token, if set, is needed for all that tells of the plant.
	Token string
	// Hosts are the names by which the server may be reached, beside localhost
	// and the address that a request came in on.
	Hosts   []string
	MaxBody int64
	Log     *slog.Logger
}

// A front is what the servers of a plant and of a firm share: the guards, the
// reading of requests, and the metrics.
type front struct {
	Options
	scrapes http.Handler
}

func newFront(opts Options, collector *metrics.Collector) front {
	opts.MaxBody, opts.Log = cmp.Or(opts.MaxBody, DefaultMaxBody), cmp.Or(opts.Log, slog.New(slog.DiscardHandler))
	return front{opts, collector.Handler()}
}

type server struct {
	front
	plant   *service.Plant
	mu      sync.Mutex
	last    *view
	writing sync.Mutex
}

// A handler leaves it to its caller to answer an error.
type handler func(http.ResponseWriter, *http.Request) error

type route struct {
	// path may have parts such as {n}.
	method, path string
	// open routes need no token.
	open   bool
	handle handler
}

func (s *server) routes() []route {
	return []route{
		{http.MethodGet, "/-/healthy", true, healthy},
		{http.MethodGet, "/-/ready", true, s.ready},
		{http.MethodGet, "/metrics", false, s.metrics},
		{http.MethodGet, "/api/v1/plan", false, s.stored(func(now *service.Snapshot) []byte { return now.PlanJSON })},
		{http.MethodGet, "/api/v1/problem", false, s.stored(func(now *service.Snapshot) []byte { return now.ProblemJSON })},
		{http.MethodPut, "/api/v1/problem", false, s.change(readUpload, tableParameters()...)},
		{http.MethodPost, "/api/v1/changes", false, s.change(readChanges)},
		{http.MethodGet, "/api/v1/plan.xlsx", false, s.current(s.workbook)},
		{http.MethodGet, "/api/v1/explain", false, s.current(s.explain)},
		{http.MethodGet, "/api/v1/resources", false, s.current(listResources)},
		{http.MethodGet, "/api/v1/revisions", false, s.current(s.listRevisions)},
		{http.MethodGet, "/api/v1/revisions/{n}", false, s.current(showRevision)},
		{http.MethodGet, "/api/v1/revisions/{n}/difference", false, s.current(showDifference)},
		{http.MethodPost, "/api/v1/revisions/{n}/restore", false, s.change(readRestore)},
		{http.MethodPost, "/api/v1/nodes/{name}/retire", false, s.change(readRetire)},
		{http.MethodGet, "/", true, file("text/html; charset=utf-8", pageHTML)},
		{http.MethodGet, "/live.js", true, file(scriptType, pageJS)},
		{http.MethodGet, "/modules/{name}", true, module},
		{http.MethodGet, "/live.css", true, styles()},
		{http.MethodGet, "/api/v1/openapi.yaml", true, file("application/yaml", openAPI)},
		{http.MethodGet, "/api/v1/faults", false, s.listFaults},
		{http.MethodPost, "/api/v1/faults", false, s.injectFaults},
		{http.MethodDelete, "/api/v1/faults", false, s.clearFaults},
		{http.MethodGet, "/api/v1/status", false, s.status},
		{http.MethodGet, "/api/v1/charts/load.svg", false, s.drawn(func(v *view) (string, error) { return v.loadChart() })},
		{http.MethodGet, "/api/v1/charts/cost.svg", false, s.drawn(s.costChart)},
	}
}

// Routes lists the paths, for the labels of the metrics.
func Routes() (paths []string) {
	for _, route := range new(server).routes() {
		paths = append(paths, route.path)
	}
	return slices.Compact(paths)
}

func newHandler(plant *service.Plant, opts Options) http.Handler {
	s := &server{front: newFront(opts, plant.Metrics()), plant: plant}
	return s.logged(s.guarded(s.routes()))
}

// matches gives a request that has the route's path its pattern and path values.
func (rt route) matches(r *http.Request) bool {
	want, got := strings.Split(rt.path, "/"), strings.Split(r.URL.Path, "/")
	if !slices.EqualFunc(want, got, func(part, text string) bool { return part == text || strings.HasPrefix(part, "{") }) {
		return false
	}
	for i, part := range want {
		if strings.HasPrefix(part, "{") {
			r.SetPathValue(strings.Trim(part, "{}"), got[i])
		}
	}
	r.Pattern = rt.path
	return true
}

// dispatch stands in for http.ServeMux, whose own refusals are not JSON.
func (s *front) dispatch(routes []route, w http.ResponseWriter, r *http.Request) error {
	var allowed []string
	for _, route := range routes {
		switch {
		case !route.matches(r):
		case route.method != r.Method && (route.method != http.MethodGet || r.Method != http.MethodHead):
			allowed = append(allowed, route.method)
		case !route.open && !s.authorised(r):
			w.Header().Set("WWW-Authenticate", `Bearer realm="spillover"`)
			return refuse(http.StatusUnauthorized, "unauthorized", "send the server's token in the header Authorization: Bearer TOKEN")
		default:
			return route.handle(w, r)
		}
	}
	if allowed == nil {
		return errNoRoute
	}
	w.Header().Set("Allow", strings.Join(allowed, ", "))
	return refuse(http.StatusMethodNotAllowed, "method_not_allowed", "this route takes %s", strings.Join(allowed, " or "))
}

const plainText = "text/plain; charset=utf-8"

var healthy = file(plainText, []byte("Spillover is healthy.\n"))

func (s *server) ready(w http.ResponseWriter, r *http.Request) error {
	if s.plant.Current() == nil {
		return errNotReady
	}
	return file(plainText, []byte("Spillover is ready.\n"))(w, r)
}

func (s *front) metrics(w http.ResponseWriter, r *http.Request) error {
	s.scrapes.ServeHTTP(w, r)
	return nil
}

func file(contentType string, content []byte) handler {
	return func(w http.ResponseWriter, _ *http.Request) error {
		w.Header().Set("Content-Type", contentType)
		_, _ = w.Write(content) // There is nobody left to tell of a failure.
		return nil
	}
}
