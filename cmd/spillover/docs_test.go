//go:build external

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	fence = regexp.MustCompile("(?ms)^ *```(\\w*)\r?\n(.*?)^ *```")
	// These lines need the checkout, and one of them would run this test again.
	needsCheckout = regexp.MustCompile(`(?m)^\s*(go test|go install|git clone|(\./)?\.ci/run)\b.*$`)
	// These lines of output depend on the timing of messages.
	unsteady = regexp.MustCompile(`messages|woke`)
	// The text blocks of these pages quote what their commands print.
	quotesOutput = []string{"replanning.md", "commands.md", "weekly.md"}
)

// TestDocs runs each page's sh blocks in order, in a scratch folder that holds
// the examples. TestMain has put spillover on the path.
func TestDocs(t *testing.T) {
	readme, _ := filepath.Glob("../../README.md")
	pages, _ := filepath.Glob("../../docs/*.md")
	if len(readme) == 0 || len(pages) == 0 {
		t.Error("the README or the docs are missing")
	}
	for _, page := range append(readme, pages...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			runPage(t, page)
		})
	}
}

func runPage(t *testing.T, page string) {
	markdown, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	scratch := t.TempDir()
	if err := os.CopyFS(filepath.Join(scratch, "examples"), os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	var script string
	var quoted []string
	for _, block := range fence.FindAllStringSubmatch(string(markdown), -1) {
		switch language, body := block[1], block[2]; language {
		case "sh":
			script += strings.ReplaceAll(needsCheckout.ReplaceAllString(body, ""), "go run ./cmd/spillover", "spillover")
		case "text":
			quoted = append(quoted, strings.Split(body, "\n")...)
		}
	}
	// One shell runs the whole page, as a reader's would.
	shell := exec.CommandContext(t.Context(), "bash", "-euvc", script)
	shell.Dir = scratch
	output, err := shell.CombinedOutput()
	if err != nil {
		t.Fatalf("%v:\n%s", err, output)
	}
	if !slices.Contains(quotesOutput, filepath.Base(page)) {
		return
	}
	for _, line := range quoted {
		if !unsteady.MatchString(line) && !strings.Contains(string(output), line) {
			t.Errorf("no command printed %q", line)
		}
	}
}
