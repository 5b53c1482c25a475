package api

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

const (
	token  = "0123456789abcdef"
	outage = `{"changes": [{"kind": "capacity", "period": 4, "scale": 0.5}]}`
)

var description = sync.OnceValues(func() (*openapi3.T, error) { return openapi3.NewLoader().LoadFromData(openAPI) })

var revisionPath = regexp.MustCompile(`revisions/\w+`)

func init() { openapi3filter.RegisterBodyDecoder(workbookType, openapi3filter.FileBodyDecoder) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(answer{}, difference{}, report.ResourceLoad{})); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func example(t *testing.T) *lotsize.Problem {
	problem, err := lotsize.LoadProblem("../../../examples/replanning/plant.json")
	must(t, err)
	return problem
}

// A site is a plant behind a server on loopback.
type site struct {
	*httptest.Server
	t     *testing.T
	plant *service.Plant
}

func starting(t *testing.T, problem *lotsize.Problem, plantOpts service.Options, opts Options) *site {
	if plantOpts.Engine.Strategy == "" {
		plantOpts.Engine.Strategy = actors.Standing
	}
	plant, err := service.Start(problem, plantOpts)
	must(t, err)
	s := &site{httptest.NewServer(newHandler(plant, opts)), t, plant}
	t.Cleanup(func() {
		must(t, plant.Close())
		s.Close()
	})
	return s
}

func ready(t *testing.T, plantOpts service.Options, opts Options) *site {
	s := starting(t, example(t), plantOpts, opts)
	<-s.plant.Ready()
	return s
}

type reply struct {
	status int
	header http.Header
	body   []byte
}

// send makes a request such as "GET /metrics", with headers such as "If-Match: 7".
func (s *site) send(line, body string, headers ...string) (*http.Request, reply, error) {
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequestWithContext(s.t.Context(), method, s.URL+path, strings.NewReader(body))
	if err != nil {
		return nil, reply{}, err
	}
	for _, header := range headers {
		switch name, value, _ := strings.Cut(header, ": "); name {
		case "Host":
			request.Host = value
		case "Transfer-Encoding":
			request.ContentLength = -1
		default:
			request.Header.Set(name, value)
		}
	}
	response, err := s.Client().Do(request)
	if err != nil {
		return nil, reply{}, err
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	return request, reply{response.StatusCode, response.Header, content}, err
}

// want demands a status, and holds the reply to the OpenAPI description.
func (s *site) want(status int, line, body string, headers ...string) reply {
	s.t.Helper()
	request, r, err := s.send(line, body, headers...)
	must(s.t, err)
	if r.status != status {
		s.t.Fatalf("%s %v: status %d, want %d: %s", line, headers, r.status, status, r.body)
	}
	spec, err := description()
	must(s.t, err)
	if path := spec.Paths.Value(revisionPath.ReplaceAllString(request.URL.Path, "revisions/{n}")); path != nil && path.GetOperation(request.Method) != nil {
		route := &routers.Route{Spec: spec, PathItem: path, Method: request.Method, Operation: path.GetOperation(request.Method)}
		must(s.t, openapi3filter.ValidateResponse(s.t.Context(), &openapi3filter.ResponseValidationInput{
			RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, Route: route},
			Status:                 r.status, Header: r.header, Body: io.NopCloser(bytes.NewReader(r.body)),
		}))
	}
	return r
}

func decoded[T any](t *testing.T, r reply) (value T) {
	t.Helper()
	must(t, json.Unmarshal(r.body, &value))
	return value
}

func (r reply) mentions(t *testing.T, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !bytes.Contains(r.body, []byte(text)) {
			t.Errorf("no %q in %.2000s", text, r.body)
		}
	}
}
