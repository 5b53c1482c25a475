package bench

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
)

// peer exports the model, which is not timed, and has an exact solver read and solve it.
func (r *Runner) peer(ctx context.Context, name, form string, c Case, dir string, outcome *Outcome) error {
	model := filepath.Join(dir, "model.lp")
	if _, _, err := run(ctx, r.Binary, "convert", c.Path, "--form", cmp.Or(form, "standard"), "-o", model); err != nil {
		return err
	}
	seconds, gap := fmt.Sprint(r.Limit.Seconds()), fmt.Sprint(r.Gap)
	command := []string{"node", r.HiGHS, model, seconds, gap}
	if name == "cbc" {
		command = []string{"cbc", model, "timeMode", "elapsed", "seconds", seconds, "ratioGap", gap, "solve"}
	}
	// Neither solver looks at the clock in every phase.
	limited, cancel := context.WithTimeout(ctx, 2*r.Limit)
	defer cancel()
	output, used, err := run(limited, command[0], command[1:]...)
	outcome.usage = used
	switch {
	case err != nil && limited.Err() != nil:
		return ctx.Err()
	case err != nil:
		return err
	case name == "cbc":
		return readCBC(output, outcome)
	default:
		return json.Unmarshal(output, outcome)
	}
}

var cbcLine = regexp.MustCompile(`(?m)^(Result -|Objective value:|Lower bound:) +(.*)$`)

func readCBC(output []byte, outcome *Outcome) error {
	lines := cbcLine.FindAllSubmatch(output, -1)
	if len(lines) == 0 {
		return fmt.Errorf("cbc gave no result for %s:\n%s", outcome.Case, output[max(len(output)-500, 0):])
	}
	for _, line := range lines {
		label, text := string(line[1]), string(line[2])
		value, err := strconv.ParseFloat(text, 64)
		switch {
		case label == "Result -":
			outcome.Finished = text == "Optimal solution found" || text == "Optimal solution found (within gap tolerance)"
		case err != nil:
			return fmt.Errorf("cbc's %q: %w", line[0], err)
		case label == "Lower bound:":
			outcome.Bound = &value
		default:
			outcome.Cost = &value
		}
	}
	return nil
}
