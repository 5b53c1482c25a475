package tables_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/pflag"

	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/lotsize"
)

// readFolder takes the name and the text of each table in turn.
func readFolder(t *testing.T, flags string, files ...string) (*lotsize.Problem, tables.Notes, error) {
	folder := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		save(t, folder, files[i]+".csv", strings.ReplaceAll(files[i+1], " / ", "\n"))
	}
	return tables.Read(folder, options(t, flags))
}

func TestTablesComeTogether(t *testing.T) {
	const full = `{periods: [W1, W2], capacity: [7, 8.5], items: [{name: a, demand: [1, 2], setup_cost: [3, 4], holding_cost: 2}]}`
	for _, c := range []struct {
		flags, want string
		files       []string
	}{
		{"--holding-cost 9", full, []string{"Sales Orders", "item,W1,W2 / a,1,2", "Products", "SKU,Holding cost (€),setup cost / a,2,3",
			"Capacity", "Week,W1,W2 / hours,7,8.5", "setup-cost", "item,period,cost / a,W2,4"}},
		{"--holding-cost 2", full, []string{"x", "item,week,demand,setup cost,capacity / a,1,1,3,7 / a,2,2,4,8.5"}},
		{"--capacity 7 --setup-cost 3", full, []string{"demand", "item,carrying cost,W1,W2 / a,2,1,2 / Capacity,,,8.5", "setup_cost", "period,a / W2,4"}},
		{"--bucket week", `{periods: [2026-W02, 2026-W03], capacity: [0.3, 5], items: [{name: a, demand: [3, 0]}, {name: b, demand: [0, 0], owner: o}]}`,
			[]string{"orders", "item,due,qty / a,2026-01-07,3", "items", "item,owner / b,o / a,",
				"capacity", "date;hours / 5.1.2026;0,1 / 6.1.2026;0,2 / 12.1.2026;5"}},
		{"", `{periods: [2026-01, 2026-02], capacity: [4, 5], items: [{name: a, demand: [0, 3]}]}`,
			[]string{"orders", "item,due,qty / a,2026-02-07,3", "capacity", "month,capacity / Jan 2026,4 / Feb 2026,5"}},
	} {
		want, err := lotsize.ReadProblem(strings.NewReader(c.want), "")
		if err != nil {
			t.Fatal(err)
		}
		got, _, err := readFolder(t, c.flags, c.files...)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", c.files, err, diff)
		}
	}
}

func TestTablesThatDisagreeAreRefused(t *testing.T) {
	for _, c := range [][]string{
		{"--capacity"},
		{`no capacity for "W2"`, "capacity", "period,capacity / W1,5"},
		{"has a capacity already", "capacity", "period,capacity / W1,5 / W2,5 / W2,6"},
		{"add a table named routing", "capacity", "machine,W1,W2 / saw,5,5 / lathe,6,6"},
		{`"W1" is not a period like`, "capacity", "period,capacity / 2026-01,5 / 2026-02,5 / 2026-03,5"},
		{"items.csv: row 2, column B: usage must be at least", "items", "item,usage / a,0"},
		{"item names repeat", "items", "item,usage / a,1 / a,2"},
		{"fill the gaps with --unit-cost", "unit_cost", "item,W1 / a,1"},
		{`"b" is in neither`, "pins", "item,period,quantity / b,W1,1"},
		{"pinned twice", "pins", "item,period,quantity / a,W1,1 / a,W1,2"},
		{"pinned lots take 6", "pins", "item,period,quantity / a,W1,6", "capacity", "period,capacity / W1,5 / W2,5"},
		{"newer Spillover", "settings", "setting,value / version,3"},
	} {
		t.Run(c[0], func(t *testing.T) {
			_, _, err := readFolder(t, "", append(c[1:], "demand", "item,W1,W2 / a,1,2")...)
			wantRefusal(t, err, c[0])
		})
	}
	_, _, err := readFolder(t, "--capacity 1", "north", "item,W1 / a,1", "south", "item,W1 / a,2")
	wantRefusal(t, err, "--sheet")
}

func TestNotesSayWhatWasReadAndWhatWasNot(t *testing.T) {
	_, notes, err := readFolder(t, "--capacity 5 --usage 2", "demand", "item,W1,W2 / a,1000,2 / b,0,0 / B,0,0",
		"items", "item,usage,holdng cost / a,1,1 / b,1,1", "prices", "x")
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	notes.Print(&text)
	for _, want := range []string{`3 items, 2 periods ("W1" to "W2"), 1,002 units`, `did you mean "holding_cost"`, `"prices"`, `no row for "B"`, "letter case"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("%q is not in:\n%s", want, &text)
		}
	}
}

func TestBadFlagsAreRefused(t *testing.T) {
	for _, flag := range []string{"--capacity=-1", "--capacity=5,000", "--usage=0", "--setup-cost=NaN", "--initial-stock=1.5", "--bucket=year", "--encoding=klingon"} {
		set := pflag.NewFlagSet("", pflag.ContinueOnError)
		new(tables.Options).Flags(set)
		if set.Parse([]string{flag}) == nil {
			t.Errorf("%s was accepted", flag)
		}
	}
}
