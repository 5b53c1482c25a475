package coordinator_test

import (
	"flag"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

var update = flag.Bool("update", false, "write the transcripts in testdata again")

func item(name string, lostSale float64, demand ...int64) lotsize.Item {
	return lotsize.Item{Name: name, Demand: demand, HoldingCost: lotsize.Series{1}, BackorderCost: lotsize.Series{2}, LostSaleCost: &lostSale}
}

// contested is a plant in which period 2 cannot make both items, and gear bids more.
func contested() *rig {
	return newRig(coordinator.Config{}, []float64{10, 10}, item("gear", 50, 0, 6), item("bolt", 20, 0, 8))
}

var contestedLots = [][]int64{{0, 6}, {4, 4}}

// once returns a fate that befalls the first message of a type, which does not arrive.
func once[M protocol.Message](r *rig, befall func(M)) func(protocol.Message) bool {
	return func(message protocol.Message) bool {
		m, is := message.(M)
		if is {
			r.fate = nil
			befall(m)
		}
		return !is
	}
}

func wantLots(t *testing.T, got, want [][]int64) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("lots (-want +got):\n%s", diff)
	}
}

func wantTranscript(t *testing.T, r *rig, name, about string) {
	t.Helper()
	path, got := "testdata/"+name+".txt", about+"\n\n"+r.transcript.String()
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(path)
	if diff := cmp.Diff(string(want), got); err != nil || diff != "" {
		t.Errorf("%s differs; if that is meant, run with -update. %v (-want +got):\n%s", path, err, diff)
	}
}

func TestTranscriptOfARound(t *testing.T) {
	r := newRig(coordinator.Config{}, []float64{10, 10}, item("gear", 50, 3, 6))
	r.recording = true
	wantLots(t, r.run(), [][]int64{{3, 6}})
	wantTranscript(t, r, "round", "One item is loaded, and both of its liquids get what they ask for in one round.")
}

func TestTranscriptOfAnEviction(t *testing.T) {
	r := newRig(coordinator.Config{}, []float64{10, 10}, item("bolt", 20, 0, 8))
	r.run()
	r.recording = true
	r.place(coordinator.Order{Revised: []coordinator.Revision{r.addItem(item("gear", 50, 0, 6))}})
	wantLots(t, r.run(), [][]int64{{4, 4}, {0, 6}})
	wantTranscript(t, r, "eviction", "Bolt holds 8 of period 2's 10. Gear comes with a higher bid, and 4 bolts spill to period 1.")
}

func TestTranscriptOfALostParcel(t *testing.T) {
	r := contested()
	r.fate = once(r, func(*protocol.Bids) { r.note("that parcel is lost") })
	r.recording = true
	wantLots(t, r.run(), contestedLots)
	wantTranscript(t, r, "lost-parcel", "Gear's bids are lost. The buffer knows from its call whom to wait for, and asks again.")
}

func TestTranscriptOfACrashInMidStep(t *testing.T) {
	r := newRig(coordinator.Config{}, []float64{10, 10}, item("gear", 50, 3, 6))
	r.fate = func(message protocol.Message) bool {
		if _, is := message.(*liquid.Decision); is {
			r.fate = once(r, func(m *liquid.Decision) { r.crash(m.To) })
		}
		return true
	}
	r.recording = true
	wantLots(t, r.run(), [][]int64{{3, 6}})
	wantTranscript(t, r, "crash", "An owner crashes with its second liquid's decision in hand. Only that one is asked for again.")
}

func TestTranscriptOfAReplan(t *testing.T) {
	r := contested()
	r.run()
	r.recording = true
	r.place(coordinator.Order{Supply: supply(10, 7)})
	wantLots(t, r.run(), [][]int64{{0, 6}, {7, 1}})
	wantTranscript(t, r, "replan", "Period 2 falls from 10 to 7. The lower bid gives way, and gear hears nothing of it.")
}

func TestTranscriptOfATrade(t *testing.T) {
	gear, bolt := item("gear", 50, 4, 4, 4), item("bolt", 50, 3, 3, 5)
	gear.SetupCost, bolt.SetupCost = lotsize.Series{20}, lotsize.Series{15}
	r := newRig(coordinator.Config{Refined: true, Seed: 1, Steps: 20}, []float64{12, 9, 9}, gear, bolt)
	// Sweeps have a wider breadth.
	var first uint64
	r.fate = func(message protocol.Message) bool {
		m, is := message.(*protocol.Open)
		if is && first == 0 && m.Query != nil && len(m.Query.Trades) > 0 && m.Query.Trades[0].Breadth == 6 {
			first, r.recording = m.Step, true
			r.transcript.WriteString(r.describe(m) + "\n")
		}
		r.recording = r.recording && message.Head().Step <= first+1
		return true
	}
	r.run()
	wantTranscript(t, r, "trade", "In each trade one owner plans in the room of both, at varied prices. If it would move, the other plans in what is left, in the next round and beside new trades.")
}

func TestTranscriptOfACalmReplan(t *testing.T) {
	gear, bolt, nut := item("gear", 50, 0, 6, 0), item("bolt", 50, 0, 4, 0), item("nut", 50, 0, 0, 3)
	gear.HoldingCost = lotsize.Series{5}
	gear.BackorderCost = lotsize.Series{9}
	r := newRig(coordinator.Config{Refined: true, Steps: 12}, []float64{10, 10, 10}, gear, bolt, nut)
	r.run()
	r.recording = true
	r.place(coordinator.Order{Supply: supply(10, 6, 10), Reach: coordinator.Reach{MoveCost: new(4.0)}})
	wantLots(t, r.run(), [][]int64{{0, 6, 0}, {4, 0, 0}, {0, 0, 3}})
	wantTranscript(t, r, "calm-replan", "Period 2 falls from 10 to 6. Its buffer names its holders, the cheaper one gives way, and nut hears nothing.")
}
