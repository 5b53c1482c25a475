//go:build external

package api

import (
	"context"
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// A tab is a page in Chromium.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func newTab(t *testing.T) tab {
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	t.Cleanup(cancel)
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.WindowSize(1440, 900), chromedp.WSURLReadTimeout(time.Minute),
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
	for deadline := time.Now().Add(30 * time.Second); !run(b, chromedp.Evaluate[bool](script)); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.t.Fatalf("never true: %s\n%s", script, run(b, chromedp.Evaluate[string]("document.body.innerText")))
		}
	}
}

func (b tab) sees(selector, text string) {
	b.t.Helper()
	b.until(fmt.Sprintf(`(e => e !== null && e.checkVisibility() && e.innerText.includes(%q))(document.querySelector(%q))`, text, selector))
}

// open shows a site's page, and counts what goes wrong in it.
func (s *site) open() tab {
	b := newTab(s.t)
	run(b, chromedp.Navigate(s.URL))
	b.do(`window.breaches = 0; for (const kind of ["securitypolicyviolation", "error", "unhandledrejection"]) addEventListener(kind, () => breaches++)`)
	return b
}

func (b tab) do(script string) {
	b.t.Helper()
	run(b, chromedp.Evaluate[bool](script+"; true"))
}

func (b tab) click(selector string) {
	b.t.Helper()
	b.until(fmt.Sprintf(`(e => e !== null && e.checkVisibility() && !e.disabled)(document.querySelector(%q))`, selector))
	run(b, chromedp.Click(selector))
}

// press types at whatever has the focus.
func (b tab) press(keys ...string) {
	b.t.Helper()
	for _, key := range keys {
		run(b, chromedp.KeyEvent(key))
	}
}

func (b tab) focused(id string) {
	b.t.Helper()
	b.until(fmt.Sprintf(`document.activeElement.id === %q`, id))
}

// time logs how long a script takes, layout included. It runs 50 times, with n counting.
func (b tab) time(what, script string) {
	b.t.Helper()
	b.t.Logf("%s: %.1f ms", what, run(b, chromedp.Evaluate[float64](`{const began = performance.now();
		for (let n = 0; n < 50; n++) { `+script+`; grid.offsetHeight }; (performance.now() - began) / 50}`)))
}

// upload chooses a file, as the system's dialog would.
func (b tab) upload(name, content string) {
	b.t.Helper()
	b.do(fmt.Sprintf(`{const chosen = new DataTransfer(), input = document.getElementById("file");
		chosen.items.add(new File([%q], %q)); input.files = chosen.files; input.dispatchEvent(new Event("change"))}`, content, name))
}
