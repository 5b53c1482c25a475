// Package stats has the few statistics that results and sweeps report.
package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Quantile returns the nearest rank among sorted values, or zero if there are none.
func Quantile[T any](sorted []T, share float64) (value T) {
	if len(sorted) == 0 {
		return value
	}
	return sorted[max(int(math.Ceil(share*float64(len(sorted))))-1, 0)]
}

const confidence = 0.95

// Mean returns the mean with its 95% interval by Student's t. The interval of
// fewer than two values, and the mean of none, are NaN.
func Mean(values []float64) (mean, low, high float64) {
	mean, deviation := stat.MeanStdDev(values, nil)
	n := float64(len(values))
	if n < 2 {
		return mean, math.NaN(), math.NaN()
	}
	half := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile((1+confidence)/2) * stat.StdErr(deviation, n)
	return mean, mean - half, mean + half
}

// Share returns the share of ones among zeros and ones with Wilson's 95%
// interval, which stays honest when all are alike.
func Share(values []float64) (share, low, high float64) {
	share, n, z := stat.Mean(values, nil), float64(len(values)), distuv.UnitNormal.Quantile((1+confidence)/2)
	centre, half := share+z*z/(2*n), z*math.Sqrt(share*(1-share)/n+z*z/(4*n*n))
	return share, max((centre-half)/(1+z*z/n), 0), min((centre+half)/(1+z*z/n), 1)
}
