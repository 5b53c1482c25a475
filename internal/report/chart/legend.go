package chart

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A legend runs in rows above the plot; the library's would cover the data.
type legend []Series

func (l *legend) add(s Series) {
	if s.Name != "" {
		s.Name = label(s.Name, 60)
		*l = append(*l, s)
	}
}

// draw returns the height that the legend took.
func (l legend) draw(area draw.Canvas) vg.Length {
	const row, swatch, gap = 15, 14, 5
	if len(l) == 0 {
		return gap
	}
	style := draw.TextStyle{Color: Ink, Font: sans, YAlign: draw.YCenter, Handler: plot.DefaultTextHandler}
	x, y := area.Min.X, area.Max.Y-row/2
	for _, s := range l {
		width := swatch + gap + style.Width(s.Name)
		if x > area.Min.X && x+width > area.Max.X {
			x, y = area.Min.X, y-row
		}
		switch s.Mark {
		case Bars:
			area.StrokeLine2(draw.LineStyle{Color: s.Color, Width: 8}, x, y, x+swatch, y)
		case Dots:
			area.DrawGlyph(s.dot(), vg.Point{X: x + swatch/2, Y: y})
		default:
			area.StrokeLine2(s.stroke(), x, y, x+swatch, y)
		}
		area.FillText(style, vg.Point{X: x + swatch + gap, Y: y + 1}, s.Name)
		x += width + 3*gap
	}
	return area.Max.Y - y + row
}
