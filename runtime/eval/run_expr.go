package eval

import (
	"errors"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

func (n *constant) run(*frame) (value.Value, error) { return n.value, nil }
func (n *invalid) run(*frame) (value.Value, error)  { return nil, errSpoiled }

func (n *load) run(f *frame) (value.Value, error) {
	switch v := f.slots[n.slot].(type) {
	case *value.Builder:
		return v.Array(), nil
	case spoiled:
		return nil, errSpoiled
	case nil:
		if n.fallback != nil {
			return n.fallback, nil
		}
		return nil, faultOf(n.errorf("`%s` is not defined at this point", n.name).
			WithHint("give it a value first, in every branch that leads here"))
	default:
		return v, nil
	}
}

// checked gives the outcome of an operation its place.
func (p *place) checked(v value.Value, err error, operands ...node) (value.Value, error) {
	if err != nil {
		return nil, p.fail(err, placesOf(operands)...)
	}
	return v, nil
}

func runAll(f *frame, nodes []node) ([]value.Value, error) {
	values := make([]value.Value, len(nodes))
	for i, n := range nodes {
		var err error
		if values[i], err = n.run(f); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (n *attach) run(f *frame) (value.Value, error) {
	if n.namesake != nil {
		if kind, ok := typeOf(f.slots[n.namesake.slot]).numbers(); ok && n.confusable(kind) {
			return nil, faultOf(n.refusal)
		}
	}
	x, err := n.x.run(f)
	if err != nil {
		return nil, err
	}
	v, err := value.Attach(x, n.unit)
	return n.checked(v, err, n.x)
}

// A cell that has a unit of its own keeps it, if it fits the column.
func (n *cellInUnit) run(f *frame) (value.Value, error) {
	x, err := n.x.run(f)
	if err != nil {
		return nil, err
	}
	give := value.Attach
	if z, ok := value.AsComplex(x); ok && (z.Dim != unit.Plain || z.Unit != nil) {
		give = value.Convert
	} else if err := n.ambiguity(z); err != nil {
		return nil, n.fail(err, &n.place, &n.head)
	}
	v, err := give(x, n.unit)
	if err != nil {
		return nil, n.fail(err, n.x.at(), &n.head)
	}
	return v, nil
}

func (n *convert) run(f *frame) (value.Value, error) {
	x, err := n.x.run(f)
	if err != nil {
		return nil, err
	}
	v, err := value.Convert(x, n.unit)
	if err != nil {
		return nil, n.fail(err, n.x.at(), &n.target)
	}
	n.x.at().guardScale(x, v)
	return v, nil
}

func (n *negate) run(f *frame) (value.Value, error) {
	x, err := n.x.run(f)
	if err != nil {
		return nil, err
	}
	v, err := value.Negate(x)
	return n.checked(v, err, n.x)
}

func (n *binary) run(f *frame) (value.Value, error) {
	x, err := n.x.run(f)
	if err != nil {
		return nil, err
	}
	y, err := n.y.run(f)
	if err != nil {
		return nil, err
	}
	if n.op == syntax.Pow {
		if x, y, err = n.invertForPower(x, y); err != nil {
			return nil, n.fail(err, n.x.at())
		}
	}
	v, err := value.Binary(n.op, x, y)
	if err == nil && n.plain {
		v = asPlain(v)
	} else if err == nil && n.addsOffset {
		n.guardOffset(v)
	} else if err == nil && n.op == syntax.Sub {
		n.guardCooling(x, v)
	}
	return n.checked(v, err, n.x, n.y)
}

// invertForPower turns a negative power of a matrix into a positive one of its inverse.
func (n *binary) invertForPower(x, y value.Value) (base, exponent value.Value, err error) {
	a, isArray := x.(*value.Array)
	p, isNumber := y.(value.Number)
	if inverse := n.machine.Library.Inverse(); isArray && !a.IsVector() && isNumber && p.X < 0 && inverse != nil {
		p.X = -p.X
		base, err = n.apply(inverse, []value.Value{x})
		return base, p, err
	}
	return x, y, nil
}

// holds evaluates a condition.
func holds(f *frame, cond node) (bool, error) {
	v, err := cond.run(f)
	if err != nil {
		return false, err
	}
	truth, err := value.IsTrue(v)
	if err != nil {
		return false, cond.at().fail(err, cond.at())
	}
	return truth, nil
}

// combineTruths applies a rule to conditions, element by element if they are arrays.
func combineTruths(operands []value.Value, rule func(a, b bool) bool) (value.Value, error) {
	if shape, err := value.Shape(operands); shape != nil || err != nil {
		return value.Zip(operands, func(elements []value.Value) (value.Value, error) { return combineTruths(elements, rule) })
	}
	a, err := value.IsTrue(operands[0])
	b, otherErr := value.IsTrue(operands[len(operands)-1])
	var refusal *value.Error
	if err == nil && errors.As(otherErr, &refusal) {
		refusal.Labels, refusal.Hint, err = append([]string{""}, refusal.Labels...), "", refusal
	}
	return value.Truth(rule(a, b)), err
}

func both(a, b bool) bool   { return a && b }
func either(a, b bool) bool { return a || b }

func (n *not) run(f *frame) (value.Value, error) {
	x, err := n.x.run(f)
	if err != nil {
		return nil, err
	}
	v, err := combineTruths([]value.Value{x}, func(a, _ bool) bool { return !a })
	return n.checked(v, err, n.x)
}

func (n *logic) run(f *frame) (value.Value, error) {
	x, err := n.x.run(f)
	if err != nil {
		return nil, err
	}
	if truth, err := value.IsTrue(x); err == nil && truth == n.isOr {
		return value.Truth(truth), nil
	}
	y, err := n.y.run(f)
	if err != nil {
		return nil, err
	}
	rule := both
	if n.isOr {
		rule = either
	}
	v, err := combineTruths([]value.Value{x, y}, rule)
	return n.checked(v, err, n.x, n.y)
}

// A chain evaluates all of its operands, each once.
func (n *comparison) run(f *frame) (value.Value, error) {
	left, err := n.operands[0].run(f)
	if err != nil {
		return nil, err
	}
	var all value.Value
	for i, op := range n.ops {
		right, err := n.operands[i+1].run(f)
		if err != nil {
			return nil, err
		}
		link, err := value.Compare(op, left, right)
		if err == nil && all != nil {
			link, err = combineTruths([]value.Value{all, link}, both)
		}
		if err != nil {
			return n.checked(nil, err, n.operands[i], n.operands[i+1])
		}
		n.guardSides(left, right)
		all, left = link, right
	}
	return all, nil
}

func (n *fallback) run(f *frame) (value.Value, error) {
	v, err := n.attempt.run(f)
	if fault, ok := err.(*Fault); ok && !fault.final {
		return n.otherwise.run(f)
	}
	return v, err
}

func (n *field) run(f *frame) (value.Value, error) {
	x, err := n.x.run(f)
	if err != nil {
		return nil, err
	}
	v, err := value.Select(n.machine.ctx, x, n.name)
	if err != nil {
		return nil, n.label.fail(err, n.x.at())
	}
	return v, nil
}

func (n *recordLiteral) run(f *frame) (value.Value, error) {
	values, err := runAll(f, n.values)
	if err != nil {
		return nil, err
	}
	record := value.RecordOf(n.names, values)
	return n.checked(record, value.CheckSize(record))
}
