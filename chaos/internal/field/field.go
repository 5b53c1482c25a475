// Package field reads the bounded values of experiments. Each reader returns
// zero for a field that is left out or wrong, and records what is wrong.
package field

import (
	"errors"
	"fmt"
	"time"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// The limits keep sums of counts and times far from overflow.
const (
	maxCount = 1_000_000_000
	maxTime  = 24 * time.Hour
)

// within reads a value and holds it to a range, unless it could not be read at all.
func within[T int64 | float64 | time.Duration](n *source.Node, read func() T, valid func(T) bool, demand string) T {
	if n == nil {
		return 0
	}
	before := faults(n)
	value := read()
	if valid(value) {
		return value
	}
	if value != 0 || faults(n) == before {
		n.Faultf("must be %s, not %v", demand, value)
	}
	return 0
}

func faults(n *source.Node) int {
	if err, ok := errors.AsType[*source.Error](n.Err()); ok {
		return err.Count()
	}
	return 0
}

// Count reads a whole number from 1.
func Count(n *source.Node) int {
	return int(within(n, n.Int, func(v int64) bool { return v >= 1 && v <= maxCount }, "from 1 to 1000000000"))
}

// Whole reads a whole number from 0.
func Whole(n *source.Node) int {
	return int(within(n, n.Int, func(v int64) bool { return v >= 0 && v <= maxCount }, "from 0 to 1000000000"))
}

// Share reads a number above 0 and at most 1.
func Share(n *source.Node) float64 {
	return within(n, n.Float, func(v float64) bool { return v > 0 && v <= 1 }, "above 0 and at most 1 (0.05 is 5%)")
}

// Amount reads a number from 0.
func Amount(n *source.Node) float64 {
	return within(n, n.Float, func(v float64) bool { return v >= 0 }, "0 or more")
}

// Span reads a length of time above 0.
func Span(n *source.Node) time.Duration {
	return within(n, n.Duration, func(v time.Duration) bool { return v > 0 && v <= maxTime }, "above 0 and at most 24h")
}

// Time reads a length of time from 0.
func Time(n *source.Node) time.Duration {
	return within(n, n.Duration, func(v time.Duration) bool { return v >= 0 && v <= maxTime }, "from 0 to 24h")
}

// OneOrMany returns the entries of a list, or a lone value.
func OneOrMany(n *source.Node) (nodes []*source.Node) {
	switch n.Kind() {
	case source.Null:
	case source.List:
		for _, entry := range n.All() {
			nodes = append(nodes, entry)
		}
	default:
		nodes = append(nodes, n)
	}
	return nodes
}

// UpTo reads a share from 0 to the most.
func UpTo(n *source.Node, most float64) float64 {
	return within(n, n.Float, func(v float64) bool { return v >= 0 && v <= most }, fmt.Sprintf("from 0 to %v (0.05 is 5%%)", most))
}
