package source

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// maxAliased bounds the values that aliases may add to a document.
const maxAliased = 1_000_000

var yamlLine = regexp.MustCompile(`^line (\d+): `)

func parseYAML(data []byte, doc *document) (*Node, error) {
	at := Place{File: doc.name}
	if len(data) > MaxYAMLBytes {
		return nil, tooLarge(doc.name, MaxYAMLBytes, "YAML; use JSON")
	}
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	var root *Node
	for {
		var tree yaml.Node
		err := decoder.Decode(&tree)
		switch {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, Errorf(at, "is empty")
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, explainYAML(err, data, at)
		case tree.Content[0].ShortTag() == "!!null":
			continue
		case root != nil:
			at.Line = tree.Line
			return nil, Errorf(at, "holds a second YAML document; keep one to a file")
		}
		root = &Node{doc: doc}
		var c converter
		if err := c.convert(root, tree.Content[0], 0, false); err != nil {
			at.Line = c.line
			return nil, Errorf(at, "%v", err)
		}
	}
}

func explainYAML(err error, data []byte, at Place) error {
	cause := strings.TrimPrefix(err.Error(), "yaml: ")
	if match := yamlLine.FindStringSubmatch(cause); match != nil {
		at.Line, _ = strconv.Atoi(match[1])
		cause = cause[len(match[0]):]
	}
	// Neither slip can be seen in an editor.
	if bytes.Contains(data, []byte("\n\t")) {
		cause += "; indent with spaces, not tabs"
	} else if bytes.Contains(data, []byte(":\u00a0")) {
		cause += "; a colon has a no-break space after it"
	}
	return Errorf(at, "is not valid YAML: %s", cause)
}

type converter struct{ aliased, line int }

func (c *converter) convert(n *Node, from *yaml.Node, depth int, aliased bool) error {
	n.line, c.line = from.Line, from.Line
	if from.Kind == yaml.AliasNode {
		from, aliased = from.Alias, true
	}
	if depth > maxDepth {
		return errTooDeep
	}
	if aliased {
		if c.aliased++; c.aliased > maxAliased {
			return errors.New("has aliases that expand to more than a million values")
		}
	}
	switch from.Kind {
	case yaml.MappingNode:
		return c.mapping(n, from.Content, depth, aliased)
	case yaml.SequenceNode:
		n.kind = List
		for _, entry := range from.Content {
			if err := c.convert(n.add(), entry, depth+1, aliased); err != nil {
				return err
			}
		}
	default:
		n.kind, n.text = scalarKind(from), from.Value
	}
	return nil
}

func (c *converter) mapping(n *Node, pairs []*yaml.Node, depth int, aliased bool) error {
	n.kind = Object
	var merged []*Node
	for i := 0; i+1 < len(pairs); i += 2 {
		child := &Node{doc: n.doc, parent: n, key: pairs[i].Value}
		if err := c.convert(child, pairs[i+1], depth+1, aliased); err != nil {
			return err
		}
		switch {
		case pairs[i].ShortTag() != "!!merge":
			n.children = append(n.children, child)
		case child.kind == List:
			merged = append(merged, child.children...)
		default:
			merged = append(merged, child)
		}
	}
	n.refuseRepeats()
	n.merge(merged)
	return nil
}

// merge adds the fields of YAML's << key, where n has none of its own.
func (n *Node) merge(objects []*Node) {
	if len(objects) == 0 {
		return
	}
	taken := map[string]bool{}
	for _, field := range n.children {
		taken[field.key] = true
	}
	for _, object := range objects {
		if !object.is(Object) {
			continue
		}
		for _, field := range object.children {
			if !taken[field.key] {
				taken[field.key], field.parent = true, n
				n.children = append(n.children, field)
			}
		}
	}
}

func scalarKind(n *yaml.Node) Kind {
	switch n.ShortTag() {
	case "!!null":
		return Null
	case "!!bool":
		return Bool
	case "!!int", "!!float":
		return Number
	default:
		return Text
	}
}
