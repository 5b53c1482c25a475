package tables_test

import (
	"testing"

	"github.com/spillover-engine/spillover/internal/files/tables"
)

func TestUnitsOfTimeMustAgree(t *testing.T) {
	for table, want := range map[string]string{
		"item,W1,W2,Cycle time (min),Setup time (min) / A,10,20,30,90 / Capacity (h),40,40,,": `"Capacity (h)" is in hours, and "Cycle time (min)" is in minutes`,
		"item,W1,W2,Cycle time [s],Setup hrs / A,10,20,30,1":                                  `"Setup hrs" is in hours, and "Cycle time [s]" is in seconds`,
		"item,due,qty,SetupMinutes,Available hours / A,W1,1,5,40":                             `"Available hours" is in hours`,
	} {
		_, _, err := reading{table: table}.read(t)
		wantRefusal(t, err, want)
	}
	for _, capacity := range []string{"week,hours\nW1,40\nW2,40", "item,W1,W2\nCapacity (h/day),40,40"} {
		folder := t.TempDir()
		save(t, folder, "demand.csv", "item,W1,W2\nA,1,2")
		save(t, folder, "items.csv", "item,minutes per unit\nA,3")
		save(t, folder, "capacity.csv", capacity)
		_, _, err := tables.Read(folder, tables.Options{})
		wantRefusal(t, err, "is in hours", "is in minutes")
	}
}

func TestHeadingsOfTimes(t *testing.T) {
	for _, heading := range []string{"Setup hrs", "Setup (h)", "Setup time(h)", "Changeover hours"} {
		p, _, err := reading{table: "item,Jan,Feb," + heading + " / A,1,2,3 / Available hours,40,30,"}.read(t)
		if err != nil || len(p.Items) != 1 || p.Items[0].SetupTime != 3 || p.Capacity[1] != 30 {
			t.Errorf("%s: got %+v, %v", heading, p, err)
		}
	}
}

func TestDoubtfulHeadings(t *testing.T) {
	wantReadings(t, []reading{
		{"item,Jan,Feb,Setup / A,1,2,3", "", "Jan Feb: A[1 2]", "name it setup_time or setup_cost"},
		{"item,Spring,Summer,Price / A,1,2,3", "", "Spring Summer: A[1 2]", "name it unit_cost or"},
		{"item,Jan,Feb / A,1,2 / Line 1 hours,4,4", "", "Jan Feb: A[1 2] Line 1 hours[4 4]", "if it is the capacity"},
		{"item,Date,Required by,Qty / A,W1,W3,5", "", "W3: A[5]", `come from "Required by"; --period-column`},
		{"item,Order date,Date needed,Qty / A,W1,W3,5", "", "W3: A[5]", "--period-column"},
	})
	_, _, err := reading{table: "item,Required by,Delivery date,Qty / A,W1,W3,5"}.read(t)
	wantRefusal(t, err, "choose with --period-column")
}
