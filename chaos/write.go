package chaos

import (
	"fmt"
	"io"
	"strings"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos/internal/tree"
)

// Write writes the experiment as YAML that stands alone, with its problem in it.
func (e *Experiment) Write(w io.Writer) error {
	problem, err := tree.Node(e.Problem, "problem.json")
	if err != nil {
		return err
	}
	var o tree.Object
	o.Put("version", e.version())
	o.Put("name", e.Name)
	o.Put("strategy", e.Strategy)
	o.Put("effort", e.Effort)
	o.Put("steps", e.Steps)
	if e.Gap == actors.NoGap {
		o.Put("gap", new(0.0))
	} else {
		o.Put("gap", e.Gap)
	}
	o.Put("scope", e.Scope)
	o.Put("move_cost", e.Calm.MoveCost)
	if o.Put("firm_through", e.FirmThroughLabel); e.FirmThroughLabel == "" {
		o.Put("firm_through", e.Calm.FirmThrough)
	}
	o.Put("rolling", e.Rolling.encode())
	o.Put("seed", &e.Seed)
	if o.Put("runtime", e.Runtime); e.Runtime == "" && len(e.Nodes) > 0 {
		// In a file, nodes are real unless it says otherwise.
		o.Put("runtime", Simulated)
	}
	o.Put("nodes", e.Nodes)
	o.Put("grace", e.Grace)
	o.Put("supervision", encodePolicy(e.Supervision))
	o.Put("timeout", e.Timeout)
	o.Put("bug", e.Bug)
	var faults []any
	for _, f := range e.Faults {
		faults = append(faults, f)
	}
	o.Put("faults", faults)
	o.Put("expect", e.Expect.encode())
	o.Put("problem", tree.Of(problem))
	var text strings.Builder
	if err := writeFields(&text, o, ""); err != nil {
		return err
	}
	_, err = io.WriteString(w, text.String())
	return err
}

// writeFields gives each field a line, and each fault, resource and item too.
func writeFields(w *strings.Builder, o tree.Object, indent string) error {
	for _, f := range o {
		fmt.Fprintf(w, "%s%s:", indent, f.Name)
		if problem, _ := f.Value.(tree.Object); f.Name == "problem" {
			w.WriteString("\n")
			return writeFields(w, problem, "  ")
		}
		lead, values := " ", []any{f.Value}
		if list, _ := f.Value.([]any); len(list) > 0 && (f.Name == "faults" || f.Name == "items" || f.Name == "resources") {
			lead, values = "\n"+indent+"  - ", list
		}
		for _, value := range values {
			line, err := tree.Line(value)
			if err != nil {
				return err
			}
			w.WriteString(lead + line)
		}
		w.WriteString("\n")
	}
	return nil
}
