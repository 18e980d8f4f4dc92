package eval

import (
	"math"
	"slices"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// Degrees and percentages are plain numbers, so no dimension shows that a ° or % is missing.

// isDegreeLike reports whether a unit is an angle other than the radian.
func isDegreeLike(u *unit.Unit) bool { return u != nil && u.IsAngle() && u.Size() != 1 }

// guardDegrees warns of sin(30), where a round number of degrees lacks its sign.
// If the angle is a function's parameter, the calls of that function are guarded instead.
func (r *resolver) guardDegrees(angle syntax.Expr) {
	r.noteAngle(angle)
	floats, kind, ok := r.knownNumbers(angle)
	unlikely := func(x float64) bool {
		return math.Abs(x) > 360 || math.Mod(x, 2.5) != 0 || math.Abs(x) > 90 && math.Mod(x, 15) != 0
	}
	if x := farthest(floats); ok && kind == (value.Kind{}) && math.Abs(x) >= 15 && !slices.ContainsFunc(floats, unlikely) {
		r.warnf(angle, "this angle is %s radians, not degrees", "write `%[1]s°` for degrees, or `%[1]s rad`", value.FormatNumber(x, 4))
	}
}

// noteAngle notes that a parameter is used as an angle.
func (r *resolver) noteAngle(e syntax.Expr) {
	if name, ok := syntax.Unwrap(e).(*syntax.Name); ok {
		if d := r.names.definition(name.Text); d != nil && !d.topLevel {
			d.isAngle = true
		}
	}
}

// guardAngleArguments applies guardDegrees to what a user's function takes as angles.
func (r *resolver) guardAngleArguments(e *syntax.Call) {
	callee, ok := e.Func.(*syntax.Name)
	if !ok || r.names.definition(callee.Text) == nil {
		return
	}
	f, ok := r.names.valueOf(callee).(*closure)
	for i := 0; ok && i < len(e.Args); i++ {
		for j, param := range f.declared {
			if name := e.Args[i].Name; param.isAngle && (name == nil && i == j || name != nil && name.Text == param.Name) {
				r.guardDegrees(e.Args[i].Value)
			}
		}
	}
}

// guardMixedAngles warns of 45° - φ/2 with φ := 30, where a plain number of over a turn is added to degrees.
func (r *resolver) guardMixedAngles(degrees, other syntax.Expr) {
	if angle, _ := r.known(degrees); !isDegreeLike(angle.Unit) {
		return
	}
	x := 1.0
	var unknown []factor
	for _, f := range appendFactors(nil, other, false) {
		floats, kind, ok := r.knownNumbers(f.Expr)
		switch y := farthest(floats); {
		case !ok:
			unknown = append(unknown, f)
		case kind != value.Kind{} || y == math.Pi:
			return
		case f.divides:
			x /= y
		default:
			x *= y
		}
	}
	if len(unknown) == 1 && !unknown[0].divides && math.Abs(x) >= 0.25 {
		r.noteAngle(unknown[0].Expr)
	} else if unknown == nil && math.Abs(x) > 2*math.Pi && value.Finite(x) {
		r.warnf(other, "this is %[1]s radians, not degrees", "give the angle its `°` where it is defined, or write `(%[2]s) rad`",
			value.FormatNumber(x, 4), r.file.Slice(other.Extent()))
	}
}

// guardBareLimit warns of φ <= 25 with φ in degrees, and of η <= 80 with η in %, which always hold.
func (p *place) guardBareLimit(n value.Number, bare float64) {
	size := math.Abs(bare)
	if math.Mod(bare, 0.5) == 0 && (isDegreeLike(n.Unit) && size > 2*math.Pi || n.Unit.IsRatio() && size >= 10 && math.Abs(n.X) <= 2) {
		p.warnOfBare(bare, n.Unit)
	}
}

// guardStep warns of 0°..90° step 15, which has one element.
func (n *interval) guardStep(ends value.Kind, step value.Number) {
	if u := ends.Unit; u != nil && (isDegreeLike(u) || u.IsRatio()) && step.Kind == (value.Kind{}) && math.Mod(step.X, 0.5) == 0 && math.Abs(step.X) >= 1 {
		n.step.at().warnOfBare(step.X, u)
	}
}

func (p *place) warnOfBare(x float64, u *unit.Unit) {
	number := value.FormatNumber(x, 6)
	p.machine.warn(p.file.Warningf(p.span, "the plain number %s counts as %s here", number, p.settings.Text(value.Number{X: x, Kind: value.KindOf(u)})).
		WithHint("give it a unit, as in `%s`", u.Attach(number)))
}

// LacksUnit reports whether bare numbers were plainly meant in a unit such as ° or %, as 7 for 7 %.
// Zeros need no unit, and a fraction is a fair way to give a percentage.
func LacksUnit(given value.Value, u *unit.Unit) bool {
	floats, kind, ok := numbersIn(given)
	size := math.Abs(farthest(floats))
	return ok && u.Dim == unit.Plain && u.Size() != 1 && kind.Unit == nil && kind.Mark != unit.Literal && size > 0 && (size > 1 || !u.IsRatio())
}

// guardFraction warns where 0.07 replaces a percentage, since 0.07 % may have been meant.
func (p *place) guardFraction(given value.Value, u *unit.Unit) {
	floats, kind, _ := numbersIn(given)
	if x := farthest(floats); kind == (value.Kind{}) && x != 0 {
		share := p.settings.Text(value.Number{X: x, Kind: value.KindOf(u)})
		p.machine.warn(p.file.Warningf(p.span, "the plain number %s counts as %s here", p.settings.Text(value.Plain(x)), share).
			WithHint("if that is meant, write `%s`", share))
	}
}

// givenTwice refuses [5 %, 2] %. The array alone no longer tells, since its elements are plain numbers together.
func (r *resolver) givenTwice(numbers syntax.Expr, u *unit.Unit) *source.Diagnostic {
	if array, ok := numbers.(*syntax.Array); ok && u.IsRatio() && !r.literal {
		for _, element := range slices.Concat(array.Rows...) {
			if n, _ := r.known(element); n.Unit != nil && n.Unit.IsRatio() {
				return r.file.Errorf(element.Extent(), "this already has a unit, so it cannot be given `%s`", u.Text).
					WithHint("give each element its own unit, and none to the array")
			}
		}
	}
	return nil
}

// isNumeral reports whether code is made of numbers without units, and nothing else.
func isNumeral(code syntax.Node) bool {
	numeral := true
	syntax.Inspect(code, func(n syntax.Node) bool {
		switch n.(type) {
		case *syntax.Number, *syntax.Unary, *syntax.Binary, *syntax.Group:
		default:
			numeral = false
		}
		return numeral
	})
	return numeral
}

// ambiguity refuses a computed plain number under a head such as [°]: atan(1/3) is an angle already, but 2*n may count degrees.
func (n *cellInUnit) ambiguity(x value.Complex) error {
	if n.unit.Dim != unit.Plain || n.unit.Size() == 1 || x.Z == 0 || isNumeral(n.tree) {
		return nil
	}
	return value.Errorf("this plain number could be the value itself, or its number of %s", n.unit.Text).
		WithHint("write `{0} -> %s` for the value, or `%s` for the number", n.unit.Text, n.unit.Attach("({0})"))
}

// guardRounding warns of round(35.4°), which rounds radians, and of floor(12.7 %), which is 0.
func (r *resolver) guardRounding(e *syntax.Call) {
	x, _ := r.known(e.Args[0].Value)
	if x.Dim != unit.Plain || x.Unit == nil || x.Unit.Size() == 1 || e.Args[0].Name != nil {
		return
	}
	if len(e.Args) > 1 {
		if step, ok := r.known(e.Args[1].Value); !ok || step.Unit != nil {
			return
		}
	}
	r.warnf(e, "`%[1]s` works on the plain number %[2]s here, not on %[3]s", "give a step with the unit, as in `%[1]s(%[4]s, %[5]s)`",
		r.file.Slice(e.Func.Extent()), value.FormatNumber(x.X, 4), r.settings.Text(x), r.file.Slice(e.Args[0].Value.Extent()), x.Unit.Attach("1"))
}
