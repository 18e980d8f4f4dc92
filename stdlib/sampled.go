package stdlib

import (
	"errors"
	"math"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/solve"
)

// A sampledFunction is a sheet's function of one variable, as the kernels see it: a function on bare
// floats for each part of each element of its value. It learns the kinds of the elements as it is
// called, since a branch may give a bare 0.
type sampledFunction struct {
	call     *value.Call
	f        value.Value
	variable value.Kind
	bare     bool // the variable is a plain number only because nothing gave it a dimension
	apply    func(value.Value, ...value.Value) (value.Value, error)

	model     value.Value // the first value that it gave
	kinds     []value.Kind
	isComplex []bool
	known     map[float64][]complex128 // saves calls for the further parts
	succeeded bool
	nonzero   bool  // some value was not 0
	fatal     error // a fault that no stepping back may hide
}

func sampleFunction(c *value.Call, variable value.Kind) *sampledFunction {
	return &sampledFunction{call: c, f: c.Arg("f"), variable: variable.Computed(), apply: c.Apply,
		bare: variable.Mark == unit.Literal && variable.Dim == unit.Plain}
}

func (s *sampledFunction) point(x float64) value.Number { return value.Number{X: x, Kind: s.variable} }

// admit checks element i of a value against what the function gave before.
func (s *sampledFunction) admit(i int, leaf value.Value, x float64) (complex128, error) {
	z, ok := value.AsComplex(leaf)
	switch {
	case !ok:
		return 0, s.call.Errorf("f", "the function must give numbers, but gives %s", leaf.Describe())
	case !s.succeeded:
		s.kinds, s.isComplex = append(s.kinds, z.Kind), append(s.isComplex, false)
	case i >= len(s.kinds):
		return 0, s.changesSize(x)
	case z.Kind != s.kinds[i]:
		kind, err := value.Common("mix", s.kinds[i], z.Kind)
		if err != nil {
			return 0, s.call.Errorf("f", "the function gives %s at %s, but %s elsewhere", z.Kind.Describe(), s.call.Show(s.point(x)), s.kinds[i].Describe())
		}
		s.kinds[i] = kind
	}
	// A part that is only the rounding of the other could never be integrated to a relative accuracy.
	if re, im := math.Abs(real(z.Z)), math.Abs(imag(z.Z)); im <= 1e-15*re {
		z.Z = complex(real(z.Z), 0)
	} else if s.isComplex[i] = true; re <= 1e-15*im {
		z.Z = complex(0, imag(z.Z))
	}
	return z.Z, nil
}

func (s *sampledFunction) changesSize(x float64) error {
	return s.call.Errorf("f", "the value of the function changes in size at %s", s.call.Show(s.point(x)))
}

func (s *sampledFunction) at(x float64) ([]complex128, error) {
	if elements, ok := s.known[x]; ok || s.fatal != nil {
		return elements, s.fatal
	}
	v, err := s.apply(s.f, s.point(x))
	if err != nil {
		return nil, &failureAt{x, err}
	}
	elements := make([]complex128, 0, len(s.kinds))
	s.fatal = eachLeaf(v, func(leaf value.Value) error {
		z, err := s.admit(len(elements), leaf, x)
		elements, s.nonzero = append(elements, z), s.nonzero || z != 0
		return err
	})
	switch {
	case s.fatal != nil:
	case len(elements) == 0:
		s.fatal = s.call.Errorf("f", "the function gives an empty array")
	case len(elements) != len(s.kinds):
		s.fatal = s.changesSize(x)
	case !s.succeeded:
		if s.model, s.succeeded = v, true; len(elements) > 1 || s.isComplex[0] {
			s.known = map[float64][]complex128{}
		}
	}
	if s.known != nil && len(s.known)*len(elements) < 1<<20 {
		s.known[x] = elements
	}
	return elements, s.fatal
}

// A failureAt is an error of the function, and where it was called.
type failureAt struct {
	x float64
	error
}

func (e *failureAt) Unwrap() error { return e.error }

// part returns the real or imaginary part of an element.
func (s *sampledFunction) part(element int, imaginary bool) solve.Func {
	return func(x float64) (float64, error) {
		elements, err := s.at(x)
		switch {
		case err != nil:
			return 0, err
		case imaginary:
			return imag(elements[element]), nil
		}
		return real(elements[element]), nil
	}
}

// linear applies a linear operator to every part of the function, and gives the results the shape of its value.
func (s *sampledFunction) linear(operator func(solve.Func) (float64, error), kindOf func(value.Kind) (value.Kind, error)) (value.Value, error) {
	var results []complex128
	for i := 0; i == 0 || i < len(s.kinds); i++ {
		re, err := operator(s.part(i, false))
		im := 0.0
		if err == nil && s.succeeded && s.isComplex[i] {
			im, err = operator(s.part(i, true))
		}
		if err = s.explain(err); err != nil {
			return nil, err
		}
		results = append(results, complex(re, im))
	}
	if !s.succeeded {
		return value.Zero, nil
	}
	i := -1
	return mapLeaves(s.model, func(value.Value) (value.Value, error) {
		if i++; s.kinds[i].Mark == unit.Literal && results[i] == 0 {
			return value.Zero, nil
		}
		kind, err := kindOf(s.kinds[i].Computed())
		return value.FromComplex(results[i], kind), err
	})
}

// explain words a kernel's error with the unit of the variable.
func (s *sampledFunction) explain(err error) error {
	if s.fatal != nil {
		return s.fatal
	}
	var failure *failureAt
	if !errors.As(err, &failure) {
		return nearPoint(s.call, err, s.variable)
	}
	err = withRemark(failure.error, "the function was called with "+s.call.Show(s.point(failure.x)))
	if s.bare && !s.succeeded {
		err = withRemark(err, bareVariable)
	}
	return err
}

const bareVariable = "a bare 0 or ∞ makes the variable a plain number; if it has a dimension, write the 0 with a unit, as in `0 m` or `0 s`"

// nearPoint shows the place of a kernel's failure in the unit of the variable.
func nearPoint(c *value.Call, err error, variable value.Kind) error {
	var point *solve.PointError
	if !errors.As(err, &point) {
		return err
	}
	text := point.Reason + " near " + c.Show(value.Number{X: point.At, Kind: variable})
	if point.Cause != nil {
		return withRemark(point.Cause, text)
	}
	return errors.New(text)
}

// rangeKind returns the kind of a variable that runs between two arguments.
func rangeKind(c *value.Call, from, to string) (value.Kind, error) {
	a, b := c.Complex(from).Kind, c.Complex(to).Kind
	kind, err := value.Common("run between", a, b)
	if err != nil && (a.Fits(b.Dim) || b.Fits(a.Dim)) {
		return kind, c.Errorf(to, "%v", err) // such as a bare 0 beside °C
	} else if err != nil {
		refusal := c.Errorf(to, "`%s` and `%s` of `%s` must be alike, but are %s and %s", from, to, c.Builtin.Name, a.Describe(), b.Describe())
		copy(refusal.Labels, c.Errorf(from, "").Labels)
		return kind, refusal
	}
	return kind, nil
}

// changeOf returns the kind of a difference of two numbers of kind k, for use as a factor.
func changeOf(k value.Kind) value.Kind {
	if k.Mark == unit.OnScale {
		return value.Kind{Dim: k.Dim, Mark: unit.Difference}
	}
	if k.Dim == unit.Plain {
		return value.Kind{}
	}
	return k.Computed()
}

// slopeKind returns the kind of the derivative of y to x, of an order.
func slopeKind(y, x value.Kind, order int) (value.Kind, error) {
	if order == 0 {
		return y.Computed(), nil
	}
	below, err := value.Power(changeOf(x), value.Kind{}, float64(order))
	if err != nil {
		return below, err
	}
	return value.Product(syntax.Div, changeOf(y), below)
}
