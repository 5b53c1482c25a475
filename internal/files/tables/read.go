package tables

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// formatVersion is the newest version of the tables. Version 2 is written only where one of its fields is used.
const formatVersion = 2

// Read reads a problem from a workbook, a folder of CSV files or a lone table
// of demand. Every error is a [lotsize.InputError]. If flags would settle it,
// its text ends with the command that has them.
func Read(path string, opts Options) (*lotsize.Problem, Notes, error) {
	r := newReader(opts)
	pages, err := r.open(path)
	if err != nil {
		return nil, Notes{}, err
	}
	return (&book{r, path, pages}).read()
}

func (b *book) read() (*lotsize.Problem, Notes, error) {
	a := b.attempt(nil)
	notes := a.notes(b.path)
	if a.faults.Count() > 0 {
		return nil, notes, b.inquire(a)
	}
	notes.Read, notes.Load = a.describe(b.path), a.doubtLoad()
	p := a.Problem
	return &p, notes, nil
}

// attempt reads the book with some flags added, and leaves it as it was.
func (b *book) attempt(flags answer) *assembly {
	fresh := book{newReader(b.with(flags)), b.path, slices.Clone(b.pages)}
	fresh.leftOut = slices.Clip(b.leftOut)
	a := &assembly{reader: fresh.reader, filled: map[string]bool{}}
	if !fresh.readTables(a) {
		return a
	}
	for _, condition := range a.Where {
		if !a.matched[condition] {
			a.faults.Addf(a.demand.headerPlace(), "--where %q names no column; there are %s", condition, a.demand.showAll())
		}
	}
	for _, name := range a.StockColumns {
		if !a.matched[name] {
			a.faults.Addf(a.demand.headerPlace(), "--stock-column %q names no column beside an item; there are %s", name, a.demand.showAll())
		}
	}
	if a.assemble(); a.faults.Count() == 0 {
		// The tables' own checks leave only what spans cells, such as pins that do not fit.
		// An update's routes and rules may need what only the plant has.
		if err := a.Validate(); err != nil && (!a.partial || a.Version() == 1 && (a.pins == nil || a.pins.route < 0)) {
			a.faults.Addf(source.Place{File: b.path}, "%v", err)
		}
	}
	return a
}

// readTables reads each table as a grid, and reports whether all could be read.
func (b *book) readTables(a *assembly) (ok bool) {
	demand := b.takeNamedDemand()
	if s := b.take(tableNames["settings"]); s != nil && len(s.Rows) > 0 {
		a.Frozen, a.Elapsed = b.readSettings(s)
	}
	if ok = b.faults.Count() == 0; !ok {
		return false
	}
	optional := func(names vocabulary, read func(*sheet.Sheet) *grid) (g *grid) {
		before := b.faults.Count()
		if s := b.take(names); s != nil && len(s.Rows) > 0 {
			g = read(s)
		}
		ok = ok && (g != nil || b.faults.Count() == before)
		return g
	}
	of := func(f field) func(*sheet.Sheet) *grid {
		return func(s *sheet.Sheet) *grid { return b.readGrid(s, f) }
	}
	ok = b.readResources(a)
	a.items = optional(tableNames["items"], b.readItems)
	a.pins = optional(tableNames["pins"], of(pinsField))
	a.costs = make([]*grid, len(itemFields))
	for k, f := range itemFields {
		if f.series != nil {
			a.costs[k] = optional(fieldNames[f.name], func(s *sheet.Sheet) *grid {
				if f.rule && (len(s.Rows) == 1 || b.omits(f.name, s.Place(0, -1), "this table")) {
					return nil
				}
				return b.readGrid(s, f)
			})
		}
	}
	if s := b.takeReceipts(demand); s != nil {
		a.receipts = b.readGrid(s, receiptsField)
		ok = ok && a.receipts != nil
	}
	if demand == nil {
		demand = b.searchDemand()
	}
	if demand == nil {
		return false
	}
	for _, name := range b.names() {
		b.leaveOut(source.Place{File: b.path}, "tables of no known name", name)
	}
	a.demand = b.readGrid(demand, demandField)
	return ok && a.demand != nil
}

// readSettings checks the version, and returns how many periods are frozen and have been dropped.
func (r *reader) readSettings(s *sheet.Sheet) (frozen, elapsed int) {
	t := r.newTable(s, 0)
	for _, row := range s.Rows {
		count := field{name: row.At(0).Text, most: lotsize.MaxPeriods, whole: true}
		switch keyOf(count.name) {
		case "setting":
		case "version":
			version, _ := t.number(row, 1, count)
			if r.version = int(version); version > formatVersion {
				r.faults.Addf(s.Place(row.Number, 1), "this is version %v of the tables, and this Spillover reads up to version %d; use a newer Spillover", version, formatVersion)
			}
		case "frozenthrough":
			through, _ := t.number(row, 1, count)
			frozen = int(through)
		case "elapsed":
			count.most = math.MaxInt32
			dropped, _ := t.number(row, 1, count)
			elapsed = int(dropped)
		default:
			r.leaveOut(s.Place(row.Number, -1), "unknown settings", firstText(row))
		}
	}
	return frozen, elapsed
}
