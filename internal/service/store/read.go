package store

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"runtime/debug"
	"slices"
	"strconv"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

// read returns the records of a file, which it opens for reading only.
func read(path string, newest int) (records Records, err error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	err = guarded(func() error {
		if info.Size() == 0 {
			return errors.New("the file is empty")
		}
		db, err := bolt.Open(path, 0, &bolt.Options{ReadOnly: true, Timeout: time.Second})
		if err != nil {
			return err
		}
		defer db.Close()
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		return db.View(func(tx *bolt.Tx) (err error) {
			if tx.Size() > info.Size() {
				return fmt.Errorf("it has %d bytes of %d", info.Size(), tx.Size())
			}
			if err := checkTree(file, db.Info().PageSize, uint64(tx.Cursor().Bucket().Root())); err != nil {
				return err
			}
			records, err = unseal(tx, newest, info.Size())
			return err
		})
	})
	_, unreadable := errors.AsType[*fs.PathError](err)
	switch {
	case err == nil || unreadable || errors.Is(err, ErrNewer):
		return records, err
	case errors.Is(err, bolterrors.ErrTimeout):
		return nil, ErrInUse
	}
	return nil, fmt.Errorf("%w (%w), and was left as it is; restore a copy, or move it away to start afresh", ErrDamaged, err)
}

func unseal(tx *bolt.Tx, newest int, fileSize int64) (Records, error) {
	seal := tx.Bucket(sealBucket)
	if seal == nil {
		return nil, errors.New("it has no seal")
	}
	version, err := strconv.Atoi(string(seal.Get(versionKey)))
	if err != nil {
		return nil, errors.New("it has no version")
	}
	if version > newest {
		return nil, fmt.Errorf("%w: its format is %d, and this one reads up to %d; it was left as it is", ErrNewer, version, newest)
	}
	bucket := tx.Bucket(recordsBucket)
	if bucket == nil {
		return nil, errors.New("it has no records")
	}
	records, left := Records{}, fileSize
	err = bucket.ForEach(func(key, value []byte) error {
		// A damaged length or link could otherwise ask for any amount of memory.
		if left -= int64(1 + len(key) + len(value)); left < 0 {
			return errors.New("its records are larger than the file")
		}
		records[string(key)] = bytes.Clone(value)
		return nil
	})
	if err == nil && !bytes.Equal(seal.Get(checksumKey), checksum(version, records)) {
		err = errors.New("its checksum does not match")
	}
	return records, err
}

// checksum covers the whole set, so that it also finds a record that is missing.
func checksum(version int, records Records) []byte {
	hash := sha256.New()
	fmt.Fprintln(hash, version)
	for _, key := range slices.Sorted(maps.Keys(records)) {
		fmt.Fprintln(hash, len(key), len(records[key]), key)
		hash.Write(records[key])
	}
	return hash.Sum(nil)
}

// guarded turns a panic or a memory fault into an error. bbolt trusts the
// offsets in the file that it maps.
func guarded(work func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a page cannot be read: %v", cause)
		}
	}()
	return work()
}
