package tables

import (
	"iter"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// OfProblem returns the tables from which [Read] makes the same problem.
// The optional ones may be empty, and can then be left out.
func OfProblem(p *lotsize.Problem) (required, optional []sheet.Table) {
	periods, labelled := periodKeys(p)
	settings := [][]any{{"version", p.Version()}, {"frozen_through", p.Frozen}}
	if p.Elapsed > 0 {
		settings = append(settings, []any{"elapsed", p.Elapsed})
	}
	required = []sheet.Table{
		byPeriod("demand", p, periods, func(i int) []int64 { return p.Items[i].Demand }),
		itemsTable(p, periods),
		capacityTable(p, periods, labelled),
		{Name: "settings", Header: []any{"setting", "value"}, Rows: slices.Values(settings)},
	}
	for _, f := range itemFields {
		if f.series != nil {
			optional = append(optional, byPeriod(f.name, p, periods, func(i int) []float64 {
				if _, inColumn := f.get(&p.Items[i]); inColumn || len(*f.series(&p.Items[i])) == 0 {
					return nil
				}
				return given{}.over(*f.series(&p.Items[i]), len(periods), 0)
			}))
		}
	}
	receipts := byPeriod(receiptsField.name, p, periods, func(i int) []int64 { return p.Items[i].Receipts })
	return required, append(optional, receipts, routingTable(p), routeCostsTable(p, periods), pinsTable(p, periods))
}

// periodKeys returns what the tables call the periods: their labels if reading
// would give those back, and else their numbers, with labelled set.
func periodKeys(p *lotsize.Problem) (keys []any, labelled bool) {
	if len(p.Periods) > 0 {
		group := calendar.Group{Place: func(int) source.Place { return source.Place{} }}
		for _, label := range p.Periods {
			l := calendar.Parse(label, false)
			group.Labels = append(group.Labels, l)
			labelled = labelled || l.Kind <= calendar.Number || l.Family() != group.Labels[0].Family() || strings.ContainsAny(label, ";|<")
		}
		axis := calendar.Build([]*calendar.Group{&group}, calendar.Rules{}, &source.Error{})
		labelled = labelled || !slices.Equal(axis.Labels, p.Periods)
	}
	for t := range p.Horizon() {
		if labelled || len(p.Periods) == 0 {
			keys = append(keys, t+1)
		} else {
			keys = append(keys, p.Periods[t])
		}
	}
	return keys, labelled
}

// rows makes a row for each index, and leaves out those that are nil.
func rows(count int, row func(int) []any) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		for i := range count {
			if cells := row(i); cells != nil && !yield(cells) {
				return
			}
		}
	}
}

// byPeriod makes a table with a row for each item that has values.
func byPeriod[T int64 | float64](name string, p *lotsize.Problem, periods []any, values func(item int) []T) sheet.Table {
	return sheet.Table{Name: name, Header: append([]any{"item"}, periods...), Rows: rows(len(p.Items), func(i int) []any {
		row := []any{p.Items[i].Name}
		for _, value := range values(i) {
			row = append(row, value)
		}
		if len(row) == 1 {
			return nil
		}
		return row
	})}
}

func itemsTable(p *lotsize.Problem, periods []any) sheet.Table {
	header, fields := []any{"item", "owner"}, plainFields
	if p.Version() > 1 {
		fields = itemFields
	}
	for _, f := range fields {
		header = append(header, f.name)
	}
	return sheet.Table{Name: "items", Header: header, Rows: rows(len(p.Items), func(i int) []any {
		it := &p.Items[i]
		row := make([]any, len(header))
		row[0], row[1] = it.Name, textCell(it.Owner)
		for k, f := range fields {
			switch value, given := f.get(it); {
			case !given:
			case f.name != firstPeriod && f.name != lastPeriod || int(value) > len(periods):
				row[2+k] = value
			case value == lotsize.Passed:
				row[2+k] = passed
			default:
				row[2+k] = periods[int(value)-1]
			}
		}
		return row
	})}
}

func pinsTable(p *lotsize.Problem, periods []any) sheet.Table {
	routed := hasRoutes(p)
	return eachItem("pins", append([]any{"item", "period", "quantity"}, only(routed, "route")...), p, func(i int) (all [][]any) {
		for _, pin := range p.Items[i].Pins {
			all = append(all, append([]any{p.Items[i].Name, periods[pin.Period-1], pin.Quantity}, only(routed, textCell(pin.Route))...))
		}
		return all
	})
}
