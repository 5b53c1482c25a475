package tables

import (
	"regexp"
	"strings"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// timeWords are the units of time that may be part of a heading's name.
const timeWords = "h hr hrs hour hours min mins minute minutes sec secs seconds days"

var (
	timeUnits = map[string]vocabulary{
		"seconds": tiers("s sec secs second seconds sek sekunden"),
		"minutes": tiers("min mins minute minutes minuten"),
		"hours":   tiers("h hr hrs hour hours std stunden"),
		"shifts":  tiers("shift shifts"),
		"days":    tiers("d day days tage"),
	}
	// In "hours per day" the unit is hours.
	denominator = regexp.MustCompile(`(?i)(/|\bper\b)\s*\pL+`)
	camelHump   = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
)

// timeUnit returns the unit of time that a heading states, or "".
func timeUnit(heading string) string {
	heading = camelHump.ReplaceAllString(strings.ReplaceAll(heading, "_", " "), "$1 $2")
	for _, word := range splitWords(denominator.ReplaceAllString(heading, " ")) {
		for unit, names := range timeUnits {
			if names.has(word) {
				return unit
			}
		}
	}
	return ""
}

// A timeHeading is a heading of capacity, usage or setup time that states its unit.
type timeHeading struct {
	text, unit string
	at         source.Place
}

func (t *table) noteUnit(m mention) {
	if unit := timeUnit(m.name); unit != "" {
		t.timeHeadings = append(t.timeHeadings, timeHeading{m.name, unit, t.placeOf(m)})
	}
}

func (t *table) noteUnitOf(column int) { t.noteUnit(t.name(t.header, column)) }

// checkUnits refuses times in different units. Converting them would leave open
// which unit the flags, the defaults and later changes are in.
func (r *reader) checkUnits() {
	for _, h := range r.timeHeadings {
		if first := r.timeHeadings[0]; h.unit != first.unit {
			r.faults.Addf(h.at, "%.60q is in %s, and %.60q is in %s; capacity, usage and setup time need one unit, so convert the figures and the heading of one",
				h.text, h.unit, first.text, first.unit)
		}
	}
}
