//go:build unix

package main

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestServeWarnsOfRulesThatCannotBeMet(t *testing.T) {
	dir := t.TempDir()
	plant, state := filepath.Join(dir, "plant.yaml"), filepath.Join(dir, "state")
	if err := os.WriteFile(plant, []byte("capacity: [10]\nitems: [{name: crate, demand: [5], min_lot: 50}]"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, args := range [][]string{{plant, "--state", state}, {"--state", state}} {
		s := startServing(t, serveCommand(t, args...))
		s.want(http.StatusOK, http.MethodPost, "changes", `[{"kind": "capacity", "period": 1, "add": 1}]`)
		s.stop()
		if !strings.Contains(s.log.String(), `level=WARN msg="item \"crate\": cannot be made`) {
			t.Errorf("%v: no warning in %s", args, &s.log)
		}
	}
}
