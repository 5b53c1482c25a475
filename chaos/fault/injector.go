package fault

import (
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/chaos/internal/layout"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

// Options configure an [Injector]. The functions are called on the actors' and
// timers' goroutines, possibly on several at once, and must not wait for the engine.
type Options struct {
	Seed uint64
	// Runtime is the clock. It defaults to real time.
	Runtime supervision.Runtime
	// Eager also starts a fault that waits for a round when the plant is at rest.
	// It suits a service, whose next round may be far off.
	Eager bool
	// OnHit hears of each firing.
	OnHit func(Hit)
	// OnMiss hears why the fault with this index could not fire.
	OnMiss func(index int, reason error)
	// Change applies a change to the problem. The default submits it to the engine.
	Change func(Landing) error
	// Node kills, pauses or cuts off a node, and returns how to undo that.
	Node func(kind Kind, node string) (undo func() error, err error)
	// Harm takes the place of Node, and is told all that the fault says.
	Harm func(Fault) (undo func() error, err error)
}

// A Hit is one firing of a fault.
type Hit struct {
	Kind Kind
	// Index is the fault's place in the list that was added.
	Index int
	// Agent is the victim, or the receiver of Message. It means nothing for a
	// change or a node's fault.
	Agent protocol.Agent
	// Agents is how many a partition cut off, Agent among them.
	Agents int
	// Message is the one that was hit, or that the victim had in hand.
	Message protocol.Message
}

// An Injector makes faults befall one engine. Make it that engine's
// Options.Faults, pass it every event, and Attach the engine as soon as Start
// returns: the actors wait for that. It is safe for concurrent use.
type Injector struct {
	opts     Options
	attached chan struct{}
	// idle lets messages pass without the lock.
	idle atomic.Bool
	// owed counts messages held back and calls under way outside the lock.
	owed atomic.Int64

	mu     sync.Mutex
	engine *actors.Engine
	rules  []*rule
	added  uint64
	// problem, owners and layout are the plant as the rules know it.
	problem *lotsize.Problem
	owners  []int32
	layout  layout.Layout
	// sent and handled count messages while there are rules.
	sent, handled int
	// later is what to do once the lock is released.
	later []func()
	round actors.Round
	// populated is set once the liquids are there.
	populated bool
	// changes wait to land, and calling counts the calls to the caller under way.
	changes []*rule
	calling int
	polling bool
	held    map[protocol.Agent]*delivery
	// fate is that of the message in hand. It is here to spare an allocation for each.
	fate fate
}

// NewInjector returns an injector with no faults.
func NewInjector(opts Options) *Injector {
	if opts.Runtime == nil {
		opts.Runtime = supervision.Live()
	}
	return &Injector{opts: opts, attached: make(chan struct{}), held: map[protocol.Agent]*delivery{}}
}

// Attach names the engine, once, and starts the faults that were added before.
func (in *Injector) Attach(engine *actors.Engine) {
	in.locked(func() {
		in.engine = engine
		in.arm(in.rules)
	})
	close(in.attached)
}

// Reattach names the engine that has taken the last one's place. The faults go on as they were.
func (in *Injector) Reattach(engine *actors.Engine) {
	in.locked(func() {
		in.engine, in.layout.Resources = engine, engine.Resources()
		for _, r := range in.rules {
			r.owners = nil
		}
		in.awaitRest(0)
	})
}

// Add sets faults to work, at any time. [Check] says whether they suit the problem.
func (in *Injector) Add(faults ...Fault) {
	in.locked(func() {
		rules := make([]*rule, len(faults))
		for i, f := range faults {
			// A stream for each fault keeps its choices apart from the others'.
			in.added++
			rules[i] = &rule{Fault: f, in: in, kind: kindOf(f.Kind), index: i, random: rand.New(rand.NewPCG(in.opts.Seed, in.added))}
		}
		if in.rules = slices.Concat(in.rules, rules); in.engine != nil {
			in.arm(rules)
		}
	})
}

// Clear ends every fault and heals every partition. Messages held back still
// arrive, and agents that hang still need the watchdog.
func (in *Injector) Clear() {
	in.locked(func() {
		rules := in.rules
		in.rules, in.changes = nil, nil
		for _, r := range rules {
			r.end()
		}
	})
}

// Faults returns those that are waiting or at work.
func (in *Injector) Faults() (faults []Fault) {
	in.locked(func() {
		for _, r := range in.rules {
			faults = append(faults, r.Fault)
		}
	})
	return faults
}

// Pending reports whether anything is yet to happen to a plant that stays at
// rest: a fault that waits for its time, a partition, a message held back.
func (in *Injector) Pending() bool { return in.pending(true) }

// Busy is Pending without the faults that wait for their time.
func (in *Injector) Busy() bool { return in.pending(false) }

func (in *Injector) pending(timed bool) (pending bool) {
	in.locked(func() {
		pending = in.owed.Load() > 0 || slices.ContainsFunc(in.rules, func(r *rule) bool {
			return r.lasting || timed && r.stage == waiting && r.timed || in.awaitsRest(r)
		})
	})
	return pending
}

// locked runs fn under the lock, and then whatever it left for later.
func (in *Injector) locked(fn func()) {
	in.mu.Lock()
	if in.engine != nil && len(in.rules) > 0 {
		in.follow()
	}
	fn()
	later := in.later
	in.later = nil
	in.idle.Store(in.engine != nil && len(in.rules)+len(in.held) == 0)
	if len(later) == 0 {
		in.mu.Unlock()
		return
	}
	in.owed.Add(1)
	defer in.owed.Add(-1)
	in.mu.Unlock()
	for _, do := range later {
		do()
	}
}

// outside calls the caller's code without the lock, and hands its error on with it.
func (in *Injector) outside(call func() error, then func(error)) {
	in.calling++
	in.later = append(in.later, func() {
		err := call()
		in.locked(func() {
			in.calling--
			then(err)
		})
	})
}

func (in *Injector) after(delay time.Duration, fn func()) (cancel func()) {
	return in.opts.Runtime.After(delay, func() { in.locked(fn) })
}
