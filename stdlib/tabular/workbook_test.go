package tabular

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// packWorkbook returns a workbook of one sheet with the given XML. It has the string "a", and style 1 is a date.
func packWorkbook(t testing.TB, properties, rows string) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, content := range map[string]string{
		"_rels/.rels":     `<R><Relationship Type="x/officeDocument" Target="/xl/workbook.xml"/></R>`,
		"xl/workbook.xml": `<workbook>` + properties + `<sheets><sheet name="S" id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<R><Relationship Id="1" Type="x/worksheet" Target="s.xml"/>` +
			`<Relationship Type="x/styles" Target="styles.xml"/><Relationship Type="x/sharedStrings" Target="strings.xml"/></R>`,
		"xl/styles.xml":  `<S><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></S>`,
		"xl/strings.xml": `<sst><si><r><t>a</t></r><rPh><t>sound</t></rPh></si></sst>`,
		"xl/s.xml":       `<worksheet><sheetData>` + rows + `</sheetData></worksheet>`,
	} {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		must(t, err)
		_, err = part.Write([]byte(content))
		must(t, err)
	}
	must(t, archive.Close())
	return out.Bytes()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func saved(t *testing.T, book *excelize.File) []byte {
	out, err := book.WriteToBuffer()
	must(t, err)
	return out.Bytes()
}

func TestStoredValuesWhateverTheFormat(t *testing.T) {
	moment := time.Date(2024, 2, 29, 13, 30, 0, 0, time.UTC)
	for _, c := range []struct {
		format string
		stored any
		want   string
	}{
		{"0.0", 1.23456789012345, "1.23456789012345"},
		{`#,##0 "days";[Red]-0`, 1250.5, "1250.5"},
		{"0.00E+00", 1e-7, "0.0000001"},
		{"0%", 0.07, "7 %"},
		{`0.0"%"`, 7, "7 %"},
		{"[$-413]d-mmm-yy", moment, `"2024-02-29 13:30:00"`},
		{"dd/mm/yyyy", 45351, `"2024-02-29"`},
		{"h:mm", 0.75, `"18:00:00"`},
		{"[h]:mm", 1.5, `"36:00:00"`},
		{"General", true, "true"},
		{"@", "2,5", "2.5"},
	} {
		book := excelize.NewFile()
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &c.format})
		must(t, err)
		must(t, book.SetCellValue("Sheet1", "B2", "a"))
		must(t, book.SetCellValue("Sheet1", "B3", c.stored))
		must(t, book.SetCellStyle("Sheet1", "B3", "B3", style))
		expect(t, outcome(saved(t, book), Options{}), "a | "+c.want)
	}
}

func TestCellsAsOtherWritersStoreThem(t *testing.T) {
	const head = `<row><c t="s"><v>0</v></c></row>`
	for _, c := range [][3]string{
		{"", `<c><f>1+1</f><v>2</v></c>`, "a | 2"},
		{"", `<c><f>1+1</f></c>`, "error: cell A2 of f holds a formula without a stored result…"},
		{"", `<c><f>1+1</f><v/></c>`, "error: …without a stored result"},
		{"", `<c t="str"><f>1+1</f></c>`, "error: …without a stored result"},
		{`<calcPr fullCalcOnLoad="1"/>`, `<c><f>1+1</f><v>0</v></c>`, "error: …without a stored result"},
		{"", `<c t="str"><f>""</f><v></v></c>`, "a"},
		{"", `<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`, `a | "#DIV/0!"`},
		{`<workbookPr date1904="true"/>`, `<c s="1"><v>43889</v></c>`, `a | "2024-02-29"`},
		{"", `<c s="1"><v>1</v></c>`, `a | "1900-01-01"`},
		{"", `<c s="1"><v>61</v></c>`, `a | "1900-03-01"`},
		{"", `<c r="2B"><v>1</v></c>`, "error: f is damaged…"},
		{"", `<c t="inlineStr"><is><t>x_x000A_y</t></is></c>`, `a | "x\ny"`},
		{"", `<c t="s"><v>7</v></c>`, "error: f is damaged…"},
		{"", `<c><v>1</v><`, "error: f is damaged…"},
	} {
		expect(t, outcome(packWorkbook(t, c[0], head+"<row>"+c[1]+"</row>"), Options{}), c[2])
	}
	whole := packWorkbook(t, "", head+"<row><c><v>12345</v></c></row>")
	expect(t, outcome(whole[:len(whole)/2], Options{}), "error: f is damaged…")
	expect(t, outcome(bytes.Replace(whole, []byte("12345"), []byte("12346"), 1), Options{}), "error: f is damaged…")
}

func TestChoiceOfSheet(t *testing.T) {
	book := excelize.NewFile()
	must(t, book.SetCellValue("Sheet1", "A1", "Read me"))
	add := func(name string, x int) {
		_, err := book.NewSheet(name)
		must(t, err)
		must(t, book.SetSheetCol(name, "A1", &[]any{"a", x}))
	}
	add("Old", 1)
	must(t, book.SetSheetVisible("Old", false))
	add("East", 2)
	expect(t, outcome(saved(t, book), Options{}), "a | 2")
	add("West", 3)
	expect(t, outcome(saved(t, book), Options{}), `a | 2 warning: …the first, "East", is read`)
	expect(t, outcome(saved(t, book), Options{Sheet: "west"}), "a | 3")
	expect(t, outcome(saved(t, book), Options{Sheet: "North"}), `error: f has no sheet "North"…"East", "West"`)
}

func TestUnpackedSizeIsBounded(t *testing.T) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "_rels/.rels", Method: zip.Deflate, UncompressedSize64: 1 << 30})
	must(t, err)
	must(t, archive.Close())
	expect(t, outcome(out.Bytes(), Options{}), "error: …unpacks to more than the limit")
}

func TestTextNeverBecomesAFormula(t *testing.T) {
	content := Content{[]Column{{Name: "a"}}, 1, func(int, int) Cell { return Cell{Kind: Text, Text: "=1+1"} }}
	text, err := Write(t.Context(), "f.csv", content, Options{})
	must(t, err)
	expect(t, string(text), "a\n'=1+1\n")
	data, err := Write(t.Context(), "f.xlsx", content, Options{})
	must(t, err)
	book, err := excelize.OpenReader(bytes.NewReader(data))
	must(t, err)
	formula, _ := book.GetCellFormula("Sheet1", "A2")
	shown, _ := book.GetCellValue("Sheet1", "A2")
	if formula != "" || shown != "=1+1" {
		t.Errorf("the cell has the formula %q and shows %q", formula, shown)
	}
}

func TestTextThatLooksLikeAnEscapeIsKept(t *testing.T) {
	texts := []string{"_x0041_", "_x005F_x0041_", "_x0041_x0042_", "<a_x1000_b> & F_x", " two\r\nlines\a "}
	content := Content{[]Column{{Name: "a"}}, len(texts), func(row, _ int) Cell { return Cell{Kind: Text, Text: texts[row]} }}
	data, err := Write(t.Context(), "f.xlsx", content, Options{})
	must(t, err)
	book, err := excelize.OpenReader(bytes.NewReader(data))
	must(t, err)
	rows, err := book.GetRows("Sheet1")
	must(t, err)
	for i, text := range texts {
		expect(t, rows[i+1][0], text)
	}
}

func TestSheetNameInQuotes(t *testing.T) {
	if _, err := Write(t.Context(), "f.xlsx", Content{}, Options{Sheet: "'a'"}); err == nil || !strings.Contains(err.Error(), "no ' at either end") {
		t.Errorf("the error is %v", err)
	}
}

func TestColumnsAreNamedAsInExcelize(t *testing.T) {
	for column := range maxColumns {
		want, err := excelize.ColumnNumberToName(column + 1)
		must(t, err)
		if got := letters(column); got != want || columnNumber(want+"12") != column+1 {
			t.Fatalf("column %d is %s, not %s; that reads as %d", column+1, want, got, columnNumber(want+"12"))
		}
	}
}

func TestWrittenWorkbookOpensInExcelize(t *testing.T) {
	cells := []Cell{{Kind: Number, Number: 0.30000000000000004}, {}, {Kind: Truth, Number: 1}, {Number, 2.5, "kN"}}
	content := Content{[]Column{{Name: "x", Unit: "m"}, {Name: "b"}, {Name: "c"}, {Name: "d"}}, 1, func(_, j int) Cell { return cells[j] }}
	data, err := Write(t.Context(), "f.xlsx", content, Options{Sheet: `"Oost" & <west>`})
	must(t, err)
	book, err := excelize.OpenReader(bytes.NewReader(data))
	must(t, err)
	rows, err := book.GetRows(`"Oost" & <west>`, excelize.Options{RawCellValue: true})
	must(t, err)
	expect(t, strings.Join(rows[0], "|")+"/"+strings.Join(rows[1], "|"), "x [m]|b|c|d/0.30000000000000004||1|2.5 kN")
}
