package fault

import (
	"errors"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// Check returns a lotsize.InputError if a fault names an item, an owner, a resource, a route, a
// period or a node that the plant never has, or is a change that the problem
// refuses. A change may still be refused in its turn, for what came before it.
func Check(faults []Fault, problem *lotsize.Problem, nodes []string) error {
	var wrong source.Error
	// The plant takes these shapes as it gains items, resources, routes and rules and as periods pass, in the list's order.
	shapes := []*lotsize.Problem{problem}
	for _, f := range faults {
		if f.reshapes() {
			shapes = grow(shapes, f, &wrong)
		} else if f.Change != nil && f.Change.Kind == lotsize.ChangeRule {
			// It may suit an earlier shape alone, and is judged below.
			shapes = grow(shapes, f, &source.Error{})
		}
	}
	for _, f := range faults {
		switch {
		case (kindOf(f.Kind) == &change) != (f.Change != nil):
			wrong.Addf(f.Origin, "a fault needs a kind of failure or else a change, and has the kind %q", f.Kind)
		case f.Kind.OnNode() && len(nodes) == 0:
			wrong.Addf(f.Origin, "%s needs an experiment with nodes", f.Kind)
		case f.Node == Plant && (f.Kind == KillNode || f.Kind == PauseNode):
			if f.When.For == 0 {
				wrong.Addf(f.Origin, "the plant must come back: say after how long, with for")
			}
		case f.Kind.OnNode() && !slices.Contains(nodes, f.Node):
			wrong.Addf(f.Origin, "there is no node %q: the nodes are %q", f.Node, nodes)
		case !f.reshapes() && !slices.ContainsFunc(shapes, f.suits):
			f.check(shapes[len(shapes)-1], &wrong)
		}
	}
	return wrong.Err()
}

func grow(shapes []*lotsize.Problem, f Fault, wrong *source.Error) []*lotsize.Problem {
	if next := try(*f.Change, shapes[len(shapes)-1], wrong); next != nil {
		return append(shapes, next)
	}
	return shapes
}

var reshaping = []lotsize.ChangeKind{lotsize.ChangeAddItem, lotsize.ChangeAdvance, lotsize.ChangeAddResource, lotsize.ChangeAddRoute}

func (f Fault) reshapes() bool {
	return f.Change != nil && slices.Contains(reshaping, f.Change.Kind)
}

func (f Fault) suits(problem *lotsize.Problem) bool {
	var wrong source.Error
	f.check(problem, &wrong)
	return wrong.Err() == nil
}

func (f Fault) check(problem *lotsize.Problem, wrong *source.Error) {
	if f.Change != nil {
		try(*f.Change, problem, wrong)
	} else {
		f.Target.check(problem, f.Origin, wrong)
	}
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
	found := !t.namesItems()
	for i := range problem.Items {
		item := &problem.Items[i]
		items, owners, found = append(items, item.Name), append(owners, item.Owner), found || t.covers(item)
	}
	switch {
	case found:
		t.checkBuffers(problem, at, wrong)
	case t.Item != "" && !slices.Contains(items, t.Item):
		wrong.Addf(at, "there is no item %q%s", t.Item, source.Suggest(t.Item, items))
	case t.Item != "":
		wrong.Addf(at, "item %q does not have the owner %q", t.Item, t.Owner)
	default:
		wrong.Addf(at, "no item has the owner %q%s", t.Owner, source.Suggest(t.Owner, owners))
	}
}

func (t Target) checkBuffers(problem *lotsize.Problem, at source.Place, wrong *source.Error) {
	var resources, routes []string
	for _, resource := range problem.Resources {
		resources = append(resources, resource.Name)
	}
	for i := range problem.Items {
		for _, route := range problem.Items[i].Routes {
			if t.covers(&problem.Items[i]) {
				routes = append(routes, route.Name)
			}
		}
	}
	switch {
	case t.Resource != "" && !slices.Contains(resources, t.Resource):
		wrong.Addf(at, "there is no resource %q%s", t.Resource, source.Suggest(t.Resource, resources))
	case t.Route != "" && !slices.Contains(routes, t.Route):
		wrong.Addf(at, "there is no route %q%s", t.Route, source.Suggest(t.Route, routes))
	case len(t.resources(problem)) == 0:
		wrong.Addf(at, "route %q does not use %q", t.Route, t.Resource)
	}
}
