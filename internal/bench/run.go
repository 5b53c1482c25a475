package bench

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
)

// A Runner says where the programs are, and how long they get.
type Runner struct {
	// Binary is spillover, HiGHS that program or a script for Node.js that runs it, and Scratch a folder to write in.
	Binary, HiGHS, Scratch string
	// Limit is each run's time limit, and Gap the relative gap at which a peer stops.
	Limit time.Duration
	Gap   float64
}

// An Outcome is what one solver made of one case.
type Outcome struct {
	Case   string `json:"case"`
	Solver string `json:"solver"`
	// Cost is nil if no plan was found, and Bound if none was proved.
	Cost  *float64 `json:"cost"`
	Bound *float64 `json:"bound"`
	// Finished is false at the time limit.
	Finished bool `json:"finished"`
	// Build and Found are a peer's: which program ran, and each plan that was better than the last.
	Build string  `json:"build,omitempty"`
	Found []Found `json:"found,omitempty"`
	usage
}

// Found is a plan's cost, and when it was found. A peer's log does not count the time to read the model.
type Found struct {
	Seconds float64 `json:"seconds"`
	Cost    float64 `json:"cost"`
}

type usage struct {
	Seconds   float64 `json:"seconds"`
	PeakBytes int64   `json:"peak_bytes"`
}

// Default is the strategy that a user gets without asking.
const Default = "refined"

// Peers lists the exact solvers, on each form of the model.
func Peers() []string { return []string{"highs", "cbc", "highs-facility", "cbc-facility"} }

// Solvers lists the names that All knows.
func Solvers() []string { return append([]string{"paper", "standing", Default}, Peers()...) }

// All runs every solver on every case, with this many runs under way at once.
// It calls report with each outcome, from several goroutines if jobs is above 1.
func (r *Runner) All(ctx context.Context, solvers []string, cases []Case, jobs int, report func(Outcome)) ([]Result, error) {
	results := make([]Result, len(cases))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for i, c := range cases {
		results[i] = Result{c, make([]Outcome, len(solvers))}
		for k, solver := range solvers {
			group.Go(func() (err error) {
				if results[i].Outcomes[k], err = r.solve(ctx, solver, c); err == nil {
					report(results[i].Outcomes[k])
				}
				return err
			})
		}
	}
	return results, group.Wait()
}

func (r *Runner) solve(ctx context.Context, solver string, c Case) (Outcome, error) {
	outcome := Outcome{Case: c.Name, Solver: solver}
	dir, err := os.MkdirTemp(r.Scratch, solver)
	if err != nil {
		return outcome, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if name, form, _ := strings.Cut(solver, "-"); name == "highs" || name == "cbc" {
		err = r.peer(ctx, name, form, c, dir, &outcome)
	} else {
		err = r.plan(ctx, c, dir, &outcome)
	}
	return outcome, err
}

// plan counts a plan only once check has accepted it.
func (r *Runner) plan(ctx context.Context, c Case, dir string, outcome *Outcome) (err error) {
	path := filepath.Join(dir, "plan.json")
	if _, outcome.usage, err = run(ctx, r.Binary, "plan", c.Path, "--strategy", outcome.Solver, "--time-limit", r.Limit.String(), "-o", path); err != nil {
		return err
	}
	if _, _, err = run(ctx, r.Binary, "check", c.Path, path); err != nil {
		return err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var plan struct {
		Status     string
		Cost       struct{ Total float64 }
		LowerBound *float64 `json:"lower_bound"`
	}
	err = json.Unmarshal(data, &plan)
	outcome.Cost, outcome.Bound, outcome.Finished = &plan.Cost.Total, plan.LowerBound, plan.Status == "converged"
	return err
}

func run(ctx context.Context, program string, args ...string) ([]byte, usage, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	began := time.Now()
	err := cmd.Run()
	used := usage{Seconds: time.Since(began).Seconds()}
	if cmd.ProcessState != nil {
		used.PeakBytes = peakBytes(cmd.ProcessState)
	}
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", cmd, err, bytes.TrimSpace(stderr.Bytes()))
	}
	return stdout.Bytes(), used, err
}
