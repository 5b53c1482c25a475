package chart

import (
	"fmt"
	"html"
	"html/template"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"
)

// A HeatMap is a grid of shaded cells, with a name before each row and figures after it.
type HeatMap struct {
	Shades  []Shade
	Columns []string
	// Headings stand over the rows' Figures.
	Headings []string
	Rows     []HeatRow
	// Note goes under the grid.
	Note string
}

// A Shade is a cell's colour. Its Name goes in the legend.
type Shade struct {
	Name  string
	Color color.NRGBA
}

// A HeatRow has a cell for each column, and a figure for each heading.
type HeatRow struct {
	Name    string
	Cells   []HeatCell
	Figures []string
}

// A HeatCell has an index in the map's Shades. Text shows where it fits, and Tip under the pointer.
type HeatCell struct {
	Shade     int
	Text, Tip string
}

const heatWidth, heatTop = 780, 36

// A heatCanvas is written by hand: the library's would spend an element on each of 100,000 cells.
type heatCanvas struct {
	strings.Builder
	left, cell, row float64
}

func widthOf(text string) float64 {
	return float64(draw.TextStyle{Font: sans, Handler: plot.DefaultTextHandler}.Width(text))
}

func hex(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func escaped(text string) string { return html.EscapeString(label(text, 300)) }

func (c *heatCanvas) text(x, y float64, anchor string, ink color.NRGBA, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" text-anchor="%s" fill="%s">%s</text>`, x, y+3, anchor, hex(ink), escaped(text))
}

// SVG draws the map, as wide as a chart for the whole page. The result is both a whole SVG file and safe in a page.
func (m HeatMap) SVG() template.HTML {
	c := &heatCanvas{row: 20}
	if len(m.Rows) > 16 {
		c.row = 12
	}
	for _, row := range m.Rows {
		c.left = max(c.left, widthOf(label(row.Name, 28))+8)
	}
	bottom := heatTop + c.row*float64(len(m.Rows))
	height := bottom + 2
	if m.Note != "" {
		height += 16
	}
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%dpt" height="%gpt" viewBox="0 0 %[1]d %[2]g" font-size="9" font-family="Liberation Sans, Arial, sans-serif">`, heatWidth, height)
	c.WriteString(`<rect width="100%" height="100%" fill="#fff"/>`)
	c.cell = (m.drawFigures(c) - c.left) / float64(max(len(m.Columns), 1))
	m.drawLegend(c)
	m.drawColumns(c)
	m.drawShades(c)
	m.drawTexts(c)
	c.text(0, bottom+10, "start", muted, m.Note)
	c.WriteString("</svg>")
	return template.HTML(c.String())
}

func (c *heatCanvas) middle(row int) float64 { return heatTop + c.row*(float64(row)+0.5) - 0.5 }

// drawFigures works from the right, and returns where the cells must end.
func (m HeatMap) drawFigures(c *heatCanvas) float64 {
	right := float64(heatWidth - 2)
	for k := len(m.Headings) - 1; k >= 0; k-- {
		width := widthOf(m.Headings[k])
		c.text(right, heatTop-8, "end", muted, m.Headings[k])
		for r, row := range m.Rows {
			width = max(width, widthOf(row.Figures[k]))
			c.text(right, c.middle(r), "end", Ink, row.Figures[k])
		}
		// A browser without the font takes a wider one.
		right -= 1.15*width + 10
	}
	return right
}

func (m HeatMap) drawLegend(c *heatCanvas) {
	x := 0.0
	for _, shade := range m.Shades {
		fmt.Fprintf(c, `<rect x="%.1f" y="3" width="14" height="9" rx="2" fill="%s"/>`, x, hex(shade.Color))
		c.text(x+18, 7.5, "start", Ink, shade.Name)
		x += widthOf(shade.Name) + 32
	}
}

func (m HeatMap) drawColumns(c *heatCanvas) {
	widest := 0.0
	for _, name := range m.Columns {
		widest = max(widest, widthOf(label(name, 16)))
	}
	every := max(int(math.Ceil((widest+6)/c.cell)), 1)
	for t := 0; t < len(m.Columns); t += every {
		x, name := c.left+c.cell*float64(t), label(m.Columns[t], 16)
		if every == 1 {
			c.text(x+c.cell/2, heatTop-8, "middle", muted, name)
		} else if widthOf(name) <= c.cell*float64(len(m.Columns)-t) {
			c.text(x, heatTop-8, "start", muted, name)
		}
	}
}

// drawShades draws one path for each shade, in units of cells, and then the gaps between them.
func (m HeatMap) drawShades(c *heatCanvas) {
	paths := make([][]byte, len(m.Shades))
	for r, row := range m.Rows {
		for t, end := 0, 0; t < len(row.Cells); t = end {
			shade := row.Cells[t].Shade
			for end < len(row.Cells) && row.Cells[end].Shade == shade {
				end++
			}
			paths[shade] = fmt.Appendf(paths[shade], "M%d %dh%dv1H%[1]dz", t, r, end-t)
		}
	}
	fmt.Fprintf(c, `<g transform="translate(%.1f %d) scale(%g %g)" shape-rendering="crispEdges">`, c.left, heatTop, c.cell, c.row)
	for k, path := range paths {
		fmt.Fprintf(c, `<path fill="%s" d="%s"/>`, hex(m.Shades[k].Color), path)
	}
	c.WriteString(`<path fill="#fff" d="`)
	for r := range m.Rows {
		fmt.Fprintf(c, "M0 %dh%dv%.3fH0z", r+1, len(m.Columns), -1/c.row)
	}
	for t := 1; c.cell >= 6 && t < len(m.Columns); t++ {
		fmt.Fprintf(c, "M%d 0v%dh%.4fV0z", t, len(m.Rows), -1/c.cell)
	}
	c.WriteString(`"/></g>`)
}

func (m HeatMap) drawTexts(c *heatCanvas) {
	for r, row := range m.Rows {
		c.text(0, c.middle(r), "start", Ink, label(row.Name, 28))
		for t, cell := range row.Cells {
			x := c.left + c.cell*float64(t)
			if cell.Text != "" && c.cell >= 28 && widthOf(cell.Text)+3 <= c.cell {
				c.text(x+c.cell/2, c.middle(r), "middle", inkOn(m.Shades[cell.Shade].Color), cell.Text)
			}
			if cell.Tip != "" {
				fmt.Fprintf(c, `<rect x="%.1f" y="%g" width="%.1f" height="%g" opacity="0"><title>%s</title></rect>`,
					x, heatTop+c.row*float64(r), c.cell, c.row, escaped(cell.Tip))
			}
		}
	}
}

func inkOn(fill color.NRGBA) color.NRGBA {
	if color.GrayModel.Convert(fill).(color.Gray).Y < 128 {
		return color.NRGBA{0xff, 0xff, 0xff, 0xff}
	}
	return Ink
}
