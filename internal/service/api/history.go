package api

import (
	"encoding/json"
	"net/http"
	"strconv"

	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/service"
)

func revisionNumber(text string) (uint64, error) {
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil || n == 0 {
		return 0, badRequest("%.60q is no revision: they count from 1", text)
	}
	return n, nil
}

func revisionOf(now *service.Snapshot, text string) (*service.Snapshot, error) {
	n, err := revisionNumber(text)
	if err != nil {
		return nil, err
	}
	return now.At(n)
}

func (s *server) listRevisions(w http.ResponseWriter, r *http.Request, now *service.Snapshot) error {
	if _, err := query(r); err != nil {
		return err
	}
	revisions := now.Revisions()
	for i := range revisions {
		revisions[i].Request = nil
	}
	return writeJSON(w, http.StatusOK, map[string]any{"keep": s.plant.Kept(), "revisions": revisions})
}

func showRevision(w http.ResponseWriter, r *http.Request, now *service.Snapshot) error {
	if _, err := query(r); err != nil {
		return err
	}
	then, err := revisionOf(now, r.PathValue("n"))
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, struct {
		service.Revision
		Problem json.RawMessage `json:"problem"`
		Plan    json.RawMessage `json:"plan"`
	}{then.Describe(), then.ProblemJSON, then.PlanJSON})
}

// A difference is what lies between two revisions.
type difference struct {
	From       uint64       `json:"from"`
	To         uint64       `json:"to"`
	Cost       service.Cost `json:"cost"`
	CostBefore *float64     `json:"cost_before,omitempty"`
	LotsMoved  int          `json:"lots_moved"`
	moves
}

func showDifference(w http.ResponseWriter, r *http.Request, now *service.Snapshot) error {
	values, err := query(r, "from")
	if err != nil {
		return err
	}
	to, err := revisionOf(now, r.PathValue("n"))
	if err != nil {
		return err
	}
	if !values.Has("from") {
		values.Set("from", strconv.FormatUint(max(to.Revision-1, 1), 10))
	}
	from, err := revisionOf(now, values.Get("from"))
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, difference{
		from.Revision, to.Revision, service.CostOf(to.Plan), service.CostOf(from.Plan).Known(), service.LotsMoved(from.Plan, to.Plan),
		movesOf(report.Compare(from.Plan.Problem, from.Plan, to.Plan.Problem, to.Plan), from.Plan, to.Plan),
	})
}

func readRestore(b *body, c *changeRequest) (err error) {
	if c.Scope != "" || c.MoveCost != nil || c.FirmThrough != "" {
		return badRequest("a restore replans nothing, so it takes none of scope, move_cost and firm_through")
	}
	c.Restore, err = revisionNumber(b.request.PathValue("n"))
	return err
}
