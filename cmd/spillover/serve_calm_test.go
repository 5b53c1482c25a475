//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/lotsize"
)

func TestServeReplansAsTheCommandDoes(t *testing.T) {
	dir := t.TempDir()
	s := startServing(t, serveCommand(t, servedPlant, "--move-cost", "1000"))
	s.want(http.StatusOK, http.MethodPost, "changes", weekly(1))
	const changes = `[{"kind": "advance", "through": "W2"}, {"kind": "demand", "item": "valve", "period": "W5", "set": 70}]`
	for name, content := range map[string][]byte{
		"problem.json": s.want(http.StatusOK, http.MethodGet, "problem", ""), "plan.json": s.want(http.StatusOK, http.MethodGet, "plan", ""), "changes.json": []byte(changes),
	} {
		s.must(os.WriteFile(filepath.Join(dir, name), content, 0o600))
	}
	plans := map[string]bool{}
	for query, flags := range map[string]string{
		"": "--move-cost 1000", "&move_cost=0&scope=full": "--move-cost 0 --scope full", "&move_cost=1&firm_through=W4": "--move-cost 1 --firm-through W4",
	} {
		replan := exec.CommandContext(t.Context(), "spillover", strings.Fields("replan problem.json plan.json changes.json --json "+flags)...)
		replan.Dir = dir
		output, err := replan.Output()
		s.must(err)
		var want lotsize.Plan
		s.must(json.Unmarshal(output, &want))
		for _, path := range []string{"changes?plan=true&dry_run=true", "changes?plan=true"} {
			var got struct{ Plan lotsize.Plan }
			s.must(json.Unmarshal(s.want(http.StatusOK, http.MethodPost, path+query, changes), &got))
			if fmt.Sprint(got.Plan.Items) != fmt.Sprint(want.Items) {
				t.Errorf("%s%s gives\n%v, want\n%v", path, query, got.Plan.Items, want.Items)
			}
		}
		plans[fmt.Sprint(want.Items)] = true
		s.want(http.StatusOK, http.MethodPost, "revisions/2/restore", "")
	}
	if len(plans) == 1 {
		t.Error("the settings made no difference")
	}
}

func TestServeRefusesBadSettings(t *testing.T) {
	for flag, say := range map[string]string{
		"--move-cost=-1": "not negative", "--move-cost=NaN": "finite", "--firm-through=7": "firm through", "--firm-through=W9": "W9", "--scope=wide": "full", "--history=0": "at least 1",
	} {
		cmd := serveCommand(t, servedPlant, flag)
		if output, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != exitBadInput || !bytes.Contains(output, []byte(say)) {
			t.Errorf("%s: %v, want %q: %s", flag, cmd.ProcessState, say, output)
		}
	}
}

func TestServeTakesAnExperimentsCalmUnlessAFlagIsGiven(t *testing.T) {
	path := filepath.Join(t.TempDir(), "calm.yaml")
	if err := os.WriteFile(path, []byte("generate: {items: 2, periods: 8}\nmove_cost: 7\nfirm_through: 2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for flag, want := range map[string]string{
		"--pause=1m": `"move_cost":7,"firm_through":"2"`, "--move-cost=3": `"move_cost":3,"firm_through":"2"`, "--firm-through=0": `"move_cost":7,"firm_through":"0"`,
	} {
		s := startServing(t, serveCommand(t, "--experiment", path, flag))
		if status := s.want(http.StatusOK, http.MethodGet, "status", ""); !bytes.Contains(status, []byte(want)) {
			t.Errorf("%s: no %s in %s", flag, want, status)
		}
		s.stop()
	}
}
