package lotsize

import (
	"cmp"
	"io"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/lotsize/decimal"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// ReadProblem reads and validates a problem in JSON or YAML. The name stands in
// messages, and its extension, if any, chooses the format. Every error is an
// [InputError].
func ReadProblem(r io.Reader, name string) (*Problem, error) {
	return decodeProblem(source.Read(r, name))
}

// LoadProblem is [ReadProblem] for a file.
func LoadProblem(path string) (*Problem, error) { return decodeProblem(source.Load(path)) }

// UnmarshalJSON is [ReadProblem] for a JSON value.
func (p *Problem) UnmarshalJSON(data []byte) error { return unmarshal(p, data, decodeProblem) }

func unmarshal[T any](into *T, data []byte, decode func(*source.Node, error) (*T, error)) error {
	if string(data) == "null" {
		return nil
	}
	value, err := decode(source.Parse(data, ""))
	if err == nil {
		*into = *value
	}
	return err
}

func decodeProblem(root *source.Node, err error) (*Problem, error) {
	if err != nil {
		return nil, err
	}
	if root.Get("capacity") == nil && cmp.Or(root.Get("strategy"), root.Get("cost")) != nil {
		root.Faultf("is a plan, and a problem is needed here")
		return nil, root.Err()
	}
	if !root.Version(formatVersion) || !root.Fields("version", "periods", "capacity", "overtime", "overtime_cost", "resources", "frozen_through", "elapsed", "items") {
		return nil, root.Err()
	}
	p := &Problem{Frozen: smallInt(root.Get("frozen_through")), Elapsed: smallInt(root.Get("elapsed"))}
	items := root.Get("items")
	if !p.decodeResources(root, items) {
		return nil, root.Err()
	}
	if p.Elapsed < 0 {
		root.Get("elapsed").Faultf("must not be negative")
	}
	for _, label := range perPeriod(root.Get("periods")).All() {
		p.Periods = append(p.Periods, label.Text())
	}
	p.Items = slices.Grow(p.Items, items.Len())
	for _, item := range items.All() {
		p.Items = append(p.Items, decodeItem(item, p, root.Get("elapsed") != nil))
	}
	root.Include(p.Validate())
	if err := root.Err(); err != nil {
		return nil, err
	}
	return p, nil
}

func withinLimits(root, items *source.Node, horizon int) bool {
	err := CheckSize(items.Len(), horizon)
	root.Include(err)
	return err == nil
}

// perPeriod returns a list with an entry a period, or nil if it is too long to allocate.
func perPeriod(list *source.Node) *source.Node {
	if err := CheckSize(0, list.Len()); err != nil {
		list.Include(err)
		return nil
	}
	return list
}

// smallInt reads a whole number that fits an int32, such as a period.
func smallInt(n *source.Node) int {
	value := n.Int()
	if value > math.MaxInt32 || value < math.MinInt32 {
		n.Faultf("%d is out of range", value)
		return 0
	}
	return int(value)
}

func optionalFloat(n *source.Node) *float64 {
	if n == nil {
		return nil
	}
	return new(n.Float())
}

var itemFields = slices.Concat([]string{"name", "owner", "demand", "usage", "setup_time", "initial_stock"}, itemCosts, ruleNames, []string{"routes", "pins"})

// decodeItem takes labels from a problem, which is nil in a change. Only in a plant that
// may have rolled forward can a last_period have passed.
func decodeItem(n *source.Node, p *Problem, rolled bool) Item {
	if !n.Fields(itemFields...) {
		return Item{}
	}
	it := Item{
		Name:         n.Need("name").Text(),
		Owner:        n.Get("owner").Text(),
		Demand:       perPeriod(n.Need("demand")).Ints(),
		Usage:        decodeUsage(n, "1"),
		SetupTime:    n.Get("setup_time").Float(),
		InitialStock: n.Get("initial_stock").Int(),
		LostSaleCost: optionalFloat(n.Get("lost_sale_cost")),
		SurplusCost:  n.Get("surplus_cost").Float(),
	}
	for _, name := range seriesNames {
		*it.series(name) = decodeSeries(n.Get(name), len(it.Demand))
	}
	it.decodeRules(n, p, rolled)
	for _, route := range atMost(n.Get("routes"), MaxRoutes).All() {
		it.Routes = append(it.Routes, decodeRoute(route, len(it.Demand)))
	}
	if routes := n.Get("routes"); routes.Kind() == source.List && routes.Len() == 0 {
		routes.Faultf("is empty: give at least one route, or leave it out")
	}
	horizon := len(it.Demand)
	if p != nil {
		horizon = p.Horizon()
	}
	for _, pin := range atMost(n.Get("pins"), MaxPeriods*it.routeCount()).All() {
		it.decodePin(pin, horizon)
	}
	return it
}

func (it *Item) decodePin(n *source.Node, horizon int) {
	n.Fields("period", "quantity", "route")
	pin := Pin{smallInt(n.Need("period")), n.Need("quantity").Int(), n.Get("route").Text()}
	// Once there is a pin for every lot, the rest are faults, and need not be multiplied.
	if pin.Route != "" || pin.Quantity != 0 || len(it.Routes) < 2 || len(it.Pins) >= len(it.Routes)*horizon {
		it.Pins = append(it.Pins, pin)
		return
	}
	// To make nothing is the same on every route.
	for _, route := range it.Routes {
		it.Pins = append(it.Pins, Pin{Period: pin.Period, Route: route.Name})
	}
}

func decodeUsage(n *source.Node, otherwise string) float64 {
	usage := n.Get("usage")
	value := usage.Float()
	if value == 0 && usage.Kind() == source.Number {
		usage.Faultf("must be at least %s; leave it out for %s", decimal.Format(MinUsage), otherwise)
	}
	return value
}

func decodeSeries(n *source.Node, horizon int) Series {
	switch {
	case n == nil:
		return nil
	case n.Kind() != source.List:
		return Series{n.Float()}
	}
	// In memory these two lengths have other meanings, so Validate cannot catch them.
	s := perPeriod(n).Floats()
	if s != nil && len(s) < min(2, horizon) {
		n.Faultf("has length %d; give one number, or a list with one for each of the %d periods", len(s), horizon)
	}
	return s
}

// atMost returns a list, or nil if it is too long to allocate.
func atMost(list *source.Node, limit int) *source.Node {
	if list.Len() > limit {
		list.Faultf("has %d entries, and the limit is %d", list.Len(), limit)
		return nil
	}
	return list
}
