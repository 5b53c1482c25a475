package coordinator_test

import (
	"slices"
	"testing"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// atEveryMessage runs the contested plant once for each of its messages, with a mishap at that one.
func atEveryMessage(t *testing.T, mishap func(r *rig, message protocol.Message) (arrives bool)) {
	for nth, seen := 1, 1; nth <= seen; nth++ {
		r := contested()
		seen = 0
		r.fate = func(message protocol.Message) bool {
			seen++
			return seen != nth || mishap(r, message)
		}
		if lots := r.run(); !slices.EqualFunc(lots, contestedLots, slices.Equal) {
			t.Fatalf("with the mishap at message %d the lots are %v", nth, lots)
		}
	}
}

func TestAnyMessageMayBeLost(t *testing.T) {
	atEveryMessage(t, func(*rig, protocol.Message) bool { return false })
}

func TestAnyMessageMayBeRepeatedLate(t *testing.T) {
	atEveryMessage(t, func(r *rig, message protocol.Message) bool {
		r.queue = append(r.queue, message)
		return true
	})
}

func TestAnyReceiverMayCrash(t *testing.T) {
	atEveryMessage(t, func(r *rig, message protocol.Message) bool {
		r.crash(message.Head().To)
		return false
	})
}

func TestAReloadAtAnyMessageEndsTheSame(t *testing.T) {
	atEveryMessage(t, func(r *rig, _ protocol.Message) bool {
		r.place(coordinator.Order{Reload: true})
		return true
	})
}

func TestAReportThatNamesNoSuchPeriodIsIgnored(t *testing.T) {
	r := contested()
	r.fate = once(r, func(m *protocol.Report) {
		bad := *m
		bad.Sent = []int32{2}
		r.handle(&bad)
	})
	wantLots(t, r.run(), contestedLots)
}

func TestAHaltSettlesOnAPlanThatIsCutShort(t *testing.T) {
	r := contested()
	r.place(coordinator.Order{Halt: true})
	wantLots(t, r.run(), [][]int64{{0, 0}, {0, 0}})
	if !r.results[len(r.results)-1].Halted {
		t.Error("the plan is not marked as cut short")
	}
	r.place(coordinator.Order{Capacity: amounts(10, 10)})
	wantLots(t, r.run(), contestedLots)
}

func TestRemovedItemsLeaveNothingBehind(t *testing.T) {
	r := contested()
	for range 20 {
		passing := r.addItem(item("nut", 90, 5, 5))
		r.place(coordinator.Order{Revised: []coordinator.Revision{passing}})
		r.run()
		r.place(coordinator.Order{Gone: []coordinator.Departure{{Owner: passing.Owner}}})
		wantLots(t, r.run(), contestedLots)
	}
}
