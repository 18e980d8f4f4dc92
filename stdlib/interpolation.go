package stdlib

import (
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/internal/samples"
)

func interpolationPoint() value.Param {
	return value.Arg("x", value.Real, "where the value is wanted").Temperatures()
}

func interpolations() []*value.Builtin {
	spline := func(name, summary, result string, ends samples.Ends) *value.Builtin {
		example := "vx := [0, 1, 2, 3] s\nvy := [0, 1, 8, 27] m\ninterp(" + name + "(vx, vy), vx, vy, 0.5 s) = " + result
		return ofPairs(name, "The cubic spline through points, for `interp`, "+summary, example, 2, func(c *value.Call, d pairedData) (value.Value, error) {
			if err := checkRising(c, "vx", c.Array("vx")); err != nil {
				return nil, err
			}
			kind, err := slopeKind(d.yKind, d.xKind, 2)
			return curveVector(splineCurve, int(ends), leavesOf(value.FromFloats(samples.Curvatures(d.x, d.y, ends), kind))), err
		})
	}
	return []*value.Builtin{
		{
			Name: "linterp", Elsewhere: []string{"interp1", "interpolate"},
			Summary: "Linear interpolation in a table whose x rise. Beyond its ends it extrapolates, with a warning.",
			Params:  pairedParams(interpolationPoint()), Example: "linterp([0, 2, 6] m, [0, 10, 12] kN, 3 m) = 10.5 kN",
			Func: func(c *value.Call) (value.Value, error) {
				d, i, err := locateInTable(c)
				if err != nil {
					return nil, err
				}
				return value.Number{X: samples.Interpolate(d.x, d.y, i, 0, 0, c.Float("x")), Kind: d.yKind}, nil
			},
		},
		spline("lspline", "without curvature at its ends.", "0.2 m", samples.Straight),
		spline("pspline", "with parabolas as its end pieces.", "-0.0625 m", samples.Parabolic),
		spline("cspline", "with one cubic over the last two pieces at each end.", "0.125 m", samples.Cubic),
		{
			Name: "interp", Summary: "The value of a spline or a fitted polynomial. Beyond the points it extrapolates, with a warning.", Func: evaluateCurve,
			Params:  append([]value.Param{value.Arg("vs", value.Vector, "what `lspline`, `pspline`, `cspline` or `regress` gave for these points")}, pairedParams(interpolationPoint())...),
			Example: "vx := [0, 1, 2] m\nvy := [0, 1, 4] kN\nvs := cspline(vx, vy)\ninterp(vs, vx, vy, [0.5, 1.5] m) = [0.25, 2.25] kN",
		},
	}
}

// As in Mathcad, a curve is a vector: its sort, the length of this head, its ends or degree, and then its numbers.
const (
	splineCurve     = 0
	polynomialCurve = 3
	curveHead       = 3
)

func curveVector(sort, detail int, numbers []value.Value) *value.Array {
	head := []value.Value{value.Plain(float64(sort)), value.Plain(curveHead), value.Plain(float64(detail))}
	return value.FromValues(append(head, numbers...))
}

// knownRising holds the latest long vectors that passed checkRising, so that a look-up in a loop takes
// logarithmic time. Arrays never change.
var knownRising [8]atomic.Pointer[value.Array]

func checkRising(c *value.Call, name string, v *value.Array) error {
	known := &knownRising[v.Len()%len(knownRising)]
	if known.Load() == v {
		return nil
	}
	x, _, _ := v.Floats()
	for i := 1; i < len(x); i++ {
		if x[i] <= x[i-1] {
			return c.Errorf(name, "`%s` must rise, but %s follows %s %s", name, c.Show(v.At(i)), c.Show(v.At(i-1)), v.Place(i)).
				WithHint("put them in rising order, with no value twice")
		}
	}
	if len(x) > 100 {
		known.Store(v)
	}
	return nil
}

// checkWithinData refuses an x that is unlike the data, and warns of one beyond them.
func checkWithinData(c *value.Call, low, high float64, kind value.Kind) error {
	x := c.Number("x")
	if _, err := value.Common("compare", x.Kind, kind); err != nil {
		return c.Errorf("x", "`x` must be like the x of the points: %v", err)
	}
	if slack := 1e-12 * max(math.Abs(low), math.Abs(high)); x.X < low-slack || x.X > high+slack {
		show := func(x float64) string { return c.Show(value.Number{X: x, Kind: kind}) }
		c.Warn(fmt.Sprintf("this extrapolates: %s lies outside the points, which run from %s to %s", show(x.X), show(low), show(high)))
	}
	return nil
}

// locateInTable returns the points, and the piece for the argument x.
func locateInTable(c *value.Call) (d pairedData, piece int, err error) {
	if d, err = pairedArguments(c, 2); err != nil {
		return d, 0, err
	}
	if err = checkRising(c, "vx", c.Array("vx")); err != nil {
		return d, 0, err
	}
	if !value.Finite(d.x[len(d.x)-1] - d.x[0]) {
		return d, 0, c.Errorf("vx", "the x of the points must be finite")
	}
	return d, samples.Piece(d.x, c.Float("x")), checkWithinData(c, d.x[0], d.x[len(d.x)-1], d.xKind)
}

// curveNumber returns element i of vs, or NaN if there is no such number of that dimension.
func curveNumber(vs *value.Array, i int, dim unit.Dim) float64 {
	if i < vs.Len() {
		if n, ok := vs.At(i).(value.Number); ok && n.Fits(dim) {
			return n.X
		}
	}
	return math.NaN()
}

func foreignCurve(c *value.Call) error {
	return c.Errorf("vs", "`vs` is not what `lspline`, `pspline`, `cspline` or `regress` gives for these points").
		WithHint("write `interp(cspline({1}, {2}), {1}, {2}, {3})`")
}

func evaluateCurve(c *value.Call) (value.Value, error) {
	vs := c.Array("vs")
	sort, head := curveNumber(vs, 0, unit.Plain), curveNumber(vs, 1, unit.Plain)
	if sort == polynomialCurve && head == curveHead && curveNumber(vs, 2, unit.Plain) == float64(vs.Len()-curveHead-1) {
		return evaluatePolynomial(c, vs)
	}
	d, i, err := locateInTable(c)
	if err != nil {
		return nil, err
	}
	if sort != splineCurve || head != curveHead || vs.Len() != curveHead+len(d.x) {
		return nil, foreignCurve(c)
	}
	dim := d.yKind.Dim.Div(d.xKind.Dim.Pow(2, 1))
	m := func(knot int) float64 { return curveNumber(vs, curveHead+knot, dim) }
	for knot := max(i, 1); knot <= min(i+1, len(d.x)-2); knot++ {
		if !samples.Smooth(d.x, d.y, knot, [3]float64{m(knot - 1), m(knot), m(knot + 1)}) {
			return nil, foreignCurve(c)
		}
	}
	return value.Number{X: samples.Interpolate(d.x, d.y, i, m(i), m(i+1), c.Float("x")), Kind: d.yKind}, nil
}

func evaluatePolynomial(c *value.Call, vs *value.Array) (value.Value, error) {
	d, err := pairedArguments(c, 1)
	if err == nil {
		err = checkWithinData(c, slices.Min(d.x), slices.Max(d.x), d.xKind)
	}
	if err != nil {
		return nil, err
	}
	x, y, gross := c.Float("x"), 0.0, 0.0
	for power := vs.Len() - curveHead - 1; power >= 0; power-- {
		a := curveNumber(vs, curveHead+power, d.yKind.Dim.Div(d.xKind.Dim.Pow(power, 1)))
		if math.IsNaN(a) {
			return nil, foreignCurve(c)
		}
		y, gross = y*x+a, gross*math.Abs(x)+math.Abs(a)
	}
	if gross > 1e9*max(math.Abs(y), -slices.Min(d.y), slices.Max(d.y)) {
		return nil, value.Errorf("the terms of this polynomial cancel, and leave too few digits").WithHint("use `polyfit`, which keeps them")
	}
	return value.Number{X: y, Kind: d.yKind}, nil
}
