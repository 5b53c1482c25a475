package membership

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

const (
	plant = 7
	grace = 8 * Heartbeat
)

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func stands(t *testing.T, table *Table, name string, want State) {
	t.Helper()
	got, _ := table.State(name)
	equal(t, "the state of "+name, got, want)
}

func dial(name string, process uint64) Join {
	return Join{Name: name, Process: process, NewConnection: true}
}

// running returns a plant with an engine, which process 1 of acme has joined in epoch 1.
func running() *Table {
	table := New(plant, grace)
	table.Start(nil)
	table.Admit(dial("acme", 1))
	return table
}

func pass(table *Table, d time.Duration) (lapses []Lapse) {
	for range d / Heartbeat {
		lapses = append(lapses, table.Tick()...)
	}
	return lapses
}

func TestAJoinThatDoesNotFitIsToldWhy(t *testing.T) {
	table := running()
	table.Expect("east", Buffers{Periods: []int32{0, 1}})
	for _, c := range []struct {
		join Join
		want string
	}{
		{dial("bolt", 1), ""},
		{Join{Name: "east", Buffers: Buffers{Periods: []int32{0, 1}}}, ""},
		{Join{Name: "east", Buffers: Buffers{[]int32{0, 1}, []string{"crew"}}}, `brings the buffers 1-2 and the resources ["crew"]`},
		{Join{Name: "bolt", Buffers: Buffers{Periods: []int32{0}}}, "gives bolt no buffers"},
		{Join{Name: "east", Buffers: Buffers{Periods: []int32{1}}}, "brings the buffers 2-2"},
		{Join{Name: "east", Buffers: Buffers{Periods: []int32{0, 1}}, Items: 1}, "gives east the buffers 1-2"},
	} {
		err := table.Check(c.join)
		if (err == nil) != (c.want == "") || err != nil && (!strings.Contains(err.Error(), c.want) || errors.Is(err, ErrTemporary)) {
			t.Errorf("%+v: got %v, want %q for good", c.join, err, c.want)
		}
	}
	equal(t, "names after checks alone", table.Names(), []string{"acme", "east"})
}

func TestAFullTableRefusesOnlyStrangers(t *testing.T) {
	table := running()
	for i := range mostMembers - 1 {
		table.Expect(fmt.Sprint(i), Buffers{})
	}
	if table.Check(dial("bolt", 1)) == nil {
		t.Error("a stranger passed")
	}
	equal(t, "a member's refusal", table.Check(dial("acme", 1)), nil)
}

func TestASecondProcessWaitsUntilTheFirstHasGone(t *testing.T) {
	table := running()
	if err := table.Check(dial("acme", 2)); !errors.Is(err, ErrTemporary) {
		t.Errorf("got %v, want a temporary refusal", err)
	}
	table.Observe("acme", 0, true)
	equal(t, "the refusal afterwards", table.Check(dial("acme", 2)), nil)
}

func TestABarHoldsForOneProcess(t *testing.T) {
	table, cause := running(), errors.New("it lied")
	table.Bar("acme", cause)
	table.Disconnect("acme")
	if err := table.Check(dial("acme", 1)); !errors.Is(err, cause) {
		t.Errorf("got %v, want %v", err, cause)
	}
	equal(t, "the next process's refusal", table.Check(dial("acme", 2)), nil)
}

func TestAnEpochLastsAsLongAsTheAgentsMemory(t *testing.T) {
	for name, c := range map[string]struct {
		join  Join
		want  Admission
		epoch uint32
	}{
		"back with its agents":    {Join{NewConnection: true, Plant: plant, Epoch: 1}, Admission{KeptMemory: true}, 1},
		"not yet told its epoch":  {Join{}, Admission{}, 1},
		"restarted":               {Join{NewConnection: true}, Admission{Forgot: true, NewEpoch: true}, 2},
		"from an earlier plant's": {Join{NewConnection: true, Plant: plant + 1, Epoch: 1}, Admission{Forgot: true, NewEpoch: true}, 2},
	} {
		table := running()
		c.join.Name = "acme"
		equal(t, name, table.Admit(c.join), c.want)
		equal(t, name, table.Epoch("acme"), c.epoch)
	}
}

func TestANodeIsReleasedOnceItsGraceIsOver(t *testing.T) {
	table := running()
	table.Observe("acme", Heartbeat, true)
	stands(t, table, "acme", Suspect)
	equal(t, "within the grace", pass(table, grace-Heartbeat), []Lapse{{Name: "acme", Broken: true}})
	equal(t, "past it", pass(table, Heartbeat), []Lapse{{Name: "acme", Expired: true}})
	equal(t, "long after", pass(table, grace), nil)
	stands(t, table, "acme", Released)

	back := dial("acme", 1)
	back.Plant, back.Epoch = plant, 1
	equal(t, "its return", table.Admit(back), Admission{NewEpoch: true})
	equal(t, "after its return", pass(table, grace), nil)
	stands(t, table, "acme", Up)
}

func TestSilenceCountsOnAnOpenConnectionToo(t *testing.T) {
	table := running()
	table.Observe("acme", suspectAfter-Heartbeat, false)
	stands(t, table, "acme", Up)
	table.Observe("acme", suspectAfter, false)
	stands(t, table, "acme", Suspect)
	table.Observe("acme", grace+Heartbeat, false)
	equal(t, "past the grace", table.Tick(), []Lapse{{Name: "acme", Expired: true}})
}

func TestNobodyHasAnEpochOrIsReleasedBeforeThereIsAnEngine(t *testing.T) {
	table := New(plant, grace)
	table.Expect("bolt", Buffers{})
	equal(t, "the admission", table.Admit(dial("acme", 1)), Admission{})
	equal(t, "before the engine", pass(table, 2*grace), nil)
	table.Start(map[string]bool{"bolt": true})
	equal(t, "with it", table.Tick(), []Lapse{{Name: "bolt", Expired: true}})
}

func TestANewEngineWaitsForAllButAbsentFirmsWithoutItems(t *testing.T) {
	table := running()
	table.Expect("bolt", Buffers{})
	table.Expect("cog", Buffers{})
	table.Expect("east", Buffers{Periods: []int32{0}})
	table.Release("east")
	table.Start(map[string]bool{"bolt": true})
	for name, want := range map[string]State{"acme": Up, "bolt": Suspect, "cog": Released, "east": Suspect} {
		stands(t, table, name, want)
	}
	equal(t, "the join again", table.Admit(Join{Name: "acme", Plant: plant, Epoch: 1}), Admission{NewEpoch: true})
	equal(t, "its epoch", table.Epoch("acme"), 2)
}
