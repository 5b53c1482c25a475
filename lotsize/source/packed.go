package source

import (
	"bytes"
	"iter"
)

// An element is one entry of a packed list, and the line on which it starts.
type element struct {
	text []byte
	line int
}

// elements walks a packed list, which the decoder has found to be valid.
func (n *Node) elements() iter.Seq2[int, element] {
	return func(yield func(int, element) bool) {
		data, line := n.packed, n.line
		for at, index := 1, 0; at < len(data)-1; {
			end := at + 1
			switch data[at] {
			case '\n':
				line++
				fallthrough
			case ' ', ',', '\t', '\r':
				at++
				continue
			case '[':
				end += bytes.IndexByte(data[at:], ']')
			default:
				for c := data[end]; c > ' ' && c != ',' && c != ']'; c = data[end] {
					end++
				}
			}
			if !yield(index, element{data[at:end], line}) {
				return
			}
			if data[at] == '[' {
				line += bytes.Count(data[at:end], []byte("\n"))
			}
			at, index = end, index+1
		}
	}
}

func (n *Node) unpack(index int, e element) *Node {
	child := &Node{doc: n.doc, parent: n, index: index, line: e.line}
	if e.text[0] == '[' {
		child.kind, child.packed = List, e.text
	} else {
		child.kind, child.text = Number, string(e.text)
	}
	return child
}

// Floats returns a list of numbers.
func (n *Node) Floats() []float64 { return numbers(n, (*Node).Float) }

// Ints returns a list of whole numbers.
func (n *Node) Ints() []int64 { return numbers(n, (*Node).Int) }

func numbers[T int64 | float64](n *Node, read func(*Node) T) []T {
	if !n.is(List) {
		return nil
	}
	values := make([]T, n.Len())
	for i, child := range n.children {
		values[i] = read(child)
	}
	for i, e := range n.elements() {
		if value, ok := digits(e.text); ok {
			values[i] = T(value)
		} else {
			values[i] = read(n.unpack(i, e))
		}
	}
	return values
}

// digits reads the commonest kind of number without making a node for it.
func digits(text []byte) (value int64, ok bool) {
	for _, c := range text {
		if c < '0' || c > '9' {
			return 0, false
		}
		value = value*10 + int64(c-'0')
	}
	return value, len(text) <= 15
}
