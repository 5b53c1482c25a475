// Package chart draws the plots of the reports as SVG, and holds the style of
// their pages. Nothing that it writes needs a network or a script.
package chart

import (
	"cmp"
	"fmt"
	"html/template"
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Chart is series drawn over one pair of axes.
type Chart struct {
	X, Y   Axis
	Series []Series
	// Width and Height are in points, 780 by 220 if zero. A page scales a chart
	// to its column, so 780 suits the whole page and 370 one of two columns.
	Width, Height float64
}

// A Series is one set of marks. Points that are not finite are left out.
type Series struct {
	// Name goes in the legend, unless it is empty.
	Name string
	Mark Mark
	// X left nil stands for 0, 1, 2 and so on.
	X, Y []float64
	// Low and High, if set, are a band around Y, such as a confidence interval.
	Low, High []float64
	// Color left nil is the next of the palette.
	Color  color.Color
	Dashed bool
}

// A Mark is the way that a series is drawn.
type Mark int

// The marks of a series.
const (
	// Line joins the points, and marks them when they are few.
	Line Mark = iota
	// Steps holds each value until the next point.
	Steps
	// Levels holds each value over the width of a bar.
	Levels
	// Dots marks the points. With names on the Y axis it makes a timeline.
	Dots
	// Bars stand one unit of X apart, on top of those of the series before.
	Bars
)

// The palette is Okabe and Ito's, which readers who are colour blind tell apart.
var (
	Blue   = color.NRGBA{0x00, 0x72, 0xb2, 0xff}
	Orange = color.NRGBA{0xe6, 0x9f, 0x00, 0xff}
	Green  = color.NRGBA{0x00, 0x9e, 0x73, 0xff}
	Red    = color.NRGBA{0xd5, 0x5e, 0x00, 0xff}
	Purple = color.NRGBA{0xcc, 0x79, 0xa7, 0xff}
	Sky    = color.NRGBA{0x56, 0xb4, 0xe9, 0xff}
	Grey   = color.NRGBA{0x9a, 0xa4, 0xb1, 0xff}
	Ink    = color.NRGBA{0x1c, 0x26, 0x33, 0xff}

	palette = []color.Color{Blue, Orange, Green, Red, Purple, Sky, Grey, Ink}
	muted   = color.NRGBA{0x56, 0x62, 0x72, 0xff}
	faint   = color.NRGBA{0xe6, 0xea, 0xef, 0xff}
	sans    = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 9}
)

// SVG draws the chart. The result is both a whole SVG file and safe in a page.
func (c Chart) SVG() (template.HTML, error) {
	p := plot.New()
	var key legend
	stack := map[float64]float64{}
	p.Add(grid())
	for i, series := range c.Series {
		if series.Color == nil {
			series.Color = palette[i%len(palette)]
		}
		marks, err := series.plotters(c, stack)
		if err != nil {
			return "", fmt.Errorf("drawing %q: %w", series.Name, err)
		}
		p.Add(marks...)
		key.add(series)
	}
	width, height := vg.Length(cmp.Or(c.Width, 780)), vg.Length(cmp.Or(c.Height, 220))
	c.X.apply(&p.X, width, true)
	c.Y.apply(&p.Y, height, false)

	canvas := vgsvg.New(width, height)
	area := draw.New(canvas)
	area.FillPolygon(color.White, []vg.Point{{}, {X: width}, {X: width, Y: height}, {Y: height}})
	p.BackgroundColor = nil
	p.Draw(draw.Crop(area, 0, -6, 2, -key.draw(area)))
	var out strings.Builder
	if _, err := canvas.WriteTo(&out); err != nil {
		return "", err
	}
	// The canvas escapes all text. Its XML prologue has no place in a page.
	_, rest, _ := strings.Cut(out.String(), "<svg")
	return template.HTML("<svg" + rest), nil
}
