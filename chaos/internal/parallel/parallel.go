// Package parallel shares numbered jobs among goroutines.
package parallel

import (
	"cmp"
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Each begins jobs 0 to count-1 in order, until one fails or says that there
// are enough. Jobs that have begun by then are finished, so those done never
// have a gap. Zero workers means one for each core.
func Each(ctx context.Context, workers, count int, job func(ctx context.Context, i int) (enough bool, err error)) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	var stop atomic.Bool
	for range min(cmp.Or(workers, runtime.GOMAXPROCS(0)), count) {
		group.Go(func() error {
			for !stop.Load() {
				i := int(next.Add(1) - 1)
				if i >= count {
					break
				}
				enough, err := job(ctx, i)
				if err != nil {
					return err
				}
				if enough {
					stop.Store(true)
				}
			}
			return nil
		})
	}
	return group.Wait()
}
