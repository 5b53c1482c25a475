package tables

import (
	"errors"
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
)

// An Update is tables for a plant that exists, so they may lack what it has.
type Update struct {
	// Problem is the tables by themselves.
	Problem  *lotsize.Problem
	a        *assembly
	demanded map[string]bool
	book     *book
}

// ReadUpdate is [Read] for the content of one file. It asks for no capacity.
func ReadUpdate(name string, data []byte, opts Options) (*Update, Notes, error) {
	opts.partial = true
	r := newReader(opts)
	sheets := make([]*sheet.Sheet, 1)
	var err error
	if IsWorkbook(name) || isForeign(name) {
		sheets, err = sheet.ParseWorkbook(data, name)
	} else {
		sheets[0], err = sheet.ParseCSV(data, name, r.Encoding)
	}
	if err != nil {
		return nil, Notes{}, err
	}
	return (&book{r, name, pagesOf(sheets...)}).readUpdate()
}

// Omitting reads the tables again with [Options.Omit], if they have a field of the wider model.
// It returns the warnings of what that left out.
func (u *Update) Omitting(omit func(field string) (why string)) (*Update, []string, error) {
	if u.Problem.Version() == 1 {
		return u, nil, nil
	}
	opts := u.book.Options
	opts.Omit = omit
	less, _, err := (&book{newReader(opts), u.book.path, u.book.pages}).readUpdate()
	if err != nil {
		return nil, nil, err
	}
	return less, less.a.omitted, nil
}

func (b *book) readUpdate() (*Update, Notes, error) {
	a, name := b.attempt(nil), b.path
	if a.faults.Count() > 0 {
		return nil, a.notes(name), b.inquire(a)
	}
	u := &Update{&a.Problem, a, map[string]bool{}, b}
	for _, m := range a.demand.items {
		u.demanded[m.name] = true
	}
	notes := a.notes(name)
	notes.Read = a.describe(name)
	if a.overdue > 0 {
		notes.Warnings = append(notes.Warnings, "demand before the start is backlog only for new items and those whose stock the table states; the others keep the plant's stock")
	}
	return u, notes, nil
}

// Restate gives an item what the tables state of their i-th, and alters no slice in
// place. Its horizon must begin with theirs. Options.Fill counts only for a new item.
func (u *Update) Restate(i int, it *lotsize.Item, isNew bool) {
	from, horizon := &u.Problem.Items[i], u.Problem.Horizon()
	if u.demanded[from.Name] {
		it.Demand = slices.Concat(from.Demand, it.Demand[horizon:])
	}
	if from.Owner != "" {
		it.Owner = from.Owner
	}
	if u.a.pins != nil {
		it.Pins = slices.Concat(from.Pins, slices.DeleteFunc(slices.Clone(it.Pins), func(pin lotsize.Pin) bool { return pin.Period <= horizon }))
	}
	if u.a.statesReceipts {
		receipts := padded(slices.Clone(it.Receipts), len(it.Demand))
		copy(receipts, padded(slices.Clone(from.Receipts), horizon))
		if it.Receipts = receipts; slices.Max(receipts) == 0 {
			it.Receipts = nil
		}
	}
	for k, f := range itemFields {
		switch value, has := f.get(from); {
		case u.a.givens[i][k].byPeriod != nil && f.rule:
			*f.series(it) = u.a.givens[i][k].levels(f, *f.series(it), len(it.Demand))
		case u.a.givens[i][k].byPeriod != nil:
			series := slices.Clone(*f.series(from))
			for t := horizon; t < len(it.Demand); t++ {
				if series = append(series, f.series(it).At(t)); len(*f.series(it)) == 0 {
					series[t] = series[t-1]
				}
			}
			*f.series(it) = series
		case u.a.givens[i][k].known || isNew && has:
			f.set(it, value)
		}
	}
}

// A Choice is one way to settle the questions that tables raise.
type Choice struct {
	// Flags are names and values in turn.
	Flags []string
	// Reads says what comes of them.
	Reads string
}

// Choices returns those that an error of reading offers.
func Choices(err error) []Choice {
	if q, ok := errors.AsType[*question](err); ok {
		return q.choices
	}
	return nil
}
