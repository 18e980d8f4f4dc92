package stdlib

import (
	"math"
	"math/cmplx"

	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/internal/exponential"
)

// exactZero returns 0 for a sine or cosine that is smaller than the rounding of its angle,
// so that cos(90°) is 0 and tan(90°) an error.
func exactZero(y, angle float64) float64 {
	if size := math.Abs(angle); math.Abs(y) < 4e-16*size && size < 1e6 {
		return 0
	}
	return y
}

func sine(x float64) float64   { return exactZero(math.Sin(x), x) }
func cosine(x float64) float64 { return exactZero(math.Cos(x), x) }

// withinOne takes a number that rounding has put just past ±1 for ±1.
func withinOne(x float64) float64 {
	if size := math.Abs(x); size > 1 && size < 1+1e-14 {
		return math.Copysign(1, x)
	}
	return x
}

// reciprocal returns the function 1/f(x).
func (f plainFunction) reciprocal(name, summary, validity, example string) plainFunction {
	return plainFunction{name, summary, validity, example,
		func(x float64) float64 { return 1 / f.real(x) }, func(z complex128) complex128 { return 1 / f.complex(z) }}
}

// ofReciprocal returns the function f(1/x).
func (f plainFunction) ofReciprocal(name, summary, validity, example string) plainFunction {
	return plainFunction{name, summary, validity, example,
		func(x float64) float64 { return f.real(1 / x) }, func(z complex128) complex128 { return f.complex(1 / z) }}
}

func trigonometry() []*value.Builtin {
	const offRight, offStraight = "angles other than 90°, 270° and so on", "angles other than 0°, 180° and so on"
	sin := plainFunction{"sin", "The sine.", "", "sin(30°) = 0.5", sine, cmplx.Sin}
	cos := plainFunction{"cos", "The cosine.", "", "cos(60°) = 0.5", cosine, cmplx.Cos}
	tan := plainFunction{"tan", "The tangent.", offRight, "tan(45°) = 1", func(x float64) float64 { return sine(x) / cosine(x) }, cmplx.Tan}
	asin := plainFunction{"asin", "The angle with a sine, from -90° to 90°.", "-1 ≤ x ≤ 1", "asin(0.5) = 30°",
		func(x float64) float64 { return math.Asin(withinOne(x)) }, cmplx.Asin}
	acos := plainFunction{"acos", "The angle with a cosine, from 0° to 180°.", "-1 ≤ x ≤ 1", "acos(0.5) = 60°",
		func(x float64) float64 { x = withinOne(x); return 2 * math.Atan2(math.Sqrt(1-x), math.Sqrt(1+x)) }, cmplx.Acos}
	sinh := plainFunction{"sinh", "The hyperbolic sine.", "|x| ≤ 709", "sinh(1) = 1.175", exponential.Sinh, cmplx.Sinh}
	cosh := plainFunction{"cosh", "The hyperbolic cosine.", "|x| ≤ 709", "cosh(1) = 1.543", exponential.Cosh, cmplx.Cosh}
	tanh := plainFunction{"tanh", "The hyperbolic tangent.", "", "tanh(1) = 0.7616", exponential.Tanh, cmplx.Tanh}
	asinh := plainFunction{"asinh", "The inverse of sinh.", "", "asinh(1) = 0.8814", math.Asinh, cmplx.Asinh}
	acosh := plainFunction{"acosh", "The inverse of cosh.", "x ≥ 1", "acosh(2) = 1.317", math.Acosh, cmplx.Acosh}
	atanh := plainFunction{"atanh", "The inverse of tanh.", "-1 < x < 1", "atanh(0.5) = 0.5493", math.Atanh, cmplx.Atanh}
	ofAngles := plainFunctions(
		sin, cos, tan,
		tan.reciprocal("cot", "The cotangent.", offStraight, "cot(30°) = 1.732\ncot(90°) = 0"),
		cos.reciprocal("sec", "The secant.", offRight, "sec(60°) = 2"),
		sin.reciprocal("csc", "The cosecant.", offStraight, "csc(30°) = 2"),
	)
	for _, b := range ofAngles {
		b.Params[0].Angle = true
	}
	return append(append(ofAngles, plainFunctions(
		plainFunction{"sinc", "sin(x)/x, and 1 at 0.", "", "sinc(π/2) = 0.6366", overItself(sine), overItself(cmplx.Sin)},
		asin, acos,
		plainFunction{"atan", "The angle with a tangent, from -90° to 90°.", "", "atan(1) = 45°", math.Atan, cmplx.Atan},
		plainFunction{"acot", "The angle with a cotangent, from 0° to 180°.", "", "acot(-1) = 135°",
			func(x float64) float64 { return math.Atan2(1, x) }, func(z complex128) complex128 { return math.Pi/2 - cmplx.Atan(z) }},
		acos.ofReciprocal("asec", "The angle with a secant.", "|x| ≥ 1", "asec(2) = 60°"),
		asin.ofReciprocal("acsc", "The angle with a cosecant.", "|x| ≥ 1", "acsc(2) = 30°"),
		sinh, cosh, tanh,
		tanh.reciprocal("coth", "The hyperbolic cotangent.", "x ≠ 0", "coth(1) = 1.313"),
		cosh.reciprocal("sech", "The hyperbolic secant.", "", "sech(1) = 0.6481"),
		sinh.reciprocal("csch", "The hyperbolic cosecant.", "x ≠ 0", "csch(1) = 0.8509"),
		asinh, acosh, atanh,
		atanh.ofReciprocal("acoth", "The inverse of coth.", "|x| > 1", "acoth(2) = 0.5493"),
		acosh.ofReciprocal("asech", "The inverse of sech.", "0 < x ≤ 1", "asech(0.5) = 1.317"),
		asinh.ofReciprocal("acsch", "The inverse of csch.", "x ≠ 0", "acsch(1) = 0.8814"),
	)...),
		direction("atan2", "The angle from the x-axis to the point (x, y), from -180° to 180°. As in Mathcad, x comes first.", "atan2(-1 m, -1 m) = -135°", 0),
		direction("angle", "The angle from the x-axis to the point (x, y), from 0° to 360°.", "angle(-1 m, -1 m) = 225°", 2*math.Pi),
	)
}

func overItself[T float64 | complex128](f func(T) T) func(T) T {
	return func(x T) T {
		if x == 0 {
			return 1
		}
		return f(x) / x
	}
}

// direction returns a built-in for the angle of a point, which adds a turn to negative angles.
func direction(name, summary, example string, turn float64) *value.Builtin {
	return &value.Builtin{
		Name: name, Summary: summary, Example: example, Validity: "points other than (0, 0)",
		Params: []value.Param{value.Arg("x", value.Real, "the coordinate along the axis"), value.Arg("y", value.Real, "the one across it")},
		Rule: func(args []value.Kind) (value.Kind, error) {
			_, err := commonKind("take the angle between")(args)
			return value.Kind{}, err
		},
		Real2: func(x, y float64) float64 {
			if x == 0 && y == 0 {
				return math.NaN()
			}
			if y < 0 {
				return math.Atan2(y, x) + turn
			}
			return math.Atan2(math.Abs(y), x) // a negative zero is no direction
		},
	}
}
