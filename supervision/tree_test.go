package supervision_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/spillover-engine/spillover/supervision"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// A bench is a runtime on one thread and a clock that the test moves, and a log of what happened.
type bench struct {
	now    time.Duration
	turns  []func()
	timers []*timer
	// random, when set, picks the next turn.
	random *rand.Rand
	log    []string
	tree   *supervision.Tree
}

type timer struct {
	at time.Duration
	fn func()
}

func newBench(t *testing.T, policy supervision.Policy) *bench {
	b := &bench{}
	b.tree = supervision.NewTree(b, policy, func(event supervision.Event) {
		kind := [...]string{"crashed", "restarted", "escalated", "lost"}[event.Kind]
		if errors.Is(event.Cause, supervision.ErrHung) {
			kind += " hung"
		}
		b.logf("%s %s", event.Spec.(*counter).name, kind)
	})
	t.Cleanup(b.tree.Close)
	return b
}

func (b *bench) Schedule(turn func()) { b.turns = append(b.turns, turn) }
func (b *bench) Throughput() int      { return 1 }
func (b *bench) Busy() bool           { return len(b.turns) > 0 }
func (b *bench) Now() time.Duration   { return b.now }

func (b *bench) After(delay time.Duration, fn func()) func() {
	t := &timer{b.now + delay, fn}
	b.timers = append(b.timers, t)
	slices.SortStableFunc(b.timers, func(x, y *timer) int { return int(x.at - y.at) })
	return func() { t.fn = func() {} }
}

func (b *bench) logf(format string, args ...any) {
	b.log = append(b.log, fmt.Sprint(b.now, " ", fmt.Sprintf(format, args...)))
}

func (b *bench) run(d time.Duration) {
	for end := b.now + d; ; {
		var next func()
		switch {
		case len(b.turns) > 0:
			if b.random != nil {
				i := b.random.IntN(len(b.turns))
				b.turns[0], b.turns[i] = b.turns[i], b.turns[0]
			}
			next, b.turns = b.turns[0], b.turns[1:]
		case len(b.timers) > 0 && b.timers[0].at <= end:
			b.now, next, b.timers = b.timers[0].at, b.timers[0].fn, b.timers[1:]
		default:
			b.now = end
			return
		}
		next()
	}
}

func (b *bench) add(parent *supervision.Child, name string) *supervision.Child {
	child := parent.New(&counter{bench: b, name: name})
	child.Start()
	b.run(0)
	return child
}

func (b *bench) want(t *testing.T, lines ...string) {
	t.Helper()
	if diff := cmp.Diff(lines, b.log); diff != "" {
		t.Errorf("log (-want +got):\n%s", diff)
	}
}

// A counter counts its messages in memory, and panics at "boom".
type counter struct {
	bench *bench
	name  string
	epoch uint32
	seen  int
}

func (c *counter) Start(epoch uint32) supervision.Worker {
	return &counter{bench: c.bench, name: c.name, epoch: epoch}
}

func (c *counter) Receive(message any) {
	if message == "boom" {
		panic("boom")
	}
	c.seen++
	c.bench.logf("%s has seen %d in epoch %d", c.name, c.seen, c.epoch)
}

func send(child *supervision.Child, messages ...string) {
	for _, message := range messages {
		child.Send(message)
	}
}

func TestRestartLosesMemoryAndKeepsTheMailbox(t *testing.T) {
	b := newBench(t, supervision.Policy{})
	send(b.add(b.tree.Root(), "a"), "hi", "hi", "boom", "hi")
	b.run(0)
	b.want(t, "0s a has seen 1 in epoch 1", "0s a has seen 2 in epoch 1", "0s a crashed", "0s a restarted", "0s a has seen 1 in epoch 2")
}

func TestBackoffDoublesToItsCapUntilTheBudgetIsSpent(t *testing.T) {
	b := newBench(t, supervision.Policy{MaxRestarts: 5, Backoff: 10 * time.Millisecond, MaxBackoff: 50 * time.Millisecond})
	a := b.add(b.tree.Root(), "a")
	send(a, "boom", "boom", "boom", "boom", "boom", "boom", "hi")
	b.run(time.Second)
	b.want(t, "0s a crashed", "0s a restarted", "0s a crashed", "10ms a restarted", "10ms a crashed", "30ms a restarted", "30ms a crashed",
		"70ms a restarted", "70ms a crashed", "120ms a restarted", "120ms a crashed", "120ms a lost")
	if a.State() != supervision.Gone {
		t.Errorf("its state is %v", a.State())
	}
}

func TestFailuresOutsideTheWindowAreForgotten(t *testing.T) {
	b := newBench(t, supervision.Policy{MaxRestarts: 1, Window: time.Second})
	a := b.add(b.tree.Root(), "a")
	for _, pause := range []time.Duration{time.Second, time.Second / 2, 0} {
		send(a, "boom")
		b.run(pause)
	}
	b.want(t, "0s a crashed", "0s a restarted", "1s a crashed", "1s a restarted", "1.5s a crashed", "1.5s a lost")
}

func TestAllForOneRestartsTheSiblings(t *testing.T) {
	b := newBench(t, supervision.Policy{Strategy: supervision.AllForOne})
	a := b.add(b.tree.Root(), "a")
	b.add(b.tree.Root(), "b")
	send(a, "boom")
	b.run(0)
	b.want(t, "0s a crashed", "0s a restarted", "0s b restarted")
}

func TestEscalationRestartsTheSupervisorAndStopsAtTheRoot(t *testing.T) {
	b := newBench(t, supervision.Policy{MaxRestarts: 1, Backoff: -1, Escalate: true})
	child := b.add(b.add(b.tree.Root(), "parent"), "child")
	send(child, "boom", "boom", "hi", "boom", "boom", "hi")
	b.run(0)
	b.want(t, "0s child crashed", "0s child restarted", "0s child crashed", "0s child escalated", "0s parent crashed", "0s parent restarted",
		"0s child restarted", "0s child has seen 1 in epoch 3",
		"0s child crashed", "0s child restarted", "0s child crashed", "0s child escalated", "0s parent crashed", "0s parent lost")
}

func TestNoRestartWithoutSupervisionOrAfterAFatalFailure(t *testing.T) {
	for cause, policy := range map[error]supervision.Policy{errors.New("mild"): {Strategy: supervision.None}, supervision.ErrFatal: {Escalate: true}} {
		b := newBench(t, policy)
		b.add(b.add(b.tree.Root(), "parent"), "a").Fail(cause)
		b.run(0)
		b.want(t, "0s a crashed", "0s a lost")
	}
}

func TestWatchdogFailsOnlyTheChildThatIsStuck(t *testing.T) {
	b := newBench(t, supervision.Policy{Watchdog: time.Second})
	b.add(b.tree.Root(), "idle")
	stuck := b.tree.Root().New(&counter{bench: b, name: "stuck"})
	stuck.Hang()
	stuck.Start()
	send(stuck, "hi")
	b.run(time.Minute)
	b.want(t, "2s stuck crashed hung", "2s stuck restarted", "2s stuck has seen 1 in epoch 2")
}

func TestBackoffDoesNotReviveARemovedChild(t *testing.T) {
	b := newBench(t, supervision.Policy{})
	a := b.add(b.tree.Root(), "a")
	send(a, "boom", "boom", "hi")
	b.run(0)
	a.Remove()
	b.run(time.Second)
	b.want(t, "0s a crashed", "0s a restarted", "0s a crashed")
}

// Restarts of a child, its siblings and its supervisors overlap in every order.
func TestEveryChildComesBackFromOverlappingRestarts(t *testing.T) {
	for seed := range uint64(300) {
		b := newBench(t, supervision.Policy{Strategy: supervision.AllForOne, Backoff: -1})
		b.random = rand.New(rand.NewPCG(seed, 0))
		children := []*supervision.Child{b.tree.Root()}
		for i := range 14 {
			children = append(children, b.add(children[i/2], fmt.Sprint(i)))
		}
		for range 6 {
			send(children[1+b.random.IntN(14)], "boom")
		}
		b.run(0)
		b.log = nil
		for _, child := range children[1:] {
			send(child, "hi")
		}
		if b.run(0); len(b.log) != 14 {
			t.Fatalf("seed %d: only these answer: %q", seed, b.log)
		}
		b.tree.Close()
	}
}
