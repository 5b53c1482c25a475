// Package invariant checks what must hold of every run, from outside the agents.
package invariant

import (
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

// An Invariant is a promise, and the checks that can find it broken.
type Invariant struct {
	Name, Promise string
	// plan checks each plan that is published, and rest a plant at rest.
	plan func(p *publication, broken complaint)
	rest func(r *Rest, broken complaint)
}

type complaint func(format string, args ...any)

// All lists the invariants in the order that reports show them.
var All = []*Invariant{&capacity, &conservation, &trueCost, &costNeverRises, &frozen, &agreement, &Settles, &NoPanic, &trueBound, &Optimum, &rules}

// These two have no plan to look at, so whoever runs the engine judges them.
var (
	Settles = Invariant{Name: "settles", Promise: "the run settles once the faults stop"}
	NoPanic = Invariant{Name: "no_panic", Promise: "no agent crashes unless a fault makes it"}
)

// A publication is a plan with the one before it, which is zero at first.
type publication struct {
	actors.Published
	before   actors.Published
	findings []lotsize.Violation
	// known is what the run has shown of the plan's problem.
	known *known
	// ledgers has one for each item, or is nil if the plan does not have its problem's shape.
	ledgers []ledger
}

var misshapen = []lotsize.ViolationKind{lotsize.ViolationItems, lotsize.ViolationLength, lotsize.ViolationQuantity, lotsize.ViolationRoutes}

// relay reports what lotsize.Check found of these kinds.
func (p *publication) relay(broken complaint, kinds ...lotsize.ViolationKind) {
	for _, finding := range p.findings {
		if slices.Contains(kinds, finding.Kind) {
			broken("%s", finding.Message)
		}
	}
}

// Rest is a plant at rest, as its agents have it on record.
type Rest struct {
	Plan   *lotsize.Plan
	Owners []int32
	// Resources has the name of each by its number.
	Resources        []string
	Liquids, Buffers []actors.Holding
}

// A Checker follows one run. It is for one goroutine at a time.
type Checker struct {
	// Broken hears of each violation.
	Broken func(invariant *Invariant, message string)
	// Checks counts how often each invariant was checked.
	Checks map[*Invariant]int
	last   actors.Published
	known  known
}

// Plan checks a plan that was just published.
func (c *Checker) Plan(event actors.Published) {
	c.check(event, All...)
	c.holdAgainstOptimum(event.Plan)
}

// Made checks what a rolling run made against the capacity that there really was.
func (c *Checker) Made(plan *lotsize.Plan) {
	p := publication{}
	_, p.findings = lotsize.Check(plan.Problem, plan)
	p.relay(c.begin(&capacity), lotsize.ViolationCapacity)
}

func (c *Checker) check(event actors.Published, invariants ...*Invariant) {
	p := &publication{Published: event, before: c.last, known: &c.known}
	var cost lotsize.Cost
	cost, p.findings = lotsize.Check(event.Plan.Problem, event.Plan)
	c.known.learn(event.Plan, cost, p.findings)
	if !slices.ContainsFunc(p.findings, func(v lotsize.Violation) bool { return slices.Contains(misshapen, v.Kind) }) {
		p.ledgers = ledgers(event.Plan)
	}
	for _, invariant := range invariants {
		if invariant.plan != nil && (invariant != &trueBound || c.known.bound != nil) {
			invariant.plan(p, c.begin(invariant))
		}
	}
	c.last = event
}

// Stubbed checks what can be checked of a plan whose problem has stubs for the
// items on other nodes.
func (c *Checker) Stubbed(event actors.Published) { c.check(event, &capacity, &costNeverRises) }

// Rest checks a plant at rest.
func (c *Checker) Rest(r Rest) {
	for _, invariant := range All {
		if invariant.rest != nil {
			invariant.rest(&r, c.begin(invariant))
		}
	}
}

// Judge records a check made elsewhere. An empty message means that it held.
func (c *Checker) Judge(invariant *Invariant, message string) {
	if broken := c.begin(invariant); message != "" {
		broken("%s", message)
	}
}

func (c *Checker) begin(invariant *Invariant) complaint {
	if c.Checks == nil {
		c.Checks = map[*Invariant]int{}
	}
	c.Checks[invariant]++
	return func(format string, args ...any) { c.Broken(invariant, fmt.Sprintf(format, args...)) }
}
