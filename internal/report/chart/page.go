package chart

import (
	_ "embed"
	"html/template"
)

//go:embed page.css
var css string

// CSS is the style of every report, for a page's style element. The head of
// page.css shows the markup that it expects.
func CSS() template.CSS { return template.CSS(css) }
