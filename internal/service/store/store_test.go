package store

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// sample has one large record, and enough small ones to need branch pages.
func sample(generation int) Records {
	records := Records{"large": bytes.Repeat([]byte{byte(generation)}, 9000+generation*37%5000)}
	for i := range 200 {
		records[fmt.Sprint("small/", generation+i)] = fmt.Appendf(nil, "%040d", generation+i)
	}
	return records
}

// saved returns a closed folder that has been through so many generations.
func saved(t *testing.T, version, generations int) (dir, path string) {
	dir = t.TempDir()
	s, _, err := Open(dir, version)
	must(t, err)
	for generation := 1; generation <= generations; generation++ {
		must(t, s.Save(sample(generation)))
	}
	must(t, s.Close())
	return dir, filepath.Join(dir, FileName)
}

func TestTheLastSaveComesBackAlone(t *testing.T) {
	dir, path := saved(t, 1, 3)
	must(t, os.WriteFile(path+".new", []byte("half a file from a killed process"), 0o600))
	s, records, err := Open(dir, 2)
	must(t, err)
	defer s.Close()
	if diff := cmp.Diff(sample(3), records); diff != "" {
		t.Error(diff)
	}
}

func TestASecondUserIsRefused(t *testing.T) {
	dir := t.TempDir()
	first, _, err := Open(dir, 1)
	must(t, err)
	defer first.Close()
	if _, _, err := Open(dir, 1); !errors.Is(err, ErrInUse) {
		t.Errorf("got %v", err)
	}
	must(t, first.Save(sample(1)))
}

// refuses writes content as the database, and demands that Open refuses it and leaves it alone.
func refuses(t *testing.T, content []byte, want error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), FileName)
	must(t, os.WriteFile(path, content, 0o600))
	if _, _, err := Open(filepath.Dir(path), 1); !errors.Is(err, want) {
		t.Errorf("%d bytes: got %v, want %v", len(content), err, want)
	}
	if after, _ := os.ReadFile(path); !bytes.Equal(after, content) {
		t.Error("the file was written to")
	}
}

func TestANewerFormatIsLeftAlone(t *testing.T) {
	_, path := saved(t, 2, 1)
	content, err := os.ReadFile(path)
	must(t, err)
	refuses(t, content, ErrNewer)
}

func TestADamagedFileIsLeftAlone(t *testing.T) {
	_, path := saved(t, 1, 1)
	sound, err := os.ReadFile(path)
	must(t, err)
	page := os.Getpagesize()
	for _, content := range [][]byte{
		{}, []byte("not a database"), sound[:100], sound[:page], sound[:3*page], make([]byte, len(sound)),
		append(bytes.Clone(sound[:2*page]), bytes.Repeat([]byte{0xff}, len(sound))...),
		bytes.ReplaceAll(sound, []byte("0000107"), []byte("0000108")),
	} {
		refuses(t, content, ErrDamaged)
	}
}

// Damage either is harmless or is found. Above all, it never brings back an older save.
func TestDamageNeverGoesUnnoticed(t *testing.T) {
	_, path := saved(t, 1, 3)
	sound, err := os.ReadFile(path)
	must(t, err)
	want := sample(3)
	random, page, found := rand.New(rand.NewPCG(1, 1)), os.Getpagesize(), 0
	for trial := range 1000 {
		content, start := bytes.Clone(sound), trial*page%len(sound)
		if trial%7 == 0 {
			clear(content[start : start+page])
		} else {
			// The head of a page holds the offsets and links that bbolt trusts.
			content[start+random.IntN(96)] ^= 1 << random.IntN(8)
		}
		// A new file each time, since a panic in bbolt's Open leaves the old one mapped.
		must(t, errors.Join(os.Remove(path), os.WriteFile(path, content, 0o600)))
		records, err := read(path, 1)
		if errors.Is(err, ErrDamaged) || errors.Is(err, ErrNewer) {
			found++
		} else if err != nil || !maps.EqualFunc(records, want, bytes.Equal) {
			t.Fatalf("trial %d, page %d: other records came back, with the error %v", trial, start/page, err)
		}
	}
	if found == 0 {
		t.Error("no damage hit a page in use")
	}
}

func TestTheFileStopsGrowing(t *testing.T) {
	s, _, err := Open(t.TempDir(), 1)
	must(t, err)
	defer s.Close()
	s.db.NoSync = true
	var early int64
	for generation := range 800 {
		must(t, s.Save(sample(generation)))
		if generation == 100 {
			early = s.Size()
		}
	}
	if s.Size() > 2*early {
		t.Errorf("grew from %d to %d bytes", early, s.Size())
	}
}

func TestASaveWithoutRoomKeepsTheOneBefore(t *testing.T) {
	dir, _ := saved(t, 1, 1)
	s, _, err := Open(dir, 1)
	must(t, err)
	s.db.MaxSize = int(s.Size())
	if s.Save(Records{"large": make([]byte, 1<<20)}) == nil {
		t.Fatal("saved more than fits")
	}
	must(t, s.Close())
	s, records, err := Open(dir, 1)
	must(t, err)
	defer s.Close()
	if diff := cmp.Diff(sample(1), records); diff != "" {
		t.Error(diff)
	}
}

func TestASaveToADeletedFileFails(t *testing.T) {
	dir := t.TempDir()
	s, _, err := Open(dir, 1)
	must(t, err)
	defer s.Close()
	if os.Remove(filepath.Join(dir, FileName)) != nil {
		t.Skip("this system does not delete open files")
	}
	if err := s.Save(sample(1)); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
