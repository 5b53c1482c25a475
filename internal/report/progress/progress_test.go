package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

func published(cost float64, revision uint64) actors.Published {
	return actors.Published{Plan: &lotsize.Plan{Cost: lotsize.Cost{Total: cost}, Gap: new(0.02)}, Revision: revision}
}

func TestALogGetsPlainLinesFromLongRunsOnly(t *testing.T) {
	for length, want := range map[time.Duration]string{
		time.Second:     "",
		6 * time.Second: "2s: refining, round 7, cost 1,500, gap 2%\n5s: refining, round 7, cost 1,500, gap 2%\n",
	} {
		synctest.Test(t, func(t *testing.T) {
			var log strings.Builder
			m := New()
			m.OnEvent(actors.Round{Number: 7, Searching: true})
			m.OnEvent(published(1500, 0))
			stop := m.Show(&log, 0)
			time.Sleep(length)
			if stop(); log.String() != want {
				t.Errorf("after %s got %q, want %q", length, log.String(), want)
			}
		})
	}
}

func TestTheBarFollowsTheTimeLimitAndClearsItself(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		done := make(chan struct{})
		time.AfterFunc(5050*time.Millisecond, func() { close(done) })
		New().showBar(&screen, 10*time.Second, done)
		if got := screen.String(); !strings.Contains(got, "5s starting agents  50%") || !strings.HasSuffix(got, " \r") {
			t.Errorf("the bar ended with %q", got[max(len(got)-200, 0):])
		}
	})
}

func TestTheTraceIsBoundedAndOfTheLatestProblem(t *testing.T) {
	m := New()
	m.OnEvent(published(1, 0))
	for cost := 5000; cost >= 10; cost-- {
		m.OnEvent(published(float64(cost), 1))
	}
	trace := m.Trace()
	if n := len(trace); n > mostPoints || trace[0].Cost != 5000 || trace[n-1].Cost != 10 {
		t.Errorf("%d points from %v to %v", n, trace[0], trace[n-1])
	}
}
