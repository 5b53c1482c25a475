package api

import (
	"embed"
	"net/http"

	"github.com/spillover-engine/spillover/internal/report/chart"
)

var (
	//go:embed page/index.html
	pageHTML []byte
	//go:embed page/live.js
	pageJS []byte
	//go:embed page/live.css
	pageCSS string
	//go:embed page/grid.css
	gridCSS string
	//go:embed page/modules/*.js
	modules embed.FS
)

const scriptType = "text/javascript; charset=utf-8"

func styles() handler {
	return file("text/css; charset=utf-8", []byte(string(chart.CSS())+pageCSS+gridCSS))
}

func module(w http.ResponseWriter, r *http.Request) error {
	script, err := modules.ReadFile("page/modules/" + r.PathValue("name"))
	if err != nil {
		return errNoRoute
	}
	return file(scriptType, script)(w, r)
}
