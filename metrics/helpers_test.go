package metrics

import (
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// gathered maps each series, as in "restarts_total role=liquid", to its value,
// or a histogram's to its count.
type gathered map[string]float64

func gather(c *Collector) gathered {
	g := gathered{}
	for _, family := range must(c.registry.Gather()) {
		for _, m := range family.Metric {
			key := strings.TrimPrefix(family.GetName(), prefix)
			for _, pair := range m.Label {
				key += " " + pair.GetName() + "=" + pair.GetValue()
			}
			g[key] = m.Gauge.GetValue() + m.Counter.GetValue() + float64(m.Histogram.GetSampleCount())
		}
	}
	return g
}

func (g gathered) of(name string) (values []float64) {
	for key, value := range g {
		if key == name || strings.HasPrefix(key, name+" ") {
			values = append(values, value)
		}
	}
	return values
}

// want checks series, or the sum of all those that begin alike.
func (g gathered) want(t *testing.T, want gathered) {
	t.Helper()
	for name, value := range want {
		sum := 0.0
		for _, v := range g.of(name) {
			sum += v
		}
		if len(g.of(name)) == 0 || !near(sum, value) {
			t.Errorf("%s: %d series sum to %v, want %v", name, len(g.of(name)), sum, value)
		}
	}
}

func near(a, b float64) bool { return max(a-b, b-a) <= 1e-12*max(b, -b) }

// show publishes a plan that makes these lots, one list for each item.
func show(c *Collector, problem *lotsize.Problem, lots ...[]int64) *lotsize.Plan {
	plan := &lotsize.Plan{Problem: problem, Items: make([]lotsize.ItemPlan, len(problem.Items))}
	for i := range plan.Items {
		plan.Items[i].Production = problem.Items[i].Demand
		if i < len(lots) {
			plan.Items[i].Production = lots[i]
		}
	}
	c.Observe(actors.Published{Plan: plan, Settled: true})
	return plan
}

// awkward are names that users may give to owners and nodes.
var awkward = []string{
	"other", "(other)", `"(other)"`, "(none)", "", "bad\xff", "bad\xfe", `"bad\xff"`, "two\nlines", `say "hi" \`,
	"<script>alert(1)</script>", "Müller & Söhne", "a\x00b", "\x1b[31mred",
}

// awkwardOwners are those that a valid problem may hold.
var awkwardOwners = slices.DeleteFunc(slices.Clone(awkward), func(name string) bool { return !utf8.ValidString(name) })

// A drill is a real run: a tight plant whose agents are crashed, and then a cut in capacity.
type drill struct {
	engine           *actors.Engine
	first, replanned *lotsize.Plan
	struck           int
	// lost hears of an agent lost for good.
	lost chan struct{}
}

// runDrill calls pause before the run, between its two parts and at its end.
func runDrill(t *testing.T, c *Collector, onEvent, pause func()) *drill {
	t.Helper()
	problem := must(lotsize.Generate(lotsize.Generator{Items: 100, Periods: 12}))
	for i := range problem.Items {
		problem.Items[i].Owner = awkwardOwners[i%len(awkwardOwners)]
	}
	pause()
	d := &drill{lost: make(chan struct{}, 1)}
	started := make(chan struct{})
	crash := sync.OnceFunc(func() {
		<-started
		for i, agent := range d.engine.Agents() {
			if i%5 == 0 && slices.Contains([]protocol.Role{protocol.Liquid, protocol.Buffer}, agent.Role) && d.engine.Strike(agent, actors.CrashBefore) {
				d.struck++
				c.Faults("crash", 1)
			}
		}
	})
	d.engine = must(actors.Start(problem, actors.Options{Steps: 5, OnEvent: func(event actors.Event) {
		c.Observe(event)
		onEvent()
		switch event.(type) {
		case actors.Round:
			crash()
		case actors.Lost:
			d.lost <- struct{}{}
		}
	}}))
	t.Cleanup(d.engine.Close)
	c.Watch(d.engine)
	close(started)
	d.first = must(d.engine.Wait(t.Context()))
	pause()
	cut := lotsize.Change{Kind: lotsize.ChangeCapacity, Period: 6, Scale: new(0.5)}
	d.replanned = must(d.engine.Apply(t.Context(), []lotsize.Change{cut}, actors.Ripple))
	pause()
	return d
}

func nothing() {}

// awkwardNodes stands in for a cluster, with a node in each state.
func awkwardNodes() (nodes []Node) {
	for i, name := range awkward {
		nodes = append(nodes, Node{
			Name: name, State: nodeStates[i%3], HeartbeatAge: 1500 * time.Millisecond,
			BytesSent: 10, BytesReceived: 20, MessagesSent: 3, MessagesReceived: 4, Joins: 2,
		})
	}
	return nodes
}

// complete returns a collector that has every metric.
func complete() *Collector {
	c := New(Options{})
	c.WatchNodes(awkwardNodes)
	plan := show(c, &lotsize.Problem{Capacity: []float64{1}, Overtime: lotsize.Series{1}, Items: []lotsize.Item{{Demand: []int64{1}}}})
	plan.Prices = []float64{0}
	plan.LowerBound, plan.Gap, plan.AvoidableGap = new(0.0), new(0.0), new(0.0)
	plan.Replan = &lotsize.Replan{MoveCost: new(0.0), FullGap: new(0.0)}
	c.Observe(actors.Published{Plan: plan, Settled: true})
	c.Observe(actors.Published{Plan: plan, Settled: true, Replanned: true})
	c.Rolled(0, 0, 1)
	return c
}
