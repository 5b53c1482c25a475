// Package files opens and saves problems and plans in the format that a path names.
package files

import (
	"io"

	"github.com/spillover-engine/spillover/internal/tables"
	"github.com/spillover-engine/spillover/lotsize"
)

// Problem reads a problem from JSON or YAML.
func Problem(path string, _ tables.Options) (*lotsize.Problem, tables.Notes, error) {
	p, err := lotsize.LoadProblem(path)
	return p, tables.Notes{}, err
}

// Plan reads a plan.
func Plan(path string) (*lotsize.Plan, error) { return lotsize.LoadPlan(path) }

// SaveProblem writes a problem.
func SaveProblem(path string, p *lotsize.Problem) error {
	return Write(path, func(w io.Writer) error { return lotsize.WriteProblem(w, p) })
}

// SavePlan writes a plan for p.
func SavePlan(path string, p *lotsize.Problem, plan *lotsize.Plan) error {
	stamped := *plan
	stamped.Problem = p
	return Write(path, func(w io.Writer) error { return lotsize.WritePlan(w, &stamped) })
}
