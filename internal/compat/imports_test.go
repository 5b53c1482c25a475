package compat

import (
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// layers gives each top-level folder its height. A folder may import itself and lower ones.
var layers = map[string]int{"cmd": 4, "internal": 3, "chaos": 2, "metrics": 2, "actors": 1, "supervision": 0, "lotsize": 0}

func folder(path string) string {
	top, _, _ := strings.Cut(strings.TrimPrefix(path, module), "/")
	return top
}

func TestImportsRunOneWay(t *testing.T) {
	for _, p := range load(t, packages.NeedImports, module+"...") {
		from := folder(p.PkgPath)
		if _, ok := layers[from]; !ok {
			t.Errorf("%s is in no layer", p.PkgPath)
		}
		for path := range p.Imports {
			if to := folder(path); strings.HasPrefix(path, module) && to != from && layers[to] >= layers[from] {
				t.Errorf("%s imports %s", p.PkgPath, path)
			}
			// The agents' rules and the problem are plain code; only the shells touch protoactor.
			if strings.Contains(path, "protoactor") && (from == "lotsize" || from == "actors") {
				t.Errorf("%s imports %s", p.PkgPath, path)
			}
		}
	}
}

func TestBinaryLinksNoGeneratorOrBenchmark(t *testing.T) {
	packages.Visit(load(t, packages.NeedImports|packages.NeedDeps, module+"cmd/spillover"), nil, func(p *packages.Package) {
		for _, banned := range []string{"grafana-foundation-sdk", "chromedp", "internal/bench", "protoactor-go/cluster"} {
			if strings.Contains(p.PkgPath, banned) {
				t.Errorf("the binary links %s", p.PkgPath)
			}
		}
	})
}
