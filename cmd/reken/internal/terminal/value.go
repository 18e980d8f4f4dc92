package terminal

import (
	"cmp"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/value"
)

// A sketcher is a value that can draw itself in characters, as a plot can.
type sketcher interface {
	// Sketch returns lines no wider than columns, or "" if it has no such form.
	Sketch(columns int) string
}

const (
	descriptionColumn = 34
	maxInline         = 72  // a wider record is written a field a line
	maxRows           = 200 // a longer table or matrix is cut short
	maxColumns        = 20
)

// AsTyped returns a style with all the digits of an input and no more, since more would spell out 1.5e12.
func AsTyped(v value.Value, style value.Style) value.Style {
	const most = 14 // beyond these, the conversion to SI shows
	xs, kind := []float64(nil), value.Kind{}
	switch v := v.(type) {
	case value.Number:
		xs, kind = []float64{v.X}, v.Kind
	case *value.Array:
		xs, kind, _ = v.Floats()
	}
	if style.Digits = 1; xs == nil {
		style.Digits = most
	}
	u := style.UnitOf(kind)
	for _, si := range xs {
		for x := u.FromSI(si); style.Digits < most && value.RoundDigits(x, style.Digits) != value.RoundDigits(x, most); {
			style.Digits++
		}
	}
	return style
}

// Value writes a value after a lead such as "x = ", with a description. A large one takes several lines.
func (w *Writer) Value(lead string, v value.Value, style value.Style, description string) {
	head := func(text string, look Style) {
		gap := max(2, descriptionColumn-source.Width(lead+text))
		w.Line(w.Styled(Plain, lead), w.Styled(look, text), strings.Repeat(" ", gap), w.Styled(Faint, description))
	}
	text := style.Text(v)
	switch v := v.(type) {
	case *value.Table:
		head(v.Describe(), Plain)
		w.Table("    ", v, style)
		return
	case *value.Array:
		if !v.IsVector() && v.Len() > 0 && v.Cols() <= maxColumns {
			head(v.Describe(), Plain)
			w.matrix(v, style)
			return
		}
	case *value.Record:
		if source.Width(text) > maxInline {
			head(v.Describe(), Plain)
			var rows [][]string
			for name, field := range v.All() {
				rows = append(rows, []string{name + ":", style.Text(field)})
			}
			w.Grid("    ", rows, nil)
			return
		}
	case sketcher:
		if sketch := v.Sketch(min(cmp.Or(w.Columns, 80), 100)); sketch != "" {
			head(text, Plain)
			w.Line(w.Styled(Plain, strings.TrimRight(sketch, "\n")))
			return
		}
	}
	head(text, Bold)
}

// shortened returns the cells of the first and last rows of many, with a row of dots between them.
func shortened(rows, columns int, cell func(row, column int) string) (grid [][]string) {
	for row := 0; row < rows; row++ {
		if rows > maxRows && row == 10 {
			grid, row = append(grid, []string{"…"}), rows-5
		}
		cells := make([]string, columns)
		for column := range cells {
			cells[column] = cell(row, column)
		}
		grid = append(grid, cells)
	}
	return grid
}

// Table writes a table with units in its head.
func (w *Writer) Table(indent string, t *value.Table, style value.Style) {
	heads := make([]string, len(t.FieldNames()))
	for i, name := range t.FieldNames() {
		heads[i] = style.Head(name, t.Column(i))
	}
	body := shortened(t.Rows(), len(heads), func(row, column int) string {
		if text, ok := t.Column(column).At(row).(value.String); ok {
			return strings.Join(strings.Fields(string(text)), " ")
		}
		return style.Cell(t.Column(column), row)
	})
	w.Grid(indent, append([][]string{heads}, body...), func(column int) bool {
		_, _, numbers := t.Column(column).Floats()
		return numbers
	})
}

func (w *Writer) matrix(a *value.Array, style value.Style) {
	cell := func(row, column int) string { return style.Cell(a, row*a.Cols()+column) }
	if _, kind, uniform := a.Floats(); uniform && kind.Unit != nil && kind.Dim == (value.Kind{}).Dim {
		cell = func(row, column int) string { return style.Text(a.At(row*a.Cols() + column)) } // the head does not name ° or %
	}
	w.Grid("    ", shortened(a.Rows(), a.Cols(), cell), func(int) bool { return true })
}
