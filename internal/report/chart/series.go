package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// fewPoints is the most points of a line that are each worth a dot.
const fewPoints = 24

// plotters returns the series' marks. stack holds the height of the bars so far.
func (s Series) plotters(c Chart, stack map[float64]float64) ([]plot.Plotter, error) {
	points := s.points(c, s.Y)
	if len(points) == 0 {
		return nil, nil
	}
	var marks []plot.Plotter
	if low, high := s.points(c, s.Low), s.points(c, s.High); len(low) > 0 && len(high) > 0 {
		slices.Reverse(high)
		band, err := plotter.NewPolygon(append(low, high...))
		if err != nil {
			return nil, err
		}
		tint := color.NRGBAModel.Convert(s.Color).(color.NRGBA)
		tint.A = 0x30
		band.Color, band.Width = tint, 0
		marks = append(marks, band)
	}
	switch s.Mark {
	case Bars:
		return append(marks, stackBars(points, s.Color, stack)), nil
	case Levels:
		points = levels(points)
	}
	if s.Mark != Dots {
		line := &plotter.Line{XYs: points, LineStyle: s.stroke()}
		if s.Mark == Steps {
			line.StepStyle = plotter.PostStep
		}
		marks = append(marks, line)
	}
	if s.Mark == Dots || len(points) == 1 || s.Mark == Line && !s.Dashed && len(points) <= fewPoints {
		marks = append(marks, &plotter.Scatter{XYs: points, GlyphStyle: s.dot()})
	}
	return marks, nil
}

func (s Series) stroke() draw.LineStyle {
	style := draw.LineStyle{Color: s.Color, Width: 1.4}
	if s.Dashed {
		style.Dashes = []vg.Length{4, 3}
	}
	return style
}

func (s Series) dot() draw.GlyphStyle {
	return draw.GlyphStyle{Color: s.Color, Radius: 2.2, Shape: draw.CircleGlyph{}}
}

// points pairs values with X, and keeps those that the axes can show.
func (s Series) points(c Chart, values []float64) plotter.XYs {
	var points plotter.XYs
	for i, y := range values {
		x := float64(i)
		if i < len(s.X) {
			x = s.X[i]
		}
		if c.X.shows(x) && c.Y.shows(y) {
			points = append(points, plotter.XY{X: x, Y: y})
		}
	}
	return points
}

func levels(points plotter.XYs) plotter.XYs {
	var outline plotter.XYs
	for _, p := range points {
		if n := len(outline); n > 0 && outline[n-1].Y == p.Y {
			outline[n-1].X = p.X + 0.5
			continue
		}
		outline = append(outline, plotter.XY{X: p.X - 0.5, Y: p.Y}, plotter.XY{X: p.X + 0.5, Y: p.Y})
	}
	return outline
}

// bars stand in for the library's, whose width is fixed in points: these are as
// wide as their unit of X, and thousands of them make a single path.
type bars struct {
	tops  plotter.XYs
	bases []float64
	color color.Color
}

func stackBars(points plotter.XYs, fill color.Color, stack map[float64]float64) bars {
	b := bars{color: fill}
	for _, p := range points {
		b.bases = append(b.bases, stack[p.X])
		stack[p.X] += p.Y
		b.tops = append(b.tops, plotter.XY{X: p.X, Y: stack[p.X]})
	}
	return b
}

func (b bars) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	half := (x(1) - x(0)) / 2
	if half > 1.5 {
		half = min(half*0.8, 24)
	}
	var path vg.Path
	for i, top := range b.tops {
		if top.Y == b.bases[i] {
			continue
		}
		path = append(path, vg.Rectangle{
			Min: vg.Point{X: x(top.X) - half, Y: y(b.bases[i])},
			Max: vg.Point{X: x(top.X) + half, Y: y(top.Y)},
		}.Path()...)
	}
	c.SetColor(b.color)
	c.Fill(path)
}

func (b bars) DataRange() (xmin, xmax, ymin, ymax float64) {
	xmin, xmax, ymin, ymax = plotter.XYRange(b.tops)
	return xmin - 0.5, xmax + 0.5, math.Min(ymin, 0), math.Max(ymax, 0)
}
