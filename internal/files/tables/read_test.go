package tables_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/lotsize"
)

func options(t testing.TB, flags string) (opts tables.Options) {
	t.Helper()
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	opts.Flags(set)
	if err := set.Parse(shellWords(flags)); err != nil {
		t.Fatal(err)
	}
	return opts
}

var shellWord = regexp.MustCompile(`"([^"]*)"|'([^']*)'|(\S+)`)

func shellWords(line string) (words []string) {
	for _, match := range shellWord.FindAllStringSubmatch(line, -1) {
		words = append(words, strings.Join(match[1:], ""))
	}
	return words
}

func save(t testing.TB, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// A reading is a table, its flags, and what must come of it. In the table, a
// slash with spaces around it ends a row. A note must be among the warnings; with
// none there may be no warning.
type reading struct{ table, flags, want, note string }

func (r reading) read(t *testing.T) (*lotsize.Problem, tables.Notes, error) {
	return tables.Read(r.save(t), options(t, "--capacity 9 "+r.flags))
}

func (r reading) save(t *testing.T) string {
	return save(t, t.TempDir(), "d.csv", strings.ReplaceAll(r.table, " / ", "\n"))
}

func demandOf(p *lotsize.Problem) string {
	text := strings.Join(p.Periods, " ") + ":"
	for _, it := range p.Items {
		text += fmt.Sprint(" ", it.Name, it.Demand)
		if it.InitialStock != 0 {
			text += fmt.Sprintf("%+d", it.InitialStock)
		}
	}
	return text
}

func wantReadings(t *testing.T, readings []reading) {
	for _, r := range readings {
		t.Run("", func(t *testing.T) {
			p, notes, err := r.read(t)
			if err != nil {
				t.Fatalf("%q: %v", r.table, err)
			}
			warnings := strings.Join(notes.Warnings, "\n")
			if got := demandOf(p); got != r.want || !strings.Contains(warnings, r.note) || r.note == "" && warnings != "" {
				t.Errorf("%q\n got %s\nwant %s\nwarnings: %s\n    want: %s", r.table, got, r.want, warnings, r.note)
			}
		})
	}
}

func wantRefusal(t *testing.T, err error, fragments ...string) {
	t.Helper()
	if _, ok := errors.AsType[*lotsize.InputError](err); !ok {
		t.Fatalf("want an InputError with %q, got %v", fragments, err)
	}
	for _, fragment := range fragments {
		if !strings.Contains(err.Error(), fragment) {
			t.Errorf("%q is not in: %v", fragment, err)
		}
	}
}

func encoded(charset encoding.Encoding, text string) string {
	text, _ = charset.NewEncoder().String(text)
	return text
}

func TestLayouts(t *testing.T) {
	const want = "W1 W2: a[1 2] b[0 4]"
	wantReadings(t, []reading{
		{"item,W1,W2 / a,1,2 / b,,4", "", want, ""},
		{",W1,W2 / a,1,2 / b,-,4", "", want, ""},
		{"Week,W1,W2 / a,1,2 / b,0,4", "", want, ""},
		{"W2,W1, SKU  / 2,1,a / 4,0,b", "", want, ""},
		{"Period,a,b / W2,2,4 / W1,1,0", "", want, ""},
		{"when,a,b / W1,1,0 / W2,2,4", "", want, ""},
		{"week,a,b / 1,1,0 / 2,2,4", "", want, ""},
		{"Qty (pcs),DUE,Part no. / 1,W1,a / 3,W2,b / 2,W2,a / 1,W2,b", "", want, ""},
		{"x,y,z / a,W1,1 / a,W2,2 / b,W2,4", "--item-column x --period-column y --quantity-column z", want, ""},
		{"sku,name,order date,due date,qty / a,A,W0,W1,1 / a,A,W0,W2,2 / b,B,W1,W2,4", "", want, `"name", "order date"`},
		{"sku,kind,unit,W1,W2 / a,Product,pcs,1,2 / b,Part,pcs,0,4", "", want, `"kind", "unit"`},
		{",W1,W2 / Model,1,2", "", "W1 W2: Model[1 2]", ""},
		{",W1,W2 / P1,1,2", "--layout items", "W1 W2: P1[1 2]", ""},
		{"item,1,2 / a,1,2", "", ": a[1 2]", ""},
		{"period,demand / 1,5 / 2,6", "", ": d[5 6]", ""},
		{"item,year,week,qty / a,2026,52,1 / a,2027,1,2", "", "2026-W52 2027-W01: a[1 2]", ""},
		{"item,W1,W2 / a,1,2 / a,3,4", "--repeats sum", "W1 W2: a[4 6]", ""},
		{"item,W1,W2 / a,1,2 / a,3,4 / a (2),0,0", "--repeats separate", "W1 W2: a[1 2] a (3)[3 4] a (2)[0 0]", ""},
	})
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean, want = "item,W1,W2\nStühl,1200,3\n", "W1 W2: Stühl[1200 3]"
	wantReadings(t, []reading{
		{"\uFEFF" + strings.ReplaceAll(clean, "\n", "\r\n"), "", want, ""},
		{strings.ReplaceAll(clean, "\n", "\r"), "", want, ""},
		{encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(clean, ",", "\t")), "", want, ""},
		{encoded(charmap.Windows1252, clean), "", want, "--encoding"},
		{encoded(charmap.Windows1251, "item,W1\nСтул,1"), "--encoding cp1251", "W1: Стул[1]", ""},
		{"item,W1,W2,, / ,,,, / \u00a0Stu\u0308hl ,1.2e3,2.9999999999999996,,", "", want, ""},
		{`item, W1, W2 / "Stühl", "1,200", ３`, "", want, ""},
		{"sep=; / item;W1;W2 / Stühl;1.200;3,0", "", want, ""},
		{"item;W1;W2 / Stühl;1.200;3", "", want, "thousands"},
		{"item|W1|W2 / Stühl|1\u202f200|3", "", want, ""},
		{"item,W1,W2 / Stühl,1.200,3", "--decimal comma", want, ""},
		{"Demand, spring / Period:,2026 /  / " + clean, "", want, "header is row 4"},
		{"item,W1,W2 / ,pcs,pcs / Stühl,1200,3 / Source: sales", "", want, "no data"},
		{`item,W1 / 5" pipe,1`, "", `W1: 5" pipe[1]`, ""},
		{"item,W1,W2 / a,1.5,2.4", "--round up", "W1 W2: a[2 3]", "2 fractions were rounded"},
		{"item,W1,W2 / a,223.4999999999999,2.4", "--round nearest", "W1 W2: a[224 2]", "rounded"},
	})
}

func TestTotalsAreLeftOutAloud(t *testing.T) {
	const want = "W1 W2: a[1 2] b[3 4]"
	wantReadings(t, []reading{
		{"item,W1,W2 / a,1,2 / b,3,4 / TOTAL,4,6", "", want, "--keep-totals"},
		{"item,W1,W2 / a,1,2 / a total,1,2 / b,3,4 / b total,3,4 / ,4,6", "", want, `"a total", "b total"`},
		{"item,W1,W2,Q1,2026,Total / a,1,2,3,3,3 / b,3,4,7,7,7", "", want, `"Q1", "2026", "Total"`},
		{"week,a,b,Sum / W1,1,3,4 / W2,2,4,6 / Total,3,7,10", "", want, "totals"},
		{"item,due,qty / a,W1,1 / a,W2,2 / a total,,3 / b,W1,3 / b,W2,4 / ,,10", "", want, "totals"},
		{"item,W1 / a,1 / Total care,5", "", "W1: a[1] Total care[5]", "was read as an item"},
		{"item,due,qty / a,W1,1 / a total,W1,1", "", "W1: a[1] a total[1]", "was read as an item"},
		{"item,W1 / a,1 / Total,1", "--keep-totals", "W1: a[1] Total[1]", ""},
		{"item,W1,W2,W3 / a,1,2,9 / b,3,4,9 / all,4,6,9", "--ignore-item all --ignore-column w3", want, ""},
	})
}

func TestPeriodsRunInCalendarOrder(t *testing.T) {
	const days = "2026-01-30 2026-01-31: a[1 2]"
	wantReadings(t, []reading{
		{"date,a / 2026-01-31 00:00:00,2 / 2026-01-30T08:00:00Z,1", "", days, ""},
		{"item,30/01/2026,31/1/26 / a,1,2", "", days, ""},
		{"item,1/30/2026,1/31/2026 3:00 PM / a,1,2", "", days, ""},
		{`item,30-Jan-26,"Sat, January 31st, 2026" / a,1,2`, "", days, ""},
		{"item,46052,20260131 / a,1,2", "", days, ""},
		{"item,01.02.2026,02.02.2026 / a,1,2", "", "2026-02-01 2026-02-02: a[1 2]", ""},
		{"item,01/02/2026,02/02/2026 / a,1,2", "--dates month-first", "2026-01 2026-02: a[1 2]", ""},
		{"item,2026-01-31,2026-02-28,2026-04-30 / a,1,2,3", "", "2026-01 2026-02 2026-03 2026-04: a[1 2 0 3]", `"2026-03"`},
		{"item,Week of 4 Jan 2026,2026-01-11 / a,1,2", "", "2026-01-04 2026-01-11: a[1 2]", ""},
		{"item,Dec-25,Januar 2026,2026/02 / a,1,2,3", "", "2025-12 2026-01 2026-02: a[1 2 3]", ""},
		{"item,Q1 2027,2026-Q4 / a,2,1", "", "2026-Q4 2027-Q1: a[1 2]", ""},
		{"item,202612,202613 / a,1,2", "", "2026-W12 2026-W13: a[1 2]", ""},
		{"item,W10,W08 / a,2,1", "", "W08 W09 W10: a[1 0 2]", `"W09"`},
		{"item,Nov,Dec,Feb / a,1,2,3", "", "Nov Dec Jan Feb: a[1 2 0 3]", "next year"},
		{"item,W52,W1 / a,1,2", "", "W52 W1: a[1 2]", "next year"},
		{"item,Spring,Autumn,Total / a,1,2,3", "", "Spring Autumn: a[1 2]", "order listed"},
		{"item,2026-01-02,2026-01-05 / a,1,2", "--bucket none", "2026-01-02 2026-01-05: a[1 2]", ""},
		{"item,due,qty / a,2027-01-04,4 / a,2026-12-27,1 / a,2026-12-21,2", "--bucket week", "2026-W52 2026-W53 2027-W01: a[3 0 4]", `"2026-W53"`},
		{"item,2026-W05,2026-W06 / a,1,2", "--bucket month", "2026-01 2026-02: a[1 2]", ""},
	})
}

func TestWhatIsAmbiguousOrWrongIsRefusedWithItsCause(t *testing.T) {
	for _, r := range []reading{
		{table: "", want: "is empty"},
		{table: "item,W1", want: "no demand"},
		{table: "a,10,20 / b,5,9", want: "no row is a header"},
		{table: ",W1,W2 / P1,1,2", want: "--layout"},
		{table: "item,due,count / a,W1,1", want: "--quantity-column"},
		{table: "item,due,qty,forecast / a,W1,1,2", want: "--quantity-column"},
		{table: "thing,due,qty / a,W1,1", want: "--item-column"},
		{table: "item,W1 / a,1 / b,1 / a,2", want: `item names repeat: "a"; add them up with --repeats sum`},
		{table: "item,Jan,Feb,Jan / a,1,2,3", want: `periods repeat: "Jan"`},
		{table: "item,W1,Week 1 / a,1,2", want: "fall in one period"},
		{table: "item,01/02/2026,01/03/2026 / a,1,2", want: "--dates day-first or --dates month-first"},
		{table: "item,13/02/2026,02/14/2026 / a,1,2", want: "another order"},
		{table: "item,13/02/2026 / a,1", flags: "--dates month-first", want: "not a month-first date"},
		{table: "item,Jan 5,Jan 12,Jan 19 / a,1,2,3", want: "a day or a month"},
		{table: "item,due,qty / a,W1,1 / a,W52,1 / a,W2,1", want: "add the year"},
		{table: "item,due,qty / a,2026-01-05,1 / a,2026-01-09,1", want: "--bucket week"},
		{table: "item,due,qty / a,2026-01-05,1 / a,2026-02-30,1", want: `row 3, column B: "2026-02-30" is not a period`},
		{table: "item,due,qty / a,2026-01-05,1 / a,2126-01-05,1", flags: "--bucket day", want: "mistyped date"},
		{table: "item,due,qty / a,2026-01-05,1 / a,2026-02,1", want: "different lengths"},
		{table: "item,due,qty / a,,1 / ,W1,2 / a,W1,2", want: "2 errors"},
		{table: "item,2026-01 / a,1", flags: "--bucket week", want: "cannot be split"},
		{table: "item,W1 / a,1.5", want: "--round up"},
		{table: "item,W1 / a,1.000", want: "--decimal"},
		{table: "item;W1 / a;1,200", want: "--decimal"},
		{table: "item,W1,W2 / a,1,200,3", want: "row 2: has 4 cells"},
		{table: `item,W1 / "a,1 / b,2`, want: "row 2: a quote is not closed"},
		{table: `item,W1 / 5" pipe,1 / "a,1 / b,2`, want: "row 3: a quote is not closed"},
		{table: "item,due,qty / a,W1,1e12 / a,W1,1", want: "past the limit"},
		{table: "item,W1 / " + encoded(charmap.Windows1251, "Стул") + ",1", want: "--encoding"},
	} {
		t.Run(r.want, func(t *testing.T) {
			_, err := followHints(t, r.save(t), "--capacity 9 "+r.flags)
			wantRefusal(t, err, r.want)
		})
	}
}

func TestAllBadCellsAreListedAtOnce(t *testing.T) {
	table := "item,W1,W2 / "
	for i := range 200 {
		table += fmt.Sprintf("i%d,0.5,1 / ", i)
	}
	_, _, err := reading{table: table + "x,n/a,-3 / y,1e99,#REF!"}.read(t)
	wantRefusal(t, err, "204 errors", "row 2, column B: 0.5 is not a whole number", `row 202, column B: "n/a" is not a number`,
		"row 202, column C: demand must not be negative", "row 203, column B: demand is past the limit", `row 203, column C: "#REF!"`)
}
