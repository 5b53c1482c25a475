package tables

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// maxUnnamed bounds the files that are searched for demand when none is named so.
const maxUnnamed = 20

// A page is a sheet of a workbook, or a file that is read only if it is needed.
type page struct {
	name string
	load func() (*sheet.Sheet, error)
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// IsWorkbook reports whether the path's extension is a workbook's.
func IsWorkbook(path string) bool {
	return slices.Contains([]string{".xlsx", ".xlsm"}, extension(path))
}

// IsCSV reports whether the path's extension is that of separated text.
func IsCSV(path string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".tab"}, extension(path))
}

// IsFolder reports whether the path leads to a folder.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Holds reports whether the path is for this package to read.
func Holds(path string) bool {
	return IsWorkbook(path) || IsCSV(path) || IsFolder(path) || extension(path) == ".txt" || isForeign(path)
}

func isForeign(path string) bool {
	return slices.Contains([]string{".xls", ".xlsb", ".ods", ".numbers"}, extension(path))
}

func (r *reader) open(path string) ([]page, error) {
	switch {
	case IsFolder(path):
		return r.openFolder(path)
	case isForeign(path):
		return nil, source.Errorf(source.Place{File: path}, "%s files cannot be read; save it as .xlsx or .csv", extension(path))
	case !IsWorkbook(path):
		return []page{r.csvPage(path)}, nil
	}
	data, err := sheet.ReadFile(path)
	if err != nil {
		return nil, err
	}
	sheets, err := sheet.ParseWorkbook(data, path)
	return pagesOf(sheets...), err
}

func pagesOf(sheets ...*sheet.Sheet) (pages []page) {
	for _, s := range sheets {
		if len(s.Rows) > 0 {
			pages = append(pages, page{s.Name, func() (*sheet.Sheet, error) { return s, nil }})
		}
	}
	return pages
}

func (r *reader) csvPage(path string) page {
	return page{sheet.Stem(path), sync.OnceValues(func() (*sheet.Sheet, error) {
		data, err := sheet.ReadFile(path)
		if err != nil {
			return nil, err
		}
		return sheet.ParseCSV(data, path, r.Encoding)
	})}
}

func (r *reader) openFolder(path string) (pages []page, err error) {
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, source.Unreadable(path, err)
	}
	for _, entry := range entries {
		name := entry.Name()
		switch {
		case strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$"): // Left by macOS and by Excel.
		case IsCSV(name) || extension(name) == ".txt" && tableNames["demand"].has(keyOf(sheet.Stem(name))):
			pages = append(pages, r.csvPage(filepath.Join(path, name)))
		case IsWorkbook(name):
			r.leaveOut(source.Place{File: path}, "workbooks, since a folder is read for its CSV files", name)
		}
	}
	return pages, nil
}

// load returns a page's sheet, or records why it cannot.
func (r *reader) load(p page) *sheet.Sheet {
	s, err := p.load()
	if input, ok := errors.AsType[*source.Error](err); ok {
		r.faults.Addf(input.Faults[0].Place, "%s", input.Faults[0].Cause)
		return nil
	}
	if s.Warning != "" {
		r.warnf(s.Place(0, -1), "%s", s.Warning)
	}
	return s
}

// A book is the pages that have not been given a role yet.
type book struct {
	*reader
	path  string
	pages []page
}

// take removes the page with one of the names and returns its sheet, or nil.
func (b *book) take(names vocabulary) *sheet.Sheet {
	for _, tier := range names {
		matches := func(p page) bool { return tier()[keyOf(p.name)] }
		i := slices.IndexFunc(b.pages, matches)
		if i < 0 {
			continue
		}
		found := b.pages[i]
		b.pages = slices.Delete(b.pages, i, i+1)
		if j := slices.IndexFunc(b.pages, matches); j >= 0 {
			var answers []answer
			if tableNames["demand"].has(keyOf(found.name)) {
				answers = []answer{{"--sheet", found.name}, {"--sheet", b.pages[j].name}}
			}
			b.ask(source.Place{File: b.path}, answers, "%q and %q may be the same table; rename one, or choose the demand with --sheet", found.name, b.pages[j].name)
		}
		return b.load(found)
	}
	return nil
}

func (b *book) names() (names []string) {
	for _, p := range b.pages {
		names = append(names, p.name)
	}
	return names
}

// takeNamedDemand returns the demand if its page is chosen, alone, or named so.
func (b *book) takeNamedDemand() *sheet.Sheet {
	switch {
	case b.Sheet != "":
		i := slices.IndexFunc(b.pages, func(p page) bool { return strings.EqualFold(p.name, b.Sheet) || p.name == sheet.Stem(b.Sheet) })
		if i < 0 {
			b.faults.Addf(source.Place{File: b.path}, "--sheet %q is none of its tables: %s", b.Sheet, calendar.Few(b.names()))
			return nil
		}
		found := b.pages[i]
		b.pages = slices.Delete(b.pages, i, i+1)
		return b.load(found)
	case len(b.pages) == 1 && !IsFolder(b.path):
		found := b.pages[0]
		b.pages = nil
		return b.load(found)
	}
	return b.take(tableNames["demand"])
}

// searchDemand returns the one page left that looks like a table of demand.
func (b *book) searchDemand() *sheet.Sheet {
	var likely []string
	for _, p := range b.pages[:min(len(b.pages), maxUnnamed)] {
		if s, err := p.load(); len(b.pages) == 1 || err == nil && b.findTable(s, b.shapeOf(demandField).headerScore) != nil {
			likely = append(likely, p.name)
		}
	}
	switch at := (source.Place{File: b.path}); {
	case len(likely) == 1 && len(b.pages) <= maxUnnamed:
		b.Sheet = likely[0]
		return b.takeNamedDemand()
	case len(b.pages) == 0:
		b.faults.Addf(at, "has no table of demand; name one demand")
	default:
		var answers []answer
		for _, name := range likely {
			answers = append(answers, answer{"--sheet", name})
		}
		b.ask(at, answers, "no table is named demand; choose among %s with --sheet", calendar.Few(b.names()))
	}
	return nil
}
