package actors_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

// A gremlin drops, repeats and holds back messages, and crashes their receivers.
type gremlin struct {
	mu     sync.Mutex
	random *rand.Rand
	held   protocol.Message
}

func (g *gremlin) Route(m protocol.Message, deliver func(protocol.Message)) {
	g.mu.Lock()
	defer g.mu.Unlock()
	switch g.random.IntN(60) {
	case 0:
	case 1, 2:
		deliver(m)
		deliver(m)
	case 3:
		if m, g.held = g.held, m; m != nil {
			deliver(m)
		}
	default:
		deliver(m)
	}
}

func (g *gremlin) Handle(protocol.Message) actors.Mishap {
	g.mu.Lock()
	defer g.mu.Unlock()
	if mishap := actors.Mishap(g.random.IntN(150)); mishap <= actors.CrashAfterSend {
		return mishap
	}
	return actors.Unharmed
}

// hurried is real threads on a fast clock, so that retries do not slow the tests.
type hurried struct{ supervision.Runtime }

func (h hurried) After(delay time.Duration, fn func()) func() { return h.Runtime.After(delay/1000, fn) }

func TestFailuresChangeNoPlan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, opts := drawProblem(t), drawOptions(t)
		opts.Steps = 5
		calm := start(t, p, opts)
		opts.Faults = &gremlin{random: rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))}
		opts.Supervision, opts.Runtime = supervision.Policy{MaxRestarts: 1 << 30, Backoff: -1, Watchdog: -1}, hurried{supervision.Live()}
		stormy := start(t, p, opts)
		wantLots(t, wait(t, stormy), production(wait(t, calm)))
		changes, scope := drawChanges(t, calm, allKinds), drawScope(t)
		plan := apply(t, stormy, scope, changes...)
		wantLots(t, plan, production(apply(t, calm, scope, changes...)))
		wantAgreement(t, stormy, plan)
	})
}

// startWith starts an engine, and calls act as a round opens.
func startWith(t tester, p *lotsize.Problem, opts actors.Options, round int, act func(*actors.Engine)) *actors.Engine {
	t.Helper()
	engine := make(chan *actors.Engine, 1)
	var once sync.Once
	opts.OnEvent = func(event actors.Event) {
		if event, ok := event.(actors.Round); ok && event.Number == round {
			once.Do(func() { act(<-engine) })
		}
	}
	e := start(t, p, opts)
	engine <- e
	return e
}

func TestCrashingAFifthOfTheAgentsChangesNoPlan(t *testing.T) {
	p := crowded(t, 30, 30)
	for _, strategy := range strategies {
		for _, policy := range []supervision.Strategy{supervision.OneForOne, supervision.AllForOne} {
			opts := actors.Options{Strategy: strategy, Steps: 20, Supervision: supervision.Policy{Strategy: policy}}
			e := startWith(t, p, opts, 2, func(e *actors.Engine) {
				// Every fifth is the coordinator, buffers, owners, and liquids with their own buffers.
				for i, agent := range e.Agents() {
					if i%5 == 0 {
						e.Strike(agent, actors.CrashBefore)
					}
				}
			})
			plan := wait(t, e)
			wantLots(t, plan, production(planOf(t, p, opts)))
			if plan.Stats.Restarts == 0 || plan.Status != lotsize.Converged {
				t.Errorf("%s, %s: %s after %d restarts", strategy, policy, plan.Status, plan.Stats.Restarts)
			}
		}
	}
}

// A pest crashes the receiver of every seventh message, far more often than a step has messages.
type pest struct {
	doorman
	seen atomic.Int64
}

func (p *pest) Handle(protocol.Message) actors.Mishap {
	if p.seen.Add(1)%7 == 0 {
		return actors.CrashBefore
	}
	return actors.Unharmed
}

func TestStepsEndEvenIfNoAgentSurvivesAWholeOne(t *testing.T) {
	p := crowded(t, 30, 30)
	wantLots(t, planOf(t, p, actors.Options{
		Strategy: actors.Standing, Faults: &pest{}, Runtime: hurried{supervision.Live()},
		Supervision: supervision.Policy{MaxRestarts: 10_000, Backoff: -1, Watchdog: -1},
	}), standingLoop(p))
}

func TestWatchdogRestartsAHungBuffer(t *testing.T) {
	p := crowded(t, 5, 5)
	opts := actors.Options{Strategy: actors.Standing, Supervision: supervision.Policy{Watchdog: 20 * time.Millisecond}}
	plan := wait(t, startWith(t, p, opts, 1, func(e *actors.Engine) { e.Strike(protocol.BufferAt(2), actors.Hang) }))
	if wantLots(t, plan, standingLoop(p)); plan.Stats.Restarts == 0 {
		t.Error("nobody was restarted")
	}
}

// A saboteur loses an agent for good at its nth message, and says when it is gone.
type saboteur struct {
	doorman
	victim protocol.Agent
	after  int
}

func (s *saboteur) Handle(m protocol.Message) actors.Mishap {
	if m.Head().To != s.victim {
		return actors.Unharmed
	}
	if s.after--; s.after < 0 {
		return actors.Loss
	}
	return actors.Unharmed
}

func TestPlantGoesOnWithoutALostAgent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, opts := drawProblem(t), drawOptions(t)
		i, k := rapid.Int32Range(0, int32(len(p.Items)-1)).Draw(t, "item"), rapid.Int32Range(0, int32(p.Horizon()-1)).Draw(t, "period")
		victim := rapid.SampledFrom([]protocol.Agent{protocol.BufferAt(k), protocol.OwnerAt(i), protocol.LiquidAt(i, k)}).Draw(t, "victim")
		lost := make(chan struct{})
		opts.Faults, opts.Runtime = &saboteur{victim: victim, after: rapid.IntRange(0, 25).Draw(t, "after")}, hurried{supervision.Live()}
		opts.Supervision.Watchdog = -1
		opts.OnEvent = func(event actors.Event) {
			if _, ok := event.(actors.Lost); ok {
				close(lost)
			}
		}
		e := start(t, p, opts)
		if wait(t, e); victim.Role == protocol.Liquid && p.Items[i].NetDemand()[k] == 0 {
			return
		}
		e.Strike(victim, actors.Loss)
		<-lost
		plan := wait(t, e)
		wantAgreement(t, e, plan)
		if plan.Status != lotsize.Degraded || len(plan.Lost) != 1 || plan.Lost[0].Role != victim.Role.String() {
			t.Fatalf("the plan is %s, and has lost %+v", plan.Status, plan.Lost)
		}
		if opts.Strategy == actors.Standing {
			wantLots(t, plan, standingLoop(without(p, victim)))
		}
	})
}

// without returns the plant that has no use for an agent.
func without(p *lotsize.Problem, agent protocol.Agent) *lotsize.Problem {
	less := &lotsize.Problem{Capacity: slices.Clone(p.Capacity), Items: slices.Clone(p.Items)}
	item := &less.Items[agent.Owner]
	item.Demand, item.InitialStock = item.NetDemand(), 0
	switch agent.Role {
	case protocol.Buffer:
		less.Capacity[agent.Period] = 0
	case protocol.Owner:
		clear(item.Demand)
	default:
		item.Demand[agent.Period] = 0
	}
	return less
}

func TestLosingTheCoordinatorGivesUpWithAFeasiblePlan(t *testing.T) {
	e := startWith(t, crowded(t, 10, 10), actors.Options{Strategy: actors.Standing}, 2, func(e *actors.Engine) {
		e.Strike(protocol.Agent{}, actors.Loss)
	})
	plan, err := e.Wait(context.Background())
	if checked(t, plan, nil); !errors.Is(err, actors.ErrGaveUp) || plan.Status != lotsize.Stopped {
		t.Errorf("got a %s plan and %v", plan.Status, err)
	}
}

func TestReloadChangesNoPlan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, opts := drawProblem(t), actors.Options{Strategy: rapid.SampledFrom(strategies[:2]).Draw(t, "strategy")}
		want := production(planOf(t, p, opts))
		e := startWith(t, p, opts, rapid.IntRange(1, 3).Draw(t, "round"), (*actors.Engine).Reload)
		for range 2 {
			e.Reload()
			plan := wait(t, e)
			wantLots(t, plan, want)
			wantAgreement(t, e, plan)
		}
	})
}

func TestWithheldPeriodsComeBack(t *testing.T) {
	p := crowded(t, 8, 8)
	e := start(t, p, actors.Options{Strategy: actors.Standing})
	e.Withhold([]int32{2}, errors.New("away"))
	plan := wait(t, e)
	if wantLots(t, plan, standingLoop(without(p, protocol.BufferAt(2)))); plan.Status != lotsize.Degraded {
		t.Errorf("without a period the plan is %s", plan.Status)
	}
	e.Withhold(nil, nil)
	plan = wait(t, e)
	if wantLots(t, plan, standingLoop(p)); plan.Status != lotsize.Converged {
		t.Errorf("with it back the plan is %s", plan.Status)
	}
}
