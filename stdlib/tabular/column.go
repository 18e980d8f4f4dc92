package tabular

import (
	"context"
	"maps"
	"slices"
	"strings"
)

// A sighting is the first cell of some sort. Its text is empty if there is none.
type sighting struct {
	row    row
	column int
	text   string
}

func (s *sighting) note(x row, column int) {
	if s.text == "" {
		*s = sighting{x, column, textOf(x.at(column))}
	}
}

func (s sighting) seen() bool { return s.text != "" }

func (r *reader) describe(s sighting) string {
	return quoted(s.text) + " in " + r.place(s.row, s.column)
}

// A survey is what the cells of a column show.
type survey struct {
	numbers, truths, words int
	codes                  bool
	point, comma, doubtful sighting // a number that needs that decimal mark, or whose value depends on it
	grouped                bool     // some number has thousands beyond doubt
}

func (r *reader) survey(column int) (s survey, err error) {
	for _, x := range r.rows {
		switch cell := x.at(column); cell.Kind {
		case uncomputed:
			return s, r.notComputed(x, column)
		case Number:
			s.numbers++
		case Truth:
			s.truths++
		case Text:
			n, ok := scanNumeral(cell.Text, r.IsUnit)
			if !ok {
				if _, ok := truthOf(cell.Text); ok {
					s.truths++
				} else if !saysMissing(cell.Text) {
					s.words++
				}
				continue
			}
			s.numbers, s.codes = s.numbers+1, s.codes || n.isCode()
			switch {
			case !n.comma:
				s.point.note(x, column)
				s.grouped = s.grouped || strings.Contains(n.digits, ",")
			case !n.point:
				s.comma.note(x, column)
				s.grouped = s.grouped || strings.Contains(n.digits, ".")
			case n.doubtful():
				s.doubtful.note(x, column)
			}
		}
	}
	return s, nil
}

// numbersSections reports whether a column has both 1.1 and 1.10, which as numbers would be one label.
func (r *reader) numbersSections(column int) bool {
	texts := map[string]bool{}
	for _, x := range r.rows[:min(len(r.rows), sampleRows)] {
		texts[x.at(column).Text] = true
	}
	for text := range texts {
		if strings.Count(text, ".") == 1 && strings.HasSuffix(text, ".1") && texts[text+"0"] {
			return true
		}
	}
	return false
}

func (r *reader) notComputed(x row, column int) error {
	return errorf("%s holds a formula without a stored result; recalculate the workbook in a spreadsheet program and save it", r.place(x, column))
}

// readColumns decides which columns are numbers, and converts their cells.
func (r *reader) readColumns(ctx context.Context) error {
	if err := r.checkNames(); err != nil {
		return err
	}
	surveys := make([]survey, len(r.Columns))
	var file survey
	for j := range r.Columns {
		c := &r.Columns[j]
		s, err := r.survey(c.position)
		if err != nil || ctx.Err() != nil {
			return firstError(ctx, err)
		}
		keepsText := slices.Contains(r.Text, c.Name)
		mostlyNumbers := s.numbers > 0 && s.numbers >= s.words+s.truths && !keepsText
		if err := r.settleUnit(c, mostlyNumbers); err != nil {
			return err
		}
		c.Numeric = !keepsText && (c.Unit != "" && (s.numbers > 0 || s.words == 0) || mostlyNumbers && !s.codes && !(j == 0 && r.numbersSections(c.position)))
		if surveys[j] = s; c.Numeric {
			if s.point.seen() {
				file.point = s.point
			}
			if s.comma.seen() {
				file.comma = s.comma
			}
			file.grouped = file.grouped || s.grouped
		}
	}
	for j, c := range r.Columns {
		var err error
		if s := surveys[j]; c.Numeric {
			err = r.readNumbers(c, s, file)
		} else {
			r.readTexts(c, s.truths > 0 && s.words+s.numbers == 0 && !slices.Contains(r.Text, c.Name))
		}
		if err != nil || ctx.Err() != nil {
			return firstError(ctx, err)
		}
	}
	return nil
}

func firstError(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// checkNames refuses an option about a column that is not there.
func (r *reader) checkNames() error {
	names := make([]string, len(r.Columns))
	for j, c := range r.Columns {
		names[j] = c.Name
	}
	for _, name := range slices.Concat(r.Text, slices.Sorted(maps.Keys(r.Units))) {
		if !slices.Contains(names, name) {
			return errorf("%s has no column `%s`", r.name, name).hint("its columns are %s", strings.Join(names, ", "))
		}
	}
	return nil
}

// settleUnit takes a column's unit from the options, the head or the row below it. Over text, any remark may stand there.
func (r *reader) settleUnit(c *Column, numeric bool) error {
	if unit, given := r.Units[c.Name]; given {
		c.Unit = unit
		return nil
	}
	from, head := r.head, plainSpelling(r.head.at(c.position).Text)
	isArgument := len(c.Unit) == 1 && !strings.Contains("ms%-1", c.Unit) && strings.HasSuffix(head, "("+c.Unit+")") && !strings.HasSuffix(head, " ("+c.Unit+")")
	settle := func(p *Error) error {
		return p.hint("give the unit with `units: {%s: \"…\"}`, which is \"\" for plain numbers", c.Name)
	}
	if below, _ := unitInRow(r.units.at(c.position)); !meansNoUnit(below) {
		if !meansNoUnit(c.Unit) && c.Unit != below && !isArgument && numeric {
			return settle(errorf("%s has the unit %s, but the head above it has %s", r.place(r.units, c.position), quoted(below), quoted(c.Unit)))
		}
		from, c.Unit, isArgument = r.units, below, false
	}
	switch {
	case meansNoUnit(c.Unit) || !numeric && (isArgument || !r.IsUnit(c.Unit)):
		c.Unit = ""
	case isArgument:
		return settle(errorf("%s in %s could be a function of %s, or be in the unit %[3]s", quoted(head), r.place(from, c.position), c.Unit))
	case !r.IsUnit(c.Unit):
		return settle(errorf("%s in %s is not a unit as a sheet spells it, capitals included", quoted(c.Unit), r.place(from, c.position)))
	}
	return nil
}

// decimalMark goes by the option, then by the column's own numbers, and then by those of the whole file.
func (r *reader) decimalMark(c Column, s, file survey) (byte, error) {
	const either = "add `decimal: \".\"` or `decimal: \",\"` to say which is the decimal mark"
	keepAsText := "if the column holds labels, add `text: \"" + c.Name + "\"`"
	switch {
	case r.Decimal == '.' && s.comma.seen():
		return 0, errorf("%s is no number with a decimal point", r.describe(s.comma)).hint("%s", keepAsText)
	case r.Decimal == ',' && s.point.seen():
		return 0, errorf("%s is no number with a decimal comma", r.describe(s.point)).hint("%s", keepAsText)
	case r.Decimal != 0:
		return r.Decimal, nil
	case s.point.seen() && s.comma.seen():
		return 0, errorf("%s has a decimal comma, but %s has a decimal point", r.describe(s.comma), r.describe(s.point)).hint("%s", keepAsText)
	}
	point, comma := s.point.seen(), s.comma.seen()
	if !point && !comma {
		point, comma = file.point.seen(), file.comma.seen()
	}
	hasPoint := strings.Contains(s.doubtful.text, ".")
	if !point && !comma && hasPoint && r.separator == ',' {
		point = true // where commas separate, no program writes points between thousands
	}
	mark, thousands := byte('.'), ","
	if comma {
		mark, thousands = ',', "."
	}
	if point == comma && s.doubtful.seen() {
		n, _ := scanNumeral(s.doubtful.text, r.IsUnit)
		return 0, errorf("%s could be %s or %s", r.describe(s.doubtful), spelt(n, '.'), spelt(n, ',')).hint(either)
	}
	if s.doubtful.seen() && !file.grouped {
		if at := slices.IndexFunc(r.rows, func(x row) bool { return r.hasMark(x.at(c.position), thousands) }); at >= 0 {
			first := sighting{r.rows[at], c.position, r.rows[at].at(c.position).Text}
			n, _ := scanNumeral(first.text, r.IsUnit)
			r.warn(errorf("%s is read as %s, since other numbers have %q as their decimal mark", r.describe(first), spelt(n, mark), string(mark)).
				hint("add `decimal: \"%c\"` if that is right", mark).guessed())
		}
	}
	return mark, nil
}

func (r *reader) hasMark(c Cell, mark string) bool {
	if c.Kind != Text || !strings.Contains(plainSpelling(c.Text), mark) {
		return false
	}
	n, ok := scanNumeral(c.Text, r.IsUnit)
	return ok && strings.Contains(n.digits, mark)
}

func spelt(n numeral, mark byte) string {
	x, _ := n.value(mark)
	return textOf(Cell{Kind: Number, Number: x})
}

func (r *reader) readNumbers(c Column, s, file survey) error {
	mark, err := r.decimalMark(c, s, file)
	if err != nil {
		return err
	}
	for _, x := range r.rows {
		if x.at(c.position).Kind != Text {
			continue
		}
		cell := &x.cells[c.position]
		if n, ok := scanNumeral(cell.Text, r.IsUnit); ok {
			number, err := n.value(mark)
			if err != nil {
				return errorf("%s is too large for a number", r.describe(sighting{x, c.position, cell.Text})).
					hint("if the column holds labels, add `text: \"%s\"`", c.Name)
			}
			*cell = Cell{Number, number, n.unit}
		} else if saysMissing(cell.Text) {
			cell.Kind = Missing
		}
	}
	return nil
}

func (r *reader) readTexts(c Column, asTruths bool) {
	for _, x := range r.rows {
		cell := x.at(c.position)
		if cell.Kind == Empty {
			continue
		}
		cell = Cell{Kind: Text, Text: textOf(cell)}
		if asTruths {
			if truth, ok := truthOf(cell.Text); ok {
				cell = Cell{Kind: Truth, Number: truth}
			}
		}
		x.cells[c.position] = cell
	}
}
