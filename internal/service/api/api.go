package api

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

const mostMoves, mostWarnings = 100, 20

var errWaitedTooLong = fmt.Errorf("the request did not get its turn within %s", queueLimit)

func etag(revision uint64) string { return fmt.Sprintf(`"%d"`, revision) }

// current serves what is made of the current snapshot.
func (s *server) current(serve func(http.ResponseWriter, *http.Request, *service.Snapshot) error) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		now := s.plant.Current()
		if now == nil {
			return errNotReady
		}
		w.Header().Set("ETag", etag(now.Revision))
		return serve(w, r, now)
	}
}

// stored serves a part of it as it is.
func (s *server) stored(part func(*service.Snapshot) []byte) handler {
	return s.current(func(w http.ResponseWriter, r *http.Request, now *service.Snapshot) error {
		return file("application/json", part(now))(w, r)
	})
}

func (s *server) change(read reader, parameters ...string) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		asked, err := s.readChange(w, r, read, parameters...)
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
		if len(answer.Warnings) > 0 && !asked.dryRun && !slices.Equal(answer.Warnings, warningsOf(result.Before.Problem)) {
			s.Log.Warn(strings.Join(answer.Warnings, "; "))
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

// warningsOf names the first items that their rules leave no lot.
func warningsOf(problem *lotsize.Problem) []string {
	warnings := report.Obstacles(problem)
	if more := len(warnings) - mostWarnings; more > 0 {
		return append(warnings[:mostWarnings], report.Count(more, "more item")+" cannot be made")
	}
	return warnings
}

// An answer tells what a change did.
type answer struct {
	service.Outcome
	DryRun   bool `json:"dry_run"`
	Replayed bool `json:"replayed"`
	moves
	Notes     []string              `json:"notes,omitempty"`
	Warnings  []string              `json:"warnings,omitempty"`
	Resources []report.ResourceLoad `json:"resources,omitempty"`
	Problem   *lotsize.Problem      `json:"problem,omitempty"`
	Plan      *lotsize.Plan         `json:"plan,omitempty"`
	Chart     string                `json:"chart,omitempty"`
}

// moves are the largest between two plans.
type moves struct {
	Moves     []report.Move `json:"moves,omitzero"`
	MoreMoves int           `json:"more_moves,omitzero"`
	// Periods labels those of the moves, and Shift is how many have passed between the plans.
	Periods []string `json:"periods,omitempty"`
	Shift   int      `json:"shift,omitzero"`
}

func movesOf(d *report.Difference, before, after *lotsize.Plan) moves {
	largest := d.Largest(mostMoves)
	return moves{largest, len(d.Moves) - len(largest), after.Problem.Periods, after.Problem.Elapsed - before.Problem.Elapsed}
}

func (s *server) answer(result *service.Result, asked changeRequest) (a answer, err error) {
	a = answer{Outcome: result.Outcome, DryRun: asked.dryRun, Replayed: result.Replayed}
	if result.Replayed {
		return a, nil
	}
	difference := report.Compare(result.Before.Problem, result.Before, result.After.Problem, result.After)
	a.moves, a.Notes = movesOf(difference, result.Before, result.After), slices.Concat(asked.notes, result.Notes)
	a.Warnings = warningsOf(result.After.Problem)
	if asked.resources {
		a.Resources = report.Bottlenecks(usable(result.After), result.After)
	}
	if asked.problem {
		a.Problem = result.After.Problem
	}
	if asked.plan {
		a.Plan = result.After
	}
	if asked.chart {
		a.Chart, err = draw(loadChart(result.After, difference, s.plant.Shared()))
	}
	return a, err
}
