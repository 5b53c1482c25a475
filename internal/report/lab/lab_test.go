package lab

import (
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/lotsize"
)

func TestAUsersTextStaysText(t *testing.T) {
	const name = "<script>alert(1)</script>\x1b[2J"
	e := &chaos.Experiment{
		Name: name, Strategy: "standing", Bug: "overbook",
		Problem: &lotsize.Problem{Capacity: []float64{5}, Items: []lotsize.Item{{Name: name, Demand: []int64{9}}}},
		Faults: []fault.Fault{
			{Kind: fault.Crash, Target: fault.Target{Item: name}},
			{Kind: fault.Hang, When: fault.Trigger{Round: 99}},
		},
	}
	var replay, page strings.Builder
	result, err := chaos.Run(t.Context(), e, chaos.Options{Messages: true, OnEntry: func(entry chaos.Entry) { replay.WriteString(Step(entry)) }})
	if err != nil {
		t.Fatal(err)
	}
	run := Run{e, result}
	if err := run.WritePage(&page); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(page.String(), "<script") || strings.Contains(run.Text()+run.Why()+replay.String(), "\x1b") {
		t.Error("a name became markup or a terminal's command")
	}
	for _, want := range []string{"FAILED", "BROKEN", "NEVER FIRED", "alert(1)"} {
		if !strings.Contains(page.String(), want) || !strings.Contains(run.Text(), want) {
			t.Errorf("the page or the summary lacks %q", want)
		}
	}
	if charts := strings.Count(page.String(), "<svg"); charts != 2 {
		t.Errorf("the page has %d charts", charts)
	}
}

func TestARollingRunChartsEachResource(t *testing.T) {
	const name = "<script>"
	e := &chaos.Experiment{Rolling: &chaos.Rolling{Window: 1}, Problem: &lotsize.Problem{
		Resources: []lotsize.Resource{{Name: "idle", Capacity: []float64{5, 5}}, {Name: name, Capacity: []float64{5, 5}, Overtime: lotsize.Series{2}}},
		Items:     []lotsize.Item{{Name: "a", Demand: []int64{6, 1}, Routes: []lotsize.Route{{Name: "r", Uses: []lotsize.Use{{Resource: name}}}}}},
	}}
	result, err := chaos.Run(t.Context(), e, chaos.Options{})
	if err != nil {
		t.Fatal(err)
	}
	html, err := Run{e, result}.LoadChart()
	charts := strings.Split(string(html), "<svg")
	if err != nil || len(charts) != 3 || strings.Contains(string(html), name) || !strings.Contains(charts[1], "with overtime") || !strings.Contains(charts[2], "idle") {
		t.Errorf("want the busy resource and then the idle one, got %v and %s", err, html)
	}
}

func TestTheDigestGroupsARoundsEntries(t *testing.T) {
	run := Run{Result: &chaos.Result{JournalOmitted: map[string]int{"restarted": 5}, Journal: []chaos.Entry{
		{Round: 1, What: "crash", Fault: 1, Agent: "buffer 1"},
		{Round: 1, What: "drop", Fault: 2, Agent: "buffer 3"},
		{Round: 1, What: "restarted", Agent: "buffer 1"},
		{Round: 1, What: "crash", Fault: 1, Agent: "buffer 2"},
		{Round: 1, What: "restarted", Agent: "buffer 2"},
		{Round: 2, What: "crash", Fault: 1, Agent: "buffer 4", Detail: "Clear"},
	}}}
	var got []string
	for _, line := range run.Digest() {
		got = append(got, line.Text)
	}
	if want := "buffer 1 and 1 more|buffer 1 and at least 1 more|buffer 4: Clear"; strings.Join(got, "|") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}
