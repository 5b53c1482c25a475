//go:build external

package metrics

import (
	"bufio"
	"encoding/json"
	"io"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/lotsize"
)

const token = "a-token-for-this-test-only"

// startServe builds the program, runs the service, and returns its address.
func startServe(t *testing.T, tokenFile string) string {
	t.Helper()
	program := filepath.Join(t.TempDir(), "spillover")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", program, "../cmd/spillover").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	cmd := exec.CommandContext(t.Context(), program, "serve", "../examples/replanning/plant.json",
		"--listen", "127.0.0.1:0", "--token-file", tokenFile, "--state", t.TempDir(), "--allow-faults")
	out := bufio.NewReader(must(cmd.StdoutPipe()))
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() })
	_, address, _ := strings.Cut(must(out.ReadString('\n')), "http://")
	return strings.TrimRight(address, "/\n")
}

func call(t *testing.T, method, url, body string) []byte {
	t.Helper()
	request := must(http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body)))
	request.Header.Set("Authorization", "Bearer "+token)
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	answer := must(io.ReadAll(response.Body))
	if response.StatusCode >= http.StatusMultipleChoices {
		t.Fatalf("%s %s: %s\n%s", method, url, response.Status, answer)
	}
	return answer
}

func TestPrometheusScrapesTheServiceWithAToken(t *testing.T) {
	t.Parallel()
	secret := filepath.Join(t.TempDir(), "token")
	rewrite(t, secret, token)
	address := startServe(t, secret)
	s := startPrometheus(t, configFor(t, "token.yml", "host.docker.internal:9464", address, "/run/secrets/spillover_token", secret), t.TempDir())
	s.instance, s.step = address, 250*time.Millisecond
	from, api := time.Now(), "http://"+address+"/api/v1/"
	s.awaitScrapes()
	call(t, http.MethodPost, api+"faults", `{"faults": [{"kind": "crash", "target": "buffer", "fraction": 1}]}`)
	call(t, http.MethodPost, api+"changes", `{"changes": [{"kind": "capacity", "period": 3, "scale": 0.2}]}`)
	var plan lotsize.Plan
	if err := json.Unmarshal(call(t, http.MethodGet, api+"plan", ""), &plan); err != nil {
		t.Fatal(err)
	}

	span, buffers := Span{From: from, To: s.awaitScrapes()}, float64(len(plan.Items[0].Production))
	s.wantPanels(span, map[string]float64{
		"plan/State": 0, "plan/Total cost": plan.Cost.Total, "plan/Proven gap": *plan.Gap,
		"resilience/Faults injected": buffers, "resilience/Restarts": buffers,
		"replanning/Replans": 1, "replanning/Liquids affected": float64(plan.Replan.Affected),
	})
	s.wantData(span, append(resourcePanels(),
		"resilience/Node health", "resilience/Lost nodes", "resilience/Time since the last heartbeat", "resilience/Bytes between nodes",
		"resilience/Messages between nodes", "resilience/Joins", "annotation/Lost agents",
		"replanning/Realised cost", "replanning/Cost with hindsight", "replanning/Over hindsight", "replanning/Fill rate",
	))
	promtool(t, string(call(t, http.MethodGet, "http://"+address+"/metrics", "")), "check", "metrics")
}
