package report

import (
	"cmp"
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
	e.writeStock(&t)
	if notes := e.notes(); len(notes) > 0 {
		t.linef("\n%s", strings.Join(notes, "\n"))
	}
	return t.String()
}

// isBrief marks a demand that is merely early, which an overview gives a line.
func (e *Explanation) isBrief(d Demand) bool {
	return e.overview && d.urgency() == 0 && d.granted.Early+d.delivered.Early > 0
}

func (e *Explanation) earlyRows(d Demand) (rows [][]string) {
	for _, lot := range d.Lots {
		if lot.arrival() < d.Period {
			rows = append(rows, []string{"for " + periodName(e.problem, d.Period), Whole(lot.Quantity), "made in " + e.place(lot.Period, lot.Route)})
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
	for _, receipt := range d.Receipts {
		words := "from the receipt of " + periodName(e.problem, receipt.Period)
		if receipt.Period > d.Period {
			words = "late, " + words
		}
		rows = append(rows, []string{Whole(receipt.Quantity), words})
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
	for _, cause := range d.Causes {
		t.linef("  %s", cause.Text)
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
		t.linef("  - %s %s", e.place(o.Period, o.Route), strings.Join(e.optionWords(d, o), "\n    "))
	}
	if more := moreWords(d.MoreOptions); more != "" {
		others := "periods"
		if len(e.routes) > 1 {
			others = "periods and routes"
		}
		t.linef("  - other %s where a unit costs less: %s.", others, more)
	}
}

func outbid(o Option) bool { return o.BidForOne != nil && o.Saving > 0 }

func (lot Lot) arrival() int { return cmp.Or(lot.Arrives, lot.Period) }

func (e *Explanation) place(period int, route string) string {
	return periodName(e.problem, period) + named(" on route ", route)
}

func (e *Explanation) lotWords(due int, lot Lot) string {
	words := "on time"
	if lot.arrival() < due {
		words = "early"
	} else if lot.arrival() > due {
		words = "late"
	}
	if lot.Period != due || lot.Arrives > 0 {
		words += ", made in " + e.place(lot.Period, lot.Route)
	} else {
		words += named(", on route ", lot.Route)
	}
	if lot.Arrives > 0 && lot.Arrives != due {
		words += ", to arrive in " + periodName(e.problem, lot.Arrives)
	}
	if lot.Fixed != "" {
		words += ", " + string(lot.Fixed)
	}
	if e.Strategy == "paper" && lot.Bid != 0 {
		words += ", with an EAC of " + Number(lot.Bid)
	}
	return words
}

func moreWords(more map[Obstacle]int) string {
	var parts []string
	for _, kind := range []struct {
		Obstacle
		words string
	}{
		{full, "full"}, {frozen, "frozen"}, {pinned, "pinned"}, {lostBuffer, "lost"}, {tooSmall, "too small"},
		{maxLot, "at max_lot"}, {maxStock, "past max_stock"}, {needsOvertime, "with overtime only"}, {unblocked, "with room"},
	} {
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
			missed = missed || (o.Obstacle == unblocked || o.Obstacle == needsOvertime) && o.Saving-o.OvertimeCost >= 0.005
		}
	}
	if rates := e.item.Rates(); behind && (rates.LatePenalty || rates.LostPenalty) {
		notes = append(notes, "This item leaves out its back-order or lost-sale cost, so these figures include a penalty that is not money.")
	}
	if e.item.Rates().ShortPenalty && !e.overview && len(e.Demands[0].Options) > 0 {
		notes = append(notes, "This item leaves out its shortfall cost, so running under the safety stock counts as a penalty that is not money.")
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
