package report

import (
	"fmt"
	"image/color"
	"math"

	"github.com/spillover-engine/spillover/internal/report/chart"
	"github.com/spillover-engine/spillover/lotsize"
)

// A heat map takes about 12 bytes a cell, and 200 with a tip.
const mostHeatCells, mostHeatRows, mostHeatTips = 150_000, 400, 4000

const (
	shadeClosed = iota
	shadeIdle
	shadeLight
	shadeHalf
	shadeBusy
	shadeFull
	shadeOver
)

var loadShades = []chart.Shade{
	shadeClosed: {Name: "no capacity", Color: color.NRGBA{0x56, 0x62, 0x72, 0xff}},
	shadeIdle:   {Name: "idle", Color: color.NRGBA{0xf0, 0xf3, 0xf7, 0xff}},
	shadeLight:  {Name: "under 50%", Color: color.NRGBA{0xd6, 0xe8, 0xf5, 0xff}},
	shadeHalf:   {Name: "under 80%", Color: color.NRGBA{0xa5, 0xce, 0xea, 0xff}},
	shadeBusy:   {Name: "under 99%", Color: earlyFill},
	shadeFull:   {Name: "full", Color: lateFill},
	shadeOver:   {Name: "over capacity", Color: color.NRGBA{0xb9, 0x3f, 0x00, 0xff}},
}

const estimateNote = "Savings are estimates from the plan's prices. To test one, replan with that capacity."

// LoadMap draws the [Bottlenecks] by period, each with the most that one more unit of capacity
// is estimated to save. Of very many resources it draws the tightest, and says so.
func LoadMap(p *lotsize.Problem, loads []ResourceLoad) chart.HeatMap {
	m := chart.HeatMap{Shades: append([]chart.Shade{}, loadShades...), Columns: labels(p), Headings: []string{"used"}}
	if p.HasOvertime() {
		m.Shades[shadeOver].Name = "overtime"
	}
	priced := len(loads) > 0 && loads[0].Saving != nil
	if priced {
		m.Headings, m.Note = append(m.Headings, "one more unit saves"), estimateNote
	}
	shown := first(loads, min(mostHeatCells/p.Horizon(), mostHeatRows))
	if n := len(loads) - len(shown); n > 0 {
		m.Note = fmt.Sprintf("The map leaves out the %s least tight. %s", Count(n, "resource"), m.Note)
	}
	for _, l := range shown {
		row := chart.HeatRow{Name: l.title(), Figures: []string{Percent(l.Use)}, Cells: make([]chart.HeatCell, p.Horizon())}
		if priced {
			row.Figures = append(row.Figures, l.bestWords(func(period int) string { return shortName(p, period) }))
		}
		for t := range row.Cells {
			cell := &row.Cells[t]
			if cell.Shade = l.shade(t); l.Load[t] > 0 && l.Capacity[t] > 0 {
				cell.Text = wholePercent(l.useIn(t))
			}
			if len(shown)*p.Horizon() <= mostHeatTips {
				cell.Tip = l.tip(p, t)
			}
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

func shortName(p *lotsize.Problem, period int) string {
	if len(p.Periods) == 0 {
		return periodName(p, period)
	}
	label := p.Label(period - 1)
	if runes := []rune(label); len(runes) > 16 {
		return string(runes[:15]) + "…"
	}
	return label
}

// wholePercent rounds away from 100%, so that a cell's figure agrees with its shade.
func wholePercent(use float64) string {
	percent := tidy(100 * use)
	if percent > 100 {
		return Number(math.Ceil(percent)) + "%"
	}
	return Number(max(math.Floor(percent), 1)) + "%"
}

func (l ResourceLoad) bestWords(name func(period int) string) string {
	period, saving := l.Best()
	switch {
	case period == 0 && l.down:
		return "unknown while down"
	case period == 0:
		return "nothing"
	}
	return "about " + headline(saving) + " in " + name(period)
}

func (l ResourceLoad) shade(t int) int {
	switch use := l.useIn(t); {
	case l.Load[t] > l.Capacity[t]+dust:
		return shadeOver
	case l.Capacity[t] == 0:
		return shadeClosed
	case use == 0:
		return shadeIdle
	case use < 0.5:
		return shadeLight
	case use < 0.8:
		return shadeHalf
	case use < nearlyFull:
		return shadeBusy
	}
	return shadeFull
}

func (l ResourceLoad) tip(p *lotsize.Problem, t int) string {
	tip := fmt.Sprintf("%s, %s: %s of %s", l.title(), periodName(p, t+1), Number(l.Load[t]), Number(l.Capacity[t]))
	if l.Overtime[t] > 0 {
		tip += ", with " + Number(l.Overtime[t]) + " in overtime"
	}
	if l.Saving != nil && l.Saving[t] >= 0.005 {
		tip += ". One more unit saves an estimated " + Money(l.Saving[t])
	}
	return tip
}
