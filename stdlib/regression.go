package stdlib

import (
	"context"
	"math"
	"slices"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/internal/samples"
)

// pairedData is the arguments vx and vy.
type pairedData struct {
	x, y         []float64
	xKind, yKind value.Kind
}

func pairedParams(more ...value.Param) []value.Param {
	return append([]value.Param{
		value.Arg("vx", value.Reals, "the x of the points").Temperatures(),
		value.Arg("vy", value.Reals, "their y").Temperatures(),
	}, more...)
}

func pairedArguments(c *value.Call, least int) (d pairedData, err error) {
	d.x, d.xKind = c.Floats("vx")
	d.y, d.yKind = c.Floats("vy")
	switch {
	case len(d.x) != len(d.y):
		err = c.Errorf("vy", "`vx` has %s and `vy` has %d; they must pair up", value.Plural(len(d.x), "element"), len(d.y))
	case len(d.x) < least:
		err = c.Errorf("vx", "`%s` needs at least %s, but gets %d", c.Builtin.Name, value.Plural(least, "point"), len(d.x))
	}
	return d, err
}

// ofPairs returns a built-in of at least some finite points.
func ofPairs(name, summary, example string, least int, f func(*value.Call, pairedData) (value.Value, error), more ...value.Param) *value.Builtin {
	return &value.Builtin{
		Name: name, Summary: summary, Example: example, Params: pairedParams(more...),
		Func: func(c *value.Call) (value.Value, error) {
			d, err := pairedArguments(c, least)
			if err != nil {
				return nil, err
			}
			if !value.AllFinite(d.x) || !value.AllFinite(d.y) {
				return nil, value.Errorf("`%s` needs finite values, but gets ∞", name)
			}
			return f(c, d)
		},
	}
}

// crossSum returns the sum of the products of the deviations from the means.
func (d pairedData) crossSum() float64 {
	xMean, yMean, products := meanOf(d.x), meanOf(d.y), make([]float64, len(d.x))
	for i := range products {
		products[i] = (d.x[i] - xMean) * (d.y[i] - yMean)
	}
	return carefulSum(products)
}

func (d pairedData) correlation(c *value.Call) (float64, error) {
	spread := math.Sqrt(centralSum(d.x, 2)) * math.Sqrt(centralSum(d.y, 2))
	if spread == 0 {
		return 0, value.Errorf("`%s` needs vectors that both vary, but one holds the same value throughout", c.Builtin.Name)
	}
	return min(max(d.crossSum()/spread, -1), 1), nil
}

func (d pairedData) slope(c *value.Call) (value.Number, error) {
	squares := centralSum(d.x, 2)
	if squares == 0 {
		return value.Number{}, c.Errorf("vx", "no line fits points that all have the same x")
	}
	kind, err := slopeKind(d.yKind, d.xKind, 1)
	return value.Number{X: d.crossSum() / squares, Kind: kind}, err
}

// needsAbsoluteX refuses coefficients that would refer to x = 0 on a scale.
func (d pairedData) needsAbsoluteX() error {
	if d.xKind.Mark != unit.OnScale {
		return nil
	}
	return value.Errorf("the coefficients depend on where x is zero, which is arbitrary for a temperature on a scale").
		WithHint("subtract `0 °C` from the x, or convert them with `-> K`")
}

func (d pairedData) line(c *value.Call) (intercept, slope value.Number, err error) {
	if slope, err = d.slope(c); err == nil {
		err = d.needsAbsoluteX()
	}
	return value.Number{X: meanOf(d.y) - slope.X*meanOf(d.x), Kind: d.yKind}, slope, err
}

func regressions() []*value.Builtin {
	const points = "([1, 2, 3] s, [2, 4, 7] m)"
	degree := value.Arg("n", value.Integer, "the degree")
	polyfit := ofPairs("polyfit", "The polynomial of degree n that fits points best, as a function of x. It warns when it extrapolates.",
		"p := polyfit([0, 1, 2, 3] s, [1, 2, 5, 10] m, 2)\np(1.5 s) = 3.25 m\np.coefficients[2] = 1 m/s²", 1, fitPolynomialFunction, degree)
	polyfit.Fields = []value.Param{value.Arg("coefficients", value.Vector, "of the powers of x, the constant first")}
	return []*value.Builtin{
		ofPairs("corr", "Pearson's coefficient of correlation.", "corr"+points+" = 0.9934", 2, func(c *value.Call, d pairedData) (value.Value, error) {
			r, err := d.correlation(c)
			return value.Plain(r), err
		}),
		ofPairs("cvar", "The covariance of a whole population, which divides by n.", "cvar"+points+" = 1.667 m*s", 1, func(_ *value.Call, d pairedData) (value.Value, error) {
			kind, err := value.Product(syntax.Mul, changeOf(d.xKind), changeOf(d.yKind))
			return value.Number{X: d.crossSum() / float64(len(d.x)), Kind: kind}, err
		}),
		ofPairs("slope", "The slope of the least-squares line.", "slope"+points+" = 2.5 m/s", 2, func(c *value.Call, d pairedData) (value.Value, error) {
			return d.slope(c)
		}),
		ofPairs("intercept", "The value of the least-squares line at x = 0.", "intercept"+points+" = -0.6667 m", 2, func(c *value.Call, d pairedData) (value.Value, error) {
			intercept, _, err := d.line(c)
			return intercept, err
		}),
		ofPairs("line", "The intercept and the slope of the least-squares line.", "line"+points+" = [-0.6667 m, 2.5 m/s]", 2, func(c *value.Call, d pairedData) (value.Value, error) {
			intercept, slope, err := d.line(c)
			return value.FromValues([]value.Value{intercept, slope}), err
		}),
		ofPairs("stderr", "The standard deviation of the points about the least-squares line, which divides by n − 2.", "stderr"+points+" = 0.4082 m", 3, scatterAboutLine),
		polyfit,
		ofPairs("regress", "The fit of `polyfit`, as a vector for `interp`: 3, 3 and n, and then the coefficients with the constant first.",
			"regress([0, 1, 2, 3], [1, 3, 7, 13], 2) = [3, 3, 2, 1, 1, 1]", 1, fitPolynomialVector, degree),
		ofPairs("linfit", "The factors with which a sum of given functions of x fits points best.",
			"linfit([1, 2, 4] m, [3, 3, 4.5] kN, x => [x, 1/x]) = [1 kN/m, 2 kN*m]", 1, fitCombination,
			value.Arg("f", value.Callable, "a function of x that gives a vector of the terms")),
	}
}

func scatterAboutLine(c *value.Call, d pairedData) (value.Value, error) {
	slope, err := d.slope(c)
	if err != nil {
		return nil, err
	}
	rest := make([]float64, len(d.x))
	for i := range rest {
		rest[i] = d.y[i] - slope.X*(d.x[i]-d.x[0])
	}
	kind, err := value.Sum(syntax.Sub, d.yKind, d.yKind)
	return value.Number{X: math.Sqrt(centralSum(rest, 2) / float64(len(rest)-2)), Kind: kind}, err
}

// A fittedPolynomial is what polyfit returns.
type fittedPolynomial struct {
	polynomial samples.Polynomial
	data       pairedData
	function   *value.Builtin
}

func (*fittedPolynomial) Describe() string            { return "a fitted polynomial" }
func (p *fittedPolynomial) AsBuiltin() *value.Builtin { return p.function }
func (*fittedPolynomial) FieldNames() []string        { return []string{"coefficients"} }

func (p *fittedPolynomial) Field(_ context.Context, name string) (value.Value, error) {
	if name != "coefficients" {
		return nil, nil
	}
	coefficients, err := p.coefficients()
	return value.FromValues(coefficients), err
}

func (p *fittedPolynomial) coefficients() (items []value.Value, err error) {
	for power, a := range p.polynomial.Coefficients() {
		kind, err := slopeKind(p.data.yKind, p.data.xKind, power)
		if err != nil {
			return nil, err
		}
		if !value.Finite(a) {
			return nil, value.Errorf("the coefficient of x^%d overflows", power)
		}
		items = append(items, value.Number{X: a, Kind: kind})
	}
	return items, p.data.needsAbsoluteX()
}

func fitPolynomialTo(c *value.Call, d pairedData) (*fittedPolynomial, error) {
	const maxDegree = 25
	degree := c.Int("n")
	switch {
	case degree < 0 || degree > maxDegree:
		return nil, c.Errorf("n", "the degree must be from 0 to %d", maxDegree)
	case degree >= len(d.x):
		return nil, c.Errorf("n", "a polynomial of degree %d needs at least %d points, but there are %d", degree, degree+1, len(d.x))
	}
	if err := value.CheckCount(float64(len(d.x) * (degree + 1))); err != nil {
		return nil, err
	}
	polynomial, err := samples.FitPolynomial(d.x, d.y, degree)
	return &fittedPolynomial{polynomial: polynomial, data: d}, err
}

func fitPolynomialFunction(c *value.Call, d pairedData) (value.Value, error) {
	p, err := fitPolynomialTo(c, d)
	if err != nil {
		return nil, err
	}
	low, high := slices.Min(d.x), slices.Max(d.x)
	p.function = &value.Builtin{
		Name: "polynomial", Params: []value.Param{interpolationPoint()},
		Func: func(c *value.Call) (value.Value, error) {
			return value.Number{X: p.polynomial.At(c.Float("x")), Kind: d.yKind}, checkWithinData(c, low, high, d.xKind)
		},
	}
	return p, nil
}

func fitPolynomialVector(c *value.Call, d pairedData) (value.Value, error) {
	p, err := fitPolynomialTo(c, d)
	if err != nil {
		return nil, err
	}
	coefficients, err := p.coefficients()
	return curveVector(polynomialCurve, c.Int("n"), coefficients), err
}

func fitCombination(c *value.Call, d pairedData) (value.Value, error) {
	if d.yKind.Mark == unit.OnScale {
		return nil, c.Errorf("vy", "a temperature on a scale is no sum of terms").WithHint("subtract `0 °C` from the y, or convert them with `-> K`")
	}
	s := sampleFunction(c, d.xKind)
	var terms []float64
	for _, x := range d.x {
		row, err := s.at(x)
		if err != nil {
			return nil, s.explain(err)
		}
		if err := value.CheckCount(float64(len(row) * len(d.x))); err != nil {
			return nil, err
		}
		for _, term := range row {
			terms = append(terms, real(term))
		}
	}
	if slices.Contains(s.isComplex, true) || !value.AllFinite(terms) {
		return nil, c.Errorf("f", "the terms must be real and finite")
	}
	factors, err := samples.LeastSquares(terms, d.y)
	items := make([]value.Value, len(factors))
	for j, factor := range factors {
		kind, err := value.Product(syntax.Div, d.yKind, s.kinds[j].Computed())
		if err != nil {
			return nil, c.Errorf("f", "%v", err)
		}
		items[j] = value.Number{X: factor, Kind: kind}
	}
	return value.FromValues(items), err
}
