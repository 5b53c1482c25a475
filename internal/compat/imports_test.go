package compat

import (
	"go/ast"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// membership is apart from its wing, so that the simulator can run a plant's own rules.
const membership = "internal/node/membership"

// simulated are the parts of that wing that chaos runs. They have no transport.
var simulated = []string{membership, "internal/node/core", "internal/node/share", "internal/node/wire"}

// layers gives each folder its height. A folder may import itself and lower ones.
var layers = map[string]int{
	"cmd": 9,

	// These stand beside the wings, which may use only the last of them.
	"internal/bench": 8, "internal/compat": 8, "internal/demo": 8, "internal/version": 3,

	"internal/node": 7, "internal/service": 6, "internal/report": 5, "internal/files": 4,

	"chaos": 2, "metrics": 2, "actors": 1, "supervision": 0, "lotsize": 0,

	simulated[0]: 2, simulated[1]: 2, simulated[2]: 2, simulated[3]: 2,
}

// folder returns the innermost layer that holds a package, or "".
func folder(path string) (found string) {
	for layer := range layers {
		if strings.HasPrefix(path+"/", module+layer+"/") && len(layer) > len(found) {
			found = layer
		}
	}
	return found
}

func mayImport(importer, imported string) bool {
	from, to := folder(importer), folder(imported)
	if slices.Contains(simulated, to) {
		return from == "internal/node" || from == "chaos" || from == "cmd" || slices.Contains(simulated, from)
	}
	return from == to || layers[to] < layers[from]
}

func TestTheLayersForbidWhatTheyShould(t *testing.T) {
	for edge, want := range map[string]bool{
		"internal/node/launch internal/service/api":      true,
		"internal/service internal/node/certs":           false,
		"internal/report/lab internal/service":           false,
		"internal/files/tables internal/report":          false,
		"internal/node internal/demo":                    false,
		"chaos/fuzz internal/node/membership":            true,
		"chaos internal/node":                            false,
		"actors internal/node/membership":                false,
		"internal/service internal/node/membership":      false,
		"internal/node/membership internal/node/gateway": false,
	} {
		if from, to, _ := strings.Cut(edge, " "); mayImport(module+from, module+to) != want {
			t.Errorf("may %s import %s? want %t", from, to, want)
		}
	}
}

func TestImportsRunOneWay(t *testing.T) {
	for _, p := range load(t, packages.NeedImports, module+"...") {
		from := folder(p.PkgPath)
		if from == "" {
			t.Errorf("%s is in no layer", p.PkgPath)
		}
		for path := range p.Imports {
			if strings.HasPrefix(path, module) && !mayImport(p.PkgPath, path) {
				t.Errorf("%s imports %s", p.PkgPath, path)
			}
			// The agents' rules and the problem are plain code; only the shells touch protoactor.
			if strings.Contains(path, "protoactor") && (from == "lotsize" || from == "actors") {
				t.Errorf("%s imports %s", p.PkgPath, path)
			}
		}
	}
}

func TestMembershipHasNoTransportGoroutineOrClock(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles what the package imports")
	}
	p := load(t, packages.NeedImports|packages.NeedSyntax|packages.NeedTypes, module+membership)[0]
	// A list of what is allowed keeps out net, grpc, protoactor, gateway and wire, and whatever leads to them.
	for path := range p.Imports {
		if !slices.Contains([]string{"cmp", "errors", "fmt", "maps", "slices", "time"}, path) {
			t.Errorf("it imports %s", path)
		}
	}
	wantNoGoroutineOrClock(t, p)
}

func wantNoGoroutineOrClock(t *testing.T, p *packages.Package) {
	if len(p.Syntax) == 0 {
		t.Fatal("its source was not loaded")
	}
	for _, file := range p.Syntax {
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.GoStmt:
				t.Error("it starts a goroutine")
			case *ast.SelectorExpr:
				from, _ := node.X.(*ast.Ident)
				if from.String() == "time" && !slices.Contains([]string{"Duration", "Millisecond", "Second"}, node.Sel.Name) {
					t.Errorf("it uses time.%s", node.Sel)
				}
			}
		}
	}
}

func TestTheSimulatorRunsTheNodesRulesWithNoTransportGoroutineOrClock(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles what the package imports")
	}
	p := load(t, packages.NeedImports|packages.NeedSyntax|packages.NeedTypes, module+simulated[1])[0]
	for path := range p.Imports {
		if path == "net" || path == "os" || strings.Contains(path, "grpc") || strings.Contains(path, "protoactor") {
			t.Errorf("it imports %s", path)
		}
	}
	wantNoGoroutineOrClock(t, p)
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
