package files

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"regexp"
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// unprintable is what JSON may hold as it is, and YAML only as an escape.
var unprintable = regexp.MustCompile(`[\x{7F}-\x{9F}\x{2028}\x{2029}\x{FEFF}\x{FFFE}\x{FFFF}]`)

// saveText saves the JSON that write produces, as YAML if the path says so.
func saveText(path string, write func(io.Writer) error) error {
	if !HasExtension(path, ".yaml", ".yml") {
		return Write(path, write)
	}
	return Write(path, func(w io.Writer) error {
		var text bytes.Buffer
		if err := write(&text); err != nil {
			return err
		}
		// Indentation makes YAML longer than JSON, and it must read back.
		if text.Len() > source.MaxYAMLBytes/2 {
			return errors.New("it is too large for YAML; write JSON")
		}
		escaped := unprintable.ReplaceAllStringFunc(text.String(), func(r string) string {
			quoted := strconv.QuoteToASCII(r)
			return quoted[1 : len(quoted)-1]
		})
		var tree yaml.Node
		if err := yaml.Unmarshal([]byte(escaped), &tree); err != nil {
			return err
		}
		unfold(&tree)
		encoder := yaml.NewEncoder(w)
		encoder.SetIndent(2)
		return cmp.Or(encoder.Encode(&tree), encoder.Close())
	})
}

// unfold puts each field on a line, and keeps each list of numbers on one.
func unfold(n *yaml.Node) {
	for i, child := range n.Content {
		if n.Kind == yaml.MappingNode && i%2 == 0 {
			child.Style = 0
		}
		if n.Kind == yaml.MappingNode || child.Kind == yaml.MappingNode {
			n.Style = 0
		}
		unfold(child)
	}
}
