package chart

import (
	"encoding/xml"
	"errors"
	"html/template"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

// texts draws the chart, parses it as XML and returns the text that it shows.
func texts(t *testing.T, c Chart) []string {
	t.Helper()
	svg, err := c.SVG()
	if err != nil {
		t.Fatal(err)
	}
	return textsOf(t, svg)
}

func textsOf(t *testing.T, svg template.HTML) []string {
	t.Helper()
	if strings.Contains(string(svg), "NaN") || strings.Contains(string(svg), "Inf") {
		t.Errorf("a coordinate is not finite:\n%s", svg)
	}
	var shown []string
	for decoder := xml.NewDecoder(strings.NewReader(string(svg))); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return shown
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok && strings.TrimSpace(string(text)) != "" {
			shown = append(shown, string(text))
		}
	}
}

func TestEveryMarkDrawsAwkwardData(t *testing.T) {
	for _, values := range [][]float64{nil, {0}, {5, 5}, {math.NaN(), 1, math.Inf(1)}, {-3, 0, 2e15}, {1e12, 1e12 + 1e-3}} {
		for mark := Line; mark <= Bars; mark++ {
			for _, log := range []bool{false, mark != Bars} {
				series := Series{Name: "cost", Mark: mark, Y: values, Low: values, High: values}
				if shown := texts(t, Chart{Y: Axis{Log: log}, Series: []Series{series}}); !slices.Contains(shown, "cost") {
					t.Errorf("mark %d of %v shows %q, without its legend", mark, values, shown)
				}
			}
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	shown := texts(t, Chart{X: Axis{Names: []string{"<b>&\x1b"}}, Series: []Series{{Name: "</svg><script>", Y: []float64{1}}}})
	for _, want := range []string{"<b>& ", "</svg><script>"} {
		if !slices.Contains(shown, want) {
			t.Errorf("%q is not among %q", want, shown)
		}
	}
}

func TestBarsStack(t *testing.T) {
	half := Series{Mark: Bars, Y: []float64{1e6}}
	if shown := texts(t, Chart{Series: []Series{half, half}}); !slices.Contains(shown, "2M") {
		t.Errorf("the axis of two stacked millions shows %q", shown)
	}
}

func TestNamesAreThinnedToFit(t *testing.T) {
	names := slices.Repeat([]string{"2026-01-05"}, 2000)
	shown := texts(t, Chart{X: Axis{Names: names}})
	if n := len(slices.DeleteFunc(shown, func(s string) bool { return s != names[0] })); n < 5 || n > 16 {
		t.Errorf("%d names on an axis with room for about 13", n)
	}
}

func TestHeatMapJoinsLikeCellsAndKeepsTextAsText(t *testing.T) {
	const markup = "</svg><b>&"
	svg := HeatMap{
		Shades: []Shade{{"low", Sky}, {"high", Red}}, Columns: []string{markup, "b", "c"}, Headings: []string{"used"},
		Rows: []HeatRow{{Name: markup, Figures: []string{"50%"}, Cells: []HeatCell{{Text: "7%", Tip: markup}, {}, {Shade: 1}}}},
	}.SVG()
	if shown, want := textsOf(t, svg), []string{"used", "50%", "low", "high", markup, "b", "c", markup, "7%", markup}; !slices.Equal(shown, want) {
		t.Errorf("got %q, want %q", shown, want)
	}
	if !strings.Contains(string(svg), `fill="#56b4e9" d="M0 0h2v1H0z"`) {
		t.Errorf("the two low cells are not one shape:\n%s", svg)
	}
}
