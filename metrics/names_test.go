package metrics

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "rewrite the list in docs/metrics.md, and add new metrics to testdata/promised.txt")

// listed returns a line for each metric, in the form that format gives it.
func listed(t *testing.T, format func(name, kind, help string, labels []string) string) (lines []string) {
	t.Helper()
	c := complete()
	for _, family := range must(c.registry.Gather()) {
		var labels []string
		for _, pair := range family.Metric[0].Label {
			labels = append(labels, pair.GetName())
		}
		lines = append(lines, format(family.GetName(), strings.ToLower(family.GetType().String()), family.GetHelp(), labels)+"\n")
	}
	if all := len(c.catalog.descs) + len(c.catalog.counted); len(lines) != all {
		t.Fatalf("complete() has %d of the %d metrics", len(lines), all)
	}
	return lines
}

func rewrite(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// Users' dashboards and alerts rely on these. -update never drops one.
func TestPromisedMetricsRemain(t *testing.T) {
	const path = "testdata/promised.txt"
	now := listed(t, func(name, kind, _ string, labels []string) string {
		return strings.Join(append([]string{name, kind}, labels...), " ")
	})
	promised := slices.Collect(strings.Lines(string(must(os.ReadFile(path)))))
	if *update {
		promised = slices.Compact(slices.Sorted(slices.Values(append(promised, now...))))
		rewrite(t, path, strings.Join(promised, ""))
	}
	if len(promised) == 0 {
		t.Fatal("nothing is promised")
	}
	for _, line := range promised {
		if !slices.Contains(now, line) {
			t.Errorf("removed, or changed in type or labels: %s", line)
		}
	}
}

const manual = "../docs/metrics.md"

func TestTheManualListsEveryMetric(t *testing.T) {
	want := strings.Join(listed(t, func(name, kind, help string, labels []string) string {
		return fmt.Sprintf("| `%s` | %s | %s | %s |", name, kind, strings.Join(labels, ", "), help)
	}), "")
	page := string(must(os.ReadFile(manual)))
	rows := regexp.MustCompile("(?m)(^\\| `spillover_.*\n)+")
	if *update {
		page = rows.ReplaceAllLiteralString(page, want)
		rewrite(t, manual, page)
	}
	if diff := cmp.Diff(want, rows.FindString(page)); diff != "" {
		t.Errorf("run go test ./metrics -update (-want +got):\n%s", diff)
	}
}

func TestEveryAlertIsTestedAndInTheManual(t *testing.T) {
	alerts := func(path string) []string {
		found := regexp.MustCompile(`Spillover[A-Z]\w+`).FindAllString(string(must(os.ReadFile(path))), -1)
		return slices.Compact(slices.Sorted(slices.Values(found)))
	}
	const rules = "deploy/prometheus/alerts.yml"
	for _, path := range []string{manual, "deploy/prometheus/alerts_test.yml"} {
		if diff := cmp.Diff(alerts(rules), alerts(path)); diff != "" {
			t.Errorf("%s (-rules +file):\n%s", path, diff)
		}
	}
	reported := strings.Join(slices.Collect(maps.Keys(gather(complete()))), "\n")
	for _, match := range regexp.MustCompile(`spillover_(\w+?)(?:_sum|_count)?\b(?:\{(\w+)="(\w+)")?`).FindAllStringSubmatch(string(must(os.ReadFile(rules))), -1) {
		series := match[1]
		if match[2] != "" {
			series += ".* " + match[2] + "=" + match[3]
		}
		if !regexp.MustCompile(`(?m)^` + series + `\b`).MatchString(reported) {
			t.Errorf("an alert reads %s, which is never reported", match[0])
		}
	}
}
