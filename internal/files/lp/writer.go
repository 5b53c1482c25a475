package lp

import (
	"bufio"
	"math"

	"github.com/spillover-engine/spillover/lotsize/decimal"
)

// lineBytes is where a row wraps: solvers limit the length of a line.
const lineBytes = 100

// A writer lays out rows. Its first error waits for Flush.
type writer struct {
	*bufio.Writer
	column int
}

func (w *writer) line(text string) {
	_, _ = w.WriteString(text + "\n")
	w.column = 0
}

func (w *writer) word(text string) {
	if w.column+len(text) > lineBytes {
		w.line("")
	}
	_, _ = w.WriteString(" " + text)
	w.column += 1 + len(text)
}

func (w *writer) start(row string) { w.word(row + ":") }

// term writes a coefficient of 0 too, so that every variable is in some row.
func (w *writer) term(coefficient float64, variable string) {
	sign := "+ "
	if coefficient < 0 {
		sign = "- "
	}
	if size := math.Abs(coefficient); size != 1 {
		sign += decimal.Format(decimal.Tidy(size)) + " "
	}
	w.word(sign + variable)
}

func (w *writer) end(relation string, value float64) {
	w.word(relation + " " + decimal.Format(decimal.Tidy(value)))
	w.line("")
}
