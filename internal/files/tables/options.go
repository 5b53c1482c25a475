// Package tables reads and writes problems and plans as CSV files and workbooks.
//
// It takes tables as people keep them, and guesses nothing in silence: what it
// leaves out or assumes goes to [Notes], and what is ambiguous is an error that
// names the flag that settles it.
package tables

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

// The layouts of a table: what one row stands for.
const (
	itemRows   = "items"
	periodRows = "periods"
	orderRows  = "orders"
)

// Options settle what tables leave open. Each is the flag of the same name.
type Options struct {
	// Fill stands in for what the tables lack. Its keys are "capacity" and an
	// item's numbers as a problem's file names them, such as "setup_cost".
	Fill map[string]float64

	Bucket, Dates, Round, Decimal, Encoding, Repeats string
	Sheet, Layout                                    string
	ItemColumn, PeriodColumn, QuantityColumn         string
	DeliveredColumn, Returns, Start                  string
	IgnoreColumns, IgnoreItems, Where                []string
	StockColumns                                     []string
	KeepTotals                                       bool
	Routing                                          string
	DaysPerPeriod                                    float64

	// Omit says why a field of the wider model, such as "min_lot" or "routes", is to be left out, or
	// returns "". It may be nil. It has no say over tables of version 2, which are meant as they stand.
	Omit func(field string) (why string)

	// Given lists the flags that the command line set.
	Given []string
	// Command is the command line, which a question repeats with its answers added.
	Command []string

	// partial is set for an [Update].
	partial bool
}

func flagName(field string) string { return strings.ReplaceAll(field, "_", "-") }

// Flags registers a flag for each option.
func (o *Options) Flags(flags *pflag.FlagSet) {
	add := func(name, kind, usage string, set func(string) error) {
		flags.Var(&flagValue{kind: kind, set: func(text string) error {
			o.Given = append(o.Given, "--"+name)
			return set(text)
		}}, name, "tables: "+usage)
	}
	text := func(value *string, name, usage string, words ...string) {
		kind := "name"
		if len(words) > 0 {
			kind = strings.Join(words, "|")
		}
		add(name, kind, usage, func(word string) error {
			if *value = word; len(words) > 0 && !slices.Contains(words, word) {
				return fmt.Errorf("choose one of %s", strings.Join(words, ", "))
			}
			return nil
		})
	}
	list := func(values *[]string, name, usage string) {
		add(name, "name", usage+" (may be repeated)", func(word string) error {
			*values = append(*values, word)
			return nil
		})
	}
	for _, f := range append([]field{capacityField}, itemFields...) {
		if f.about != "" {
			add(flagName(f.name), "number", f.about+", where none is given", func(text string) error { return o.fill(f, text) })
		}
	}
	add("days-per-period", "number", "how many of a lead time's days make a period", func(text string) (err error) {
		if o.DaysPerPeriod, err = strconv.ParseFloat(text, 64); err != nil || !(o.DaysPerPeriod > 0 && o.DaysPerPeriod <= 1e6) {
			return errors.New("give a number above 0, such as 5")
		}
		return nil
	})
	text(&o.Routing, "routing", "what an item's rows in a routing table are, if they name no route", alternatives, steps)
	text(&o.Bucket, "bucket", "group dates into periods; none takes the labels as listed", "day", "week", "month", "quarter", calendar.AsListed)
	text(&o.Dates, "dates", "how to read 01/02/2026", calendar.DayFirst, calendar.MonthFirst, calendar.YearFirst)
	text(&o.Round, "round", "make fractions of a unit whole", "up", "nearest", "down")
	text(&o.Decimal, "decimal", "the decimal mark", "point", "comma")
	text(&o.Repeats, "repeats", "add up items of one name, or keep them apart", "sum", "separate")
	text(&o.Layout, "layout", "what the rows of the demand table are", itemRows, periodRows, orderRows)
	text(&o.Sheet, "sheet", "the sheet or file that holds the demand")
	text(&o.ItemColumn, "item-column", "the column that names the item")
	text(&o.PeriodColumn, "period-column", "the column that holds the period or due date")
	text(&o.QuantityColumn, "quantity-column", "the column that holds an order's quantity")
	text(&o.DeliveredColumn, "delivered-column", "the column to take off an order's quantity")
	text(&o.Returns, "returns", "take negative quantities off the demand, or leave them out", "net", "skip")
	add("start", "period", "the first period, as a label or a date; demand before it is backlog", func(period string) error {
		o.Start = period
		return nil
	})
	add("where", "column=value", "read only such rows, or with != the others (may be repeated)", func(text string) error {
		o.Where = append(o.Where, text)
		_, err := parseCondition(text)
		return err
	})
	list(&o.StockColumns, "stock-column", "add this column to the initial stock")
	list(&o.IgnoreColumns, "ignore-column", "leave out this column")
	list(&o.IgnoreItems, "ignore-item", "leave out this item")
	add("encoding", "name", "the character set of CSV files that are not Unicode, such as windows-1251", func(name string) error {
		o.Encoding = name
		_, err := sheet.Encoding(name)
		return err
	})
	flags.BoolVar(&o.KeepTotals, "keep-totals", o.KeepTotals, "tables: read an item named Total or the like as an item")
}

func (o *Options) fill(f field, text string) error {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) {
		return errors.New("give a plain number, such as 5000 or 0.25")
	}
	if f.whole && value != math.Trunc(value) {
		return errors.New("give a whole number")
	}
	if cause := f.refuses(value); cause != "" {
		return errors.New("it " + cause)
	}
	if o.Fill == nil {
		o.Fill = map[string]float64{}
	}
	o.Fill[f.name] = value
	return nil
}

type flagValue struct {
	kind, text string
	set        func(string) error
}

func (v *flagValue) String() string { return v.text }
func (v *flagValue) Type() string   { return v.kind }

func (v *flagValue) Set(text string) error {
	v.text = text
	return v.set(text)
}
