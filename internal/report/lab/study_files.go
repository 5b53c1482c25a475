package lab

import (
	"io"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/spillover-engine/spillover/chaos/sweep"
	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

// File returns an output that write produces.
func File(kind, path string, write func(io.Writer) error) atomicfile.File {
	return atomicfile.File{Kind: kind, Path: path, Save: func(path string) error { return files.Write(path, write) }}
}

// Files returns what a study saves in a folder: a table of runs, one of means, a
// page, and each plot by itself.
func (s *Study) Files(folder string) []atomicfile.File {
	list := []atomicfile.File{
		File("runs", filepath.Join(folder, "runs.csv"), s.writeRuns),
		File("summary", filepath.Join(folder, "summary.csv"), s.writeSummary),
		File("report", filepath.Join(folder, "report.html"), func(w io.Writer) error { return pages.ExecuteTemplate(w, "sweep.html", s) }),
	}
	for _, name := range s.Plot {
		list = append(list, File("plot", filepath.Join(folder, name+".svg"), func(w io.Writer) error {
			svg, err := s.plot(name).Chart.SVG()
			if err == nil {
				_, err = io.WriteString(w, string(svg))
			}
			return err
		}))
	}
	return list
}

func (s *Study) writeRuns(w io.Writer) error {
	header := []string{"seed", "outcome", "trace_hash"}
	for _, m := range sweep.Measures() {
		header = append(header, m.Name)
	}
	var rows [][]any
	for cell, runs := range s.runs {
		for _, run := range runs {
			row := append(s.settings(cell), strconv.FormatUint(run.Seed, 10), string(run.Outcome), run.TraceHash)
			for _, value := range run.Values {
				row = append(row, known(value))
			}
			rows = append(rows, row)
		}
	}
	return s.writeTable(w, header, rows)
}

// writeSummary has a row for each measure of each cell, as plotting libraries like it.
func (s *Study) writeSummary(w io.Writer) error {
	var rows [][]any
	for cell, estimates := range s.estimates {
		for i, m := range sweep.Measures() {
			e := estimates[i]
			rows = append(rows, append(s.settings(cell), m.Name, e.Runs, known(e.Mean), known(e.Low), known(e.High)))
		}
	}
	return s.writeTable(w, []string{"measure", "runs", "mean", "low", "high"}, rows)
}

func (s *Study) writeTable(w io.Writer, columns []string, rows [][]any) error {
	table := sheet.Table{Rows: slices.Values(rows)}
	for _, name := range append(s.paths(), columns...) {
		table.Header = append(table.Header, name)
	}
	return sheet.WriteCSV(w, table, ',')
}
