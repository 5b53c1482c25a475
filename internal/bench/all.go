package bench

import (
	"context"

	"golang.org/x/sync/errgroup"
)

// All runs every solver on every case, with this many cases under way at once.
// It calls report with each outcome, from several goroutines if jobs is above 1.
func (r *Runner) All(ctx context.Context, solvers []string, cases []Case, jobs int, report func(Outcome)) ([]Result, error) {
	results := make([]Result, len(cases))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for i, c := range cases {
		results[i].Case = c
		group.Go(func() error {
			for _, solver := range solvers {
				outcome, err := r.Solve(ctx, solver, c)
				if err != nil {
					return err
				}
				results[i].Outcomes = append(results[i].Outcomes, outcome)
				report(outcome)
			}
			return nil
		})
	}
	return results, group.Wait()
}
