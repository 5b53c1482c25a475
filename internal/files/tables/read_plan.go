package tables

import (
	"slices"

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

// ReadPlan reads the production from a plan's workbook or CSV file. The other
// figures follow from it, and go stale when a planner edits a lot, so they are
// not read.
func ReadPlan(path string) (*lotsize.Plan, error) {
	r := newReader(Options{})
	pages, err := r.open(path)
	if err != nil {
		return nil, err
	}
	b := book{r, path, pages}
	plan := &lotsize.Plan{OmittedCosts: []string{"total", "production", "setup", "holding", "backorder", "lost_sales", "surplus"}}
	var s *sheet.Sheet
	if len(pages) == 1 {
		s = r.load(pages[0])
	} else if s = b.take(productionNames); s == nil && r.faults.Count() == 0 {
		r.faults.Addf(source.Place{File: path}, "is not a plan: it has no table named production")
	}
	if s != nil {
		if summary := b.take(tiers("summary")); summary != nil && len(summary.Rows) > 0 {
			r.readSettings(summary)
		}
		plan.Items = r.readProduction(s)
	}
	if err := r.faults.Err(); err != nil {
		return nil, err
	}
	return plan, nil
}

func (r *reader) readProduction(s *sheet.Sheet) (parts []lotsize.ItemPlan) {
	t := r.tableWith(s, "a column for the item", itemNames[:1])
	if t == nil {
		return nil
	}
	t.item = t.columns(itemNames[:1])[0]
	if periods, lots := t.columns(periodNames[:1]), t.columns(productionNames); len(periods) > 0 && len(lots) > 0 {
		return t.readFlatProduction(periods[0], lots[0])
	}
	width := len(t.keys)
	for width > t.item+1 && t.header.At(width-1).Text == "" && (t.Separator != 0 || t.header.At(width-1).Kind != sheet.Text) {
		width--
	}
	if err := lotsize.CheckSize(len(t.body), width-t.item-1); err != nil {
		r.faults.Addf(s.Place(0, -1), "%v", err)
		return nil
	}
	for _, row := range t.body {
		part := lotsize.ItemPlan{Name: row.At(t.item).Text, UnmetOmitted: true}
		for column := t.item + 1; column < width; column++ {
			made, _ := t.number(row, column, productionField)
			part.Production = append(part.Production, int64(made))
		}
		parts = append(parts, part)
	}
	return parts
}

func (t *table) readFlatProduction(periods, lots int) (parts []lotsize.ItemPlan) {
	index, horizon := map[string]int{}, 0
	var seen [][]bool
	for _, row := range t.body {
		name := row.At(t.item).Text
		i, met := index[name]
		if !met {
			i, index[name] = len(parts), len(parts)
			parts, seen = append(parts, lotsize.ItemPlan{Name: name, UnmetOmitted: true}), append(seen, nil)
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
			return nil
		}
		if parts[i].Production, seen[i] = padded(parts[i].Production, period), padded(seen[i], period); seen[i][period-1] {
			t.faults.Addf(t.Place(row.Number, -1), "%.60q has a row for period %d already", name, period)
		}
		parts[i].Production[period-1], seen[i][period-1] = int64(made), true
	}
	return parts
}

func padded[T any](s []T, length int) []T {
	return slices.Grow(s, max(0, length-len(s)))[:max(length, len(s))]
}
