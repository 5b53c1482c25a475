package service

import (
	"fmt"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

// BenchmarkChange shows what durability adds to a change, on the paper's plant.
func BenchmarkChange(b *testing.B) {
	problem, err := lotsize.Generate(lotsize.Generator{Items: 100})
	must(b, err)
	for _, durable := range []bool{false, true} {
		b.Run(fmt.Sprint("durable=", durable), func(b *testing.B) {
			opts := Options{Engine: actors.Options{Strategy: actors.Standing}}
			if durable {
				opts.State = opened(b, b.TempDir())
			}
			p, err := Start(problem, opts)
			must(b, err)
			defer p.Close()
			<-p.Ready()
			for amount := -100.0; b.Loop(); amount = -amount {
				change(b, p, addCapacity(50, amount))
			}
		})
	}
}
