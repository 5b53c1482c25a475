package node

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

var firmsChanges = []lotsize.ChangeKind{lotsize.ChangeDemand, lotsize.ChangeCost, lotsize.ChangeAddItem, lotsize.ChangeRemoveItem}

// Submit edits the firm's own items, and returns their version once the plant has
// accepted it and it is stored. On an error nothing has changed.
func (n *Node) Submit(ctx context.Context, r service.Request) (version uint64, err error) {
	select {
	case n.changing <- struct{}{}:
		defer func() { <-n.changing }()
		return n.change(ctx, r)
	case <-ctx.Done():
		return 0, fmt.Errorf("%w: %w", service.ErrBusy, context.Cause(ctx))
	}
}

// Await returns the firm's plan once the plant has stored one for a version or
// a later one, or nil if the context ends first.
func (n *Node) Await(ctx context.Context, version uint64) *lotsize.Plan {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.waitFor(ctx, func() bool { return n.planned >= version }) != nil {
		return nil
	}
	return n.plan
}

func (n *Node) change(ctx context.Context, r service.Request) (version uint64, err error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.checkJoined(); err != nil {
		return 0, err
	}
	old := n.problem
	next, err := n.edited(r)
	if err != nil {
		return 0, err
	}
	n.propose(next, r.Scope == actors.Local)
	version, n.proposing, n.refusal = n.version, true, nil
	err = n.waitFor(ctx, func() bool { return n.accepted == version || n.refusal != nil })
	switch n.proposing = false; {
	case err != nil:
		err = fmt.Errorf("%w: it did not answer: %w", service.ErrUnavailable, err)
	case n.refusal != nil:
		err = fmt.Errorf("%w: %w", service.ErrRefused, n.refusal)
	default:
		n.mu.Unlock()
		err = n.opts.State.save(n.opts.Name, next)
		n.mu.Lock()
	}
	if err != nil {
		n.propose(old, false)
	}
	return version, err
}

func (n *Node) checkJoined() error {
	if n.joined.Load() == nil || n.leaving {
		return fmt.Errorf("%w: this node is not joined to it", service.ErrUnavailable)
	}
	return nil
}

// edited judges a request against the frozen periods, which only the plant keeps.
func (n *Node) edited(r service.Request) (next *lotsize.Problem, err error) {
	if n.problem == nil {
		return nil, fmt.Errorf("%w: this node runs buffers, and has no items", service.ErrRefused)
	}
	for _, change := range r.Changes {
		if !slices.Contains(firmsChanges, change.Kind) {
			return nil, fmt.Errorf("%w: a firm cannot %v, only change its items' demand and costs, and add or remove items", service.ErrRefused, change)
		}
	}
	base := n.asPlanned(n.problem)
	switch next = r.Problem; {
	case next == nil:
		next, err = base.Apply(r.Changes, nil)
	case next.Horizon() == base.Horizon():
		err = base.Admits(n.asPlanned(next))
	default:
		err = base.Admits(next)
	}
	if err != nil {
		return nil, err
	}
	own := *next
	own.Frozen, own.Items = 0, slices.Clone(next.Items)
	for i := range own.Items {
		own.Items[i].Pins = slices.DeleteFunc(slices.Clone(own.Items[i].Pins), func(pin lotsize.Pin) bool { return pin.Period <= n.frozen })
	}
	return &own, checkNoPins(&own)
}

func checkNoPins(problem *lotsize.Problem) error {
	for i := range problem.Items {
		if item := &problem.Items[i]; len(item.Pins) > 0 {
			return inputErrorf("items[%d].pins: a firm cannot pin lots, since they would take capacity without a bid (item %.60q)", i, item.Name)
		}
	}
	return nil
}

// propose makes a problem the firm's. Its owners have it before the plant can ask them to read it.
func (n *Node) propose(problem *lotsize.Problem, local bool) {
	n.problem, n.local, n.stubs = problem, local, make([]*pb.Stub, len(problem.Items))
	for i := range problem.Items {
		item := &problem.Items[i]
		n.stubs[i] = &pb.Stub{Name: item.Name, Usage: item.UnitUsage(), SetupTime: item.SetupTime, Seal: n.seal(problem.Items[i : i+1])}
	}
	n.version++
	n.declare()
	n.giveItems(false)
}

// seal is keyed, or the plant could try costs until the hash matched.
func (n *Node) seal(item []lotsize.Item) uint64 {
	mac := hmac.New(sha256.New, n.secret)
	mac.Write([]byte((&lotsize.Problem{Items: item}).Fingerprint()))
	return binary.BigEndian.Uint64(mac.Sum(nil))
}

// Joined returns nil while the plant has accepted the node, and otherwise why not.
func (n *Node) Joined() error {
	n.mu.Lock()
	defer n.mu.Unlock()
	err := n.checkJoined()
	if err != nil && n.trouble != nil {
		return fmt.Errorf("%w: %w", err, n.trouble)
	}
	return err
}
