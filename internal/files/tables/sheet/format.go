package sheet

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/spillover-engine/spillover/lotsize/decimal"
)

// A look is what a cell's format makes of its number.
type look uint8

const (
	asNumber look = iota
	asDate
	asDuration
)

// literals are the parts of a format that are no code: quoted or escaped text,
// padding, and a colour, condition or locale in brackets.
var literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general`)

func lookOf(style *excelize.Style) look {
	if style.CustomNumFmt != nil {
		switch code := literals.ReplaceAllString(strings.ToLower(*style.CustomNumFmt), ""); {
		case strings.ContainsAny(code, "#?") || strings.Contains(code, "0") && !strings.Contains(code, "s.0"):
		case strings.ContainsAny(code, "yd"), strings.Contains(code, "mmm"):
			return asDate
		case strings.ContainsAny(code, "hs") || strings.Contains(code, "[m"):
			return asDuration
		}
		return asNumber
	}
	// The built-in formats of ECMA-376, part 1, 18.8.30.
	switch id := style.NumFmt; {
	case id >= 14 && id <= 17, id == 22, id >= 27 && id <= 31, id == 36, id >= 50 && id <= 58:
		return asDate
	case id >= 18 && id <= 21, id >= 45 && id <= 47:
		return asDuration
	}
	return asNumber
}

// A workbook is an open file, with what has been learnt of its styles.
type workbook struct {
	*excelize.File
	date1904 bool
	looks    map[int32]look
}

func (w *workbook) look(style int32) look {
	found, known := w.looks[style]
	if !known && style > 0 {
		if details, err := w.GetStyle(int(style)); err == nil {
			found = lookOf(details)
		}
		w.looks[style] = found
	}
	return found
}

// cell spells a date as 2027-01-31 and a duration as 40:00:00, so that neither
// can pass for the count of days that the file holds.
func (w *workbook) cell(value string, found surveyedCell) Cell {
	// A smaller number under a date's format is a number with the wrong format.
	const firstDate, lastDate = 10_000, 2_958_465
	switch found.kind {
	case Uncalculated:
		return Cell{Text: "=…", Kind: Uncalculated}
	case boolean:
		return Cell{Text: strings.ToUpper(strconv.FormatBool(value == "1"))}
	case Text:
		return Cell{Text: clean(value)}
	}
	number, err := strconv.ParseFloat(value, 64)
	switch look := w.look(found.style); {
	case err != nil:
	case look != asNumber && number >= firstDate && number <= lastDate:
		if day, err := excelize.ExcelDateToTime(math.Floor(number), w.date1904); err == nil {
			return Cell{Text: day.Format(time.DateOnly)}
		}
	case look == asDuration && number >= 0 && number < firstDate:
		ms := int64(math.Round(number * 24 * 3600e3))
		return Cell{Text: strings.TrimSuffix(fmt.Sprintf("%d:%02d:%06.3f", ms/3600e3, ms/60e3%60, float64(ms%60e3)/1e3), ".000")}
	case strings.ContainsAny(value, ".eE"):
		// Excel stores 1.1 as 1.1000000000000001, which matters in a part number.
		value = decimal.Format(number)
	}
	return Cell{Text: clean(value), Kind: Number}
}
