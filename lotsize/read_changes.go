package lotsize

import (
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/lotsize/source"
)

var amountFields = []string{"set", "scale", "add"}

// changeFields are the fields that each kind of change may have.
var changeFields = map[string][]string{
	string(ChangeCapacity):   {"resource", "period", "through", "set", "scale", "add"},
	string(ChangeDemand):     {"item", "period", "through", "set", "scale", "add"},
	string(ChangeCost):       {"cost", "item", "route", "resource", "period", "through", "set", "scale", "add"},
	string(ChangeFreeze):     {"through"},
	string(ChangeAddItem):    {"item"},
	string(ChangeRemoveItem): {"item"},
	string(ChangePin):        {"item", "route", "period", "through", "quantity"},
	string(ChangeAdvance):    {"through", "append"},
	string(ChangeStock):      {"item", "set"},
	string(ChangeUnpin):      {"item", "route", "period", "through"},

	string(ChangeRule):           {"item", "rule", "period", "through", "set", "scale", "add", "clear"},
	string(ChangeReceipt):        {"item", "period", "through", "set", "scale", "add"},
	string(ChangeOvertime):       {"resource", "period", "through", "set", "scale", "add"},
	string(ChangeAddResource):    {"resource"},
	string(ChangeRemoveResource): {"resource"},
	string(ChangeAddRoute):       {"item", "route"},
	string(ChangeRemoveRoute):    {"item", "route"},
}

var changeKinds = slices.Sorted(maps.Keys(changeFields))

// ChangeKinds returns the names of the kinds of change.
func ChangeKinds() []string { return slices.Clone(changeKinds) }

// ReadChanges reads a list of changes in JSON or YAML, as [ReadProblem] reads a
// problem. Whether they suit a problem is for [Problem.Apply] to say.
func ReadChanges(r io.Reader, name string) ([]Change, error) {
	return decodeChanges(source.Read(r, name))
}

// LoadChanges is [ReadChanges] for a file.
func LoadChanges(path string) ([]Change, error) { return decodeChanges(source.Load(path)) }

// UnmarshalJSON reads one change as it stands in a changes file.
func (c *Change) UnmarshalJSON(data []byte) error {
	return unmarshal(c, data, func(root *source.Node, err error) (*Change, error) {
		if err != nil {
			return nil, err
		}
		change := DecodeChange(root)
		change.Origin = source.Place{}
		return &change, root.Err()
	})
}

func decodeChanges(root *source.Node, err error) ([]Change, error) {
	if err != nil {
		return nil, err
	}
	list := root
	if root.Kind() != source.List {
		if !root.Version(formatVersion) || !root.Fields("version", "changes") {
			return nil, root.Err()
		}
		list = root.Need("changes")
	}
	var changes []Change
	for _, n := range list.All() {
		if change := DecodeChange(n); change.Kind != "" {
			changes = append(changes, change)
		}
	}
	if err := root.Err(); err != nil {
		return nil, err
	}
	return changes, nil
}

// DecodeChange reads a change that stands inside another format, where it may
// have the extra fields. Faults go to the node's tree.
func DecodeChange(n *source.Node, extra ...string) Change {
	if n.Kind() != source.Object {
		n.Fields()
		return Change{}
	}
	kind := n.Need("kind").OneOf(changeKinds...)
	if kind == "" {
		return Change{}
	}
	fields := changeFields[kind]
	n.Fields(slices.Concat([]string{"kind"}, fields, extra)...)
	c := Change{Kind: ChangeKind(kind), Origin: n.Place()}
	for _, field := range fields {
		c.decodeField(n, field)
	}
	if slices.Contains(fields, "scale") && c.Kind != ChangeRule && !c.hasOneAmount() {
		n.Faultf("%s", needsOneAmount)
	}
	return c
}

// needs reports whether the change must have one of its fields.
func (c *Change) needs(field string) bool {
	switch field {
	case "item":
		return c.Cost != "overtime_cost"
	case "cost", "rule":
		return true
	case "period":
		return c.Kind != ChangeCost && c.Kind != ChangeRule && c.Kind != ChangeOvertime
	case "resource", "route":
		return strings.HasSuffix(string(c.Kind), field)
	}
	return c.Kind == ChangeFreeze || c.Kind == ChangeStock
}

func (c *Change) decodeField(n *source.Node, field string) {
	value := n.Get(field)
	if c.needs(field) {
		value = n.Need(field)
	}
	if value == nil {
		return
	}
	switch field {
	case "item":
		if c.Kind == ChangeAddItem {
			c.NewItem = new(decodeItem(value, nil, true))
		} else {
			c.Item = value.Text()
		}
	case "resource":
		if c.Kind == ChangeAddResource {
			c.NewResource = new(decodeResource(value))
		} else {
			c.Resource = decodeName(value)
		}
	case "route":
		if c.Kind == ChangeAddRoute {
			c.NewRoute = new(decodeRoute(value, 1))
		} else {
			c.Route = decodeName(value)
		}
	case "rule":
		c.Rule = value.OneOf(changeableRules...)
	case "clear":
		c.Clear = value.Bool()
	case "cost":
		c.Cost = value.OneOf(changeableCosts...)
	case "period":
		c.Period, c.PeriodLabel = decodePeriod(value, c.Kind)
	case "through":
		c.Through, c.ThroughLabel = decodePeriod(value, c.Kind)
	case "set":
		c.Set = optionalFloat(value)
	case "scale":
		c.Scale = optionalFloat(value)
	case "add":
		c.Add = optionalFloat(value)
	case "quantity":
		c.Quantity = new(value.Int())
	case "append":
		c.Append = &[]NewPeriod{}
		for _, period := range perPeriod(value).All() {
			*c.Append = append(*c.Append, decodeNewPeriod(period))
		}
	}
}

func decodeNewPeriod(n *source.Node) (period NewPeriod) {
	if !n.Fields(slices.Concat([]string{"label", "demand"}, resourceFields, seriesNames, periodRules)...) {
		return period
	}
	period = NewPeriod{Label: n.Get("label").Text(), Demand: byItem(n.Get("demand"), (*source.Node).Int)}
	period.Costs, period.Rules = byField(n, seriesNames), byField(n, periodRules)
	if period.Resources = byField(n, resourceFields); n.Get("capacity").Kind() == source.Number {
		period.Capacity = optionalFloat(n.Get("capacity"))
	}
	return period
}

// byField reads those of some fields that are there. A resource's field may be one number for all.
func byField(n *source.Node, names []string) (fields map[string]map[string]float64) {
	for _, name := range names {
		var values map[string]float64
		if field := n.Get(name); field.Kind() != source.Number || !slices.Contains(resourceFields, name) {
			values = byItem(field, (*source.Node).Float)
		} else if name != "capacity" {
			values = map[string]float64{"": field.Float()}
		}
		if values != nil && fields == nil {
			fields = map[string]map[string]float64{}
		}
		if values != nil {
			fields[name] = values
		}
	}
	return fields
}

func byItem[T any](n *source.Node, read func(*source.Node) T) map[string]T {
	if n == nil {
		return nil
	}
	values := map[string]T{}
	for name, value := range n.Entries() {
		values[name] = read(value)
	}
	return values
}

// decodeName refuses an empty name, which in a Change would read as one left out.
func decodeName(n *source.Node) string {
	name := n.Text()
	if name == "" && n.Kind() == source.Text {
		n.Faultf("must not be empty")
	}
	return name
}

func decodePeriod(n *source.Node, kind ChangeKind) (period int, label string) {
	if n.Kind() == source.Text {
		return 0, decodeName(n)
	}
	// In a Change, 0 would read as a period left out.
	if kind != ChangeFreeze && n.Kind() == source.Number && n.Float() == 0 {
		n.Faultf("periods count from 1")
	}
	return smallInt(n), ""
}
