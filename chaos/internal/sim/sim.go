// Package sim is a seeded scheduler on virtual time. It runs the real actors on
// one goroutine, so that a seed fixes every order of messages and timers.
package sim

import (
	"container/heap"
	"math/rand/v2"
	"time"
)

// turnTime is the virtual time that one message takes to handle.
const turnTime = 2 * time.Microsecond

// A Scheduler is a supervision.Runtime that moves only when it is stepped.
type Scheduler struct {
	random *rand.Rand
	now    time.Duration
	ready  []func()
	timers timers
	armed  uint64
}

// New returns a scheduler at time zero.
func New(seed uint64) *Scheduler { return &Scheduler{random: rand.New(rand.NewPCG(seed, 0))} }

// Schedule adds a turn to those that Step picks from.
func (s *Scheduler) Schedule(turn func()) { s.ready = append(s.ready, turn) }

// Throughput gives each mailbox one message a turn.
func (s *Scheduler) Throughput() int { return 1 }

// Busy reports whether a turn is waiting.
func (s *Scheduler) Busy() bool { return len(s.ready) > 0 }

// Now returns the virtual time.
func (s *Scheduler) Now() time.Duration { return s.now }

// After sets a timer. Timers that are due together fire in the order they were set.
func (s *Scheduler) After(delay time.Duration, fn func()) (cancel func()) {
	s.armed++
	t := &timer{due: s.now + max(delay, 0), order: s.armed, fn: fn}
	heap.Push(&s.timers, t)
	return func() { t.fn = nil }
}

// Step fires a timer that is due, or else runs a turn picked at random. With
// neither, it skips to the next timer, but by no more than the given time.
func (s *Scheduler) Step(skip time.Duration) {
	switch {
	case len(s.timers) > 0 && s.timers[0].due <= s.now:
		if t, _ := heap.Pop(&s.timers).(*timer); t.fn != nil {
			t.fn()
		}
	case len(s.ready) > 0:
		i, last := s.random.IntN(len(s.ready)), len(s.ready)-1
		turn := s.ready[i]
		s.ready[i], s.ready = s.ready[last], s.ready[:last]
		s.now += turnTime
		turn()
	case len(s.timers) > 0:
		s.now = min(s.timers[0].due, s.now+skip)
	default:
		s.now += skip
	}
}

type timer struct {
	due   time.Duration
	order uint64
	fn    func()
}

type timers []*timer

func (h timers) Len() int      { return len(h) }
func (h timers) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h timers) Less(i, j int) bool {
	return h[i].due < h[j].due || h[i].due == h[j].due && h[i].order < h[j].order
}

func (h *timers) Push(x any) {
	t, _ := x.(*timer)
	*h = append(*h, t)
}

func (h *timers) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
