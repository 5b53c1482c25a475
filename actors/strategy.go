package actors

import (
	"fmt"

	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// Takes reports whether the strategy can plan with a field of a problem's file, such as "min_lot" or "resources".
func (s Strategy) Takes(field string) bool {
	switch field {
	case "min_lot", "max_lot", "lot_multiple", "safety_stock", "max_stock", "overtime":
		return s != Paper && s != Standing
	case "first_period", "last_period", "lead_time", "receipts", "resources", "routes":
		return s != Paper
	}
	return true
}

// Check returns a [lotsize.InputError] that names the fields of a problem that the strategy cannot plan with.
func (s Strategy) Check(problem *lotsize.Problem) error {
	if s != Paper && s != Standing {
		return nil
	}
	var faults lotsize.InputError
	refuse := func(path, field, about string) {
		if !s.Takes(field) {
			faults.Addf(source.Place{Path: path + field}, "the %s strategy cannot plan with %s%s; use refined", s, field, about)
		}
	}
	if len(problem.Resources) > 0 {
		refuse("", "resources", "")
	}
	if problem.HasOvertime() {
		refuse("", "overtime", "")
	}
	for i := range problem.Items {
		it := &problem.Items[i]
		for _, field := range it.Rules() {
			refuse(fmt.Sprintf("items[%d].", i), field, fmt.Sprintf(" (item %.60q)", it.Name))
		}
	}
	return faults.Err()
}
