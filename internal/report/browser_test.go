//go:build external

package report

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

func TestMapWorksInABrowser(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plan.html")
	if err := os.WriteFile(path, []byte(pageOf(t, markupPage())), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox, chromedp.WindowSize(1200, 2000), chromedp.WSURLReadTimeout(time.Minute))...)
	defer cancel()
	ctx, cancel = chromedp.NewContext(ctx)
	defer cancel()

	const firstCell = `(box => [box.x + layout.label + 9, box.y + headerHeight + 9])(canvas.getBoundingClientRect())`
	const lateColor = `pen.getImageData(layout.label + layout.cell * 0.85, headerHeight + 4, 1, 1).data.join()`
	do(ctx, t, chromedp.Navigate("file://"+path))
	mentions(t, do(ctx, t, chromedp.Evaluate[string](lateColor)), "242,177,52")

	at := do(ctx, t, chromedp.Evaluate[[2]float64](firstCell))
	do(ctx, t, chromedp.MouseEvent("mouseMoved", at[0], at[1]))
	mentions(t, do(ctx, t, chromedp.Evaluate[string](`byId("tip").hidden ? "hidden" : byId("tip").textContent`)), "</script><b id=x>", "9 on time, 3 late", "Made: 9, was 4")

	do(ctx, t, chromedp.SendKeys("#filter", "PLA"))
	mentions(t, do(ctx, t, chromedp.Evaluate[string](`byId("shown").textContent`)), "1 of 2")
}

func do[T any](ctx context.Context, t *testing.T, action chromedp.Action[T]) T {
	t.Helper()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		t.Fatal(err)
	}
	return result
}
