//nolint:misspell // The headings are not all English.
package tables_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
)

const (
	plainDemand = "item,W1,W2 / a,1,2"
	twoMachines = "machine,W1,W2 / saw,8,0 / crew,5,5"
	routingRows = " / a,fast,saw,0.5,2 / ,,crew,0.25, / a,slow,crew,2,0"
	routing     = "item,route,resource,usage,setup time" + routingRows
	resources   = "resources: [{name: saw, capacity: [8, 0]}, {name: crew, capacity: [5, 5]}], "
	routes      = "routes: [{name: fast, uses: [{resource: saw, usage: 0.5, setup_time: 2}, {resource: crew, usage: 0.25}]}, {name: slow, uses: [{resource: crew, usage: 2, setup_time: 0}]}]"
)

func routedItem(fields string) string { return "items: [{name: a, demand: [1, 2], " + fields + "}]" }

func TestShapesOfCapacityAndOvertime(t *testing.T) {
	want := strings.Replace(resources, "[5, 5]", "[5, 5], overtime: 3, overtime_cost: 20", 1) + routedItem(routes)
	for _, files := range [][]string{
		{"capacity", "machine,overtime,overtime cost,W1,W2 / saw,,,8,0 / crew,3,20,5,5"},
		{"capacity", "week,saw,crew,crew overtime,overtime cost (crew) / W1,8,5,3,20 / W2,0,5,3,20"},
		{"capacity", "machine,kind,W1,W2 / saw,regular,8,0 / crew,overtime,3,3 / crew,regular,5,5 / crew,overtime cost,20,20"},
		{"capacity", "work center,week,hours,overtime hours,overtime rate / saw,W1,8,, / saw,W2,0,, / crew,W1,5,3,20 / crew,W2,5,3,20"},
		{"capacity", twoMachines, "overtime", "week,crew / W1,3 / W2,3", "overtime_cost", "resource,W1,W2 / crew,20,20"},
		{"machines", "name,hours per week,overtime,overtime cost / saw,8,, / crew,5,3,20", "capacity", "resource,period,capacity / saw,W2,0"},
	} {
		wantFolder(t, want, "2 resources, 2 routes", "", append(files, "demand", plainDemand, "routing", routing)...)
	}
	pooled := "overtime: [3, 0], " + itemWith("")
	wantFolder(t, pooled, "no overtime_cost is free", "", "demand", plainDemand+" / capacity,9,9 / overtime,3,0")
	wantFolder(t, "overtime_cost: 4, "+pooled, "", "", "demand", plainDemand, "capacity", "week,hours,overtime,overtime cost / W1,9,3,4 / W2,9,0,4")
}

func TestRoutingTables(t *testing.T) {
	for name, headings := range map[string]string{
		"Arbeitsplan": "Artikel,Alternative,Arbeitsplatz,Stückzeit,Rüstzeit",
		"gammes":      "Article,Gamme,Poste de charge,Temps unitaire,Temps de réglage",
		"rutas":       "Producto,Ruta,Máquina,Tiempo unitario,Tiempo de preparación",
		"roteiros":    "Produto,Roteiro,Centro de trabalho,Tempo unitário,Tempo de preparação",
	} {
		wantFolder(t, resources+routedItem(routes), "", "", "demand", plainDemand, "capacity", twoMachines, name, headings+routingRows)
	}
	const unnamed = "item,machine,usage / a,saw,1 / a,crew,2"
	for flags, want := range map[string]string{
		"--routing steps":        "routes: [{name: standard, uses: [{resource: saw, usage: 1}, {resource: crew, usage: 2}]}]",
		"--routing alternatives": "routes: [{name: saw, uses: [{resource: saw, usage: 1}]}, {name: crew, uses: [{resource: crew, usage: 2}]}]",
	} {
		wantFolder(t, resources+routedItem(want), "", flags, "demand", plainDemand, "capacity", twoMachines, "routing", unnamed)
	}
	wantFolder(t, resources+routedItem("routes: [{name: saw, uses: [{resource: saw}]}]"), "", "", "demand", "item,machine,W1,W2 / a,saw,1,2", "capacity", twoMachines)
	wantFolder(t, resources+routedItem(routes), "left out totals", "", "demand", plainDemand, "capacity", twoMachines, "routing", routing+" / Total,,,2.75,2")
	wantFolder(t, itemWith(""), "the plant has one capacity", "--capacity 9", "demand", plainDemand, "routing", routing)

	for table, want := range map[string]string{
		unnamed:                                    "--routing steps",
		"item,machine / a,saws":                    `row 2, column B: there is no resource "saws" in the capacity (did you mean "saw"?)`,
		"item,machine / b,saw":                     `has no row for "a"`,
		"item,saw,crew / a,1,2":                    "one for the resource",
		"item,route,machine / a,x,":                "the resource's name is missing",
		routing + " / a,slow,crew,1,0":             `uses "crew" already`,
		"item,machine,usage / a,saw,-1":            "usage must be at least",
		"item,machine,run min,setup h / a,saw,1,1": "need one unit",
	} {
		_, _, err := readFolder(t, "", "demand", plainDemand, "capacity", twoMachines, "routing", table)
		wantRefusal(t, err, want)
	}
}

// upload lays a workbook over a plant with the same periods and items.
func upload(t *testing.T, plant *lotsize.Problem, sheets ...string) (*lotsize.Problem, error) {
	var all []sheet.Table
	for pair := range slices.Chunk(sheets, 2) {
		var rows [][]any
		for line := range strings.SplitSeq(pair[1], " / ") {
			rows = append(rows, nil)
			for cell := range strings.SplitSeq(line, ",") {
				if rows[len(rows)-1] = append(rows[len(rows)-1], nil); cell != "" {
					rows[len(rows)-1][len(rows[len(rows)-1])-1] = cell
				}
			}
		}
		all = append(all, sheet.Table{Name: pair[0], Header: rows[0], Rows: slices.Values(rows[1:])})
	}
	var book bytes.Buffer
	if err := sheet.WriteWorkbook(&book, all); err != nil {
		t.Fatal(err)
	}
	update, _, err := tables.ReadUpdate("upload.xlsx", book.Bytes(), tables.Options{})
	if err != nil {
		return nil, err
	}
	next := *plant
	next.Items = slices.Clone(next.Items)
	update.Restate(0, &next.Items[0], false)
	if _, err := update.RestatePlant(&next, plant.Horizon()); err != nil {
		return nil, err
	}
	return &next, next.Validate()
}

func TestAnUploadKeepsWhatItDoesNotState(t *testing.T) {
	text := "{periods: [W1, W2], " + resources + routedItem("min_lot: 5, lead_time: 1, receipts: [0, 4], safety_stock: [1, 2], "+routes) + "}"
	plant := problemOf(t, text)
	for _, c := range []struct{ sheets, edits []string }{
		{[]string{"demand", "item,MOQ,W1,W2 / a,,7,2"}, []string{"demand: [1,", "demand: [7,"}},
		{[]string{"demand", "item,MOQ,lead time,safety stock,W1,W2 / a,6,0,3,1,2"}, []string{"min_lot: 5, lead_time: 1", "min_lot: 6", "safety_stock: [1, 2]", "safety_stock: 3"}},
		{[]string{"demand", "item,W1 / a,1", "receipts", "item,W1 / a,9"}, []string{"[0, 4]", "[9, 4]"}},
		{[]string{"demand", plainDemand, "capacity", "machine,overtime,W2 / crew,2,1"}, []string{"[5, 5]", "[5, 1], overtime: 2"}},
		{[]string{"demand", plainDemand, "routing", "item,route,resource,usage / a,slow,crew,3"}, []string{routes, "routes: [{name: slow, uses: [{resource: crew, usage: 3, setup_time: 0}]}]"}},
		{
			[]string{"demand", plainDemand, "capacity", "machine,W1,W2 / mill,4,4", "routing", "item,resource / a,mill"},
			[]string{routes, "routes: [{name: mill, uses: [{resource: mill}]}]", "[5, 5]}", "[5, 5]}, {name: mill, capacity: [4, 4]}"},
		},
	} {
		got, err := upload(t, plant, c.sheets...)
		if diff := cmp.Diff(problemOf(t, strings.NewReplacer(c.edits...).Replace(text)), got); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", c.sheets, err, diff)
		}
	}
	if diff := cmp.Diff(problemOf(t, text), plant); diff != "" {
		t.Errorf("the plant was altered in place:\n%s", diff)
	}
	_, err := upload(t, plant, "demand", plainDemand+" / capacity,1,1")
	wantRefusal(t, err, "none of the plant's resources")
	_, err = upload(t, plant, "demand", plainDemand, "routing", "item,resource / a,mill")
	wantRefusal(t, err, `no resource "mill"`)
}
