package source

import (
	"cmp"
	"iter"
	"slices"
	"strings"
)

// Fields reports whether n is an object, and records a fault for each of its
// fields that is not among the known ones.
func (n *Node) Fields(known ...string) bool {
	if !n.is(Object) {
		return false
	}
	for _, field := range n.children {
		if !slices.Contains(known, field.key) {
			field.Faultf("unknown field%s", choices(field.key, known))
		}
	}
	return true
}

func choices(name string, known []string) string {
	return cmp.Or(Suggest(name, known), " (choose from "+strings.Join(known, ", ")+")")
}

// Keys returns the names of an object's fields, in order.
func (n *Node) Keys() []string {
	if !n.is(Object) {
		return nil
	}
	keys := make([]string, len(n.children))
	for i, field := range n.children {
		keys[i] = field.key
	}
	return keys
}

// Entries yields an object's fields with their names, in order.
func (n *Node) Entries() iter.Seq2[string, *Node] {
	return func(yield func(string, *Node) bool) {
		if !n.is(Object) {
			return
		}
		for _, field := range n.children {
			if !yield(field.key, field) {
				return
			}
		}
	}
}

func (n *Node) field(key string) *Node {
	if n.Kind() == Object {
		for _, field := range n.children {
			if field.key == key {
				return field
			}
		}
	}
	return nil
}

// Get returns a field, or nil if it is left out or null.
func (n *Node) Get(key string) *Node {
	if field := n.field(key); field.Kind() != Null {
		return field
	}
	return nil
}

// Need is like Get, and records a fault if an object lacks the field.
func (n *Node) Need(key string) *Node {
	field := n.Get(key)
	if field == nil && n.Kind() == Object {
		(&Node{doc: n.doc, parent: n, key: key, line: n.line}).Faultf("is missing")
	}
	return field
}

// Version reports whether the field "version" is left out or from 1 to newest,
// and records a fault if not. Read no further then: the fields may differ.
func (n *Node) Version(newest int) bool {
	field := n.Get("version")
	if field == nil {
		return true
	}
	if !field.is(Number) {
		return false
	}
	switch version := field.Float(); {
	case version > float64(newest):
		field.Faultf("this is version %v of the format, and this Spillover reads up to version %d; use a newer Spillover", version, newest)
	case version < 1 || version != float64(int(version)):
		field.Faultf("there is no version %v of the format; the current one is %d", version, newest)
	default:
		return true
	}
	return false
}
