package report

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/lang/typeset"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// A series is one column of a table, before the columns are shared out over tables that fit the page.
type series struct {
	head    []span
	cells   []span
	numbers bool
}

func (p *part) head(c syntax.Column) []span {
	head := []span{{text: c.Name.Text, math: p.style.Field(c.Name.Text)}}
	if c.Unit != nil && len(c.Unit.Factors) > 0 {
		head = append(head, span{text: "\n"}, span{text: c.Unit.Text, math: p.style.Unit(c.Unit)})
	}
	return head
}

// literalTable returns a table as it was typed, or a matrix that is too large for a formula. For anything else it is nil.
func (p *part) literalTable(x syntax.Expr) []block {
	var columns []series
	var rows [][]syntax.Expr
	var unitOfAll *syntax.Unit
	if q, ok := x.(*syntax.Quantity); ok {
		x, unitOfAll = q.X, q.Unit
	}
	switch x := x.(type) {
	case *syntax.Table:
		for _, c := range x.Columns {
			columns = append(columns, series{head: p.head(c), numbers: true})
		}
		rows = x.Rows
	case *syntax.Array:
		if !x.Matrix || len(x.Rows) <= 2*maxInGrid && p.style.Expr(x).Width() <= p.room(pageWidth)*0.8 {
			return nil
		}
		columns, rows = p.indexColumns(len(x.Rows[0]), unitOfAll), x.Rows
	default:
		return nil
	}
	for i := range columns {
		columns[i].cells = make([]span, 0, len(rows))
		for _, row := range rows {
			cell, isNumber := p.typedCell(row[i])
			columns[i].cells, columns[i].numbers = append(columns[i].cells, cell), columns[i].numbers && isNumber
		}
	}
	if _, isMatrix := x.(*syntax.Array); isMatrix {
		columns = slices.Insert(columns, 0, p.rowNumbers(len(rows)))
	}
	return tables(columns)
}

func (p *part) typedCell(e syntax.Expr) (cell span, isNumber bool) {
	sign, x := "", e
	if negative, ok := e.(*syntax.Unary); ok && negative.Op == syntax.Sub {
		sign, x = "-", negative.X
	}
	if n, ok := x.(*syntax.Number); ok && !n.Imaginary {
		return span{text: p.numberText(sign + n.Text), look: unbroken}, true
	}
	if text, ok := e.(*syntax.String); ok {
		return span{text: text.Value}, false
	}
	return span{math: typeset.Fit(p.style.Expr(e), pageWidth/2)}, false
}

func (p *part) valueTable(t *value.Table, style value.Style) []block {
	var columns []series
	for i, name := range t.FieldNames() {
		a, head := t.Column(i), syntax.Column{Name: &syntax.Name{Text: name}}
		_, kind, uniform := a.Floats()
		if uniform {
			head.Unit = p.unitTree(style.UnitOf(kind))
		}
		c := series{head: p.head(head), numbers: uniform && kind.Mark != unit.Truth}
		for row := range min(t.Rows(), maxTableRows) {
			c.cells = append(c.cells, p.cell(a, row, style))
		}
		columns = append(columns, c)
	}
	return append(tables(columns), leftOut(t.Rows(), maxTableRows, "row")...)
}

func (p *part) cell(a *value.Array, i int, style value.Style) span {
	if _, _, uniform := a.Floats(); uniform {
		return span{text: p.numberText(style.Cell(a, i)), look: unbroken}
	}
	return p.spanOf(a.At(i), style)
}

func (p *part) matrixTable(a *value.Array, style value.Style) []block {
	var u *syntax.Unit
	_, kind, uniform := a.Floats()
	if uniform {
		u = p.unitTree(style.UnitOf(kind))
	}
	rows := min(a.Rows(), maxTableRows/(1+min(a.Cols(), maxColumns)/maxInGrid))
	columns := p.indexColumns(min(a.Cols(), maxColumns), u)
	for i := range columns {
		columns[i].numbers = uniform
		for row := range rows {
			columns[i].cells = append(columns[i].cells, p.cell(a, row*a.Cols()+i, style))
		}
	}
	columns = slices.Insert(columns, 0, p.rowNumbers(rows))
	return slices.Concat(tables(columns), leftOut(a.Rows(), rows, "row"), leftOut(a.Cols(), maxColumns, "column"))
}

func (p *part) indexColumns(count int, u *syntax.Unit) []series {
	columns := make([]series, count)
	for i := range columns {
		columns[i] = series{head: p.head(syntax.Column{Name: &syntax.Name{}, Unit: u}), numbers: true}
		columns[i].head[0] = p.index(i)
	}
	return columns
}

func (p *part) index(i int) span {
	return span{text: strconv.Itoa(i + p.step.Settings.Origin), look: faint}
}

func (p *part) rowNumbers(count int) series {
	numbers := series{head: []span{}, numbers: true}
	for i := range count {
		numbers.cells = append(numbers.cells, p.index(i))
	}
	return numbers
}

func leftOut(count, shown int, noun string) []block {
	if count <= shown {
		return nil
	}
	text := "The first " + strconv.Itoa(shown) + " of " + value.Plural(count, noun) + " are shown."
	return []block{&paragraph{text: []span{{text: text, look: faint}}}}
}

const (
	cellPadding   = 1.2
	widestWrapped = 14 // text in a wider cell can take several lines
)

// tables shares columns out over as many tables as it takes to fit the page. Each starts with the first column.
func tables(columns []series) (blocks []block) {
	if len(columns) == 0 {
		return nil
	}
	var t *table
	used := 0.0
	place := func(c series, width float64) {
		t.head, t.columns, used = append(t.head, c.head), append(t.columns, column{c.numbers, width}), used+width
		for i := range c.cells {
			t.rows[i] = append(t.rows[i], c.cells[i:i+1])
		}
	}
	for i, c := range columns {
		if c.numbers {
			alignPoints(c.cells)
		}
		if width := c.width(); t != nil && (i == 1 || used+width <= pageWidth+2) {
			place(c, width)
			continue
		}
		t, used = &table{rows: make([][][]span, len(c.cells))}, 0
		for row := range t.rows {
			t.rows[row] = make([][]span, 0, min(len(columns), maxInGrid))
		}
		if blocks = append(blocks, t); i > 0 {
			place(columns[0], columns[0].width())
		}
		place(c, c.width())
	}
	return blocks
}

func (c series) width() (width float64) {
	for i := range c.head {
		width = max(width, widthOf(c.head[i:i+1]))
	}
	for i, cell := range c.cells {
		if cell.math == nil && cell.look&unbroken == 0 {
			width = max(width, min(widthOf(c.cells[i:i+1]), widestWrapped))
		} else {
			width = max(width, widthOf(c.cells[i:i+1]))
		}
	}
	return width + cellPadding
}

// measure gives each column the width of its cells, up to one at which they wrap.
func (t *table) measure() {
	for i := range t.columns {
		width := 1.2 * widthOf(t.head[i]) // it is bold
		for _, cells := range t.rows {
			width = max(width, min(widthOf(cells[i]), 2*widestWrapped))
		}
		t.columns[i].width = width + 1.5*cellPadding
	}
}

// alignPoints pads numbers that are set to the right with spaces as wide as a digit or a point, so that their points line up.
func alignPoints(cells []span) {
	decimals := func(text string) int {
		if i := strings.IndexAny(text, ".,"); i >= 0 {
			return utf8.RuneCountInString(text[i+1:])
		}
		return 0
	}
	most := 0
	for _, cell := range cells {
		if !strings.Contains(cell.text, "×") {
			most = max(most, decimals(cell.text))
		}
	}
	for i, cell := range cells {
		if n := decimals(cell.text); n < most && !strings.Contains(cell.text, "×") {
			if n == 0 {
				cells[i].text += "\u2008"
			}
			cells[i].text += strings.Repeat("\u2007", most-n)
		}
	}
}

// fields sets a record as equations in columns, and after them the fields that need a table.
func (p *part) fields(r *value.Record, style value.Style) []block {
	var short [][]span
	var long []block
	widest := 1.0
	for name, field := range r.All() {
		lead := p.style.Field(name)
		b, below := p.value(field, style)
		if whole := typeset.Row(lead, step("=", b)); b != nil && whole.Width() < p.room(pageWidth)/2-cellPadding {
			short, widest = append(short, []span{{math: whole}}), max(widest, whole.Width()+cellPadding)
			continue
		}
		f := &formula{depth: p.depth + 1, opens: below != nil}
		room := p.width() - depthIndent
		for _, line := range typeset.Chain(lead, []*typeset.Box{step("=", b)}, room, room) {
			f.rows = append(f.rows, row{Line: line})
		}
		long = append(append(long, f), below...)
	}
	if short == nil {
		return long
	}
	count := min(4, int(p.room(pageWidth)/widest))
	t := &table{columns: slices.Repeat([]column{{width: pageWidth / float64(count)}}, count), full: true}
	for cells := range slices.Chunk(short, count) {
		t.rows = append(t.rows, append(cells, make([][]span, count-len(cells))...))
	}
	return append([]block{t}, long...)
}
