// Package sweep runs an experiment over a grid of settings and seeds, and gives
// each measure's mean with its confidence interval.
package sweep

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/internal/field"
	"github.com/spillover-engine/spillover/chaos/internal/tree"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// The limits of a sweep.
const (
	MaxCells = 10_000
	MaxRuns  = 1_000_000
)

const defaultSeeds = 10

// A Sweep is an experiment for each combination of its parameters' values.
type Sweep struct {
	Name       string
	Parameters []Parameter
	// Cells go through the values in order, with the first parameter changing fastest.
	Cells []Cell
	// Seeds is the number of runs of each cell. They count up from its experiment's seed.
	Seeds int
	// Plot names the measures to draw, or [CostAgainstCalm].
	Plot []string
}

// A Parameter is a place in the experiment, such as faults[0].rate, and what to try there.
type Parameter struct {
	Path   string
	Labels []string
	// Numbers is set when every value is one.
	Numbers []float64

	values []any
	origin *source.Node
}

// A Cell is one combination.
type Cell struct {
	// Choices has the index of each parameter's value.
	Choices    []int
	Experiment *chaos.Experiment
}

// Load reads an experiment with a sweep section, and checks every cell of it.
// What is wrong is a lotsize.InputError.
func Load(path string, load chaos.Loader) (*Sweep, error) {
	root, err := source.Load(path)
	if err != nil {
		return nil, err
	}
	load = remembering(load)
	base, err := chaos.Decode(root, path, load)
	if err != nil {
		return nil, err
	}
	s := &Sweep{Name: base.Name, Seeds: defaultSeeds, Plot: defaultPlots}
	if base.Rolling != nil {
		s.Plot = rollingPlots
	}
	section := root.Get("sweep")
	if section != nil && section.Fields("seeds", "grid", "plot") {
		s.decode(section)
	}
	if root.Err() == nil {
		s.fill(root, base, path, load)
	}
	if err := root.Err(); err != nil {
		return nil, err
	}
	return s, nil
}

// remembering reads each problem once, so that the cells share it.
func remembering(load chaos.Loader) chaos.Loader {
	if load == nil {
		load = lotsize.LoadProblem
	}
	known := map[string]*lotsize.Problem{}
	return func(path string) (_ *lotsize.Problem, err error) {
		if known[path] == nil {
			known[path], err = load(path)
		}
		return known[path], err
	}
}

func (s *Sweep) decode(n *source.Node) {
	s.Seeds = cmp.Or(field.Count(n.Get("seeds")), s.Seeds)
	if plot := n.Get("plot"); plot != nil {
		s.Plot = nil
		for _, entry := range field.OneOrMany(plot) {
			if name := entry.OneOf(plotNames()...); !slices.Contains(s.Plot, name) {
				s.Plot = append(s.Plot, name)
			}
		}
	}
	cells := 1.0
	if grid := n.Get("grid"); grid != nil && grid.Fields(grid.Keys()...) {
		for _, path := range grid.Keys() {
			p := decodeParameter(path, grid.Need(path))
			s.Parameters, cells = append(s.Parameters, p), cells*float64(len(p.values))
		}
	}
	if runs := cells * float64(s.Seeds); cells > MaxCells || runs > MaxRuns {
		n.Faultf("asks for %.0f cells and %.0f runs, and the limits are %d and %d", cells, runs, MaxCells, MaxRuns)
	}
}

// decodeParameter takes a list of values, or an object that names them.
func decodeParameter(path string, n *source.Node) Parameter {
	p := Parameter{Path: path, origin: n}
	if n.Kind() == source.Object {
		for _, label := range n.Keys() {
			p.Labels, p.values = append(p.Labels, label), append(p.values, tree.Of(n.Get(label)))
		}
	} else {
		for _, entry := range field.OneOrMany(n) {
			value := tree.Of(entry)
			label, _ := tree.Line(value)
			p.Labels, p.values = append(p.Labels, label), append(p.values, value)
			if entry.Kind() == source.Number {
				p.Numbers = append(p.Numbers, entry.Float())
			}
		}
	}
	if len(p.Numbers) < len(p.values) {
		p.Numbers = nil
	}
	if len(p.values) == 0 {
		n.Faultf("needs at least one value")
	}
	if strings.HasPrefix(path, "sweep") {
		n.Faultf("a sweep cannot vary itself")
	}
	return p
}

// fill makes the cells, up to the first that is wrong.
func (s *Sweep) fill(root *source.Node, base *chaos.Experiment, path string, load chaos.Loader) {
	cells := 1
	for _, p := range s.Parameters {
		cells *= len(p.values)
	}
	file, _ := tree.With(tree.Of(root), "sweep", nil)
	for n := range cells {
		var cell Cell
		edited, settings := file, []string{}
		for _, p := range s.Parameters {
			choice := n % len(p.values)
			n /= len(p.values)
			var err error
			if edited, err = tree.With(edited, p.Path, p.values[choice]); err != nil {
				p.origin.Faultf("%v", err)
				return
			}
			cell.Choices, settings = append(cell.Choices, choice), append(settings, p.Path+" = "+p.Labels[choice])
		}
		var err error
		if cell.Experiment, err = decodeCell(edited, path, load); err != nil {
			s.blame(root, err, settings)
			return
		}
		// Cells that generate the same plant share it too.
		if cell.Experiment.Problem.Fingerprint() == base.Problem.Fingerprint() {
			cell.Experiment.Problem = base.Problem
		}
		s.Cells = append(s.Cells, cell)
	}
}

func decodeCell(edited any, path string, load chaos.Loader) (*chaos.Experiment, error) {
	root, err := tree.Node(edited, "cell.json")
	if err != nil {
		return nil, err
	}
	return chaos.Decode(root, path, load)
}

// blame puts a cell's faults at the line of the parameter that they are under, or else of the grid.
func (s *Sweep) blame(root *source.Node, err error, settings []string) {
	faults := []source.Fault{{Cause: err.Error()}}
	if wrong, ok := errors.AsType[*source.Error](err); ok {
		faults = wrong.Faults
	}
	for _, f := range faults {
		at := root.Get("sweep").Get("grid")
		for _, p := range s.Parameters {
			if strings.HasPrefix(f.Path, p.Path) {
				at = p.origin
			}
		}
		at.Faultf("with %s: %s", strings.Join(settings, ", "), source.Fault{Place: source.Place{Path: f.Path}, Cause: f.Cause})
	}
}
