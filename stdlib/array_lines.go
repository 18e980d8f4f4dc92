package stdlib

import (
	"github.com/reken-lang/reken/runtime/value"
)

// lineSetters do what an assignment to a column or row does in Mathcad.
func lineSetters() []*value.Builtin {
	return []*value.Builtin{
		matrixLineSetter("set_col", "column", "j", "M := set_col([], 1, [5, 6]) = [0, 5; 0, 6]", func(line, along int) (int, int) { return along, line }),
		matrixLineSetter("set_row", "row", "i", "set_row([1, 2; 3, 4], 0, [5, 6;]) = [5, 6; 3, 4]", func(line, along int) (int, int) { return line, along }),
	}
}

func matrixLineSetter(name, noun, index, example string, place func(line, along int) (row, col int)) *value.Builtin {
	return &value.Builtin{
		Name: name, Summary: "A matrix with other values in one " + noun + ".", Example: example,
		Details: "The matrix grows to hold them, and is padded with zeros.",
		Params: []value.Param{
			value.Arg("M", value.Matrix, "a matrix, or `[]` to start one"), value.Arg(index, value.Integer, "the index of the "+noun),
			value.Arg("values", value.Matrix, "a vector, or a matrix of one row"),
		},
		Func: func(c *value.Call) (value.Value, error) {
			m, values, line := c.Array("M"), c.Array("values"), c.Float(index)-float64(c.Settings().Origin)
			switch {
			case line < 0:
				return nil, c.Errorf(index, "the first %s is %d", noun, c.Settings().Origin)
			case values.Rows() > 1 && values.Cols() > 1:
				return nil, c.Errorf("values", "a %s cannot hold %s", noun, values.Describe())
			}
			if err := value.CheckCount(line + 1); err != nil {
				return nil, err
			}
			row, col := place(int(line), values.Len()-1)
			if err := value.CheckCount(float64(max(row+1, m.Rows())) * float64(max(col+1, m.Cols()))); err != nil {
				return nil, err
			}
			edited := value.Edit(m)
			for along, v := range values.All() {
				row, col := place(int(line), along)
				edited.Set(row, col, v)
			}
			return edited.Array(), nil
		},
	}
}
