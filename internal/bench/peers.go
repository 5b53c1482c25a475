package bench

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// command returns the command that has a peer solve a model, and what kind of build that is.
func (r *Runner) command(name, model string) (command []string, kind string, err error) {
	seconds, gap := fmt.Sprint(r.Limit.Seconds()), fmt.Sprint(r.Gap)
	switch {
	case name == "cbc":
		return []string{"cbc", model, "timeMode", "elapsed", "seconds", seconds, "ratioGap", gap, "solve"}, "native", nil
	case strings.HasSuffix(r.HiGHS, "js"):
		return []string{"node", r.HiGHS, model, seconds, gap}, "WebAssembly", nil
	}
	// HiGHS takes a gap only from a file, and would leave a log in the working folder.
	options := model + ".options"
	text := fmt.Sprintf("mip_rel_gap = %s\nlog_file = %s.log\n", gap, model)
	return []string{r.HiGHS, "--time_limit", seconds, "--options_file", options, model}, "native", os.WriteFile(options, []byte(text), 0o600)
}

// peer exports the model, which is not timed, and has an exact solver read and solve it.
func (r *Runner) peer(ctx context.Context, name, form string, c Case, dir string, outcome *Outcome) error {
	model := filepath.Join(dir, "model.lp")
	if _, _, err := run(ctx, r.Binary, "convert", c.Path, "--form", cmp.Or(form, "standard"), "-o", model); err != nil {
		return err
	}
	command, kind, err := r.command(name, model)
	if err != nil {
		return err
	}
	// Neither solver looks at the clock in every phase.
	limited, cancel := context.WithTimeout(ctx, 2*r.Limit)
	defer cancel()
	output, used, err := run(limited, command[0], command[1:]...)
	outcome.usage = used
	// HiGHS exits with 1 at its time limit, so the log has the last word.
	switch ended := logFormats[name].read(string(output), kind, outcome); {
	case ended || limited.Err() != nil:
		return ctx.Err()
	case err == nil:
		err = fmt.Errorf("%s gave no result for %s", name, c.Name)
	}
	return fmt.Errorf("%w\n%s", err, output[max(len(output)-500, 0):])
}
