// Package store keeps a set of named records in a folder, on bbolt. A save
// replaces the set whole or not at all, and is on disk when it returns. The
// package knows nothing of what the records mean.
package store

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/gofrs/flock"
	bolt "go.etcd.io/bbolt"
)

// FileName is the name of the database in its folder.
const FileName = "state.db"

// The reasons why Open refuses a folder. It has then written nothing to the database.
var (
	ErrInUse   = errors.New("another process is using it")
	ErrDamaged = errors.New("it is damaged")
	ErrNewer   = errors.New("a newer version of Spillover wrote it")
)

var (
	recordsBucket = []byte("records")
	sealBucket    = []byte("seal")
	versionKey    = []byte("version")
	checksumKey   = []byte("sha256")
)

// Records are values by name.
type Records map[string][]byte

// A Store is a folder that this process alone holds.
type Store struct {
	path    string
	version int
	lock    *flock.Flock
	// db is nil until the records have been moved to a fresh file, and unwritable then says why.
	db         *bolt.DB
	unwritable error
	// made lists the folders that Open made, deepest first, until records are saved.
	made []string
}

// Open locks a folder, which it makes if need be, and returns the records last
// saved there. The version is that of the caller's format. Records that can be
// read are returned even if nothing can be written.
func Open(dir string, version int) (*Store, Records, error) {
	made := missingFolders(dir)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, nil, fmt.Errorf("cannot make the state folder: %w", err)
	}
	s := &Store{path: filepath.Join(dir, FileName), version: version, made: made, lock: flock.New(filepath.Join(dir, "lock"))}
	if locked, err := s.lock.TryLock(); err != nil {
		return nil, nil, fmt.Errorf("cannot lock the state folder: %w", err)
	} else if !locked {
		return nil, nil, fmt.Errorf("state folder %s: %w; stop that one, or choose another folder", dir, ErrInUse)
	}
	records, err := read(s.path, version)
	if err == nil {
		if s.unwritable = s.renew(records); len(records) == 0 {
			err = s.unwritable
		}
	}
	if err != nil {
		return nil, nil, errors.Join(fmt.Errorf("%s: %w", s.path, err), s.lock.Unlock())
	}
	return s, records, nil
}

// Unwritable returns why Open could not write to the folder, if it could not. Each save tries again.
func (s *Store) Unwritable() error { return s.unwritable }

func missingFolders(dir string) (missing []string) {
	for dir = filepath.Clean(dir); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); !errors.Is(err, os.ErrNotExist) {
			break
		}
		missing = append(missing, dir)
	}
	return missing
}

// renew moves the records to a fresh file. So nothing is ever written into a
// file whose unused pages could be damaged, no file is ever seen half made, and
// the room that a larger plant once took is given back.
func (s *Store) renew(records Records) error {
	fresh := s.path + ".new"
	_ = os.Remove(fresh) // A killed process may have left one.
	defer os.Remove(fresh)
	db, err := bolt.Open(fresh, 0o600, nil)
	if err != nil {
		return err
	}
	if err := errors.Join(s.write(db, records), db.Close()); err != nil {
		return err
	}
	if err := os.Rename(fresh, s.path); err != nil {
		return err
	}
	if err := syncDir(filepath.Dir(s.path)); err != nil {
		return err
	}
	s.db, err = bolt.Open(s.path, 0o600, nil)
	return err
}

func syncDir(dir string) error {
	if runtime.GOOS == "windows" {
		return nil // It cannot sync a folder.
	}
	folder, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}

// Save replaces the records. It writes only those that differ.
func (s *Store) Save(records Records) error {
	if len(records) > 0 {
		s.made = nil
	}
	if s.db == nil {
		return s.renew(records)
	}
	return s.write(s.db, records)
}

func (s *Store) write(db *bolt.DB, records Records) error {
	// Writes to a file that was deleted would succeed, and be lost.
	if _, err := os.Stat(db.Path()); err != nil {
		return err
	}
	return guarded(func() error {
		err := db.Update(func(tx *bolt.Tx) error {
			return errors.Join(
				replace(tx, recordsBucket, records),
				replace(tx, sealBucket, Records{string(versionKey): fmt.Append(nil, s.version), string(checksumKey): checksum(s.version, records)}),
			)
		})
		if err == nil {
			// If its newest header is damaged, bbolt silently falls back on the one
			// before. An empty commit makes both point to these records, which are
			// safe on disk even if it fails.
			_ = db.Update(func(*bolt.Tx) error { return nil })
		}
		return err
	})
}

func replace(tx *bolt.Tx, name []byte, records Records) error {
	bucket, err := tx.CreateBucketIfNotExists(name)
	if err != nil {
		return err
	}
	var stale [][]byte
	cursor := bucket.Cursor()
	for key, _ := cursor.First(); key != nil; key, _ = cursor.Next() {
		if _, kept := records[string(key)]; !kept {
			stale = append(stale, key)
		}
	}
	for _, key := range stale {
		err = errors.Join(err, bucket.Delete(key))
	}
	for key, value := range records {
		if old := bucket.Get([]byte(key)); old == nil || !bytes.Equal(old, value) {
			err = errors.Join(err, bucket.Put([]byte(key), value))
		}
	}
	return err
}

// Size returns the bytes that the database takes on disk, or 0 if it is gone.
func (s *Store) Size() int64 {
	info, err := os.Stat(s.path)
	if err != nil {
		return 0
	}
	return info.Size()
}

// Close releases the folder. One that Open made goes again if nothing was saved in it.
func (s *Store) Close() (err error) {
	if s.db != nil {
		err = s.db.Close()
	}
	if len(s.made) > 0 {
		_, _ = os.Remove(s.path), os.Remove(s.lock.Path())
	}
	err = errors.Join(err, s.lock.Unlock())
	for _, dir := range s.made {
		_ = os.Remove(dir) // It stays if anything else is in it.
	}
	s.made = nil
	return err
}
