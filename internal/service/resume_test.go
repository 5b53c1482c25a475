package service

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

func awaitConverged(t *testing.T, p *Plant) *lotsize.Plan {
	t.Helper()
	eventually(t, "a converged plan", func() bool { return p.Current().Plan.Status == lotsize.Converged })
	return p.Current().Plan
}

func TestARunThatMetItsTimeLimitGoesOnUnasked(t *testing.T) {
	p := started(t, Options{Engine: actors.Options{TimeLimit: 20 * time.Millisecond}, AllowFaults: true})
	awaitConverged(t, p)
	must(t, p.Inject(faults(t, "{kind: drop, rate: 1}")))
	equal(t, "status", change(t, p, addCapacity(4, -150)).Status, lotsize.Stopped)
	p.engine.Load().injector.Clear()
	equal(t, "plan", awaitConverged(t, p).Items, change(t, started(t, Options{}), addCapacity(4, -150)).After.Items)
	equal(t, "anything left to resume", p.Engine().Resume(), false)
}

func TestACostKeepsOnlyWhatIsKnown(t *testing.T) {
	for text, cost := range map[string]Cost{
		`{}`:          {NoParts: true, NoTotal: true},
		`{"total":7}`: {Cost: lotsize.Cost{Total: 7}, NoParts: true},
		`{"total":7,"production":0,"setup":7,"holding":0,"backorder":0,"lost_sales":0,"surplus":0}`: {Cost: lotsize.Cost{Total: 7, Setup: 7}},
	} {
		written, err := json.Marshal(cost)
		must(t, err)
		equal(t, "JSON", string(written), text)
		var read Cost
		must(t, json.Unmarshal(written, &read))
		equal(t, text, read, cost)
	}
}
