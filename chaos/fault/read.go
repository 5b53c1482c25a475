package fault

import (
	"io"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/chaos/internal/field"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// MaxFaults is the length of the longest list of faults.
const MaxFaults = 1000

// leastBandwidth lets a packet arrive before its sender is taken for dead.
const leastBandwidth = 32_000

const settled = "settled"

var (
	triggerFields = []string{"at_round", "at_message", "at", "phase", "rate", "times"}
	roleNames     = []string{"coordinator", "buffer", "owner", "liquid"}
)

// Read reads {"faults": [...]} in JSON or YAML. The name stands in messages.
// Every error is a lotsize.InputError.
func Read(r io.Reader, name string) ([]Fault, error) {
	root, err := source.Read(r, name)
	if err != nil {
		return nil, err
	}
	var faults []Fault
	if root.Version(2) && root.Fields("version", "faults") {
		faults = Decode(root.Need("faults"))
	}
	if err := root.Err(); err != nil {
		return nil, err
	}
	return faults, nil
}

// Decode reads a list of faults that stands inside another format. What is
// wrong with it goes to the node's tree.
func Decode(list *source.Node) (faults []Fault) {
	if list.Len() > MaxFaults {
		list.Faultf("has %d faults, and the limit is %d", list.Len(), MaxFaults)
		return nil
	}
	var names []string
	for _, k := range Kinds() {
		names = append(names, string(k))
	}
	for _, n := range list.All() {
		if n.Kind() != source.Object {
			n.Fields()
		} else if name := n.Need("kind").OneOf(names...); name != "" {
			faults = append(faults, decode(n, Kind(name)))
		}
	}
	return faults
}

func decode(n *source.Node, name Kind) Fault {
	f, k := Fault{Kind: name, Origin: n.Place()}, kindOf(name)
	// A field that the kind does not take is reported once, as unknown.
	get := func(key string) *source.Node {
		if slices.Contains(k.needs, key) {
			return n.Need(key)
		} else if slices.Contains(k.fields, key) {
			return n.Get(key)
		}
		return nil
	}
	if k == &change {
		f.Change = new(lotsize.DecodeChange(n, triggerFields...))
	} else {
		n.Fields(slices.Concat([]string{"kind"}, k.fields, triggerFields)...)
	}
	f.Target, f.When = decodeTarget(n, get), decodeTrigger(n, field.Span(get("for")))
	f.Max, f.Node = field.Span(get("max")), get("node").Text()
	f.Direction, f.Bandwidth = Direction(get("direction").OneOf(string(ToPlant), string(FromPlant))), field.Amount(get("bandwidth"))
	if name == SlowLink && f.Max == 0 && f.Bandwidth < leastBandwidth || get("bandwidth") != nil && f.Bandwidth < leastBandwidth {
		n.Faultf("a slow link needs max, or a bandwidth of at least %d bits a second", leastBandwidth)
	}
	if i := slices.Index(pointNames, get("point").OneOf(pointNames...)); i >= 0 {
		f.Point = points[i]
	}
	checkTrigger(n, &f, k)
	return f
}

func decodeTarget(n *source.Node, get func(string) *source.Node) Target {
	t := Target{Item: get("item").Text(), Owner: get("owner").Text(), Count: field.Count(get("count")), Fraction: field.Share(get("fraction"))}
	t.Resource, t.Route = get("resource").Text(), get("route").Text()
	for _, role := range field.OneOrMany(get("target")) {
		if i := slices.Index(roleNames, role.OneOf(slices.Concat(roleNames, []string{"any"})...)); i >= 0 {
			t.Roles = append(t.Roles, protocol.Role(i))
		}
	}
	if period := get("period"); period.Kind() == source.Text {
		t.PeriodLabel = period.Text()
	} else {
		t.Period = field.Count(period)
	}
	if t.Count > 0 && t.Fraction > 0 {
		n.Faultf("give count or fraction, not both")
	}
	if t.Resource != "" && t.Route == "" && t.namesItems() {
		n.Faultf("no agent can match: resource chooses among buffers, and item and owner among owners and liquids")
		return t
	}
	for _, role := range t.Roles {
		if t.namesBuffers() && role != protocol.Buffer {
			n.Faultf("no %s can match: resource and route choose among buffers", role)
		} else if !t.admits(role) {
			n.Faultf("no %s can match: item and owner choose among owners and liquids, and period among buffers and liquids", role)
		}
	}
	return t
}

func decodeTrigger(n *source.Node, lasts time.Duration) Trigger {
	t := Trigger{
		Round: field.Count(n.Get("at_round")), Phase: Phase(n.Get("phase").OneOf(string(Auction), string(Search))),
		Rate: field.Share(n.Get("rate")), For: lasts, Times: field.Count(n.Get("times")), Message: field.Count(n.Get("at_message")),
	}
	at := n.Get("at")
	if t.Settled = at.Kind() == source.Text && at.Text() == settled; !t.Settled {
		t.Time = field.Time(at)
	}
	if at != nil && n.Get("at_round") != nil {
		n.Faultf("give at_round or at, not both")
	}
	return t
}

// checkTrigger refuses fields that would be passed over in silence.
func checkTrigger(n *source.Node, f *Fault, k *kind) {
	once := n.Get("rate") == nil && k.fire != nil && k != &crashLoop
	switch {
	case f.When.Message > 0 && !k.byMessage():
		n.Get("at_message").Faultf("%s does not hit single messages", f.Kind)
	case f.When.Message > 0 && (f.When != Trigger{Message: f.When.Message} || f.Target.picks()):
		n.Get("at_message").Faultf("names one message, so it goes with no other field for when, nor with count or fraction")
	case k == &crashLoop && f.When.Rate > 0:
		n.Get("rate").Faultf("a crash loop has no rate: it crashes at every restart")
	case once && f.When.Times > 0:
		n.Get("times").Faultf("needs a rate: without one this fault fires once")
	case once && f.When.For > 0 && k.handle != nil && f.Point == 0:
		n.Get("for").Faultf("needs a rate: without one this fault fires once")
	case once && f.When.Settled && f.When.Phase != "":
		n.Get("phase").Faultf("a plant that has settled is in no phase")
	}
}
