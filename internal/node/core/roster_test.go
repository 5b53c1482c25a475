package core

import (
	"os"
	"reflect"
	"slices"
	"testing"
)

func TestStoredRostersOfEachVersionOpen(t *testing.T) {
	data, _ := os.ReadFile("testdata/roster-v1.json")
	if r, err := decodeRoster(data); err != nil || r["acme"].Seals["bracket"] != 1<<63+1 || r["acme"].Past["hinge"][0].Quantity != 40 {
		t.Errorf("the roster is %+v: %v", r, err)
	}
	data, _ = os.ReadFile("testdata/roster-v1-away.json")
	want := record{
		Seals: map[string]uint64{"bracket": 7}, Idle: map[string]idle{"bracket": {110, 5500.5}}, Away: "node acme is lost: it was silent for 30s",
		Roll: &roll{3, []string{"W1", "W2", "W3"}, 4, map[string]int64{"bracket": 20}, map[string][]int64{"bracket": {0, 0, 35}}, nil},
	}
	if r, err := decodeRoster(data); err != nil || !reflect.DeepEqual(r["acme"], want) {
		t.Errorf("the roster of a firm that is away is %+v: %v", r, err)
	}
	if r, _ := decodeRoster(data); r.version() != 1 {
		t.Error("a roster with no new field would be stored as version 2")
	}
	data, _ = os.ReadFile("testdata/roster-v2.json")
	r, err := decodeRoster(data)
	if err != nil || r.version() != 2 || r["acme"].Past["hinge"][0].Route != "slow" {
		t.Fatalf("the roster of version 2 is %+v: %v", r, err)
	}
	// The frozen lot of the item that has left is still in transit.
	if got := r["acme"].rolled(nil, 2, 3).Roll; got.Stock["hinge"] != 12 || !slices.Equal(got.Receipts["hinge"], []int64{40, 0, 0}) {
		t.Errorf("it rolls to %+v", got)
	}
	if _, err := decodeRoster([]byte(`{"version": 3}`)); err == nil {
		t.Error("a newer roster was read")
	}
}
