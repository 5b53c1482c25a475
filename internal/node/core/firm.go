package core

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// mostVersions bounds those that a firm keeps. Without the earliest, a restart is a reload.
const mostVersions = 8

// The reasons, beside bad input, why a firm's change changes nothing.
var (
	ErrNotJoined = errors.New("this node is not joined to it")
	// ErrNotYet marks a change that may be tried again in a moment.
	ErrNotYet   = errors.New("it has yet to plan its last change of periods")
	ErrNotTaken = errors.New("it cannot be planned")
)

// A Version is a firm's items at one time, with the seal of each.
type Version struct {
	Problem *lotsize.Problem
	Seals   []uint64
}

// firm is the part of a node that is about its items.
type firm struct {
	// versions run from the last that has a plan to the latest, which is problem and seals.
	versions []Version
	problem  *lotsize.Problem
	seals    []uint64
	scope    actors.Scope
	// version counts what the plant was offered, and planned is the last that it has a plan for.
	version, planned uint64
	// proposal hears whether the plant takes the latest version, if that is a change.
	proposal func(version uint64, err error)
	// rolling is set from a roll until its plan, which shows that the plant has stored it.
	rolling bool

	// These are as the plant last told them.
	frozen    int
	resources []lotsize.Resource
	lots      map[string]lotsize.ItemPlan
	plan      *lotsize.Plan
}

// Propose edits the firm's own items, with changes or with a whole problem. Unless it
// returns an error, done is called once: when the plant has taken the edit and it is stored,
// or else with the reason why nothing has changed. It must not call the node.
func (n *Node) Propose(changes []lotsize.Change, whole *lotsize.Problem, scope actors.Scope, done func(version uint64, err error)) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.checkJoined(); err != nil {
		return err
	}
	if n.rolling || n.proposal != nil {
		return ErrNotYet
	}
	next, err := n.edited(changes, whole)
	if err != nil {
		return err
	}
	n.proposal = done
	n.offer(append(slices.Clip(n.versions), n.seal(next, Version{n.inPlant(n.problem), n.seals})), cmp.Or(scope, actors.Ripple))
	return nil
}

// Withdraw takes back a proposal that the plant has not answered.
func (n *Node) Withdraw(cause error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.proposal != nil {
		n.withdraw(cause)
	}
}

// withdraw keeps the version at hand, since the plant may have taken it.
func (n *Node) withdraw(cause error) {
	done := n.proposal
	n.proposal = nil
	n.offer(append(slices.Clip(n.versions), n.versions[len(n.versions)-2]), "")
	done(0, cause)
}

// confirm stores a proposal that the plant has taken.
func (n *Node) confirm() {
	if n.proposal == nil {
		return
	}
	if err := n.save(n.versions); err != nil {
		n.withdraw(err)
		return
	}
	n.proposal(n.version, nil)
	n.proposal = nil
}

func (n *Node) save(versions []Version) error {
	if n.opts.Save == nil {
		return nil
	}
	return n.opts.Save(versions)
}

// follow moves to the plant's periods: on by a roll, or back if the plant has lost one.
func (n *Node) follow(window *pb.Window, roll *pb.Roll) (followed bool, err error) {
	for _, v := range slices.Backward(n.versions) {
		own := windowOf(v.Problem)
		if roll != nil && sameWindow(own, roll.From) {
			if v, err = v.rolled(window, roll); err != nil {
				return false, fmt.Errorf("%w: its items cannot roll to the plant's periods: %w", ErrRefused, err)
			}
		} else if !sameWindow(own, window) || v.Problem == n.problem {
			continue
		}
		versions := append(slices.Clip(n.versions), v)
		if err := n.save(versions); err != nil {
			return false, err
		}
		n.opts.Log.Info("Moved to the plant's periods", "elapsed", window.Elapsed)
		// No owner of the old periods may be given an item of the new.
		n.joined.Store(nil)
		n.life, n.owners, n.rolling, n.frozen, n.resources, n.lots = nil, nil, true, 0, nil, nil
		n.offer(versions, "")
		return true, nil
	}
	return false, nil
}

// edited judges a request against the frozen periods, which only the plant keeps.
func (n *Node) edited(changes []lotsize.Change, next *lotsize.Problem) (_ *lotsize.Problem, err error) {
	if n.problem == nil {
		return nil, fmt.Errorf("%w: this node runs buffers, and has no items", ErrNotTaken)
	}
	if err := checkFirms(changes); err != nil {
		return nil, err
	}
	base := n.asPlanned(n.problem)
	if next == nil {
		next, err = base.Apply(changes, nil)
	} else {
		next = new(*next)
		if next.Elapsed = base.Elapsed; checkWindow(windowOf(next), base) != nil {
			return nil, inputErrorf("periods: %v; only an advance at the plant changes them", checkWindow(windowOf(next), base))
		}
		next = n.inPlant(next)
		err = base.Admits(n.asPlanned(next))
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
