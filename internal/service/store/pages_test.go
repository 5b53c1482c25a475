package store

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestACycleOfPagesIsDamage(t *testing.T) {
	_, path := saved(t, 1, 1)
	content, err := os.ReadFile(path)
	must(t, err)
	size, branches := os.Getpagesize(), 0
	for id := 2; id < len(content)/size; id++ {
		if page := content[id*size:]; order.Uint64(page) == uint64(id) && order.Uint16(page[8:]) == branchPage {
			for _, element := range []int{0, int(order.Uint16(page[10:])) - 1} {
				looped := bytes.Clone(content)
				order.PutUint64(looped[id*size+headerSize+element*elementSize+8:], uint64(id))
				refuses(t, looped, ErrDamaged)
			}
			branches++
		}
	}
	if branches == 0 {
		t.Error("the file has no branch page")
	}
}

func TestRecordsAreReadThoughNothingCanBeWritten(t *testing.T) {
	dir, path := saved(t, 1, 1)
	// A folder in the way of the fresh file fails the same writes as a full disk.
	must(t, os.MkdirAll(filepath.Join(path+".new", "full"), 0o700))
	s, records, err := Open(dir, 1)
	must(t, err)
	if !cmp.Equal(records, sample(1)) || s.Unwritable() == nil || s.Save(sample(2)) == nil {
		t.Errorf("%d records, and the cause %v", len(records), s.Unwritable())
	}
	must(t, os.RemoveAll(path+".new"))
	must(t, s.Save(sample(2)))
	must(t, s.Save(sample(3)))
	must(t, s.Close())
	if records, err := read(path, 1); err != nil || !cmp.Equal(records, sample(3)) {
		t.Errorf("the last save did not come back: %v", err)
	}
}
