package eval

import (
	"math"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

func (n *arrayLiteral) run(f *frame) (value.Value, error) {
	elements, err := runAll(f, n.elements)
	if err != nil {
		return nil, err
	}
	a := value.FromValues(elements).Reshape(n.rows, n.cols)
	return n.checked(a, value.CheckSize(a))
}

func (n *tableLiteral) run(f *frame) (value.Value, error) {
	columns := make([]*value.Array, len(n.columns))
	for i, cells := range n.columns {
		values, err := runAll(f, cells)
		if err != nil {
			return nil, err
		}
		column := value.Edit(n.leading[i])
		for _, v := range values {
			column.Append(v)
		}
		columns[i] = column.Array()
	}
	t := value.NewTable(n.names, columns)
	return n.checked(t, value.CheckSize(t))
}

// A progression is a range whose elements have not been written out.
type progression struct {
	from, to, step float64
	count          int
	kind           value.Kind
}

func (*progression) Describe() string { return "a range" }

// stepsSlack is the part of a step by which a range may miss its end, or zero, and still hit it.
const stepsSlack = 1e-9

// countSteps returns the number of elements of a range. It is not finite if the range has no end.
func countSteps(from, to, step float64) float64 {
	steps := (to - from) / step
	return max(0, math.Floor(steps+stepsSlack+1e-15*steps)+1)
}

// stepAt returns element i of a range, without the rounding that would make it miss its end or zero.
func stepAt(from, to, step, i float64) float64 {
	x, slack := from+float64(i*step), stepsSlack*math.Abs(step)
	switch {
	case i == 0:
	case math.Abs(x-to) <= slack:
		return to
	case math.Abs(x) <= slack:
		return 0
	}
	return x
}

// intervalKind returns the kind of a range's elements from those of its ends and, if given, its step.
func intervalKind(kinds []value.Kind) (value.Kind, error) {
	kind, err := value.Common("make a range between", kinds[0], kinds[1])
	switch {
	case err != nil:
		return kind, err
	case len(kinds) == 2 && (kind.Dim != unit.Plain || kind.Unit != nil):
		u := value.DefaultStyle.UnitOf(kind)
		if kind.Mark == unit.OnScale {
			u = unit.Named("K")
		}
		return kind, value.Clash("a range of quantities needs a step").WithHint("write `{0}..{1} step %s`", u.Attach("1"))
	case len(kinds) == 3:
		if _, err := value.Sum(syntax.Add, kind, kinds[2]); err != nil {
			return kind, value.Clash("the step of this range does not fit its ends", kinds...)
		}
		if kind.Mark == unit.Literal {
			kind = kinds[2]
		}
	}
	return kind.Computed(), nil
}

func (n *interval) parts() []node {
	if n.step == nil {
		return []node{n.from, n.to}
	}
	return []node{n.from, n.to, n.step}
}

func (n *interval) progression(f *frame) (*progression, error) {
	parts := n.parts()
	numbers, kinds := [3]float64{2: 1}, make([]value.Kind, 0, 3)
	for i, part := range parts {
		v, err := part.run(f)
		if err != nil {
			return nil, err
		}
		number, ok := v.(value.Number)
		if !ok {
			return nil, n.fail(value.Errorf("a range is made of real numbers, but this is %s", v.Describe()).Marking(v), part.at())
		}
		numbers[i], kinds = number.X, append(kinds, number.Kind)
	}
	kind, err := intervalKind(kinds)
	count := countSteps(numbers[0], numbers[1], numbers[2])
	switch {
	case err != nil:
	case numbers[2] == 0:
		err = &value.Error{Message: "the step of a range cannot be zero", Labels: []string{"", "", "this is zero"}}
	case !(count < 1<<53) || !value.AllFinite(numbers[:]):
		err = value.Errorf("this range has no end").WithHint("for a loop that stops by itself, use `while`")
	}
	if err != nil {
		return nil, n.fail(err, placesOf(parts)...)
	}
	if n.step != nil {
		n.guardStep(kind, value.Number{X: numbers[2], Kind: kinds[2]})
	}
	return &progression{numbers[0], numbers[1], numbers[2], int(count), kind}, nil
}

func (n *interval) run(f *frame) (value.Value, error) {
	p, err := n.progression(f)
	if err != nil {
		return nil, err
	}
	if err := value.CheckCount(float64(p.count)); err != nil {
		return nil, n.fail(err)
	}
	return value.FromFloats(p.floats(), p.kind), nil
}

func (p *progression) floats() []float64 {
	floats := make([]float64, p.count)
	value.InChunks(p.count, func(from, to int) bool {
		for i := from; i < to; i++ {
			floats[i] = stepAt(p.from, p.to, p.step, float64(i))
		}
		return true
	})
	return floats
}

// A sequence is what a for goes through.
type sequence struct {
	source value.Value
	count  int
	at     func(int) value.Value
}

func sequenceOf(f *frame, over node) (sequence, error) {
	if n, ok := over.(*interval); ok {
		p, err := n.progression(f)
		if err != nil {
			return sequence{}, err
		}
		return sequence{p, p.count, func(i int) value.Value {
			return value.Number{X: stepAt(p.from, p.to, p.step, float64(i)), Kind: p.kind}
		}}, nil
	}
	v, err := over.run(f)
	if err != nil {
		return sequence{}, err
	}
	refusal := value.Errorf("`for` needs a vector, a range or a table, but this is %s", v.Describe()).Marking(v)
	switch v := v.(type) {
	case *value.Table:
		return sequence{v, v.Rows(), func(i int) value.Value { return v.Row(i) }}, nil
	case *value.Array:
		if isLine(v.Rows(), v.Cols()) {
			return sequence{v, v.Len(), v.At}, nil
		}
		refusal.Hint = "go through its row numbers, as in `for i in 0..rows({0}) - 1`"
	case value.Number:
		refusal.Hint = "for a count, write `1..{0:factor}`"
	}
	return sequence{}, over.at().fail(refusal, over.at())
}

// isLine reports whether one index is enough for an array.
func isLine(rows, cols int) bool { return cols == 1 || rows == 1 }

func (n *comprehension) run(f *frame) (value.Value, error) {
	items, err := n.items(f, 0)
	if err != nil {
		return nil, err
	}
	if a := n.asKernel(f, items); a != nil {
		return a, nil
	}
	var results value.Builder
	if err := n.collect(f, 0, items, &results); err != nil {
		return nil, err
	}
	return results.Array(), nil
}

func (n *comprehension) items(f *frame, clause int) (sequence, error) {
	items, err := sequenceOf(f, n.over[clause])
	if err == nil && n.cond == nil {
		_, err = n.checked(nil, value.CheckCount(float64(items.count)))
	}
	return items, err
}

func (n *comprehension) collect(f *frame, clause int, items sequence, results *value.Builder) (err error) {
	for i := 0; i < items.count && err == nil; i++ {
		if err := n.interrupted(); err != nil {
			return err
		}
		var inner sequence
		if f.slots[n.slots[clause]] = items.at(i); clause == len(n.over)-1 {
			err = n.add(f, results)
		} else if inner, err = n.items(f, clause+1); err == nil {
			err = n.collect(f, clause+1, inner, results)
		}
	}
	return err
}

func (n *comprehension) add(f *frame, results *value.Builder) error {
	if n.cond != nil {
		if keep, err := holds(f, n.cond); !keep || err != nil {
			return err
		}
	}
	v, err := n.element.run(f)
	if err != nil {
		return err
	}
	if err = results.CheckSet(results.Rows(), 0, v); err == nil {
		results.Append(v)
		err = value.CheckSize(results)
	}
	_, err = n.checked(nil, err)
	return err
}
