package chart

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
)

// An Axis says how to label one dimension of a chart.
type Axis struct {
	Label string
	// Names label the positions 0, 1, 2 and so on. They are thinned out to fit.
	Names []string
	// Format writes a tick. By default 1500000 is 1.5M.
	Format func(float64) string
	// FromZero keeps zero in view.
	FromZero bool
	// Log makes the scale logarithmic, and leaves out what is not above zero.
	// It does not suit bars.
	Log bool
}

func compact(v float64) string {
	suffix := ""
	for i, unit := range []float64{1e12, 1e9, 1e6, 1e3} {
		if math.Abs(v) >= unit {
			v, suffix = v/unit, "TBMk"[i:i+1]
			break
		}
	}
	return strconv.FormatFloat(v, 'g', 8, 64) + suffix
}

func (a Axis) shows(v float64) bool {
	return !math.IsNaN(v) && !math.IsInf(v, 0) && (!a.Log || v > 0)
}

func (a Axis) apply(axis *plot.Axis, length vg.Length, horizontal bool) {
	axis.Label.Text = label(a.Label, 80)
	axis.Label.TextStyle.Font, axis.Label.TextStyle.Color = sans, muted
	axis.Tick.Label.Font, axis.Tick.Label.Color = sans, muted
	axis.Label.Padding, axis.Padding, axis.Tick.Length = 4, 3, 3
	axis.Width, axis.Tick.Color = 0, Grey
	if !horizontal {
		axis.Tick.Width = 0
	}
	if len(a.Names) > 0 {
		axis.Min, axis.Max = -0.5, float64(len(a.Names))-0.5
		axis.Tick.Marker = a.nameTicks(length, horizontal)
		return
	}
	a.widen(axis, horizontal)
	var ticker plot.Ticker = plot.DefaultTicks{}
	if a.Log {
		axis.Scale, ticker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	}
	format := a.Format
	if format == nil {
		format = compact
	}
	var ticks plot.ConstantTicks
	for _, tick := range ticker.Ticks(axis.Min, axis.Max) {
		if !tick.IsMinor() {
			ticks = append(ticks, plot.Tick{Value: tick.Value, Label: format(tick.Value)})
		}
	}
	axis.Tick.Marker = ticks
}

// widen gives the axis a range that can be drawn, even for no data or flat data.
func (a Axis) widen(axis *plot.Axis, horizontal bool) {
	if axis.Min > axis.Max {
		axis.Min, axis.Max = 1, 1
	}
	if a.Log {
		axis.Min = math.Pow(10, math.Floor(math.Log10(axis.Min)))
		if !horizontal {
			axis.Max = math.Pow(10, math.Ceil(math.Log10(axis.Max)))
		}
		axis.Max = max(axis.Max, 10*axis.Min)
		return
	}
	if a.FromZero {
		axis.Min, axis.Max = min(axis.Min, 0), max(axis.Max, 0)
	}
	span := axis.Max - axis.Min
	margin := span / 20
	if span <= 1e-7*math.Abs(axis.Max) {
		if margin = math.Abs(axis.Max) / 10; margin == 0 {
			margin = 1
		}
	} else if horizontal {
		return
	}
	axis.Max += margin
	if axis.Min != 0 {
		axis.Min -= margin
	}
}

func (a Axis) nameTicks(length vg.Length, horizontal bool) plot.ConstantTicks {
	room := vg.Length(12)
	if horizontal {
		face := font.DefaultCache.Lookup(sans, sans.Size)
		for _, name := range a.Names {
			room = max(room, face.Width(label(name, 24))+10)
		}
	}
	every := max(int(math.Ceil(float64(room/(length-50))*float64(len(a.Names)))), 1)
	var ticks plot.ConstantTicks
	for i := 0; i < len(a.Names); i += every {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: label(a.Names[i], 24)})
	}
	return ticks
}

// label fits a user's text on one line of at most so many characters, without
// those that XML forbids.
func label(text string, most int) string {
	runes := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text))
	if len(runes) > most {
		runes = append(runes[:most-1], '…')
	}
	return string(runes)
}

func grid() *plotter.Grid {
	lines := plotter.NewGrid()
	lines.Vertical.Color = nil
	lines.Horizontal.Color, lines.Horizontal.Width = faint, 0.75
	return lines
}
