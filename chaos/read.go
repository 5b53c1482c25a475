package chaos

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/internal/bug"
	"github.com/spillover-engine/spillover/chaos/internal/field"
	"github.com/spillover-engine/spillover/chaos/internal/tree"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

const (
	formatVersion = 2
	maxNodes      = 64
)

// A Loader reads the problem that an experiment names. Nil stands for lotsize.LoadProblem.
type Loader func(path string) (*lotsize.Problem, error)

// Bugs returns the names of the bugs that can be planted, to see an invariant fail.
func Bugs() []string { return slices.Sorted(maps.Keys(bug.Planted)) }

// Load reads an experiment in YAML or JSON, and its problem. What is wrong with
// either is a lotsize.InputError that lists every fault with its line.
func Load(path string, load Loader) (*Experiment, error) {
	root, err := source.Load(path)
	if err != nil {
		return nil, err
	}
	return Decode(root, path, load)
}

// Decode is Load for a file that has been parsed.
func Decode(root *source.Node, path string, load Loader) (*Experiment, error) {
	if !root.Version(formatVersion) || !root.Fields("version", "name", "problem", "generate", "strategy", "effort", "steps", "gap", "scope",
		"move_cost", "firm_through", "rolling", "seed", "runtime", "nodes", "grace", "supervision", "timeout", "faults", "expect", "bug", "sweep") {
		return nil, root.Err()
	}
	e := &Experiment{
		Name:        cmp.Or(root.Get("name").Text(), strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))),
		Strategy:    actors.Strategy(root.Get("strategy").OneOf("paper", "standing", "refined")),
		Effort:      actors.Effort(root.Get("effort").OneOf("quick", "normal", "thorough")),
		Steps:       field.Count(root.Get("steps")),
		Gap:         field.Amount(root.Get("gap")),
		Scope:       actors.Scope(root.Get("scope").OneOf("ripple", "local", "full")),
		Calm:        actors.Calm{MoveCost: optional(root.Get("move_cost"), field.Amount)},
		Rolling:     decodeRolling(root.Get("rolling")),
		Seed:        1,
		Runtime:     Runtime(root.Get("runtime").OneOf(string(Simulated), string(Live))),
		Nodes:       decodeNodes(root.Get("nodes")),
		Grace:       field.Span(root.Get("grace")),
		Supervision: decodePolicy(root.Get("supervision")),
		Timeout:     field.Span(root.Get("timeout")),
		Faults:      fault.Decode(root.Get("faults")),
		Expect:      decodeExpect(root.Get("expect")),
		Bug:         root.Get("bug").OneOf(Bugs()...),
	}
	if seed := root.Get("seed"); seed != nil {
		e.Seed = seed.Uint()
	}
	firm := root.Get("firm_through")
	if firm.Kind() != source.Text {
		e.Calm.FirmThrough = field.Whole(firm)
	} else if e.FirmThroughLabel = firm.Text(); e.FirmThroughLabel == "" {
		firm.Faultf("must not be empty")
	}
	if e.Gap >= 1 {
		root.Get("gap").Faultf("must be a fraction under 1, such as 0.01 for 1%%")
	} else if e.Gap == 0 && root.Get("gap") != nil {
		e.Gap = actors.NoGap
	}
	if len(e.Nodes) > 0 {
		e.Runtime = cmp.Or(e.Runtime, Live)
	}
	if err := e.decodeProblem(root, filepath.Dir(path), load); err != nil {
		return nil, err
	}
	if err := root.Err(); err != nil {
		return nil, err
	}
	if err := e.checkFirm(); err != nil {
		firm.Faultf("%v", err)
	}
	if err := e.checkNodes(); err != nil {
		cmp.Or(root.Get("nodes"), root).Faultf("%v", err)
	}
	if err := e.checkRolling(); err != nil {
		root.Get("rolling").Faultf("%v", err)
	}
	if err := cmp.Or(root.Err(), fault.Check(e.Faults, e.Problem, e.Nodes)); err != nil {
		return nil, err
	}
	return e, nil
}

// decodeProblem returns only errors that are not the input's fault.
func (e *Experiment) decodeProblem(root *source.Node, folder string, load Loader) (err error) {
	switch problem, generate := root.Get("problem"), root.Get("generate"); {
	case (problem == nil) == (generate == nil):
		root.Faultf("give either problem, with a file, or generate, as in {items: 100}")
	case generate != nil:
		e.Problem = decodeGenerated(generate)
	case problem.Kind() == source.Object:
		data, _ := json.Marshal(tree.Of(problem))
		e.Problem, err = lotsize.ReadProblem(bytes.NewReader(data), "problem.json")
		problem.Include(err)
	case problem.Text() != "":
		return e.loadProblem(problem, folder, load)
	case problem.Kind() == source.Text:
		problem.Faultf("must not be empty")
	}
	return nil
}

func (e *Experiment) loadProblem(n *source.Node, folder string, load Loader) (err error) {
	if load == nil {
		load = lotsize.LoadProblem
	}
	if e.ProblemFile = n.Text(); !filepath.IsAbs(e.ProblemFile) {
		e.ProblemFile = filepath.Join(folder, e.ProblemFile)
	}
	e.Problem, err = load(e.ProblemFile)
	wrong, ok := errors.AsType[*source.Error](err)
	if !ok {
		return err
	}
	for _, f := range wrong.Faults {
		n.Faultf("%s", f)
	}
	return nil
}

func decodeGenerated(n *source.Node) *lotsize.Problem {
	if !n.Fields("items", "periods", "kappa", "backorder_factor", "seed") {
		return nil
	}
	problem, err := lotsize.Generate(lotsize.Generator{
		Items: field.Count(n.Need("items")), Periods: field.Count(n.Get("periods")), Seed: n.Get("seed").Uint(),
		Kappa: n.Get("kappa").Float(), BackorderFactor: n.Get("backorder_factor").Float(),
	})
	if n.Get("items") != nil {
		n.Include(err)
	}
	return problem
}

func decodeNodes(n *source.Node) (names []string) {
	count := n.Len()
	if n.Kind() != source.List {
		count = field.Count(n)
	}
	if count > maxNodes {
		n.Faultf("asks for %d nodes, and the limit is %d", count, maxNodes)
		return nil
	}
	if n.Kind() != source.List {
		for i := range count {
			names = append(names, "node-"+strconv.Itoa(i+1))
		}
		return names
	}
	for _, entry := range n.All() {
		name := entry.Text()
		if name == "" || slices.Contains(names, name) {
			entry.Faultf("each node needs a name of its own")
		}
		names = append(names, name)
	}
	return names
}
