package lotsize_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/lotsize"
)

func TestEachNewFieldAloneMakesVersionTwoAndAFingerprintOfItsOwn(t *testing.T) {
	const demand = "demand: [1, 1, 1, 1]"
	plain := must(oneItem(demand))
	var wide []*lotsize.Problem
	for _, field := range []string{"min_lot: 2", "max_lot: 2", "lot_multiple: 2", "first_period: 2", "last_period: 2", "lead_time: 2",
		"receipts: [0, 2, 0, 0]", "safety_stock: 2", "safety_stock: 2, shortfall_cost: 0", "max_stock: 2", "max_stock: 0"} {
		wide = append(wide, must(oneItem(demand+", "+field)))
	}
	for _, top := range []string{"capacity: [50, 50, 50, 50], overtime: 2", "capacity: [50, 50, 50, 50], overtime: 2, overtime_cost: 1", "resources: [{name: m, capacity: [50, 50, 50, 50]}]"} {
		wide = append(wide, must(parseProblem("{"+top+", items: [{name: a, "+demand+"}]}")))
	}
	seen := map[string]bool{plain.Fingerprint(): true}
	for _, p := range wide {
		text := must(p.MarshalJSON())
		if fingerprint := p.Fingerprint(); seen[fingerprint] || !bytes.HasPrefix(text, []byte(`{"version": 2`)) || must(parseProblem(string(text))).Fingerprint() != fingerprint {
			t.Errorf("the fingerprint or the version is wrong: %s", text)
		}
		seen[p.Fingerprint()] = true
	}
	idle := must(oneItem(demand + ", min_lot: 1, lot_multiple: 1, first_period: 1, lead_time: 0, receipts: [0, 0, 0, 0], safety_stock: 0"))
	if idle.Fingerprint() != plain.Fingerprint() {
		t.Error("rules that rule nothing out changed the fingerprint")
	}
}

func TestAFingerprintHashesWhatRoutesMean(t *testing.T) {
	text := string(must(shop().MarshalJSON()))
	for _, c := range []struct {
		old, now string
		same     bool
	}{
		{`{"resource": "mill"}`, `{"resource": "mill", "usage": 1, "setup_time": 2}`, true},
		{`"name": "milled",`, `"name": "milled", "unit_cost": [3, 3, 3, 3],`, true},
		{`{"resource": "mill"}`, `{"resource": "mill", "setup_time": 0}`, false},
		{`{"resource": "mill"}`, `{"resource": "lathe"}`, false},
		{`"usage": 0.5`, `"usage": 0.6`, false},
		{`[5, 5, 8, 8]`, `[5, 5, 8, 9]`, false},
		{`[30, 30, 30, 30]`, `[30, 30, 30, 31]`, false},
		{`12, "route": "milled"`, `12, "route": "turned"`, false},
	} {
		edited := strings.Replace(text, c.old, c.now, 1)
		if same := must(parseProblem(edited)).Fingerprint() == shop().Fingerprint(); same != c.same || edited == text {
			t.Errorf("%+v: the same is %v", c, same)
		}
	}
}

func TestVersionOneIsWrittenWhereNoNewFieldIsUsed(t *testing.T) {
	cleared := must(apply(storedProblem(), "{kind: rule, item: latch, rule: min_lot, set: 5}, {kind: rule, item: latch, rule: min_lot, clear: true}"))
	rolled := must(apply(storedProblem(), "{kind: advance, through: 2, append: [{label: W4, capacity: 9}]}"))
	ruled := must(oneItem("demand: [1, 1, 1, 1], min_lot: 2"))
	for _, text := range [][]byte{must(cleared.MarshalJSON()), must(rolled.MarshalJSON()), must(planOf(ruled, 4, 0, 0, 0).MarshalJSON())} {
		if !bytes.HasPrefix(text, []byte(`{"version": 1`)) {
			t.Errorf("%s", text)
		}
	}
	text := must(lotsize.Plan{ExtraCosts: []string{"overtime"}}.MarshalJSON())
	if !bytes.HasPrefix(text, []byte(`{"version": 2`)) || !bytes.Contains(text, []byte(`"overtime": 0`)) || bytes.Contains(text, []byte("shortfall")) {
		t.Errorf("a plan that could have used overtime: %s", text)
	}
}

func TestAWindowThatHasPassedReadsBack(t *testing.T) {
	p := must(oneItem("demand: [1, 1, 1, 1]"))
	p.Items[0].LastPeriod = lotsize.Passed
	if again := must(parseProblem(string(must(p.MarshalJSON())))); again.Items[0].LastPeriod != lotsize.Passed {
		t.Errorf("it became %d", again.Items[0].LastPeriod)
	}
	added := string(must(lotsize.Change{Kind: lotsize.ChangeAddItem, NewItem: &p.Items[0]}.MarshalJSON()))
	if next := must(apply(&lotsize.Problem{Capacity: p.Capacity, Elapsed: 1}, added)); next.Fingerprint() != p.Fingerprint() {
		t.Errorf("%s added %+v", added, next.Items)
	}
	_, err := apply(&lotsize.Problem{Capacity: p.Capacity}, added)
	wantFaults(t, err, "periods count from 1")
}
