//go:build external

package api

import (
	"fmt"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

func TestThePageShutsARobotByKeyboard(t *testing.T) {
	const markup = "<b id=x>crew"
	problem := cell(t)
	problem.Resources[2].Name, problem.Items[0].Routes[0].Uses[1].Resource, problem.Items[2].Routes[0].Uses[0].Resource = markup, markup, markup
	s := refining(t, problem)
	b := s.open()
	b.sees("#use-title", "Bottleneck")
	b.press("r")
	b.sees("#heat-key", "estimate")
	b.sees("#shown", "3 resources")
	b.sees("#grid [role=rowheader]", markup)
	b.sees("#grid [role=rowheader]", "≈")

	b.press("/", kb.Backspace, "robot-1", kb.Enter, kb.ArrowRight)
	b.sees("#cell-title", "robot-1 in W2")
	b.sees("#particulars", "estimate")
	b.do(`grid.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight", shiftKey: true}))`)
	b.until(`document.querySelectorAll("#grid [aria-selected=true]").length === 2`)
	b.press("0", kb.Enter)
	b.sees("#result-title", "Capacity of 0 for robot-1 from W2 through W3")
	b.sees("#grid .altered", "shut")
	b.sees("#moves", "slow")
	equal(t, "capacity", b.apply(s, 2).Resources[0].Capacity, []float64{80, 0, 0, 80, 80, 80})

	b.click("#view-item")
	b.click("#cell-3-5")
	b.click("#routes button")
	b.sees("#cell-title", markup+" in W5")
	b.click("#shut")
	crew := b.apply(s, 3).Resources[2]
	equal(t, "the crew", []float64{crew.Capacity[4], crew.Overtime.At(4), crew.Overtime.At(3)}, []float64{0, 0, 6})
	b.until(`!document.getElementById("x") && breaches === 0`)
}

func TestThePagePinsOnARouteAndClosesAWeek(t *testing.T) {
	s := refining(t, cell(t))
	b := s.open()
	b.sees("#cell-2-1", "+25")
	b.click("#cell-2-3")
	b.sees("#rules", "a lot made now arrives in W4")
	plan := s.plant.Current().Plan
	gear := &plan.Problem.Items[1]
	b.sees("#facts div:last-child", fmt.Sprint(gear.Stock(gear.Lots(&plan.Items[1]))[2]))

	b.click("#cell-1-2")
	b.sees("#rules", "a multiple of 12")
	b.press("p", "7", kb.Tab, kb.Tab)
	b.focused("route")
	b.press("s")
	b.click("#preview-pin")
	b.sees("#cell-1-2 .routes", "slow")
	equal(t, "pins", b.apply(s, 2).Items[0].Pins, []lotsize.Pin{{Period: 2, Quantity: 7, Route: "slow"}})
	b.click("#cell-1-2")
	b.sees("#routes .pinned", "7")
	b.click("#unpin")
	equal(t, "pins", len(b.apply(s, 3).Items[0].Pins), 0)

	b.click("#open-week")
	b.click("#week-resources summary")
	run(b, chromedp.SendKeys("#week-resource-2-0", "45"+kb.Enter))
	rolled := b.apply(s, 4)
	equal(t, "the new week", []any{rolled.Periods[5], rolled.Resources[0].Capacity[5], rolled.Resources[1].Capacity[5]}, []any{"W7", 80.0, 45.0})

	s.want(200, postChanges, `[{"kind": "rule", "item": "bracket", "rule": "min_lot", "set": 6000}]`)
	b.sees("#trouble", "smallest lot is 6000")
	b.until(`breaches === 0`)
}

func TestThePageStaysQuickWithManyResources(t *testing.T) {
	problem, err := lotsize.Generate(lotsize.Generator{Items: 2000, Periods: 52})
	must(t, err)
	for r := range 200 {
		problem.Resources = append(problem.Resources, lotsize.Resource{Name: fmt.Sprint("robot-", r), Capacity: slices.Repeat(problem.Capacity[:1], 52)})
	}
	problem.Capacity = nil
	for i := range problem.Items {
		for j, name := range []string{"usual", "spare"} {
			use := lotsize.Use{Resource: problem.Resources[(i+j)%200].Name}
			problem.Items[i].Routes = append(problem.Items[i].Routes, lotsize.Route{Name: name, Uses: []lotsize.Use{use}})
		}
	}
	s := starting(t, problem, service.Options{}, Options{})
	<-s.plant.Ready()
	b := s.open()
	b.sees("#shown", "2,000 items")
	t.Logf("first grid within %.0f ms", run(b, chromedp.Evaluate[float64](`performance.now()`)))
	for _, key := range []string{"PageDown", "r"} {
		b.time(key+" from the items", fmt.Sprintf(`grid.dispatchEvent(new KeyboardEvent("keydown", {key: %q, bubbles: true}))`, key))
	}
	b.click("#view-resource")
	b.time("down the resources", `grid.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowDown"}))`)
	b.do(`grid.dispatchEvent(new KeyboardEvent("keydown", {key: "End", ctrlKey: true}))`)
	b.until(`document.getElementById("cell-200-52") !== null && document.querySelectorAll("[role=gridcell]").length < 900 && breaches === 0`)
}
