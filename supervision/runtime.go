package supervision

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A Runtime gives a tree its threads and its clock. It is a protoactor
// Dispatcher, so a seeded scheduler on virtual time can stand in for [Live].
type Runtime interface {
	// Schedule runs a turn of some mailboxes, later and never on the caller's stack.
	Schedule(turn func())
	// Throughput is the most messages in a turn. At 1 every mailbox takes its
	// own turns, so that a scheduler can explore every order of messages; such
	// a runtime must run one turn at a time.
	Throughput() int
	// Busy reports whether any turn is running or waiting to run.
	Busy() bool
	// Now is the time since the runtime began.
	Now() time.Duration
	// After calls fn once the delay has passed, unless it is cancelled first.
	After(delay time.Duration, fn func()) (cancel func())
}

// Live returns a runtime on real threads and real time. It holds no goroutine
// while it has nothing to do.
func Live() Runtime {
	return &live{began: time.Now(), maxWorkers: runtime.GOMAXPROCS(0)}
}

// backlogPerWorker keeps a chain of requests and replies on one thread, since
// waking another costs more than a short turn does.
const backlogPerWorker = 3

// longTurn is about what it costs to wake a thread.
const longTurn = 20 * time.Microsecond

// reliefAfter is how long turns wait behind workers that are slow or blocked, before another is hired.
const reliefAfter = 10 * time.Millisecond

// maxRelief bounds the workers beyond one for each core.
const maxRelief = 1024

type live struct {
	began      time.Time
	maxWorkers int

	mu      sync.Mutex
	turns   queue[func()]
	workers int
	// excused counts the workers whose turn has been given up for lost.
	excused int
	// taken counts turns. While the relief is on watch, it hires if that count stands still.
	taken    uint64
	watching bool
	// usual is a running mean of how long turns take.
	usual time.Duration
}

func (l *live) Schedule(turn func()) {
	l.mu.Lock()
	l.turns.push(turn)
	active := l.workers - l.excused
	backlog := backlogPerWorker
	if l.usual > longTurn {
		backlog = 1
	}
	hire := active < l.maxWorkers && l.turns.len() > backlog*active
	if hire {
		l.workers++
	} else if !l.watching {
		l.watch()
	}
	l.mu.Unlock()
	if hire {
		go l.work()
	}
}

// watch sees to it that a blocked worker starves nobody. The lock must be held.
func (l *live) watch() {
	l.watching = true
	taken := l.taken
	time.AfterFunc(reliefAfter, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		if l.watching = false; l.turns.len() == 0 {
			return
		}
		if l.taken == taken && l.workers < l.maxWorkers+maxRelief {
			l.workers++
			go l.work()
		}
		l.watch()
	})
}

func (l *live) excuse(workers int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.excused += workers
}

func (l *live) work() {
	l.mu.Lock()
	for l.turns.len() > 0 {
		turn := l.turns.pop()
		l.taken++
		l.mu.Unlock()
		began := l.Now()
		turn()
		took := min(l.Now()-began, 4*longTurn)
		l.mu.Lock()
		l.usual += (took - l.usual) / 8
	}
	l.workers--
	l.mu.Unlock()
}

func (l *live) Busy() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.workers > l.excused || l.turns.len() > 0
}

func (l *live) Throughput() int { return 4096 }

func (l *live) Now() time.Duration { return time.Since(l.began) }

func (l *live) After(delay time.Duration, fn func()) func() {
	// Go keeps a stopped timer for a while, and through it would keep a whole closed tree.
	var pending atomic.Pointer[func()]
	pending.Store(&fn)
	timer := time.AfterFunc(delay, func() {
		if fn := pending.Load(); fn != nil {
			(*fn)()
		}
	})
	return func() {
		timer.Stop()
		pending.Store(nil)
	}
}
