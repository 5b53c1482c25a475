package service

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// Calm says how far a replan reaches, and how hard it tries to keep the old lots.
// What a request leaves out is the plant's.
type Calm struct {
	Scope    actors.Scope `json:"scope,omitempty"`
	MoveCost *float64     `json:"move_cost,omitempty"`
	// FirmThrough is a label or a number, in the horizon that the request leaves. "0" is none.
	FirmThrough string `json:"firm_through,omitempty"`
}

func (c Calm) or(usual Calm) Calm {
	return Calm{cmp.Or(c.Scope, usual.Scope, actors.Ripple), cmp.Or(c.MoveCost, usual.MoveCost), cmp.Or(c.FirmThrough, usual.FirmThrough)}
}

// Check returns an InputError unless c suits the problem.
func (c Calm) Check(problem *lotsize.Problem) error {
	if err := cmp.Or(c.Scope.Check(), actors.Calm{MoveCost: c.MoveCost}.Check(0)); err != nil {
		return source.Errorf(source.Place{}, "%w", err)
	}
	if c.FirmThrough == "" || c.FirmThrough == "0" {
		return nil
	}
	if _, err := problem.Period(c.FirmThrough); err != nil {
		return source.Errorf(source.Place{}, "cannot be firm through %.60q: %w", c.FirmThrough, err)
	}
	return nil
}

// in returns c for an engine. The plant's own setting outlives its horizons: a
// label that has passed holds nothing firm, and a number past the end holds all.
func (c Calm) in(problem *lotsize.Problem) actors.Calm {
	firm, _ := problem.Period(c.FirmThrough)
	if number, err := strconv.Atoi(c.FirmThrough); firm == 0 && err == nil {
		firm = min(max(number, 0), problem.Horizon())
	}
	return actors.Calm{MoveCost: c.MoveCost, FirmThrough: firm}
}

// Calm returns the settings of a request that has none of its own.
func (p *Plant) Calm() Calm { return Calm{}.or(p.opts.Calm) }

// setCalm readies an engine for a request, and returns the scope.
func (p *Plant) setCalm(e *actors.Engine, r Request) (_ actors.Scope, err error) {
	calm, now := r.calm().or(p.opts.Calm), e.Problem()
	next := cmp.Or(r.Problem, now)
	if calm.FirmThrough != "" && slices.ContainsFunc(r.Changes, func(c lotsize.Change) bool { return c.Kind == lotsize.ChangeAdvance }) {
		if next, err = now.Apply(r.Changes, e.Plan()); err != nil {
			return "", err
		}
	}
	if err := r.calm().Check(next); err != nil {
		return "", err
	}
	settings := calm.in(next)
	// The engine checks against the horizon that it has now.
	settings.FirmThrough = min(settings.FirmThrough, now.Horizon())
	return calm.Scope, e.SetCalm(settings)
}
