package cluster

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/share"
	"github.com/spillover-engine/spillover/lotsize"
)

// A request is a change that was accepted.
type request struct {
	change lotsize.Change
	scope  actors.Scope
	firm   string
	// midRun is set if it did not find the plant at rest.
	midRun bool
	// maker is the firm's process that made it.
	maker *process
}

// Submit implements chaos.Cluster. A firm's change lands at once or not at all, so that a baseline can repeat it.
func (c *Cluster) Submit(changes []lotsize.Change, scope actors.Scope) error {
	for _, change := range changes {
		if !c.process.running() || c.reviving {
			return errors.New("the plant is not running")
		}
		settled, _ := c.engine.Settled()
		r := request{change, scope, share.FirmFor(change, c.engine.Problem(), c.opts.Firms), !settled, nil}
		next, err := c.whole.Apply([]lotsize.Change{change}, c.engine.Plan())
		if err == nil && r.firm == "" {
			err = c.submit(r)
		} else if err == nil {
			r.maker, err = c.firmOf(r).process, c.propose(r)
		}
		if err != nil {
			return err
		}
		c.whole, c.disk.since = next, append(c.disk.since, r)
	}
	return nil
}

func (c *Cluster) submit(r request) error {
	changes := []lotsize.Change{r.change}
	if err := c.plant.CheckOwn(changes); err != nil {
		return err
	}
	return c.engine.Submit(changes, r.scope)
}

func (c *Cluster) firmOf(r request) *firm { return c.firms[slices.Index(c.opts.Firms, r.firm)] }

// repeatable reports whether a restarted plant meets a change as it did at first. A firm
// cannot answer for an item that it has removed, and forgets a change's scope if it restarts too.
func (r request) repeatable() bool {
	return !r.midRun && (r.maker == nil || !r.maker.dead && r.change.Kind != lotsize.ChangeRemoveItem)
}

func (c *Cluster) propose(r request) error {
	f := c.firmOf(r)
	if !f.process.running() || f.cuts != [2]int{} {
		return fmt.Errorf("node %s cannot be reached", f.name)
	}
	c.hurry(f)
	outcome := errors.New("the plant did not answer")
	if err := f.node.Propose([]lotsize.Change{r.change}, nil, r.scope, func(_ uint64, err error) { outcome = err }); err != nil {
		return fmt.Errorf("node %s: %w", f.name, err)
	}
	c.hurry(f)
	f.node.Withdraw(outcome)
	return outcome
}

// hurry lets a firm and the plant say all that they have to, in no time.
func (c *Cluster) hurry(f *firm) {
	for busy := true; busy; {
		busy = f.process.chore() || c.process.chore() || f.deliver(true)
	}
}

// askAgain makes the plant's changes that a restart has lost, as their senders would. Firms keep their own.
func (c *Cluster) askAgain() {
	var again []lotsize.Change
	upset := 0
	for _, r := range c.disk.since {
		if again = append(again, r.change); !r.repeatable() || len(c.disk.since) > 1 {
			upset++
		}
	}
	c.opts.OnRestart(c.engine, again, upset)
	c.reviving, c.whole = false, c.disk.whole
	for _, r := range c.disk.since {
		if next, err := c.whole.Apply([]lotsize.Change{r.change}, c.engine.Plan()); err == nil && (r.firm != "" || c.submit(r) == nil) {
			c.whole = next
		}
	}
}
