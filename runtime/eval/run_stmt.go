package eval

import (
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

func (n *block) run(f *frame) (last value.Value, err error) {
	for _, stmt := range n.stmts {
		if last, err = stmt.run(f); err != nil {
			return nil, err
		}
	}
	if last == nil && n.required {
		end := n.span
		end.Start = end.End - 1
		return nil, faultOf(n.file.Errorf(end, "this block ends without a value").WithHint("make its last line the value that it should give"))
	}
	return last, nil
}

func (n *conditional) run(f *frame) (v value.Value, err error) {
	truth, err := holds(f, n.cond)
	switch {
	case err != nil:
	case truth:
		v, err = n.then.run(f)
	case n.otherwise != nil:
		v, err = n.otherwise.run(f)
	case n.required:
		err = faultOf(n.cond.at().errorf("this condition is false, and there is no `else` to give a value").WithHint("add `else { … }`"))
	}
	if err == nil && f.adoptions != nil {
		v = f.adopt(n, v)
	}
	return v, err
}

func (n *jump) run(f *frame) (_ value.Value, err error) {
	if n.x != nil {
		if f.returned, err = n.x.run(f); err != nil {
			return nil, err
		}
	}
	return nil, n.signal
}

func (n *loop) run(f *frame) (_ value.Value, err error) {
	var items sequence
	if n.over != nil {
		if items, err = sequenceOf(f, n.over); err != nil {
			return nil, err
		}
	}
	for round := 0; err != errBreak; round++ {
		if f.adoptions != nil {
			f.adopt(n, nil)
		}
		if n.over != nil && round == items.count {
			break
		}
		if round == warmRounds && (n.over == nil || items.count > 2*warmRounds) && n.finishAsKernel(f, items) {
			break
		}
		if err = n.interrupted(); err != nil {
			return nil, err
		}
		if n.over != nil {
			f.slots[n.slot] = items.at(round)
		} else if again, err := holds(f, n.cond); err != nil {
			return nil, err
		} else if !again {
			break
		}
		if _, err = n.body.run(f); err != nil && err != errBreak && err != errContinue {
			return nil, err
		}
	}
	if f.adoptions != nil {
		f.adopt(n.body, nil)
	}
	return nil, nil
}

func (n *assign) run(f *frame) (value.Value, error) {
	v, err := n.x.run(f)
	if fault, ok := err.(*Fault); ok && !fault.final && n.target.input != nil {
		v, err = n.target.input.Value, nil // the formula serves only to say what sort of value may replace it
	}
	if err != nil {
		return nil, err
	}
	return n.target.set(f, v)
}

// set stores a value, and returns what was stored.
func (t *target) set(f *frame, v value.Value) (_ value.Value, err error) {
	switch {
	case t.parts != nil:
		return t.unpack(f, v)
	case t.indices != nil:
		return v, t.setElement(f, v)
	case t.input != nil:
		if v, err = t.replaced(v); err != nil {
			return nil, err
		}
	}
	f.slots[t.slot] = v
	return v, nil
}

func (t *target) unpack(f *frame, v value.Value) (value.Value, error) {
	a, ok := v.(*value.Array)
	if !ok || a.Len() != len(t.parts) {
		return nil, t.fail(value.Errorf("cannot unpack %s into %s", v.Describe(), value.Plural(len(t.parts), "name")))
	}
	stored := make([]value.Value, a.Len())
	for i := range t.parts {
		var err error
		if stored[i], err = t.parts[i].set(f, a.At(i)); err != nil {
			return nil, err
		}
	}
	return value.FromValues(stored).Reshape(a.Rows(), a.Cols()), nil
}

// replaced returns the input that takes the place of the sheet's own value, if it is of the same sort.
func (t *target) replaced(own value.Value) (value.Value, error) {
	given := t.input.Value
	ownKind, ownIsNumbers := typeOf(own).numbers()
	givenKind, givenIsNumbers := typeOf(given).numbers()
	if a, ok := own.(*value.Array); ok && !ownIsNumbers {
		_, ownKind, ownIsNumbers = a.Floats()
	}
	if a, ok := given.(*value.Array); ok && !givenIsNumbers {
		_, givenKind, givenIsNumbers = a.Floats()
	}
	_, ownIsText := own.(value.String)
	_, givenIsText := given.(value.String)
	refusal := value.Errorf("`%s` is %s, and cannot be replaced by %s", t.name, own.Describe(), t.settings.Text(given))
	switch {
	case ownIsText != givenIsText:
		return nil, t.fail(refusal)
	case !ownIsNumbers || !givenIsNumbers:
		return given, nil
	}
	_, err := value.Common("replace", ownKind, givenKind)
	u := t.settings.UnitOf(ownKind)
	switch {
	case err != nil && u == unit.One:
		return nil, t.fail(refusal.WithHint("leave out the unit"))
	case err != nil:
		return nil, t.fail(refusal.WithHint("give the value a unit such as `%s`", u.Text))
	case t.input.Typed && LacksUnit(given, u):
		return nil, t.fail(refusal.WithHint("give a number a unit such as `%s`; put `-> %[1]s` behind a value that is computed", u.Text))
	case t.input.Typed && u.IsRatio():
		t.guardFraction(given, u)
	}
	if n, ok := given.(value.Number); ok && n.Mark == unit.Literal && ownKind.Mark != unit.Literal {
		return value.Number{X: n.X, Kind: ownKind}, nil
	}
	return given, nil
}
