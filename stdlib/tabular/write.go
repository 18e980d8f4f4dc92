package tabular

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"path/filepath"
	"strconv"
	"strings"
)

// Content is a table to write.
type Content struct {
	Columns []Column
	Rows    int
	Cell    func(row, column int) Cell
}

// cell returns a cell with the head as row 0.
func (c Content) cell(row, column int) Cell {
	if row > 0 {
		return c.Cell(row-1, column)
	}
	head := c.Columns[column]
	if head.Unit != "" {
		head.Name += " [" + head.Unit + "]"
	}
	return Cell{Kind: Text, Text: head.Name}
}

// IsWorkbookName reports whether [Write] makes a workbook of a file with this name, and not text.
func IsWorkbookName(name string) bool { return strings.EqualFold(filepath.Ext(name), ".xlsx") }

// Write returns a table as the file that the name's extension asks for, with all digits.
// Of the options it takes Separator, Decimal and Sheet.
func Write(ctx context.Context, name string, content Content, options Options) ([]byte, error) {
	separator := ','
	switch extension := strings.ToLower(filepath.Ext(name)); {
	case IsWorkbookName(name):
		return writeWorkbook(ctx, name, content, cmp.Or(options.Sheet, "Sheet1"))
	case extension == ".tsv" || extension == ".txt":
		separator = '\t'
	case extension != ".csv":
		return nil, errorf("cannot tell how to write %s: its name must end in .csv, .tsv, .txt or .xlsx", name)
	case options.Decimal == ',':
		separator = ';'
	}
	var out bytes.Buffer
	w, fields := csv.NewWriter(&out), make([]string, len(content.Columns))
	w.Comma = cmp.Or(options.Separator, separator)
	decimal := cmp.Or(options.Decimal, '.')
	obvious := w.Comma == ',' && decimal == '.' && len(fields) > 1
	for row := 0; row <= content.Rows && ctx.Err() == nil; row++ {
		for column := range fields {
			fields[column] = field(content.cell(row, column), decimal, obvious)
		}
		if w.Write(fields) != nil {
			return nil, errorf("%q cannot be a separator", w.Comma)
		}
	}
	w.Flush()
	return out.Bytes(), ctx.Err()
}

// startsFormula reports whether a spreadsheet would calculate with a text, rather than show it.
func startsFormula(text string) bool {
	text = strings.TrimLeft(text, " \t\r\n")
	return text != "" && text != "-" && strings.IndexByte("=+-@", text[0]) >= 0
}

// field writes a cell. Unless the decimal mark is obvious, 1.125 gets a further zero, so that no reader takes it for 1125.
func field(c Cell, decimal byte, obvious bool) string {
	if c.Kind != Number {
		if text := textOf(c); !startsFormula(text) {
			return text
		}
		return "'" + c.Text
	}
	format := byte('f')
	if size := max(c.Number, -c.Number); size != 0 && (size < 1e-5 || size >= 1e15) {
		format = 'e'
	}
	text := strconv.FormatFloat(c.Number, format, -1, 64)
	if !obvious {
		if n, _ := scanNumeral(text, nil); n.doubtful() {
			text += "0"
		}
	}
	if decimal != '.' {
		text = strings.Replace(text, ".", string(decimal), 1)
	}
	if c.Text != "" {
		text += " " + c.Text
	}
	return text
}
