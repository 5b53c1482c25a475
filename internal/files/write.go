package files

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Write replaces the file at path with what write produces, whole or not at
// all. A symbolic link is followed and a file's permissions are kept. Devices
// and pipes cannot be replaced, and are written to; "-" is standard output.
func Write(path string, write func(io.Writer) error) error {
	return unwritable(path, writeTo(path, write))
}

// unwritable names the path, where the system's error would name a temporary file.
func unwritable(path string, err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	} else if failed, ok := errors.AsType[*os.LinkError](err); ok {
		err = failed.Err
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func writeTo(path string, write func(io.Writer) error) error {
	switch path {
	case "-", "/dev/stdout":
		return buffered(os.Stdout, write)
	case "/dev/stderr":
		return buffered(os.Stderr, write)
	}
	old, err := os.Stat(path)
	if err == nil && (!old.Mode().IsRegular() || strings.HasPrefix(path, "/dev/fd/")) {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return cmp.Or(buffered(file, write), file.Close())
	}
	d, err := newDraft(path, write)
	if err != nil {
		return err
	}
	defer d.discard()
	return d.commit()
}

// A draft is a whole file on disk, waiting to replace another. It is written
// out here, since renameio does not build on Windows.
type draft struct{ temporary, path string }

func newDraft(path string, write func(io.Writer) error) (d draft, err error) {
	if d.path, err = follow(path); err != nil {
		return d, err
	}
	folder, _ := filepath.Split(d.path)
	d.temporary = folder + ".spillover-" + rand.Text()[:10] + ".tmp"
	file, err := os.OpenFile(d.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return d, err
	}
	if old, err := os.Stat(d.path); err == nil {
		// Some file systems have no permissions to keep.
		_ = file.Chmod(old.Mode().Perm())
	}
	if err = cmp.Or(buffered(file, write), file.Sync(), file.Close()); err != nil {
		d.discard()
	}
	return d, err
}

func (d draft) commit() error { return os.Rename(d.temporary, d.path) }
func (d draft) discard()      { _ = os.Remove(d.temporary) }

// follow returns the file that path leads to, which need not exist yet.
func follow(path string) (string, error) {
	const maxLinks = 40
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil //nolint:nilerr // It is no link.
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = folder + target
		}
		path = target
	}
	return "", errors.New("too many levels of symbolic links")
}

func buffered(w io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, 64<<10)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}
