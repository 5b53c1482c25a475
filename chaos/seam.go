package chaos

import (
	"fmt"
	"reflect"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// A seam is a trial as the engine sees it. It watches each message on its way to the injector.
type seam trial

func (s *seam) Route(message protocol.Message, deliver func(protocol.Message)) {
	t := (*trial)(s)
	if head := message.Head(); head.From.Role == protocol.Coordinator && head.Step > t.step.Load() {
		t.step.Store(head.Step)
		t.progress()
		t.mu.Lock()
		t.recovery.movedOn(t.now())
		t.mu.Unlock()
	}
	if t.bug != nil {
		if message = t.bug(message); message == nil {
			return
		}
	}
	if t.scheduler != nil {
		t.passed.sent++
	}
	t.injector.Route(message, deliver)
}

func (s *seam) Handle(message protocol.Message) actors.Mishap {
	t, head := (*trial)(s), message.Head()
	// The coordinator's ticks have no sender, and would drown the rest.
	if t.opts.Messages && head.Epoch > 0 {
		<-t.started
		t.mu.Lock()
		t.record(Entry{What: "message", Agent: t.describe(head.To), Detail: t.describeMessage(message)})
		t.mu.Unlock()
	}
	if t.scheduler != nil {
		t.passed.handled++
	}
	mishap := t.injector.Handle(message)
	if t.scheduler != nil {
		t.trace.add(uint64(t.now()), address(head.From), address(head.To), head.Epoch, head.Step, uint64(mishap))
		for _, letter := range typeOf(message) {
			t.trace.add(uint64(letter))
		}
	}
	return mishap
}

func typeOf(message protocol.Message) string { return reflect.TypeOf(message).Elem().Name() }

func (t *trial) nameMessage(message protocol.Message) string {
	head := message.Head()
	if head.Epoch == 0 {
		return typeOf(message)
	}
	return fmt.Sprintf("%s of step %d from %s", typeOf(message), head.Step, t.describe(head.From))
}

func (t *trial) describeMessage(message protocol.Message) string {
	text := t.nameMessage(message)
	switch m := message.(type) {
	case *protocol.Bids:
		for _, r := range m.Requests {
			text += fmt.Sprintf("; wants %d for period %d", r.Want, r.Period+1) + onRoute(r.Route)
		}
	case *protocol.Grants:
		for _, g := range m.Grants {
			text += fmt.Sprintf("; grants %d of %d for period %d", g.Got, g.Want, g.Period+1) + onRoute(g.Route)
		}
	}
	return text
}

// onRoute leaves the first route, which is often the only one, unsaid. A liquid's
// request also has the route's rank in that number, as a multiple of MaxRoutes.
func onRoute(route int32) string {
	if route %= lotsize.MaxRoutes; route == 0 {
		return ""
	}
	return fmt.Sprintf(" on route %d", route+1)
}

func address(agent protocol.Agent) uint64 {
	return uint64(agent.Role)<<62 | uint64(agent.Owner)<<31 | uint64(agent.Period)
}

// A trace is a hash of words in order. It tells runs apart, and is not cryptographic.
type trace uint64

func (h *trace) addLots(lots []int64) {
	for _, lot := range lots {
		h.add(uint64(lot))
	}
}

func (h *trace) add(words ...uint64) {
	// The mix is that of SplitMix64.
	for _, word := range words {
		x := uint64(*h) ^ word + 0x9e3779b97f4a7c15
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		*h = trace(x ^ x>>31)
	}
}
