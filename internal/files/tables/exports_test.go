package tables_test

import (
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/internal/files/tables"
)

var offered = regexp.MustCompile(`\n  run (.*)\n    reads ([^;\n]*)`)

// followHints reads a table, or else runs every command that is offered. Each
// must read it without a further question, and as it was said to.
func followHints(t *testing.T, path, flags string) (readings []string, asked error) {
	t.Helper()
	opts := options(t, flags)
	opts.Command = append([]string{"run"}, shellWords(flags)...)
	p, _, asked := tables.Read(path, opts)
	if asked == nil {
		return []string{demandOf(p)}, nil
	}
	for _, hint := range offered.FindAllStringSubmatch(asked.Error(), -1) {
		p, notes, err := tables.Read(path, options(t, strings.ReplaceAll(hint[1], "NUMBER", "9")))
		if err != nil || !strings.Contains(notes.Read, hint[2]) {
			t.Fatalf("%s\ngives %v %s", hint[0], err, notes.Read)
		}
		readings = append(readings, demandOf(p))
	}
	return readings, asked
}

const (
	twoWeeks = "2027-03-01 2027-03-08: "
	hinges   = twoWeeks + "hinge[5 0] latch[7 9]"
)

// exports are invented tables in the shapes of other systems. With a note, the
// table must raise that question. With no want, no command may be offered.
var exports = map[string]reading{
	"SAP order list":     {"Sales Document,Item,Material,Delivery Date,Order Quantity,Net Price / 71,10,hinge,2027-03-01,5,2.5 / 71,20,latch,2027-03-01,7,3 / 72,10,latch,2027-03-08,9,3", "", hinges, `"Item" (10, 20) looks like line numbers`},
	"SAP table":          {"Item Number,Material Number,Quantity,Delivery Date / 10,hinge,5,20270301 / 20,latch,7,20270301 / 10,latch,9,20270308", "", hinges, ""},
	"SAP with no date":   {"PRODUCTID,QUANTITY,DELIVERYDATE / hinge,5,20270301 / latch,7,20270301 / latch,9,20270308 / latch,1,99991231", "", hinges, `"99991231" is not a period`},
	"Odoo orders":        {"Order Reference,Status,Delivery Date,Order Lines/Product,Order Lines/Quantity / S1,Sale,2027-03-01,hinge,5 / ,,,latch,7 / S2,Cancelled,2027-03-01,hinge,1 / ,,,latch,1 / S3,Sale,2027-03-08,latch,9", "", hinges, "as cancelled"},
	"Odoo lines":         {"Description,Delivery Date,Quantity,Delivered / hinge,2027-03-01,8,3 / latch,2027-03-01,7,0 / latch,2027-03-08,9,", "", hinges, "has been delivered"},
	"Odoo production":    {"Reference,Start,Product,Quantity To Produce,Work Orders/Status / M1,2027-03-01 08:00:00,hinge,5,Cancelled / ,,,,Ready / M2,2027-03-01 09:00:00,latch,7,Ready / M3,2027-03-08 08:00:00,latch,9,Ready", "", hinges, ""},
	"Odoo without lines": {"Order Reference,Creation Date,Customer,Total / S1,2027-03-01,Ada,1200 / S2,2027-03-08,Bo,900", "", "", "no column looks like the quantity"},
	"ERPNext export":     {"ID,Date,Amount (Items),Item Code (Items),Quantity (Items),Required By (Items) / O1,2027-01-04,50,hinge,5,2027-03-01 / ,,70,latch,7,2027-03-01 / O2,2027-01-05,90,latch,9,2027-03-08", "", hinges, ""},
	"ERPNext analysis":   {"Status,Item Code,Delivery Date,Qty,Qty to Deliver / Open,hinge,2027-03-01,8,5 / Open,latch,2027-03-01,7,7 / Open,latch,2027-03-08,9,9 / Cancelled,latch,2027-03-08,4,0", "", hinges, `still open, "Qty to Deliver" (5, 7, 9)`},
	"ERPNext work":       {"ID,Item To Manufacture,Planned Start Date,Qty To Manufacture / W1,hinge,2027-03-01,5 / W2,latch,2027-03-01,7 / W3,latch,2027-03-08,9", "", hinges, ""},
	"Dynamics lines":     {"Document No.,Line No.,Type,Description,Quantity,Outstanding Quantity,Shipment Date / 1,10000,Item,hinge,6,5,2027-03-01 / 1,20000,Item,latch,7,7,2027-03-01 / 2,10000,Item,latch,9,9,2027-03-08", "", hinges, "still open"},
	"shop":               {"Name,Financial Status,Total,Created at,Lineitem quantity,Lineitem name,Lineitem sku / #1,paid,9.5,2027-03-01 10:00:00 -0300,5,hinge, / #1,,,2027-03-01 10:00:00 -0300,7,latch, / #2,voided,1,2027-03-08 10:00:00 -0300,1,hinge, / #2,,,2027-03-08 10:00:00 -0300,1,latch, / #3,paid,4,2027-03-08 10:00:00 -0300,9,latch,", "", hinges, "as cancelled"},
	"warehouse keys":     {"ProductKey,InvoiceDate,SalesAmount,Quantity / 801,2027-03-01,9.5,5 / 802,2027-03-08,3,9", "", twoWeeks + "801[5 0] 802[0 9]", ""},
	"only money":         {"Product,Date,Amount / hinge,2027-03-01,9.95", "", "", "looks like money"},
	"no item":            {"Order,Supplier,Qty,Date,Received by / 1,Ada,5,2027-03-01,Bo / 2,Ada,7,2027-03-08,", "", "", "no column looks like the item"},
	"unknown headings":   {"Lp,Termin dostawy,Wyrób,Cena,Ilość / 1,2027-03-01,hinge,2.5,5 / 2,2027-03-01,latch,3.2,7 / 3,2027-03-08,latch,3.2,9", "", hinges, `if it is "Ilość" (5, 7, 9)`},
	"two dates":          {"Item,Order date,Klar,Qty / hinge,2027-01-04,2027-03-01,5 / latch,2027-01-04,2027-03-01,7 / latch,2027-01-11,2027-03-08,9", "", hinges, "the period may be any of"},
	"all at once":        {"Part,Due,Qty / hinge,01/03/2027,4.5 / latch,02/03/2027,8 / latch,03/03/2027,-1 / latch,09/03/2027,9", "", "2027-W09 2027-W10: hinge[5 0] latch[7 9]", "4 errors"},
	"German":             {"Pos;Artikel-Nr.;Wunschlieferdatum;Auftragsmenge;Offene Menge / 10;hinge;01.03.2027;6;5 / 20;latch;01.03.2027;7;7 / 10;latch;08.03.2027;9;9", "", hinges, "still open"},
	"French":             {"Référence article;Date de livraison;Qté commandée / hinge;2027-03-01;5 / latch;2027-03-01;7 / latch;2027-03-08;9", "", hinges, ""},
	"Spanish":            {"Código de artículo;Fecha de entrega;Cantidad;Importe / hinge;2027-03-01;5;1 / latch;2027-03-01;7;1 / latch;2027-03-08;9;1", "", hinges, ""},
	"Portuguese":         {"CODIGO;MÊS;Qtde;MES / 7;01/02/2027;5;2 / 7;01/03/2027;9;3", "", "2027-02 2027-03: 7[5 9]", "--dates"},
	"pivot":              {"item,due,qty / hinge,2027-03-01,5 / latch,2027-03-01,7 / ,2027-03-08,9 / Total,,21", "", hinges, ""},
	"one plant":          {"item,plant,due,qty / a,N,W1,1 / a,S,W1,2 / a,E,W2,4", "--where plant=n --where plant=E", "W1 W2: a[1 4]", ""},
	"returns":            {"item,due,qty / a,W1,9 / a,W2,(4) / a,W3,1 / a,W3,2-", "", "W1 W2 W3: a[4 0 0]", "--returns net"},
	"returns skipped":    {"item,W1,W2 / a,9,-4", "--returns skip", "W1 W2: a[9 0]", ""},
	"overdue":            {"item,due,qty,stock / a,2026-11-02,4,1 / a,2027-03-10,9,1", "--bucket week --start 03.03.2027", "2027-W09 2027-W10: a[0 9]-3", ""},
	"start on a grid":    {"item,Nov,Dec,Jan / a,1,2,3", "--start Dec", "Dec Jan: a[2 3]-1", ""},
	"start in no period": {"item,W1,W2 / a,1,2", "--start 2027-03-01", "", "none of the periods"},
	"past due":           {"item,Past due,On hand,W1,W2 / a,4,1,5,6", "", "W1 W2: a[5 6]-3", ""},
	"past due down":      {"week,a / Overdue,4 / W1,5 / W2,6", "", "W1 W2: a[5 6]-4", ""},
	"weeks and years":    {"item,12/2027,13/2027 / a,1,2", "", "2027-W12 2027-W13: a[1 2]", ""},
	"early weeks":        {"item,KW,qty / a,01/2027,1 / a,02/2027,2", "", "2027-W01 2027-W02: a[1 2]", ""},
	"year over month":    {",2026,,2027 / item,Nov,Dec,Jan / a,1,2,3", "", "2026-11 2026-12 2027-01: a[1 2 3]", ""},
	"year over number":   {"item,2026,2026,2027 / ,51,52,1 / a,1,2,3", "", "2026-W51 2026-W52 2027-W01: a[1 2 3]", ""},
	"month over week":    {",Mar,,Apr, / item,W1,W2,W1,W2 / a,1,2,3,4", "", "Mar W1 Mar W2 Apr W1 Apr W2: a[1 2 3 4]", ""},
	"month over measure": {",Mar,,Apr, / item,Value,Qty,Value,Qty / a,10,1,20,2", "", "Mar Apr: a[1 2]", ""},
	"measure over month": {",Stock,,Forecast, / item,Mar,Apr,Mar,Apr / a,10,20,1,2", "", "Mar Apr: a[1 2]", ""},
	"years alone":        {"item,2026,2027 / a,1,2 / b,3,4", "", "2026 2027: a[1 2] b[3 4]", ""},
	"blank corner":       {",a,b / 1,4,5 / 2,6,7", "", ": a[4 6] b[5 7]", "--layout"},
	"measures":           {"item,row,W1,W2 / a,Gross requirements,1,2 / ,Projected stock,9,7 / b,Gross requirements,3,4 / ,Projected stock,9,5", "", "W1 W2: a[1 2] b[3 4]", "count different things"},
	"measures summed":    {"item,measure,W1 / a,Demand,1 / a,Production,9", "--repeats sum", "W1: a[1]", "count different things"},
	"measures down":      {"item,key figure,week,value / a,Forecast,W1,1 / a,Stock,W1,9", "", "W1: a[1]", "count different things"},
	"warehouses":         {"item,warehouse,on hand,W1 / a,N,4,1 / a,S,4,2", "", "W1: a[3]+8", `--where chooses rows by "warehouse" (N, S)`},
	"one stock":          {"item,customer,on hand,W1 / a,Ada,4,1 / a,Bo,4,2", "--repeats sum", "W1: a[3]+4", ""},
	"grid of lines":      {"Item,Material,W1,W2 / 10,a,1,2 / 20,b,3,4 / 10,c,5,6", "", "W1 W2: a[1 2] b[3 4] c[5 6]", "line numbers"},
	"Odoo pivot":         {",Mar 2027,,Apr 2027,,Total, / ,Qty Ordered,Untaxed Total,Qty Ordered,Untaxed Total,Qty Ordered,Untaxed Total / Total,1,10,2,20,3,30 / a,1,10,2,20,3,30", "", "2027-03 2027-04: a[1 2]", ""},
	"lines in tens":      {"Item,Mat,Due,Qty / 10,hinge,2027-03-01,5 / 20,latch,2027-03-01,7 / 10,latch,2027-03-08,9", "", hinges, "line numbers"},
	"bare serials":       {"Product,Klar,Antal / hinge,46447,5 / latch,46447,7 / latch,46454,9", "", hinges, `if it is "Klar"`},
	"date keys":          {"OrderDateKey,DueDateKey,ProductKey,OrderQuantity / 20270201,20270301,5,1 / 20270202,20270308,6,2", "", twoWeeks + "5[1 0] 6[0 2]", "the period may be"},
	"line totals":        {"Product,Unit Price,Amount,Due / a,5,50,W1 / b,6,42,W1", "", "", "looks like money"},
	"lost date":          {"Customer,Item,Due,Qty / Ada,a,W1,1 / Ada,a,,2", "", "W1: a[1]", "the period is missing"},
	"notes by a grid":    {"date,notes,a / 2027-03-01,x,1 / 2027-03-08,y,2", "", twoWeeks + "a[1 2]", ""},
	"ERPNext invoices": {"ID,Date,Payment Due Date,Item (Items),Qty (Company) (Items),Qty (Warehouse) (Items),Quantity (Items),Due Date (Payment Schedule),Outstanding (Payment Schedule) / " +
		"I1,2027-03-01,2027-04-01,hinge,0,90,5,2027-04-01,600 / ,,,latch,0,0,7,, / I2,2027-03-08,2027-04-08,latch,0,40,9,2027-04-08,450", "", hinges, ""},
	"ERPNext line dates":   {"Order,Item,Qty,Due / S1,hinge,5,2027-03-01 / ,latch,4,2027-03-08 / ,latch,7, / S2,latch,5,2027-03-08", "", hinges, ""},
	"Dynamics codes":       {"Document No.,Type,No.,Description,Quantity,Shipment Date / 1,Item,hinge,Hinge,5,2027-03-01 / 1,Item,latch,Latch,7,2027-03-01 / 2,Item,latch,Latch (new),9,2027-03-08", "", hinges, `if it is "No."`},
	"Dynamics returns":     {"Document Type,Item,Quantity,Shipment Date / Order,a,5,W1 / Return Order,a,2,W1 / Quote,a,1,W1", "", "W1: a[6]", "Type!=Quote"},
	"Dynamics entity":      {"ITEMNUMBER,LINEAMOUNT,ORDEREDSALESQUANTITY,SALESPRICEQUANTITY,REQUESTEDSHIPPINGDATE,REQUESTEDRECEIPTDATE / a,50,5,1,2027-03-01,2027-03-03", "", "2027-03-01: a[5]", ""},
	"Odoo record keys":     {"Order,Date,Order Lines/Product/ID,Order Lines/Product,Order Lines/Quantity / S1,W1,export_31,a,5 / ,,,,0", "", "W1: a[5]", ""},
	"SAP usage":            {"Material,Usage,Order Quantity,Due / a,U7,5,W1 / a,,1,W1", "", "W1: a[6]", "holds text"},
	"SAP rejections":       {"MATNR,KWMENG,EDATU,ABGRU / a,5,W1, / a,1,W1,01 / a,2,W1,Z2", "", "W1: a[5]", "cancelled or returned"},
	"SAP still to deliver": {"Material,Order Quantity,Still to be delivered (qty),Due / a,5 PC,2,W1", "", "W1: a[2]", "still open"},
	"open in other words":  {"Item,Qty,Remaining order qty,Due / a,5,2,W1", "", "W1: a[2]", "still open"},
	"ordered and shipped":  {"Item,Ordered,Shipped,Due / a,5,2,W1", "", "W1: a[3]", "run --capacity 9 --quantity-column Ordered --delivered-column Shipped\n"},
	"Spanish shop":         {"Fecha;Fecha de pago;Nombre del artículo;Cantidad del artículo / 2027-03-01;2027-03-02;a;5", "", "2027-03-01: a[5]", ""},
	"ledger":               {"Product,Due,Qty,Transaction Type / a,W1,5 pcs,Sale / a,W1,1,Sale / a,W1,50,Purchase", "", "W1: a[6]", "returns or purchases"},
	"yes and no":           {"Item,Due,Qty,Cancelled / a,W1,5,No / a,W1,1,Yes", "", "W1: a[5]", "Cancelled!=Yes"},
	"sales and profit":     {"Product,Date,Sales,Profit / a,2027-03-01,1000,200", "", "", "looks like money"},
	"customers":            {"Item,Customer,Due,Qty / a,Direct Sales Ltd,W1,1 / a,Net Ltd,W1,2", "", "W1: a[3]", ""},
	"date in three parts":  {"Item,Year,Month,Day,Qty / hinge,2027,3,1,5 / latch,2027,3,1,7 / latch,2027,3,8,9", "", hinges, ""},
	"short years":          {"item,week,qty / a,1/27,2 / a,52/26,1", "", "2026-W52 2027-W01: a[1 2]", ""},
	"before a week":        {"item,< W1,W1,W2 / a,4,5,6", "", "W1 W2: a[5 6]-4", ""},
	"past due in words":    {"item,Days overdue,Past due qty,W1,W2 / a,30,4,5,6", "", "W1 W2: a[5 6]-4", ""},
	"dates under weeks":    {"Week,W9,W10 / Date,2027-03-01,2027-03-08 / a,1,2", "", "W9 W10: a[1 2]", ""},
	"forecast and orders":  {"item,type,W1,W2 / a,Forecast,9,8 / a,Customer orders,5,0", "", "W1 W2: a[9 8]", "count different things"},
	"outline":              {"item,W1,W2 / a,, / Demand,1,2 / Closing stock,5,3 / b,, / Demand,3,4 / Closing stock,6,2", "", "W1 W2: a[1 2] b[3 4]", ""},
	"one item's measures":  {",W1,W2 / Gross requirements,1,2 / Projected on hand,9,7", "", "W1 W2: Gross requirements[1 2]", "count different things"},
	"no measures":          {"item,W1,W2 / Sales kit,1,2 / Stock pot,9,7", "", "W1 W2: Sales kit[1 2] Stock pot[9 7]", ""},
	"plants down":          {"week,plant,a,b / W1,N,1,2 / W1,S,1,2", "", "W1: a[2] b[4]", "--where chooses"},
	"stock across":         {"item,On hand (North),On hand (South),On hand (EUR),W1 / a,,4,70,1 / b,2,3,80,1", "", "W1: a[1]+4 b[1]+5", "or their sum"},
	"lines first":          {"Lines/Quantity,Lines/Product,Due / 5,hinge,2027-03-01 / 7,latch, / 9,latch,2027-03-08", "", hinges, ""},
	"order number last":    {"Qty,Item,Due,Order No / 5,hinge,2027-03-01,1 / 7,latch,, / 9,latch,2027-03-08,2", "", hinges, ""},
	"two rows, no corner":  {",Mar,Mar,Apr / ,W1,W2,W1 / a,1,5,3", "", "Mar W1 Mar W2 Apr W1: a[1 5 3]", ""},
	"two rows, item last":  {"Mar,Mar,Apr, / W1,W2,W1,item / 1,5,3,a", "", "Mar W1 Mar W2 Apr W1: a[1 5 3]", ""},
	"past due, no item":    {"Past due,W1,W2 / 4,5,6", "", "", "name is missing"},
	"rules among names":    {"item,MOQ,List price,Spring,Autumn / a,50,7,1,2", "", "Spring Autumn: a[1 2]", ""},
}

// The likeliest command reads the table rightly, and the others only differ
// where the text says that the table does not show which is right.
func TestFollowingAHintNeverMisleads(t *testing.T) {
	if testing.Short() {
		t.Skip("one goroutine gives the race detector nothing to find")
	}
	for name, r := range exports {
		t.Run(name, func(t *testing.T) {
			got, asked := followHints(t, r.save(t), "--capacity 9 "+r.flags)
			if r.want == "" && len(got) > 0 || r.want != "" && slices.Index(got, r.want) != 0 || r.note == "" && asked != nil {
				t.Fatalf("got %q, want %q; asked: %v", got, r.want, asked)
			}
			if r.note != "" {
				wantRefusal(t, asked, r.note)
			}
			if len(got) > 1 {
				wantRefusal(t, asked, "check before you choose")
			}
			if again, asked := followHints(t, r.save(t), r.flags); !slices.Equal(again, got) {
				t.Errorf("without a capacity, got %q; asked: %v", again, asked)
			}
		})
	}
}

func TestTheSummarySaysWhatWasTakenAndLeft(t *testing.T) {
	const table = "Part,Due,Qty,Status,MOQ,Sicherheitsbestand,Délai (jours) / a,2027-03-01,500,Open,1,1,1 / a,2027-03-08,9,Closed,1,1,1 / a,2027-03-08,1,Void,1,1,1 / Total,,510,,,,"
	_, notes, err := reading{table: table, flags: "--where Status!=void"}.read(t)
	var text strings.Builder
	notes.Print(&text)
	for _, want := range []string{
		`item "Part", period "Due", demand "Qty"`, "dates: 2027-03-01 to 2027-03-08", "509 units", "rows that --where excludes (1)", "totals (1)",
		`min_lot "MOQ", lead_time "Délai (jours)", safety_stock "Sicherheitsbestand"`, `add --where "Status!=Closed"`, "28 times the capacity",
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("%q is not in:\n%s%v", want, &text, err)
		}
	}
	if _, notes, _ := (reading{table: "item,W1 / a,1", flags: "--usage 0.09"}).read(t); !strings.Contains(notes.Load, "only 1%") {
		t.Errorf("a load of 1%% gives %q", notes.Load)
	}
}

func TestDoubtfulColumnsGetAWarning(t *testing.T) {
	wantReadings(t, []reading{
		{"item,due,qty,unit / a,W1,5,pcs / a,W1,7,box", "", "W1: a[12]", "export them in one unit"},
		{"Type,item,due,qty / Item,a,W1,5 / G/L Account,freight,W1,1", "", "W1: a[5] freight[1]", `--where "Type!=G/L Account"`},
		{"item,Stock North,Stock South,W1 / a,3,4,1", "", "W1: a[1]", `add --stock-column "Stock North" --stock-column "Stock South"`},
		{"item,Stock North,Stock South,W1 / a,3,4,1", `--stock-column "Stock North" --stock-column "Stock South"`, "W1: a[1]+7", ""},
	})
	_, _, err := reading{table: "item,W1 / a,1", flags: "--stock-column North"}.read(t)
	wantRefusal(t, err, `"North" names no column`)
}

func TestMasterDataIsNotOfferedAsDemand(t *testing.T) {
	folder := t.TempDir()
	save(t, folder, "a.csv", "Material,Height,Depth\na,1.5,2")
	save(t, folder, "b.csv", "Material,Due,Qty\na,W1,5")
	if got, asked := followHints(t, folder, "--capacity 9"); !slices.Equal(got, []string{"W1: a[5]"}) || strings.Contains(asked.Error(), "--round") {
		t.Errorf("got %q; asked: %v", got, asked)
	}
}

// BenchmarkOrderExport's figures for a row are the same at both sizes if reading is linear.
func BenchmarkOrderExport(b *testing.B) {
	for _, rows := range []int{50_000, 500_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			var text strings.Builder
			text.WriteString("Order,Status,Delivery Date,Order Lines/Product,Order Lines/Quantity,Order Lines/Unit Price\n")
			for i := range rows {
				order := ",,"
				if i%3 == 0 {
					order = fmt.Sprintf("S%d,Open,2027-%02d-%02d", i, 1+i/3%12, 1+i%28)
				}
				fmt.Fprintf(&text, "%s,P%d,%d,%d.50\n", order, i%997, 1+i%40, i%90)
			}
			path, opts := save(b, b.TempDir(), "orders.csv", text.String()), options(b, "--capacity 9 --bucket week --where Status=Open")
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for b.Loop() {
				if _, _, err := tables.Read(path, opts); err != nil {
					b.Fatal(err)
				}
			}
			runtime.ReadMemStats(&after)
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N*rows), "B/row")
		})
	}
}
