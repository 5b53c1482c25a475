package lotsize

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spillover-engine/spillover/lotsize/decimal"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// A ChangeKind says what a [Change] does, and so which of its fields count.
type ChangeKind string

// The kinds of change.
const (
	// ChangeCapacity sets, scales or adds to the capacity of Period.
	ChangeCapacity ChangeKind = "capacity"
	// ChangeDemand sets, scales or adds to the demand for Item in Period.
	ChangeDemand ChangeKind = "demand"
	// ChangeFreeze records that the periods up to Through have run as planned.
	ChangeFreeze ChangeKind = "freeze"
	// ChangeAddItem adds NewItem after the other items.
	ChangeAddItem ChangeKind = "add_item"
	// ChangeRemoveItem removes Item.
	ChangeRemoveItem ChangeKind = "remove_item"
	// ChangeCost sets, scales or adds to one Cost of Item, in Period or else in
	// every period that is not frozen.
	ChangeCost ChangeKind = "cost"
	// ChangePin fixes the production of Item in Period.
	ChangePin ChangeKind = "pin"
	// ChangeUnpin frees the production of Item in Period.
	ChangeUnpin ChangeKind = "unpin"
	// ChangeAdvance drops the periods up to Through, as having run as planned or
	// pinned, carries their closing stock, and adds the periods of Append.
	ChangeAdvance ChangeKind = "advance"
	// ChangeStock sets the initial stock of Item to what was counted.
	ChangeStock ChangeKind = "stock"
)

// changeableCosts are the values of [Change.Cost].
var changeableCosts = slices.Concat(seriesNames, []string{"lost_sale_cost", "surplus_cost"})

// A Change is one edit to a problem, for [Problem.Apply]:
//
//	Change{Kind: ChangeCapacity, Period: 12, Scale: new(0.7)}
//	Change{Kind: ChangeDemand, Item: "bracket", Period: 7, Set: new(900.0)}
type Change struct {
	Kind ChangeKind
	// Item is the name of an item.
	Item string
	// Period counts from 1. With Through, the change covers Period to Through.
	Period, Through int
	// PeriodLabel and ThroughLabel name those periods by label instead.
	PeriodLabel, ThroughLabel string
	// Cost names a cost as files do, such as "setup_cost".
	Cost string
	// A change of capacity, demand or cost has one of Set, Scale and Add. Scaled
	// demand is rounded to whole units, and scaled capacity to 6 decimals.
	Set, Scale, Add *float64
	// Quantity is the lot to pin: 0 forbids production, and nil keeps the lot
	// of the current plan.
	Quantity *int64
	NewItem  *Item
	// Append is a pointer so that changes can be compared.
	Append *[]NewPeriod
	// Origin is where the change stood in a file. It only serves messages.
	Origin source.Place
}

// String describes the change for people.
func (c Change) String() string {
	switch c.Kind {
	case ChangeCapacity:
		return c.edit("capacity")
	case ChangeDemand:
		return c.edit(fmt.Sprintf("demand for %q", c.Item))
	case ChangeCost:
		return c.edit(fmt.Sprintf("%s of %q", strings.ReplaceAll(c.Cost, "_", " "), c.Item))
	case ChangeFreeze:
		return "freeze through period " + periodText(c.Through, c.ThroughLabel)
	case ChangeAddItem:
		return fmt.Sprintf("add item %q", cmp.Or(c.NewItem, &Item{}).Name)
	case ChangeRemoveItem:
		return fmt.Sprintf("remove item %q", c.Item)
	case ChangePin:
		if c.Quantity == nil {
			return fmt.Sprintf("pin %q%s as planned", c.Item, c.when())
		}
		return fmt.Sprintf("pin %q%s at %d", c.Item, c.when(), *c.Quantity)
	case ChangeUnpin:
		return fmt.Sprintf("unpin %q%s", c.Item, c.when())
	case ChangeStock:
		return c.edit(fmt.Sprintf("the stock of %q", c.Item))
	case ChangeAdvance:
		return c.advanceText()
	default:
		return fmt.Sprintf("change of kind %q", c.Kind)
	}
}

func (c Change) advanceText() string {
	var parts []string
	if c.hasThrough() {
		parts = append(parts, "close the periods through "+periodText(c.Through, c.ThroughLabel))
	}
	switch added := c.appended(); {
	case len(added) == 1 && added[0].Label != "":
		parts = append(parts, fmt.Sprintf("add period %q", added[0].Label))
	case len(added) == 1:
		parts = append(parts, "add a period")
	case len(added) > 1:
		parts = append(parts, fmt.Sprintf("add %d periods", len(added)))
	}
	return cmp.Or(strings.Join(parts, " and "), "advance")
}

func (c Change) edit(what string) string {
	what += c.when()
	switch {
	case c.Set != nil:
		return "set " + what + " to " + decimal.Format(*c.Set)
	case c.Scale != nil:
		return "scale " + what + " by " + decimal.Format(*c.Scale)
	case c.Add != nil:
		return "add " + decimal.Format(*c.Add) + " to " + what
	default:
		return "change " + what
	}
}

func (c Change) hasPeriod() bool  { return c.Period != 0 || c.PeriodLabel != "" }
func (c Change) hasThrough() bool { return c.Through != 0 || c.ThroughLabel != "" }

func (c Change) when() string {
	switch first := periodText(c.Period, c.PeriodLabel); {
	case !c.hasPeriod():
		return ""
	case c.hasThrough():
		return " in periods " + first + " to " + periodText(c.Through, c.ThroughLabel)
	default:
		return " in period " + first
	}
}

func periodText(period int, label string) string {
	if label != "" {
		return strconv.Quote(label)
	}
	return strconv.Itoa(period)
}

// MarshalJSON returns the change as it stands in a changes file.
func (c Change) MarshalJSON() ([]byte, error) {
	return marshal(func(e *encoder) {
		e.raw(`{"kind": `).text(string(c.Kind))
		if c.NewItem != nil {
			e.key("item").item(c.NewItem)
		} else if c.Item != "" {
			e.key("item").text(c.Item)
		}
		if c.Cost != "" {
			e.key("cost").text(c.Cost)
		}
		e.period("period", c.Period, c.PeriodLabel)
		e.period("through", c.Through, c.ThroughLabel)
		for k, amount := range []*float64{c.Set, c.Scale, c.Add} {
			if amount != nil {
				e.key(amountFields[k]).real(*amount)
			}
		}
		if c.Quantity != nil {
			e.key("quantity").whole(*c.Quantity)
		}
		if c.Append != nil {
			encodeList(e.key("append"), *c.Append, e.newPeriod)
		}
		e.raw("}")
	})
}

func (e *encoder) newPeriod(period NewPeriod) {
	fields := map[string]any{}
	for name, costs := range period.Costs {
		fields[name] = costs
	}
	if period.Label != "" {
		fields["label"] = period.Label
	}
	if period.Capacity != nil {
		fields["capacity"] = period.Capacity
	}
	if period.Demand != nil {
		fields["demand"] = period.Demand
	}
	e.tagged(fields)
}

func (e *encoder) period(key string, period int, label string) {
	if label != "" {
		e.key(key).text(label)
	} else if period != 0 {
		e.key(key).whole(int64(period))
	}
}
