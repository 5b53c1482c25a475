// Package atomicfile guards the files that a command writes: it checks their paths
// before a long run, and afterwards replaces them together.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A File is a path on a command line. One with an empty path is ignored.
type File struct {
	// Kind says what it holds, such as "plan". An output may replace an input of
	// its own kind, and no other.
	Kind string
	Path string
	// Save writes an output to the path that it is given.
	Save func(path string) error
}

// IsStdout reports whether a path stands for standard output.
func IsStdout(path string) bool { return path == "-" || path == "/dev/stdout" }

func given(files []File) []File {
	return slices.DeleteFunc(slices.Clone(files), func(f File) bool { return f.Path == "" })
}

// Clash returns an error if an output would overwrite an input of another kind,
// or another output.
func Clash(inputs, outputs []File) error {
	outputs = given(outputs)
	for i, out := range outputs {
		for _, other := range outputs[:i] {
			if IsStdout(out.Path) && IsStdout(other.Path) || sameFile(out.Path, other.Path) {
				return fmt.Errorf("%s cannot hold both the %s and the %s", out.Path, other.Kind, out.Kind)
			}
		}
		for _, in := range given(inputs) {
			switch {
			case in.Kind == out.Kind:
			case sameFile(out.Path, in.Path):
				return fmt.Errorf("writing the %s to %s would overwrite the %s; choose another name", out.Kind, out.Path, in.Kind)
			case isTable(out.Path) && sameFile(filepath.Dir(out.Path), in.Path):
				return fmt.Errorf("%s would be among the tables of the %s; write the %s to another folder", out.Path, in.Kind, out.Kind)
			}
		}
	}
	return nil
}

func isTable(path string) bool {
	return slices.Contains([]string{".csv", ".tsv"}, strings.ToLower(filepath.Ext(path)))
}

// sameFile sees through links and spellings, and need not find the files.
func sameFile(a, b string) bool {
	if IsStdout(a) || IsStdout(b) {
		return false
	}
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB) && (infoA.Mode().IsRegular() || infoA.IsDir())
	}
	return errA != nil && errB != nil && filepath.Base(a) == filepath.Base(b) &&
		filepath.Dir(a) != a && sameFile(filepath.Dir(a), filepath.Dir(b))
}

// Writable returns an error if an output's place cannot be written to, or if its
// Save, where it has one, fails on a trial file. Only a problem can be a folder.
func Writable(outputs []File) error {
	for _, out := range given(outputs) {
		info, err := os.Stat(out.Path)
		if out.Kind != "problem" && (err == nil && info.IsDir() || os.IsPathSeparator(out.Path[len(out.Path)-1])) {
			return fmt.Errorf("cannot write %s: it is a folder", out.Path)
		}
		if target, replaceable := resolve(out.Path); replaceable {
			stage, err := stageFor(out.Path, target)
			if err != nil {
				return err
			}
			if out.Save != nil {
				_, err = out.saveIn(stage)
			}
			if _ = os.RemoveAll(stage); err != nil {
				return err
			}
		}
	}
	return nil
}

// resolve returns the file that a path leads to, and whether a rename can
// replace it. It cannot replace a device, a pipe or a folder.
func resolve(path string) (target string, replaceable bool) {
	if IsStdout(path) || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") {
		return path, false
	}
	if _, err := os.Lstat(path); err != nil {
		return filepath.Clean(path), true
	}
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return path, false
	}
	info, err := os.Stat(target)
	return target, err == nil && info.Mode().IsRegular()
}

// stageFor makes a folder beside the target, on the same file system.
func stageFor(path, target string) (string, error) {
	stage, err := os.MkdirTemp(filepath.Dir(target), ".spillover-")
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(target))
	} else if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return "", fmt.Errorf("cannot write %s: %w", path, failed.Err)
	}
	return stage, err
}
