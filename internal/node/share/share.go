// Package share splits one problem among firms, for experiments with nodes.
package share

import (
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// Bare returns a problem's periods and capacities, with no items.
func Bare(problem *lotsize.Problem) *lotsize.Problem {
	bare := *problem
	bare.Items = nil
	return &bare
}

// Deal shares a problem's items among firms. A firm gets the items that name it
// as their owner, and the others go round in turn.
func Deal(problem *lotsize.Problem, firms []string) []*lotsize.Problem {
	shares := make([]*lotsize.Problem, len(firms))
	for i := range shares {
		shares[i] = Bare(problem)
	}
	turn := 0
	for _, item := range problem.Items {
		i := slices.Index(firms, item.Owner)
		if i < 0 {
			i, turn = turn%len(firms), turn+1
		}
		shares[i].Items = append(shares[i].Items, item)
	}
	return shares
}

// InOrderOf returns a problem with those of its items that a model has, in the model's order.
func InOrderOf(model, problem *lotsize.Problem) *lotsize.Problem {
	byName := make(map[string]lotsize.Item, len(problem.Items))
	for _, own := range problem.Items {
		byName[own.Name] = own
	}
	ordered := Bare(problem)
	for _, item := range model.Items {
		if own, ok := byName[item.Name]; ok {
			ordered.Items = append(ordered.Items, own)
		}
	}
	return ordered
}

// FirmFor returns the firm that makes a change, or "" if that is the plant with these stubs.
func FirmFor(change lotsize.Change, stubs *lotsize.Problem, firms []string) string {
	if item := change.NewItem; item != nil {
		return firms[max(slices.Index(firms, item.Owner), 0)]
	}
	for _, stub := range stubs.Items {
		if stub.Name == change.Item {
			return stub.Owner
		}
	}
	return ""
}
