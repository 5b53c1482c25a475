package node

import (
	"context"
	"errors"
	"fmt"

	"github.com/spillover-engine/spillover/internal/node/core"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

// Submit edits the firm's own items, and returns their version once the plant has
// accepted it and it is stored. On an error nothing has changed.
func (n *Node) Submit(ctx context.Context, r service.Request) (version uint64, err error) {
	select {
	case n.changing <- struct{}{}:
		defer func() { <-n.changing }()
	case <-ctx.Done():
		return 0, fmt.Errorf("%w: %w", service.ErrBusy, context.Cause(ctx))
	}
	done := make(chan error, 1)
	err = n.rules.Propose(r.Changes, r.Problem, r.Scope, func(taken uint64, err error) {
		version = taken
		done <- err
	})
	if err != nil {
		return 0, forService(err)
	}
	select {
	case err = <-done:
	case <-ctx.Done():
		n.rules.Withdraw(fmt.Errorf("%w: it did not answer: %w", service.ErrUnavailable, context.Cause(ctx)))
		err = <-done
	}
	return version, forService(err)
}

// Await returns the firm's plan once the plant has stored one for a version or
// a later one, or nil if the context ends first.
func (n *Node) Await(ctx context.Context, version uint64) *lotsize.Plan {
	state, err := n.waitFor(ctx, func(s core.State) bool { return s.Planned >= version })
	if err != nil {
		return nil
	}
	return state.Plan
}

// forService marks an error so that the routes give it its status.
func forService(err error) error {
	switch {
	case errors.Is(err, core.ErrNotJoined) || errors.Is(err, core.ErrNotYet):
		return fmt.Errorf("%w: %w", service.ErrUnavailable, err)
	case errors.Is(err, core.ErrNotTaken):
		return fmt.Errorf("%w: %w", service.ErrRefused, err)
	}
	return err
}
