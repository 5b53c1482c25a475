package lotsize

import (
	"fmt"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/lotsize/decimal"
)

// A ViolationKind says which rule a plan breaks.
type ViolationKind string

// The kinds of violation.
const (
	// ViolationItems marks an item that is missing, unknown, repeated or out of order.
	ViolationItems ViolationKind = "items"
	// ViolationPeriods marks a plan whose periods have other labels than the problem's.
	ViolationPeriods ViolationKind = "periods"
	// ViolationLength marks production that does not have one entry a period.
	ViolationLength ViolationKind = "length"
	// ViolationQuantity marks a quantity that is negative or overflows.
	ViolationQuantity ViolationKind = "quantity"
	// ViolationCapacity marks an overfull period.
	ViolationCapacity ViolationKind = "capacity"
	// ViolationPin marks a lot that differs from its pin.
	ViolationPin ViolationKind = "pin"
	// ViolationFrozen marks a frozen period that was changed.
	ViolationFrozen ViolationKind = "frozen"
	// ViolationRule marks a lot or a stock that breaks a rule of its item.
	ViolationRule ViolationKind = "rule"
	// ViolationRoutes marks routes that are not the item's, or do not add up to its production.
	ViolationRoutes ViolationKind = "routes"
	// ViolationCost marks a stated cost that the quantities do not come to.
	ViolationCost ViolationKind = "cost"
	// ViolationUnmet marks stated unmet demand that the quantities do not leave.
	ViolationUnmet ViolationKind = "unmet"
	// ViolationBound marks a lower bound above the plan's own cost.
	ViolationBound ViolationKind = "bound"
)

// A Violation is one way in which a plan is infeasible or misstates itself.
type Violation struct {
	Kind ViolationKind `json:"kind"`
	Item string        `json:"item,omitempty"`
	// Period counts from 1, and is 0 if no one period is at fault.
	Period   int    `json:"period,omitempty"`
	Resource string `json:"resource,omitempty"`
	// Message names the place and the cause.
	Message string `json:"message"`
}

// String returns the message.
func (v Violation) String() string { return v.Message }

type checker struct {
	problem    *Problem
	violations []Violation
}

// Check works out a plan's cost from its quantities alone, and lists all that
// makes it infeasible or untrue. The problem must be valid. Items whose
// production cannot be costed are left out of the cost.
func Check(p *Problem, plan *Plan) (Cost, []Violation) {
	c := checker{problem: p}
	parts := c.match(plan)
	var total Cost
	lots := make([][]int64, len(parts))
	for i, part := range parts {
		it := &p.Items[i]
		if part == nil || !c.checkQuantities(it, part.Production) || !c.checkRoutes(it, part) {
			parts[i] = nil
			continue
		}
		lots[i] = it.Lots(part)
		c.checkPins(it, lots[i])
		c.checkRules(it, lots[i])
		cost, unmet := it.Cost(lots[i])
		total = total.Add(cost)
		if part.Unmet != unmet && !part.UnmetOmitted {
			c.addf(ViolationUnmet, it.Name, 0, "the plan states %d unmet, and its quantities leave %d", part.Unmet, unmet)
		}
	}
	c.checkLabels(plan)
	c.addOverloads(p.overloads(p.Frozen, p.Horizon(), func(i int) []int64 { return lots[i] }))
	if !slices.Contains(parts, nil) {
		ordered := Plan{Items: make([]ItemPlan, len(parts))}
		for i, part := range parts {
			ordered.Items[i] = *part
		}
		total = total.Add(p.CostOfOvertime(&ordered))
		c.checkCost(plan, total)
	}
	return total, c.violations
}

func (c *checker) addf(kind ViolationKind, item string, period int, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	switch {
	case item != "" && period > 0:
		message = fmt.Sprintf("item %q, %s: %s", item, c.problem.periodName(period-1), message)
	case item != "":
		message = fmt.Sprintf("item %q: %s", item, message)
	case period > 0:
		message = c.problem.periodName(period-1) + ": " + message
	}
	c.violations = append(c.violations, Violation{Kind: kind, Item: item, Period: period, Message: message})
}

// periodName names the period with index t in a message.
func (p *Problem) periodName(t int) string {
	if t < len(p.Periods) {
		return fmt.Sprintf("period %d (%q)", t+1, p.Periods[t])
	}
	return fmt.Sprintf("period %d", t+1)
}

// match returns the plan's part for each of the problem's items, or nil.
func (c *checker) match(plan *Plan) []*ItemPlan {
	items := c.problem.Items
	index := make(map[string]int, len(items))
	for i := range items {
		index[items[i].Name] = i
	}
	parts := make([]*ItemPlan, len(items))
	for k := range plan.Items {
		part := &plan.Items[k]
		if i, known := index[part.Name]; !known {
			c.addf(ViolationItems, part.Name, 0, "is in the plan and not in the problem")
		} else if parts[i] != nil {
			c.addf(ViolationItems, part.Name, 0, "is in the plan twice")
		} else {
			parts[i] = part
		}
	}
	for i, part := range parts {
		if part == nil {
			c.addf(ViolationItems, items[i].Name, 0, "is in the problem and not in the plan")
		}
	}
	for i, part := range parts {
		if len(c.violations) == 0 && part != &plan.Items[i] {
			c.addf(ViolationItems, part.Name, 0, "is out of order: a plan keeps the problem's order, where it is item %d", i+1)
		}
	}
	return parts
}

func (c *checker) checkQuantities(it *Item, production []int64) bool {
	if len(production) != c.problem.Horizon() {
		c.addf(ViolationLength, it.Name, 0, "production has length %d, and the problem has %d periods", len(production), c.problem.Horizon())
		return false
	}
	before, total := len(c.violations), int64(0)
	for t, made := range production {
		switch {
		case made < 0:
			c.addf(ViolationQuantity, it.Name, t+1, "production is negative: %d", made)
		case made > maxOutput-total:
			c.addf(ViolationQuantity, it.Name, t+1, "production of %d overflows the stock", made)
		default:
			total += made
		}
	}
	return len(c.violations) == before
}

// Overloads lists the frozen periods that made more than their capacity. That is
// what happened, so [Check] does not count it against a plan.
func (p *Problem) Overloads() []Violation {
	c := checker{problem: p}
	c.addOverloads(p.pinnedOverloads(0, p.Frozen))
	return c.violations
}

// checkLabels lets periods be named anew only in a problem that is otherwise the plan's own.
func (c *checker) checkLabels(plan *Plan) {
	old, now := plan.Periods, c.problem.Periods
	if len(old) == 0 || len(now) == 0 || slices.Equal(old, now) {
		return
	}
	if shift, _ := labelShift(old, now); shift != 0 || plan.Fingerprint != c.problem.Fingerprint() {
		at := 0
		for at < min(len(old), len(now))-1 && old[at] == now[at] {
			at++
		}
		c.addf(ViolationPeriods, "", 0, "period %d is %q in the plan, which runs to %q, and %q in the problem, which runs to %q", at+1, old[at], old[len(old)-1], now[at], now[len(now)-1])
	}
}

func (c *checker) addOverloads(found []overload) {
	for _, o := range found {
		c.addf(ViolationCapacity, "", o.t+1, "the plan uses %s, and the capacity is %s", o.taken(c.problem), o.supply(c.problem))
		c.violations[len(c.violations)-1].Resource = c.problem.AllResources()[o.resource].Name
	}
}

// formatCost writes a cost without float noise. Seven decimals show any difference that counts.
func formatCost(cost float64) string {
	if math.Abs(cost) < 1e8 {
		cost = math.Round(cost*1e7) / 1e7
	}
	return decimal.Format(decimal.Tidy(cost))
}

func (c *checker) checkCost(plan *Plan, cost Cost) {
	// Room for adding the items in another order, yet 1 shows in a total of 1e13.
	relative := 5e-14 * max(1, float64(len(plan.Items))/5000)
	slack := func(value float64) float64 { return max(1e-6, relative*value) }
	stated := plan.Cost.parts()
	for k, actual := range cost.parts() {
		name := costNames[k]
		// A file leaves such a part out both when it is 0 and when its maker knows of none.
		if slices.Contains(plan.OmittedCosts, name) || !plan.states(name, *stated[k]) {
			continue
		}
		if wrong := math.Abs(*stated[k] - *actual); wrong > slack(*actual) || math.IsNaN(wrong) {
			c.addf(ViolationCost, "", 0, "cost.%s: the plan states %s, and its quantities come to %s", name, formatCost(*stated[k]), formatCost(*actual))
		}
	}
	if bound := plan.LowerBound; bound != nil && (*bound > cost.Total+slack(cost.Total) || math.IsNaN(*bound)) {
		c.addf(ViolationBound, "", 0, "lower_bound: %s is above the plan's own cost of %s", formatCost(*bound), formatCost(cost.Total))
	}
}
