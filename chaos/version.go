package chaos

import (
	"slices"

	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/lotsize"
)

// version returns the oldest format that can hold the experiment.
func (e *Experiment) version() int {
	if e.Problem.Version() > 1 || e.Effort != "" || slices.ContainsFunc(e.Faults, needsVersion2) || e.Rolling != nil && e.Rolling.BreakdownResource != "" {
		return formatVersion
	}
	return 1
}

func needsVersion2(f fault.Fault) bool {
	c := f.Change
	switch {
	case c == nil:
		return f.Target.Resource+f.Target.Route != ""
	case c.NewItem != nil:
		return (&lotsize.Problem{Items: []lotsize.Item{*c.NewItem}}).Version() > 1
	case c.Append != nil:
		return slices.ContainsFunc(*c.Append, func(p lotsize.NewPeriod) bool { return len(p.Rules)+len(p.Resources) > 0 })
	}
	return c.Resource+c.Route+c.Rule != "" || c.NewResource != nil || c.NewRoute != nil ||
		c.Kind == lotsize.ChangeReceipt || c.Kind == lotsize.ChangeOvertime || c.Cost == "shortfall_cost" || c.Cost == "overtime_cost"
}
