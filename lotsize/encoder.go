package lotsize

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
)

// An encoder lays out JSON with an item on a line, which no general encoder
// does: such a file can be read, searched and compared by line.
type encoder struct {
	w   io.Writer
	out []byte
	err error
}

func marshal(write func(*encoder)) ([]byte, error) {
	var data bytes.Buffer
	e := encoder{w: &data}
	write(&e)
	err := e.flush()
	return data.Bytes(), err
}

func (e *encoder) flush() error {
	if e.err == nil {
		_, e.err = e.w.Write(e.out)
	}
	e.out = e.out[:0]
	return e.err
}

func (e *encoder) raw(text string) *encoder {
	e.out = append(e.out, text...)
	return e
}

// key starts a further field on this line, and line starts one on a new line.
func (e *encoder) key(name string) *encoder  { return e.raw(`, "`).raw(name).raw(`": `) }
func (e *encoder) line(name string) *encoder { return e.raw(",\n \"").raw(name).raw(`": `) }

func (e *encoder) text(value string) {
	// Bytes that are not UTF-8 come out as U+FFFD, which is all that the error says.
	e.out, _ = jsontext.AppendQuote(e.out, value)
}

func (e *encoder) whole(value int64) { e.out = strconv.AppendInt(e.out, value, 10) }

func (e *encoder) real(value float64) {
	switch {
	case !finite(value):
		e.err = cmp.Or(e.err, fmt.Errorf("JSON cannot hold the number %v", value))
	case value == math.Trunc(value) && math.Abs(value) < 1e15:
		e.whole(int64(value))
	default:
		e.out = jsontext.AppendFloat(e.out, value, 64)
	}
}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

// tagged writes a small value by its struct tags.
func (e *encoder) tagged(value any) {
	data, err := json.Marshal(value)
	e.out, e.err = append(e.out, data...), cmp.Or(e.err, err)
}

func encodeList[T any](e *encoder, values []T, write func(T)) {
	e.raw("[")
	for i, value := range values {
		if i > 0 {
			e.raw(", ")
		}
		write(value)
	}
	e.raw("]")
}

// encodeItems writes the last field of a file, and closes it.
func encodeItems[T any](e *encoder, items []T, write func(*T)) {
	const flushAtBytes = 32 << 10
	e.line("items").raw("[")
	for i := range items {
		if i > 0 {
			e.raw(",")
		}
		e.raw("\n  ")
		write(&items[i])
		if len(e.out) > flushAtBytes && e.flush() != nil {
			return
		}
	}
	e.raw("\n ]}\n")
}
