package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/grafana/grafana-foundation-sdk/go/cog"
	"github.com/grafana/grafana-foundation-sdk/go/cog/plugins"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
	"github.com/grafana/grafana-foundation-sdk/go/prometheus"
)

func committed(t *testing.T, b board) []byte {
	t.Helper()
	data, err := os.ReadFile("../../deploy/grafana/dashboards/" + b.name + ".json")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestCommittedDashboardsAreTheGenerators(t *testing.T) {
	for _, b := range boards {
		if data, err := b.render(); err != nil || !bytes.Equal(data, committed(t, b)) {
			t.Errorf("%s.json is out of date (error: %v); run go generate ./metrics", b.name, err)
		}
	}
}

func TestDashboardsPassTheChecks(t *testing.T) {
	for _, b := range boards {
		for _, fault := range check(t, committed(t, b)) {
			t.Errorf("%s: %s", b.name, fault)
		}
	}
}

func TestTheChecksCatchMistakes(t *testing.T) {
	for _, c := range []struct{ old, broken, want string }{
		{`"graphMode"`, `"graphModus"`, "strict"},
		{`"legendFormat"`, `"legendFormal"`, "strict"},
		{`"type": "timeseries"`, `"type": "timeserie"`, "panel type"},
		{`"unit": "s"`, `"unit": "seconds"`, "unit"},
		{`"unit": "s"`, `"unit": "bytes"`, "unit"},
		{`"unit": "percentunit"`, `"unit": "short"`, "unit"},
		{`"name": "datasource"`, `"name": "source"`, "undefined variable"},
		{`"uid": "spillover-`, `"uid": "spillover-` + strings.Repeat("x", 30), "uid"},
		{`"showLegend": true`, `"showLegend": false`, "legend"},
		{`"mode": "multi"`, `"mode": ""`, "empty setting"},
		{`spillover_replans_total{`, `spillover_replan_total{`, "unknown metric"},
		{`{{outcome}}`, `{{result}}`, "unknown label"},
		{`/d/spillover-plan`, `/d/spillover-plans`, "link"},
		{`"x": 4`, `"x": 3`, "overlaps"},
	} {
		data := bytes.ReplaceAll(committed(t, replanningBoard), []byte(c.old), []byte(c.broken))
		if faults := strings.Join(check(t, data), "\n"); !strings.Contains(faults, c.want) {
			t.Errorf("with %s: want a fault about %q, got %q", c.broken, c.want, faults)
		}
	}
}

type faults []string

func (f *faults) unless(ok bool, format string, args ...any) {
	if !ok {
		*f = append(*f, fmt.Sprintf(format, args...))
	}
}

func captures(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

// check finds what strict decoding does, and what neither it nor Prometheus would.
func check(t *testing.T, data []byte) (f faults) {
	t.Helper()
	plugins.RegisterDefaultPlugins()
	var d dashboard.Dashboard //nolint:staticcheck // It is the schema that the generator writes.
	// Good input gives a list of errors that is empty but not nil.
	if err, list := d.UnmarshalJSONStrict(data), (cog.BuildErrors{}); err != nil && (!errors.As(err, &list) || len(list) > 0) {
		return faults{"strict decoding: " + err.Error()}
	}
	if err := json.Unmarshal(data, &d); err != nil {
		t.Fatal(err)
	}
	text := string(data)
	f.unless(len(*d.Uid) <= 40, "the uid %s is too long", *d.Uid)
	defined := []string{"__rate_interval", "__interval", "__url_time_range", "__all_variables"}
	for _, v := range d.Templating.List {
		defined = append(defined, v.Name)
	}
	for _, name := range captures(`\$\{?(\w+)`, text) {
		f.unless(slices.Contains(defined, name), "undefined variable %s", name)
	}
	for _, name := range captures(`/d/spillover-(\w+)`, text) {
		f.unless(slices.ContainsFunc(boards, func(b board) bool { return b.name == name }), "the link to %s leads nowhere", name)
	}
	f.unless(len(captures(`"(\w*[mM]ode|sort|orientation|placement)": ""`, text)) == 0, "an empty setting")
	f.unless(!strings.Contains(text, "inControlsMenu"), "a link or an annotation is hidden in a menu")
	f.layout(d.Panels)
	labels := recordedLabels(t)
	for _, p := range d.Panels {
		if p.Panel != nil {
			f.panel(p.Panel, labels)
		}
	}
	return f
}

func (f *faults) layout(panels []dashboard.PanelOrRowPanel) {
	var taken []image.Rectangle
	for _, p := range panels {
		var at *dashboard.GridPos
		if p.Panel != nil {
			at = p.Panel.GridPos
		} else {
			at = p.RowPanel.GridPos
		}
		box := image.Rect(int(at.X), int(at.Y), int(at.X+at.W), int(at.Y+at.H))
		f.unless(box.Max.X <= 24 && !box.Empty() && !slices.ContainsFunc(taken, box.Overlaps), "%v overlaps a panel or the edge", box)
		taken = append(taken, box)
	}
}

// recordedLabels returns each metric's labels.
func recordedLabels(t *testing.T) map[string][]string {
	t.Helper()
	data, err := os.ReadFile("../../testdata/promised.txt")
	if err != nil {
		t.Fatal(err)
	}
	labels := map[string][]string{}
	for line := range strings.Lines(string(data)) {
		if words := strings.Fields(line); words[1] == "histogram" {
			labels[words[0]+"_sum"], labels[words[0]+"_count"], labels[words[0]+"_bucket"] = words[2:], words[2:], append(words[2:], "le")
		} else {
			labels[words[0]] = words[2:]
		}
	}
	return labels
}

func (f *faults) panel(p *dashboard.Panel, labels map[string][]string) {
	title := *p.Title
	_, known := cog.ConfigForPanelcfgVariant(p.Type)
	f.unless(known, "%s: unknown panel type %s", title, p.Type)
	f.unless(*p.Description != "" && len(p.Targets) > 0, "%s: no description or no query", title)
	f.unless(*p.Datasource.Uid == "${datasource}", "%s: a fixed data source", title)
	options, _ := json.Marshal(p.Options)
	f.unless(!bytes.Contains(options, []byte(`"showLegend":false`)), "%s: the legend is hidden", title)
	for _, target := range p.Targets {
		q := target.(*prometheus.Dataquery)
		overTime := p.Type == "timeseries" || p.Type == "state-timeline"
		f.unless(*q.Range == overTime && (!overTime || q.LegendFormat != nil), "%s: the query does not suit the panel type", title)
		unit := *p.FieldConfig.Defaults.Unit
		// A rank only orders the rows.
		f.unless(slices.Contains(unitsOf(q.Expr), unit) || strings.Contains(q.Expr, "_rank"), "%s: the unit %s does not suit %s", title, unit, q.Expr)
		var has []string
		for _, name := range captures(`(spillover_\w+)`, q.Expr) {
			own, known := labels[name]
			f.unless(known, "%s: unknown metric %s", title, name)
			has = append(has, own...)
		}
		written, _ := json.Marshal(q)
		for _, name := range slices.Concat(captures(`\{\{(\w+)`, string(written)), captures(`by \((\w+)`, q.Expr), captures(`,(\w+)[=!]`, q.Expr)) {
			f.unless(slices.Contains(has, name), "%s: unknown label %s", title, name)
		}
	}
}

// unitsOf works out from metrics' names which Grafana units an expression may have.
func unitsOf(expr string) []string {
	has := func(part string) bool { return strings.Contains(expr, part) }
	perSecond := has("rate(") && !has(" / ") && !has("histogram_quantile")
	switch {
	case has("_ratio"), has("cpu_seconds"), has(" / ") && !has("rate("):
		return []string{"percentunit"}
	case has("_seconds"):
		return []string{"s"}
	case has("_bytes") && perSecond:
		return []string{"Bps"}
	case has("_bytes"):
		return []string{"bytes"}
	case perSecond:
		return []string{"cps", "mps", "reqps"}
	}
	return []string{"short", "locale", "none"}
}
