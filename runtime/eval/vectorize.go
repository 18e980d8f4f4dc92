package eval

import (
	"slices"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// A vectorize runs its body once for each element of the arrays that the body reads.
type vectorize struct {
	place
	body  *function
	parts []hoistedPart
}

// A hoistedPart is evaluated once, outside the body, and reaches it through a slot.
type hoistedPart struct {
	code  node
	name  string
	slot  int
	whole bool // it goes to a built-in's array parameter, and is not taken apart
}

func (r *resolver) vectorize(e *syntax.Call, body syntax.Expr) node {
	n, hoisted := &vectorize{place: r.place(e)}, map[syntax.Expr]string{}
	local := assignedIn(body)
	r.hoist(body, boundIn(body, local), func(part syntax.Expr, whole bool) {
		hoisted[part] = hiddenName(len(r.hoisted) + len(n.parts) + 1)
		n.parts = append(n.parts, hoistedPart{code: r.expr(part), name: hoisted[part], whole: whole})
	})
	n.body = r.function(e, "vectorize", nil, func() node {
		r.names.later = local
		for i, part := range n.parts {
			n.parts[i].slot = r.names.slot(part.name)
			r.names.defined[part.name] = &Definition{Name: part.name}
		}
		outer := r.hoisted
		defer func() { r.hoisted = outer }()
		r.hoisted = hoisted
		return r.expr(body)
	})
	return n
}

// boundIn returns the names that code gives a meaning of its own.
func boundIn(code syntax.Node, assigned map[string]bool) map[string]bool {
	bound := map[string]bool{}
	for name := range assigned {
		bound[name] = true
	}
	syntax.Inspect(code, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Lambda:
			for _, param := range n.Params {
				bound[param.Text] = true
			}
			for name := range assignedIn(n.Body) {
				bound[name] = true
			}
		case *syntax.Function:
			for _, param := range n.Params {
				bound[param.Text] = true
			}
		}
		return true
	})
	return bound
}

// hoist finds the parts of a body that give whole arrays, or that a built-in wants whole.
func (r *resolver) hoist(body syntax.Node, bound map[string]bool, found func(part syntax.Expr, whole bool)) {
	free := func(e syntax.Expr) (ok bool) {
		ok = true
		syntax.Inspect(e, func(n syntax.Node) bool {
			name, isName := n.(*syntax.Name)
			ok = ok && !(isName && bound[name.Text])
			return ok
		})
		return ok
	}
	syntax.Inspect(body, func(n syntax.Node) bool {
		switch e := n.(type) {
		case *syntax.Field:
			if _, ofCall := e.X.(*syntax.Call); ofCall || !free(e) {
				return true
			}
		case *syntax.Index:
			if _, ofCall := e.X.(*syntax.Call); ofCall {
				return true
			}
			if !free(e) && free(e.X) {
				found(e.X, true)
				for _, i := range e.Indices {
					r.hoist(i, bound, found)
				}
				return false
			}
		case *syntax.Array, *syntax.Range, *syntax.Comprehension:
		case *syntax.For:
			if free(e.Over) {
				found(e.Over, true)
				r.hoist(e.Body, bound, found)
				return false
			}
			return true
		case *syntax.Call:
			b := r.builtin(e.Func)
			if b == nil || b.Constant != nil || b.Form == value.FallsBack || bound[b.Name] {
				return true
			}
			whole := wholeArguments(e, b)
			if slices.Contains(whole, false) || !free(e) {
				for i, arg := range e.Args {
					if _, isLambda := arg.Value.(*syntax.Lambda); whole[i] && !isLambda && free(arg.Value) {
						found(arg.Value, true)
					} else {
						r.hoist(arg.Value, bound, found)
					}
				}
				return false
			}
		default:
			return true
		}
		if !free(n.(syntax.Expr)) {
			return true
		}
		found(n.(syntax.Expr), false)
		return false
	})
}

// wholeArguments says for each argument of a call whether the built-in takes it as a whole.
func wholeArguments(e *syntax.Call, b *value.Builtin) []bool {
	whole := make([]bool, len(e.Args))
	places, err := value.Bind(b.Name, "", b.Params, b.AnyNames, argumentNames(e))
	for i := 0; err == nil && i < len(whole); i++ {
		if places[i] >= 0 {
			p := b.Param(places[i])
			_, isLambda := e.Args[i].Value.(*syntax.Lambda)
			pairwise := p.Variadic && b.Real2 != nil && len(whole) > 1 // min(v, w), but not min(v)
			whole[i] = !p.PerElement() && !pairwise && !isLambda
		}
	}
	return whole
}

func (in *inference) vectorize(n *vectorize) static {
	sketch := in.sketch(n.body)
	for _, part := range n.parts {
		sketch.slots[part.slot] = in.infer(part.code)
	}
	s := sketch.follow(in.search, nil)
	in.faults = append(in.faults, s.faults...)
	if kind, ok := s.result.numbers(); ok && kind.Mark != unit.Literal && s.faults == nil {
		return static{form: numeric, kind: kind}
	}
	return static{}
}

func (n *vectorize) run(f *frame) (value.Value, error) {
	c := n.body.close(f)
	places := make([]*place, len(c.slots))
	for _, part := range n.parts {
		var err error
		if c.slots[part.slot], err = part.code.run(f); err != nil {
			return nil, err
		}
		places[part.slot] = part.code.at()
	}
	var arrays []value.Value
	var operands []*place
	for slot, v := range c.slots {
		_, isArray := v.(*value.Array)
		if isArray && !slices.ContainsFunc(n.parts, func(p hoistedPart) bool { return p.whole && p.slot == slot }) {
			c.params, arrays, operands = append(c.params, slot), append(arrays, v), append(operands, places[slot])
		}
	}
	if arrays == nil {
		return c.call(&n.place, nil)
	}
	shape, err := value.Shape(arrays)
	if err != nil {
		return nil, n.fail(err, operands...)
	}
	if result := c.overFloats(arrays); result != nil {
		return result.Reshape(shape.Rows(), shape.Cols()), nil
	}
	element := 0
	n.machine.vectorising++
	defer func() { n.machine.vectorising-- }()
	v, err := value.Zip(arrays, func(elements []value.Value) (value.Value, error) {
		element++
		return c.call(&n.place, elements)
	})
	if fault, ok := err.(*Fault); ok {
		return nil, fault.Noting(shape.Place(element - 1))
	}
	return n.checked(v, value.CheckSize(v))
}

// overFloats runs the body as a kernel over arrays of one shape, or returns nil.
func (c *closure) overFloats(arrays []value.Value) *value.Array {
	inputs, types := make([][]float64, len(arrays)), make([]static, len(arrays))
	for i, v := range arrays {
		floats, kind, ok := v.(*value.Array).Floats()
		if !ok || len(floats) < warmCalls || kind.Mark == unit.Literal {
			return nil
		}
		inputs[i], types[i] = floats, realOf(kind)
	}
	s := c.specialise(newSearch(), types)
	if k := c.compiled(s); k != nil {
		out := make([]float64, len(inputs[0]))
		if k.runOver(c.machine.ctx, c.machine.kernelRegisters(k), &k.whole, inputs, [][]float64{out}) {
			return value.FromFloats(out, s.result.kind)
		}
	}
	return nil
}
