package api

import (
	"context"
	"io"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

// replanLimit is how long a firm's request waits for the plant.
const replanLimit = 45 * time.Second

// A Firm is a node's side of a plant that runs elsewhere.
type Firm interface {
	// Joined returns why the node is not joined to its plant, or nil.
	Joined() error
	// Plan returns nil until there is one.
	Plan() *lotsize.Plan
	Submit(context.Context, service.Request) (version uint64, err error)
	Await(ctx context.Context, version uint64) *lotsize.Plan
	Leave(context.Context) error
}

type firmServer struct {
	front
	firm Firm
}

// ServeFirm answers a node's requests, behind the same guards as a plant's,
// until the function that it returns is called.
func ServeFirm(listener net.Listener, firm Firm, collector *metrics.Collector, opts Options) (stop func()) {
	s := &firmServer{newFront(opts, collector), firm}
	guarded := s.guarded([]route{
		{http.MethodGet, "/-/healthy", true, healthy},
		{http.MethodGet, "/-/ready", true, s.joined},
		{http.MethodGet, "/metrics", false, s.metrics},
		{http.MethodGet, "/api/v1/plan", false, s.show(lotsize.WritePlan)},
		{http.MethodGet, "/api/v1/problem", false, s.show(func(w io.Writer, plan *lotsize.Plan) error { return lotsize.WriteProblem(w, plan.Problem) })},
		{http.MethodPut, "/api/v1/problem", false, s.edit(readProblem)},
		{http.MethodPost, "/api/v1/changes", false, s.edit(readChanges)},
		{http.MethodPost, "/api/v1/leave", false, s.leave},
	})
	web := s.httpServer(replanLimit+2*transferLimit, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := guarded(w, r); err != nil {
			refused := asRefusal(err)
			if refused == errNoRoute {
				refused = refuse(refused.status, refused.Code, "a node has no such route; it has plan, problem, changes and leave under /api/v1")
			}
			refused.write(w)
		}
	}))
	go func() { _ = web.Serve(listener) }() // It ends with the listener.
	return func() {
		drain(web)
		_ = web.Close()
	}
}

func (s *firmServer) joined(w http.ResponseWriter, r *http.Request) error {
	if err := s.firm.Joined(); err != nil {
		return refuse(http.StatusServiceUnavailable, "not_ready", "%v", err)
	}
	return file(plainText, []byte("The node has joined its plant.\n"))(w, r)
}

func (s *firmServer) show(write func(io.Writer, *lotsize.Plan) error) handler {
	return func(w http.ResponseWriter, _ *http.Request) error {
		plan := s.firm.Plan()
		if plan == nil {
			return refuse(http.StatusServiceUnavailable, "not_ready", "the plant has sent this node no plan")
		}
		w.Header().Set("Content-Type", "application/json")
		_ = write(w, plan) // There is nobody left to tell of a failure.
		return nil
	}
}

func (s *firmServer) edit(read reader) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		asked, err := s.readChange(w, r, read)
		if err != nil {
			return err
		}
		if asked.dryRun || asked.chart || asked.Key != "" || asked.Revision != 0 {
			return badRequest("a node takes scope, and none of dry_run, chart, Idempotency-Key and If-Match")
		}
		if asked.MoveCost != nil || asked.FirmThrough != "" {
			return badRequest("a node takes neither move_cost nor firm_through: they bind every firm's lots, so the plant sets them")
		}
		ctx, cancel := context.WithTimeout(r.Context(), replanLimit)
		defer cancel()
		version, err := s.firm.Submit(ctx, asked.Request)
		if err != nil {
			return err
		}
		if !strings.Contains(r.Header.Get("Prefer"), "respond-async") {
			if plan := s.firm.Await(ctx, version); plan != nil {
				return writeJSON(w, http.StatusOK, plan)
			}
		}
		return writeJSON(w, http.StatusAccepted, map[string]string{"status": "accepted"})
	}
}

func (s *firmServer) leave(w http.ResponseWriter, r *http.Request) error {
	if _, err := query(r); err != nil {
		return err
	}
	if err := s.firm.Leave(r.Context()); err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, map[string]string{"status": "left"})
}
