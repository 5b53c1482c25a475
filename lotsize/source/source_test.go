package source_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/spillover-engine/spillover/lotsize/source"
)

func parse(t *testing.T, text string) *source.Node {
	t.Helper()
	root, err := source.Parse([]byte(text), "f")
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func wantError(t *testing.T, err error, fragment string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), fragment) {
		t.Errorf("want %q, got: %v", fragment, err)
	}
}

func TestEverySpellingReadsAlike(t *testing.T) {
	const asJSON = "{\"name\": \"Stühl\", \"on\": true, \"wait\": \"50ms\", \"seed\": 18446744073709551615,\n\"n\": [1, 2.0,\n 501.9999999999997, -4e1]}"
	const asYAML = "<<: {name: Stühl, on: false, wait: 50ms, seed: 18446744073709551615, n: 0}\non: true\nn: [1, 2.0, 501.9999999999997, -4e1]\n"
	for _, text := range []string{asJSON, asYAML} {
		little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		big, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)
		for _, spelling := range []string{text, "\uFEFF" + text, strings.ReplaceAll(text, "\n", "\r\n"), little, big} {
			root := parse(t, spelling)
			if root.Get("name").Text() != "Stühl" || !root.Get("on").Bool() || root.Get("wait").Duration() != 50*time.Millisecond ||
				root.Get("seed").Uint() != 1<<64-1 || !slices.Equal(root.Get("n").Ints(), []int64{1, 2, 502, -40}) || root.Err() != nil {
				t.Errorf("misread %q: %v", spelling, root.Err())
			}
			for i, entry := range root.Get("n").All() {
				if want := (source.Place{File: "f", Line: 3, Path: "n[3]"}); i == 3 && entry.Place() != want {
					t.Errorf("%q: the last number is at %v", spelling, entry.Place())
				}
			}
		}
	}
}

func TestUnreadableDocuments(t *testing.T) {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := range 9 {
		laughs += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 10))
	}
	for _, c := range [][2]string{
		{" \n", "is empty"},
		{"# nothing\n", "is empty"},
		{"{\"a\": [1,\n 2,]}", "f:2: is not valid JSON at column 3: no comma"},
		{`{"a": NaN}`, "must be finite"},
		{"a:\n\tb: 1", "not tabs"},
		{`{"a": [1, 2`, "ends before"},
		{"{\"a\": 1}\n{}", "f:2: is not valid JSON: text follows"},
		{"{\n\"a\": \"St\xfchl\"}", "f:2: is not UTF-8"},
		{"a: 1\nb: c: d\n", "f:2: is not valid YAML"},
		{"a: 1\n---\na: 2\n", "second YAML document"},
		{strings.Repeat("[", 100), "levels deep"},
		{"a: &a [*a]", "levels deep"},
		{laughs, "aliases"},
	} {
		_, err := source.Parse([]byte(c[0]), "f")
		wantError(t, err, c[1])
	}
}

func TestRepeatedKeysAreFaults(t *testing.T) {
	for _, text := range []string{"{\"a\": 1,\n\"a\": 2}", "a: 1\na: 2"} {
		wantError(t, parse(t, text).Err(), "f:2: a: is given twice, first on line 1")
	}
}

func TestFaultsAreCappedAndPrintable(t *testing.T) {
	root := parse(t, `{"\u001b[2J": 1, "n": [`+strings.Repeat("0.5,", 149)+`0.5]}`)
	root.Fields("n")
	root.Get("n").Ints()
	wantError(t, root.Err(), "151 errors:")
	wantError(t, root.Err(), "and 51 more")
	if strings.Contains(root.Err().Error(), "\x1b") {
		t.Error("an escape code reached the message")
	}
}

func TestALargeFileIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.json")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, source.MaxBytes+1); err != nil {
		t.Skip(err)
	}
	_, err := source.Load(path)
	wantError(t, err, "larger than 1024 MiB")
}
