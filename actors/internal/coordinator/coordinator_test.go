package coordinator_test

import (
	"slices"
	"testing"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/internal/refine"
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

// Final grants make the outcome depend on when each order landed.
func TestARewindAtAnyMessageRepeatsTheRunAsItWent(t *testing.T) {
	for _, config := range []coordinator.Config{{Paper: true, M: 1e4}, {}, {Refined: true, Steps: 6}} {
		config.Rewinds = true
		play := func(nth int) (lots [][]int64, messages int) {
			r := newRig(config, []float64{10, 10, 10}, item("gear", 50, 0, 6, 9), item("bolt", 20, 4, 8, 5))
			r.fate = func(protocol.Message) bool {
				if messages++; messages == nth {
					r.forget(1)
					r.place(coordinator.Order{Rewind: true})
				}
				return true
			}
			local := coordinator.Reach{Scope: refine.Local}
			r.atRound(2, coordinator.Order{Supply: supply(10, 10, 7), Reach: local})
			r.run()
			r.atRound(r.round+1, coordinator.Order{Supply: supply(16, 5, 9), Reach: local})
			r.place(coordinator.Order{Supply: supply(16, 5, 7), Reach: local})
			return r.run(), messages
		}
		want, messages := play(0)
		for nth := 1; nth <= messages; nth++ {
			if lots, _ := play(nth); !slices.EqualFunc(lots, want, slices.Equal) {
				t.Fatalf("%+v: with a rewind at message %d the lots are %v, and without %v", config, nth, lots, want)
			}
		}
	}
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
	r.place(coordinator.Order{Supply: supply(10, 10)})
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
