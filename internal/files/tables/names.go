package tables

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
)

// A vocabulary lists the names of one thing as keys, in tiers: a column with a
// name from an earlier tier is chosen over one from a later tier.
type vocabulary []func() map[string]bool

// tiers puts off the work until a table is read, since every start of the program would pay for it.
func tiers(lists ...string) (v vocabulary) {
	for _, list := range lists {
		v = append(v, sync.OnceValue(func() map[string]bool {
			tier := map[string]bool{}
			for key := range strings.FieldsSeq(fold(list)) {
				tier[key] = true
			}
			return tier
		}))
	}
	return v
}

// joined lists each of the heads followed by each of the tails.
func joined(heads, tails string) string {
	var list strings.Builder
	for head := range strings.FieldsSeq(heads) {
		for tail := range strings.FieldsSeq(tails) {
			list.WriteString(" " + head + tail)
		}
	}
	return list.String() + " "
}

// paired lists each pair of words in both orders.
func paired(some, others string) string { return joined(some, others) + joined(others, some) }

// tier returns where the key stands, or -1.
func (v vocabulary) tier(key string) int {
	return slices.IndexFunc(v, func(keys func() map[string]bool) bool { return keys()[key] })
}

func (v vocabulary) has(key string) bool { return v.tier(key) >= 0 }

// within reports whether a name has one of the words. A longer one may also end
// a compound, as in Auftragsmenge and PRODUCTPRICE.
func (v vocabulary) within(name string) bool {
	const shortest = 5
	return slices.ContainsFunc(splitWords(camelHump.ReplaceAllString(name, "$1 $2")), func(word string) bool {
		for start := 1; start <= len(word)-shortest; start++ {
			if v.has(word[start:]) {
				return true
			}
		}
		return v.has(word)
	})
}

var (
	unitInBrackets = regexp.MustCompile(`\s+\(.*\)$|\s*\[.*\]$`)
	camelHump      = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
)

func isSeparator(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// fold drops letter case, accents and the width of characters.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(width.Fold.String(text)))
}

func splitWords(name string) []string { return strings.FieldsFunc(fold(name), isSeparator) }

// keyOf drops what does not tell names apart: case, accents, spaces,
// punctuation, particles, a unit in brackets, and "Order Lines/" before it.
func keyOf(name string) string {
	bare := name
	if strings.ContainsAny(name, ")]") {
		bare = unitInBrackets.ReplaceAllString(name, "")
	}
	if outer, inner, nested := strings.Cut(bare, "/"); nested && lineWords.within(outer) {
		bare = inner
	}
	words := splitWords(bare)
	var key strings.Builder
	for i, word := range words {
		if i == 0 || i == len(words)-1 || !particles.has(word) {
			key.WriteString(word)
		}
	}
	if (key.String() == "setup" || key.String() == "changeover") && timeUnit(name) != "" {
		key.WriteString("time") // Only the unit tells it from a cost.
	}
	return key.String()
}

// mentionsTotal reports whether a name starts or ends with a word such as "total".
func mentionsTotal(name string) bool {
	words := splitWords(name)
	return len(words) > 0 && (totalNames.has(words[0]) || totalNames.has(words[len(words)-1]) || totalNames.has(keyOf(name)))
}

// isPastDue knows "Overdue", "Past due qty" and "< W10", and no "Days overdue".
func isPastDue(name string) bool {
	if strings.HasPrefix(name, "<") && !strings.HasPrefix(name, "<=") {
		return calendar.Parse(name, false).Kind > calendar.Number
	}
	rest := slices.DeleteFunc(splitWords(name), func(word string) bool { return quantityWords.has(word) || demandWords.has(word) })
	return pastDueNames.has(strings.Join(rest, "")) || pastDueNames.has(keyOf(name)) && timeUnit(name) == "" && !moneyWords.within(name)
}

// isField reports whether a key names one of an item's fields.
func isField(key string) bool {
	return ownerNames.has(key) || slices.ContainsFunc(itemFields, func(f field) bool { return fieldNames[f.name].has(key) })
}

// ruleIn returns the place among itemFields of the rule that a key names, or -1.
func ruleIn(key string) int {
	return slices.IndexFunc(itemFields, func(f field) bool { return f.rule && fieldNames[f.name].has(key) })
}

// isRule reports whether a key names a planning rule, or has a longer such name in it.
func isRule(key string) bool {
	const shortest = 8
	for _, names := range ruleNames {
		for name := range names() {
			if key == name || len(name) >= shortest && strings.Contains(key, name) {
				return true
			}
		}
	}
	return false
}

// mentionsCapacity reports whether a name has a word such as "available".
func mentionsCapacity(name string) bool {
	return slices.ContainsFunc(splitWords(name), func(word string) bool { return capacityNames.has(word) || word == "hrs" || word == "availability" })
}
