package cases

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// maxElements is the length of the longest vector whose elements each get a column.
const maxElements = 20

// Results gathers what the rows gave: a column for each shown result, and a status for each row.
// It keeps nothing else of a run, so memory grows only with the table.
type Results struct {
	plan     *Plan
	columns  map[columnKey]*column
	statuses []value.Value
	origin   int
	// Style is that in force at the end of the sheet.
	Style value.Style
	// Omitted names the results that no cell can hold, such as a table or a plot.
	Omitted []string
}

type columnKey struct {
	start int // of the statement
	name  string
}

type column struct {
	columnKey
	line, order int
	cells       value.Builder
	rows        []int32 // the row of each cell
}

// NewResults returns an empty gathering.
func (p *Plan) NewResults() *Results {
	return &Results{plan: p, columns: map[columnKey]*column{}, Style: value.DefaultStyle}
}

// The head of the last column, and the words in it.
const (
	statusHead  = "status"
	passed      = "ok"
	checkFailed = "check failed"
	failed      = "error"
)

// Status says in a word how a run ended.
func Status(outcome *sheet.Outcome) string {
	status := passed
	for _, d := range outcome.Diagnostics {
		switch {
		case d.Severity != source.Error:
		case sheet.IsFalseCheck(d):
			status = checkFailed
		default:
			return failed
		}
	}
	return status
}

// Add takes the outcome of the next row.
func (r *Results) Add(outcome *sheet.Outcome) {
	results := outcome.Results
	for _, step := range outcome.Steps {
		r.Style, r.origin = step.Settings.Style, step.Settings.Origin
		for _, result := range results[:len(step.Shown)] {
			if !r.repeatsInput(result) {
				r.put(result, result.Name, result.Value)
			}
		}
		results = results[len(step.Shown):]
	}
	r.statuses = append(r.statuses, value.String(Status(outcome)))
}

// repeatsInput reports whether a result merely shows a cell of the case.
func (r *Results) repeatsInput(result *sheet.Result) bool {
	given, ok := r.plan.Table.Get(result.Name).(*value.Array)
	if definition, defines := result.Stmt.(*syntax.Define); ok && defines && definition.IsInput() {
		same, err := value.Compare(syntax.Equal, given.At(len(r.statuses)), result.Value)
		return err == nil && same == value.Truth(true)
	}
	return false
}

// put spreads a value over columns: one for each field of a record, and for each element of a short vector.
func (r *Results) put(result *sheet.Result, name string, v value.Value) {
	switch v := v.(type) {
	case value.Number:
		if v.Unit == nil && v.Dim != unit.Plain { // the sheet's system of units goes with the number
			v.Unit = result.Style.UnitOf(v.Kind)
		}
		r.column(result, name).add(len(r.statuses), v)
		return
	case value.String:
		r.column(result, name).add(len(r.statuses), v)
		return
	case value.Complex:
		r.put(result, "Re("+name+")", value.Number{X: real(v.Z), Kind: v.Kind})
		r.put(result, "Im("+name+")", value.Number{X: imag(v.Z), Kind: v.Kind})
		return
	case *value.Record:
		for field, part := range v.All() {
			r.put(result, name+"."+field, part)
		}
		return
	case *value.Array:
		if v.IsVector() && v.Len() <= maxElements {
			for i, element := range v.All() {
				r.put(result, fmt.Sprintf("%s[%d]", name, i+r.origin), element)
			}
			return
		}
	}
	if !slices.Contains(r.Omitted, name) {
		r.Omitted = append(r.Omitted, name)
	}
}

func (r *Results) column(result *sheet.Result, name string) *column {
	key := columnKey{result.Stmt.Extent().Start, name}
	if r.columns[key] == nil {
		r.columns[key] = &column{columnKey: key, line: result.Line(), order: len(r.columns)}
	}
	return r.columns[key]
}

func (c *column) add(row int, v value.Value) {
	c.cells.Append(v)
	c.rows = append(c.rows, int32(row))
}

// Table returns the cases with their results in the order of the sheet, and a last column with each row's status.
// A cell is empty where a row gave no value. A name that is taken gets the number of its line.
func (r *Results) Table() *value.Table {
	given := r.plan.Table
	names, taken := slices.Clone(given.FieldNames()), map[string]bool{}
	var arrays []*value.Array
	for i, name := range names {
		arrays, taken[name] = append(arrays, given.Column(i)), true
	}
	add := func(name string, line int, cells *value.Array) {
		for ; taken[name]; line++ {
			name = fmt.Sprintf("%s_%d", name, line)
		}
		names, arrays, taken[name] = append(names, name), append(arrays, cells), true
	}
	for _, c := range slices.SortedFunc(maps.Values(r.columns), func(a, b *column) int { return cmp.Or(a.start-b.start, a.order-b.order) }) {
		add(c.name, c.line, c.filled(len(r.statuses)))
	}
	add(statusHead, 2, value.FromValues(r.statuses))
	return value.NewTable(names, arrays)
}

// filled returns a cell for each row.
func (c *column) filled(rows int) *value.Array {
	known := c.cells.Array()
	if known.Len() == rows {
		return known
	}
	all := slices.Repeat([]value.Value{Empty}, rows)
	for i, row := range c.rows {
		all[row] = known.At(i)
	}
	return value.FromValues(all)
}
