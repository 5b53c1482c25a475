package protocol

import (
	"math"
	"strconv"
	"strings"
)

// An Amount is capacity in millionths of a unit, so that sums are exact.
type Amount int64

const amountDecimals = 6

// Supply converts a capacity. What is finer than a millionth is rounded down,
// which keeps every plan feasible.
func Supply(capacity float64) Amount {
	whole, _ := millionths(capacity)
	return whole
}

// Need converts a usage or a setup time. What is finer than a millionth is
// rounded up, which keeps every plan feasible.
func Need(usage float64) Amount {
	whole, exact := millionths(usage)
	if !exact {
		whole++
	}
	return whole
}

// Float returns the amount in units of capacity.
func (a Amount) Float() float64 { return float64(a) / math.Pow10(amountDecimals) }

// millionths reads v to 15 significant digits, as a spreadsheet does, so that
// float noise such as 0.30000000000000004 counts as the decimal it stands for.
func millionths(v float64) (whole Amount, exact bool) {
	const digits = 15
	if v == math.Trunc(v) {
		return Amount(v) * 1e6, true
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
	n, _ := strconv.ParseInt(strings.Replace(mantissa, ".", "", 1), 10, 64)
	shift, _ := strconv.Atoi(exponent)
	exact = true
	for shift += amountDecimals - (digits - 1); shift > 0; shift-- {
		n *= 10
	}
	for ; shift < 0 && n > 0; shift++ {
		exact = exact && n%10 == 0
		n /= 10
	}
	return Amount(n), exact
}
