package tables

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spillover-engine/spillover/lotsize/decimal"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// timeWords are the units of time that may be part of a heading's name.
const timeWords = "h hr hrs hour hours min mins minute minutes sec secs seconds days"

var (
	timeUnits = map[string]vocabulary{
		"seconds": tiers("s sec secs second seconds sek sekunden secondes segundos"),
		"minutes": tiers("min mins minute minutes minuten minutos"),
		"hours":   tiers("h hr hrs hour hours std stunden heures horas"),
		"shifts":  tiers("shift shifts"),
		"days":    tiers("d day days tage jours días"),
	}
	// In "hours per day" the unit is hours.
	denominator = regexp.MustCompile(`(?i)(/|\bper\b)\s*\pL+`)
	duration    = regexp.MustCompile(`^(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$`)
	secondsIn   = map[string]float64{"seconds": 1, "minutes": 60, "hours": 3600, "days": 24 * 3600}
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

// readDuration reads the parts of 40:00 or 0:01:30 in the unit of its column's heading, or else in hours.
func (t *table) readDuration(parts []string, column int, at source.Place) (value float64, cause string) {
	unit := cmp.Or(timeUnit(t.heading(column)), "hours")
	if secondsIn[unit] == 0 || parts[3] == "" && unit != "hours" {
		return 0, fmt.Sprintf("%q is not plainly a number of %s; write it as one", parts[0], unit)
	}
	for k, seconds := range []float64{3600, 60, 1} {
		n, _ := strconv.ParseFloat(parts[k+1], 64)
		value += n * seconds
	}
	if topic := "durations in " + unit; !t.warned[topic] {
		t.warnOnce(topic, at, "%q and its like were read as %s", parts[0], unit)
		t.timeHeadings = append(t.timeHeadings, timeHeading{parts[0], unit, at})
	}
	return decimal.Tidy(value / secondsIn[unit]), ""
}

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
