package tables

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

var (
	productionNames = tiers("production")
	// A negative lot is for the check to report.
	productionField = field{name: "production", least: -pinsField.most, most: pinsField.most, whole: true}
	periodNumber    = field{name: "period", least: 1, most: lotsize.MaxPeriods, whole: true}
)

// ReadPlan reads a plan's workbook, CSV file or folder. Its costs follow from the
// production, and go stale when a planner edits a lot, so they are not read.
func ReadPlan(path string) (*lotsize.Plan, Notes, error) {
	r := newReader(Options{})
	pages, err := r.open(path)
	if err != nil {
		return nil, Notes{}, err
	}
	b := book{r, path, pages}
	plan := &lotsize.Plan{OmittedCosts: []string{"total", "production", "setup", "holding", "backorder", "lost_sales", "surplus", "shortfall", "overtime"}}
	var s *sheet.Sheet
	if len(pages) == 1 {
		s, b.pages = r.load(pages[0]), nil
	} else if s = b.take(tiers("production", "plan")); s == nil && r.faults.Count() == 0 {
		r.faults.Addf(source.Place{File: path}, "is not a plan: it has no table named production")
	}
	if s != nil {
		b.readPlan(s, plan)
	}
	if err := r.faults.Err(); err != nil {
		return nil, Notes{}, err
	}
	return plan, Notes{Warnings: r.warnings}, nil
}

func (b *book) readPlan(s *sheet.Sheet, plan *lotsize.Plan) {
	if summary := b.take(tiers("summary")); summary != nil && len(summary.Rows) > 0 {
		b.readSettings(summary)
		readSummary(summary, plan)
	}
	t := b.tableWith(s, "a column for the item", itemNames[:1])
	if t == nil {
		return
	}
	t.readProduction(plan)
	if numbered(plan.Periods) {
		plan.Periods = nil
	}
	if own := b.take(resumeNames); own != nil && len(own.Rows) > 0 {
		t = b.newTable(own, 0)
	}
	if written := t.readResume(); written != nil {
		resume(plan, written)
	}
}

func readSummary(s *sheet.Sheet, plan *lotsize.Plan) {
	for _, row := range s.Rows {
		switch value := row.At(1).Text; keyOf(row.At(0).Text) {
		case "strategy":
			plan.Strategy = value
		case "status":
			if status := lotsize.Status(value); status == lotsize.Converged || status == lotsize.Stopped || status == lotsize.Degraded {
				plan.Status = status
			}
		}
	}
}

// numbered reports whether the labels say no more than their places do.
func numbered(labels []string) bool {
	for t, label := range labels {
		if label != "" && label != strconv.Itoa(t+1) {
			return false
		}
	}
	return true
}

func (t *table) readProduction(plan *lotsize.Plan) {
	t.item = t.columns(itemNames[:1])[0]
	if periods, lots := t.columns(periodNames[:1]), t.columns(productionNames); len(periods) > 0 && len(lots) > 0 {
		plan.Items, plan.Periods = t.readFlatProduction(periods[0], lots[0])
		if named := t.columns(tiers("strategy")); len(named) > 0 && len(t.body) > 0 {
			plan.Strategy = t.body[0].At(named[0]).Text
		}
	} else {
		plan.Items, plan.Periods = t.readWideProduction()
	}
	plan.Items = joinRoutes(plan.Items)
}

// newPart returns a part for the lots of a row. It has one route if the row names one.
func (t *table) newPart(row sheet.Row, route int) lotsize.ItemPlan {
	part := lotsize.ItemPlan{Name: row.At(t.item).Text, UnmetOmitted: true}
	if name := row.At(route).Text; name != "" {
		part.Routes = []lotsize.RoutePlan{{Name: name}}
	}
	return part
}

// joinRoutes makes one part of those that hold an item's routes.
func joinRoutes(parts []lotsize.ItemPlan) (joined []lotsize.ItemPlan) {
	index := map[string]int{}
	for _, part := range parts {
		if len(part.Routes) == 0 {
			joined = append(joined, part)
			continue
		}
		if _, met := index[part.Name]; !met {
			index[part.Name], joined = len(joined), append(joined, lotsize.ItemPlan{Name: part.Name, UnmetOmitted: true})
		}
		whole := &joined[index[part.Name]]
		whole.Routes = append(whole.Routes, lotsize.RoutePlan{Name: part.Routes[0].Name, Production: part.Production})
		whole.Production = padded(whole.Production, len(part.Production))
		for t, lot := range part.Production {
			whole.Production[t] += lot
		}
	}
	return joined
}

func (t *table) readWideProduction() (parts []lotsize.ItemPlan, labels []string) {
	width, route := len(t.keys), -1
	if t.version != 1 && routeNames[0]()[keyOf(t.heading(t.item+1))] {
		route = t.item + 1
	}
	first := max(t.item, route) + 1
	for width > first && t.header.At(width-1).Text == "" && (t.Separator != 0 || t.header.At(width-1).Kind != sheet.Text) {
		width--
	}
	if err := lotsize.CheckSize(len(t.body), width-first); err != nil {
		t.faults.Addf(t.Place(0, -1), "%v", err)
		return nil, nil
	}
	for column := first; column < width; column++ {
		labels = append(labels, t.header.At(column).Text)
	}
	for _, row := range t.body {
		part := t.newPart(row, route)
		for column := first; column < width; column++ {
			made, _ := t.number(row, column, productionField)
			part.Production = append(part.Production, int64(made))
		}
		parts = append(parts, part)
	}
	return parts, labels
}

func (t *table) readFlatProduction(periods, lots int) (parts []lotsize.ItemPlan, labels []string) {
	index, horizon := map[[2]string]int{}, 0
	var seen [][]bool
	labelled, route := append(t.columns(labelNames), -1)[0], append(t.columns(routeNames[:1]), -1)[0]
	for _, row := range t.body {
		key := [2]string{row.At(t.item).Text, row.At(route).Text}
		i, met := index[key]
		if !met {
			i, index[key] = len(parts), len(parts)
			parts, seen = append(parts, t.newPart(row, route)), append(seen, nil)
		}
		number, ok := t.number(row, periods, periodNumber)
		made, _ := t.number(row, lots, productionField)
		if row.At(periods).Text == "" {
			t.faults.Addf(t.Place(row.Number, periods), "the period is missing")
		}
		if !ok {
			continue
		}
		period := int(number)
		horizon = max(horizon, period)
		if err := lotsize.CheckSize(len(parts), horizon); err != nil {
			t.faults.Addf(t.Place(row.Number, -1), "%v", err)
			return nil, nil
		}
		labels = padded(labels, period)
		label := row.At(labelled).Text
		if labels[period-1] = cmp.Or(labels[period-1], label); label != "" && label != labels[period-1] {
			t.faults.Addf(t.Place(row.Number, labelled), "period %d is labelled %.60q here, and %.60q above", period, label, labels[period-1])
		}
		parts[i].Production, seen[i] = padded(parts[i].Production, period), padded(seen[i], period)
		if key[1] != "" && row.At(lots).Text == "" {
			continue // The row is for another of the route's resources.
		}
		if seen[i][period-1] {
			t.faults.Addf(t.Place(row.Number, -1), "%.60q has a row for period %d%s already", key[0], period, onRoute(key[1]))
		}
		parts[i].Production[period-1], seen[i][period-1] = int64(made), true
	}
	return parts, labels
}

func padded[T any](s []T, length int) []T {
	return slices.Grow(s, max(0, length-len(s)))[:max(length, len(s))]
}
