package tabular

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// findLayout finds the head and the row of units, and leaves only the data in the grid.
func (r *reader) findLayout() error {
	if r.Last > 0 {
		r.rows = slices.DeleteFunc(r.rows, func(x row) bool { return x.number > r.Last })
	}
	if len(r.rows) == 0 {
		return errorf("%s is empty", r.name)
	}
	if r.Header != NoHeader {
		at, err := r.findHead()
		if err != nil {
			return err
		}
		r.head, r.rows = r.rows[at], r.rows[at+1:]
		if len(r.rows) > 0 && r.isUnitRow(r.head, r.rows[0]) {
			r.units, r.rows = r.rows[0], r.rows[1:]
		}
	}
	if err := r.findEnd(); err != nil {
		return err
	}
	if err := r.checkWidths(); err != nil {
		return err
	}
	return r.nameColumns()
}

func (r *reader) isNumber(c Cell) bool { return looksNumeric(c, r.IsUnit) }

func (r *reader) isWord(c Cell) bool { return c.Kind == Text && !r.isNumber(c) && !saysMissing(c.Text) }

// A profile is the shape of the first rows: how many cells the fullest has, and which columns hold a number.
type profile struct {
	width   int
	numeric map[int]bool
}

func (p profile) isWide(x row) bool { return 2*x.count(isFilled) > p.width }

func (r *reader) profileOf(rows []row) profile {
	rows = rows[:min(len(rows), sampleRows)]
	p := profile{numeric: map[int]bool{}}
	for _, x := range rows {
		p.width = max(p.width, x.count(isFilled))
	}
	for _, x := range rows {
		wide := p.isWide(x)
		for j, cell := range x.cells {
			if wide && r.isNumber(cell) {
				p.numeric[j] = true
			}
		}
	}
	return p
}

// likeness says how much a row is like a head: its different words above numbers, and the units among them.
func (r *reader) likeness(p profile, x row) int {
	words, units := map[string]bool{}, 0
	for j, cell := range x.cells {
		if (p.numeric[j] || len(p.numeric) == 0) && r.isWord(cell) {
			words[cell.Text] = true
			if name, unit, _ := cutUnit(cell.Text); name != "" && r.IsUnit(unit) {
				units++
			}
		}
	}
	return len(words) + units
}

func (r *reader) findHead() (int, error) {
	if r.Header > 0 {
		at := slices.IndexFunc(r.rows, func(x row) bool { return x.number == r.Header })
		if at < 0 {
			return 0, errorf("%s is empty, so it cannot be the head", r.rowName(row{number: r.Header})).hint("`header:` counts as the file does, from 1")
		}
		return at, nil
	}
	// The last comment is the head only if numbers follow it at once.
	if below := slices.IndexFunc(r.rows, func(x row) bool { return !x.isComment() }); below > 0 {
		if r.rows[below].count(r.isNumber) > 0 {
			below--
		}
		r.rows = r.rows[below:]
	}
	p := r.profileOf(r.rows)
	onlyWords := func(x row) bool { return p.isWide(x) && x.count(r.isNumber) == 0 && r.likeness(p, x) > 0 }
	start := r.afterPreamble(p, onlyWords)
	start += max(0, slices.IndexFunc(r.rows[start:], p.isWide))
	if first := r.rows[start]; !onlyWords(first) {
		// Heads may be numbers, such as years, but only a word above a column of numbers shows that they are heads.
		if r.likeness(p, first) > 0 && !slices.ContainsFunc(r.rows[start:min(len(r.rows), start+10)], onlyWords) {
			return start, nil
		}
		return 0, errorf("%s does not look like a head with the names of the columns", r.rowName(first)).
			hint("add `header: %d` if it is, the number of another row, or `header: 0` if the file has no head", first.number)
	}
	best := start
	for i := start + 1; i < min(len(r.rows), start+3) && onlyWords(r.rows[i]) && len(p.numeric) > 0; i++ {
		if !r.isUnitRow(r.rows[i-1], r.rows[i]) && r.likeness(p, r.rows[i]) > r.likeness(p, r.rows[best]) {
			best = i
		}
	}
	return best, nil
}

// afterPreamble returns the first row below titles and details such as "Project, Den Oever".
func (r *reader) afterPreamble(p profile, onlyWords func(row) bool) (start int) {
	for i, x := range r.rows[:min(len(r.rows)-1, sampleRows)] {
		first := x.cells[slices.IndexFunc(x.cells, isFilled)]
		if x.count(isFilled) > 2 || !r.isWord(first) {
			break
		}
		next := r.rows[i+1]
		if onlyWords(next) && (next.afterGap && len(p.numeric) > 0 && !r.isUnitRow(x, next) || next.count(isFilled) > 2) {
			start = i + 1
		}
	}
	if at := slices.IndexFunc(r.rows[:start], func(x row) bool { return x.count(isFilled) == p.width && x.count(r.isNumber) > 0 }); at >= 0 {
		r.warn(errorf("%s is left out, as a part of the title", r.rowName(r.rows[at])).
			hint("add `header: %d` if the table does start at that row", r.rows[start].number).guessed())
	}
	return start
}

// cutUnit splits a head such as "Hs [m]" or "Hs (m)", and returns the opening bracket, or 0 if there is none.
func cutUnit(head string) (name, unit string, bracket byte) {
	head = plainSpelling(head)
	if open, end := strings.LastIndexByte(head, '['), strings.LastIndexByte(head, ']'); 0 <= open && open < end {
		return strings.TrimSpace(head[:open] + head[end+1:]), strings.TrimSpace(head[open+1 : end]), '['
	}
	for i, depth := len(head)-1, 0; strings.HasSuffix(head, ")") && i >= 0; i-- {
		if head[i] == ')' {
			depth++
		} else if head[i] == '(' {
			if depth--; depth == 0 {
				if i > 0 && strings.IndexByte("/*", head[i-1]) >= 0 {
					break // the bracket of W/(m*K)
				}
				return strings.TrimSpace(head[:i]), strings.TrimSpace(head[i+1 : len(head)-1]), '('
			}
		}
	}
	return head, "", 0
}

func meansNoUnit(unit string) bool { return unit == "" || unit == "-" || unit == "1" || unit == "—" }

// unitInRow returns the unit in a cell of the row of units, and whether it stands in brackets.
func unitInRow(c Cell) (string, bool) {
	name, unit, bracket := cutUnit(c.Text)
	if name == "" && bracket != 0 {
		return unit, true
	}
	return plainSpelling(c.Text), false
}

// isUnitRow reports whether a row holds units for the head above it. One unit is enough to make the others
// count as units too, so that one that is misspelt is reported.
func (r *reader) isUnitRow(head, x row) bool {
	units, words := 0, 0
	for j, cell := range x.cells {
		unit, bracketed := unitInRow(cell)
		switch {
		case cell.Kind == Empty:
		case cell.Kind != Text || r.isNumber(cell) && unit != "1":
			return false
		case meansNoUnit(unit) && !bracketed:
		case head.at(j).Kind == Empty && j > 0:
			return false
		case r.hasNumbersBelow(x, j) && (bracketed || r.IsUnit(unit)):
			units++
		case r.hasNumbersBelow(x, j):
			words++
		}
	}
	return units > 0 && 2*units >= words || x.count(func(c Cell) bool { return c.Text == "-" }) == x.count(isFilled)
}

func (r *reader) hasNumbersBelow(x row, column int) bool {
	return slices.ContainsFunc(r.rows[:min(len(r.rows), sampleRows)], func(y row) bool { return y.number > x.number && r.isNumber(y.at(column)) })
}

// findEnd drops notes below the table, and refuses totals or a second table, which would pass for data.
func (r *reader) findEnd() error {
	if r.Last > 0 {
		return nil
	}
	p := r.profileOf(r.rows)
	for i := len(r.rows) - 1; i > 0 && p.width > 1 && len(p.numeric) > 0 && r.rows[i].count(isFilled) == 1 && r.rows[i].count(r.isWord) == 1; i-- {
		if x := r.rows[i]; x.afterGap || x.isComment() || x.at(0).Text == "```" {
			r.rows = r.rows[:i]
		}
	}
	for i := 1; i < len(r.rows); i++ {
		x, above := r.rows[i], r.rows[i-1]
		switch {
		case r.isTotals(i):
			return errorf("%s looks like totals, not like data", r.rowName(x)).
				hint("add `last: %d` to stop above it, or `last: %d` to read all rows", above.number, r.rows[len(r.rows)-1].number)
		case (x.afterGap || above.afterGap && !p.isWide(above)) && len(p.numeric) > 0 && p.isWide(x) && x.count(r.isNumber) == 0 && r.likeness(p, x) > 0:
			return errorf("%s looks like the head of a second table", r.rowName(x)).
				hint("add `last: %d` for the first table, or `header: %d` for the second", x.number-1, x.number)
		}
	}
	return nil
}

func (r row) isComment() bool { return strings.HasPrefix(r.at(0).Text, "# ") }

// checkWidths refuses a line with more cells than the head, since its values have probably shifted.
func (r *reader) checkWidths() error {
	if r.workbook || len(r.rows) == 0 {
		return nil
	}
	model, narrowest := r.head, len(r.rows[0].cells)
	if r.Header == NoHeader {
		model = r.rows[0]
	}
	for _, x := range r.rows {
		narrowest = min(narrowest, len(x.cells))
	}
	width := len(model.cells)
	for _, x := range r.rows {
		if len(x.cells) > width && (slices.ContainsFunc(x.cells[width:], isFilled) || r.separator == ',' && len(x.cells) > narrowest) {
			p := errorf("%s has %d cells, but line %d has %d", r.rowName(x), len(x.cells), model.number, width)
			if r.separator == ',' {
				p.Message += "; a cell with a comma in it, such as a decimal comma, needs quotes"
			}
			return p.hint("if the head or the separator is another, give `header:` or `separator:`")
		}
	}
	return nil
}

// nameColumns makes a column of each that has a head or a value.
func (r *reader) nameColumns() error {
	var used []bool
	mark := func(x row) {
		for j, cell := range x.cells {
			if j == len(used) {
				used = append(used, false)
			}
			used[j] = used[j] || isFilled(cell)
		}
	}
	mark(r.head)
	for _, x := range r.rows {
		mark(x)
	}
	taken := map[string]int{}
	for j := range used {
		if !used[j] {
			continue
		}
		if r.head.at(j).Kind == uncomputed {
			return r.notComputed(r.head, j)
		}
		name, unit, bracket := cutUnit(textOf(r.head.at(j)))
		if bracket == '(' && !r.IsUnit(unit) && !meansNoUnit(unit) {
			name, unit = name+" "+unit, ""
		}
		if name = r.NameOf(name); name == "" {
			name = letters(j)
		}
		first := name
		for taken[name] > 0 {
			taken[first]++
			name = fmt.Sprintf("%s_%d", first, taken[first])
		}
		if taken[name] = 1; name != first {
			r.warn(errorf("%s is a second column `%s`, and is called `%s`", r.place(r.head, j), first, name).guessed())
		}
		r.Columns = append(r.Columns, Column{Name: name, Unit: unit, position: j})
	}
	if len(r.Columns)*len(r.rows) > maxCells {
		return r.tooLarge()
	}
	return nil
}

// textOf returns any cell as text.
func textOf(c Cell) string {
	switch c.Kind {
	case Number:
		return strings.TrimSpace(strconv.FormatFloat(c.Number, 'f', -1, 64) + " " + c.Text)
	case Truth:
		return strconv.FormatBool(c.Number != 0)
	}
	return c.Text
}
