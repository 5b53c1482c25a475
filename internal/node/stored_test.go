package node

import (
	"os"
	"slices"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/core"
	"github.com/spillover-engine/spillover/lotsize"
)

func storedVersions(t *testing.T, fixture string) []core.Version {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/"+fixture)); err != nil {
		t.Fatal(err)
	}
	state := must(OpenState(folder, "acme"))
	defer state.Close()
	return state.versions
}

func TestStoredFormatsOfEachVersionOpen(t *testing.T) {
	if got := storedVersions(t, "firm-v1")[0].Problem.Items[0].Demand; !slices.Equal(got, []int64{20, 0, 90}) {
		t.Errorf("the stored demand is %v", got)
	}
	sealed := storedVersions(t, "firm-v1-sealed")
	if len(sealed) != 2 || sealed[0].Problem.Items[0].Demand[2] != 90 || sealed[1].Problem.Items[0].Demand[2] != 120 || sealed[0].Seals[0] != 1<<63+1 || sealed[1].Seals[0] != 7 {
		t.Errorf("the stored versions are %+v", sealed)
	}
}

func TestAFirmIsNotToldAStoredPlanWithNoTotal(t *testing.T) {
	r := newRig(t, actors.Standing)
	plan, acme := r.start(), r.nodes["acme"]
	acme.Await(r.ctx, 1)
	// Lots that do not fit make a firm hang up, which shows whether it was sent them.
	fallback, next := *plan, *plan
	fallback.OmittedCosts, fallback.Items = append(slices.Clip(plan.OmittedCosts), "total"), make([]lotsize.ItemPlan, len(plan.Items))
	fallback.Items[0] = lotsize.ItemPlan{Name: plan.Items[0].Name, Production: []int64{1}}
	next.Status = lotsize.Stopped
	r.plant.Announce(&fallback)
	r.plant.Announce(&next)
	must(acme.waitFor(r.ctx, func(s core.State) bool { return s.Plan.Status == lotsize.Stopped }))
	if joins := r.plant.Health()[0].Joins; joins != 1 {
		t.Errorf("acme was told the fallback, and has joined %d times", joins)
	}
}

func TestARestartHealsAStoredPlanThatLostAnAgent(t *testing.T) {
	eachStrategy(t, func(r *rig) {
		r.state = r.TempDir()
		r.start()
		r.service.Engine().Strike(protocol.BufferAt(6), actors.Loss)
		lost := r.await("degraded", func(plan *lotsize.Plan) bool { return plan.Status == lotsize.Degraded })
		r.stopPlant()
		r.startPlant()
		healed := r.await("whole", func(plan *lotsize.Plan) bool { return plan.Status == lotsize.Converged })
		if load := healed.Problem.Load(healed)[6]; load == 0 || healed.Cost.Total >= lost.Cost.Total {
			r.Errorf("the period has a load of %v, and the cost went from %v to %v", load, lost.Cost.Total, healed.Cost.Total)
		}
	})
}
