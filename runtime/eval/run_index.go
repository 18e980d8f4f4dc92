package eval

import (
	"math"

	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

func isVector(v value.Value) bool {
	a, ok := v.(*value.Array)
	return ok && a.IsVector()
}

// position returns an index counted from 0, and checks it against a length.
func position(v value.Value, at *place, length int) (int, error) {
	n, ok := v.(value.Number)
	whole, origin := math.Round(n.X), at.settings.Origin
	var err *value.Error
	switch {
	case isVector(v) && length == value.MaxElements:
		err = value.Errorf("an index must be a whole number, but this is %s", v.Describe()).
			WithHint("elements are set one at a time, in a loop such as `for i in 0..3 { v[i] := i^2 }`")
	case !ok || !n.Fits(unit.Plain):
		err = value.Errorf("an index must be a whole number, but this is %s", v.Describe())
	case !value.Near(n.X, whole):
		err = value.Errorf("an index must be a whole number, but this is %s", value.FormatNumber(n.X, 12)).WithHint("round it with `floor`, `ceil` or `round`")
	case whole >= float64(origin) && whole < float64(origin+length):
		return int(whole) - origin, nil
	case length == value.MaxElements && whole > 0:
		return 0, at.fail(value.CheckCount(whole + 1))
	case length == value.MaxElements:
		err = value.Errorf("index %s is out of range: indices start at %d", value.FormatNumber(whole, 15), origin)
	case length == 0:
		err = value.Errorf("index %s is out of range: there are no elements", value.FormatNumber(whole, 15))
	default:
		err = value.Errorf("index %s is out of range: it runs from %d to %d", value.FormatNumber(whole, 15), origin, origin+length-1)
		if origin == 0 && whole == float64(length) {
			err.Hint = "indices start at 0, unless the sheet has `set origin 1`"
		}
	}
	return 0, at.fail(err)
}

// positions returns what an index selects: one position, those of a vector, or those where a mask is true.
func positions(v value.Value, at *place, length int) (list []int, single bool, err error) {
	a, ok := v.(*value.Array)
	if !ok || !a.IsVector() {
		i, err := position(v, at, length)
		return []int{i}, true, err
	}
	mask, kind, _ := a.Floats()
	if kind.Mark == unit.Truth && a.Len() != length {
		return nil, false, at.fail(value.Errorf("there are %d conditions to choose from %s", a.Len(), value.Plural(length, "element")))
	}
	for i := 0; i < a.Len() && err == nil; i++ {
		p := i
		if kind.Mark != unit.Truth {
			p, err = position(a.At(i), at, length)
		} else if mask[i] == 0 {
			continue
		}
		list = append(list, p)
	}
	return list, false, err
}

func (n *index) run(f *frame) (value.Value, error) {
	// An array that is being filled is read in place, since taking it whole would make the next element copy it.
	var x value.Value
	var err error
	if variable, ok := n.x.(*load); ok {
		if b, ok := f.slots[variable.slot].(*value.Builder); ok {
			x = b
		}
	}
	if x == nil {
		if x, err = n.x.run(f); err != nil {
			return nil, err
		}
	}
	var room [2]value.Value
	indices, single := room[:0], true
	for _, part := range n.indices {
		i, err := part.run(f)
		if err != nil {
			return nil, err
		}
		_, many := i.(*value.Array)
		indices, single = append(indices, i), single && !many
	}
	if b, ok := x.(*value.Builder); ok && single {
		row, col, err := n.cell(indices, n.indices, b.Rows(), b.Cols())
		if err != nil {
			return nil, err
		}
		return b.At(row, col), nil
	} else if ok {
		a, giveBack := b.Lend()
		defer giveBack() // a slice is a copy
		x = a
	}
	switch x := x.(type) {
	case *value.Array:
		if !single {
			return n.slice(x, indices)
		}
		row, col, err := n.cell(indices, n.indices, x.Rows(), x.Cols())
		if err != nil {
			return nil, err
		}
		return x.At(row*x.Cols() + col), nil
	case *value.Table:
		if len(indices) == 1 {
			return n.rowsOf(x, indices[0])
		}
		return nil, n.fail(value.Errorf("a table takes one index, for the row").WithHint("take the column by its name, as in `{0}.%s[…]`", x.FieldNames()[0]), n.x.at())
	}
	return nil, n.fail(value.Errorf("cannot index %s", x.Describe()).Marking(x), n.x.at())
}

func (p *place) checkIndexCount(count, rows, cols int) error {
	switch {
	case count > 2 || count == 0:
		return p.fail(value.Errorf("an array takes one or two indices, but there are %d", count))
	case count == 1 && !isLine(rows, cols):
		return p.fail(value.Errorf("a %d×%d matrix needs two indices, for the row and the column", rows, cols).
			WithHint("for a whole row or column, use `row(M, i)` or `col(M, j)`"))
	}
	return nil
}

// cell returns the row and column of one element.
func (p *place) cell(indices []value.Value, nodes []node, rows, cols int) (row, col int, err error) {
	if err = p.checkIndexCount(len(indices), rows, cols); err != nil {
		return 0, 0, err
	}
	if len(indices) == 1 && cols > 1 {
		col, err = position(indices[0], nodes[0].at(), cols)
		return 0, col, err
	}
	if row, err = position(indices[0], nodes[0].at(), rows); err == nil && len(indices) == 2 {
		col, err = position(indices[1], nodes[1].at(), cols)
	}
	return row, col, err
}

// slice returns the elements that vectors of indices select. With one single index it is a vector.
func (n *index) slice(a *value.Array, indices []value.Value) (value.Value, error) {
	if err := n.checkIndexCount(len(indices), a.Rows(), a.Cols()); err != nil {
		return nil, err
	}
	if len(indices) == 1 {
		list, _, err := positions(indices[0], n.indices[0].at(), a.Len())
		if err != nil {
			return nil, err
		}
		return a.Pick(list), nil
	}
	rows, oneRow, err := positions(indices[0], n.indices[0].at(), a.Rows())
	if err != nil {
		return nil, err
	}
	cols, _, err := positions(indices[1], n.indices[1].at(), a.Cols())
	if err == nil {
		err = value.CheckCount(float64(len(rows)) * float64(len(cols)))
	}
	if err != nil {
		return nil, n.fail(err)
	}
	list := make([]int, 0, len(rows)*len(cols))
	for _, row := range rows {
		for _, col := range cols {
			list = append(list, row*a.Cols()+col)
		}
	}
	if oneRow || len(list) == 0 {
		return a.Pick(list), nil
	}
	return a.Pick(list).Reshape(len(rows), len(cols)), nil
}

func (n *index) rowsOf(t *value.Table, which value.Value) (value.Value, error) {
	list, single, err := positions(which, n.indices[0].at(), t.Rows())
	switch {
	case err != nil:
		return nil, err
	case single:
		return t.Row(list[0]), nil
	}
	return t.Pick(list), nil
}

// setElement sets v[i] or M[i, j]. A variable that is undefined, or a bare 0, starts as an empty array.
func (t *target) setElement(f *frame, v value.Value) error {
	indices, err := runAll(f, t.indices)
	if err != nil {
		return err
	}
	var b *value.Builder
	switch old := f.slots[t.slot].(type) {
	case *value.Builder:
		b = old
	case *value.Array:
		b = value.Edit(old)
	case spoiled:
		return errSpoiled
	default:
		if old != nil && !value.IsLiteralZero(old) {
			return t.fail(value.Errorf("cannot set an element of `%s`, which is %s", t.name, old.Describe()).
				WithHint("start with `%s := []`", t.name))
		}
		b = new(value.Builder)
	}
	rows, cols := value.MaxElements, value.MaxElements
	if len(indices) == 1 {
		if err := t.checkIndexCount(1, b.Rows(), b.Cols()); err != nil {
			return err
		}
		if b.Cols() == 1 {
			cols = 1
		} else {
			rows = 1
		}
	}
	row, col, err := t.cell(indices, t.indices, rows, cols)
	if err != nil {
		return err
	}
	if err := b.CheckSet(row, col, v); err != nil {
		return t.fail(err)
	}
	b.Set(row, col, v)
	f.slots[t.slot] = b
	_, err = t.checked(nil, value.CheckSize(b))
	return err
}
