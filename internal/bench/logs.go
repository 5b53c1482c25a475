package bench

import (
	"fmt"
	"regexp"
	"strconv"
)

// A logFormat has the patterns that find a peer's results in its log.
type logFormat struct {
	name string
	// Each of these captures one value. Only a run that ended by itself has a status.
	version, status, cost, bound *regexp.Regexp
	optimal                      *regexp.Regexp
	// found captures the cost of a plan, and then the seconds on the solver's clock.
	found *regexp.Regexp
}

// number matches only what is finite: the logs write "inf" for no plan or no bound.
const number = `(-?\d[\d.]*(?:e[-+]\d+)?)`

func line(pattern string) *regexp.Regexp { return regexp.MustCompile(`(?m)^` + pattern) }

var logFormats = map[string]logFormat{
	"cbc": {
		name: "CBC", version: line(`Version: (\S+)`), optimal: line(`Optimal solution found`),
		// Preprocessing that overruns the time limit may call a feasible model infeasible.
		status: line(`(?:Result -|Pre-processing says) (.*)`),
		cost:   line(`Objective value: +` + number), bound: line(`Lower bound: +` + number),
		found: line(`Cbc\d+I (?:Integer solution of|Mini branch and bound improved solution from \S+ to) ` + number + `.*\(` + number + ` seconds\)`),
	},
	"highs": {
		name: "HiGHS", version: line(`Running HiGHS (\S+)`), status: line(`  Status +(.*)`), optimal: line(`Optimal`),
		cost: line(`  Primal bound +` + number), bound: line(`  Dual bound +` + number),
		// The columns after the share explored are the bound, the best plan and, last, the time.
		found: line(`.{0,45}\d% +\S+ +` + number + ` .* ` + number + `s\r?$`),
	},
}

// read fills in an outcome that has its usage, and reports whether the run ended by itself.
// One that was cut off keeps the last plan in its log.
func (f logFormat) read(log, kind string, o *Outcome) (ended bool) {
	value := func(pattern *regexp.Regexp) *float64 {
		if match := pattern.FindStringSubmatch(log); match != nil {
			return new(parse(match[1]))
		}
		return nil
	}
	if version := f.version.FindStringSubmatch(log); version != nil {
		o.Build = fmt.Sprintf("%s %s (%s)", f.name, version[1], kind)
	}
	for _, match := range f.found.FindAllStringSubmatch(log, -1) {
		if cost := parse(match[1]); len(o.Found) == 0 || cost < o.Found[len(o.Found)-1].Cost {
			o.Found = append(o.Found, Found{Seconds: parse(match[2]), Cost: cost})
		}
	}
	status := f.status.FindStringSubmatch(log)
	if status == nil {
		if len(o.Found) > 0 {
			o.Cost = &o.Found[len(o.Found)-1].Cost
		}
		return false
	}
	o.Cost, o.Bound, o.Finished = value(f.cost), value(f.bound), f.optimal.MatchString(status[1])
	return true
}

func parse(matched string) float64 {
	value, _ := strconv.ParseFloat(matched, 64)
	return value
}
