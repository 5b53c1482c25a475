package main

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grafana/grafana-foundation-sdk/go/cog"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
	"github.com/grafana/grafana-foundation-sdk/go/prometheus"
)

type panel struct {
	title, help string
	view        view
	width       uint32
	unit        string
	queries     []query

	// empty is shown when there is no series, and says why.
	empty string
	// levels colour a value, from the lowest up.
	levels []level
	// states name and colour the values 0, 1 and so on.
	states []state
	// link is the dashboard that explains the figure.
	link string
}

// A view sets a panel's type and options, and says how it is queried.
type view func(panel, *dashboard.PanelBuilder) queryMode

type queryMode int

const (
	overTime queryMode = iota
	atEnd
	asTable
)

type query struct{ legend, expr string }

func one(expr string) []query { return []query{{"", expr}} }

type level struct {
	from   float64
	colour string
}

type state struct{ text, colour string }

// warnAt is green below the first value, then orange, and red from the second.
func warnAt(orange, red float64) []level {
	return []level{{0, "green"}, {orange, "orange"}, {red, "red"}}
}

// anyIs is green at zero, and the colour otherwise.
func anyIs(colour string) []level { return []level{{0, "green"}, {1, colour}} }

// colours keep a series the same in every panel that names it.
var colours = map[string]string{
	"on_time": "green", "early": "blue", "late": "orange", "unmet": "red",
	"production": "blue", "setup": "purple", "holding": "green", "backorder": "orange", "lost_sales": "red", "surplus": "yellow",
	"shortfall": "dark-orange", "overtime": "dark-purple",
	"Used": "blue", "Free": "#80808040", "Late or unmet": "orange", "Gained": "green", "Shed": "orange",
	"injected": "blue", "hung": "orange", "unexpected": "red", "down": "orange", "lost": "red",
	"applied": "green", "previewed": "blue", "repeated": "purple", "refused": "orange", "failed": "red",
	"2xx": "green", "3xx": "blue", "4xx": "orange", "5xx": "red",
}

// labelValues are the values of the labels whose series have a colour.
var labelValues = map[string][]string{
	"{{timing}}":  {"on_time", "early", "late", "unmet"},
	"{{part}}":    {"production", "setup", "holding", "backorder", "lost_sales", "surplus", "shortfall", "overtime"},
	"{{cause}}":   {"injected", "hung", "unexpected"},
	"{{state}}":   {"down", "lost"},
	"{{outcome}}": {"applied", "previewed", "repeated", "refused", "failed"},
	"{{code}}":    {"2xx", "3xx", "4xx", "5xx"},
}

func (p panel) builder() *dashboard.PanelBuilder {
	b := dashboard.NewPanelBuilder().Title(p.title).Description(p.help).Datasource(datasource).
		Span(p.width).Height(8).Unit(p.unit).Thresholds(p.thresholds()).
		Overrides([]cog.Builder[dashboard.DashboardFieldConfigSourceOverrides]{})
	mode := p.view(p, b)
	for i, q := range p.queries {
		b.WithTarget(q.builder(i, mode))
	}
	p.colourSeries(b)
	if p.empty != "" {
		b.NoValue(p.empty)
	}
	if p.link != "" {
		b.DataLinks([]cog.Builder[dashboard.DashboardLink]{linkTo(p.link)})
	}
	if len(p.states) > 0 {
		names := map[string]dashboard.ValueMappingResult{}
		for i, s := range p.states {
			names[strconv.Itoa(i)] = dashboard.ValueMappingResult{Text: &s.text, Color: &s.colour, Index: new(int32(i))}
		}
		b.Mappings([]dashboard.ValueMapping{{ValueMap: &dashboard.ValueMap{Type: dashboard.MappingTypeValueToText, Options: names}}})
	}
	return b
}

func (p panel) thresholds() *dashboard.ThresholdsConfigBuilder {
	steps := []dashboard.Threshold{{Color: "text"}}
	for i, l := range p.levels {
		if i == 0 {
			steps[0].Color = l.colour
		} else {
			steps = append(steps, dashboard.Threshold{Value: &l.from, Color: l.colour})
		}
	}
	return dashboard.NewThresholdsConfigBuilder().Mode(dashboard.ThresholdsModeAbsolute).Steps(steps)
}

func (p panel) colourSeries(b *dashboard.PanelBuilder) {
	for _, q := range p.queries {
		for _, name := range slices.Sorted(maps.Keys(colours)) {
			if name == q.legend || slices.Contains(labelValues[q.legend], name) {
				fixed := dashboard.FieldColor{Mode: dashboard.FieldColorModeIdFixed, FixedColor: new(colours[name])}
				b.OverrideByName(name, []dashboard.DynamicConfigValue{{Id: "color", Value: fixed}})
			}
		}
	}
}

func refID(index int) string { return string(rune('A' + index)) }

func (q query) builder(index int, mode queryMode) *prometheus.DataqueryBuilder {
	b := prometheus.NewDataqueryBuilder().RefId(refID(index)).Datasource(datasource).
		Expr(ofInstance(q.expr)).EditorMode(prometheus.QueryEditorModeCode)
	if mode == asTable {
		return b.Instant().Format(prometheus.PromQueryFormatTable)
	}
	if q.legend != "" {
		b.LegendFormat(q.legend)
	}
	if mode == atEnd {
		return b.Instant()
	}
	return b.Range()
}

var selector = regexp.MustCompile(`\b(spillover|go|process)_\w+\{?`)

// ofInstance narrows every metric in an expression to the chosen plant.
func ofInstance(expr string) string {
	return selector.ReplaceAllStringFunc(expr, func(name string) string {
		if strings.HasSuffix(name, "{") {
			return name + `instance="$instance",`
		}
		return name + `{instance="$instance"}`
	})
}

func rate(counter string) string { return "rate(" + counter + "[$__rate_interval])" }

// rateBy is a counter's rate with a series for each value of a label.
func rateBy(label, counter string) query {
	return query{"{{" + label + "}}", "sum by (" + label + ") (" + rate(counter) + ")"}
}

func quantile(q, histogram string) string {
	return "histogram_quantile(" + q + ", sum by (le) (" + rate(histogram+"_bucket") + "))"
}

// spread is a histogram's mean, which is exact, and quantiles, which are
// estimated from its buckets.
func spread(histogram string) []query {
	return []query{
		{"mean", "sum(" + rate(histogram+"_sum") + ") / sum(" + rate(histogram+"_count") + ")"},
		{"median", quantile("0.5", histogram)},
		{"99th percentile", quantile("0.99", histogram)},
	}
}
