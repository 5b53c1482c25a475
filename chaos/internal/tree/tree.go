// Package tree holds JSON values whose fields keep their order, to edit and
// write experiments.
package tree

import (
	"encoding/json"
	"reflect"
	"regexp"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// An Object is a JSON object.
type Object []Field

// A Field is a name and its value.
type Field struct {
	Name  string
	Value any
}

// Put adds a field, unless its value is zero.
func (o *Object) Put(name string, value any) {
	if v := reflect.ValueOf(value); !v.IsValid() || v.IsZero() {
		return
	}
	if d, ok := value.(time.Duration); ok {
		value = strings.ReplaceAll(d.String(), "µ", "u")
	}
	*o = append(*o, Field{name, value})
}

// MarshalJSON writes the fields in order.
func (o Object) MarshalJSON() ([]byte, error) {
	parts := make([]string, len(o))
	for i, field := range o {
		name, _ := json.Marshal(field.Name)
		value, err := json.Marshal(field.Value)
		if err != nil {
			return nil, err
		}
		parts[i] = string(name) + ":" + string(value)
	}
	return []byte("{" + strings.Join(parts, ",") + "}"), nil
}

// Of copies what a node holds into Objects, []any and scalars.
func Of(n *source.Node) any {
	switch n.Kind() {
	case source.Bool:
		return n.Bool()
	case source.Number:
		if text := n.Text(); json.Valid([]byte(text)) {
			return json.Number(text)
		}
		return n.Float()
	case source.Text:
		return n.Text()
	case source.List:
		list := []any{}
		for _, entry := range n.All() {
			list = append(list, Of(entry))
		}
		return list
	case source.Object:
		object := Object{}
		for _, key := range n.Keys() {
			object = append(object, Field{key, Of(n.Get(key))})
		}
		return object
	}
	return nil
}

// Node returns a value as if it had been read from the named JSON file.
func Node(value any, name string) (*source.Node, error) {
	data, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	return source.Parse(data, name)
}

// Line returns a value as one line of YAML.
func Line(value any) (string, error) {
	data, err := json.Marshal(value)
	if err != nil {
		return "", err
	}
	var node yaml.Node
	if err := yaml.Unmarshal(data, &node); err != nil {
		return "", err
	}
	unquote(&node)
	text, err := yaml.Marshal(&node)
	return strings.TrimSpace(string(text)), err
}

var word = regexp.MustCompile(`^[\w.-]+$`)

// unquote leaves it to the encoder to quote the words that need it.
func unquote(n *yaml.Node) {
	if n.Kind == yaml.ScalarNode && word.MatchString(n.Value) {
		n.Style = 0
	}
	for _, child := range n.Content {
		unquote(child)
	}
}
