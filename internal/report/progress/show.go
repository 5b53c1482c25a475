package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// Show reports progress to w until stop is called: with a bar on a terminal, and
// otherwise with a plain line now and then. A short run shows nothing. The limit
// is the run's time limit, or 0.
func (m *Monitor) Show(w io.Writer, limit time.Duration) (stop func()) {
	done := make(chan struct{})
	var shown sync.WaitGroup
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		shown.Go(func() { m.showBar(w, limit, done) })
	} else {
		shown.Go(func() { m.showLines(w, done) })
	}
	return func() {
		close(done)
		shown.Wait()
	}
}

// pause reports whether the run is still going after a while.
func pause(while time.Duration, done <-chan struct{}) bool {
	select {
	case <-done:
		return false
	case <-time.After(while):
		return true
	}
}

// showLines slows down as it goes, to keep the log of a long run short.
func (m *Monitor) showLines(w io.Writer, done <-chan struct{}) {
	for wait := 2 * time.Second; pause(wait, done); wait = min(wait*3/2, time.Minute) {
		_, _ = fmt.Fprintf(w, "%s: %s\n", time.Since(m.start).Round(time.Second), m.status())
	}
}

func (m *Monitor) showBar(w io.Writer, limit time.Duration, done <-chan struct{}) {
	if !pause(500*time.Millisecond, done) {
		return
	}
	// Without a limit the end is unknown, and the bar is a spinner.
	const steps = 1000
	length := -1
	if limit > 0 {
		length = steps
	}
	bar := progressbar.NewOptions(length,
		progressbar.OptionSetWriter(w), progressbar.OptionSetWidth(10), progressbar.OptionSpinnerType(14),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionSetSpinnerChangeInterval(0))
	for running := true; running; running = pause(100*time.Millisecond, done) {
		elapsed := time.Since(m.start)
		bar.Describe(fmt.Sprintf("%s %s", elapsed.Round(time.Second), m.status()))
		if limit > 0 {
			_ = bar.Set(min(int(steps*elapsed.Seconds()/limit.Seconds()), steps-1))
		} else {
			_ = bar.Add(1)
		}
	}
	_ = bar.Clear()
}
