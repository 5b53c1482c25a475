//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

var killRounds = flag.Int("kills", 5, "rounds of TestServeSurvivesKills")

const servedPlant = "../../examples/replanning/plant.json"

// A served is a real process of serve.
type served struct {
	t   *testing.T
	cmd *exec.Cmd
	url string
	log bytes.Buffer
}

func serveCommand(t *testing.T, args ...string) *exec.Cmd {
	return exec.CommandContext(t.Context(), "spillover", append([]string{"serve", "--listen", "127.0.0.1:0"}, args...)...)
}

func startServing(t *testing.T, cmd *exec.Cmd) *served {
	t.Helper()
	s := &served{t: t, cmd: cmd}
	cmd.Stderr, cmd.Env = &s.log, append(cmd.Environ(), "SPILLOVER_TOKEN=", "GORACE=atexit_sleep_ms=0")
	stdout, err := cmd.StdoutPipe()
	s.must(err)
	s.must(cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() })
	line, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		t.Fatalf("serve ended with %v:\n%s", cmd.Wait(), &s.log)
	}
	s.url = strings.TrimSpace(strings.TrimPrefix(line, "Serving on "))
	return s
}

func (s *served) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

// call returns the status 0 if the process does not answer.
func (s *served) call(method, path, key, body string) (int, []byte) {
	request, err := http.NewRequest(method, s.url+path, strings.NewReader(body))
	s.must(err)
	request.Header.Set("Idempotency-Key", key)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0, nil
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		return 0, nil
	}
	return response.StatusCode, answer
}

func (s *served) want(status int, method, path, body string) []byte {
	s.t.Helper()
	got, answer := s.call(method, "/api/v1/"+path, "", body)
	if got != status {
		s.t.Fatalf("%s %s: status %d, want %d: %s", method, path, got, status, answer)
	}
	return answer
}

func (s *served) stop() {
	s.t.Helper()
	s.must(s.cmd.Process.Signal(syscall.SIGTERM))
	if err := s.cmd.Wait(); err != nil {
		s.t.Fatalf("%v:\n%s", err, &s.log)
	}
}

// streamChange counts itself in period 1's capacity, so a change that is lost or
// applied twice shows, and moves lots about in the other periods.
func streamChange(n int) string {
	return fmt.Sprintf(`[{"kind": "capacity", "period": 1, "add": 1}, {"kind": "capacity", "period": %d, "set": %d}]`, 2+n%5, n*37%250)
}

// cellChange does the same on the first robot, and takes the second down and up.
func cellChange(n int) string {
	return fmt.Sprintf(`[{"kind": "capacity", "resource": "robot-1", "period": 1, "add": 1}, {"kind": "capacity", "resource": "robot-2", "period": %d, "through": 6, "set": %d},
		{"kind": "receipt", "item": "gear", "period": %[1]d, "set": %[3]d}, {"kind": "rule", "item": "hinge", "rule": "min_lot", "set": %[3]d}]`, 2+n%5, n%3*45, n*7%40)
}

// A stream is the changes that a plant takes between kills.
type stream struct {
	plant  string
	engine actors.Options
	change func(n int) string
}

func TestServeSurvivesKills(t *testing.T) {
	t.Run("one capacity", stream{servedPlant, actors.Options{Strategy: actors.Standing}, streamChange}.survivesKills)
	t.Run("resources and rules", stream{"../../internal/service/testdata/cell.json", actors.Options{Strategy: actors.Refined, Steps: 5, Seed: 1}, cellChange}.survivesKills)
}

func (c stream) survivesKills(t *testing.T) {
	problem, err := lotsize.LoadProblem(c.plant)
	if err != nil {
		t.Fatal(err)
	}
	// The twin takes the same changes, and is never killed.
	twin, err := actors.Start(problem, c.engine)
	if err != nil {
		t.Fatal(err)
	}
	defer twin.Close()
	dir, random := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	acknowledged, mirrored, unanswered := 0, 0, 0
	for round := range *killRounds + 1 {
		s := startServing(t, serveCommand(t, c.plant, "--state", dir, "--strategy", string(c.engine.Strategy), "--steps", fmt.Sprint(c.engine.Steps), "--seed", fmt.Sprint(c.engine.Seed)))
		post := func() int {
			status, _ := s.call(http.MethodPost, "/api/v1/changes", fmt.Sprint(acknowledged), c.change(acknowledged))
			return status
		}
		if round > 0 {
			stored := s.resumed(twin, c.change, problem, &mirrored)
			if stored != acknowledged && stored != acknowledged+1 {
				t.Fatalf("round %d: %d changes were acknowledged, and %d came back", round, acknowledged, stored)
			}
			unanswered += stored - acknowledged
		}
		// This retries the change that the kill cut off.
		if status := post(); status != http.StatusOK {
			t.Fatalf("round %d: status %d", round, status)
		}
		time.AfterFunc(time.Duration(random.IntN(60_000))*time.Microsecond, func() { _ = s.cmd.Process.Kill() })
		for acknowledged++; post() == http.StatusOK; {
			acknowledged++
		}
		_ = s.cmd.Wait()
	}
	t.Logf("%d kills, %d changes acknowledged, %d more stored but not answered", *killRounds, acknowledged, unanswered)
}

// resumed returns how many changes a restarted process has, and demands the plan
// that the twin makes of as many.
func (s *served) resumed(twin *actors.Engine, change func(int) string, first *lotsize.Problem, mirrored *int) int {
	var problem lotsize.Problem
	var plan lotsize.Plan
	s.must(json.Unmarshal(s.want(http.StatusOK, http.MethodGet, "problem", ""), &problem))
	s.must(json.Unmarshal(s.want(http.StatusOK, http.MethodGet, "plan", ""), &plan))
	stored := int(problem.AllResources()[0].Capacity[0] - first.AllResources()[0].Capacity[0])
	want, err := twin.Wait(s.t.Context())
	s.must(err)
	for ; *mirrored < stored; *mirrored++ {
		changes, err := lotsize.ReadChanges(strings.NewReader(change(*mirrored)), "changes.json")
		s.must(err)
		want, err = twin.Apply(s.t.Context(), changes, actors.Ripple)
		s.must(err)
	}
	s.must(plan.BelongsTo(want.Problem))
	if fmt.Sprint(plan.Items) != fmt.Sprint(want.Items) {
		s.t.Fatalf("after %d changes the plan is\n%v, want\n%v", stored, plan.Items, want.Items)
	}
	return stored
}

func TestServeKeepsItsState(t *testing.T) {
	dir := t.TempDir()
	s := startServing(t, serveCommand(t, servedPlant, "--state", dir, "--strategy", "paper"))
	s.want(http.StatusOK, http.MethodPost, "changes", streamChange(0))
	plan := s.want(http.StatusOK, http.MethodGet, "plan", "")
	for say, second := range map[string]*exec.Cmd{
		"another process is using it": serveCommand(t, "--state", dir),
		"--listen chooses another":    serveCommand(t, servedPlant, "--listen", strings.TrimPrefix(s.url, "http://")),
	} {
		if output, _ := second.CombinedOutput(); second.ProcessState.ExitCode() != exitUnfinished || !bytes.Contains(output, []byte(say)) {
			t.Errorf("%v, want %q: %s", second.ProcessState, say, output)
		}
	}
	s.stop()

	s = startServing(t, serveCommand(t, servedPlant, "--state", dir, "--log-format", "json"))
	if again := s.want(http.StatusOK, http.MethodGet, "plan", ""); !bytes.Equal(again, plan) {
		t.Errorf("got %s, want %s", again, plan)
	}
	s.stop()
	if strings.Contains(s.log.String(), "stays in use") {
		t.Errorf("a warning about a file that was not edited: %s", &s.log)
	}

	s = startServing(t, serveCommand(t, "../../examples/workshop", "--state", dir, "--log-format", "json"))
	if answer := s.want(http.StatusBadRequest, http.MethodPut, "problem", "item,W1\na,1\n"); !bytes.Contains(answer, []byte("spillover convert")) {
		t.Errorf("no advice in %s", answer)
	}
	s.stop()
	if !strings.Contains(s.log.String(), `"level":"WARN","msg":"PROBLEM is not the one that the state began with`) {
		t.Errorf("no warning in %s", &s.log)
	}

	s = startServing(t, serveCommand(t, "--state", dir))
	if answer := s.want(http.StatusOK, http.MethodPost, "changes?plan=true", streamChange(1)); !bytes.Contains(answer, []byte(`"strategy":"paper"`)) {
		t.Errorf("the strategy was not kept: %s", answer)
	}
}

// A limit on the size of files fails the same writes as a full disk.
func TestServeOutlivesAFullDisk(t *testing.T) {
	dir := t.TempDir()
	s := startServing(t, exec.CommandContext(t.Context(), "sh", "-c", `ulimit -f 2048; exec spillover serve "$@"`, "sh",
		servedPlant, "--listen", "127.0.0.1:0", "--state", dir, "--strategy", "standing"))
	s.want(http.StatusOK, http.MethodPost, "changes", streamChange(0))
	var items []string
	for i := range 1500 {
		items = append(items, fmt.Sprintf(`{"kind": "add_item", "item": {"name": "x%0900d", "demand": [0, 0, 0, 0, 0, 0]}}`, i))
	}
	s.want(http.StatusInsufficientStorage, http.MethodPost, "changes", "["+strings.Join(items, ",")+"]")
	s.want(http.StatusOK, http.MethodPost, "changes", streamChange(1))
	s.stop()

	s = startServing(t, serveCommand(t, "--state", dir))
	var problem lotsize.Problem
	s.must(json.Unmarshal(s.want(http.StatusOK, http.MethodGet, "problem", ""), &problem))
	if len(problem.Items) != 4 || problem.Capacity[0] != 202 {
		t.Errorf("%d items, capacity %v", len(problem.Items), problem.Capacity)
	}
}

func TestServePlaysAnExperimentInALoop(t *testing.T) {
	path := filepath.Join(t.TempDir(), "loop.yaml")
	if err := os.WriteFile(path, []byte(`
generate: {items: 3, periods: 8}
strategy: standing
faults:
  - {kind: crash, target: buffer, at_round: 1}
  - {kind: capacity, period: 4, scale: 0.01, at_round: 2}`), 0o600); err != nil {
		t.Fatal(err)
	}
	s := startServing(t, serveCommand(t, "--experiment", path, "--pause", "10ms"))
	deadline := time.Now().Add(time.Minute)
	for !bytes.Contains(s.want(http.StatusOK, http.MethodGet, "status", ""), []byte("Undid lap 3;")) && time.Now().Before(deadline) {
		time.Sleep(10 * time.Millisecond)
	}
	s.want(http.StatusForbidden, http.MethodPost, "faults", "faults: [{kind: crash}]")
	_, scraped := s.call(http.MethodGet, "/metrics", "", "")
	if !regexp.MustCompile(`spillover_restarts_total\{role="buffer"\} \d\d`).Match(scraped) {
		t.Errorf("too few restarts in %s", scraped)
	}
	s.stop()
	costs := regexp.MustCompile(`(?:first plan .* cost of|Undid lap [123]; the cost is) ([\d,.]+)`).FindAllStringSubmatch(s.log.String(), -1)
	if len(costs) != 4 || costs[3][1] != costs[0][1] || !strings.Contains(s.log.String(), "settled on a new plan") {
		t.Errorf("the laps did not change the plan and put it back:\n%s", &s.log)
	}
}

func TestServeStartsOnAFullDisk(t *testing.T) {
	dir := t.TempDir()
	s := startServing(t, serveCommand(t, servedPlant, "--state", dir, "--firm-through", "W1"))
	s.want(http.StatusOK, http.MethodPost, "changes", weekly(1))
	plan := s.want(http.StatusOK, http.MethodGet, "plan", "")
	s.stop()

	s = startServing(t, exec.CommandContext(t.Context(), "sh", "-c", `ulimit -f 1; exec spillover serve "$@"`, "sh",
		servedPlant, "--listen", "127.0.0.1:0", "--state", dir, "--firm-through", "W1"))
	if status := s.want(http.StatusOK, http.MethodGet, "status", ""); !bytes.Contains(status, []byte(`"store_error"`)) {
		t.Errorf("no word of the disk in %s", status)
	}
	s.want(http.StatusInsufficientStorage, http.MethodPost, "changes", weekly(2))
	s.want(http.StatusInsufficientStorage, http.MethodPost, "revisions/1/restore", "")
	if again := s.want(http.StatusOK, http.MethodGet, "plan", ""); !bytes.Equal(again, plan) {
		t.Errorf("got %s, want %s", again, plan)
	}
	s.stop()
}
