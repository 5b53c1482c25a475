package source

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spillover-engine/spillover/lotsize/decimal"
)

// is reports whether n has the kind, and records a fault if it has another.
func (n *Node) is(kind Kind) bool {
	if n == nil || n.kind == kind {
		return n != nil
	}
	found := n.kind.String()
	switch n.kind {
	case Text:
		found = "the text " + strconv.Quote(shorten(n.text))
	case Number, Bool:
		found = shorten(n.text)
	}
	n.Faultf("must be %v, not %s", kind, found)
	return false
}

func shorten(text string) string {
	const longest = 60
	if len(text) <= longest {
		return text
	}
	return strings.ToValidUTF8(text[:longest], "") + "…"
}

// Text returns text. A number counts as it was spelled, so that a part number
// needs no quotes.
func (n *Node) Text() string {
	if n.Kind() == Number || n.is(Text) {
		return n.text
	}
	return ""
}

// OneOf returns text that is among the known values, or else "".
func (n *Node) OneOf(known ...string) string {
	if !n.is(Text) {
		return ""
	}
	if !slices.Contains(known, n.text) {
		n.Faultf("%q is unknown%s", shorten(n.text), choices(n.text, known))
		return ""
	}
	return n.text
}

// Bool returns true or false.
func (n *Node) Bool() bool { return n.is(Bool) && strings.EqualFold(n.text, "true") }

// Float returns a finite number.
func (n *Node) Float() float64 {
	if !n.is(Number) {
		return 0
	}
	value, err := strconv.ParseFloat(strings.ReplaceAll(n.text, "_", ""), 64)
	if err != nil {
		n.Faultf("must be a finite decimal number, not %s", shorten(n.text))
		return 0
	}
	return value
}

// Int returns a whole number. It accepts 20.0, 2e1 and float noise such as 572.9999999999999.
func (n *Node) Int() int64 {
	if !n.is(Number) {
		return 0
	}
	if value, err := strconv.ParseInt(n.text, 10, 64); err == nil {
		return value
	}
	switch value, whole := decimal.Whole(n.Float()); {
	case !whole:
		n.Faultf("must be a whole number, not %s", shorten(n.text))
	case math.Abs(value) >= math.MaxInt64:
		n.Faultf("%s is too large", shorten(n.text))
	default:
		return int64(value)
	}
	return 0
}

// Uint returns a whole number that is not negative, such as a seed.
func (n *Node) Uint() uint64 {
	if !n.is(Number) {
		return 0
	}
	if value, err := strconv.ParseUint(n.text, 10, 64); err == nil {
		return value
	}
	value := n.Int()
	if value < 0 {
		n.Faultf("must not be negative, and is %d", value)
		return 0
	}
	return uint64(value)
}

// Duration returns a length of time with its unit, such as 50ms or 10s.
func (n *Node) Duration() time.Duration {
	if n == nil {
		return 0
	}
	value, err := time.ParseDuration(n.text)
	if err != nil || value < 0 {
		n.Faultf("must be a length of time with its unit, such as 50ms or 10s")
		return 0
	}
	return value
}
