package stdlib

import (
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// movedArray returns a parameter for an array whose elements are only moved or compared, so that °C does no harm.
func movedArray(name string, t value.Type, doc string) value.Param {
	return value.Arg(name, t, doc).Temperatures()
}

// wrongArgument refuses an argument in the words that the evaluator uses for a parameter's type.
func wrongArgument(c *value.Call, name, wanted string) *value.Error {
	return c.Errorf(name, "`%s` of `%s` must be %s, but this is %s", name, c.Builtin.Name, wanted, c.Arg(name).Describe())
}

// indexArgument returns an argument that numbers one of count rows or columns, counted from 0.
func indexArgument(c *value.Call, name, noun string, count int) (int, error) {
	origin := c.Settings().Origin
	switch i := c.Int(name); {
	case count == 0:
		return 0, c.Errorf(name, "there is no %s %d: there are no %[1]ss", noun, i)
	case i < origin || i >= origin+count:
		return 0, c.Errorf(name, "there is no %s %d: they run from %d to %d", noun, i, origin, origin+count-1)
	default:
		return i - origin, nil
	}
}

// gatherMatrix returns a matrix whose element (i, j) is the one at a position in a.
func gatherMatrix(a *value.Array, rows, cols int, position func(i, j int) int) *value.Array {
	positions := make([]int, 0, rows*cols)
	for i := range rows {
		for j := range cols {
			positions = append(positions, position(i, j))
		}
	}
	if len(positions) == 0 {
		return a.Pick(nil)
	}
	return a.Pick(positions).Reshape(rows, cols)
}

func transposedArray(a *value.Array) *value.Array {
	if a.Len() > 0 && (a.Rows() == 1 || a.Cols() == 1) {
		return a.Reshape(a.Cols(), a.Rows())
	}
	return gatherMatrix(a, a.Cols(), a.Rows(), func(i, j int) int { return j*a.Cols() + i })
}

func matrixRow(a *value.Array, row int) *value.Array {
	return gatherMatrix(a, 1, a.Cols(), func(_, j int) int { return row*a.Cols() + j })
}

func matrixColumn(a *value.Array, col int) *value.Array {
	return gatherMatrix(a, a.Rows(), 1, func(i, _ int) int { return i*a.Cols() + col })
}

// lineLength returns the number of elements of a vector or a single row, or of rows in a table.
func lineLength(c *value.Call) (int, error) {
	switch v := c.Arg("v").(type) {
	case *value.Table:
		return v.Rows(), nil
	case *value.Array:
		if v.IsVector() || v.Rows() == 1 {
			return v.Len(), nil
		}
		return 0, wrongArgument(c, "v", "a vector or a table").WithHint("use `rows({0})` or `cols({0})`")
	case value.String:
		return 0, wrongArgument(c, "v", "a vector or a table").WithHint("use `strlen({0})`")
	}
	return 0, wrongArgument(c, "v", "a vector or a table")
}

func extentOf(name, summary, example string, pick func(rows, cols int) int) *value.Builtin {
	return &value.Builtin{
		Name: name, Summary: summary, Example: example, Rule: value.Gives(unit.Plain),
		Details: "As in Mathcad, it is 0 for a single number or a string.",
		Params:  []value.Param{value.Arg("A", value.Anything, "an array or a table")},
		Func: func(c *value.Call) (value.Value, error) {
			switch a := c.Arg("A").(type) {
			case *value.Array:
				return value.Plain(float64(pick(a.Rows(), a.Cols()))), nil
			case *value.Table:
				return value.Plain(float64(pick(a.Rows(), len(a.FieldNames())))), nil
			case value.Number, value.Complex, value.String:
				return value.Plain(0), nil
			}
			return nil, wrongArgument(c, "A", "an array or a table")
		},
	}
}

func arrayParts() []*value.Builtin {
	line := []value.Param{value.Arg("v", value.Anything, "a vector or a table")}
	matrix := movedArray("M", value.Matrix, "a matrix")
	return []*value.Builtin{
		{
			Name: "length", Elsewhere: []string{"len", "count", "size", "numel"},
			Summary: "The number of elements of a vector, or of rows in a table.", Example: "length([4, 5, 6] m) = 3",
			Params: line, Rule: value.Gives(unit.Plain),
			Func: func(c *value.Call) (value.Value, error) {
				n, err := lineLength(c)
				return value.Plain(float64(n)), err
			},
		},
		{
			Name: "last", Summary: "The index of the last element of a vector, or of the last row of a table.",
			Example: "v := [4, 5, 6] m\nlast(v) = 2\nv[last(v)] = 6 m", Params: line, Rule: value.Gives(unit.Plain),
			Func: func(c *value.Call) (value.Value, error) {
				n, err := lineLength(c)
				return value.Plain(float64(n - 1 + c.Settings().Origin)), err
			},
		},
		extentOf("rows", "The number of rows.", "rows([1, 2, 3; 4, 5, 6]) = 2", func(rows, _ int) int { return rows }),
		extentOf("cols", "The number of columns.", "cols([1, 2, 3; 4, 5, 6]) = 3", func(_, cols int) int { return cols }),
		{
			Name: "row", Summary: "A row of a matrix, as a matrix of one row.", Example: "row([1, 2; 3, 4], 1) = [3, 4;]",
			Details: "It takes one index, and can stand wherever a built-in asks for a vector.",
			Params:  []value.Param{matrix, value.Arg("i", value.Integer, "the index of the row")},
			Func: func(c *value.Call) (value.Value, error) {
				i, err := indexArgument(c, "i", "row", c.Array("M").Rows())
				if err != nil {
					return nil, err
				}
				return matrixRow(c.Array("M"), i), nil
			},
		},
		{
			Name: "col", Summary: "A column of a matrix, as a vector.", Example: "col([1, 2; 3, 4], 1) = [2, 4]",
			Params: []value.Param{matrix, value.Arg("j", value.Integer, "the index of the column")},
			Func: func(c *value.Call) (value.Value, error) {
				j, err := indexArgument(c, "j", "column", c.Array("M").Cols())
				if err != nil {
					return nil, err
				}
				return matrixColumn(c.Array("M"), j), nil
			},
		},
		{
			Name: "submatrix", Summary: "The block of a matrix between two rows and two columns, all four included.",
			Details: "If the last index is below the first, the rows or columns come in reverse order.",
			Example: "submatrix([1, 2, 3; 4, 5, 6; 7, 8, 9], 0, 1, 1, 2) = [2, 3; 5, 6]",
			Params: []value.Param{
				matrix, value.Arg("ir", value.Integer, "the first row"), value.Arg("jr", value.Integer, "the last row"),
				value.Arg("ic", value.Integer, "the first column"), value.Arg("jc", value.Integer, "the last column"),
			},
			Func: submatrix,
		},
		{
			Name: "transpose", Summary: "The matrix with its rows as columns. A vector becomes a matrix of one row.",
			Example: "transpose([1, 2; 3, 4]) = [1, 3; 2, 4]", Params: []value.Param{matrix},
			Func: func(c *value.Call) (value.Value, error) { return transposedArray(c.Array("M")), nil },
		},
	}
}

func submatrix(c *value.Call) (value.Value, error) {
	a := c.Array("M")
	span := func(first, last, noun string, count int) (from, step, length int, err error) {
		if from, err = indexArgument(c, first, noun, count); err != nil {
			return 0, 0, 0, err
		}
		to, err := indexArgument(c, last, noun, count)
		if to < from {
			return from, -1, from - to + 1, err
		}
		return from, 1, to - from + 1, err
	}
	top, down, rows, err := span("ir", "jr", "row", a.Rows())
	if err != nil {
		return nil, err
	}
	left, right, cols, err := span("ic", "jc", "column", a.Cols())
	if err != nil {
		return nil, err
	}
	return gatherMatrix(a, rows, cols, func(i, j int) int { return (top+i*down)*a.Cols() + left + j*right }), nil
}
