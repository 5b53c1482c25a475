package api

import (
	"bytes"
	"fmt"
	"net/http"

	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/service"
)

const workbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

func needsDemand(what string) error {
	return refuse(http.StatusConflict, "refused", "%s needs every item's demand and costs, and the firms keep theirs; each node serves its own problem and plan", what)
}

func (s *server) explain(w http.ResponseWriter, r *http.Request, now *service.Snapshot) error {
	values, err := query(r, "item", "period")
	if err != nil {
		return err
	} else if s.plant.Shared() {
		return needsDemand("an explanation")
	}
	explanation, err := report.Explain(now.Plan.Problem, now.Plan, values.Get("item"), values.Get("period"))
	if err != nil {
		return badRequest("%v", err)
	}
	return writeJSON(w, http.StatusOK, struct {
		*report.Explanation
		Text string `json:"text"`
	}{explanation, explanation.Text()})
}

func (s *server) workbook(w http.ResponseWriter, r *http.Request, now *service.Snapshot) error {
	if s.plant.Shared() {
		return needsDemand("a workbook")
	}
	// Writing one takes far more memory than the plan, so it is one at a time.
	s.writing.Lock()
	var book bytes.Buffer
	err := sheet.WriteWorkbook(&book, tables.OfPlan(now.Plan.Problem, now.Plan))
	if s.writing.Unlock(); err != nil {
		return refuse(http.StatusConflict, "refused", "the plan does not fit a workbook: %v", err)
	}
	w.Header().Set("Content-Disposition", fmt.Sprintf(`attachment; filename="plan-%d.xlsx"`, now.Revision))
	return file(workbookType, book.Bytes())(w, r)
}
