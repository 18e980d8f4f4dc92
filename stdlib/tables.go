package stdlib

import (
	"slices"
	"strings"

	"github.com/reken-lang/reken/runtime/value"
)

func tableMakers() []*value.Builtin {
	return []*value.Builtin{
		{
			Name: "table", AnyNames: true, Summary: "A table of named columns.", Func: tableOfColumns,
			Details: "A single value is repeated in every row. `augment` adds columns to a table, and `stack` adds rows.",
			Example: "t := table(x: [1, 2, 3] m, q: 5 kN/m)\nt[t.x > 1 m].q = [5, 5] kN/m",
		},
		{
			Name: "to_table", Summary: "A table with a row for each record of a vector.", Func: tableOfRecords,
			Params:  []value.Param{movedArray("records", value.Vector, "records that have the same fields")},
			Example: "to_table([{a: x, A: x^2} for x in [1, 2] m]).A = [1, 4] m²",
		},
		{
			Name: "column_names", Summary: "The names of a table's columns.", Example: `column_names(table(a: [1], b: [2])) = ["a", "b"]`,
			Params: []value.Param{value.Arg("table", value.Anything, "a table")},
			Func: func(c *value.Call) (value.Value, error) {
				t, ok := c.Arg("table").(*value.Table)
				if !ok {
					return nil, wrongArgument(c, "table", "a table")
				}
				var names value.Builder
				for _, name := range t.FieldNames() {
					names.Append(value.String(name))
				}
				return names.Array(), nil
			},
		},
	}
}

func tableOfColumns(c *value.Call) (value.Value, error) {
	if len(c.Extra) == 0 {
		return nil, value.Errorf("a table needs at least one column").WithHint("name each, as in `table(x: [1, 2] m, F: [3, 4] kN)`")
	}
	names, columns := make([]string, len(c.Extra)), make([]*value.Array, len(c.Extra))
	rows, first := 1, ""
	for i, entry := range c.Extra {
		names[i] = entry.Name
		a, ok := entry.Value.(*value.Array)
		switch {
		case !ok:
			continue
		case !a.IsVector() && a.Rows() != 1:
			return nil, value.Errorf("the column `%s` must be a vector, but this is %s", entry.Name, a.Describe())
		case first == "":
			rows, first = a.Len(), entry.Name
		case a.Len() != rows:
			return nil, value.Errorf("the column `%s` has %s, but `%s` has %d", entry.Name, value.Plural(a.Len(), "element"), first, rows)
		}
		columns[i] = a.Reshape(rows, 1)
	}
	if err := value.CheckCount(float64(rows) * float64(len(names))); err != nil {
		return nil, err
	}
	for i, entry := range c.Extra {
		if columns[i] == nil {
			columns[i] = value.FromValues([]value.Value{entry.Value}).Pick(make([]int, rows))
		}
	}
	return value.NewTable(names, columns), nil
}

// shownFields returns the names of the fields that a record shows.
func shownFields(r *value.Record) (names []string) {
	for name := range r.All() {
		names = append(names, name)
	}
	return names
}

func sameNames(a, b []string) bool {
	return slices.Equal(a, b) || slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

func tableOfRecords(c *value.Call) (value.Value, error) {
	records := c.Array("records")
	var names []string
	var cells []value.Builder
	for i, element := range records.All() {
		r, ok := element.(*value.Record)
		if !ok {
			return nil, c.Errorf("records", "`to_table` needs records, but finds %s %s", element.Describe(), records.Place(i))
		}
		if fields := shownFields(r); i == 0 {
			names, cells = fields, make([]value.Builder, len(fields))
		} else if !sameNames(names, fields) {
			return nil, c.Errorf("records", "the record %s has the fields %s, but the first has %s",
				records.Place(i), strings.Join(fields, ", "), strings.Join(names, ", "))
		}
		for j, name := range names {
			cells[j].Append(r.Get(name))
		}
	}
	if names == nil {
		return nil, c.Errorf("records", "`to_table` needs at least one record with a field, to know the columns")
	}
	columns := make([]*value.Array, len(names))
	for j := range columns {
		columns[j] = cells[j].Array()
	}
	return value.NewTable(names, columns), nil
}

// tableParts returns the arguments of stack or augment if they are tables, and nil if none is. An empty vector is left out.
func tableParts(c *value.Call) ([]*value.Table, error) {
	var tables []*value.Table
	var other value.Value
	for _, arg := range c.Rest() {
		if t, ok := arg.(*value.Table); ok {
			tables = append(tables, t)
		} else if a, ok := arg.(*value.Array); !ok || a.Len() > 0 {
			other = arg
		}
	}
	if tables != nil && other != nil {
		return nil, value.Errorf("`%s` cannot join a table and %s", c.Builtin.Name, other.Describe()).
			WithHint("make a table of it first, with `table(name: …)` or `to_table([…])`")
	}
	return tables, nil
}

func stackTables(tables []*value.Table) (value.Value, error) {
	names, rows := tables[0].FieldNames(), 0
	for _, t := range tables {
		if rows += t.Rows(); !sameNames(names, t.FieldNames()) {
			return nil, value.Errorf("`stack` needs tables with the same columns, but one has %s and another %s",
				strings.Join(names, ", "), strings.Join(t.FieldNames(), ", "))
		}
	}
	if err := value.CheckCount(float64(rows) * float64(len(names))); err != nil {
		return nil, err
	}
	columns, parts := make([]*value.Array, len(names)), make([]*value.Array, len(tables))
	for j, name := range names {
		for i, t := range tables {
			parts[i] = t.Get(name).(*value.Array)
		}
		columns[j] = chainedElements(parts)
	}
	return value.NewTable(names, columns), nil
}

func augmentTables(tables []*value.Table) (value.Value, error) {
	var names []string
	var columns []*value.Array
	for _, t := range tables {
		if t.Rows() != tables[0].Rows() {
			return nil, value.Errorf("`augment` needs tables with the same number of rows, but these have %d and %d", tables[0].Rows(), t.Rows())
		}
		for j, name := range t.FieldNames() {
			if slices.Contains(names, name) {
				return nil, value.Errorf("`augment` would give the table two columns `%s`", name)
			}
			names, columns = append(names, name), append(columns, t.Column(j))
		}
	}
	return value.NewTable(names, columns), nil
}
