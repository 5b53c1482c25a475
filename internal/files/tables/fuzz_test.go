package tables

import (
	"errors"
	"testing"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
)

var fuzzedOptions = [8]Options{
	{}, {Bucket: "week", Round: "up"}, {Bucket: "none", Repeats: "sum"}, {Layout: periodRows, Dates: "day-first"},
	{Layout: itemRows, Repeats: "separate"}, {Layout: orderRows}, {Bucket: "month", KeepTotals: true, Decimal: "comma"},
	{IgnoreColumns: []string{"item"}, IgnoreItems: []string{"a"}},
}

// FuzzRead reads demand and one other table, in memory for speed.
func FuzzRead(f *testing.F) {
	others := [][2]string{
		{"notes", "x"}, {"capacity", "period,capacity,label\nW1,5,x\n"}, {"capacity", "Week,W1,W2\nhours,5,6\n"}, {"items", "item,usage,owner\na,2,o\n"},
		{"pins", "item,period,quantity\na,W1,1\n"}, {"unit_cost", "item,W1,W2\na,1,2\n"}, {"settings", "version,1\nfrozen_through,1\n"},
	}
	for k, demand := range []string{
		"item,W1,W2,setup cost\na,1,2,3\ncapacity,4,5,\nTotal,1,2,\n", "Date;a;b\n31.01.2026;1.200;3,5\n", ",Nov,Dec,Jan\n\"a\",1,,2\n",
		"sku,year,week,qty,unit cost,capacity\na,2026,52,1,2,9\na,2027,1,2,3,9\n", "item\tdue\tqty\na\t1/2/26\t3\n", "week,a,b\n1,1,2\n2,3,4\n",
	} {
		for other := range others {
			f.Add(demand, others[other][1], byte(8*other+k*(other%2)))
		}
	}
	f.Fuzz(func(t *testing.T, demand, other string, choice byte) {
		opts := fuzzedOptions[choice%8]
		opts.Fill = map[string]float64{"capacity": 9}
		text := func(name, content string) page {
			return page{name, func() (*sheet.Sheet, error) { return sheet.ParseCSV([]byte(content), name+".csv", "") }}
		}
		b := book{newReader(opts), "book", []page{text("demand", demand), text(others[int(choice/8)%len(others)][0], other)}}
		p, _, err := b.read()
		if input, refused := errors.AsType[*lotsize.InputError](err); refused && len(input.Faults) == 0 || !refused && (p == nil || p.Validate() != nil) {
			t.Errorf("neither a valid problem nor a cause: %v", err)
		}
		if s, err := text("plan", demand).load(); err == nil {
			(&book{reader: newReader(Options{})}).readPlan(s, new(lotsize.Plan))
		}
	})
}
