package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/lotsize"
)

// Text gives the explanation for a terminal.
func (e *Explanation) Text() string {
	var t text
	t.linef("%s in the %s: %s", Printable(e.Item), strings.TrimSpace(Printable(e.Strategy)+" plan"), sumService(e.granted).words())
	var early [][]string
	for _, d := range e.Demands {
		if e.isBrief(d) {
			early = append(early, e.earlyRows(d)...)
		} else {
			e.writeDemand(&t, d)
		}
	}
	if len(early) > 0 {
		t.linef("\nMade early (--period says why)")
		t.table("lrl", early)
	}
	if notes := e.notes(); len(notes) > 0 {
		t.linef("\n%s", strings.Join(notes, "\n"))
	}
	return t.String()
}

func (e *Explanation) isBrief(d Demand) bool { return e.overview && d.urgency() == 0 }

func (e *Explanation) earlyRows(d Demand) (rows [][]string) {
	for _, lot := range d.Lots {
		if lot.Period < d.Period {
			rows = append(rows, []string{"for " + periodName(e.problem, d.Period), Whole(lot.Quantity), "made in " + periodName(e.problem, lot.Period)})
		}
	}
	return rows
}

func (s service) words() string {
	var parts []string
	for _, share := range s.shares() {
		if share.Units > 0 {
			parts = append(parts, Whole(share.Units)+" "+share.Name)
		}
	}
	if len(parts) == 0 {
		return "no demand"
	}
	return strings.Join(parts, ", ")
}

func (e *Explanation) writeDemand(t *text, d Demand) {
	t.linef("\nDemand of %s: %s", periodName(e.problem, d.Period), Count(d.Quantity, "unit"))
	var rows [][]string
	if d.FromStock > 0 {
		rows = append(rows, []string{Whole(d.FromStock), "from initial stock"})
	}
	for _, lot := range d.Lots {
		rows = append(rows, []string{Whole(lot.Quantity), e.lotWords(d.Period, lot)})
	}
	if d.Unmet > 0 {
		rows = append(rows, []string{Whole(d.Unmet), "unmet"})
	}
	t.table("rl", rows)
	if d.Lost != "" {
		t.linef("  Its agent was lost for good: %s", Printable(d.Lost))
	}
	if d.granted != d.delivered {
		t.linef("  The oldest order is served first, so deliveries are %s.", d.delivered.words())
	}
	switch {
	case d.ExtraCost >= 0.005:
		t.linef("  That costs this item %s more than making it all on time.", Money(d.ExtraCost))
	case d.ExtraCost <= -0.005:
		t.linef("  That costs this item %s less than making it all on time.", Money(-d.ExtraCost))
	}
	if len(d.Options) > 0 && d.Bid != nil && slices.ContainsFunc(d.Options, outbid) {
		t.linef("  It bids %s for a unit of capacity.", Number(*d.Bid))
	}
	for _, o := range d.Options {
		t.linef("  - %s %s", periodName(e.problem, o.Period), strings.Join(e.optionWords(d, o), "\n    "))
	}
	if more := moreWords(d.MoreOptions); more != "" {
		t.linef("  - other periods where a unit costs less: %s.", more)
	}
}

func outbid(o Option) bool { return o.BidForOne != nil && o.Saving > 0 }

func (e *Explanation) lotWords(due int, lot Lot) string {
	words := "on time"
	if lot.Period < due {
		words = "early, made in " + periodName(e.problem, lot.Period)
	} else if lot.Period > due {
		words = "late, made in " + periodName(e.problem, lot.Period)
	}
	if lot.Fixed != "" {
		words += ", " + string(lot.Fixed)
	}
	if e.Strategy == "paper" && lot.Bid != 0 {
		words += ", with an EAC of " + Number(lot.Bid)
	}
	return words
}

func (e *Explanation) optionWords(d Demand, o Option) []string {
	switch o.Obstacle {
	case frozen:
		return []string{"is frozen: it has run."}
	case pinned:
		return []string{"has a pinned lot of this item, which cannot grow."}
	case lostBuffer:
		return []string{"has no capacity: its buffer was lost for good."}
	case tooSmall:
		return []string{fmt.Sprintf("has a capacity of %s, too little for one unit.", Number(e.problem.AllResources()[0].Capacity[o.Period-1]))}
	case full:
		state := fmt.Sprintf("is full (%s of %s free).", Number(o.Room), Number(e.problem.AllResources()[0].Capacity[o.Period-1]))
		lines := []string{state + " " + e.savingWords(o)}
		if outbid(o) {
			lines = append(lines, e.bidWords(d, o)...)
		}
		if o.Price != nil && *o.Price > 0 && o.Saving > 0 {
			lines = append(lines, fmt.Sprintf("Its price is %s for a unit of capacity, so that room is worth about %s to the plant.",
				Number(*o.Price), Money(*o.Price*e.item.UnitUsage()*float64(o.Quantity))))
		}
		return lines
	}
	return []string{"has room. " + e.savingWords(o)}
}

func (e *Explanation) savingWords(o Option) string {
	making := "Making " + Whole(o.Quantity) + " more there would "
	if e.production[o.Period-1] == 0 {
		making = "Making " + Whole(o.Quantity) + " there would "
		if setup := e.item.SetupCost.At(o.Period - 1); setup > 0 && o.Saving <= 0 {
			making += "take a setup of " + Money(setup) + " and "
		}
	}
	switch {
	case o.Saving >= 0.005:
		return making + "save " + Money(o.Saving) + "."
	case o.Saving <= -0.005:
		return making + "cost " + Money(-o.Saving) + " more."
	}
	return making + "cost the same."
}

func (e *Explanation) bidWords(d Demand, o Option) []string {
	bid := *o.BidForOne
	takes := "It takes a bid above " + Number(bid) + " to win a unit"
	if o.BidForAll != nil && *o.BidForAll == bid && o.Quantity > 1 {
		takes = "It takes a bid above " + Number(bid) + " to win them"
	} else if o.BidForAll != nil && o.Quantity > 1 {
		takes += ", and above " + Number(*o.BidForAll) + " to win all"
	}
	switch {
	case o.HeldByPeriod > 0:
		lines := []string{"The lowest bid that holds the room is this item's own, for " + periodName(e.problem, o.HeldByPeriod) + "."}
		if d.Bid != nil && o.BidForAll != nil && *o.BidForAll > bid {
			lines = append(lines, "It takes a bid above "+Number(*o.BidForAll)+" to win all.")
		}
		return lines
	case d.Bid == nil:
		return []string{"The lowest EAC that holds the room for a unit is " + Number(bid) + "."}
	case math.Abs(*d.Bid-bid) <= 1e-9*math.Abs(bid):
		return []string{takes + ".", "Ties go to the earlier item."}
	case *d.Bid > bid:
		return []string{"Its bid beats the " + Number(bid) + " that holds the room, but a local replan or a stopped run left that lot in place."}
	}
	lostSale := bid*e.item.UnitUsage() + e.item.UnitCost.At(d.Period-1)
	return []string{takes + ".", "That is the bid of a lost-sale cost of " + Number(lostSale) + "; this item's is " + Number(e.item.Rates().LostSale) + "."}
}

func moreWords(more map[Obstacle]int) string {
	var parts []string
	for _, kind := range []struct {
		Obstacle
		words string
	}{{full, "full"}, {frozen, "frozen"}, {pinned, "pinned"}, {lostBuffer, "lost"}, {tooSmall, "too small"}, {unblocked, "with room"}} {
		if n := more[kind.Obstacle]; n > 0 {
			parts = append(parts, Whole(n)+" "+kind.words)
		}
	}
	return strings.Join(parts, ", ")
}

// notes say once what holds for every demand.
func (e *Explanation) notes() (notes []string) {
	var blocked, missed, behind bool
	for _, d := range e.Demands {
		if e.isBrief(d) {
			continue
		}
		behind = behind || d.granted.Late > 0 || d.Unmet > 0
		for _, o := range d.Options {
			blocked = blocked || o.Obstacle == full
			missed = missed || o.Obstacle == unblocked && o.Saving >= 0.005
		}
	}
	if rates := e.item.Rates(); behind && (rates.LatePenalty || rates.LostPenalty) {
		notes = append(notes, "This item leaves out its back-order or lost-sale cost, so these figures include a penalty that is not money.")
	}
	if blocked && e.Strategy == "paper" {
		notes = append(notes, "In the paper's auction a grant is final: room won in an earlier round stays taken, whatever is bid later.")
	}
	switch {
	case !missed:
	case e.plan.Status == lotsize.Stopped:
		notes = append(notes, "Room that would save money is unused because the run was cut short.")
	case e.MoveCost != nil:
		notes = append(notes, "This plan is a replan. It weighed "+Money(*e.MoveCost)+" against each lot that it moved, and left firm periods and",
			"unaffected items alone, so a saving can stay unused. replan --scope full --move-cost 0 looks for all such savings.")
	case e.Strategy == "refined":
		notes = append(notes, "The search left a saving unused; the plan's gap bounds all such savings together.")
	default:
		notes = append(notes, "In an auction each demand bids on its own and does not weigh the item's other lots. The refined strategy does.")
	}
	return notes
}
