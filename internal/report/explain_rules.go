package report

import (
	"fmt"
	"slices"
	"strings"
)

// A Cause is a rule of the item that bears on a demand.
type Cause struct {
	// Rule is named as in a problem's file.
	Rule string `json:"rule"`
	Text string `json:"text"`
}

// open reports whether the item's window lets it be made in a period.
func (x *explainer) open(period int) bool {
	first, end := x.item.Window()
	return period > first && period <= end
}

// causes returns the rules that keep a demand from being on time.
func (x *explainer) causes(due int, s service) (causes []Cause) {
	if cause, found := x.windowCause(due); found && s.OnTime < s.total() {
		causes = append(causes, cause)
	}
	if s.Early > 0 {
		stock, safety := max(x.stock[due-2], 0), int64(x.item.SafetyStock.At(due-2))
		if kept := min(stock, safety) - max(stock-s.Early, 0); kept > 0 {
			causes = append(causes, Cause{"safety_stock", fmt.Sprintf("Of the early units, %s served as safety stock: %s ends with %s in stock, for a safety_stock of %s.",
				Whole(kept), periodName(x.problem, due-1), Whole(stock), Whole(safety))})
		}
	}
	return causes
}

// windowCause says why no lot can arrive just when a demand is due, if none can.
func (x *explainer) windowCause(due int) (cause Cause, found bool) {
	item, p := x.item, x.problem
	if x.open(due - item.LeadTime) {
		return Cause{}, false
	}
	if item.LastPeriod < 0 {
		return Cause{"last_period", "It can no longer be made: its last_period has passed."}, true
	}
	if item.LastPeriod > 0 && due-item.LeadTime > item.LastPeriod {
		return Cause{"last_period", "It cannot be made after " + periodName(p, item.LastPeriod) + ", its last_period."}, true
	}
	var rules []string
	if item.LeadTime > 0 {
		cause.Rule, rules = "lead_time", []string{"its lead_time is " + Count(item.LeadTime, "period")}
	}
	if item.FirstPeriod > 1 {
		cause.Rule, rules = "first_period", append(rules, "its first_period is "+Whole(item.FirstPeriod))
	}
	when := "within the horizon"
	if soonest := max(item.FirstPeriod, 1) + item.LeadTime; soonest <= p.Horizon() {
		when = "before " + periodName(p, soonest)
	}
	cause.Text = "A lot cannot arrive " + when + ": " + strings.Join(rules, " and ") + "."
	return cause, true
}

// noteStock adds the rounded lots and the shortfalls: all of them, or those of the one demand.
func (e *Explanation) noteStock() {
	e.Rounded, e.Shortfalls = roundedLots(e.item, e.lots, e.problem.Frozen), slices.Clone(e.short)
	if e.overview {
		return
	}
	d := e.Demands[0]
	e.Rounded = slices.DeleteFunc(e.Rounded, func(r RoundedLot) bool {
		return !slices.ContainsFunc(d.Lots, func(lot Lot) bool { return lot.Period == r.Period })
	})
	e.Shortfalls = slices.DeleteFunc(e.Shortfalls, func(s Shortfall) bool { return s.Period != d.Period })
}

func (e *Explanation) writeStock(t *text) {
	var rounded, short []string
	for _, r := range e.Rounded {
		need := "a net demand of " + Whole(r.Needed)
		if len(e.item.SafetyStock) > 0 {
			need = "a need of " + Whole(r.Needed) + ", safety stock included,"
		}
		line := fmt.Sprintf("%s made %s for %s through %s: %s", periodName(e.problem, r.Period), Whole(r.Quantity), need, periodName(e.problem, r.Through), ruleWords(e.item, r.Rule))
		if r.Needed+r.Forced < r.Quantity {
			line += " account for " + Whole(r.Needed+r.Forced)
		}
		rounded = append(rounded, line+".")
	}
	for _, s := range e.Shortfalls {
		short = append(short, fmt.Sprintf("%s ends with %s in stock, %s under the safety_stock of %s.", periodName(e.problem, s.Period), Whole(s.OnHand), Whole(s.Short), Whole(s.OnHand+s.Short)))
	}
	t.list("\nLots that a rule rounds up", rounded, "lot")
	if e.overview {
		t.list("\nShortfall (--period says why)", short, "period")
	} else {
		t.list("\nShortfall", short, "period")
	}
}
