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
	// ChangeRule sets, scales, adds to or clears one Rule of Item. A safety_stock or max_stock
	// changes in Period, or else in every period that is not frozen. A first_period or
	// last_period may be given as Period.
	ChangeRule ChangeKind = "rule"
	// ChangeReceipt sets, scales or adds to what Item receives in Period.
	ChangeReceipt ChangeKind = "receipt"
	// ChangeOvertime sets, scales or adds to the overtime in Period, or else in every period that is not frozen.
	ChangeOvertime ChangeKind = "overtime"
	// ChangeAddResource adds NewResource after the other resources.
	ChangeAddResource ChangeKind = "add_resource"
	// ChangeRemoveResource removes Resource, and every route that uses it.
	ChangeRemoveResource ChangeKind = "remove_resource"
	// ChangeAddRoute adds NewRoute after the other routes of Item.
	ChangeAddRoute ChangeKind = "add_route"
	// ChangeRemoveRoute removes Route from Item.
	ChangeRemoveRoute ChangeKind = "remove_route"
)

// itemCosts are the values of [Change.Cost] for an item. A resource has one more.
var (
	itemCosts       = slices.Concat(seriesNames, []string{"lost_sale_cost", "surplus_cost", "shortfall_cost"})
	changeableCosts = append(slices.Clip(itemCosts), "overtime_cost")
	changeableRules = slices.Concat(plainRules, levelNames)
)

// A Change is one edit to a problem, for [Problem.Apply]:
//
//	Change{Kind: ChangeCapacity, Period: 12, Scale: new(0.7)}
//	Change{Kind: ChangeDemand, Item: "bracket", Period: 7, Set: new(900.0)}
type Change struct {
	Kind ChangeKind
	// Item is the name of an item.
	Item string
	// Resource keeps a change of capacity, overtime or overtime_cost to one resource, and Route
	// a pin or a cost to one route. Left out, a change is for all resources, or for the item.
	Resource, Route string
	// Period counts from 1. With Through, the change covers Period to Through.
	Period, Through int
	// PeriodLabel and ThroughLabel name those periods by label instead.
	PeriodLabel, ThroughLabel string
	// Cost names a cost as files do, such as "setup_cost".
	Cost string
	// Rule names a rule as files do, such as "min_lot". Clear takes it away.
	Rule  string
	Clear bool
	// A change of capacity, demand or cost has one of Set, Scale and Add. Scaled
	// demand is rounded to whole units, and scaled capacity to 6 decimals.
	Set, Scale, Add *float64
	// Quantity is the lot to pin: 0 forbids production, and nil keeps the lot
	// of the current plan.
	Quantity    *int64
	NewItem     *Item
	NewResource *Resource
	NewRoute    *Route
	// Append is a pointer so that changes can be compared.
	Append *[]NewPeriod
	// Origin is where the change stood in a file. It only serves messages.
	Origin source.Place
}

// String describes the change for people.
func (c Change) String() string {
	switch c.Kind {
	case ChangeCapacity:
		return c.edit("capacity" + quoted(" of ", c.Resource))
	case ChangeOvertime:
		return c.edit("overtime" + quoted(" of ", c.Resource))
	case ChangeReceipt:
		return c.edit(fmt.Sprintf("the receipt of %q", c.Item))
	case ChangeRule:
		return c.ruleText()
	case ChangeAddResource:
		return fmt.Sprintf("add resource %q", cmp.Or(c.NewResource, &Resource{}).Name)
	case ChangeRemoveResource:
		return fmt.Sprintf("remove resource %q", c.Resource)
	case ChangeAddRoute:
		return fmt.Sprintf("add route %q to %q", cmp.Or(c.NewRoute, &Route{}).Name, c.Item)
	case ChangeRemoveRoute:
		return fmt.Sprintf("remove route %q from %q", c.Route, c.Item)
	case ChangeDemand:
		return c.edit(fmt.Sprintf("demand for %q", c.Item))
	case ChangeCost:
		return c.edit(strings.ReplaceAll(c.Cost, "_", " ") + quoted(" of ", cmp.Or(c.Item, c.Resource)))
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

// quoted returns a name after its preposition, or "" if there is none.
func quoted(before, name string) string {
	if name == "" {
		return ""
	}
	return before + strconv.Quote(name)
}

func (c Change) ruleText() string {
	what := fmt.Sprintf("%s of %q", strings.ReplaceAll(c.Rule, "_", " "), c.Item)
	switch {
	case c.Clear:
		return "clear " + what
	case strings.HasSuffix(c.Rule, "_period") && c.hasPeriod():
		return "set " + what + " to " + periodText(c.Period, c.PeriodLabel)
	}
	return c.edit(what)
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
	switch on, first := quoted(" on route ", c.Route), periodText(c.Period, c.PeriodLabel); {
	case !c.hasPeriod():
		return on
	case c.hasThrough():
		return on + " in periods " + first + " to " + periodText(c.Through, c.ThroughLabel)
	default:
		return on + " in period " + first
	}
}

func periodText(period int, label string) string {
	if label != "" {
		return strconv.Quote(label)
	}
	return strconv.Itoa(period)
}
