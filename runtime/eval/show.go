package eval

import (
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// A Shown is a result that a line shows.
type Shown struct {
	Stmt     syntax.Stmt // a *syntax.Define or *syntax.Show
	Result   *syntax.Result
	Value    value.Value // in the unit that was asked for or recorded
	Recorded value.Value // nil if nothing is recorded
}

type show struct {
	place
	x        node
	subject  *place // the expression whose value is shown
	result   *syntax.Result
	unit     *unit.Unit
	recorded node
	computed bool // x has run without an error

	// An error in the unit or the recorded result spoils nothing: it is raised when x has run.
	refusal *Fault
}

func (r *resolver) show(stmt syntax.Stmt, result *syntax.Result, x node) node {
	if r.names.function != nil || len(r.names.loops) > 0 {
		return r.refuse(r.file.Errorf(result.Span, "a result cannot be shown inside a loop or function, where it has many values").
			WithHint("keep the values in a vector and show that; to define a name, write `:=`"))
	}
	n := &show{place: r.place(stmt), x: x, subject: x.at(), result: result}
	if definition, ok := x.(*assign); ok {
		n.subject = definition.x.at()
	}
	failed, reported := r.failed, len(r.diagnostics)
	r.failed, r.literal = false, true
	if n.recorded = r.expr(result.Recorded); result.Unit != nil {
		n.unit = r.unitOf(result.Unit, nil)
	}
	if r.failed && r.nested == 0 && !failed {
		n.refusal = &Fault{Diagnostics: append([]*source.Diagnostic(nil), r.diagnostics[reported:]...)}
		r.diagnostics, r.failed = r.diagnostics[:reported], false
	}
	r.failed, r.literal = r.failed || failed, false
	if subject, ok := n.subject.tree.(syntax.Expr); ok && n.askedUnit() != nil {
		r.guardCounting(subject, n.askedUnit().Mark)
	}
	return n
}

// askedUnit returns the unit behind the = or that of a recorded number, or nil.
func (n *show) askedUnit() *unit.Unit {
	if literal, ok := n.recorded.(*constant); ok {
		return typeOf(literal.value).kind.Unit
	}
	return n.unit
}

func (n *show) unitPlace() *place {
	if q, ok := n.result.Recorded.(*syntax.Quantity); ok {
		return &place{n.surrounding, q.Unit.Span, q.Unit}
	}
	if n.result.Unit != nil {
		return &place{n.surrounding, n.result.Unit.Span, n.result.Unit}
	}
	return &place{n.surrounding, n.result.Recorded.Extent(), n.result.Recorded}
}

// show checks the unit of a result in a branch. At the top level the run does, so that a wrong unit spoils no definition.
func (in *inference) show(n *show) static {
	t, u := in.infer(n.x), n.askedUnit()
	if kind, ok := t.numbers(); ok && u != nil && n.tree != n.machine.step.Stmt {
		if _, err := value.Converted(kind, u); err != nil {
			in.report(&n.place, err, n.subject, n.unitPlace())
		}
	}
	return t
}

func (n *show) run(f *frame) (value.Value, error) {
	v, err := n.x.run(f)
	if err != nil {
		return nil, err
	}
	if n.computed = true; n.refusal != nil {
		return nil, n.refusal
	}
	shown := &Shown{Stmt: n.tree.(syntax.Stmt), Result: n.result, Value: v}
	switch {
	case n.unit != nil:
		shown.Value, err = value.Convert(v, n.unit)
	case n.recorded != nil:
		if shown.Recorded, err = n.recorded.run(f); err == nil {
			shown.Value, err = inUnitsOf(v, shown.Recorded, true)
		}
	}
	if refusal, ok := err.(*value.Error); ok && n.recorded != nil {
		if variable, ok := n.subject.tree.(*syntax.Name); ok && n.subject == n.x.at() {
			refusal.WithHint("`=` shows a result; to give `%s` another value, write `%[1]s := %s`", variable.Text, n.recorded.at().text())
		}
	}
	if err != nil {
		return nil, n.subject.fail(err, n.subject, n.unitPlace())
	}
	n.subject.guardScale(v, shown.Value)
	n.machine.step.Shown = append(n.machine.step.Shown, shown)
	return v, nil
}

// inUnitsOf returns v in the units of a recorded result. Parts that no longer match it keep their own, and
// are stale; only a unit on the result as a whole is strict, as it is in x = kN.
func inUnitsOf(v, recorded value.Value, strict bool) (value.Value, error) {
	part := func(v, recorded value.Value) value.Value {
		converted, _ := inUnitsOf(v, recorded, false)
		return converted
	}
	var kind value.Kind
	switch recorded := recorded.(type) {
	case value.Number:
		kind = recorded.Kind
	case value.Complex:
		kind = recorded.Kind
	case *value.Array:
		var uniform bool
		a, isArray := v.(*value.Array)
		if _, kind, uniform = recorded.Floats(); !isArray {
			break
		}
		if _, _, ok := a.Floats(); ok && uniform || a.Len() != recorded.Len() {
			strict = strict && ok
			break
		}
		elements := make([]value.Value, a.Len())
		for i, element := range a.All() {
			elements[i] = part(element, recorded.At(i))
		}
		return value.FromValues(elements).Reshape(a.Rows(), a.Cols()), nil
	case *value.Record:
		if r, ok := v.(*value.Record); ok {
			var entries []value.Entry
			for name, field := range r.All() {
				entries = append(entries, value.Entry{Name: name, Value: part(field, recorded.Get(name))})
			}
			return value.NewRecord(entries...), nil
		}
	case *value.Table:
		if t, ok := v.(*value.Table); ok {
			columns := make([]*value.Array, len(t.FieldNames()))
			for i, name := range t.FieldNames() {
				columns[i] = part(t.Column(i), recorded.Get(name)).(*value.Array)
			}
			return value.NewTable(t.FieldNames(), columns), nil
		}
	}
	if recorded == nil || kind == value.Infinity.Kind || kind.Unit == nil && value.IsLiteralZero(recorded) {
		return v, nil
	} else if kind.Unit == nil {
		return asPlain(v), nil
	}
	converted, err := value.Convert(v, kind.Unit)
	if err != nil && !strict {
		return v, nil
	}
	return converted, err
}

// asPlain drops the ° or % from numbers.
func asPlain(v value.Value) value.Value {
	kind, ok := typeOf(v).numbers()
	if a, isArray := v.(*value.Array); isArray {
		_, kind, ok = a.Floats()
	}
	if !ok || kind.Dim != unit.Plain || kind.Unit == nil {
		return v
	}
	plain, _ := value.Convert(v, unit.One)
	return plain
}

// A prose evaluates the expressions in a line of text.
type prose struct {
	place
	parts []node // nil for text
}

// prose returns nil for a line that has no expressions, or that may run many times.
func (r *resolver) prose(s *syntax.Prose) node {
	n, filled := &prose{place: r.place(s)}, false
	if r.names.function != nil || len(r.names.loops) > 0 {
		return nil
	}
	for _, part := range s.Parts {
		n.parts, filled = append(n.parts, r.expr(part.X)), filled || part.X != nil
	}
	if !filled {
		return nil
	}
	return n
}

func (n *prose) run(f *frame) (_ value.Value, err error) {
	values := make([]value.Value, len(n.parts))
	for i, part := range n.parts {
		if part == nil {
			continue
		}
		if values[i], err = part.run(f); err != nil {
			return nil, err
		}
	}
	step := n.machine.step
	if step.Prose == nil {
		step.Prose = map[*syntax.Prose][]value.Value{}
	}
	step.Prose[n.tree.(*syntax.Prose)] = values
	return nil, nil
}
