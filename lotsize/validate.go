package lotsize

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/spillover-engine/spillover/lotsize/decimal"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// A validator collects faults. Their paths are those of the problem's file.
type validator struct {
	faults  InputError
	horizon int
	// item is the item under way, if any, and index its place in a problem, or -1.
	item  *Item
	index int
}

// Validate returns an [InputError] that lists everything wrong with the problem.
func (p *Problem) Validate() error {
	if err := p.checkLimits(p.Horizon()); err != nil {
		return err
	}
	v := validator{horizon: p.Horizon()}
	v.checkResources(p)
	v.checkPeriods(p)
	index := p.resourceIndex()
	first := make(map[string]int, len(p.Items))
	for i := range p.Items {
		v.item, v.index = &p.Items[i], i
		v.checkItem()
		v.checkInPlant(p, index)
		if earlier, repeated := first[v.item.Name]; !repeated {
			first[v.item.Name] = i
		} else if v.item.Name != "" {
			v.addf("name", -1, "repeats the name of items[%d]", earlier)
		}
	}
	if v.faults.Count() == 0 {
		v.item = nil
		for _, o := range p.pinnedOverloads(p.Frozen, p.Horizon()) {
			v.addf(p.resourcePath(o.resource)+"capacity", o.t, "the pinned lots take %s, and the capacity is %s", o.taken(p), o.supply(p))
		}
	}
	return v.faults.Err()
}

// Validate returns an [InputError] that lists everything wrong with the item,
// for a plant with this many periods.
func (it *Item) Validate(horizon int) error {
	v := validator{horizon: horizon, item: it, index: -1}
	v.checkItem()
	return v.faults.Err()
}

// addf records a fault in a field, and in its period with index t unless t is -1.
func (v *validator) addf(field string, t int, format string, args ...any) {
	if len(v.faults.Faults) == source.MaxFaults {
		v.faults.More++
		return
	}
	var about []string
	if v.item != nil && v.index >= 0 {
		field = fmt.Sprintf("items[%d].%s", v.index, field)
	}
	if v.item != nil && v.item.Name != "" {
		about = append(about, fmt.Sprintf("item %.60q", v.item.Name))
	}
	if t >= 0 {
		field += fmt.Sprintf("[%d]", t)
		about = append(about, fmt.Sprintf("period %d", t+1))
	}
	cause := fmt.Sprintf(format, args...)
	if len(about) > 0 {
		cause += " (" + strings.Join(about, ", ") + ")"
	}
	v.faults.Addf(source.Place{Path: field}, "%s", cause)
}

func (v *validator) checkPeriods(p *Problem) {
	if v.horizon == 0 {
		return
	}
	if len(p.Periods) > 0 {
		v.checkLength("periods", len(p.Periods))
	}
	for t, label := range p.Periods {
		v.checkName("periods", t, label)
	}
	if p.Frozen < 0 || p.Frozen > v.horizon {
		v.addf("frozen_through", -1, "must be from 0 to %d, and is %d", v.horizon, p.Frozen)
	}
}

func (v *validator) checkItem() {
	it := v.item
	if strings.TrimSpace(it.Name) == "" {
		v.addf("name", -1, "must not be empty")
	}
	v.checkName("name", -1, it.Name)
	v.checkName("owner", -1, it.Owner)
	v.checkLength("demand", len(it.Demand))
	for t, demand := range it.Demand {
		if demand < 0 || demand > MaxQuantity {
			v.checkNumber("demand", t, float64(demand), 0, MaxQuantity)
		}
	}
	v.checkNumber("usage", -1, it.UnitUsage(), MinUsage, MaxUsage)
	v.checkNumber("setup_time", -1, it.SetupTime, 0, MaxSetupTime)
	v.checkNumber("initial_stock", -1, float64(it.InitialStock), -MaxQuantity, MaxQuantity)
	for _, name := range seriesNames {
		v.checkSeries(name, *it.series(name), MaxCost)
	}
	if it.LostSaleCost != nil {
		v.checkNumber("lost_sale_cost", -1, *it.LostSaleCost, 0, MaxCost)
	}
	v.checkNumber("surplus_cost", -1, it.SurplusCost, 0, MaxCost)
	v.checkRules()
	v.checkRoutes()
	v.checkPins()
}

func (v *validator) checkSeries(field string, s Series, most float64) {
	if len(s) == 1 {
		v.checkNumber(field, -1, s[0], 0, most)
	} else if len(s) > 1 {
		v.checkLength(field, len(s))
		for t, cost := range s {
			v.checkNumber(field, t, cost, 0, most)
		}
	}
}

func (v *validator) checkPins() {
	last, lastRoute, total := 0, 0, int64(0)
	for k, pin := range v.item.Pins {
		refuse := func(field, format string, args ...any) {
			v.addf(fmt.Sprintf("pins[%d].%s", k, field), -1, format, args...)
		}
		switch route := v.item.routeIndex(pin.Route); {
		case route < 0 && v.faults.Count() >= source.MaxFaults: // A suggestion reads every name.
			v.faults.More++
		case route < 0 && pin.Route == "":
			refuse("route", "the item has several routes, so the pin must name one of %q", v.item.routeNames())
		case route < 0:
			refuse("route", "the item has no route %q%s", pin.Route, source.Suggest(pin.Route, v.item.routeNames()))
		case pin.Period == last && len(v.item.Routes) > 1 && route <= lastRoute:
			refuse("route", "a period's pins go in the order of the routes, one to a route")
		case pin.Period < 1 || v.horizon > 0 && pin.Period > v.horizon:
			refuse("period", "must be from 1 to %d, and is %d", v.horizon, pin.Period)
		case pin.Period < last || pin.Period == last && route <= lastRoute:
			refuse("period", "pins go in order of period, one to a period, and %d follows %d", pin.Period, last)
		default:
			last, lastRoute = pin.Period, route
		}
		switch {
		case pin.Quantity < 0:
			refuse("quantity", "must not be negative, and is %d", pin.Quantity)
		case pin.Quantity > maxOutput-total:
			refuse("quantity", "%d is too large", pin.Quantity)
		default:
			total += pin.Quantity
		}
	}
}

func (v *validator) checkLength(field string, length int) {
	if length != v.horizon && v.horizon > 0 {
		v.addf(field, -1, "has length %d, and needs one entry for each of the %d periods of capacity", length, v.horizon)
	}
}

func (v *validator) checkName(field string, t int, name string) {
	if len(name) > MaxNameBytes {
		v.addf(field, t, "is longer than the limit of %d bytes", MaxNameBytes)
	} else if !utf8.ValidString(name) {
		v.addf(field, t, "is not UTF-8 text")
	}
}

func (v *validator) checkNumber(field string, t int, value, least, most float64) {
	if cause := outside(value, least, most); cause != "" {
		v.addf(field, t, "%s", cause)
	}
}

// outside says why value is not from least to most, or returns "".
func outside(value, least, most float64) string {
	switch {
	case value >= least && value <= most:
		return ""
	case !finite(value):
		return fmt.Sprintf("must be a finite number, and is %v", value)
	case value > most:
		return fmt.Sprintf("%s is past the limit of %g", decimal.Format(value), most)
	case least == 0:
		return "must not be negative, and is " + decimal.Format(value)
	default:
		return fmt.Sprintf("must be at least %s, and is %s", decimal.Format(least), decimal.Format(value))
	}
}
