package tabular

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"
)

// What Excel allows.
const (
	maxRows       = 1 << 20
	maxColumns    = 1 << 14
	maxCellLength = 1<<15 - 1 // in UTF-16 units, like the next
	maxSheetName  = 31
)

// maxWrittenCells keeps a workbook of numbers within what can be read back; see maxUnpacked.
const maxWrittenCells = 10_000_000

const (
	schemas       = "http://schemas.openxmlformats.org/"
	relationTypes = schemas + "officeDocument/2006/relationships"
	mainNamespace = ` xmlns="` + schemas + `spreadsheetml/2006/main"`
	contentTypes  = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// writeWorkbook returns an xlsx file of one sheet. Excelize could do so, but its stream cuts numbers off at
// 15 digits, and its tables take a tenth of a short run to set up, whether or not a workbook is written.
func writeWorkbook(ctx context.Context, name string, content Content, sheet string) ([]byte, error) {
	if content.Rows >= maxRows || len(content.Columns) > maxColumns || content.Rows*len(content.Columns) > maxWrittenCells {
		return nil, errorf("%s would be past the limit of %d rows, %d columns or %d million cells; write it as CSV",
			name, maxRows, maxColumns, maxWrittenCells/1_000_000)
	}
	if tooLong(sheet, maxSheetName) || strings.Trim(sheet, "'") != sheet || strings.ContainsAny(sheet, `:\/?*[]`) {
		return nil, errorf("%s cannot name a sheet: it may have %d characters, no ' at either end, and none of : \\ / ? * [ ]", quoted(sheet), maxSheetName)
	}
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	// Nothing fails in writing to memory. The date is fixed, so that the same table gives the same bytes.
	part := func(name, text string) io.Writer {
		w, _ := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
		io.WriteString(w, `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>`+"\n"+text)
		return w
	}
	part("[Content_Types].xml", `<Types xmlns="`+schemas+`package/2006/content-types">`+
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationTypes+xml"/>`+
		`<Default Extension="xml" ContentType="application/xml"/>`+
		`<Override PartName="/xl/workbook.xml" ContentType="`+contentTypes+`sheet.main+xml"/>`+
		`<Override PartName="/xl/worksheets/sheet1.xml" ContentType="`+contentTypes+`worksheet+xml"/>`+
		`<Override PartName="/xl/styles.xml" ContentType="`+contentTypes+`styles+xml"/></Types>`)
	part("_rels/.rels", related([2]string{"officeDocument", "xl/workbook.xml"}))
	part("xl/_rels/workbook.xml.rels", related([2]string{"worksheet", "worksheets/sheet1.xml"}, [2]string{"styles", "styles.xml"}))
	part("xl/workbook.xml", `<workbook`+mainNamespace+` xmlns:r="`+relationTypes+`"><sheets><sheet name="`+escaped(sheet)+`" sheetId="1" r:id="rId1"/></sheets></workbook>`)
	part("xl/styles.xml", `<styleSheet`+mainNamespace+`><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>`+
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>`+
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>`+
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>`+
		`<cellXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>`+
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`)
	if err := writeCells(ctx, bufio.NewWriter(part("xl/worksheets/sheet1.xml", "")), name, content); err != nil {
		return nil, err
	}
	archive.Close()
	return out.Bytes(), nil
}

// related returns a part that lists others, each by its type and its path.
func related(parts ...[2]string) string {
	text := `<Relationships xmlns="` + schemas + `package/2006/relationships">`
	for i, part := range parts {
		text += fmt.Sprintf(`<Relationship Id="rId%d" Type="%s/%s" Target="%s"/>`, i+1, relationTypes, part[0], part[1])
	}
	return text + `</Relationships>`
}

func writeCells(ctx context.Context, w *bufio.Writer, name string, content Content) error {
	columns, widest := make([]string, len(content.Columns)), 10
	for j := range columns {
		columns[j], widest = letters(j), max(widest, len(content.cell(0, j).Text))
	}
	count := max(len(columns), 1)
	fmt.Fprintf(w, `<worksheet%s><dimension ref="A1:%s%d"/><cols><col min="1" max="%d" width="%d" customWidth="1"/></cols><sheetData>`,
		mainNamespace, letters(count-1), content.Rows+1, count, min(widest+2, 30))
	for row := 0; row <= content.Rows && ctx.Err() == nil; row++ {
		number := strconv.Itoa(row + 1)
		w.WriteString(`<row r="` + number + `">`)
		for j, column := range columns {
			c, start := content.cell(row, j), `<c r="`+column+number
			if c.Kind == Number && c.Text != "" {
				c = Cell{Kind: Text, Text: field(c, '.', false)}
			}
			switch {
			case c.Kind == Empty:
			case c.Kind == Truth:
				w.WriteString(start + `" t="b"><v>` + strconv.Itoa(int(c.Number)) + `</v></c>`)
			case c.Kind == Number:
				w.WriteString(start + `"><v>` + field(c, '.', true) + `</v></c>`)
			case tooLong(c.Text, maxCellLength):
				return errorf("cell %s%s of %s would have more than the %d characters that a cell holds", column, number, name, maxCellLength)
			default:
				w.WriteString(start + `" t="inlineStr"><is><t xml:space="preserve">` + escaped(c.Text) + `</t></is></c>`)
			}
		}
		w.WriteString(`</row>`)
	}
	w.WriteString(`</sheetData></worksheet>`)
	w.Flush()
	return ctx.Err()
}

func tooLong(text string, limit int) bool {
	return len(text) > limit && len(utf16.Encode([]rune(text))) > limit
}

// escaped returns text as a workbook holds it. A character that XML lacks is written like _x0007_,
// so text that has that look gets the same treatment for its first character.
func escaped(text string) string {
	if strings.Contains(text, "_x") && escapedCharacter().MatchString(text) {
		text = strings.ReplaceAll(text, "_x", "_x005F_x")
	}
	var plain, out strings.Builder
	for _, r := range text {
		if r < ' ' && r != '\t' && r != '\n' || r == 0xFFFE || r == 0xFFFF {
			fmt.Fprintf(&plain, "_x%04X_", r)
		} else {
			plain.WriteRune(r)
		}
	}
	xml.EscapeText(&out, []byte(plain.String()))
	return out.String()
}
