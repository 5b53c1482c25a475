package main

import (
	"errors"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// lostCoordinator loses the coordinator for good at its first message.
type lostCoordinator struct{}

func (lostCoordinator) Route(m protocol.Message, deliver func(protocol.Message)) { deliver(m) }

func (lostCoordinator) Handle(m protocol.Message) actors.Mishap {
	if m.Head().To.Role == protocol.Coordinator {
		return actors.Loss
	}
	return actors.Unharmed
}

func TestTheLastFeasiblePlanIsWrittenWhenSupervisionGivesUp(t *testing.T) {
	const examples = "../../examples/replanning/"
	run := func(cmd *cobra.Command, args ...string) error {
		cmd.SetArgs(append([]string{examples + "plant.json"}, args...))
		cmd.SetOut(io.Discard)
		cmd.SetErr(io.Discard)
		return cmd.ExecuteContext(t.Context())
	}
	old := filepath.Join(t.TempDir(), "old.json")
	if err := run(newPlanCommand(), "--strategy", "standing", "-o", old); err != nil {
		t.Fatal(err)
	}
	for name, args := range map[string][]string{"plan": nil, "plan --from": {"--from", old}, "replan": {old, examples + "outage.yaml"}} {
		t.Run(name, func(t *testing.T) {
			var flags fromFlags
			flags.search.Faults = lostCoordinator{}
			command := flags.command
			if name == "replan" {
				command = flags.replanFlags.command
			}
			planPath, problemPath := filepath.Join(t.TempDir(), "plan.json"), filepath.Join(t.TempDir(), "plant.json")
			err := run(command(), append(args, "-o", planPath, "--problem-out", problemPath)...)
			if !errors.Is(err, actors.ErrGaveUp) || exitCode(err) != exitUnfinished || !strings.Contains(err.Error(), "written to "+planPath) {
				t.Fatalf("got %v", err)
			}
			problem, problemErr := lotsize.LoadProblem(problemPath)
			plan, planErr := lotsize.LoadPlan(planPath)
			if err := errors.Join(problemErr, planErr); err != nil {
				t.Fatal(err)
			}
			if err := plan.BelongsTo(problem); err != nil {
				t.Error(err)
			}
		})
	}
}
