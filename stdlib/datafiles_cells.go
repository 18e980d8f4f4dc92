package stdlib

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/tabular"
)

// columnName makes a name of a head: each run of other characters becomes _, a leading digit gets x before it,
// and a word of the grammar gets _ behind it. A sign for a unit is spelt out, or "slope %" would pass for the slope itself.
func columnName(head string) string {
	head = strings.NewReplacer("%", " pct ", "‰", " permille ", "°", " deg").Replace(syntax.Normalize(head))
	words := strings.FieldsFunc(head, func(r rune) bool { return !syntax.IsName("x_" + string(r)) })
	name := strings.Join(words, "_")
	switch {
	case name == "" || syntax.IsName(name):
		return name
	case syntax.IsName(name + "_"):
		return name + "_"
	}
	return "x" + name
}

// A tableDecoder turns the cells of a file into values.
type tableDecoder struct {
	units  unit.Set
	filler value.Value // for what is missing among numbers, or nil
	parsed map[string]*unit.Unit

	warnings, cellWarnings []*tabular.Error // of the file as a whole, and of cells that are no numbers
}

// unitOf returns the unit that a text spells, or nil.
func (d *tableDecoder) unitOf(text string) *unit.Unit {
	u, known := d.parsed[text]
	// The rest of a date or a time is no unit, and there may be a million different ones.
	if !known && text != "" && len(text) <= 60 && !strings.ContainsAny(text[:1], "-:/.,") {
		u, _ = d.units.Parse(text)
		d.parsed[text] = u
	}
	return u
}

func (d *tableDecoder) decode(ctx context.Context, name string, data []byte, options tabular.Options) (*value.Table, error) {
	d.parsed = map[string]*unit.Unit{}
	options.NameOf, options.IsUnit = columnName, func(text string) bool { return d.unitOf(text) != nil }
	file, err := tabular.Read(ctx, name, data, options)
	if err != nil {
		return nil, err
	}
	d.warnings = file.Warnings
	names, columns := make([]string, len(file.Columns)), make([]*value.Array, len(file.Columns))
	for j, head := range file.Columns {
		names[j] = head.Name
		if _, given := options.Units[head.Name]; !given && head.Unit == "" && head.Numeric {
			if err := d.checkBareNumbers(file, j); err != nil {
				return nil, err
			}
		}
		if columns[j], err = d.column(file, j); err != nil {
			return nil, err
		}
	}
	return value.NewTable(names, columns), nil
}

// scalesPlain reports whether a unit is one such as ° or %, whose absence no check of dimensions would find.
func scalesPlain(u *unit.Unit) bool { return u.Dim == unit.Plain && u.Size() != 1 }

// checkBareNumbers refuses a column without a unit that holds both 5° and 3, which would be 3 rad.
func (d *tableDecoder) checkBareNumbers(file *tabular.Table, j int) error {
	bare, scaled := -1, -1
	for i := 0; i < file.Rows() && (bare < 0 || scaled < 0); i++ {
		switch cell := file.Cell(i, j); {
		case cell.Kind != tabular.Number:
		case cell.Text == "" && cell.Number != 0 && bare < 0:
			bare = i
		case cell.Text != "" && scaled < 0 && scalesPlain(d.unitOf(cell.Text)):
			scaled = i
		}
	}
	if bare < 0 || scaled < 0 {
		return nil
	}
	name, u := file.Columns[j].Name, file.Cell(scaled, j).Text
	return &tabular.Error{
		Message: fmt.Sprintf("`%s` in %s has no unit, but %s is in %s", name, file.Place(bare, j), file.Place(scaled, j), u),
		Hint:    fmt.Sprintf("if it is in %s too, add `units: {%s: %[1]q}`; if it is a plain number, `units: {%[2]s: \"\"}`", u, name),
	}
}

func (d *tableDecoder) column(file *tabular.Table, j int) (*value.Array, error) {
	head, common := file.Columns[j], unit.One
	if u := d.unitOf(head.Unit); u != nil && head.Numeric {
		common = u
	}
	if file.Rows() == 0 {
		return value.FromFloats(nil, value.KindOf(common)), nil
	}
	var column value.Builder
	var gaps, words []int
	for i := range file.Rows() {
		switch cell := file.Cell(i, j); {
		case cell.Kind == tabular.Number:
			u := common
			if cell.Text != "" {
				u = d.unitOf(cell.Text)
			}
			if common != unit.One && (u.Dim != common.Dim || u.IsRatio() != common.IsRatio() || u.Mark != common.Mark) {
				return nil, fmt.Errorf("%s is in %s, which does not fit the %s of its column", file.Place(i, j), u.Text, common.Text)
			}
			n := value.In(cell.Number, u)
			if !value.Finite(n.X) {
				return nil, fmt.Errorf("%s is too large for a number", file.Place(i, j))
			}
			column.Append(n)
		case cell.Kind == tabular.Truth:
			column.Append(value.Truth(cell.Number != 0))
		case !head.Numeric:
			column.Append(value.String(cell.Text))
		case cell.Kind == tabular.Text:
			column.Append(value.String(cell.Text))
			words = append(words, i)
		case d.filler == nil:
			column.Append(value.String(cell.Text))
			gaps = append(gaps, i)
		default:
			if n, ok := d.filler.(value.Number); ok && common != unit.One && !n.Fits(common.Dim) {
				return nil, fmt.Errorf("`empty` is %s, but %s is in %s", n.Dim.Noun(), file.Place(i, j), common.Text)
			} else if ok && scalesPlain(common) && n.Unit == nil && n.X != 0 && value.Finite(n.X) {
				return nil, fmt.Errorf("`empty` has no unit, but %s is in %s", file.Place(i, j), common.Text)
			}
			column.Append(d.filler)
		}
	}
	d.warnOfCells(file, j, words, "is not a number", "")
	d.warnOfCells(file, j, gaps, "has no value", "give such cells one with `empty:`, or keep them empty with `empty: \"\"`")
	return column.Array(), nil
}

func (d *tableDecoder) warnOfCells(file *tabular.Table, j int, rows []int, fault, hint string) {
	if len(rows) == 0 {
		return
	}
	message := fmt.Sprintf("`%s` in %s %s", file.Columns[j].Name, file.Place(rows[0], j), fault)
	if text := file.Cell(rows[0], j).Text; text != "" {
		message += fmt.Sprintf(", and stays the text %.40q", text)
	}
	if len(rows) > 1 {
		message += fmt.Sprintf(" (and %d more in that column)", len(rows)-1)
	}
	d.cellWarnings = append(d.cellWarnings, &tabular.Error{Message: message, Hint: hint})
}

// A tableEncoder turns values into the cells of a file.
type tableEncoder struct {
	style    value.Style
	portable map[*unit.Unit]bool
}

// unitOf returns the unit in which numbers are written. It is never one that the sheet defines, which no reader would know.
func (e tableEncoder) unitOf(kind value.Kind) *unit.Unit {
	u := e.style.UnitOf(kind)
	if kind.Unit == nil || u == unit.One {
		return u
	}
	portable, known := e.portable[u]
	if !known {
		read, err := unit.Set(nil).Parse(u.Text)
		portable = err == nil && read.Dim == u.Dim && math.Abs(read.Size()/u.Size()-1) < 1e-12
		e.portable[u] = portable
	}
	if kind.Unit = nil; !portable {
		return e.style.UnitOf(kind)
	}
	return u
}

// sharedUnit returns the unit in which all numbers of a column can be written, or nil if each needs its own.
func (e tableEncoder) sharedUnit(column *value.Array) *unit.Unit {
	if _, kind, ok := column.Floats(); ok {
		return e.unitOf(kind)
	}
	var numbers value.Builder
	for _, element := range column.All() {
		if n, ok := element.(value.Number); ok {
			numbers.Append(n)
		}
	}
	if _, kind, ok := numbers.Array().Floats(); ok {
		return e.unitOf(kind)
	}
	return nil
}

func encodeTable(ctx context.Context, name string, t *value.Table, style value.Style, options tabular.Options) ([]byte, error) {
	style.Digits = value.MaxDigits
	e, content := tableEncoder{style, map[*unit.Unit]bool{}}, tabular.Content{Rows: t.Rows()}
	var units []*unit.Unit
	for j, name := range t.FieldNames() {
		head, u := tabular.Column{Name: name}, e.sharedUnit(t.Column(j))
		if u != nil {
			head.Unit = u.Text
		}
		content.Columns, units = append(content.Columns, head), append(units, u)
	}
	content.Cell = func(row, j int) tabular.Cell { return e.cell(t.Column(j).At(row), units[j]) }
	return tabular.Write(ctx, name, content, options)
}

func (e tableEncoder) cell(v value.Value, shared *unit.Unit) tabular.Cell {
	n, isNumber := v.(value.Number)
	switch {
	case v == emptyCell:
		return tabular.Cell{}
	case !isNumber || !value.Finite(n.X):
		text, ok := e.style.Literal(v)
		if _, isText := v.(value.String); isText || !ok {
			text = e.style.Prose(v)
		}
		return tabular.Cell{Kind: tabular.Text, Text: text}
	case n.Mark == unit.Truth:
		return tabular.Cell{Kind: tabular.Truth, Number: n.X}
	}
	cell, u := tabular.Cell{Kind: tabular.Number}, shared
	if u == nil {
		u = e.unitOf(n.Kind)
		cell.Text = u.Text
	}
	// Converting from SI leaves noise in the last digit. Fewer digits are as exact if they convert back to the same number.
	if cell.Number = u.FromSI(n.X); cell.Number != n.X {
		for _, digits := range []int{12, value.MaxDigits} {
			if short := value.RoundDigits(cell.Number, digits); u.ToSI(short) == n.X {
				cell.Number = short
				break
			}
		}
	}
	return cell
}
