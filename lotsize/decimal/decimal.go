// Package decimal treats floats as the decimal numbers that people typed.
package decimal

import (
	"math"
	"strconv"
)

// Tidy keeps 15 significant digits, as a spreadsheet does, so that 0.1 + 0.2 is 0.3.
func Tidy(value float64) float64 {
	if value != math.Trunc(value) {
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
	}
	return value
}

// Whole returns the nearest whole number, and whether value is no further from
// it than the float noise of a spreadsheet, as in 572.9999999999999.
func Whole(value float64) (nearest float64, ok bool) {
	nearest = math.Round(value)
	return nearest, math.Abs(value-nearest) <= max(1e-9, 1e-14*math.Abs(value))
}

// Format writes the shortest text that reads back as value, with an exponent
// only if it is very large or small.
func Format(value float64) string {
	if size := math.Abs(value); size >= 1e21 || size < 1e-9 {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
