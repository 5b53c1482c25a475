package tables

import (
	"math"

	"github.com/spillover-engine/spillover/lotsize"
)

// MadeFor reports whether a table plan without a fingerprint was made for p. It was if it
// fits p, and the capacities and the total cost that it shows are what they are in p.
func MadeFor(path string, plan *lotsize.Plan, p *lotsize.Problem) bool {
	cost, violations := lotsize.Check(p, plan)
	if !Holds(path) || len(violations)+len(p.Resources) > 0 {
		return false
	}
	r := newReader(Options{})
	pages, err := r.open(path)
	if err != nil {
		return false
	}
	b := book{r, path, pages}
	// A flat plan repeats the periods for each item.
	capacities, total := b.column("periodcapacity", "capacity"), 0.0
	for _, part := range b.column("totalcost") {
		total += part
	}
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Max(1, b) }
	for k, capacity := range capacities {
		if !near(capacity, p.Capacity[k%p.Horizon()]) {
			return false
		}
	}
	return len(capacities) > 0 && near(total, cost.Total)
}

// column returns the numbers under the first heading with one of the names, in any table.
func (b *book) column(names ...string) (values []float64) {
	for _, page := range b.pages {
		s := b.load(page)
		if s == nil || len(s.Rows) == 0 {
			continue
		}
		t := b.newTable(s, 0)
		if found := t.columns(tiers(names...)); len(found) > 0 {
			for _, row := range t.body {
				value, _ := estimate(row.At(found[0])) // What is no number is NaN, and equals nothing.
				values = append(values, value)
			}
			break
		}
	}
	return values
}
