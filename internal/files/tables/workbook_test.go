package tables_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
)

const (
	officeLinks = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	mainSchema  = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	headerRow   = `<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1"><v>46052</v></c><c r="C1"><v>46053</v></c></row>`
)

// workbook packs the smallest workbook around a sheet's rows.
func workbook(properties, rows string, extra func(*zip.Writer)) string {
	links := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" Type="` +
			officeLinks + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, text := range map[string]string{
		"_rels/.rels":                links("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels": links("worksheet", "worksheets/sheet1.xml"),
		"xl/workbook.xml": `<workbook` + mainSchema + ` xmlns:r="` + officeLinks + `">` + properties +
			`<sheets><sheet name="Spring" sheetId="1" r:id="r1"/></sheets></workbook>`,
		"xl/sharedStrings.xml":     `<sst` + mainSchema + `><si><t>item</t></si><si><t>a</t></si><si><t>1.200</t></si></sst>`,
		"xl/worksheets/sheet1.xml": `<worksheet` + mainSchema + `><sheetData>` + rows + `</sheetData></worksheet>`,
	} {
		part, _ := archive.CreateHeader(&zip.FileHeader{Name: name})
		_, _ = io.WriteString(part, text)
	}
	if extra != nil {
		extra(archive)
	}
	_ = archive.Close()
	return data.String()
}

func readWorkbook(t *testing.T, data, flags string) (*lotsize.Problem, error) {
	p, _, err := tables.Read(save(t, t.TempDir(), "b.XLSX", data), options(t, "--capacity 9 "+flags))
	return p, err
}

func rowOfA(cells string) string {
	return headerRow + `<row r="4"><c t="s"><v>1</v></c>` + cells + `</row>`
}

func TestWorkbookCells(t *testing.T) {
	for _, c := range [][4]string{
		{"", `<c><f>1+1</f><v>2</v></c><c t="str"><f>""</f><v></v></c>`, "", "2026-01-30 2026-01-31: a[2 0]"},
		{`<workbookPr date1904="1"/>`, `<c r="C4"><v>2</v></c>`, "", "2030-01-31 2030-02-01: a[0 2]"},
		{"", `<c><v>1.201</v></c><c t="s"><v>2</v></c>`, "--decimal comma --round up", "2026-01-30 2026-01-31: a[2 1200]"},
		{"", `<c><v>3</v></c><c><f>ROUND(B4*1.9,0)</f></c>`, "", "2026-01-30 2026-01-31: a[3 6]"},
	} {
		p, err := readWorkbook(t, workbook(c[0], rowOfA(c[1]), nil), c[2])
		if err != nil {
			t.Fatal(err)
		}
		if got := demandOf(p); got != c[3] {
			t.Errorf("%s: got %s, want %s", c[1], got, c[3])
		}
	}
}

func TestFormatsMergesAndStaleFormulas(t *testing.T) {
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "b.xlsx")
	const s = "Sheet1"
	format := func(from, to string, style excelize.Style) error {
		id, err := book.NewStyle(&style)
		return errors.Join(err, book.SetCellStyle(s, from, to, id))
	}
	if err := errors.Join(
		book.SetSheetRow(s, "A1", &[]any{"item", "owner", "Klar", "qty", "setup time (min)", "capacity (min)"}),
		book.SetSheetRow(s, "A2", &[]any{"a", "north", 46447, 5, 1.5 / 24, 40.0 / 24}),
		book.SetSheetRow(s, "A3", &[]any{"b", nil, 46454.5, 0, nil, 40.0 / 24}),
		book.MergeCell(s, "B2", "B3"), book.SetCellFormula(s, "D3", "D2*2"), book.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}),
		format("C2", "C3", excelize.Style{CustomNumFmt: new(`[$-407]dd\.mm\.yyyy`)}), format("E2", "F3", excelize.Style{NumFmt: 46}),
		format("D2", "D3", excelize.Style{CustomNumFmt: new(`0 "days";[Red]-0`)}), book.SaveAs(path),
	); err != nil {
		t.Fatal(err)
	}
	_, _, err := tables.Read(path, options(t, "--period-column item --quantity-column Klar"))
	wantRefusal(t, err, "a date is no quantity")
	p, _, err := tables.Read(path, options(t, "--period-column Klar"))
	if err != nil || demandOf(p) != twoWeeks+"a[5 0] b[0 10]" || p.Items[1].Owner != "north" || p.Items[0].SetupTime != 90 || p.Capacity[1] != 2400 {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestBadWorkbooksAreRefused(t *testing.T) {
	whole := workbook("", rowOfA(""), nil)
	for _, c := range [][2]string{
		{workbook("", rowOfA(`<c><f>RAND()</f><v></v></c><c><v>1</v></c>`), nil), `sheet "Spring", row 4, column B: the formula has no stored result`},
		{workbook("", rowOfA(`<c t="str"><f>1/0</f></c><c><f>B4+1</f></c>`), nil), "column C: the formula has no stored result"},
		{workbook("", rowOfA(`<c><f>SUM(D5:XFC999999)</f></c>`), nil), "no stored result"},
		{workbook("", rowOfA(`<c t="b"><v>1</v></c>`), nil), `"TRUE" is not a number`},
		{workbook("", rowOfA(`<c t="e"><v>#DIV/0!</v></c>`), nil), `"#DIV/0!" is not a number`},
		{workbook("", rowOfA(`<c t="s"><v>99</v></c><c><v>1</v></c>`), nil), "damaged"},
		{workbook("", rowOfA(`<c><v>1</c>`), nil), "damaged"},
		{workbook("", rowOfA("")+`<row r="2"/>`, nil), "damaged"},
		{workbook("", strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 2000), nil), "cells, the limit"},
		{whole[:len(whole)/2], "damaged"},
		{"item,W1\na,1\n", "name it .csv"},
		{"\xD0\xCF\x11\xE0", "password"},
	} {
		t.Run(c[1], func(t *testing.T) {
			_, err := readWorkbook(t, c[0], "")
			wantRefusal(t, err, c[1])
		})
	}
}

func TestAWorkbookPastTheLimitIsRefusedUnpacked(t *testing.T) {
	// The part has no content, so only a refusal on its stated size can name the limit.
	for _, size := range []uint64{sheet.MaxBytes + 1, 1<<64 - 1} {
		_, err := readWorkbook(t, workbook("", rowOfA(""), func(archive *zip.Writer) {
			_, _ = archive.CreateRaw(&zip.FileHeader{Name: "xl/styles.xml", Method: zip.Deflate, UncompressedSize64: size})
		}), "")
		wantRefusal(t, err, "unpacks to more than 256 MiB")
	}
}

func FuzzWorkbook(f *testing.F) {
	f.Add("", rowOfA(`<c><f>1+1</f><v>2</v></c><c r="C4" t="inlineStr"><is><t>3</t></is></c>`))
	f.Add(`<workbookPr date1904="1"/>`, rowOfA(`<c t="d"><v>2026-01-30</v></c><c t="b" s="1"><v>1</v></c>`))
	f.Fuzz(func(t *testing.T, properties, rows string) {
		if _, err := readWorkbook(t, workbook(properties, rows, nil), ""); err != nil {
			wantRefusal(t, err)
		}
	})
}
