package report

import "github.com/spillover-engine/spillover/lotsize"

// A Verdict is the result of checking a plan.
type Verdict struct {
	OK bool `json:"ok"`
	// Cost is what the plan's quantities come to.
	Cost       lotsize.Cost        `json:"cost"`
	Violations []lotsize.Violation `json:"violations"`
	// OtherProblem is set if the plan's fingerprint is not the problem's. OK does not depend on it.
	OtherProblem bool `json:"other_problem,omitempty"`
	// Warnings name the frozen periods that made more than their capacity, and the items that their rules shut out.
	Warnings []string `json:"warnings,omitempty"`
}

// Check checks a plan against a problem.
func Check(p *lotsize.Problem, plan *lotsize.Plan) Verdict {
	cost, violations := lotsize.Check(p, plan)
	return Verdict{
		OK: len(violations) == 0, Cost: cost, Violations: append([]lotsize.Violation{}, violations...),
		OtherProblem: plan.Fingerprint != "" && plan.Fingerprint != p.Fingerprint(), Warnings: Warnings(p),
	}
}

// Text gives the verdict for a terminal.
func (v Verdict) Text() string {
	const most = 100
	var t text
	switch {
	case !v.OK:
		t.linef("The plan fails the check:")
		for _, violation := range first(v.Violations, most) {
			t.linef("  %s", Printable(violation.Message))
		}
		t.more(len(v.Violations)-most, "violation")
	case v.Cost.Penalty > 0:
		t.linef("ok: the plan is feasible and costs %s, of which %s is penalties", Money(v.Cost.Total), Money(v.Cost.Penalty))
	default:
		t.linef("ok: the plan is feasible and costs %s", Money(v.Cost.Total))
	}
	if v.OtherProblem {
		t.linef("The plan was made for a different problem, or before this one was changed: its fingerprint differs.")
	}
	return t.String()
}
