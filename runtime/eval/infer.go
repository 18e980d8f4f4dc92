package eval

import (
	"errors"
	"slices"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// Findings are what infer learns of a statement, or of a function for one sort of arguments.
type findings struct {
	faults    []*source.Diagnostic
	adoptions adoptions
	unproved  bool // some value is not known to be a real number, so a kernel cannot stand in
}

// An inference follows the code of one frame. It reports only what is wrong whatever the magnitudes are.
type inference struct {
	findings
	*search
	env      *environment
	mutable  map[int]bool // the slots that a kernel would hold in registers
	returned []static
	loop     *loopExits

	// While a loop looks for the kinds of its variables, a product with one that is still a bare 0 says
	// nothing about them. That is how mean := 0.9*mean + 0.1*x gets the dimension of x.
	open    map[int]bool // those variables
	guessed bool         // there was such a product
}

func inferStatement(code node, f *frame) findings {
	in := &inference{search: newSearch(), env: &environment{start: func(slot int) static { return typeOf(f.read(slot)) }}}
	in.infer(code)
	return in.findings
}

// report notes an error that kinds alone prove. Any other is left for the run to find.
func (in *inference) report(at *place, err error, operands ...*place) static {
	var detail *value.Error
	if errors.As(err, &detail) && detail.Dimensional {
		in.faults = append(in.faults, at.fail(err, operands...).(*Fault).Diagnostics...)
	}
	return static{}
}

func (in *inference) infer(n node) static {
	if in.env == nil {
		return static{form: never}
	}
	t := in.inferNode(n)
	if in.env == nil {
		return static{form: never}
	}
	in.unproved = in.unproved || t.form == unknown || t.form == numeric
	return t
}

func (in *inference) inferAll(nodes []node) []static {
	types := make([]static, len(nodes))
	for i, n := range nodes {
		types[i] = in.infer(n)
	}
	return types
}

// operate applies a rule about kinds to operands, if all are numbers.
func (in *inference) operate(at *place, operands []node, types []static, rule func([]value.Kind) (value.Kind, error), more ...*place) static {
	result, kinds := static{form: realForm}, make([]value.Kind, len(types))
	for i, t := range types {
		var ok bool
		if kinds[i], ok = t.numbers(); !ok {
			return static{}
		}
		if t.form != realForm {
			result.form = numeric
		}
	}
	var err error
	if result.kind, err = rule(kinds); err != nil {
		return in.report(at, err, append(placesOf(operands), more...)...)
	}
	return result
}

func (in *inference) unary(at *place, x node, rule func(value.Kind) (value.Kind, error), more ...*place) static {
	return in.operate(at, []node{x}, []static{in.infer(x)}, func(k []value.Kind) (value.Kind, error) { return rule(k[0]) }, more...)
}

func (in *inference) condition(cond node) static {
	return in.unary(cond.at(), cond, func(k value.Kind) (value.Kind, error) { return value.TruthKind, value.AsCondition(k) })
}

func (in *inference) inferNode(n node) static {
	switch n := n.(type) {
	case *constant:
		return typeOf(n.value)
	case *load:
		t := in.env.get(n.slot)
		in.unproved = in.unproved || in.mutable[n.slot] && t.form != realForm && !isFilling(t.known)
		if t.form != unset {
			return t
		} else if n.fallback != nil {
			return typeOf(n.fallback)
		}
	case *attach:
		return in.attach(n)
	case *convert:
		return in.unary(&n.place, n.x, func(k value.Kind) (value.Kind, error) { return value.Converted(k, n.unit) }, &n.target)
	case *negate:
		return in.unary(&n.place, n.x, value.Negated)
	case *not:
		return in.condition(n.x)
	case *binary:
		return in.binary(n)
	case *logic:
		x, skipped := in.condition(n.x), in.env.clone()
		y := in.condition(n.y)
		in.env, _ = merge(skipped, in.env)
		return join(x, y)
	case *comparison:
		return in.comparison(n)
	case *field:
		return in.field(n)
	case *index:
		return in.index(n)
	case *recordLiteral:
		return static{form: exact, known: &recordSketch{n.names, in.inferAll(n.values)}}
	case *arrayLiteral:
		return arrayOf(in.inferAll(n.elements)...)
	case *tableLiteral:
		in.inferAll(slices.Concat(n.columns...))
	case *cellInUnit:
		in.infer(n.x)
	case *interval:
		return arrayOf(in.interval(n))
	case *function:
		return in.function(n)
	case *call:
		return in.call(n)
	case *vectorize:
		return in.vectorize(n)
	default:
		return in.inferFlow(n)
	}
	return static{}
}

// arrayOf returns the type of an array of elements. One with a literal 0 is left to the run, as it may yet take any dimension.
func arrayOf(elements ...static) static {
	joined, _ := joinAll(elements)
	kind, ok := joined.numbers()
	if !ok || slices.ContainsFunc(elements, func(t static) bool { return t.kind.Mark == unit.Literal }) {
		return static{}
	}
	return static{form: numeric, kind: kind}
}

func (in *inference) attach(n *attach) static {
	if n.namesake != nil {
		t := in.env.get(n.namesake.slot)
		kind, ok := t.numbers()
		if ok && n.confusable(kind) {
			in.faults = append(in.faults, n.refusal)
			return static{}
		}
		in.unproved = in.unproved || t.form == unknown
	}
	return in.unary(&n.place, n.x, func(k value.Kind) (value.Kind, error) { return value.Attached(k, n.unit) })
}

func (in *inference) binary(n *binary) static {
	operands := []node{n.x, n.y}
	types, exponent := in.inferAll(operands), 1.0
	for i, operand := range operands {
		variable, isVariable := operand.(*load)
		inner, isBinary := operand.(*binary)
		isOpen := isVariable && in.open[variable.slot] || isBinary && isProduct(inner.op)
		if isOpen && types[i] == typeOf(value.Zero) && isProduct(n.op) {
			in.guessed = true
			return types[i]
		}
	}
	if base, ok := types[0].numbers(); ok && n.op == syntax.Pow && base.Dim != unit.Plain {
		literal, _ := n.y.(*constant)
		if literal == nil || types[1].form != realForm {
			types[0] = static{} // the dimension depends on a value
		} else {
			exponent = literal.value.(value.Number).X
		}
	}
	return in.operate(&n.place, operands, types, func(k []value.Kind) (value.Kind, error) {
		kind, err := value.Combined(n.op, k[0], k[1], exponent)
		if n.plain && kind.Dim == unit.Plain {
			kind.Unit = nil
		}
		return kind, err
	})
}

func (in *inference) comparison(n *comparison) static {
	types, result := in.inferAll(n.operands), static{form: never}
	for i := range n.ops {
		result = join(result, in.operate(&n.place, n.operands[i:i+2], types[i:i+2], func(k []value.Kind) (value.Kind, error) {
			_, err := value.Common("compare", k[0], k[1])
			return value.TruthKind, err
		}))
	}
	return result
}

// interval returns the type of a range's elements.
func (in *inference) interval(n *interval) static {
	return in.operate(&n.place, n.parts(), in.inferAll(n.parts()), intervalKind)
}

func (in *inference) field(n *field) static {
	var v value.Value
	switch x := in.infer(n.x).known.(type) {
	case *value.Record:
		v = x.Get(n.name)
	case *value.Table:
		v = x.Get(n.name)
	case *recordSketch:
		if i := slices.Index(x.names, n.name); i >= 0 {
			return x.fields[i]
		}
	}
	if v == nil {
		return static{}
	}
	return typeOf(v)
}

func (in *inference) index(n *index) static {
	x := in.infer(n.x)
	if !in.singleElement(n.indices) {
		return x.blurred()
	}
	return elementOf(x)
}

// singleElement infers indices, and reports whether all are plain real numbers.
func (in *inference) singleElement(indices []node) bool {
	return !slices.ContainsFunc(in.inferAll(indices), func(i static) bool { return i.form != realForm || !i.kind.Fits(unit.Plain) })
}

// elementOf returns the type of an element of an array, or of a row of a table.
func elementOf(t static) static {
	switch v := t.known.(type) {
	case *progression:
		return realOf(v.kind)
	case *filling:
		return realOf(v.kind)
	case *value.Table:
		row := &recordSketch{names: v.FieldNames()}
		for i := range row.names {
			row.fields = append(row.fields, elementOf(typeOf(v.Column(i))))
		}
		return static{form: exact, known: row}
	}
	kind, ok := t.numbers()
	switch {
	case ok && t.form == exact:
		return realOf(kind)
	case ok && t.form == numeric:
		return t
	}
	return static{}
}
