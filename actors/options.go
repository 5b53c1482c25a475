// Package actors is the engine: it plans a problem with one supervised
// protoactor actor for each liquid, buffer and owner, and one coordinator.
//
// [Plan] plans once. [Start] keeps the actors alive, to replan as the problem
// changes. Problems and plans share memory with the engine, so neither may be
// edited once the engine has seen it.
package actors

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/internal/host"
	"github.com/spillover-engine/spillover/actors/internal/plant"
	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

// A Strategy is a way to plan. docs/algorithm.md describes each.
type Strategy string

// The strategies.
const (
	// Paper is Algorithms 1 and 2 of the paper: rounds of bids, and final grants.
	Paper Strategy = "paper"
	// Standing lets a higher bid push a lower one out.
	Standing Strategy = "standing"
	// Refined starts from Standing, sizes lots, and proves a lower bound.
	Refined Strategy = "refined"
)

// An Effort says how much work the refined strategy does.
type Effort string

// The efforts. The zero value is Normal.
const (
	// Quick does about a fifth of the normal work.
	Quick Effort = "quick"
	// Normal does work that suits the plant's size and what is left to gain.
	Normal Effort = "normal"
	// Thorough does ten times as much. With a time limit it goes on until that, or a closed gap.
	Thorough Effort = "thorough"
)

// Check returns an error unless e is an effort, or empty.
func (e Effort) Check() error {
	if _, known := efforts[e]; !known {
		return fmt.Errorf("unknown effort %q: use quick, normal or thorough", e)
	}
	return nil
}

var efforts = map[Effort]refine.Effort{"": refine.Normal, Normal: refine.Normal, Quick: refine.Quick, Thorough: refine.Thorough}

// NoGap is the value of Options.Gap with which no gap ends the search while any is left.
const NoGap float64 = 0x1p-60

// A Scope says how far a replan may reach.
type Scope string

// The scopes. The zero value is Ripple.
const (
	// Ripple lets evicted liquids push out lower bids. Under Refined, other owners
	// give way where that saves more than their moves cost.
	Ripple Scope = "ripple"
	// Local lets them take free room only. The paper strategy always works so.
	Local Scope = "local"
	// Full lets every owner move, anywhere. Under Standing that is Ripple.
	Full Scope = "full"
)

// Calm says how hard the refined strategy tries to keep the old plan's lots when it
// replans. The other strategies take no notice of it.
type Calm struct {
	// MoveCost is what the replan weighs against each lot that differs. It is no part of
	// the plan's cost. The default is half of what a lot costs in setup and stock.
	MoveCost *float64
	// FirmThrough is the last period whose lots move only where they no longer fit.
	FirmThrough int
}

// Check returns an error unless c suits a plant of so many periods.
func (c Calm) Check(horizon int) error {
	switch {
	case c.MoveCost != nil && (!(*c.MoveCost >= 0) || math.IsInf(*c.MoveCost, 0)):
		return fmt.Errorf("the move cost is %v: it must be finite and not negative", *c.MoveCost)
	case c.FirmThrough < 0 || c.FirmThrough > horizon:
		return fmt.Errorf("there is no period %d to be firm through: they run from 1 to %d", c.FirmThrough, horizon)
	}
	return nil
}

func (c Calm) reach() coordinator.Reach {
	if c.MoveCost != nil {
		c.MoveCost = new(*c.MoveCost)
	}
	return coordinator.Reach{MoveCost: c.MoveCost, Firm: c.FirmThrough}
}

// Earlier says how to replan from the plan of an earlier problem.
type Earlier struct {
	// Shift is how many of the plan's periods have passed. [lotsize.Plan.Match] finds it.
	Shift int
	Scope Scope
}

// Errors that end an engine's work.
var (
	// ErrGaveUp means that the coordinator, or a supervisor of all buffers or all
	// owners, ran out of restarts.
	ErrGaveUp = plant.ErrGaveUp
	// ErrClosed means that the engine was closed.
	ErrClosed = plant.ErrClosed
)

// Options configure an engine. The zero value is ready to use.
type Options struct {
	// Strategy defaults to Refined.
	Strategy Strategy
	// TimeLimit ends the first run, and each replan, with the best plan so far.
	TimeLimit time.Duration
	// Seed fixes the refined strategy's random choices.
	Seed uint64
	// Gap ends the refined strategy once its proven gap is this share or less. Zero ends it
	// at 0.01% of the cost that can be avoided, unless the effort is Thorough.
	Gap    float64
	Effort Effort
	// Steps limits the refined strategy's search. Zero sets it by the plant's size.
	Steps int
	// M weighs unmet demand in the paper strategy's bids. The default is 10,000.
	M float64
	// From is a plan of the problem to take up as it is, in place of planning.
	From *lotsize.Plan
	// Earlier says that From was made for an earlier version of the problem. The
	// first run is then a replan of it, with items matched by name.
	Earlier *Earlier
	// Calm holds for every replan, until [Engine.SetCalm].
	Calm Calm

	Supervision supervision.Policy
	// Runtime defaults to real threads and real time.
	Runtime supervision.Runtime
	// Faults, when set, sees every message.
	Faults Faults
	// Link, when set, places some agents on other machines.
	Link *Link
	// OnEvent is called on the actors' goroutines, possibly on several at once.
	// It must return soon, and must not call Wait, Apply, Replace or Close.
	OnEvent func(Event)
}

func (o Options) checked() (Options, error) {
	o.Strategy, o.M = cmp.Or(o.Strategy, Refined), cmp.Or(o.M, 10_000)
	if o.Runtime == nil {
		o.Runtime = supervision.Live()
	}
	switch {
	case o.Strategy != Paper && o.Strategy != Standing && o.Strategy != Refined:
		return o, fmt.Errorf("unknown strategy %q: use paper, standing or refined", o.Strategy)
	case !(o.M > 0) || o.M > 1e15:
		return o, fmt.Errorf("the weight M is %v: it must be above 0 and at most 1e15", o.M)
	case !(o.Gap >= 0) || math.IsInf(o.Gap, 0) || o.Steps < 0 || o.TimeLimit < 0:
		return o, errors.New("the gap, the steps and the time limit must be finite and not negative")
	case o.Effort.Check() != nil:
		return o, o.Effort.Check()
	case o.Earlier != nil && o.From == nil:
		return o, errors.New("the option Earlier needs a plan in From")
	case o.Earlier != nil && o.Earlier.Scope.Check() != nil:
		return o, o.Earlier.Scope.Check()
	}
	switch o.Supervision.Strategy {
	case "", supervision.OneForOne, supervision.AllForOne, supervision.None:
		return o, nil
	}
	return o, fmt.Errorf("unknown supervision strategy %q", o.Supervision.Strategy)
}

func (o Options) forPlant() plant.Options {
	observer := observer(o.OnEvent)
	opts := plant.Options{
		Options: host.Options{Runtime: o.Runtime, Policy: o.Supervision, OnEvent: observer.supervised},
		Config:  coordinator.Config{Paper: o.Strategy == Paper, Refined: o.Strategy == Refined, M: o.M, Seed: o.Seed, Gap: o.Gap, Steps: o.Steps, Rewinds: o.Link != nil},
		Reach:   o.Calm.reach(), Strategy: string(o.Strategy), Takes: o.Strategy.Check, TimeLimit: o.TimeLimit, From: o.From, Link: o.Link.forPlant(),
		OnRound: func(round plant.Round) { observer.emit(Round(round)) },
		OnAway:  func(owner int32, why string) { observer.emit(Lost{protocol.OwnerAt(owner), errors.New(why)}) },
		OnPlan:  func(plan plant.Published) { observer.emit(Published(plan)) },
	}
	if opts.Effort = efforts[o.Effort]; o.Effort == Thorough && o.TimeLimit > 0 {
		opts.Effort = refine.Endless
	}
	if o.Earlier != nil {
		opts.Shift, opts.Reach.Scope = new(o.Earlier.Shift), scopes[o.Earlier.Scope]
	}
	if o.Faults != nil {
		opts.Faults = seam{o.Faults}
	}
	if o.Link != nil {
		opts.Remote = o.Link.Send
	}
	return opts
}

// Check returns an error unless s is a scope, or empty.
func (s Scope) Check() error {
	if _, known := scopes[s]; !known {
		return fmt.Errorf("unknown scope %q: use ripple, local or full", s)
	}
	return nil
}

var scopes = map[Scope]refine.Scope{"": refine.Ripple, Ripple: refine.Ripple, Local: refine.Local, Full: refine.Full}
