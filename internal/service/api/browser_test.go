//go:build external

package api

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

func TestThePageChangesACapacity(t *testing.T) {
	const markup = "<script>alert(1)</script>"
	problem := example(t)
	problem.Items[3].Name, problem.Periods[3] = markup, "<b id=x>W4"
	s := starting(t, problem, service.Options{AllowFaults: true}, Options{Token: token})
	<-s.plant.Ready()
	b := s.open()
	b.sees("#login", "needs its token")
	run(b, chromedp.SendKeys("#token", token))
	run(b, chromedp.Click("#enter"))
	before := report.Money(s.plant.Current().Plan.Cost.Total)
	b.sees("#cost", before)
	b.until(`["load-chart", "cost-chart"].every(id => document.getElementById(id).naturalWidth > 0)`)
	chart := run(b, chromedp.Evaluate[string](`document.getElementById("load-chart").src`))

	b.click("#cell-0-4")
	b.sees("#cell-title", "<b id=x>W4")
	b.press("100", kb.Enter)
	b.sees("#result", "If you apply this, the cost rises")
	b.sees("#moves", markup)
	equal(t, "revision after the preview", s.plant.Current().Revision, 1)

	run(b, chromedp.Click("#apply"))
	b.sees("#result", "Applied.")
	after := s.plant.Current().Plan
	equal(t, "capacity", after.Problem.Capacity, []float64{200, 200, 200, 100, 200, 200})
	equal(t, "the cost moved", report.Money(after.Cost.Total) != before, true)
	b.sees("#cost", report.Money(after.Cost.Total))
	b.until(fmt.Sprintf(`(img => img.src !== %q && img.naturalWidth > 0)(document.getElementById("load-chart"))`, chart))

	s.want(200, "POST /api/v1/changes", `[{"kind": "demand", "item": "`+markup+`", "period": 1, "add": 1}]`, "Authorization: Bearer "+token)
	b.sees("#events", markup)
	b.sees("#revisions", markup)
	b.click("#cell-4-4")
	b.sees("#why", "<b id=x>W4 is met")
	run(b, chromedp.Click("#crash"))
	b.sees("#events", "agents crashed")
	b.until(`document.scripts.length === 1 && !document.getElementById("x") && breaches === 0`)

	s.Close()
	b.sees("#state", "offline")
}

func (b tab) apply(s *site, revision int) *lotsize.Problem {
	b.t.Helper()
	b.sees("#result", "If you apply this")
	equal(b.t, "revision during the preview", int(s.plant.Current().Revision), revision-1)
	b.focused("apply")
	b.press(kb.Enter)
	b.sees("#result", "Applied.")
	b.sees("#about", fmt.Sprintf("revision %d,", revision))
	b.sees("#revisions td", fmt.Sprint(revision))
	return s.plant.Current().Plan.Problem
}

func TestThePageClosesAWeekEditsAnOrderAndUndoesIt(t *testing.T) {
	s := ready(t, service.Options{Engine: actors.Options{Strategy: actors.Refined}}, Options{})
	first, b := s.plant.Current(), s.open()
	b.click("#open-week")
	run(b, chromedp.SendKeys("#week-label-0", kb.End+kb.Backspace+"9"))
	run(b, chromedp.SendKeys("#week-1-0", "12"))
	b.press(kb.Tab, "35", kb.ArrowDown, "55", kb.Enter)
	b.sees("#week-error", `after "W6" comes "W7"`)
	run(b, chromedp.SendKeys("#week-label-0", kb.End+kb.Backspace+"7"+kb.Enter))
	rolled := b.apply(s, 2)
	equal(t, "periods", rolled.Periods, []string{"W2", "W3", "W4", "W5", "W6", "W7"})
	equal(t, "count and demands", []int64{rolled.Items[1].InitialStock, rolled.Items[1].Demand[5], rolled.Items[2].Demand[5]}, []int64{12, 35, 55})
	closed := s.plant.Current()

	// Unlike a keyboard, chromedp types a key even if the page has taken it.
	b.press("/", kb.Backspace, "gea", kb.Enter, kb.ArrowRight)
	b.sees("#shown", "1 of 4")
	b.sees("#cell-title", "gear in W3")
	b.sees("#why", "on time")
	b.press("90", kb.Enter)
	b.sees("#grid .edited", "90")
	b.until(`document.getElementById("only").value === "changed"`)
	equal(t, "demand", b.apply(s, 3).Items[1].Demand[1], 90)

	b.click("#undo")
	b.apply(s, 4)
	equal(t, "plan after the undo", string(s.plant.Current().PlanJSON), string(closed.PlanJSON))
	b.click("#revisions tr:last-child button")
	b.apply(s, 5)
	equal(t, "problem after going back", string(s.plant.Current().ProblemJSON), string(first.ProblemJSON))
	b.sees("#cell-0-1", "W1")
	b.until(`breaches === 0`)
}

func TestThePagePinsFreezesAndTakesATable(t *testing.T) {
	s := ready(t, service.Options{}, Options{})
	b := s.open()
	b.click("#cell-1-3")
	b.press("p", "7", kb.Enter)
	b.sees("#result", "If you apply this")
	s.want(200, "POST /api/v1/changes", outage)
	b.click("#apply")
	b.sees("#stale", "nothing was applied")
	equal(t, "pins", b.apply(s, 3).Items[0].Pins, []lotsize.Pin{{Period: 3, Quantity: 7}})

	b.click("#open-freeze")
	b.click("#preview-freeze")
	equal(t, "frozen", b.apply(s, 4).Frozen, 1)

	b.upload("next.csv", "item,W2,W3,W4,W5,W6,W7\ngear,1.5,2,3,4,5,6\n")
	b.sees("#choices", "round: up")
	b.click("#choices button")
	b.sees("#outcome", "--round up")
	run(b, chromedp.SendKeys("#reading", kb.End+kb.Backspace+kb.Backspace+"down"+kb.Enter))
	b.sees("#outcome", "--round down")
	equal(t, "demand", b.apply(s, 5).Items[1].Demand, []int64{1, 2, 3, 4, 5, 6})

	b.do(`HTMLAnchorElement.prototype.click = function () { window.saved = this.download }`)
	b.click("#download")
	b.until(`window.saved === "plan-5.xlsx" && breaches === 0`)
}

func TestThePageDrawsOnlyWhatIsInView(t *testing.T) {
	problem, err := lotsize.Generate(lotsize.Generator{Items: 2000, Periods: 52})
	must(t, err)
	for k := range problem.Capacity {
		problem.Capacity[k] *= 25
	}
	s := starting(t, problem, service.Options{}, Options{})
	<-s.plant.Ready()
	b := s.open()
	b.sees("#shown", "2,000 items")
	t.Logf("first grid within %.0f ms", run(b, chromedp.Evaluate[float64](`performance.now()`)))
	for what, step := range map[string]string{
		"page down":     `grid.dispatchEvent(new KeyboardEvent("keydown", {key: "PageDown"}))`,
		"search":        `search.value = String(n); search.dispatchEvent(new Event("input")); grid.offsetHeight; search.value = ""`,
		"week's dialog": `document.getElementById("open-week").click(); week.offsetHeight; week.close()`,
	} {
		b.do(`search.dispatchEvent(new Event("input"))`)
		b.time(what, step)
	}
	b.do(`search.dispatchEvent(new Event("input")); grid.dispatchEvent(new KeyboardEvent("keydown", {key: "End", ctrlKey: true}))`)
	b.sees("#cell-title", problem.Items[1999].Name+" in period 52")
	b.until(`document.getElementById("cell-2000-52") !== null && document.querySelectorAll("[role=gridcell]").length < 600 && breaches === 0`)
}
