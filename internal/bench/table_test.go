package bench

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestTableMeasuresEveryoneAgainstTheBestBound(t *testing.T) {
	found := func(cost, bound, seconds float64) Outcome {
		return Outcome{Cost: &cost, Bound: &bound, Finished: true, usage: usage{seconds, 2e6}}
	}
	got := Table([]string{"ours", "peer"}, []Result{
		{Case{Group: "50", Published: published[50]}, []Outcome{found(102, 90, 1), found(101, 100, 4)}},
		{Case{Group: "50", Known: 200}, []Outcome{found(208, 150, 2), {usage: usage{Seconds: 10}}}},
	})
	want := `| Items | ours | peer | As published | Its CPLEX |
| --- | --- | --- | --- | --- |
| 50 | 3.000%, 1.5 s | 1.000%, 7 s (1 of 2) | 28%, 0.011 s | 0.05 to 0.69 s |
| All | 3.000%, 1.5 s | 1.000%, 7 s (1 of 2) |  |  |
| Worst gap | 4.000% | 1.000% |  |  |
| At the time limit | 0 of 2 | 1 of 2 |  |  |
| Peak memory | 2 MB | 2 MB |  |  |
`
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("table (-want +got):\n%s", diff)
	}
}
