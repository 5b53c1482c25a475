package lp

import (
	"fmt"

	"github.com/spillover-engine/spillover/lotsize"
)

// resources are a plant's resources, or its one capacity.
type resources struct {
	all []lotsize.Resource
	// index finds one by name. A use that names none takes the first.
	index map[string]int
}

func newResources(p *lotsize.Problem) resources {
	rs := resources{p.AllResources(), map[string]int{}}
	for r := range rs.all {
		rs.index[rs.all[r].Name] = r
	}
	return rs
}

// at names a variable or row of the resource with index r, for the period with index t.
func (rs resources) at(letter string, r, t int) string {
	if rs.all[r].Name == "" {
		return fmt.Sprintf("%s_%d", letter, t+1)
	}
	return fmt.Sprintf("%s_%d_%d", letter, r+1, t+1)
}

func (rs resources) writeCosts(w *writer) {
	for r, resource := range rs.all {
		for t := range resource.Capacity {
			if resource.Overtime.At(t) > 0 {
				w.term(resource.OvertimeCost.At(t), rs.at("o", r, t))
			}
		}
	}
}

// A user is a route of an item, with what it takes of one resource.
type user struct {
	*item
	route int
	use   lotsize.Use
}

func (rs resources) writeCapacity(w *writer, items []*item, overloads []lotsize.Violation) {
	users := make([][]user, len(rs.all))
	for _, it := range items {
		for j, route := range it.routes {
			for _, use := range route.Uses {
				users[rs.index[use.Resource]] = append(users[rs.index[use.Resource]], user{it, j, use})
			}
		}
	}
	// What a frozen period made is what happened, even if it was too much. It pays for all its overtime.
	overfull := map[[2]int]bool{}
	for _, overload := range overloads {
		overfull[[2]int{rs.index[overload.Resource], overload.Period - 1}] = true
	}
	for r, resource := range rs.all {
		for t, capacity := range resource.Capacity {
			overtime, relation := resource.Overtime.At(t), "<="
			if overfull[[2]int{r, t}] {
				relation = "="
			} else if len(users[r]) > 0 {
				w.start(rs.at("capacity", r, t))
				for _, u := range users[r] {
					w.term(u.use.Usage, u.of("x", u.lot(u.route, t)))
					w.term(*u.use.SetupTime, u.of("y", u.lot(u.route, t)))
				}
				if overtime > 0 {
					w.term(-1, rs.at("o", r, t))
				}
				w.end("<=", capacity)
			}
			if overtime > 0 {
				w.start(rs.at("overtime", r, t))
				w.term(1, rs.at("o", r, t))
				w.end(relation, overtime)
			}
		}
	}
}
