package metrics

import (
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

var end = time.Unix(1_700_000_000, 0)

// written returns a series' values, a step apart, and checks that they end at the end.
func written(t *testing.T, h *History, name string) (values []float64, span Span) {
	t.Helper()
	var text strings.Builder
	span = must(h.WriteOpenMetrics(&text, end))
	at := 0.0
	for line := range strings.Lines(text.String()) {
		if rest, ok := strings.CutPrefix(line, prefix+name+`{instance="run",job="spillover"} `); ok {
			words := strings.Fields(rest)
			next := must(strconv.ParseFloat(words[1], 64))
			if at != 0 && next != at+step.Seconds() {
				t.Fatalf("%v follows %v", next, at)
			}
			values, at = append(values, must(strconv.ParseFloat(words[0], 64))), next
		}
	}
	if at != float64(end.Unix()) || !strings.HasSuffix(text.String(), "\n# EOF\n") {
		t.Fatalf("the history ends at %v, or without its mark", at)
	}
	return values, span
}

// roundsAt is a history with a round at each time.
func roundsAt(times ...time.Duration) *History {
	c := New(Options{})
	h := NewHistory(c, "run")
	for i, at := range times {
		c.Observe(actors.Round{Number: i + 1})
		h.Sample(at)
	}
	return h
}

func TestAHistoryFitsADashboard(t *testing.T) {
	const ms = time.Millisecond
	for name, c := range map[string]struct {
		times   []time.Duration
		length  time.Duration
		stretch float64
	}{
		"short":            {[]time.Duration{ms, 2 * ms, 10 * ms}, 10 * time.Minute, 60_000},
		"a still clock":    {[]time.Duration{0, 0, 0}, 10 * time.Minute, 0},
		"a clock set back": {[]time.Duration{ms, 10 * ms, 2 * ms}, 10 * time.Minute, 60_000},
		"as it was":        {[]time.Duration{time.Minute, 2 * time.Minute, 20 * time.Minute}, 20 * time.Minute, 1},
		"long":             {[]time.Duration{time.Hour, 2 * time.Hour, 10 * time.Hour}, time.Hour, 0.1},
	} {
		values, span := written(t, roundsAt(c.times...), "rounds_total")
		if length := c.length + 2*margin; span.To.Sub(span.From) != length || len(values) != int(length/step)+1 || !near(span.Stretch, c.stretch) {
			t.Errorf("%s: %d points over %+v", name, len(values), span)
		}
		if seen := slices.Compact(values); !slices.Equal(seen, []float64{0, 1, 2, 3}) {
			t.Errorf("%s: the counter goes through %v", name, seen)
		}
	}
}

func TestAHistoryKeepsProportions(t *testing.T) {
	values, _ := written(t, roundsAt(time.Second, 5*time.Second, 10*time.Second), "rounds_total")
	for value, want := range []time.Duration{-margin, time.Minute, 5 * time.Minute, 10 * time.Minute} {
		if at := time.Duration(slices.Index(values, float64(value)))*step - margin; at != want {
			t.Errorf("round %d is drawn at %v, want %v", value, at, want)
		}
	}
}

func TestALongHistoryIsThinnedAndEndsExactly(t *testing.T) {
	h := roundsAt(make([]time.Duration, 1001)...)
	values, _ := written(t, h, "rounds_total")
	if len(h.samples) > maxSamples || !slices.IsSorted(values) || values[0] != 0 || values[len(values)-1] != 1001 {
		t.Errorf("%d samples give %v", len(h.samples), values)
	}
	if middle := values[len(values)/2]; middle < 490 || middle > 510 {
		t.Errorf("half way through, the count is %v", middle)
	}
}

func TestQuietEventsShowAfterABurst(t *testing.T) {
	burst := slices.Repeat([]time.Duration{time.Second}, 2000)
	values, _ := written(t, roundsAt(append(burst, 2*time.Second, 3*time.Second, 4*time.Second)...), "rounds_total")
	if seen := slices.Compact(values); !slices.Equal(seen[len(seen)-3:], []float64{2001, 2002, 2003}) {
		t.Errorf("the counter goes through %v", seen)
	}
}

func TestAHistoryHasNoCostBeforeThePlan(t *testing.T) {
	c := New(Options{})
	h := NewHistory(c, "run")
	show(c, &lotsize.Problem{Capacity: []float64{1}}).Cost.Total = 42
	h.Sample(time.Second)
	if values, _ := written(t, h, "plan_total_cost"); !slices.Equal(values, slices.Repeat([]float64{42}, int(margin/step)+1)) {
		t.Errorf("the cost is %v", values)
	}
}

func TestABoundThatLapsesDoesNotLinger(t *testing.T) {
	c := New(Options{})
	h := NewHistory(c, "run")
	problem := &lotsize.Problem{Capacity: []float64{1}}
	show(c, problem).LowerBound = new(42.0)
	h.Sample(time.Second)
	show(c, problem)
	h.Sample(2 * time.Second)
	if values, _ := written(t, h, "plan_lower_bound"); values[0] != 42 || !math.IsNaN(values[len(values)-1]) {
		t.Errorf("the bound is %v", values)
	}
}

func TestAHistoryReportsAFailedWrite(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	if _, err := roundsAt().WriteOpenMetrics(writer, end); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("the error is %v", err)
	}
}
