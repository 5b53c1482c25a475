package core

import (
	"os"
	"testing"
)

func TestStoredRostersOfEachVersionOpen(t *testing.T) {
	data, _ := os.ReadFile("testdata/roster-v1.json")
	if r, err := decodeRoster(data); err != nil || r["acme"].Seals["bracket"] != 1<<63+1 || r["acme"].Past["hinge"][0].Quantity != 40 {
		t.Errorf("the roster is %+v: %v", r, err)
	}
	if _, err := decodeRoster([]byte(`{"version": 2}`)); err == nil {
		t.Error("a newer roster was read")
	}
}
