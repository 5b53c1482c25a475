// Package source reads JSON and YAML into a tree that remembers where each
// value stood, so that a reader can list every fault with its place.
//
// Accessors never fail: on a wrong type they record a fault and return the zero
// value, and on a nil node (a field left out) they just return the zero value.
// Read everything, then ask [Node.Err].
package source

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// The largest inputs. YAML takes far more memory to parse than JSON.
const (
	MaxBytes     = 1 << 30
	MaxYAMLBytes = 16 << 20
)

const (
	maxDepth = 64
	// maxNodes leaves out the numbers in JSON lists, which take no nodes.
	maxNodes = 16_000_000
)

// Load reads the file at path.
func Load(path string) (*Node, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Unreadable(path, err)
	}
	defer func() { _ = file.Close() }()
	return Read(file, path)
}

// Unreadable returns the [Error] for a file that cannot be opened or read.
func Unreadable(name string, err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	}
	return Errorf(Place{File: name}, "cannot be read: %w", err)
}

// Read reads r to its end. The name is used as in [Parse].
func Read(r io.Reader, name string) (*Node, error) {
	var data bytes.Buffer
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > MaxBytes {
				return nil, tooLarge(name, MaxBytes, "a file")
			}
			data.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if _, err := data.ReadFrom(io.LimitReader(r, MaxBytes+1)); err != nil {
		return nil, Unreadable(name, err)
	}
	return Parse(data.Bytes(), name)
}

func tooLarge(name string, limit int, what string) error {
	return Errorf(Place{File: name}, "is larger than %d MiB, the limit for %s", limit>>20, what)
}

var jsonStart = regexp.MustCompile(`^\s*(\[|\{\s*["}])`)

// Parse reads data, which the tree goes on using. The name appears in faults.
// Its extension chooses between JSON and YAML; failing that, the content does.
// The text is UTF-8 or UTF-16, with or without a byte-order mark.
func Parse(data []byte, name string) (*Node, error) {
	if len(data) > MaxBytes {
		return nil, tooLarge(name, MaxBytes, "a file")
	}
	data, _ = ToUTF8(data)
	if !utf8.Valid(data) {
		return nil, Errorf(Place{File: name, Line: FirstInvalidLine(data)}, "is not UTF-8 text; save the file as UTF-8")
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, Errorf(Place{File: name}, "is empty")
	}
	doc := &document{name: name}
	extension := strings.ToLower(filepath.Ext(name))
	if extension == ".json" || extension != ".yaml" && extension != ".yml" && jsonStart.Match(data) {
		return parseJSON(data, doc)
	}
	return parseYAML(data, doc)
}

// ToUTF8 drops a byte-order mark and converts UTF-16, which it knows by its
// mark or its zero bytes. It reports whether it did either.
func ToUTF8(data []byte) (text []byte, marked bool) {
	if rest, ok := bytes.CutPrefix(data, []byte("\uFEFF")); ok {
		return rest, true
	}
	if len(data) < 2 {
		return data, false
	}
	order := unicode.LittleEndian
	switch a, b := data[0], data[1]; {
	case a == 0xFF && b == 0xFE, a != 0 && b == 0:
	case a == 0xFE && b == 0xFF, a == 0 && b != 0:
		order = unicode.BigEndian
	default:
		return data, false
	}
	text, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
	if err != nil {
		return data, false
	}
	return text, true
}

// FirstInvalidLine returns the number of the first line that is not UTF-8, given that there is one.
func FirstInvalidLine(data []byte) (number int) {
	for line := range bytes.Lines(data) {
		if number++; !utf8.Valid(line) {
			break
		}
	}
	return number
}
