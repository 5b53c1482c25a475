package atomicfile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Save writes every output in full before it replaces any, so that a full disk
// cannot leave a new plan beside an old problem.
func Save(outputs []File) error {
	outputs = given(outputs)
	if len(outputs) == 1 {
		return outputs[0].Save(outputs[0].Path)
	}
	var direct []File
	var renames [][2]string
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
		renames = append(renames, [2]string{staged, target})
	}
	for _, out := range direct {
		if err := out.Save(out.Path); err != nil {
			return err
		}
	}
	for _, rename := range renames {
		if err := os.Rename(rename[0], rename[1]); err != nil {
			return fmt.Errorf("cannot write %s: %w", rename[1], err)
		}
	}
	return nil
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
