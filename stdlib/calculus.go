package stdlib

import (
	"math"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/solve"
)

func calculus() []*value.Builtin {
	series := []value.Param{
		value.Arg("f", value.Anything, "an array of the terms, or a function that gives them"),
		value.Arg("a", value.Anything, "for a function: the first whole number, or an array of its arguments").Optional(),
		value.Arg("b", value.Integer, "the last whole number; below a, there are no terms").Optional(),
	}
	return []*value.Builtin{
		{
			Name: "derivative", Elsewhere: []string{"diff"},
			Summary: "The derivative of a function at a point.", Func: differentiate,
			Params: []value.Param{
				value.Arg("f", value.Callable, "a function of one variable; it may give complex numbers or arrays"),
				value.Arg("x", value.Real, "the point").Temperatures(),
				value.Arg("order", value.Integer, "from 0 to 5").Or(1),
			},
			Details: "Extrapolated differences, typically good to 1e-12 at order 1 and 1e-6 at order 5. A kink or a jump at x is an error.",
			Example: "fall(t) := g*t^2/2\nderivative(fall, 2 s) = 19.61 m/s\nderivative(fall, 2 s, order: 2) = 9.807 m/s²",
		},
		{
			Name: "integral", Elsewhere: []string{"integrate", "quad"},
			Summary: "The integral of a function between two limits, or of a field over its mesh.", Func: integrate,
			Params: []value.Param{
				value.Arg("f", value.Anything, "a function of one variable, which may give complex numbers or arrays; or a field"),
				value.Arg("a", value.Real, "the lower limit, or -∞").Temperatures().Optional(),
				value.Arg("b", value.Real, "the upper limit, or ∞").Temperatures().Optional(),
			},
			Details: "Adaptive, to a relative 1e-10; an estimated error over 1e-7 is an error. The function may have kinks, jumps and " +
				"integrable singularities. A peak narrower than 1/500 of the range can go unseen: split the range there. " +
				"A bare 0 or ∞ takes the dimension of the other limit.",
			Example: "integral(z => 10 kN/m³ * z, 0, 4 m) = 80 kN/m\nintegral(x => exp(-x^2), -∞, ∞) = 1.772",
		},
		{
			Name: "sum", Summary: "The sum of the elements of an array, or of a function over a range or an array.", Params: series, Reduces: true,
			Rule:    sameKind, // for sum(v); with a function among the arguments no rule is asked
			Func:    func(c *value.Call) (value.Value, error) { return foldSeries(c, syntax.Add, value.Zero) },
			Example: "sum([1, 2, 3] kN) = 6 kN\nsum(i => i^2, 1, 10) = 385\nsum(d => π*d^2/4, [12, 16] mm) = 314.2 mm²",
		},
		{
			Name: "product", Summary: "The product of the elements of an array, or of a function over a range or an array.", Params: series, Reduces: true,
			Func:    func(c *value.Call) (value.Value, error) { return foldSeries(c, syntax.Mul, value.Plain(1)) },
			Example: "product([2, 3, 4] m) = 24 m³\nproduct(i => i, 1, 5) = 120",
		},
	}
}

func differentiate(c *value.Call) (value.Value, error) {
	x, order := c.Number("x"), c.Int("order")
	switch {
	case order < 0 || order > 5:
		return nil, c.Errorf("order", "the order of a derivative must be from 0 to 5")
	case order == 0:
		return c.Apply(c.Arg("f"), x)
	}
	s := sampleFunction(c, x.Kind)
	if _, err := s.at(x.X); err != nil { // here the function's warnings and checks count
		return nil, s.explain(err)
	}
	s.apply = c.Try
	return s.linear(
		func(f solve.Func) (float64, error) { return solve.Derivative(c.Context(), f, x.X, order) },
		func(y value.Kind) (value.Kind, error) { return slopeKind(y, x.Kind, order) })
}

func integrate(c *value.Call) (value.Value, error) {
	whole, hasOwnDomain := c.Arg("f").(interface{ Integral() (value.Value, error) })
	switch {
	case hasOwnDomain && !c.Has("a") && !c.Has("b"):
		return whole.Integral()
	case !value.IsCallable(c.Arg("f")):
		return nil, c.Errorf("f", "`integral` needs a function, but this is %s", c.Arg("f").Describe()).
			WithHint("write it as in `integral(x => x^2, 0, 1)`")
	case !c.Has("a") || !c.Has("b"):
		return nil, value.Errorf("the integral of a function needs both limits").WithHint("it is called as `integral({0}, a, b)`")
	}
	kind, err := rangeKind(c, "a", "b")
	if err != nil {
		return nil, err
	}
	s, a, b := sampleFunction(c, kind), c.Float("a"), c.Float("b")
	if a == b && value.Finite(a) {
		_, _ = s.at(a) // only for the dimension of the 0
	}
	nest := nestingOf(c)
	nested := nest.enter(c, s.point(insideRange(a, b)))
	defer nest.leave()
	result, err := s.linear(
		func(f solve.Func) (float64, error) { return nest.integrate(c.Context(), f, a, b, nested) },
		func(y value.Kind) (value.Kind, error) {
			if y.Mark == unit.OnScale {
				return y, c.Errorf("f", "a temperature on a scale cannot be integrated, as its zero is arbitrary").
					WithHint("subtract a reference temperature in the function, or convert with `-> K`")
			}
			return value.Product(syntax.Mul, y, changeOf(kind))
		})
	if err == nil && !s.nonzero && math.IsInf(b-a, 0) {
		c.Warn("the function is 0 wherever it was tried in this infinite range; if it has a narrow peak, give finite limits around it")
	}
	return result, err
}

// seriesTerms returns the number of terms of a sum or product, and what each is made from.
func seriesTerms(c *value.Call) (int, func(int) value.Value, error) {
	f, a, name := c.Arg("f"), c.Arg("a"), c.Builtin.Name
	forms := func(err *value.Error) error {
		return err.WithHint("it is called as `%s(v)`, `%[1]s(i => …, first, last)` or `%[1]s(x => …, v)`", name)
	}
	if !value.IsCallable(f) {
		if a != nil || c.Has("b") {
			return 0, nil, forms(c.Errorf("f", "with further arguments `%s` needs a function, but this is %s", name, f.Describe()))
		}
		if _, isNumber := value.AsComplex(f); isNumber {
			f = value.FromValues([]value.Value{f})
		}
		if terms, ok := f.(*value.Array); ok {
			return terms.Len(), terms.At, nil
		}
		return 0, nil, forms(c.Errorf("f", "`%s` needs an array or a function, but this is %s", name, f.Describe()))
	}
	switch a := a.(type) {
	case *value.Array:
		if !c.Has("b") {
			return a.Len(), a.At, nil
		}
	case *value.Table:
		if !c.Has("b") {
			return a.Rows(), func(i int) value.Value { return a.Row(i) }, nil
		}
	case value.Number:
		first := math.Round(a.X)
		if !a.Fits(unit.Plain) || !value.Near(a.X, first) || math.Abs(first) > 1<<53 {
			return 0, nil, forms(c.Errorf("a", "`%s` counts in whole numbers, but starts at %s", name, c.Show(a)))
		}
		if c.Has("b") {
			return int(max(0, c.Float("b")-first+1)), func(i int) value.Value { return value.Plain(first + float64(i)) }, nil
		}
	}
	return 0, nil, forms(value.Errorf("`%s` of a function needs two whole numbers, or one array", name))
}

func foldSeries(c *value.Call, op syntax.Op, empty value.Value) (value.Value, error) {
	count, source, err := seriesTerms(c)
	if err != nil {
		return nil, err
	}
	f, total := c.Arg("f"), empty
	if a, ok := f.(*value.Array); ok && op == syntax.Add {
		if x, kind, ok := a.Floats(); ok && kind.Mark != unit.OnScale && kind.Mark != unit.Literal && (len(x) > 0 || kind.Dim != unit.Plain) {
			return value.Number{X: carefulSum(x), Kind: kind.Computed()}, nil
		}
	}
	applies := value.IsCallable(f)
	for i := range count {
		term := source(i)
		if i%1024 == 0 && c.Context().Err() != nil {
			return nil, c.Context().Err()
		}
		if applies {
			if term, err = c.Apply(f, term); err != nil {
				return nil, withRemark(err, "in the term for "+c.Show(source(i)))
			}
		}
		// The first term meets the empty total too, so that a lone string or °C is refused like two.
		if total, err = value.Binary(op, total, term); err != nil {
			if n, ok := term.(value.Number); ok && n.Mark == unit.OnScale {
				return nil, c.Errorf("f", "temperatures on a scale have no %s", c.Builtin.Name).WithHint("for an average, use `mean`")
			}
			return nil, c.Errorf("f", "%v, at term %d of %d", err, i+1, count)
		}
	}
	return total, nil
}

// carefulSum adds with Neumaier's compensation, so that the error does not grow with the length.
func carefulSum(terms []float64) float64 {
	var sum, lost float64
	for _, x := range terms {
		next := sum + x
		if math.Abs(sum) >= math.Abs(x) {
			lost += (sum - next) + x
		} else {
			lost += (x - next) + sum
		}
		sum = next
	}
	if !value.Finite(sum) {
		return sum
	}
	return sum + lost
}
