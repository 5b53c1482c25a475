package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// Encoding returns the character set with this name.
func Encoding(name string) (encoding.Encoding, error) {
	windowsNames := map[string]string{"cp874": "windows-874", "cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}
	if name = strings.ToLower(name); windowsNames[name] != "" {
		name = windowsNames[name]
	}
	if name == "cp850" {
		return charmap.CodePage850, nil
	}
	found, err := htmlindex.Get(name)
	if err != nil {
		return nil, errors.New("name a character set such as utf-8, windows-1252, windows-1251, gbk or shift_jis")
	}
	return found, nil
}

// decode returns UTF-8. The character set applies only to a file that is not Unicode.
func decode(data []byte, charset string) (text []byte, warning string, err error) {
	data, marked := source.ToUTF8(data)
	if utf8.Valid(data) {
		return data, "", nil
	}
	if charset != "" && !marked {
		named, err := Encoding(charset)
		if err != nil {
			return nil, "", err
		}
		text, err = named.NewDecoder().Bytes(data)
		if err != nil || bytes.ContainsRune(text, utf8.RuneError) {
			return nil, "", fmt.Errorf("is not in %s; name its character set with --encoding", charset)
		}
		return text, "", nil
	}
	if marked || !looksWestern(data) {
		return nil, "", fmt.Errorf("line %d is not UTF-8; save the file as UTF-8, or name its character set with --encoding, "+
			"such as windows-1252, windows-1251, gbk or shift_jis", source.FirstInvalidLine(data))
	}
	text, err = charmap.Windows1252.NewDecoder().Bytes(data)
	return text, "is not UTF-8, and was read as windows-1252; if names look wrong, name its character set with --encoding", err
}

// looksWestern reports whether the bytes past ASCII are as few as accents are.
// Other scripts make runs of them, and a file that is partly UTF-8 has no one reading.
func looksWestern(data []byte) bool {
	const longestRun = 3
	run := 0
	for i, b := range data {
		if b < utf8.RuneSelf {
			run = 0
			continue
		}
		_, size := utf8.DecodeRune(data[i:])
		if run++; run > longestRun || size > 1 || charmap.Windows1252.DecodeByte(b) == utf8.RuneError {
			return false
		}
	}
	return true
}
