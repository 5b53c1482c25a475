package source

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// MaxFaults is how many faults an [Error] lists. It counts the rest.
const MaxFaults = 100

// A Place is where something stands in the input. Any part may be missing.
type Place struct {
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
	// Path leads to a value, as in items[0].demand[2], or names a table's cell.
	Path string `json:"path,omitempty"`
}

// String returns the place as "file:line: path".
func (p Place) String() string {
	where := p.File
	switch {
	case p.Line > 0 && where != "":
		where += ":" + strconv.Itoa(p.Line)
	case p.Line > 0:
		where = "line " + strconv.Itoa(p.Line)
	}
	if where != "" && p.Path != "" {
		where += ": "
	}
	return where + p.Path
}

// A Fault is one thing wrong with the input.
type Fault struct {
	Place
	Cause string `json:"cause"`
}

// String returns the fault on one line that is safe to print on a terminal.
func (f Fault) String() string {
	line := f.Cause
	if where := f.Place.String(); where != "" {
		line = where + ": " + line
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, line)
}

// An Error lists what is wrong with some input. The zero value is an empty list.
type Error struct {
	Faults []Fault `json:"faults"`
	// More counts the faults past MaxFaults.
	More int `json:"more,omitempty"`

	wrapped error
}

// Errorf returns an [Error] with one fault. The verb %w wraps as usual.
func Errorf(at Place, format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	return &Error{Faults: []Fault{{at, err.Error()}}, wrapped: err}
}

// Addf adds a fault.
func (e *Error) Addf(at Place, format string, args ...any) {
	if len(e.Faults) == MaxFaults {
		e.More++
		return
	}
	e.Faults = append(e.Faults, Fault{at, fmt.Sprintf(format, args...)})
}

// Count returns the number of faults, listed or not.
func (e *Error) Count() int { return len(e.Faults) + e.More }

// Err returns e, or nil if it has no faults.
func (e *Error) Err() error {
	if e.Count() == 0 {
		return nil
	}
	return e
}

// Unwrap returns the error of the reader or file system behind the fault, if any.
func (e *Error) Unwrap() error { return e.wrapped }

// Error lists the faults, one a line.
func (e *Error) Error() string {
	if e.Count() == 1 {
		return e.Faults[0].String()
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%d errors:", e.Count())
	for _, fault := range e.Faults {
		text.WriteString("\n  " + fault.String())
	}
	if e.More > 0 {
		fmt.Fprintf(&text, "\n  and %d more", e.More)
	}
	return text.String()
}

// Suggest returns ` (did you mean "x"?)` for the known name nearest to name,
// or nothing if none is near.
func Suggest(name string, known []string) string {
	const longest = 100
	if name == "" || len(name) > longest {
		return ""
	}
	name = strings.ToLower(name)
	best, least := "", max(2, len(name)/3)+1
	for _, candidate := range known {
		if len(candidate) > longest {
			continue
		}
		lower := strings.ToLower(candidate)
		distance := levenshtein.ComputeDistance(name, lower)
		if len(name) > 3 && strings.Contains(lower, name) {
			distance = min(distance, 2)
		}
		if distance < least && distance < len(name) || distance == 0 {
			best, least = candidate, distance
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf(" (did you mean %q?)", best)
}
