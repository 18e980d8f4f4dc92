// Package tabular reads and writes tables as CSV, TSV and xlsx.
//
// Reading has three steps. The file becomes a grid of cells; the head, and a row of units, are found in the grid;
// and each column is read as numbers or as text. The format is told from the content, not from the name.
// What a file leaves open, such as whether 1,250 is above a thousand, is never settled in silence:
// it is an [Error] that names the cell, and the option of read_table that settles it.
//
// The package knows units and names only as text. The caller says what is a unit, and how a head becomes a name.
package tabular

import (
	"bytes"
	"context"
	"fmt"
	"slices"
)

// A Kind is what a cell holds.
type Kind uint8

const (
	Empty Kind = iota
	Text
	Number
	Truth
	Missing // a text that says that there is no value, such as n/a

	uncomputed // a formula whose result the workbook does not hold
)

// A Cell is one value. Text is the text, or for a Number the unit that stands in the cell itself.
type Cell struct {
	Kind   Kind
	Number float64 // 1 or 0 for a Truth
	Text   string
}

// A Column is the head of a column.
type Column struct {
	Name, Unit string
	Numeric    bool // it was read as numbers, though some cells may be none

	position int // in the grid
}

// A Table is rows of cells under a head.
type Table struct {
	Columns  []Column
	Warnings []*Error

	grid
	garbled *Error // the warning that the file is in another code page
}

// Rows returns the number of rows.
func (t *Table) Rows() int { return len(t.rows) }

// Cell returns a cell, counted from 0.
func (t *Table) Cell(row, column int) Cell { return t.rows[row].at(t.Columns[column].position) }

// Place names a cell as the user finds it in the file.
func (t *Table) Place(row, column int) string {
	return t.place(t.rows[row], t.Columns[column].position)
}

// NoHeader as [Options.Header] says that the file starts with data.
const NoHeader = -1

// Options settle what a file leaves open. What is zero is found from the file.
type Options struct {
	Separator rune // a space stands for any run of white space
	Decimal   byte
	Sheet     string
	Header    int               // the row with the names, as the file numbers it
	Last      int               // the last row with data
	Text      []string          // the names of columns to keep as text
	Units     map[string]string // by name, the units to take instead of those in the head

	IsUnit func(text string) bool   // required for reading
	NameOf func(head string) string // required for reading; "" if nothing is left of the head
}

// An Error is a fault or a doubt in a file.
type Error struct {
	Message string
	Hint    string // the option that settles it
	Guessed bool   // as a warning, it says that values may be wrong, not only absent
}

func (p *Error) Error() string { return p.Message }

func errorf(format string, args ...any) *Error {
	return &Error{Message: fmt.Sprintf(format, args...)}
}

func (p *Error) hint(format string, args ...any) *Error {
	p.Hint = fmt.Sprintf(format, args...)
	return p
}

func (p *Error) guessed() *Error {
	p.Guessed = true
	return p
}

// maxCells bounds the memory that a file can take.
const maxCells = 20_000_000

// A row is a row of the file that is not blank.
type row struct {
	number   int // as the file counts, from 1
	cells    []Cell
	afterGap bool // a blank row stands above it
}

func (r row) at(column int) Cell {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return Cell{}
}

func (r row) count(holds func(Cell) bool) (n int) {
	for _, cell := range r.cells {
		if holds(cell) {
			n++
		}
	}
	return n
}

func isFilled(c Cell) bool { return c.Kind != Empty }

// A grid is the cells of a file. Those of a text file are all Text or Empty until their column is read.
type grid struct {
	name      string // of the file, and the sheet
	workbook  bool
	separator rune
	rows      []row
	cells     int
	summing   []int // the numbers of the rows with a formula that adds up its own column
}

// add appends a copy of a row, unless it is blank. previous is the number of the line above it that was last used.
func (g *grid) add(number, previous int, cells []Cell) (added bool, err error) {
	if !slices.ContainsFunc(cells, isFilled) {
		return false, nil
	}
	if g.cells += len(cells); g.cells > maxCells {
		return false, g.tooLarge()
	}
	g.rows = append(g.rows, row{number, slices.Clone(cells), number > previous+1})
	return true, nil
}

func (g *grid) tooLarge() error {
	return errorf("%s has more than the limit of %d million cells", g.name, maxCells/1_000_000)
}

func (g *grid) rowName(r row) string {
	if g.workbook {
		return fmt.Sprintf("row %d of %s", r.number, g.name)
	}
	return fmt.Sprintf("line %d of %s", r.number, g.name)
}

func (g *grid) place(r row, column int) string {
	if g.workbook {
		return fmt.Sprintf("cell %s%d of %s", letters(column), r.number, g.name)
	}
	return fmt.Sprintf("line %d, column %d of %s", r.number, column+1, g.name)
}

// letters names a column as a spreadsheet does.
func letters(column int) (name string) {
	for ; column >= 0; column = column/26 - 1 {
		name = string(rune('A'+column%26)) + name
	}
	return name
}

// quoted returns a cell's text for a message.
func quoted(text string) string {
	if runes := []rune(text); len(runes) > 40 {
		text = string(runes[:40]) + "…"
	}
	return fmt.Sprintf("%q", text)
}

// Read reads the table in a file. The name is for messages.
func Read(ctx context.Context, name string, data []byte, options Options) (_ *Table, err error) {
	t := &Table{grid: grid{name: name}}
	defer func() {
		if problem, ok := err.(*Error); ok && t.garbled != nil { // which may well be the cause
			problem.Message += "; " + t.garbled.Message
		}
	}()
	switch {
	case bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")):
		return nil, errorf("%s is an xls workbook, or has a password; save it as xlsx without one", name)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		err = t.readWorkbook(ctx, data, options.Sheet)
	case options.Sheet != "":
		return nil, errorf("%s is a text file, and has no sheets", name).hint("leave out `sheet:`")
	default:
		err = t.readDelimited(ctx, data, options)
	}
	if err != nil {
		return nil, err
	}
	r := reader{Table: t, Options: options}
	if err := r.findLayout(); err != nil {
		return nil, err
	}
	if err := r.readColumns(ctx); err != nil {
		return nil, err
	}
	return t, nil
}

// A reader turns the grid of a table into its head and its values.
type reader struct {
	*Table
	Options
	head, units row // without cells if there is none
}

func (t *Table) warn(p *Error) { t.Warnings = append(t.Warnings, p) }
