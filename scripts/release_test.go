//go:build external

package scripts

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

const module = "github.com/spillover-engine/spillover"

// run runs a program in a folder, and demands success and some output.
func run(t *testing.T, folder, want string, args ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Dir = folder
	out, err := cmd.CombinedOutput()
	if err != nil || !strings.Contains(string(out), want) {
		t.Fatalf("%v: error %v, want %q in:\n%s", args, err, want, out)
	}
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestArchiveWorksOutsideTheCheckout(t *testing.T) {
	dist := t.TempDir()
	name := "spillover_v0.0.1-test_" + runtime.GOOS + "_" + runtime.GOARCH
	t.Setenv("TARGETS", runtime.GOOS+"/"+runtime.GOARCH)
	run(t, ".", name, "./release.sh", "v0.0.1-test", dist)

	want := fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256([]byte(read(t, dist, name+".tar.gz"))), name)
	if got := read(t, dist, "SHA256SUMS"); got != want {
		t.Errorf("SHA256SUMS holds %q, want %q", got, want)
	}
	run(t, dist, "", "tar", "-xzf", name+".tar.gz")
	home := filepath.Join(dist, name)
	for file, want := range map[string]string{
		"LICENSE": "Apache License", "README.md": "Spillover", "docs/commands.md": "replan", "THIRD_PARTY_LICENSES": "protoactor-go",
	} {
		if !strings.Contains(read(t, home, file), want) {
			t.Errorf("%s lacks %q", file, want)
		}
	}

	binary, plant := filepath.Join(home, "spillover"), "examples/replanning/plant.json"
	run(t, home, "CGO_ENABLED=0", "go", "version", "-m", binary)
	run(t, home, "spillover v0.0.1-test\n", binary, "--version")
	run(t, home, "converged", binary, "plan", plant, "-o", "plan.json", "--report", "plan.html")
	run(t, home, "ok:", binary, "check", plant, "plan.json")
	run(t, home, "replan", binary, "__complete", "rep")
	run(t, home, "standing", binary, "__complete", "plan", "--strategy", "")
	run(t, home, "__start_spillover", "bash", "-c", "source <(./spillover completion bash) && complete -p spillover")
}

const importer = `package main

import (
	"context"
	"fmt"
	"log"

	"` + module + `/actors"
	"` + module + `/lotsize"
)

func main() {
	problem := &lotsize.Problem{Capacity: []float64{10, 4}, Items: []lotsize.Item{{Name: "bracket", Demand: []int64{0, 7}}}}
	plan, err := actors.Plan(context.Background(), problem, actors.Options{Strategy: "standing"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("makes", plan.Items[0].Production)
}
`

func TestAnotherModuleImportsThisOne(t *testing.T) {
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	for name, content := range map[string]string{"main.go": importer, "go.sum": read(t, root, "go.sum")} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	run(t, folder, "", "go", "mod", "init", "example.com/importer")
	run(t, folder, "", "go", "mod", "edit", "-require", module+"@v0.0.0", "-replace", module+"="+root)
	run(t, folder, "makes [3 4]", "go", "run", "-mod=mod", ".")
}
