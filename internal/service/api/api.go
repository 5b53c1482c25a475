package api

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

const mostMoves = 100

var errWaitedTooLong = fmt.Errorf("the request did not get its turn within %s", queueLimit)

func etag(revision uint64) string { return fmt.Sprintf(`"%d"`, revision) }

// stored serves a part of the current snapshot.
func (s *server) stored(part func(*service.Snapshot) []byte) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		now := s.plant.Current()
		if now == nil {
			return errNotReady
		}
		w.Header().Set("ETag", etag(now.Revision))
		return file("application/json", part(now))(w, r)
	}
}

func (s *server) change(read reader) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		asked, err := s.readChange(w, r, read)
		if err != nil {
			s.plant.Metrics().Change(metrics.Refused)
			return err
		}
		result, err := s.submit(w, r, asked)
		if err != nil {
			return err
		}
		if !result.Replayed {
			for _, warning := range report.ChangeWarnings(result.After.Problem, asked.Changes) {
				s.Log.Warn(warning)
			}
		}
		answer, err := s.answer(result, asked)
		if err != nil {
			return err
		}
		w.Header().Set("ETag", etag(result.Revision))
		return writeJSON(w, http.StatusOK, answer)
	}
}

// submit stops the clock of the connection while the plant works, which has limits of its own.
func (s *server) submit(w http.ResponseWriter, r *http.Request, asked changeRequest) (*service.Result, error) {
	connection := http.NewResponseController(w)
	_, _ = connection.SetReadDeadline(time.Time{}), connection.SetWriteDeadline(time.Time{})
	defer func() { _ = connection.SetWriteDeadline(time.Now().Add(transferLimit)) }()
	ctx, cancel := context.WithTimeoutCause(r.Context(), queueLimit, errWaitedTooLong)
	defer cancel()
	if asked.dryRun {
		return s.plant.Preview(ctx, asked.Request)
	}
	return s.plant.Change(ctx, asked.Request)
}

// An answer tells what a change did.
type answer struct {
	service.Outcome
	DryRun    bool          `json:"dry_run"`
	Replayed  bool          `json:"replayed"`
	Moves     []report.Move `json:"moves,omitzero"`
	MoreMoves int           `json:"more_moves,omitzero"`
	Plan      *lotsize.Plan `json:"plan,omitempty"`
	Chart     string        `json:"chart,omitempty"`
}

func (s *server) answer(result *service.Result, asked changeRequest) (a answer, err error) {
	a = answer{Outcome: result.Outcome, DryRun: asked.dryRun, Replayed: result.Replayed}
	if result.Replayed {
		return a, nil
	}
	difference := report.Compare(result.Before.Problem, result.Before, result.After.Problem, result.After)
	a.Moves = difference.Largest(mostMoves)
	a.MoreMoves = len(difference.Moves) - len(a.Moves)
	if asked.plan {
		a.Plan = result.After
	}
	if asked.chart {
		a.Chart, err = draw(loadChart(result.After, difference, s.plant.Shared()))
	}
	return a, err
}
