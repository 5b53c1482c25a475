package tables

import (
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
)

// sprintf sets off thousands.
func sprintf(format string, args ...any) string {
	return message.NewPrinter(language.English).Sprintf(format, args...)
}

func count(n int, noun string) string { return sprintf("%d %s", n, plural(n, noun, noun+"s")) }

// extent says how many items, periods and units there are.
func (a *assembly) extent() string {
	var units float64
	for i := range a.Items {
		for _, demand := range a.Items[i].Demand {
			units += float64(demand)
		}
	}
	text := sprintf("%s, %s (%.60q to %.60q), %.0f %s", count(len(a.Items), "item"), count(a.Horizon(), "period"), a.Label(0), a.Label(a.Horizon()-1), units, plural(int(min(units, 2)), "unit", "units"))
	if len(a.Resources) > 0 {
		routes := 0
		for i := range a.Items {
			routes += len(a.Items[i].Routes)
		}
		text = count(len(a.Resources), "resource") + ", " + count(routes, "route") + ", " + text
	}
	if a.overdue > 0 {
		text += sprintf(" and %d overdue", a.overdue)
	}
	return text
}

// describe says what was read, from which columns, and what was left out.
func (a *assembly) describe(path string) string {
	g := a.demand
	layout := map[string]string{itemRows: "an item a row", periodRows: "a period a row", orderRows: count(len(g.entries), "order")}[g.layout]
	lines := []string{"read " + path + " (" + layout + "): " + a.extent()}
	if first, last := g.group.Span(); first != "" {
		lines = append(lines, "  dates: "+first+" to "+last)
	}
	for k, other := range []*grid{g, a.items, a.capacity, a.resources, a.receipts} {
		if other == nil {
			continue
		}
		if roles := other.roles(); len(roles) > 0 {
			lines = append(lines, "  "+[]string{"columns", "columns of items", "columns of capacity", "columns of resources", "columns of receipts"}[k]+": "+strings.Join(roles, ", "))
		}
	}
	if g := a.routing; g != nil {
		roles := slices.Concat(g.role("item", g.item), g.role("route", g.route), g.role("resource", g.resource))
		for k, column := range g.fields {
			roles = append(roles, g.role(routeFields[k].name, column)...)
		}
		lines = append(lines, "  columns of routing: "+strings.Join(roles, ", "))
	}
	for _, line := range a.assumed {
		lines = append(lines, "  "+line)
	}
	for _, why := range slices.Sorted(maps.Keys(a.skipped)) {
		lines = append(lines, sprintf("  left out: %s (%d)", why, a.skipped[why]))
	}
	for i, line := range lines {
		lines[i] = printable(line)
	}
	return strings.Join(lines, "\n")
}

// role names what a column was taken for, unless it is -1.
func (t *table) role(role string, column int) []string {
	switch {
	case column < 0:
		return nil
	case t.heading(column) == role:
		return []string{role}
	}
	return []string{role + " " + t.describe(column)}
}

// roles says which column was taken for what.
func (g *grid) roles() (roles []string) {
	add := func(role string, column int) { roles = append(roles, g.role(role, column)...) }
	if g.field.ofResource() && g.item >= 0 && (g.hasResources || g.layout != itemRows) {
		add("resource", g.item)
	} else {
		add("item", g.item)
	}
	add("period", g.period)
	if g.layout == orderRows || g.field.ofResource() && g.layout == "" {
		add(g.field.name, g.quantity)
		add("less", g.delivered)
	} else if g.layout == itemRows && len(g.periods) > 0 {
		add("overdue", g.pastDue)
		roles = append(roles, "periods "+calendar.Few([]string{g.periods[0].name})+" to "+calendar.Few([]string{g.periods[len(g.periods)-1].name}))
	}
	for k, column := range g.overtime {
		add(resourceFields[1+k].name, column)
	}
	for k, column := range g.details.fields {
		add(itemFields[k].name, column)
	}
	for _, column := range g.details.stock[min(1, len(g.details.stock)):] {
		add("more stock", column)
	}
	if g.details.fields != nil {
		add("owner", g.details.owner)
		add("resource", g.details.resource)
	}
	return roles
}

// doubtLoad returns a warning if the demand and the capacity seem to be in different units.
func (a *assembly) doubtLoad() string {
	const most, least = 5, 0.02
	var capacity, work, setups float64
	for _, r := range a.AllResources() {
		for _, c := range r.Capacity {
			capacity += c
		}
	}
	for i := range a.Items {
		// Any route shows the order of magnitude.
		uses := a.Items[i].AllRoutes()[0].Uses
		for _, demand := range a.Items[i].NetDemand() {
			for _, use := range uses {
				work += float64(demand) * use.Usage
				setups += float64(min(demand, 1)) * *use.SetupTime
			}
		}
	}
	const check = "; check that capacity, usage and quantities are in matching units, and that the capacity is for one whole period"
	switch {
	case work > most*capacity && capacity > 0:
		return sprintf("the demand takes %.0f times the capacity", work/capacity) + check
	case work > 0 && work+setups < least*capacity:
		return sprintf("the demand takes only %.2g%% of the capacity", 100*(work+setups)/capacity) + check
	}
	return ""
}
