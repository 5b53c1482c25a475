package fault

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
)

type stage int

const (
	// waiting is for the trigger, and due for the agents to be there or the phase to come.
	waiting stage = iota
	due
	active
	over
)

// A rule is a fault at work. The injector's lock guards it.
type rule struct {
	Fault
	in     *Injector
	kind   *kind
	index  int
	random *rand.Rand

	stage         stage
	rounds, fired int
	// before is how many messages had passed when the rule was added.
	before int
	// victims, when set, are the agents chosen, each with a count for the kind's use.
	victims map[protocol.Agent]int
	// owners says which owners' items match, as far as that has been looked up.
	owners map[int32]bool
	// resources are those whose buffers match, once they have been looked up.
	resources map[string]bool
	period    int32
	// lasting is set while one firing is under way, and heal ends it.
	lasting bool
	heal    func()
	// timed is set while a timer of the rule is pending.
	timed  bool
	cancel func()
}

func (r *rule) inPhase() bool {
	return r.When.Phase == "" || r.in.round.Number > 0 && (r.When.Phase == Search) == r.in.round.Searching
}

// start answers the trigger.
func (r *rule) start() {
	steady := r.kind.byMessage() && (r.When.Rate > 0 || r.When.Message > 0 || r.kind.fire == nil)
	if r.stage = due; !r.inPhase() || !r.in.populated && (!steady || r.Target.picks()) {
		return
	}
	r.stage = active
	switch {
	case steady:
		r.limit()
		if r.Target.picks() {
			r.keep(r.choose())
		}
	case r.When.Rate == 0:
		r.kind.fire(r)
	}
}

// limit ends the rule once its time is up.
func (r *rule) limit() {
	if r.When.For > 0 && r.stage == active {
		r.after(r.When.For, r.end)
	}
}

// last heals a firing once its time is up.
func (r *rule) last(heal func()) {
	if r.stage == over {
		heal()
		return
	}
	r.lasting, r.heal = true, heal
	r.after(r.When.For, r.lasted)
}

func (r *rule) lasted() {
	if r.undo(); r.fired >= max(r.When.Times, 1) {
		r.end()
	}
}

func (r *rule) undo() {
	if r.heal != nil {
		r.heal()
	}
	r.lasting, r.heal = false, nil
}

func (r *rule) end() {
	if r.timed {
		r.cancel()
	}
	r.undo()
	r.stage, r.timed = over, false
	// A loop over the rules may be under way, so the slice is not edited in place.
	r.in.rules = slices.DeleteFunc(slices.Clone(r.in.rules), func(other *rule) bool { return other == r })
}

func (r *rule) after(delay time.Duration, fn func()) {
	r.timed = true
	r.cancel = r.in.after(delay, func() {
		if r.timed = false; r.stage != over {
			fn()
		}
	})
}

// passed counts the messages that a fault of this kind could have hit.
func (r *rule) passed() int {
	if r.kind.handle != nil {
		return r.in.handled
	}
	return r.in.sent
}

func (r *rule) rolls() bool {
	if r.When.Message > 0 {
		return r.passed()-r.before == r.When.Message
	}
	return r.inPhase() && (r.When.Rate == 0 || r.random.Float64() < r.When.Rate)
}

// catches reports whether the fault hits a message on its way.
func (r *rule) catches(message protocol.Message) bool {
	head := message.Head()
	if !r.aimsAt(head.To) && !r.aimsAt(head.From) || !r.rolls() {
		return false
	}
	r.hitByChance(message)
	return true
}

func (r *rule) byChance(message protocol.Message, mishap actors.Mishap) actors.Mishap {
	if !r.rolls() {
		return actors.Unharmed
	}
	r.hitByChance(message)
	return mishap
}

func (r *rule) hitByChance(message protocol.Message) {
	if r.hit(Hit{Agent: message.Head().To, Message: message}); r.fired == r.When.Times || r.When.Message > 0 {
		r.end()
	}
}

func (r *rule) strikeOnce(mishap actors.Mishap) {
	for _, agent := range r.choose() {
		r.strike(agent, mishap)
	}
	r.end()
}

// strike reports the hit first, so that it comes before the crash that it causes.
func (r *rule) strike(agent protocol.Agent, mishap actors.Mishap) {
	r.hit(Hit{Agent: agent})
	r.in.later = append(r.in.later, func() { r.in.engine.Strike(agent, mishap) })
}

// attempt fires through the caller's code, and goes on only if that succeeds.
func (r *rule) attempt(call func() error, then func()) {
	r.in.outside(call, func(err error) {
		if err != nil {
			r.fail(err)
			return
		}
		r.hit(Hit{})
		then()
	})
}

func (r *rule) fail(reason error) {
	r.miss(reason)
	r.end()
}

func (r *rule) hit(hit Hit) {
	r.fired++
	if tell := r.in.opts.OnHit; tell != nil {
		hit.Kind, hit.Index = r.Kind, r.index
		r.in.later = append(r.in.later, func() { tell(hit) })
	}
}

func (r *rule) miss(reason error) {
	if tell := r.in.opts.OnMiss; tell != nil && reason != nil {
		r.in.later = append(r.in.later, func() { tell(r.index, reason) })
	}
}
