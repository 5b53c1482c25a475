package tables_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/lotsize"
)

func problemOf(t *testing.T, text string) *lotsize.Problem {
	t.Helper()
	p, err := lotsize.ReadProblem(strings.NewReader(text), "")
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// wantFolder reads tables as a problem over W1 and W2. The note must be among what is printed.
func wantFolder(t *testing.T, want, note, flags string, files ...string) {
	t.Helper()
	got, notes, err := readFolder(t, flags, files...)
	var text strings.Builder
	notes.Print(&text)
	if diff := cmp.Diff(problemOf(t, "{periods: [W1, W2], "+want+"}"), got); err != nil || diff != "" || !strings.Contains(text.String(), note) {
		t.Errorf("%q: %v\n%swant the note %q in:\n%s", files, err, diff, note, &text)
	}
}

func itemWith(fields string) string {
	return "capacity: [9, 9], items: [{name: a, demand: [1, 2], " + fields + "}]"
}

func TestRulesInFiveLanguages(t *testing.T) {
	want := itemWith("min_lot: 10, max_lot: 50, lot_multiple: 5, first_period: 2, last_period: 7, lead_time: 1, safety_stock: 3, shortfall_cost: 0.5, max_stock: 99, receipts: [0, 4]")
	for receipts, headings := range map[string]string{
		"Scheduled receipts": "MOQ,Max. lot size,Pack size,First period,Last period,Lead time,Safety stock,Shortfall cost,Maximum stock",
		"Zugänge":            "Mindestlosgröße,Max. Losgröße,Rundungswert,Erste Periode,Letzte Periode,Vorlaufzeit,Sicherheitsbestand,Unterdeckungskosten,Höchstbestand",
		"Réceptions prévues": "Lot minimum,Lot maximum,Multiple,Première période,Dernière période,Délai,Stock de sécurité,Coût de déficit,Stock max",
		"Recepciones":        "Lote mínimo,Lote máximo,Múltiplo,Primer periodo,Último periodo,Plazo de entrega,Stock de seguridad,Coste de déficit,Stock máximo",
		"Recebimentos":       "Lote mínimo,Lote máximo,Lote múltiplo,Primeiro período,Último período,Prazo de entrega,Estoque de segurança,Custo de déficit,Estoque máximo",
	} {
		const values, note = "10,50,5,W2,W7,1,3,0.5,99", "counts periods"
		wantFolder(t, want, note, "--capacity 9", "demand", "item,"+headings+",W1,W2 / a,"+values+",1,2", receipts, "item,W2 / a,4")
		wantFolder(t, want, note, "--capacity 9", "demand", "item,week,qty,"+receipts+" / a,1,1, / a,2,2,4", "items", "item,"+headings+" / a,"+values)
	}
}

func TestRuleColumnsAreReadOrNamed(t *testing.T) {
	for _, c := range [][]string{
		{"lead time (days)", "8", "lead_time: 2", "7 make a period", ""},
		{"lead time", "2 weeks", "lead_time: 2", "is in weeks", ""},
		{"lead time", "10", "lead_time: 2", "5 make a period", "--days-per-period 5"},
		{"first period", "2", "first_period: 2", "counts periods from 1", ""},
		{"max stock", "0", "", "", ""},
		{"MOQ", "", "min_lot: 6", "", "--min-lot 6"},
		{"safety stock (days)", "3", "", `left out "safety stock (days)": the plan does not keep`, ""},
		{"multiple", "yes", "", `left out "multiple"`, ""},
		{"on order", "3", "", "a table named receipts", ""},
		{"lot size", "3", "", "name it min_lot, max_lot or lot_multiple", ""},
	} {
		wantFolder(t, itemWith(c[2]), c[3], "--capacity 9 "+c[4], "demand", "item,"+c[0]+",W1,W2 / a,"+c[1]+",1,2")
	}
	wantFolder(t, "elapsed: 0, "+itemWith("last_period: 0"), "", "--capacity 9", "demand", "item,last period,W1,W2 / a,passed,1,2")
	wantFolder(t, itemWith("receipts: [0, 4], safety_stock: [1, 2]"), "from among the demand", "--capacity 9",
		"demand", "item,measure,W1,W2 / a,Demand,1,2 / a,Scheduled receipts,0,4 / a,Safety stock,1,2")
}

func TestDoubtfulRulesAreAskedAbout(t *testing.T) {
	for table, want := range map[string]string{
		"item,lead time (days),1,2 / a,10,1,2":          "--days-per-period 7",
		"item,lead time (working days),W1 / a,10,1":     "--days-per-period 5",
		"item,MOQ,W1 / a,n/a,1 / b,5,1":                 "--ignore-column MOQ",
		"item,due,qty,MOQ / a,W1,1,5 / a,W2,1,6":        "--ignore-column MOQ",
		"item,first period,W1,W2 / a,2027-01-01,1,2":    "is none of the periods",
		"item,MOQ,max lot,pack size,W1 / a,10,20,24,1 ": `no multiple of 24 lies from the min_lot of 10 to the max_lot of 20 (item "a")`,
	} {
		_, _, err := reading{table: table}.read(t)
		wantRefusal(t, err, want)
	}
}

func TestOpenOrdersAreReceipts(t *testing.T) {
	got, notes, err := readFolder(t, "--capacity 9 --bucket week", "demand", "item,due,qty / a,2027-03-01,5 / a,2027-03-10,9", "Purchase orders",
		"PO,Item,Order date,ETA,Qty,Received / 1,a,2027-01-01,2027-02-20,10,4 / 2,a,2027-01-02,2027-03-12,7,0 / 3,steel,2027-01-02,2027-03-10,1,0 / 4,a,2027-01-02,2027-05-10,2,0")
	if err != nil || len(got.Items) != 1 || !slices.Equal(got.Items[0].Receipts, []int64{6, 7}) {
		t.Fatalf("got %+v, %v", got, err)
	}
	for _, want := range []string{"overdue were taken to arrive in the first period", `"steel"`, "after the last period"} {
		if !strings.Contains(strings.Join(notes.Warnings, "\n"), want) {
			t.Errorf("%q is not in %q", want, notes.Warnings)
		}
	}
	const demand = "item,W1,W2 / a,1,2"
	wantFolder(t, itemWith("receipts: [0, 4]"), "was read as receipts", "--capacity 9", "demand", demand, "open orders", "item,due,qty / a,W2,4")
	wantFolder(t, itemWith(""), "receipts.csv: is empty", "--capacity 9", "demand", demand, "receipts", "")
	wantFolder(t, itemWith(""), "may be customers' orders", "--capacity 9", "demand", demand, "open orders", "customer,item,due,qty / x,a,W2,4")
}

func TestAStrategyIsGivenOnlyWhatItTakes(t *testing.T) {
	folder := t.TempDir()
	save(t, folder, "demand.csv", "item,MOQ,lead time,W1,W2\na,5,1,1,2")
	save(t, folder, "capacity.csv", "week,capacity,overtime\nW1,9,2\nW2,9,2")
	save(t, folder, "receipts.csv", "item,W2\na,4")
	for strategy, want := range map[actors.Strategy]struct {
		problem  string
		warnings int
	}{
		actors.Paper:    {itemWith(""), 4},
		actors.Standing: {itemWith("lead_time: 1, receipts: [0, 4]"), 2},
		actors.Refined:  {"overtime: 2, " + itemWith("min_lot: 5, lead_time: 1, receipts: [0, 4]"), 0},
	} {
		got, notes, err := tables.Read(folder, tables.Options{Omit: tables.OmitUnder(strategy)})
		warnings := strings.Count(strings.Join(notes.Warnings, "\n"), "strategy cannot plan with")
		if diff := cmp.Diff(problemOf(t, "{periods: [W1, W2], "+want.problem+"}"), got); err != nil || diff != "" || warnings != want.warnings {
			t.Errorf("%s: %v %q\n%s", strategy, err, notes.Warnings, diff)
		}
	}
}
