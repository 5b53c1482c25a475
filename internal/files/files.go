// Package files opens and saves problems and plans in the format that a path names.
package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// Problem reads a problem from JSON, YAML, a workbook, a folder of CSV files or
// a lone table of demand. The path "-" is JSON or YAML on standard input. The
// notes may hold warnings even when there is an error.
func Problem(path string, opts tables.Options) (p *lotsize.Problem, notes tables.Notes, err error) {
	if tables.Holds(path) {
		return tables.Read(path, opts)
	}
	if len(opts.Given) > 0 {
		notes.Warnings = []string{fmt.Sprintf("%s had no effect: %s is not a table", strings.Join(opts.Given, ", "), path)}
	}
	if path == "-" {
		p, err = lotsize.ReadProblem(os.Stdin, "standard input")
	} else {
		p, err = lotsize.LoadProblem(path)
	}
	return p, notes, err
}

// ProblemBeside is [Problem] for one that a stored plan may belong to. If the plan was made
// for the tables without their rules, these are left out with a warning.
func ProblemBeside(path string, opts tables.Options, madeFor func(*lotsize.Problem) bool) (*lotsize.Problem, tables.Notes, error) {
	p, notes, err := Problem(path, opts)
	if !tables.Holds(path) || err == nil && (p.Version() == 1 || madeFor(p)) {
		return p, notes, err
	}
	opts.Omit = func(string) string { return "the stored plan was made without it; plan again to take it up" }
	if bare, warnings, err := Problem(path, opts); err == nil && madeFor(bare) {
		return bare, warnings, nil
	}
	return p, notes, err
}

// PlanAndNotes reads a plan from JSON, YAML, a workbook or CSV. The notes may hold warnings.
func PlanAndNotes(path string) (*lotsize.Plan, tables.Notes, error) {
	if tables.Holds(path) {
		return tables.ReadPlan(path)
	}
	plan, err := lotsize.LoadPlan(path)
	return plan, tables.Notes{}, err
}

// Plan is [PlanAndNotes] for those who have nobody to warn.
func Plan(path string) (*lotsize.Plan, error) {
	plan, _, err := PlanAndNotes(path)
	return plan, err
}

// SaveProblem writes a problem as a workbook, as YAML, as a folder of CSV files
// if the path is a folder or ends in a slash, and otherwise as JSON.
func SaveProblem(path string, p *lotsize.Problem) error {
	switch {
	case namesFolder(path):
		required, optional := tables.OfProblem(p)
		return saveFolder(path, required, optional)
	case tables.IsWorkbook(path):
		sheets, optional := tables.OfProblem(p)
		for _, t := range optional {
			if !t.Empty() {
				sheets = append(sheets, t)
			}
		}
		return saveWorkbook(path, sheets)
	case tables.Holds(path):
		return source.Errorf(source.Place{File: path}, "cannot hold a whole problem; write .json, .xlsx, or a folder of CSV files such as %s/", sheet.Stem(path))
	}
	return saveText(path, func(w io.Writer) error { return lotsize.WriteProblem(w, p) })
}

// SavePlan writes a plan for p in the formats of [SaveProblem], or as one CSV file.
func SavePlan(path string, p *lotsize.Problem, plan *lotsize.Plan) error {
	switch {
	case namesFolder(path):
		// Its capacity.csv would replace the problem's.
		return source.Errorf(source.Place{File: path}, "is a folder; write a plan as .json, .xlsx or .csv")
	case tables.IsWorkbook(path):
		return saveWorkbook(path, tables.OfPlan(p, plan))
	case tables.IsCSV(path):
		return Write(path, csvWriter(path, tables.FlatPlan(p, plan)))
	case tables.Holds(path):
		return source.Errorf(source.Place{File: path}, "cannot be written; write a plan as .json, .xlsx or .csv")
	}
	stamped := *plan
	stamped.Problem, stamped.Periods = p, p.Periods
	return saveText(path, func(w io.Writer) error { return lotsize.WritePlan(w, &stamped) })
}

// SaveReplan is [SavePlan] for a plan that replaces another: a workbook also lists the moves.
func SaveReplan(path string, p *lotsize.Problem, plan *lotsize.Plan, moves []tables.Move) error {
	if tables.IsWorkbook(path) && !namesFolder(path) {
		return saveWorkbook(path, tables.OfReplan(p, plan, moves))
	}
	return SavePlan(path, p, plan)
}

// ProblemOutput returns the path for [SaveProblem] when its format is the whole
// point: a new name without an extension is a folder, and an extension that
// names no format is refused.
func ProblemOutput(path string) (string, error) {
	_, err := os.Stat(path)
	switch {
	case path == "-" || namesFolder(path) || tables.Holds(path) || HasExtension(path, ".json", ".yaml", ".yml"):
		return path, nil
	case filepath.Ext(path) != "" || path == "":
		return "", source.Errorf(source.Place{File: path}, "names no format; write .json, .yaml, .xlsx, .lp, or a folder")
	case err != nil:
		return path + string(filepath.Separator), nil
	}
	return path, nil
}

func namesFolder(path string) bool {
	return path != "" && os.IsPathSeparator(path[len(path)-1]) || tables.IsFolder(path)
}

// HasExtension reports whether the path ends in one of the extensions, in any letter case.
func HasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func saveWorkbook(path string, sheets []sheet.Table) error {
	return Write(path, func(w io.Writer) error { return sheet.WriteWorkbook(w, sheets) })
}

func csvWriter(path string, t sheet.Table) func(io.Writer) error {
	separator := '\t'
	if HasExtension(path, ".csv") {
		separator = ','
	}
	return func(w io.Writer) error { return sheet.WriteCSV(w, t, separator) }
}

// saveFolder writes every table aside before it replaces any, so that a full
// disk leaves the old problem whole.
func saveFolder(folder string, required, optional []sheet.Table) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return unwritable(folder, err)
	}
	// An old table that the problem no longer needs is emptied, or it would be read with the new ones.
	for _, t := range optional {
		if _, err := os.Stat(filepath.Join(folder, t.Name+".csv")); !t.Empty() || !errors.Is(err, fs.ErrNotExist) {
			required = append(required, t)
		}
	}
	var drafts []draft
	defer func() {
		for _, d := range drafts {
			d.discard()
		}
	}()
	for _, t := range required {
		path := filepath.Join(folder, t.Name+".csv")
		d, err := newDraft(path, csvWriter(path, t))
		if err != nil {
			return unwritable(path, err)
		}
		drafts = append(drafts, d)
	}
	var swaps []atomicfile.Swap
	for _, d := range drafts {
		swaps = append(swaps, atomicfile.Swap{Staged: d.temporary, Target: d.path})
	}
	return atomicfile.Replace(swaps, nil)
}
