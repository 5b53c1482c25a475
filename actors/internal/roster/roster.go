// Package roster keeps something for each owner. An owner's number is never used
// again, so a plain slice would grow with every item that a plant ever had.
package roster

import "slices"

// A Roster holds values by owner, in the order of their numbers.
type Roster[T any] struct {
	IDs    []int32
	Values []T
}

func (r *Roster[T]) index(id int32) (int, bool) {
	// Until an owner is removed, its number is its place.
	if uint(id) < uint(len(r.IDs)) && r.IDs[id] == id {
		return int(id), true
	}
	return slices.BinarySearch(r.IDs, id)
}

// At returns an owner's value, or nil. The result is valid until the next Add or Remove.
func (r *Roster[T]) At(id int32) *T {
	if i, ok := r.index(id); ok {
		return &r.Values[i]
	}
	return nil
}

// Add is At, and gives an owner that has no value the zero one.
func (r *Roster[T]) Add(id int32) *T {
	i, ok := r.index(id)
	if !ok {
		var zero T
		r.IDs, r.Values = slices.Insert(r.IDs, i, id), slices.Insert(r.Values, i, zero)
	}
	return &r.Values[i]
}

// Remove forgets an owner.
func (r *Roster[T]) Remove(id int32) {
	if i, ok := r.index(id); ok {
		r.IDs, r.Values = slices.Delete(r.IDs, i, i+1), slices.Delete(r.Values, i, i+1)
	}
}

// Clone returns a shallow copy.
func (r *Roster[T]) Clone() Roster[T] { return Roster[T]{slices.Clone(r.IDs), slices.Clone(r.Values)} }
