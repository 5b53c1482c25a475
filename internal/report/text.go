package report

import (
	"fmt"
	"strings"

	"github.com/rivo/uniseg"
)

// text gathers lines for a terminal.
type text struct{ strings.Builder }

func (t *text) linef(format string, args ...any) { fmt.Fprintf(t, format+"\n", args...) }

// table writes indented rows. align has an l or an r for each column.
func (t *text) table(align string, rows [][]string) {
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], uniseg.StringWidth(cell))
		}
	}
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell))
			if align[i] == 'l' {
				line += "  " + cell + padding
			} else {
				line += "  " + padding + cell
			}
		}
		t.linef("%s", strings.TrimRight(line, " "))
	}
}

// list writes the first few lines under a heading, unless there are none.
func (t *text) list(heading string, lines []string, noun string) {
	if len(lines) > 0 {
		t.linef("%s\n  %s", heading, strings.Join(first(lines, shortList), "\n  "))
		t.more(len(lines)-shortList, noun)
	}
}

// more notes how many things a list left out.
func (t *text) more(n int, noun string) {
	if n > 0 {
		t.linef("  and %s", Count(n, "more "+noun))
	}
}

// first returns at most n of a list.
func first[T any](list []T, n int) []T { return list[:min(n, len(list))] }
