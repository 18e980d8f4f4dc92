package stdlib

import (
	"math"
	"slices"

	"github.com/reken-lang/reken/runtime/value"
)

func arrayMakers() []*value.Builtin {
	parts := []value.Param{value.Arg("parts", value.Anything, "arrays or single values, or else tables").Repeated()}
	rows := value.Arg("m", value.Integer, "the number of rows")
	return []*value.Builtin{
		{
			Name: "stack", Summary: "Arrays, single values or tables, one below the other.", Params: parts, Func: stackParts,
			Details: "An empty vector is left out, so a loop can start from `[]`. Adding to the end of a vector takes constant time.",
			Example: "stack([1, 2] m, 3 m) = [1, 2, 3] m\nstack([1, 2; 3, 4], [5, 6;]) = [1, 2; 3, 4; 5, 6]",
		},
		{
			Name: "augment", Summary: "Arrays, single values or tables, side by side.", Params: parts, Func: augmentParts,
			Details: "An empty vector is left out, so a loop can start from `[]`.",
			Example: "augment([1, 2], [3, 4]) = [1, 3; 2, 4]",
		},
		{
			Name: "matrix", Summary: "The matrix whose elements a function gives.", Func: matrixOfFunction,
			Details: "The function gets the indices of each element, from the sheet's origin. Mathcad always counts from 0 here.",
			Params:  []value.Param{rows, value.Arg("n", value.Integer, "the number of columns"), value.Arg("f", value.Callable, "a function of the row and the column")},
			Example: "matrix(2, 3, (i, j) => 10*i + j) = [0, 1, 2; 10, 11, 12]",
		},
		{
			Name: "zeros", Summary: "A vector or matrix of bare zeros, which take any dimension.",
			Params:  []value.Param{rows, value.Arg("n", value.Integer, "the number of columns").Or(1)},
			Example: "zeros(2) + [1, 2] m = [1, 2] m\nzeros(2, 2) = [0, 0; 0, 0]",
			Func: func(c *value.Call) (value.Value, error) {
				m, n, err := sizeArguments(c, "m", "n")
				if err != nil {
					return nil, err
				}
				return value.FromFloats(make([]float64, m*n), value.Zero.Kind).Reshape(m, n), nil
			},
		},
		{
			Name: "identity", Elsewhere: []string{"eye"},
			Summary: "The square matrix with ones on its diagonal and bare zeros elsewhere.", Example: "identity(2) = [1, 0; 0, 1]",
			Params: []value.Param{value.Arg("n", value.Integer, "the number of rows and columns")},
			Func: func(c *value.Call) (value.Value, error) {
				n, _, err := sizeArguments(c, "n", "n")
				if err != nil {
					return nil, err
				}
				return diagonalMatrix(value.FromFloats(slices.Repeat([]float64{1}, n), value.Kind{}))
			},
		},
		{
			Name: "diag", Summary: "The matrix with a vector on its diagonal, or the diagonal of a square matrix.",
			Params:  []value.Param{movedArray("A", value.Matrix, "a vector or a square matrix")},
			Example: "diag([2, 3] kg) = [2, 0; 0, 3] kg\ndiag([1, 2; 3, 4]) = [1, 4]",
			Func: func(c *value.Call) (value.Value, error) {
				a := c.Array("A")
				switch {
				case a.IsVector() || a.Rows() == 1:
					return diagonalMatrix(a)
				case a.Rows() != a.Cols():
					return nil, wrongArgument(c, "A", "a vector or a square matrix")
				}
				return matrixDiagonal(a), nil
			},
		},
		spacedPoints("linspace", "Points at equal distances, both ends included.", "linspace(0, 1 m, 5) = [0, 0.25, 0.5, 0.75, 1] m", false),
		spacedPoints("logspace", "Points at equal ratios, both ends included. The ends are values, not exponents.", "logspace(1 Hz, 100 Hz, 3) = [1, 10, 100] Hz", true),
	}
}

// sizeArguments returns the numbers of rows and columns of an array that is to be made. An empty one is a vector.
func sizeArguments(c *value.Call, rows, cols string) (m, n int, err error) {
	for _, name := range []string{rows, cols} {
		if c.Int(name) < 0 {
			return 0, 0, c.Errorf(name, "`%s` of `%s` is a size, and cannot be negative", name, c.Builtin.Name)
		}
	}
	if c.Int(rows) == 0 || c.Int(cols) == 0 {
		return 0, 1, nil
	}
	return c.Int(rows), c.Int(cols), value.CheckCount(c.Float(rows) * c.Float(cols))
}

func matrixDiagonal(a *value.Array) *value.Array {
	return gatherMatrix(a, a.Rows(), 1, func(i, _ int) int { return i*a.Cols() + i })
}

func diagonalMatrix(v *value.Array) (value.Value, error) {
	if err := value.CheckCount(float64(v.Len()) * float64(v.Len())); err != nil {
		return nil, err
	}
	var b value.Builder
	for i := v.Len() - 1; i >= 0; i-- { // from the far corner, so that it is sized once
		b.Set(i, i, v.At(i))
	}
	return b.Array(), nil
}

func matrixOfFunction(c *value.Call) (value.Value, error) {
	m, n, err := sizeArguments(c, "m", "n")
	if err != nil {
		return nil, err
	}
	var b value.Builder
	f, origin := c.Arg("f"), c.Settings().Origin
	for k := range m * n {
		element, err := c.Apply(f, value.Plain(float64(k/n+origin)), value.Plain(float64(k%n+origin)))
		if err == nil {
			b.Append(element)
			err = value.CheckSize(&b)
		}
		if err == nil && k%1024 == 0 {
			err = c.Context().Err()
		}
		if err != nil {
			return nil, err
		}
	}
	return b.Array().Reshape(m, n), nil
}

func spacedPoints(name, summary, example string, byRatio bool) *value.Builtin {
	from, to := value.Arg("from", value.Real, "the first point"), value.Arg("to", value.Real, "the last point")
	from.OnScale, to.OnScale = !byRatio, !byRatio
	return &value.Builtin{
		Name: name, Summary: summary, Example: example,
		Params: []value.Param{from, to, value.Arg("n", value.Integer, "the number of points, at least 2")},
		Func: func(c *value.Call) (value.Value, error) {
			return pointsBetween(c, "from", "to", "n", byRatio)
		},
	}
}

// pointsBetween returns points at equal distances or ratios, given the names of the arguments.
func pointsBetween(c *value.Call, from, to, count string, byRatio bool) (*value.Array, error) {
	a, b, n := c.Float(from), c.Float(to), c.Int(count)
	kind, err := value.Common("space points between", c.Number(from).Kind, c.Number(to).Kind)
	switch {
	case err != nil:
		return nil, c.Errorf(to, "%v", err)
	case n < 2:
		return nil, c.Errorf(count, "`%s` needs at least 2 points, one for each end", c.Builtin.Name)
	case !value.Finite(a) || !value.Finite(b):
		return nil, value.Errorf("the ends of `%s` must be finite", c.Builtin.Name)
	case byRatio && !(a > 0 && b > 0 || a < 0 && b < 0):
		return nil, value.Errorf("the ends of `logspace` must have the same sign, and cannot be 0").
			WithHint("they are the values themselves, as in `logspace(1, 1000, 4)`")
	}
	if err := value.CheckCount(float64(n)); err != nil {
		return nil, err
	}
	points, low, high := make([]float64, n), a, b
	if byRatio {
		low, high = math.Log10(math.Abs(a)), math.Log10(math.Abs(b))
	}
	for i := range points {
		if points[i] = low + (high-low)*float64(i)/float64(n-1); byRatio {
			points[i] = math.Copysign(math.Pow(10, points[i]), a)
		}
	}
	points[0], points[n-1] = a, b
	return value.FromFloats(points, kind.Computed()), nil
}

// joinedParts returns the arguments of stack or augment as arrays, without the empty ones. They must agree in extent.
func joinedParts(c *value.Call, noun string, extent func(*value.Array) int) ([]*value.Array, error) {
	var parts []*value.Array
	first, count := 0, 0.0
	for i, arg := range c.Rest() {
		a, ok := arg.(*value.Array)
		if !ok {
			a = value.FromValues([]value.Value{arg})
		}
		switch {
		case a.Len() == 0:
			continue
		case parts == nil:
			first = i
		case extent(a) != extent(parts[0]):
			err := value.Errorf("the parts of `%s` must have the same number of %ss, but these have %d and %d", c.Builtin.Name, noun, extent(parts[0]), extent(a))
			err.Labels = make([]string, i+1)
			err.Labels[first], err.Labels[i] = c.Rest()[first].Describe(), arg.Describe()
			if noun == "column" && a.IsVector() && a.Len() == extent(parts[0]) {
				err.WithHint("a vector is a column; write `transpose({%d})` for a row", i)
			}
			return nil, err
		}
		parts, count = append(parts, a), count+float64(a.Len())
	}
	return parts, value.CheckCount(count)
}

// chainedElements returns the elements of several arrays, each row by row, as one vector.
func chainedElements(parts []*value.Array) *value.Array {
	var runs [][]float64
	var common value.Kind
	for i, part := range parts {
		floats, kind, ok := part.Floats()
		if !ok || part.HasLiterals() || i > 0 && kind != common {
			break
		}
		runs, common = append(runs, floats[:part.Len()]), kind
	}
	if len(runs) == len(parts) {
		return value.FromFloats(slices.Concat(runs...), common)
	}
	var b value.Builder
	for _, part := range parts {
		for _, element := range part.All() {
			b.Append(element)
		}
	}
	return b.Array()
}

func stackParts(c *value.Call) (value.Value, error) {
	if tables, err := tableParts(c); err != nil {
		return nil, err
	} else if tables != nil {
		return stackTables(tables)
	}
	parts, err := joinedParts(c, "column", (*value.Array).Cols)
	if err != nil || parts == nil {
		return value.FromValues(nil), err
	}
	added := 0
	for _, part := range parts[1:] {
		added += part.Len()
	}
	if head := parts[0]; added > head.Len() {
		return chainedElements(parts).Reshape((head.Len()+added)/head.Cols(), head.Cols()), nil
	}
	more := make([]value.Value, 0, added)
	for _, part := range parts[1:] {
		for _, element := range part.All() {
			more = append(more, element)
		}
	}
	return value.Append(parts[0], more...), nil
}

func augmentParts(c *value.Call) (value.Value, error) {
	if tables, err := tableParts(c); err != nil {
		return nil, err
	} else if tables != nil {
		return augmentTables(tables)
	}
	parts, err := joinedParts(c, "row", (*value.Array).Rows)
	if err != nil || parts == nil {
		return value.FromValues(nil), err
	}
	var starts, widths []int // for each column, where its first element is and how far the next one
	offset := 0
	for _, part := range parts {
		for j := range part.Cols() {
			starts, widths = append(starts, offset+j), append(widths, part.Cols())
		}
		offset += part.Len()
	}
	return gatherMatrix(chainedElements(parts), parts[0].Rows(), len(starts), func(i, j int) int { return starts[j] + i*widths[j] }), nil
}
