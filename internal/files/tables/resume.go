package tables

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
)

// A replan needs prices and bids to the last bit, and a spreadsheet rounds numbers and
// respells dates. So a table plan also holds its JSON, packed into text that is left alone.
const (
	resumeName = "resume"
	// pieceBytes is well within what a cell holds.
	pieceBytes = 4000
)

var resumeNames = tiers(resumeName)

// resumeCells packs a plan into at most so many cells. They are numbered, since rows get sorted.
func resumeCells(p *lotsize.Problem, plan *lotsize.Plan, most int) (cells []any) {
	stamped := *plan
	// The run's timing would make equal plans differ.
	stamped.Problem, stamped.Periods, stamped.Stats = p, p.Periods, lotsize.Stats{}
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	if cmp.Or(lotsize.WritePlan(zip, &stamped), zip.Close()) != nil || most == 0 {
		// A plan that JSON cannot hold still has its lots.
		return nil
	}
	text := base64.RawURLEncoding.AppendEncode(nil, packed.Bytes())
	for piece := range slices.Chunk(text, max(pieceBytes, len(text)/most+1)) {
		cells = append(cells, fmt.Sprintf("p%d.%s", len(cells)+1, piece))
	}
	return cells
}

// readResume returns the plan that a table's cells hold, or nil.
func (t *table) readResume() *lotsize.Plan {
	columns, pieces := t.columns(resumeNames), map[int]string{}
	if len(columns) == 0 {
		return nil
	}
	for _, row := range t.body {
		if text := row.At(columns[0]).Text; text != "" {
			head, piece, _ := strings.Cut(text, ".")
			number, _ := strconv.Atoi(strings.TrimPrefix(head, "p")) // A piece without one is missed below.
			pieces[number] = piece
		}
	}
	plan, err := unpack(pieces)
	if err != nil {
		t.warnf(t.Place(0, columns[0]), "the text under %q is damaged, so the plan's prices and bids are lost; its lots were read", resumeName)
	}
	return plan
}

func unpack(pieces map[int]string) (*lotsize.Plan, error) {
	var text strings.Builder
	for number := range len(pieces) {
		text.WriteString(pieces[number+1])
	}
	zip, err := gzip.NewReader(base64.NewDecoder(base64.RawURLEncoding, strings.NewReader(text.String())))
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(zip, sheet.MaxBytes+1))
	if err != nil || len(data) > sheet.MaxBytes {
		return nil, cmp.Or(err, errors.New("too large"))
	}
	return lotsize.ReadPlan(bytes.NewReader(data), resumeName)
}

// resume gives a table's plan what still holds of the plan that was written. The table's
// lots have the last word, since a planner may have edited them.
func resume(plan, written *lotsize.Plan) {
	plan.Strategy, plan.Status = written.Strategy, written.Status
	if !samePeriods(plan, written) {
		return
	}
	plan.Periods, plan.Fingerprint, plan.Lost, plan.Replan = written.Periods, written.Fingerprint, written.Lost, written.Replan
	plan.Prices, plan.Unpriced, plan.Resources = written.Prices, written.Unpriced, written.Resources
	places := make(map[string]int, len(written.Items))
	for i, part := range written.Items {
		places[part.Name] = i
	}
	// Sorting a sheet is no edit.
	slices.SortStableFunc(plan.Items, func(a, b lotsize.ItemPlan) int { return places[a.Name] - places[b.Name] })
	untouched := 0
	for i := range plan.Items {
		part := &plan.Items[i]
		k, known := places[part.Name]
		if !known {
			continue
		}
		was := &written.Items[k]
		place := func(route lotsize.RoutePlan) int {
			return slices.IndexFunc(was.Routes, func(other lotsize.RoutePlan) bool { return other.Name == route.Name })
		}
		slices.SortStableFunc(part.Routes, func(a, b lotsize.RoutePlan) int { return place(a) - place(b) })
		if slices.Equal(part.Production, was.Production) && reflect.DeepEqual(part.Routes, was.Routes) {
			part.Allocations, part.Unmet = was.Allocations, was.Unmet
			untouched++
		}
	}
	if untouched == len(written.Items) {
		plan.Gap = written.Gap
	}
}

// samePeriods reports whether a table still has the periods that it was written with.
// Labels may have been respelled, as dates are, but none may have changed its place.
func samePeriods(plan, written *lotsize.Plan) bool {
	if len(plan.Items) == 0 || len(written.Items) == 0 {
		return len(plan.Items) == len(written.Items)
	}
	if len(plan.Items[0].Production) != len(written.Items[0].Production) {
		return false
	}
	for t, label := range plan.Periods {
		if t < len(written.Periods) && label != written.Periods[t] && slices.Contains(written.Periods, label) {
			return false
		}
	}
	return true
}
