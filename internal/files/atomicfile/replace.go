package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
)

// A Swap is a finished file, and the path whose place it is to take.
type Swap struct{ Staged, Target string }

// Replace puts every file in its place and then calls last, unless that is nil.
// If anything fails, the targets are put back as they were.
func Replace(swaps []Swap, last func() error) (err error) {
	var undo []func() error
	defer func() {
		for _, back := range slices.Backward(undo) {
			if err != nil {
				err = errors.Join(err, back())
			}
		}
		for _, s := range swaps {
			_ = os.Remove(s.spare())
		}
	}()
	for _, s := range swaps {
		back, err := s.do()
		if err != nil {
			return fmt.Errorf("cannot write %s: %w", s.Target, cmp.Or(errors.Unwrap(err), err))
		}
		undo = append(undo, back)
	}
	if last == nil {
		return nil
	}
	return last()
}

func (s Swap) spare() string { return s.Staged + ".old" }

// do keeps the old file under a second name, so that the target is never missing.
func (s Swap) do() (undo func() error, err error) {
	from, to := s.spare(), s.Target
	if old, err := os.Stat(s.Target); errors.Is(err, fs.ErrNotExist) {
		from, to = s.Target, s.Staged
	} else if err != nil {
		return nil, err
	} else if os.Link(s.Target, s.spare()) != nil {
		// Some file systems have no links.
		if err := copyFile(s.Target, s.spare(), old.Mode().Perm()); err != nil {
			return nil, err
		}
	}
	return func() error {
		if err := os.Rename(from, to); err != nil {
			return fmt.Errorf("%s is new, and could not be put back: %w", s.Target, errors.Unwrap(err))
		}
		return nil
	}, os.Rename(s.Staged, s.Target)
}

func copyFile(from, to string, mode fs.FileMode) error {
	in, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	out, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, in)
	return cmp.Or(err, out.Close())
}
