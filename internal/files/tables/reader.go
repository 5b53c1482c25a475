package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// A reader holds what the tables of one problem share while they are read.
type reader struct {
	Options
	faults source.Error
	// answers has, for each fault that flags would settle, the flags to choose from.
	answers  [][]answer
	warnings []string
	warned   map[string]bool
	leftOut  []*omission
	// skipped counts the rows that were left out, by reason.
	skipped map[string]int
	// listed holds the names in the table of items. They are items, whatever they are called.
	listed map[string]bool
	// matched holds the values of --ignore-column, --ignore-item and --where that were met.
	matched map[string]bool
	// needing counts the cells that each remedy would settle.
	needing map[string]int
	rounded int

	timeHeadings []timeHeading
	// version is what the settings state, or 0.
	version int
	// hasResources is set once the capacity has been found to be that of several.
	hasResources bool
	// omitted has the warnings of what Omit left out.
	omitted []string
}

// An omission is the rows or columns that were left out of a file for one reason.
type omission struct {
	first source.Place
	what  string
	names []string
}

func newReader(opts Options) *reader {
	return &reader{Options: opts, warned: map[string]bool{}, listed: map[string]bool{}, matched: map[string]bool{}, needing: map[string]int{}, skipped: map[string]int{}}
}

func (r *reader) warnf(at source.Place, format string, args ...any) {
	if len(r.warnings) < source.MaxFaults {
		r.warnings = append(r.warnings, source.Fault{Place: at, Cause: fmt.Sprintf(format, args...)}.String())
	}
}

func (r *reader) warnOnce(topic string, at source.Place, format string, args ...any) {
	if !r.warned[topic] {
		r.warned[topic] = true
		r.warnf(at, format, args...)
	}
}

func (r *reader) leaveOut(at source.Place, what, name string) {
	i := slices.IndexFunc(r.leftOut, func(o *omission) bool { return o.what == what && o.first.File == at.File })
	if i < 0 {
		i, r.leftOut = len(r.leftOut), append(r.leftOut, &omission{first: at, what: what})
	}
	r.leftOut[i].names = append(r.leftOut[i].names, name)
}

func (r *reader) skip(why string, rows int) {
	if rows > 0 {
		r.skipped[why] += rows
	}
}

// leaveOutRow leaves out a row with a warning, and counts it for the summary.
func (r *reader) leaveOutRow(at source.Place, why, name string) {
	r.leaveOut(at, why, name)
	why, _, _ = strings.Cut(why, " (")
	r.skip(why, 1)
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// sameText compares a cell with what the user has typed.
func sameText(a, b string) bool { return strings.EqualFold(oneLine(a), oneLine(b)) }

func (r *reader) ignores(list []string, name string) bool {
	i := slices.IndexFunc(list, func(ignored string) bool { return sameText(ignored, name) })
	if i >= 0 {
		r.matched[list[i]] = true
	}
	return i >= 0
}

// notes returns the warnings, with those that could only be told at the end.
func (r *reader) notes(path string) Notes {
	for _, o := range r.leftOut {
		r.warnf(o.first, "left out %s: %s", o.what, calendar.Few(o.names))
	}
	for _, name := range slices.Concat(r.IgnoreColumns, r.IgnoreItems) {
		if !r.matched[name] {
			r.warnf(source.Place{File: path}, "there is no %q to ignore", name)
		}
	}
	if r.rounded > 0 {
		r.warnf(source.Place{File: path}, "%d %s rounded (--round %s)", r.rounded, plural(r.rounded, "fraction was", "fractions were"), r.Round)
	}
	return Notes{Warnings: r.warnings}
}
