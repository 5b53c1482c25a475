// Package bench runs Spillover and exact solvers side by side, each as a whole
// process on the same files. docs/benchmarks.md has the results.
package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A Case is one problem file.
type Case struct {
	Name, Path string
	// Group is its row in the table.
	Group string
	// Known is an optimum or a lower bound from outside, or 0.
	Known float64
	// Published is what the paper reports for its group.
	Published *Published
}

// Published is a column of Table 4 in Lujak, Fernández and Onaindia (2021).
type Published struct {
	GapPercent, Milliseconds float64
	// CPLEX is the least and the most seconds that its solver took.
	CPLEX [2]float64
}

var published = map[int]*Published{
	50: {28, 11, [2]float64{0.05, 0.69}}, 60: {28, 12, [2]float64{0.56, 1.07}}, 70: {30, 18, [2]float64{1.1, 1.39}},
	80: {16, 16, [2]float64{1.53, 11}}, 90: {16, 18, [2]float64{1.92, 47}}, 100: {28, 19, [2]float64{2.49, 74}},
	110: {27, 23, [2]float64{3.1, 157}}, 120: {28, 24, [2]float64{2.83, 391}}, 130: {27, 27, [2]float64{3.35, 451}},
	140: {27, 28, [2]float64{3.2, 571}}, 150: {27, 30, [2]float64{3.75, 869}},
}

// PaperSetups draws the paper's eight setups for each number of items. A setup's
// seed depends on the setup alone, so a shorter list gives the same plants.
func (r *Runner) PaperSetups(ctx context.Context, items []int) ([]Case, error) {
	var cases []Case
	for _, n := range items {
		seed := 10 * n
		for _, kappa := range []string{"2", "4"} {
			for _, factor := range []string{"10", "2", "0.5", "0.1"} {
				seed++
				name := fmt.Sprintf("items%d-kappa%s-back%s", n, kappa, factor)
				c := Case{Name: name, Path: filepath.Join(r.Scratch, name+".json"), Group: fmt.Sprint(n), Published: published[n]}
				_, _, err := run(ctx, r.Binary, "generate", "--items", c.Group, "--kappa", kappa, "--backorder-factor", factor, "--seed", fmt.Sprint(seed), "-o", c.Path)
				if err != nil {
					return nil, err
				}
				cases = append(cases, c)
			}
		}
	}
	return cases, nil
}

// Cases lists the .json problems in a folder. Any other path is one problem, such as a file
// or a folder of tables. An expected.json in the problems' folder or beside that may
// map "folder/file.json" to an "optimum" or a "lower_bound".
func Cases(path string) (cases []Case, err error) {
	if path, err = filepath.Abs(path); err != nil {
		return nil, err
	}
	if _, err := os.Stat(path); err != nil {
		return nil, err
	}
	entries, _ := os.ReadDir(path) // A file has none.
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), ".json"); ok && name != "expected" {
			cases = append(cases, Case{Name: name, Group: name, Path: filepath.Join(path, entry.Name())})
		}
	}
	if len(cases) == 0 {
		name := strings.TrimSuffix(withFolder(path), filepath.Ext(path))
		cases = []Case{{Name: name, Group: name, Path: path}}
	}
	return cases, addKnown(cases, filepath.Dir(cases[0].Path))
}

func withFolder(path string) string {
	return filepath.Base(filepath.Dir(path)) + "/" + filepath.Base(path)
}

func addKnown(cases []Case, dir string) error {
	var known map[string]struct {
		Optimum    float64 `json:"optimum"`
		LowerBound float64 `json:"lower_bound"`
	}
	for _, path := range []string{filepath.Join(dir, "..", "expected.json"), filepath.Join(dir, "expected.json")} {
		data, err := os.ReadFile(path)
		if err == nil {
			err = json.Unmarshal(data, &known)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	for i, c := range cases {
		k := known[withFolder(c.Path)]
		cases[i].Known = max(k.Optimum, k.LowerBound)
	}
	return nil
}
