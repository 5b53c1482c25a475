package tables

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// An answer is flags with their values.
type answer = []string

// anyCapacity stands in a command for a figure that only the user knows.
var anyCapacity = answer{"--capacity", "NUMBER"}

// ask records a fault that any one of the answers would settle, the likeliest first.
func (r *reader) ask(at source.Place, answers []answer, format string, args ...any) {
	r.faults.Addf(at, format, args...)
	r.offer(answers...)
}

// offer records answers to choose from. An empty one leaves things as they are.
func (r *reader) offer(answers ...answer) {
	if len(answers) > 0 && !slices.ContainsFunc(r.answers, func(other []answer) bool { return slices.EqualFunc(other, answers, slices.Equal) }) {
		r.answers = append(r.answers, answers)
	}
}

// askToIgnore asks which of some columns to keep.
func (t *table) askToIgnore(columns []int) {
	answers := make([]answer, min(len(columns), maxCommands))
	for i := range answers {
		for _, other := range slices.Delete(slices.Clone(columns), i, i+1) {
			answers[i] = append(answers[i], "--ignore-column", t.flagName(other))
		}
	}
	t.ask(t.headerPlace(), answers, "%s may be the same thing; keep one with --ignore-column", t.show(columns...))
}

// with returns the options once the flags have been added.
func (o Options) with(flags answer) Options {
	o.Fill, o.StockColumns = maps.Clone(o.Fill), slices.Clip(o.StockColumns)
	o.Given, o.Where, o.IgnoreColumns, o.IgnoreItems = nil, slices.Clip(o.Where), slices.Clip(o.IgnoreColumns), slices.Clip(o.IgnoreItems)
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	o.Flags(set)
	for pair := range slices.Chunk(flags, 2) {
		if slices.Equal(pair, anyCapacity) {
			pair = answer{pair[0], "1e12"}
		}
		// An answer that is refused leaves its question open.
		_ = set.Set(pair[0][2:], pair[1])
	}
	return o
}

// maxRounds bounds the readings behind one command, and maxCommands the commands offered.
const maxRounds, maxCommands = 8, 4

// A trial is what comes of giving the likeliest answer to every question in turn.
type trial struct {
	flags  answer
	faults source.Error
	// others are the answers that were passed over.
	others []answer
	// outcome says what was read in the end. It is empty if a fault remained.
	outcome string
	// dated is set if the periods that were read have a place in time.
	dated bool
}

// follow answers the questions of a reading that was made with some flags added, until none is left.
func (b *book) follow(last *assembly, flags answer) (t trial) {
	t.flags = flags
	for range maxRounds {
		if last.faults.Count() == 0 {
			t.outcome, t.dated = last.extent(), slices.ContainsFunc(last.demand.group.Labels, func(l calendar.Label) bool { return l.Kind != calendar.Unknown })
			if rows := last.skipped[excludedRows]; rows > 0 {
				t.outcome += "; leaves out " + count(rows, "row")
			}
			break
		}
		t.addFaults(&last.faults)
		before := t.flags
		for _, answers := range last.answers {
			// What this trial is about stands, if there is another way.
			if kept := slices.DeleteFunc(slices.Clone(answers), overrides(flags)); len(kept) > 0 {
				answers = kept
			}
			if !slices.ContainsFunc(answers, t.hasGiven) {
				t.flags = amended(t.flags, answers[0])
				t.others = append(t.others, slices.DeleteFunc(slices.Clone(answers[1:]), t.hasPassedOver)...)
			}
		}
		if slices.Equal(t.flags, before) {
			break
		}
		last = b.attempt(t.flags)
	}
	return t
}

// amended adds an answer to some flags, in place of those that it overrides.
func amended(flags, a answer) (all answer) {
	for pair := range slices.Chunk(flags, 2) {
		if repeatable := pair[0] == "--where" || strings.HasPrefix(pair[0], "--ignore-") || pair[0] == "--stock-column"; repeatable || !slices.Contains(a, pair[0]) {
			all = append(all, pair...)
		}
	}
	return append(all, a...)
}

func overrides(flags answer) func(answer) bool {
	return func(a answer) bool { return len(amended(flags, a)) < len(flags)+len(a) }
}

func (t *trial) hasGiven(a answer) bool {
	for i := 0; len(a) > 0 && i+len(a) <= len(t.flags); i += 2 {
		if slices.Equal(t.flags[i:i+len(a)], a) {
			return true
		}
	}
	return false
}

func (t *trial) hasPassedOver(a answer) bool {
	return slices.ContainsFunc(t.others, func(other answer) bool { return slices.Equal(other, a) })
}

func (t *trial) addFaults(more *source.Error) {
	t.faults.More = max(t.faults.More, more.More)
	for _, fault := range more.Faults {
		if !slices.Contains(t.faults.Faults, fault) {
			t.faults.Addf(fault.Place, "%s", fault.Cause)
		}
	}
}

// inquire returns all the questions that the tables raise, with commands that
// have been tried and are known to read them.
func (b *book) inquire(first *assembly) error {
	likeliest := b.follow(first, nil)
	trials := []trial{likeliest}
	for _, other := range likeliest.others[:min(len(likeliest.others), maxCommands-1)] {
		t := b.follow(b.attempt(other), other)
		if !slices.ContainsFunc(trials, func(earlier trial) bool {
			return slices.Equal(slices.Sorted(slices.Values(earlier.flags)), slices.Sorted(slices.Values(t.flags)))
		}) {
			trials = append(trials, t)
		}
	}
	q := &question{faults: &likeliest.faults}
	// Beside a reading by dates, one whose periods are "Height" and "Weight" is no candidate.
	if slices.ContainsFunc(trials, func(t trial) bool { return t.dated }) {
		if trials = slices.DeleteFunc(trials, func(t trial) bool { return !t.dated }); !likeliest.dated {
			q.faults = &first.faults
		}
	}
	for _, t := range trials {
		if t.outcome != "" {
			q.choices = append(q.choices, Choice{t.flags, t.outcome})
			for _, line := range []string{"  " + shellLine(slices.Concat(b.Command, t.flags)), "    reads " + t.outcome} {
				q.commands = append(q.commands, printable(line))
			}
		}
	}
	return q
}

// A question is a list of faults, and lines that offer commands to settle them.
type question struct {
	faults   *lotsize.InputError
	commands []string
	choices  []Choice
}

func (q *question) Unwrap() error { return q.faults }

func (q *question) Error() string {
	lead := "If that is what you mean, this settles it:"
	switch {
	case len(q.commands) == 0:
		return q.faults.Error()
	case len(q.commands) > 2:
		lead = "Each of these settles it. The table does not show which is right, so check before you choose:"
	}
	return fmt.Sprintf("%v\n%s\n%s", q.faults, lead, strings.Join(q.commands, "\n"))
}

func printable(line string) string { return source.Fault{Cause: line}.String() }

var plainWord = regexp.MustCompile(`^[\pL\pN_./:=,+@-]+$`)

// shellLine quotes words for a shell. Double quotes work on Windows too.
func shellLine(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		switch {
		case plainWord.MatchString(word):
			quoted[i] = word
		case strings.ContainsAny(strings.ReplaceAll(word, "!=", ""), "\"$`\\!"):
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		default:
			quoted[i] = `"` + word + `"`
		}
	}
	return strings.Join(quoted, " ")
}
