//go:build external

package api

import (
	"context"
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/service"
)

// A tab is a page in Chromium.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func newTab(t *testing.T) tab {
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	t.Cleanup(cancel)
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.WindowSize(1200, 1400), chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return tab{t, ctx}
}

func run[T any](b tab, action chromedp.Action[T]) T {
	b.t.Helper()
	result, err := chromedp.Run(b.ctx, action)
	must(b.t, err)
	return result
}

// until waits for a script to come true.
func (b tab) until(script string) {
	b.t.Helper()
	for deadline := time.Now().Add(45 * time.Second); !run(b, chromedp.Evaluate[bool](script)); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.t.Fatalf("never true: %s\n%s", script, run(b, chromedp.Evaluate[string]("document.body.innerText")))
		}
	}
}

func (b tab) sees(selector, text string) {
	b.t.Helper()
	b.until(fmt.Sprintf(`(e => e.checkVisibility() && e.innerText.includes(%q))(document.querySelector(%q))`, text, selector))
}

func TestThePageChangesACapacity(t *testing.T) {
	const markup = "<script>alert(1)</script>"
	problem := example(t)
	problem.Items[3].Name, problem.Periods[3] = markup, "<b id=x>W4"
	s := starting(t, problem, service.Options{AllowFaults: true}, Options{Token: token})
	<-s.plant.Ready()
	b := newTab(t)
	run(b, chromedp.Navigate(s.URL))
	run(b, chromedp.Evaluate[bool](`window.breaches = 0; addEventListener("securitypolicyviolation", () => breaches++); true`))
	b.sees("#login", "needs its token")
	run(b, chromedp.SendKeys("#token", token))
	run(b, chromedp.Click("#enter"))
	before := report.Money(s.plant.Current().Plan.Cost.Total)
	b.sees("#cost", before)
	b.until(`["load-chart", "cost-chart"].every(id => document.getElementById(id).naturalWidth > 0)`)
	chart := run(b, chromedp.Evaluate[string](`document.getElementById("load-chart").src`))

	run(b, chromedp.SendKeys("#period", "<"))
	run(b, chromedp.SendKeys("#capacity", "100"))
	run(b, chromedp.Click("#preview"))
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
	run(b, chromedp.Click("#crash"))
	b.sees("#events", "agents crashed")
	b.until(`document.scripts.length === 1 && !document.getElementById("x") && breaches === 0`)

	s.Close()
	b.sees("#state", "offline")
}
