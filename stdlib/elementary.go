package stdlib

import (
	"math"
	"math/cmplx"

	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/internal/exponential"
)

// A plainFunction is a function of one plain number. A real argument never gives a complex result.
type plainFunction struct {
	name, summary, validity, example string

	real    func(float64) float64
	complex func(complex128) complex128
}

func (f plainFunction) builtin() *value.Builtin {
	return &value.Builtin{
		Name: f.name, Summary: f.summary, Validity: f.validity, Example: f.example,
		Params: []value.Param{value.Arg("x", value.Scalar, "a plain number").In(unit.Plain)},
		Rule:   value.Gives(unit.Plain), Real1: f.real,
		Func: func(c *value.Call) (value.Value, error) {
			if z, ok := c.Arg("x").(value.Complex); ok {
				return value.Complex{Z: f.complex(z.Z)}, nil
			}
			return value.Plain(math.NaN()), nil
		},
	}
}

func plainFunctions(functions ...plainFunction) []*value.Builtin {
	builtins := make([]*value.Builtin, len(functions))
	for i, f := range functions {
		builtins[i] = f.builtin()
	}
	return builtins
}

// sameKind is the rule of a function whose result is like its first argument.
func sameKind(args []value.Kind) (value.Kind, error) { return args[0].Computed(), nil }

// commonKind returns the rule of a function whose arguments and result are all alike.
func commonKind(verb string) func([]value.Kind) (value.Kind, error) {
	return func(args []value.Kind) (value.Kind, error) {
		kind, from := args[0], 0
		for i, next := range args[1:] {
			common, err := value.Common(verb, kind, next)
			if refusal, ok := err.(*value.Error); ok {
				refusal.Labels = make([]string, len(args))
				refusal.Labels[from], refusal.Labels[i+1] = kind.Describe(), next.Describe()
				if len(args) > 2 {
					refusal.Hint = "" // it is worded for two operands
				}
				return kind, refusal
			}
			if kind.Mark == unit.Literal {
				from = i + 1
			}
			kind = common
		}
		return kind, nil
	}
}

// partOf returns a built-in that takes a real measure of a number.
func partOf(name, summary, example string, rule func([]value.Kind) (value.Kind, error), part func(complex128) float64) *value.Builtin {
	return &value.Builtin{
		Name: name, Summary: summary, Example: example, Rule: rule,
		Params: []value.Param{value.Arg("z", value.Scalar, "a real or complex number")},
		Real1:  func(x float64) float64 { return part(complex(x, 0)) },
		Func: func(c *value.Call) (value.Value, error) {
			z := c.Complex("z")
			kind, err := rule([]value.Kind{z.Kind})
			return value.Number{X: part(z.Z), Kind: kind}, err
		},
	}
}

func elementary() []*value.Builtin {
	abs := partOf("abs", "The absolute value; of an array, that of each element.", "abs(-3 kN) = 3 kN\nabs(3 + 4i) = 5", sameKind, cmplx.Abs)
	abs.Real1 = math.Abs
	return append(plainFunctions(
		plainFunction{"exp", "e to the power x.", "x ≤ 709", "exp(1) = 2.718", exponential.Exp, cmplx.Exp},
		plainFunction{"ln", "The natural logarithm.", "x > 0", "ln(10) = 2.303", math.Log, cmplx.Log},
	), logarithm(), squareRoot(), nthRoot(), abs,
		&value.Builtin{
			Name: "sign", Summary: "1 for a positive number, -1 for a negative one, and 0 for zero.", Example: "sign(-2 m) = -1",
			Params: []value.Param{value.Arg("x", value.Real, "a quantity")}, Rule: value.Gives(unit.Plain),
			Real1: func(x float64) float64 {
				if x == 0 {
					return 0
				}
				return math.Copysign(1, x)
			},
		},
		&value.Builtin{
			Name: "hypot", Summary: "The root of the sum of two squares.", Example: "hypot(3 kN, 4 kN) = 5 kN",
			Params: []value.Param{value.Arg("x", value.Real, "a quantity"), value.Arg("y", value.Real, "one of the same dimension")},
			Rule:   commonKind("combine"), Real2: math.Hypot,
		},
		partOf("Re", "The real part.", "Re((3 + 4i) V) = 3 V", sameKind, func(z complex128) float64 { return real(z) }),
		partOf("Im", "The imaginary part.", "Im((3 + 4i) V) = 4 V", sameKind, func(z complex128) float64 { return imag(z) }),
		partOf("arg", "The angle of a complex number, from -π to π.", "arg(1 + 1i) = 45°", value.Gives(unit.Plain), cmplx.Phase),
		&value.Builtin{
			Name: "conj", Summary: "The complex conjugate.", Example: "conj(3 + 4i) = 3 - 4i",
			Params: []value.Param{value.Arg("z", value.Scalar, "a real or complex number")}, Rule: sameKind,
			Func: func(c *value.Call) (value.Value, error) {
				return value.FromComplex(cmplx.Conj(c.Complex("z").Z), c.Complex("z").Computed()), nil
			},
		},
	)
}

func logarithm() *value.Builtin {
	return &value.Builtin{
		Name: "log", Elsewhere: []string{"log10", "log2", "lg"},
		Summary: "The logarithm to base 10, or to another base. For base e, use `ln`.",
		Params: []value.Param{
			value.Arg("x", value.Scalar, "a plain number").In(unit.Plain),
			value.Quantity("base", unit.Plain, "the base").Or(10),
		},
		Validity: "x > 0, and a positive base other than 1", Example: "log(1000) = 3\nlog(8, 2) = 3",
		Rule: value.Gives(unit.Plain),
		Real2: func(x, base float64) float64 {
			if base <= 0 {
				return math.NaN()
			}
			y := math.Log(x) / math.Log(base)
			if whole := math.Round(y); math.Abs(y-whole) < 1e-13 && math.Pow(base, whole) == x {
				return whole
			}
			return y
		},
		Func: func(c *value.Call) (value.Value, error) {
			if z, ok := c.Arg("x").(value.Complex); ok && c.Float("base") > 0 {
				return value.Complex{Z: cmplx.Log(z.Z) / complex(math.Log(c.Float("base")), 0)}, nil
			}
			return value.Plain(math.NaN()), nil
		},
	}
}

func squareRoot() *value.Builtin {
	rule := func(args []value.Kind) (value.Kind, error) { return value.Power(args[0], value.Kind{}, 0.5) }
	return &value.Builtin{
		Name: "sqrt", Summary: "The square root. A negative number has one only if it is written as complex.",
		Params:   []value.Param{value.Arg("x", value.Scalar, "a quantity")},
		Validity: "x ≥ 0", Example: "sqrt(16 m²) = 4 m\nsqrt(-4 + 0i) = 2i",
		Rule: rule, Real1: math.Sqrt,
		Func: func(c *value.Call) (value.Value, error) {
			z, ok := c.Arg("x").(value.Complex)
			if !ok {
				return nil, c.Errorf("x", "sqrt of a negative number has no real value").WithHint("for a complex root, write `sqrt({0} + 0i)`")
			}
			kind, err := rule([]value.Kind{z.Kind})
			return value.Complex{Z: cmplx.Sqrt(z.Z), Kind: kind}, err
		},
	}
}

func nthRoot() *value.Builtin {
	return &value.Builtin{
		Name: "nthroot", Summary: "The real n-th root. An odd root of a negative number is negative.",
		Params:   []value.Param{value.Arg("x", value.Real, "a quantity"), value.Arg("n", value.Integer, "the degree")},
		Validity: "n ≥ 1, and x ≥ 0 if n is even", Example: "nthroot(-8 m³, 3) = -2 m",
		Func: func(c *value.Call) (value.Value, error) {
			x, n := c.Number("x"), c.Float("n")
			if n < 1 || x.X < 0 && math.Mod(n, 2) == 0 {
				return value.Plain(math.NaN()), nil
			}
			root := math.Copysign(math.Pow(math.Abs(x.X), 1/n), x.X)
			if n == 3 {
				root = math.Cbrt(x.X)
			}
			kind, err := value.Power(x.Kind, value.Kind{}, 1/n)
			return value.Number{X: root, Kind: kind}, err
		},
	}
}
