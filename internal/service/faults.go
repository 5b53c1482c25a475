package service

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/lotsize"
)

// ErrNoFaults is the answer of a plant whose options allow no faults.
var ErrNoFaults = errors.New("faults are off; start the service with --allow-faults")

func (p *Plant) newInjector(e *engine) *fault.Injector {
	scope := cmp.Or(p.opts.Loop, &Loop{}).Scope
	return fault.NewInjector(fault.Options{
		Seed: p.opts.Engine.Seed, Eager: true,
		Change: func(l fault.Landing) error { return e.Submit([]lotsize.Change{l.Change}, scope) },
		OnHit:  func(hit fault.Hit) { p.noteHit(e, hit) },
		OnMiss: func(index int, reason error) {
			p.notef(Injected, "Fault %d of its list could not fire: %v", index+1, reason)
		},
	})
}

// FaultsAllowed reports whether Inject may be called.
func (p *Plant) FaultsAllowed() bool { return p.opts.AllowFaults }

// Inject sets faults to work, without waiting for a turn: they are for hitting a
// replan too. They end with the engine.
func (p *Plant) Inject(faults []fault.Fault) error {
	e := p.engine.Load()
	if !p.opts.AllowFaults {
		return ErrNoFaults
	}
	if len(e.injector.Faults())+len(faults) > fault.MaxFaults {
		return fmt.Errorf("%w: at most %d faults can be at work", ErrRefused, fault.MaxFaults)
	}
	if err := fault.Check(faults, e.Problem(), nil); err != nil {
		return err
	}
	for _, f := range faults {
		if f.Change != nil {
			if err := p.admitFault(e, []lotsize.Change{*f.Change}); err != nil {
				return err
			}
		}
	}
	if len(faults) > 0 {
		p.notef(Injected, "Injected %s%s", faults[0], andMore(len(faults)-1))
	}
	e.injector.Add(faults...)
	return nil
}

// admitFault refuses at once what would otherwise fail only when it fires.
func (p *Plant) admitFault(e *engine, changes []lotsize.Change) error {
	if err := p.admit(Request{Changes: changes}, nil, false); err != nil {
		return err
	}
	// A change that fails by itself may rest on another fault's.
	if next, err := e.Problem().Apply(changes, e.Plan()); err == nil {
		return p.opts.Engine.Strategy.Check(next)
	}
	return nil
}

// Faults returns those that are waiting or at work.
func (p *Plant) Faults() ([]fault.Fault, error) {
	if !p.opts.AllowFaults {
		return nil, ErrNoFaults
	}
	return p.engine.Load().injector.Faults(), nil
}

// ClearFaults ends all faults.
func (p *Plant) ClearFaults() error {
	if !p.opts.AllowFaults {
		return ErrNoFaults
	}
	p.engine.Load().injector.Clear()
	p.notef(Injected, "Ended all faults")
	return nil
}
