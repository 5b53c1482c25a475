package service

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
)

// A delta makes one text of another. Plans and problems have an item on a line, and
// a calm replan alters few, so a revision costs little more than what it changed.
// Under gzip, each line is "+TEXT" or "=FIRST COUNT", which copies lines of the base.

func newDelta(base, text []byte) []byte {
	lines := slices.Collect(bytes.Lines(base))
	index := make(map[string]int, len(lines))
	for i, line := range lines {
		index[string(line)] = i
	}
	var delta bytes.Buffer
	// The level is valid, and a buffer takes every write.
	w, _ := gzip.NewWriterLevel(&delta, gzip.BestSpeed)
	first, count := 0, 0
	flush := func() {
		if count > 0 {
			fmt.Fprintf(w, "=%d %d\n", first, count)
		}
	}
	for line := range bytes.Lines(text) {
		at, found := index[string(line)]
		if found && at == first+count {
			count++
			continue
		}
		flush()
		if first, count = at, 1; !found {
			count = 0
			fmt.Fprintf(w, "+%s", line)
		}
	}
	flush()
	_ = w.Close()
	return delta.Bytes()
}

func applyDelta(base, delta []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(delta))
	if err != nil {
		return nil, err
	}
	script, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	lines, text := slices.Collect(bytes.Lines(base)), make([]byte, 0, len(base))
	for step := range bytes.Lines(script) {
		if step[0] == '+' {
			text = append(text, step[1:]...)
			continue
		}
		var first, count int
		if _, err := fmt.Sscanf(string(step), "=%d %d", &first, &count); err != nil || first < 0 || count < 0 || count > len(lines)-first {
			return nil, errors.New("it does not fit the revision after it")
		}
		for _, line := range lines[first : first+count] {
			text = append(text, line...)
		}
	}
	return text, nil
}
