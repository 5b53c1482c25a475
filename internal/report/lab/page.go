package lab

import (
	"embed"
	"html/template"
	"io"

	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/report/chart"
)

//go:embed *.html
var pageFiles embed.FS

var pages = template.Must(template.New("").Funcs(template.FuncMap{
	"css": chart.CSS, "whole": report.Whole[int], "money": report.Money, "change": change, "crashes": crashes,
	"fired": fired, "held": held, "next": func(i int) int { return i + 1 },
}).ParseFS(pageFiles, "*.html"))

// WritePage writes the report of a run as one HTML file that needs no network and no script.
func (r Run) WritePage(w io.Writer) error { return pages.ExecuteTemplate(w, "run.html", r) }
