package source

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// A Kind is the type of a value.
type Kind uint8

// The kinds of value. A nil node is Null.
const (
	Null Kind = iota
	Bool
	Number
	Text
	List
	Object
)

// String names the kind as a message would.
func (k Kind) String() string {
	return [...]string{"nothing", "true or false", "a number", "text", "a list", "an object with named fields"}[k]
}

type document struct {
	name   string
	faults Error
}

// A Node is a value and its place. The nodes of one tree share a list of
// faults, so a tree is for one goroutine.
type Node struct {
	doc         *document
	parent      *Node
	key, text   string
	children    []*Node
	packed      []byte
	index, line int
	kind        Kind
}

func (n *Node) add() *Node {
	child := &Node{doc: n.doc, parent: n, index: len(n.children)}
	n.children = append(n.children, child)
	return child
}

func (n *Node) refuseRepeats() {
	if n.kind != Object {
		return
	}
	lines := make(map[string]int)
	for _, field := range n.children {
		if line, repeated := lines[field.key]; repeated {
			field.Faultf("is given twice, first on line %d", line)
		} else {
			lines[field.key] = field.line
		}
	}
}

// Kind returns the type of the value.
func (n *Node) Kind() Kind {
	if n == nil {
		return Null
	}
	return n.kind
}

// Place returns where the value stands.
func (n *Node) Place() Place {
	if n == nil {
		return Place{}
	}
	return Place{File: n.doc.name, Line: n.line, Path: n.path()}
}

func (n *Node) path() string {
	switch {
	case n.parent == nil:
		return ""
	case n.parent.kind == List:
		return n.parent.path() + "[" + strconv.Itoa(n.index) + "]"
	case n.parent.parent == nil:
		return shorten(n.key)
	default:
		return n.parent.path() + "." + shorten(n.key)
	}
}

// Faultf records a fault at the node. On a nil node it does nothing.
func (n *Node) Faultf(format string, args ...any) {
	switch {
	case n == nil:
	case len(n.doc.faults.Faults) == MaxFaults:
		n.doc.faults.More++
	default:
		n.doc.faults.Addf(n.Place(), format, args...)
	}
}

// Err returns the faults of the whole tree as an [*Error], in order of line,
// or nil if there are none.
func (n *Node) Err() error {
	slices.SortStableFunc(n.doc.faults.Faults, func(a, b Fault) int { return cmp.Compare(a.Line, b.Line) })
	return n.doc.faults.Err()
}

// Include records the faults of err, which was found in what was read from n.
// Their paths are taken to start at n, and give them their lines. A fault in a
// value that could not be read is dropped, since it only follows from that.
func (n *Node) Include(err error) {
	if err == nil || n == nil {
		return
	}
	found, ok := errors.AsType[*Error](err)
	if !ok {
		n.Faultf("%v", err)
		return
	}
	known := n.doc.faults.Faults
	for _, fault := range found.Faults {
		at := n.find(fault.Path).Place()
		at.Path = strings.Trim(n.path()+"."+fault.Path, ".")
		if !slices.ContainsFunc(known, func(f Fault) bool { return within(at.Path, f.Path) }) {
			n.doc.faults.Addf(at, "%s", fault.Cause)
		}
	}
	n.doc.faults.More += found.More
}

func within(path, outer string) bool {
	rest, ok := strings.CutPrefix(path, outer)
	return ok && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

// find follows a path as far as it leads.
func (n *Node) find(path string) *Node {
	for step := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '.' || r == '[' || r == ']' }) {
		next := n.field(step)
		if index, err := strconv.Atoi(step); err == nil && n.kind == List {
			for i, entry := range n.All() {
				if i == index {
					next = entry
					break
				}
			}
		}
		if next == nil {
			break
		}
		n = next
	}
	return n
}

// Len returns the number of entries of a list or fields of an object, without
// allocating them.
func (n *Node) Len() int {
	if n == nil {
		return 0
	}
	count := len(n.children)
	for range n.elements() {
		count++
	}
	return count
}

// All walks a list.
func (n *Node) All() iter.Seq2[int, *Node] {
	return func(yield func(int, *Node) bool) {
		if !n.is(List) {
			return
		}
		for i, child := range n.children {
			if !yield(i, child) {
				return
			}
		}
		for i, e := range n.elements() {
			if !yield(i, n.unpack(i, e)) {
				return
			}
		}
	}
}
