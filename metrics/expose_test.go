package metrics

import (
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"
)

func get(address string) (string, error) {
	response, err := http.Get(address)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	return string(body), err
}

func TestAPortAloneIsServedOnLoopback(t *testing.T) {
	for _, addr := range []string{"0", ":0", "127.0.0.1:0"} {
		server := must(complete().Serve(addr))
		if page := must(get(server.URL())); !strings.HasPrefix(server.URL(), "http://127.0.0.1:") ||
			!strings.Contains(page, "spillover_plan_total_cost 0") || !strings.Contains(page, "go_goroutines") {
			t.Errorf("%s is served at %s as:\n%s", addr, server.URL(), page)
		}
		if err := server.Close(); err != nil {
			t.Error(err)
		}
	}
}

func TestABadAddressIsNamed(t *testing.T) {
	c := New(Options{})
	server := must(c.Serve("0"))
	defer server.Close()
	for _, addr := range []string{"", "localhost", "99999", "1:2:3", must(url.Parse(server.URL())).Host} {
		if _, err := c.Serve(addr); err == nil || !strings.Contains(err.Error(), `"`+addr+`"`) {
			t.Errorf("%q gives the error %v", addr, err)
		}
	}
}

func TestATextfileIsReplacedWhole(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "plant.prom")
	rewrite(t, path, "old")
	reader := must(os.Open(path))
	defer reader.Close()
	c := complete()
	if err := c.WriteFile(path); err != nil {
		t.Fatal(err)
	}
	if seen := string(must(io.ReadAll(reader))); seen != "old" {
		t.Errorf("a reader of the old file saw %q", seen)
	}
	parser := expfmt.NewTextParser(model.LegacyValidation)
	families := must(parser.TextToMetricFamilies(strings.NewReader(string(must(os.ReadFile(path))))))
	if len(families["spillover_node_joins_total"].GetMetric()) != len(awkward) || families["go_goroutines"] != nil {
		t.Errorf("want each node and nothing of the process, got %v", families)
	}

	inTheWay := filepath.Join(folder, "folder")
	if err := os.Mkdir(inTheWay, 0o755); err != nil {
		t.Fatal(err)
	}
	for _, bad := range []string{inTheWay, filepath.Join(folder, "missing", "plant.prom")} {
		if err := c.WriteFile(bad); err == nil || !strings.Contains(err.Error(), bad) {
			t.Errorf("%s gives the error %v", bad, err)
		}
	}
	if left := must(os.ReadDir(folder)); len(left) != 2 {
		t.Errorf("left behind: %v", left)
	}
}
