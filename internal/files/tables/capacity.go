package tables

import (
	"sync"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/lotsize/decimal"
)

var labelNames = tiers("label")

func (a *assembly) refuseNoCapacity() {
	if a.partial {
		return
	}
	a.ask(a.demand.Place(0, -1), []answer{anyCapacity}, "there is no capacity; give that of a period with --capacity, "+
		"or add a table named capacity to a workbook or folder")
}

// sumCapacity gives each period the capacity of the labels that fall in it.
func (a *assembly) sumCapacity() {
	g, entries := a.demand, a.demand.capacities
	if a.capacity != nil {
		if len(entries) > 0 {
			a.faults.Addf(g.placeOfEntry(entries[0]), "capacity stands both here and in a table of its own; keep one")
		}
		g, entries = a.capacity, a.capacity.entries
		a.relabel()
		if len(g.items) > 1 {
			a.faults.Addf(g.placeOf(g.items[1]), "a plant has one capacity a period, and this is a second; keep one, or use --ignore-column or --ignore-item")
			return
		}
	}
	known := make([]bool, a.Horizon())
	hint := sync.OnceValue(g.whereHint)
	stated := map[int32]float64{}
	for _, e := range entries {
		if g.periodOf(e) == calendar.Past {
			continue
		}
		// Beside orders, a period's capacity is repeated on each of its rows.
		if earlier, seen := stated[e.period]; seen {
			if earlier != e.value || g == a.capacity {
				a.faults.Addf(g.placeOfEntry(e), "period %.60q has a capacity already, and a plant has one a period%s", g.periods[e.period].name, hint())
			}
			continue
		}
		t := g.periodOf(e)
		if a.Capacity[t] += e.value; known[t] {
			a.Capacity[t] = decimal.Tidy(a.Capacity[t])
		}
		stated[e.period], known[t] = e.value, true
	}
	a.hasCapacity = known
	a.fillCapacity(g, known)
}

func (a *assembly) fillCapacity(g *grid, known []bool) {
	filler, given := a.Fill[capacityField.name]
	var missing []string
	for t := range known {
		if !known[t] {
			a.Capacity[t], missing = filler, append(missing, a.Label(t))
		}
	}
	switch a.filled[capacityField.name] = len(missing) > 0; {
	case given || len(missing) == 0 || a.partial:
	case len(missing) == len(known) && a.capacity == nil:
		a.refuseNoCapacity()
	default:
		a.ask(g.Place(0, -1), []answer{anyCapacity}, "there is no capacity for %s; add it, or fill the gaps with --capacity (0 for a plant that is shut)", calendar.Few(missing))
	}
}

// relabel names the periods by the capacity table's column "label", if it has one.
func (a *assembly) relabel() {
	g := a.capacity
	columns := g.columns(labelNames)
	if len(columns) == 0 || g.layout != orderRows {
		return
	}
	labels := make([]string, a.Horizon())
	for t := range labels {
		labels[t] = a.Label(t)
	}
	for _, e := range g.entries {
		if t := g.periodOf(e); t != calendar.Past {
			labels[t] = g.body[e.row].At(columns[0]).Text
		}
	}
	a.Periods = labels
}
