//go:build external

package api

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"github.com/spillover-engine/spillover/internal/node"
	"github.com/spillover-engine/spillover/internal/node/gateway"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

// withFirms returns the example plant, with its first item at acme and the rest at bolt, and what stops each.
func withFirms(t *testing.T) (*site, map[string]func()) {
	whole, opts := example(t), service.Options{}
	own := &lotsize.Problem{Periods: whole.Periods, Capacity: whole.Capacity}
	plant, err := node.NewPlant(own, &opts, node.PlantOptions{Firms: []string{"acme", "bolt"}, Grace: 3 * time.Second})
	must(t, err)
	t.Cleanup(plant.Close)
	dialer, err := gateway.NewDialer()
	must(t, err)
	address, err := plant.Listen("127.0.0.1:0", nil)
	must(t, err)
	s, stops := starting(t, own, opts, Options{}), map[string]func(){}
	for name, items := range map[string][]lotsize.Item{"acme": whole.Items[:1], "bolt": whole.Items[1:]} {
		problem := *own
		problem.Items = slices.Clone(items)
		firm, err := node.New(node.Options{Name: name, Plant: address, Problem: &problem})
		must(t, err)
		ctx, cancel := context.WithCancel(t.Context())
		var running sync.WaitGroup
		running.Go(func() { _ = firm.Run(ctx, dialer) })
		stops[name] = func() { cancel(); running.Wait() }
		t.Cleanup(stops[name])
	}
	<-s.plant.Ready()
	return s, stops
}

func TestThePageClosesAWeekWithNodesAndRetiresALostFirm(t *testing.T) {
	s, stops := withFirms(t)
	b := s.open()
	b.sees("#nodes", "acme")
	b.click("#open-week")
	b.sees("#week-rows", "at its node")
	b.click("#week-0-1")
	b.press("9000", kb.Enter)
	b.sees("#result", "There is no preview")
	b.click("#apply")
	b.sees("#result", "Applied.")
	if plan := s.plant.Current().Plan; plan.Problem.Elapsed != 1 || plan.Status != lotsize.Converged || plan.Items[0].Unmet < 7000 {
		t.Errorf("after %d weeks the plan is %s, and the new demand left %+v", plan.Problem.Elapsed, plan.Status, plan.Items[0])
	}

	stops["bolt"]()
	b.sees("#trouble", "node bolt is lost")
	b.sees("#state", "degraded")
	b.sees("#nodes", "their demand is unmet")
	b.until(`!document.getElementById("trouble").innerText.includes("\n")`)
	s.want(200, "GET /api/v1/status", "").mentions(t, `"lost":true`)
	b.do(`document.querySelector("#nodes button").click()`)
	b.sees("#result", "Its items leave the plan")
	b.click("#apply")
	b.sees("#state", "converged")
	b.sees("#nodes", "no part in the plan")
	equal(t, "items", len(s.plant.Current().Plan.Items), 1)
	b.until(`breaches === 0`)
}
