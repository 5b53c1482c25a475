package owner

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// A firm is an owner of 3 units due in the first period and 5 in the second, with the test as its liquids.
type firm struct {
	*Owner
	t    *testing.T
	lost []int32
}

func (*firm) Item(_, _ uint64) *lotsize.Item { return &lotsize.Item{Demand: []int64{3, 5}} }
func (f *firm) Lost() []int32                { return f.lost }

var load = call.Load{
	Revise:  call.Revise{Bid: call.Bid{Rules: protocol.Rules{Quiet: true}}, Brief: &protocol.Brief{}},
	Booking: &protocol.Booking{Afresh: true},
}

func newFirm(t *testing.T) *firm {
	f := &firm{t: t}
	f.Owner = New(0, f, new(Checkpoint))
	return f
}

func open(number uint64, c call.ToOwner) *protocol.Open {
	m := c.Open()
	m.Step = number
	return &m
}

func wake(expect ...int32) call.Bid {
	return call.Bid{Expect: expect, Wake: true, Board: []*protocol.Cutoff{{}, {}}, Rules: protocol.Rules{Push: true}}
}

func decision(number uint64, due int32, units int64) *liquid.Decision {
	return &liquid.Decision{Header: protocol.Header{From: protocol.LiquidAt(0, due), Step: number}, Claims: liquid.Claims{{Want: units, Got: units}}}
}

// expect hands over a message, and checks the phase that follows and the types of what is sent.
func (f *firm) expect(message protocol.Message, phase string, sent ...string) []protocol.Message {
	f.t.Helper()
	out := &step.Outbox{Self: protocol.OwnerAt(0)}
	if f.Handle(message, out); out.Save {
		f.Save()
	}
	got := []string{fmt.Sprintf("%T", f.phase)}
	for _, m := range out.Messages {
		got = append(got, fmt.Sprintf("%T", m))
	}
	if diff := cmp.Diff(append([]string{phase}, sent...), got); diff != "" {
		f.t.Fatalf("after a %T, the phase and the messages (-want +got):\n%s", message, diff)
	}
	return out.Messages
}

const (
	isEmpty, isResting, isGathering, isDeciding = "owner.empty", "owner.resting", "owner.gathering", "*owner.deciding"
	turn, bids, report, resend                  = "*liquid.Turn", "*protocol.Bids", "*protocol.Report", "*protocol.Resend"
)

func TestAnOwnerGoesThroughItsPhases(t *testing.T) {
	f := newFirm(t)
	f.expect(open(1, wake()), isEmpty)
	f.expect(open(1, load), isResting, report)
	f.expect(open(3, wake(1)), isGathering, resend)
	f.expect(&protocol.Grants{Header: protocol.Header{From: protocol.BufferAt(1), Step: 2}}, isDeciding, turn, turn)
	f.expect(decision(3, 0, 3), isDeciding)
	f.expect(open(3, wake(1)), isDeciding, turn)
	if parcel := f.expect(decision(3, 1, 5), isResting, bids, report)[0].(*protocol.Bids); len(parcel.Requests) != 2 {
		t.Errorf("two liquids bid at one buffer, and its parcel has %v", parcel.Requests)
	}
	f.expect(open(3, wake(1)), isResting, report)
	f.expect(open(1, load), isResting)
}

func TestAStepThatWasGivenUpLeavesNoTrace(t *testing.T) {
	f := newFirm(t)
	f.expect(open(1, load), isResting, report)
	f.expect(open(2, wake()), isDeciding, turn, turn)
	f.expect(decision(2, 0, 3), isDeciding)
	if tally := f.expect(open(3, call.Tally{}), isResting, report)[0].(*protocol.Report).Tally; tally.Unmet != 8 {
		t.Errorf("the tally makes %v", tally.Production)
	}
}

func TestALostLiquidIsNotWaitedFor(t *testing.T) {
	f := newFirm(t)
	f.expect(open(1, load), isResting, report)
	f.expect(open(2, wake()), isDeciding, turn, turn)
	f.expect(decision(2, 0, 3), isDeciding)
	f.lost = []int32{1}
	f.expect(open(2, wake()), isResting, bids, report)
	if tally := f.expect(open(4, call.Tally{}), isResting, report)[0].(*protocol.Report).Tally; tally.Unmet != 5 || tally.Lost != 1 {
		t.Errorf("%d units are unmet and %d liquids lost, want 5 and 1", tally.Unmet, tally.Lost)
	}
}
