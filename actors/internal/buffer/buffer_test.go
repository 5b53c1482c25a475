package buffer_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/actors/internal/buffer"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A bid is one owner's request, with a usage of 1 unless it says otherwise.
type bid struct {
	owner            int32
	priority         float64
	want, held       int64
	usage, setupTime float64
}

type period struct {
	*buffer.Buffer
	checkpoint buffer.Checkpoint
	step       uint64
}

func (p *period) handle(message protocol.Message) []protocol.Message {
	if p.Buffer == nil {
		p.Buffer = buffer.New(&p.checkpoint)
	}
	out := &step.Outbox{Self: protocol.BufferAt(0)}
	if p.Handle(message, out); out.Save {
		p.Save()
	}
	return out.Messages
}

// round runs one round, and returns what each owner then holds.
func (p *period) round(call protocol.Clear, bids ...bid) map[int32]int64 {
	call.Afresh, call.Step = p.step == 0, p.step+2
	p.step += 2
	for _, b := range bids {
		call.Expect = append(call.Expect, b.owner)
		p.handle(&protocol.Bids{
			Header: protocol.Header{From: protocol.OwnerAt(b.owner), Step: p.step - 1},
			Usage:  protocol.Need(max(b.usage, 1)), SetupTime: protocol.Need(b.setupTime),
			Requests: []protocol.Request{{Priority: b.priority, Want: b.want, Held: b.held, Expect: b.want}},
		})
	}
	p.handle(&call)
	held := map[int32]int64{}
	p.checkpoint.Holdings(func(rank protocol.Rank, _ int32, units int64, _ bool) { held[rank.Owner] += units })
	return held
}

func standing(capacity float64) protocol.Clear {
	return protocol.Clear{Capacity: protocol.Supply(capacity), Rules: protocol.Rules{Push: true}}
}

func want(t *testing.T, got, want map[int32]int64) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("grants by owner (-want +got):\n%s", diff)
	}
}

func TestAHigherBidPushesALowerOneOutAndItsRequestStands(t *testing.T) {
	var p period
	want(t, p.round(standing(10), bid{owner: 0, priority: 1, want: 8}), map[int32]int64{0: 8})
	want(t, p.round(standing(10), bid{owner: 1, priority: 2, want: 6}), map[int32]int64{0: 4, 1: 6})
	p.Buffer = nil // a crash
	want(t, p.round(standing(13)), map[int32]int64{0: 7, 1: 6})
}

func TestSetupTimeComesWithTheFirstUnit(t *testing.T) {
	var p period
	got := p.round(standing(10), bid{owner: 0, priority: 2, want: 4, setupTime: 3}, bid{owner: 1, priority: 1, want: 4, setupTime: 3})
	want(t, got, map[int32]int64{0: 4})
}

func TestADroppedOwnersRoomGoesToThoseWhoWait(t *testing.T) {
	var p period
	p.round(standing(10), bid{owner: 0, priority: 2, want: 10}, bid{owner: 1, priority: 1, want: 4})
	call := standing(10)
	call.Drop = []int32{0}
	want(t, p.round(call), map[int32]int64{1: 4})
}

func TestAParcelThatHasNotComeIsAskedFor(t *testing.T) {
	var p period
	sent := p.handle(&protocol.Clear{Header: protocol.Header{Step: 2}, Afresh: true, Expect: []int32{7}})
	resend := &protocol.Resend{Header: protocol.Header{From: protocol.BufferAt(0), To: protocol.OwnerAt(7), Step: 1}}
	if diff := cmp.Diff([]protocol.Message{resend}, sent); diff != "" {
		t.Errorf("messages (-want +got):\n%s", diff)
	}
}
