package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/go-json-experiment/json/jsontext"
)

var errTooDeep = fmt.Errorf("nests more than %d levels deep", maxDepth)

type jsonParser struct {
	data    []byte
	decoder *jsontext.Decoder
	doc     *document
	// line is the number of the line at the offset counted.
	line, counted int
	nodes         int
}

func parseJSON(data []byte, doc *document) (*Node, error) {
	// Repeated names are left to the tree, which lists them all.
	decoder := jsontext.NewDecoder(bytes.NewBuffer(data), jsontext.AllowDuplicateNames(true))
	p := jsonParser{data: data, decoder: decoder, doc: doc, line: 1}
	root := &Node{doc: doc}
	if err := p.value(root, 0); err != nil {
		return nil, p.explain(err)
	}
	if rest := bytes.TrimLeft(data[decoder.InputOffset():], " \t\r\n"); len(rest) > 0 {
		return nil, Errorf(Place{File: doc.name, Line: p.lineAt(len(data) - len(rest))}, "is not valid JSON: text follows the end of the value")
	}
	return root, nil
}

func (p *jsonParser) explain(err error) error {
	syntax, ok := errors.AsType[*jsontext.SyntacticError](err)
	if !ok {
		return Errorf(Place{File: p.doc.name, Line: p.line}, "%v", err)
	}
	before := p.data[:min(int(syntax.ByteOffset), len(p.data))]
	// The decoder puts a trailing comma's error at the comma or at the bracket.
	if rest, ok := bytes.CutSuffix(bytes.TrimRight(before, " \t\r\n"), []byte(",")); ok && bytes.IndexAny(p.data[len(before):], "]}") == 0 {
		before = rest
	}
	at := Place{File: p.doc.name, Line: 1 + bytes.Count(before, []byte("\n"))}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return Errorf(at, "is not valid JSON: it ends before the value is complete")
	}
	cause := syntax.Err.Error()
	for _, slip := range jsonSlips {
		if slip.start.Match(p.data[len(before):]) {
			cause = slip.cause
		}
	}
	return Errorf(at, "is not valid JSON at column %d: %s", len(before)-bytes.LastIndexByte(before, '\n'), cause)
}

// jsonSlips explain what people often write and JSON does not allow.
var jsonSlips = []struct {
	start *regexp.Regexp
	cause string
}{
	{regexp.MustCompile(`^,\s*[\]}]`), "no comma may follow the last entry"},
	{regexp.MustCompile(`^(//|/\*|#)`), "JSON has no comments; YAML does"},
	{regexp.MustCompile(`^(NaN|Infinity)`), "numbers must be finite"},
}

func (p *jsonParser) lineAt(offset int) int {
	p.line += bytes.Count(p.data[p.counted:offset], []byte("\n"))
	p.counted = offset
	return p.line
}

func (p *jsonParser) value(n *Node, depth int) error {
	if depth > maxDepth {
		return errTooDeep
	}
	if p.nodes++; p.nodes > maxNodes {
		return fmt.Errorf("holds more than %d values", maxNodes)
	}
	if p.decoder.PeekKind() == '[' && onlyNumbers(p.data[p.decoder.InputOffset():]) {
		raw, err := p.decoder.ReadValue()
		if err != nil {
			return err
		}
		end := int(p.decoder.InputOffset())
		n.kind, n.packed, n.line = List, p.data[end-len(raw):end], p.lineAt(end-len(raw))
		return nil
	}
	token, err := p.decoder.ReadToken()
	if err != nil {
		return err
	}
	n.line = p.lineAt(int(p.decoder.InputOffset()))
	switch token.Kind() {
	case '{':
		n.kind = Object
		return p.members(n, '}', depth)
	case '[':
		n.kind = List
		return p.members(n, ']', depth)
	case '"':
		n.kind = Text
	case '0':
		n.kind = Number
	case 't', 'f':
		n.kind = Bool
	}
	n.text = token.String()
	return nil
}

func (p *jsonParser) members(n *Node, end jsontext.Kind, depth int) error {
	for p.decoder.PeekKind() != end {
		child := n.add()
		if n.kind == Object {
			name, err := p.decoder.ReadToken()
			if err != nil {
				return err
			}
			child.key = name.String()
		}
		if err := p.value(child, depth+1); err != nil {
			return err
		}
	}
	n.refuseRepeats()
	_, err := p.decoder.ReadToken()
	return err
}

// onlyNumbers reports whether the next list holds nothing but numbers and
// lists of numbers. Such a list stays packed, as the text that it came in.
func onlyNumbers(data []byte) bool {
	depth := 0
	for _, c := range data {
		if c >= '0' && c <= '9' {
			continue
		}
		switch c {
		case ',', ' ', '\n', '\r', '\t', '.', '-', '+', 'e', 'E', ':':
		case '[':
			if depth++; depth > 2 {
				return false
			}
		case ']':
			if depth--; depth == 0 {
				return true
			}
		default:
			return false
		}
	}
	return false
}
