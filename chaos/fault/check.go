package fault

import (
	"errors"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// Check returns a lotsize.InputError if a fault names an item, an owner, a
// period or a node that the plant lacks, or is a change that the problem
// refuses. A change may still be refused in its turn, for what came before it.
func Check(faults []Fault, problem *lotsize.Problem, nodes []string) error {
	var wrong source.Error
	for _, adding := range []bool{true, false} {
		for _, f := range faults {
			if adding != (f.Kind == Kind(lotsize.ChangeAddItem)) {
				continue
			}
			switch {
			case (kindOf(f.Kind) == &change) != (f.Change != nil):
				wrong.Addf(f.Origin, "a fault needs a kind of failure or else a change, and has the kind %q", f.Kind)
			case f.Change != nil:
				if next := try(*f.Change, problem, &wrong); adding && next != nil {
					problem = next
				}
			case f.Kind.OnNode() && len(nodes) == 0:
				wrong.Addf(f.Origin, "%s needs an experiment with nodes", f.Kind)
			case f.Kind.OnNode() && !slices.Contains(nodes, f.Node):
				wrong.Addf(f.Origin, "there is no node %q: the nodes are %q", f.Node, nodes)
			default:
				f.Target.check(problem, f.Origin, &wrong)
			}
		}
	}
	return wrong.Err()
}

func try(change lotsize.Change, problem *lotsize.Problem, wrong *source.Error) *lotsize.Problem {
	if change.Kind == lotsize.ChangeUnpin {
		// The pin may be another fault's, so only its place can be checked.
		change.Kind = lotsize.ChangePin
	}
	next, err := problem.Apply([]lotsize.Change{change}, &lotsize.Plan{})
	if refusal, ok := errors.AsType[*source.Error](err); ok {
		for _, f := range refusal.Faults {
			wrong.Addf(f.Place, "%s", f.Cause)
		}
	}
	return next
}

func (t Target) check(problem *lotsize.Problem, at source.Place, wrong *source.Error) {
	switch {
	case !t.hasPeriod() || t.periodIndex(problem) >= 0:
	case t.PeriodLabel != "":
		wrong.Addf(at, "there is no period %q%s", t.PeriodLabel, source.Suggest(t.PeriodLabel, problem.Periods))
	default:
		wrong.Addf(at, "there is no period %d: the plant has %d", t.Period, problem.Horizon())
	}
	var items, owners []string
	found := t.Item == "" && t.Owner == ""
	for i := range problem.Items {
		item := &problem.Items[i]
		items, owners, found = append(items, item.Name), append(owners, item.Owner), found || t.covers(item)
	}
	switch {
	case found:
	case t.Item != "" && !slices.Contains(items, t.Item):
		wrong.Addf(at, "there is no item %q%s", t.Item, source.Suggest(t.Item, items))
	case t.Item != "":
		wrong.Addf(at, "item %q does not have the owner %q", t.Item, t.Owner)
	default:
		wrong.Addf(at, "no item has the owner %q%s", t.Owner, source.Suggest(t.Owner, owners))
	}
}
