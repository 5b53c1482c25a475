// Package fault describes failures and injects them into a running engine.
// docs/resilience.md gives their syntax and meaning.
package fault

import (
	"slices"
	"strings"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/chaos/internal/tree"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// A Kind is one of the constants below, or a lotsize.ChangeKind.
type Kind string

// The kinds of failure.
const (
	Crash         Kind = "crash"
	CrashLoop     Kind = "crash_loop"
	Hang          Kind = "hang"
	Loss          Kind = "loss"
	Drop          Kind = "drop"
	Duplicate     Kind = "duplicate"
	Delay         Kind = "delay"
	Reorder       Kind = "reorder"
	Partition     Kind = "partition"
	KillNode      Kind = "kill_node"
	PauseNode     Kind = "pause_node"
	PartitionNode Kind = "partition_node"
	SlowLink      Kind = "slow_link"
)

// Plant names the plant's own process, which a simulated run can kill and pause.
const Plant = "plant"

// A Direction is one way between a node and the plant. The zero value is both.
type Direction string

// The directions.
const (
	ToPlant   Direction = "to_plant"
	FromPlant Direction = "from_plant"
)

// A Phase is a part of a run.
type Phase string

// The phases. Only the refined strategy searches.
const (
	Auction Phase = "auction"
	Search  Phase = "search"
)

// A Fault says what goes wrong, with whom and when.
type Fault struct {
	Kind   Kind
	Target Target
	When   Trigger
	// Point is where in its next message an agent crashes. Left zero, it crashes
	// at once, or at a random point if the fault has a rate.
	Point actors.Mishap
	// Max is the longest that a delayed or reordered message is held, or what a slow link adds to each trip.
	Max time.Duration
	// Node names the process that a node's fault hits.
	Node string
	// Direction keeps a node's partition to one way. Bandwidth is that of a slow link, in bits a second.
	Direction Direction
	Bandwidth float64
	// Change is set when Kind is a kind of change.
	Change *lotsize.Change
	// Origin is where the fault stood in a file. It only serves messages.
	Origin source.Place
}

// A Target chooses agents. The zero value is all of them.
type Target struct {
	Roles []protocol.Role
	// Item is an item's name, and Owner the firm that its owner field names.
	Item, Owner string
	// Resource chooses its buffers, and Route those of the resources that it uses.
	// Beside Route, Item and Owner say whose route it is.
	Resource, Route string
	// Period counts from 1. PeriodLabel names it by label instead.
	Period      int
	PeriodLabel string
	// Count or Fraction picks some at random from those that match.
	Count    int
	Fraction float64
}

// A Trigger says when a fault fires. At most one of Round, Time, Message and Settled is
// set, and with none the fault starts at once.
type Trigger struct {
	// Round and Time count from when the fault was added.
	Round int
	Time  time.Duration
	// Message fires the fault once, at the message of this number since it was added:
	// of those handled for a crash, a hang or a loss, and else of those sent.
	Message int
	// Settled faults start in their order, each when the plant is at rest.
	Settled bool
	// Phase keeps the fault to one phase, whose rounds alone Round then counts.
	Phase Phase
	// Rate is the chance of firing once the fault has started: for each message,
	// or for each round if it is a change, a partition or a node's fault.
	Rate float64
	// For is how long the fault lasts, and Times how often it fires at most.
	For   time.Duration
	Times int
}

// Kinds returns every kind of fault, changes included.
func Kinds() []Kind {
	var all []Kind
	for _, k := range failures {
		all = append(all, k.name)
	}
	for _, name := range lotsize.ChangeKinds() {
		all = append(all, Kind(name))
	}
	return all
}

// OnNode reports whether the kind hits a whole process, or its link to the plant.
func (k Kind) OnNode() bool {
	return k == KillNode || k == PauseNode || k == PartitionNode || k == SlowLink
}

// MarshalJSON returns the fault as it stands in an experiment.
func (f Fault) MarshalJSON() ([]byte, error) {
	var o tree.Object
	if f.Change == nil {
		o.Put("kind", f.Kind)
	} else {
		node, err := tree.Node(f.Change, "change.json")
		if err != nil {
			return nil, err
		}
		o, _ = tree.Of(node).(tree.Object)
	}
	f.Target.put(&o)
	o.Put("node", f.Node)
	o.Put("direction", f.Direction)
	o.Put("bandwidth", f.Bandwidth)
	if i := slices.Index(points[:], f.Point); i >= 0 {
		o.Put("point", pointNames[i])
	}
	o.Put("at_round", f.When.Round)
	o.Put("at_message", f.When.Message)
	o.Put("at", f.When.Time)
	if f.When.Settled {
		o.Put("at", settled)
	}
	o.Put("phase", f.When.Phase)
	o.Put("rate", f.When.Rate)
	o.Put("max", f.Max)
	o.Put("for", f.When.For)
	o.Put("times", f.When.Times)
	return o.MarshalJSON()
}

func (t Target) put(o *tree.Object) {
	var roles []string
	for _, role := range t.Roles {
		roles = append(roles, role.String())
	}
	if len(roles) == 1 {
		o.Put("target", roles[0])
	} else {
		o.Put("target", roles)
	}
	o.Put("item", t.Item)
	o.Put("owner", t.Owner)
	o.Put("resource", t.Resource)
	o.Put("route", t.Route)
	o.Put("period", t.Period)
	o.Put("period", t.PeriodLabel)
	o.Put("count", t.Count)
	o.Put("fraction", t.Fraction)
}

// String returns the fault as one line of an experiment, without the braces.
func (f Fault) String() string {
	line, err := tree.Line(f)
	if err != nil {
		return string(f.Kind)
	}
	return strings.TrimSuffix(strings.TrimPrefix(line, "{kind: "), "}")
}
