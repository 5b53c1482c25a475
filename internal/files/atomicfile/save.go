package atomicfile

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Save writes every output in full before it replaces any, so that neither a full disk
// nor a locked file can leave a new plan beside an old problem.
func Save(outputs []File) error {
	outputs = given(outputs)
	if len(outputs) == 1 {
		return outputs[0].Save(outputs[0].Path)
	}
	var direct []File
	var swaps []Swap
	for _, out := range outputs {
		target, replaceable := resolve(out.Path)
		if !replaceable {
			direct = append(direct, out)
			continue
		}
		stage, err := stageFor(out.Path, target)
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(stage) }()
		staged, err := out.saveIn(stage)
		if err != nil {
			return err
		}
		if old, err := os.Stat(target); err == nil {
			_ = os.Chmod(staged, old.Mode().Perm()) // Some file systems have no permissions to keep.
		}
		swaps = append(swaps, Swap{staged, target})
	}
	// These cannot be taken back, so they come last, and a folder last of all.
	slices.SortStableFunc(direct, func(a, b File) int { return folders(a) - folders(b) })
	return Replace(swaps, func() error {
		for _, out := range direct {
			if err := out.Save(out.Path); err != nil {
				return err
			}
		}
		return nil
	})
}

// folders is 1 for a folder, and otherwise 0.
func folders(f File) int {
	if info, err := os.Stat(f.Path); err == nil && info.IsDir() {
		return 1
	}
	return 0
}

// saveIn saves an output in another folder. It keeps the name, and any slash
// after it, since they choose the format.
func (f File) saveIn(folder string) (staged string, err error) {
	staged = filepath.Join(folder, filepath.Base(f.Path))
	bare := strings.TrimRightFunc(f.Path, func(r rune) bool { return r == '/' || r == filepath.Separator })
	if err := f.Save(staged + f.Path[len(bare):]); err != nil {
		return "", renamedError{err, staged, bare}
	}
	return staged, nil
}

// A renamedError names the user's path in place of the staged one.
type renamedError struct {
	error
	staged, path string
}

func (e renamedError) Error() string { return strings.ReplaceAll(e.error.Error(), e.staged, e.path) }
func (e renamedError) Unwrap() error { return e.error }
