package files_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/internal/files"
)

func text(content string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return errors.Join(err, failure)
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path, full := filepath.Join(folder, "f"), errors.New("disk full")
	if err := files.Write(path, text("old", nil)); err != nil {
		t.Fatal(err)
	}
	if err := files.Write(path, text(strings.Repeat("new", 1e5), full)); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	if got, entries := string(must(os.ReadFile(path))), must(os.ReadDir(folder)); got != "old" || len(entries) != 1 {
		t.Errorf("the file holds %.10q, among %v", got, entries)
	}
}

func TestWriteFollowsLinksAndKeepsPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links need a privilege there")
	}
	folder := t.TempDir()
	link, target := filepath.Join(folder, "link"), filepath.Join(folder, "target")
	err := errors.Join(os.Symlink("target", link), files.Write(link, text("old", nil)), os.Chmod(target, 0o600), files.Write(link, text("new", nil)))
	if err != nil {
		t.Fatal(err)
	}
	if got, mode := string(must(os.ReadFile(target))), must(os.Stat(target)).Mode(); got != "new" || mode != 0o600 {
		t.Errorf("the target holds %q, with mode %v", got, mode)
	}
}

func TestAnErrorNamesTheUsersPath(t *testing.T) {
	path := filepath.Join(t.TempDir(), "none", "f")
	if err := files.Write(path, text("", nil)); err == nil || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".tmp") {
		t.Errorf("got %v", err)
	}
}
