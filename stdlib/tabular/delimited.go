package tabular

import (
	"context"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/reken-lang/reken/lang/source"
)

// sampleRows is how many rows decide the separator and the head.
const sampleRows = 200

// unseparated stands for the separator of a file with one column. No text file holds it.
const unseparated = '\uFFFE'

// decodeLines returns the text of a file with one kind of line end, and a warning if its letters are garbled.
func decodeLines(name string, data []byte) (text string, garbled *Error, _ error) {
	file, err := source.Decode(name, data)
	if err != nil {
		return "", nil, err
	}
	if d := file.CodePageWarning(); d != nil {
		garbled = errorf("on line %d of %s, %s; %s", file.Line(d.Span.Start), name, d.Message, d.Hint)
	}
	text = strings.TrimRight(file.Text, "\x1A")
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text, garbled, nil
}

func (t *Table) readDelimited(ctx context.Context, data []byte, options Options) error {
	text, garbled, err := decodeLines(t.name, data)
	if err != nil {
		return err
	}
	if t.garbled = garbled; garbled != nil {
		t.warn(garbled)
	}
	t.separator = options.Separator
	first, _, _ := strings.Cut(text, "\n")
	if declared := strings.Trim(first, `" `); len(declared) == 5 && strings.EqualFold(declared[:4], "sep=") && strings.Contains(",;\t|", declared[4:]) {
		if text = text[len(first):]; t.separator == 0 { // Excel's way to name the separator
			t.separator = rune(declared[4])
		}
	}
	if t.separator == 0 {
		if t.separator, err = findSeparator(ctx, t.name, text, options); err != nil {
			return err
		}
	}
	if t.separator == ' ' {
		return t.splitAtSpaces(ctx, text)
	}
	return t.split(ctx, text, -1)
}

func textCells(cells []Cell, fields []string) []Cell {
	for _, field := range fields {
		cell := textCell(field)
		if len(cell.Text) > 1 && cell.Text[0] == '\'' && startsFormula(cell.Text[1:]) {
			cell.Text = cell.Text[1:]
		}
		cells = append(cells, cell)
	}
	return cells
}

func textCell(text string) Cell {
	text = strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' })
	if text == "" {
		return Cell{}
	}
	return Cell{Kind: Text, Text: text}
}

// addFields adds a line of a text file. It returns the last line in use, which is end unless this one is blank.
func (g *grid) addFields(line, end, previous int, fields []string) (int, error) {
	if len(fields) > maxColumns {
		return 0, errorf("line %d of %s has more than the limit of %d columns", line, g.name, maxColumns)
	}
	var room [32]Cell
	added, err := g.add(line, previous, textCells(room[:0], fields))
	if !added {
		return previous, err
	}
	return end, nil
}

// split fills the grid, with at most limit rows unless that is negative.
func (g *grid) split(ctx context.Context, text string, limit int) error {
	records := csv.NewReader(strings.NewReader(text))
	records.Comma, records.FieldsPerRecord, records.ReuseRecord = g.separator, -1, true
	records.TrimLeadingSpace = g.separator != '\t'
	for previous := 0; len(g.rows) != limit; {
		start := records.InputOffset()
		fields, err := records.Read()
		var line int
		var fault *csv.ParseError
		switch {
		case err == io.EOF:
			return nil
		case errors.As(err, &fault) && fault.Err == csv.ErrBareQuote && fault.StartLine == fault.Line:
			line = fault.Line
			if fields, err = splitWithInches(text[start:records.InputOffset()], g.separator); err != nil {
				return g.badQuote(line)
			}
		case fault != nil:
			return g.badQuote(fault.StartLine)
		case err != nil:
			return errorf("%q cannot be a separator", g.separator)
		default:
			line, _ = records.FieldPos(0)
		}
		end := line + strings.Count(strings.Trim(text[start:records.InputOffset()], "\n"), "\n")
		if previous, err = g.addFields(line, end, previous, fields); err != nil {
			return err
		}
		if line%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

func (g *grid) badQuote(line int) error {
	return errorf("line %d of %s has a quotation mark that is not closed at the end of its cell", line, g.name)
}

// splitWithInches splits one line that has a quotation mark inside a cell, as in 12" pipe.
// Lenience for a whole file would let one open quote swallow the rows below it.
func splitWithInches(line string, separator rune) ([]string, error) {
	record := csv.NewReader(strings.NewReader(line))
	record.Comma, record.LazyQuotes, record.TrimLeadingSpace = separator, true, separator != '\t'
	return record.Read()
}

func (g *grid) splitAtSpaces(ctx context.Context, text string) (err error) {
	number, previous := 0, 0
	for line := range strings.Lines(text) {
		if number++; number%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		var fields []string
		for _, word := range strings.Fields(line) {
			if last := len(fields) - 1; last >= 0 && word[0] == '[' && fields[last][0] != '[' && !strings.HasSuffix(fields[last], "]") {
				fields[last] += " " + word // a unit belongs to the name before it
			} else {
				fields = append(fields, word)
			}
		}
		if previous, err = g.addFields(number, number, previous, fields); err != nil {
			return err
		}
	}
	return nil
}

// findSeparator takes the separator that brings out the most numbers, or in a file without any, splits the most rows.
// A comma comes last among equals, since it also stands inside numbers.
func findSeparator(ctx context.Context, name, text string, options Options) (rune, error) {
	isNumber := func(c Cell) bool { return looksNumeric(c, options.IsUnit) }
	best, bestScore := unseparated, 0
	var commas grid
	widest, widestRows := unseparated, 0
	for _, separator := range "\t;|," {
		sample := grid{name: name, separator: separator}
		failed := sample.split(ctx, text, sampleRows) != nil
		score, splitRows := 0, 0
		for _, r := range sample.rows {
			if len(r.cells) > 1 {
				score += 1 + (sampleRows+1)*r.count(isNumber)
			}
			if r.count(isFilled) > 1 {
				splitRows++
			}
		}
		if splitRows > widestRows || splitRows == widestRows && separator == ',' {
			widest, widestRows = separator, splitRows
		}
		if score > sampleRows {
			score -= score % (sampleRows + 1)
		}
		if failed && len(sample.rows) == 0 && strings.Contains(text, `"`+string(separator)) {
			score = 1 // so that the fault is reported as it is under this separator
		}
		if commas = sample; score > bestScore {
			best, bestScore = separator, score
		}
	}
	if best == ',' && widestRows > 1 { // commas cut numbers out of texts such as <0,5, but leave the head whole
		best = widest
	}
	whole := grid{name: name, separator: unseparated}
	if whole.split(ctx, text, sampleRows) != nil || len(whole.rows) == 0 {
		return best, ctx.Err()
	}
	last := whole.rows[len(whole.rows)-1].at(0)
	words := row{cells: textCells(nil, strings.Fields(last.Text))}
	if !isNumber(last) && words.count(isNumber) > 1 && (best == unseparated || best == ',' && len(words.cells) == words.count(isNumber)) {
		return ' ', nil
	}
	if best == unseparated {
		return best, nil
	}
	return oneColumnOr(best, whole, commas, options)
}

// oneColumnOr tells one column, perhaps with decimal commas or under a title with a comma, from several.
func oneColumnOr(separator rune, whole, commas grid, options Options) (rune, error) {
	isNumeric := func(r row) bool { return looksNumeric(r.at(0), options.IsUnit) }
	first := slices.IndexFunc(whole.rows, isNumeric)
	if first < 0 || len(commas.rows) != len(whole.rows) {
		return separator, nil
	}
	for i, r := range whole.rows {
		hasNumber := commas.rows[i].count(func(c Cell) bool { return looksNumeric(c, options.IsUnit) }) > 0
		if !isNumeric(r) && strings.ContainsRune(r.at(0).Text, separator) && (i >= first-1 || hasNumber && len(commas.rows[i].cells) > 2) {
			return separator, nil
		}
	}
	if first == 0 && options.Decimal == 0 && separator == ',' {
		return 0, errorf("%s on %s could be one number or two", quoted(whole.rows[0].at(0).Text), whole.rowName(whole.rows[0])).
			hint("add `decimal: \",\"` for one, or `separator: \",\"` for two")
	}
	if first == 0 && options.Decimal == '.' {
		return separator, nil
	}
	return unseparated, nil
}

func looksNumeric(c Cell, isUnit func(string) bool) bool {
	if c.Kind != Text {
		return c.Kind == Number
	}
	_, ok := scanNumeral(c.Text, isUnit)
	return ok
}
