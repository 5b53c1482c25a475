package report

import (
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// mostCells bounds the map, and so the page's size: about 10 bytes a cell.
const mostCells = 500_000

// A demandMap is the data that map.js draws.
type demandMap struct {
	Periods []string `json:"periods"`
	Frozen  int      `json:"frozen"`
	Rows    []mapRow `json:"rows"`
	// Omitted counts the items left out, which are those best served.
	Omitted int `json:"-"`
}

// A mapRow is an item. A list of nothing but zeros is left out.
type mapRow struct {
	Name   string  `json:"name"`
	Owner  string  `json:"owner,omitempty"`
	OnTime []int64 `json:"ontime,omitempty"`
	Early  []int64 `json:"early,omitempty"`
	Late   []int64 `json:"late,omitempty"`
	Unmet  []int64 `json:"unmet,omitempty"`
	Made   []int64 `json:"made,omitempty"`
	// Routes are set for an item with several.
	Routes []lotsize.RoutePlan `json:"routes,omitempty"`
	// Before is the production before a replan that changed it.
	Before []int64 `json:"before,omitempty"`
	// Rerouted is what a replan put on another route in the same period.
	Rerouted []int64 `json:"rerouted,omitempty"`
}

func (f *figures) demandMap(d *Difference) demandMap {
	p := f.Problem
	shown := make([]int, len(p.Items))
	for i := range shown {
		shown[i] = i
	}
	if most := mostCells / p.Horizon(); len(shown) > most {
		shown = first(ranked(len(shown), func(i int) float64 { return 1 + f.ByItem[i].trouble() }), most)
		slices.Sort(shown)
	}
	m := demandMap{Periods: labels(p), Frozen: p.Frozen, Rows: []mapRow{}, Omitted: len(p.Items) - len(shown)}
	for _, i := range shown {
		item, made := &p.Items[i], f.Plan.Items[i].Production
		row := mapRow{Name: item.Name, Owner: item.Owner, Made: made}
		if len(item.Routes) > 1 {
			row.Routes = slices.DeleteFunc(slices.Clone(f.Plan.Items[i].Routes), func(r lotsize.RoutePlan) bool { return sum(r.Production) == 0 })
		}
		for t, s := range serviceByPeriod(item, oldestFirst(item, item.Lots(&f.Plan.Items[i]))) {
			put := func(list *[]int64, units int64) {
				if units > 0 {
					if *list == nil {
						*list = make([]int64, len(made))
					}
					(*list)[t] = units
				}
			}
			put(&row.OnTime, s.OnTime)
			put(&row.Early, s.Early)
			put(&row.Late, s.Late)
			put(&row.Unmet, s.Unmet)
		}
		m.Rows = append(m.Rows, row)
	}
	if d != nil {
		rerouted := d.rerouted()
		for i, row := range m.Rows {
			m.Rows[i].Rerouted = rerouted[row.Name]
			before, old := slices.Clone(row.Made), d.lots[row.Name].Production
			if clear(before[d.first:d.end]); old != nil {
				copy(before[d.first:d.end], old[d.first:])
			}
			if !slices.Equal(before, row.Made) {
				m.Rows[i].Before = before
			}
		}
	}
	return m
}

func (d *Difference) rerouted() map[string][]int64 {
	units := map[string][]int64{}
	for _, m := range d.Moves {
		if m.From == m.To {
			if units[m.Item] == nil {
				units[m.Item] = make([]int64, d.problem.Horizon())
			}
			units[m.Item][m.To-1] += m.Quantity
		}
	}
	return units
}
