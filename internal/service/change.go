package service

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

const (
	mostWaiting = 1024
	// mostPreviews bounds the memory of dry runs, each of which is a whole engine.
	mostPreviews = 2
	// longestReplan halts a replan where the engine has no time limit, since all
	// later changes wait for it.
	longestReplan = time.Minute
)

// Change applies a request after those that came before it, and returns once the
// new plan is stored. On an error nothing has changed. The context bounds only
// the wait for its turn: a change that has begun is seen through.
func (p *Plant) Change(ctx context.Context, r Request) (result *Result, err error) {
	defer func() { p.count(metrics.Applied, result, err) }()
	receipt, err := newReceipt(r)
	if err != nil {
		return nil, err
	}
	if err := p.queue(ctx, p.turn); err != nil {
		return nil, err
	}
	defer p.endTurn()
	if earlier, err := p.receipts.find(receipt); earlier != nil || err != nil {
		return earlier, err
	}
	p.catchUp()
	if err := p.admit(r, p.Current(), false); err != nil {
		return nil, err
	}
	if r.Restore != 0 {
		return p.restore(r, receipt)
	}
	plan, notes, err := p.replan(p.life, p.Engine(), r)
	if errors.Is(err, actors.ErrGaveUp) {
		p.replaceEngine(err)
		return nil, fmt.Errorf("%w: %w", ErrUnavailable, err)
	} else if err != nil {
		return nil, err
	}
	result = newResult(p.Current().Revision, p.Current().Plan, plan)
	result.Notes = notes
	if err := p.commitRequest(r, result, receipt); err != nil {
		p.rollBack()
		return nil, err
	}
	if p.lap != nil {
		p.lap.requests = append(p.lap.requests, r)
	}
	return result, nil
}

// Preview tries a request on a second engine, and changes nothing.
func (p *Plant) Preview(ctx context.Context, r Request) (result *Result, err error) {
	defer func() { p.count(metrics.Previewed, result, err) }()
	if err := p.queue(ctx, p.previews); err != nil {
		return nil, err
	}
	defer func() { <-p.previews }()
	from, opts := p.Current(), p.opts.Engine
	if err := p.admit(r, from, true); err != nil {
		return nil, err
	}
	if r.Restore != 0 {
		return p.restoration(from, r.Restore)
	}
	opts.From, opts.Faults, opts.OnEvent = from.Plan, nil, nil
	trial, err := actors.Start(from.Plan.Problem, opts)
	if err != nil {
		return nil, err
	}
	defer trial.Close()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(p.life, cancel)()
	if _, err := trial.Wait(ctx); err != nil {
		return nil, err
	}
	plan, notes, err := p.replan(ctx, trial, r)
	if err != nil {
		return nil, err
	}
	result = newResult(from.Revision, from.Plan, plan)
	result.Notes = notes
	return result, nil
}

func (p *Plant) count(outcome metrics.Outcome, result *Result, err error) {
	_, badInput := errors.AsType[*lotsize.InputError](err)
	switch {
	case badInput || errors.Is(err, ErrKeyReused) || errors.Is(err, ErrStale) || errors.Is(err, ErrRefused) || errors.Is(err, ErrNoRevision):
		outcome = metrics.Refused
	case result == nil:
		outcome = metrics.Failed
	case result.Replayed:
		outcome = metrics.Repeated
	}
	p.opts.Metrics.Change(outcome)
}

func (p *Plant) admit(r Request, current *Snapshot, dryRun bool) error {
	if r.Revision != 0 && r.Revision != current.Revision {
		return fmt.Errorf("%w from revision %d to %d", ErrStale, r.Revision, current.Revision)
	}
	switch {
	case !p.Shared() && r.Retire != "":
		return fmt.Errorf("%w: it has no nodes, and so no firm to retire", ErrRefused)
	case !p.Shared():
	case r.Restore != 0:
		return fmt.Errorf("%w: the firms keep their own items, so it cannot put back what they had at revision %d; send the opposite changes", ErrRefused, r.Restore)
	case r.Table != nil:
		return fmt.Errorf("%w: the firms keep their own items, so each gives its table to its own node", ErrRefused)
	default:
		if err := p.opts.Partner.Admit(r, dryRun); err != nil {
			return fmt.Errorf("%w: %w", ErrRefused, err)
		}
	}
	return nil
}

func (p *Plant) replan(ctx context.Context, e *actors.Engine, r Request) (plan *lotsize.Plan, notes []string, err error) {
	if r.Table != nil {
		// A table is laid over the plan at rest, and a new engine may still be taking that up.
		if plan, err = e.Wait(ctx); err != nil {
			return nil, nil, err
		}
		if r.Problem, notes, err = r.Table.onto(plan); err != nil {
			return nil, nil, err
		}
	}
	scope, err := p.setCalm(e, r)
	if err != nil {
		return nil, nil, err
	}
	// Losses and firms replan between requests. The plant's settings suit every horizon.
	defer func() { _ = e.SetCalm(p.opts.Calm.in(e.Problem())) }()
	ctx, cancel := context.WithTimeout(ctx, max(longestReplan, p.opts.Engine.TimeLimit))
	defer cancel()
	switch {
	case r.Retire != "":
		plan, err = p.retire(ctx, e, r.Retire)
	case r.Problem != nil:
		plan, err = e.Replace(ctx, r.Problem, scope)
	default:
		plan, err = e.Apply(ctx, r.Changes, scope)
	}
	return plan, notes, err
}

// queue waits for the first plan, and then for a place.
func (p *Plant) queue(ctx context.Context, places chan struct{}) error {
	defer p.waiting.Add(-1)
	if p.waiting.Add(1) > mostWaiting {
		return ErrBusy
	}
	p.awaitPlan(ctx)
	return p.take(ctx, places)
}

func (p *Plant) awaitPlan(ctx context.Context) {
	select {
	case <-p.ready:
	case <-ctx.Done():
	case <-p.Done():
	}
}

func (p *Plant) take(ctx context.Context, places chan struct{}) error {
	ended := func() error { return cmp.Or(context.Cause(p.life), context.Cause(ctx)) }
	select {
	case places <- struct{}{}:
		if ended() == nil {
			return nil
		}
		<-places
	case <-ctx.Done():
	case <-p.Done():
	}
	return fmt.Errorf("%w: %w", ErrUnavailable, ended())
}

func (p *Plant) endTurn() { <-p.turn }
