package supervision_test

import (
	"errors"
	"runtime"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/supervision"
)

// An errand's messages are functions to call.
type errand struct{}

func (errand) Start(uint32) supervision.Worker { return errand{} }
func (errand) Receive(message any)             { message.(func())() }

func liveTree(t *testing.T, watchdog time.Duration) (*supervision.Tree, <-chan supervision.Event) {
	events := make(chan supervision.Event, 100)
	tree := supervision.NewTree(supervision.Live(), supervision.Policy{Watchdog: watchdog}, func(event supervision.Event) { events <- event })
	t.Cleanup(tree.Close)
	return tree, events
}

func run(tree *supervision.Tree, work func()) *supervision.Child {
	child := tree.Root().New(errand{})
	child.Start()
	child.Send(work)
	return child
}

func TestBlockedHandlersStarveNobody(t *testing.T) {
	tree, _ := liveTree(t, -1)
	entered, release := make(chan struct{}), make(chan struct{})
	defer close(release)
	for range runtime.GOMAXPROCS(0) + 2 {
		run(tree, func() {
			entered <- struct{}{}
			<-release
		})
		<-entered
	}
}

func TestAHandlerThatStaysBlockedIsReportedAndLost(t *testing.T) {
	tree, events := liveTree(t, 5*time.Millisecond)
	release := make(chan struct{})
	defer close(release)
	child := run(tree, func() { <-release })
	first := <-events
	for event := first; event.Kind != supervision.Lost; {
		event = <-events
	}
	if first.Kind != supervision.Crashed || !errors.Is(first.Cause, supervision.ErrHung) || child.State() != supervision.Gone {
		t.Errorf("the first event is %+v, and the child is in state %d", first, child.State())
	}
	// It must return although the handler has not.
	tree.Close()
}

func TestAHandlerThatWasOnlySlowIsReplaced(t *testing.T) {
	tree, events := liveTree(t, 100*time.Millisecond)
	release := make(chan struct{})
	run(tree, func() { <-release })
	first := <-events
	close(release)
	if second := <-events; first.Kind != supervision.Crashed || second.Kind != supervision.Restarted {
		t.Errorf("the events are %+v and %+v", first, second)
	}
}
