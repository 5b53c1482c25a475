package stats

import (
	"math"
	"testing"
)

func near(t *testing.T, got, want [3]float64) {
	t.Helper()
	for i := range got {
		if !(math.Abs(got[i]-want[i]) < 1e-4) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func three(a, b, c float64) [3]float64 { return [3]float64{a, b, c} }

func TestIntervalsMatchTheTables(t *testing.T) {
	// With 4 degrees of freedom t is 2.7764, and the standard error here is the root of a half.
	near(t, three(Mean([]float64{1, 2, 3, 4, 5})), three(3, 1.03676, 4.96324))
	// With no failure in n, Wilson's lower end is n / (n + 1.96²).
	near(t, three(Share([]float64{1, 1, 1, 1, 1})), three(1, 0.56552, 1))
	if mean, low, _ := Mean([]float64{7}); mean != 7 || !math.IsNaN(low) {
		t.Errorf("one value gave %v from %v", mean, low)
	}
}

func TestQuantileIsTheNearestRank(t *testing.T) {
	values := make([]float64, 200)
	for i := range values {
		values[i] = float64(i + 1)
	}
	near(t, three(Quantile(values, 0.5), Quantile(values, 0.99), Quantile(values, 1)), three(100, 198, 200))
}
