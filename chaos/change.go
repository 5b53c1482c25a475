package chaos

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/lotsize"
)

// A landing is a change that was made, after so many periods of a history had run.
type landing struct {
	fault.Landing
	played int
}

func (t *trial) change(change fault.Landing) error {
	t.changing.Lock()
	defer t.changing.Unlock()
	err := t.submit(change.Change)
	if err == nil {
		t.landed = append(t.landed, landing{change, t.history.Played()})
	}
	return err
}

// repeat lands a baseline's next change, if its round has come. At rest any
// round will do, since the disturbed run may have had more of them.
func (t *trial) repeat(round actors.Round) (landed bool) {
	t.changing.Lock()
	defer t.changing.Unlock()
	if len(t.script) == 0 || t.script[0].played > t.history.Played() || round != (actors.Round{}) && round != t.script[0].Round {
		return false
	}
	// A change is refused here only if the plans had parted, which the comparison shows.
	if t.submit(t.script[0].Change) != nil {
		t.changes++
	}
	t.script = t.script[1:]
	return true
}

// submit needs the lock on changing.
func (t *trial) submit(changes ...lotsize.Change) error {
	for ; t.singly && len(changes) > 1; changes = changes[1:] {
		if err := t.submit(changes[0]); err != nil {
			return err
		}
	}
	submit, old := t.engine.Submit, t.engine.Problem()
	if t.cluster != nil {
		submit = t.cluster.Submit
	}
	t.mu.Lock()
	t.learnItems()
	t.buffers()
	t.mu.Unlock()
	if err := t.keepFirm(old, changes); err != nil {
		return err
	}
	if err := submit(changes, t.Scope); err != nil {
		// The calm of the problem as it stays was accepted before.
		_ = t.keepFirm(old, nil)
		return err
	}
	t.changes++
	if next := t.engine.Problem(); next.Elapsed != old.Elapsed || next.Horizon() != old.Horizon() {
		t.mu.Lock()
		t.recovery.rolled(t.now(), t.buffers().Buffers())
		t.mu.Unlock()
	}
	return nil
}

// keepFirm gives a firm period that has a label the number that it will have after the changes.
func (t *trial) keepFirm(problem *lotsize.Problem, changes []lotsize.Change) error {
	if t.FirmThroughLabel == "" {
		return nil
	}
	calm := t.calmIn(problem)
	for _, c := range changes {
		if c.Kind != lotsize.ChangeAdvance {
			continue
		}
		if c.ThroughLabel != "" {
			// The engine refuses a label that it lacks.
			number, _ := problem.Period(c.ThroughLabel)
			c.Through = cmp.Or(slices.Index(problem.Periods, c.ThroughLabel)+1, number)
		}
		calm.FirmThrough = max(calm.FirmThrough-c.Through, 0)
	}
	return t.engine.SetCalm(calm)
}

// keepRest waits for a change that is landing, so that it is counted.
func (t *trial) keepRest(plan *lotsize.Plan) {
	t.changing.Lock()
	defer t.changing.Unlock()
	t.mu.Lock()
	defer t.mu.Unlock()
	t.measured.rests = append(t.measured.rests, rest{t.changes, plan})
}
