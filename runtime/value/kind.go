package value

import (
	"fmt"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
)

// A Kind is all there is to a number but its magnitude. The zero value is that of a plain number.
type Kind struct {
	Dim  unit.Dim
	Mark unit.Mark
	Unit *unit.Unit // the unit to show it in, or nil for the default
}

// TruthKind is the kind of true and false.
var TruthKind = Kind{Mark: unit.Truth}

// KindOf returns the kind of a number that is written with a unit.
func KindOf(u *unit.Unit) Kind {
	if u == unit.One {
		return Kind{}
	}
	return Kind{u.Dim, u.Mark, u}
}

// Describe names the kind in words, with a unit.
func (k Kind) Describe() string {
	switch {
	case k.Mark == unit.Truth:
		return "true or false"
	case k.Mark == unit.OnScale && k.Unit != nil:
		return "a temperature on a scale, " + k.Unit.Text
	case k.Mark == unit.Difference:
		return "a temperature difference"
	case k.Mark == unit.Angular && k.Unit != nil:
		return "an angular frequency, " + k.Unit.Text
	}
	return k.Dim.Describe(k.Unit)
}

// Computed returns the kind of a number that is worked out from one of kind k:
// it is no longer a literal, nor true or false.
func (k Kind) Computed() Kind {
	if k == Infinity.Kind {
		return Kind{}
	}
	if k.Mark == unit.Literal || k.Mark == unit.Truth {
		k.Mark = unit.Unmarked
	}
	return k
}

// Fits reports whether a number of kind k can stand where a dimension is asked for.
func (k Kind) Fits(dim unit.Dim) bool { return k.Dim == dim || k.Mark == unit.Literal }

// Common returns the kind in which two numbers can be compared, or chosen between.
// The verb, such as "compare", goes into the message.
func Common(verb string, a, b Kind) (Kind, error) {
	k, err := align(verb+" %s and %s", a, b)
	if err == nil && marked(a, b, unit.OnScale, unit.Difference) {
		return k, Clash("cannot "+verb+" a temperature and a temperature difference", a, b).
			WithHint("a difference is written in `K` or `Δ°C`, and `T - 5 °C` is one, whereas `T - 5 K` is a temperature")
	}
	return k, err
}

func marked(a, b Kind, m, n unit.Mark) bool {
	return a.Mark == m && b.Mark == n || a.Mark == n && b.Mark == m
}

// align applies the rules that sums and comparisons share.
func align(action string, a, b Kind) (Kind, error) {
	switch {
	case a == b:
		return a, nil
	case marked(a, b, unit.Literal, unit.OnScale) && a != Infinity.Kind && b != Infinity.Kind:
		return a, Clash("a bare 0 is ambiguous beside a temperature on a scale", a, b).WithHint("write `0 °C` or `0 K`")
	case a.Mark == unit.Literal && (b.Mark != unit.Literal || a.Dim == unit.Plain && b != Infinity.Kind):
		return b, nil
	case b.Mark == unit.Literal:
		return a, nil
	case a.Dim != b.Dim:
		err := Clash("cannot "+fmt.Sprintf(action, a.Dim.Noun(), b.Dim.Noun()), a, b)
		err.Hint = missingFactor(a, b)
		return a, err
	case marked(a, b, unit.Cyclic, unit.Angular):
		return a, cyclesAndRadians(a, b)
	}
	k := Kind{Dim: a.Dim, Mark: a.Computed().Mark, Unit: larger(a.Unit, b.Unit)}
	switch {
	case b.Mark == unit.OnScale && a.Mark != unit.OnScale:
		k = b
	case a.Mark == unit.OnScale:
		k = a
	case marked(a, b, unit.Difference, unit.Unmarked):
		k = Kind{Dim: a.Dim}
	case k.Mark == unit.Unmarked:
		k.Mark = b.Computed().Mark
	}
	if a.Dim == unit.Plain && (a.Unit == nil || b.Unit == nil) && k.Unit != nil && !k.Unit.IsAngle() {
		k.Unit = nil // 1 + 5 % is 1.05, and 1 + 2 mm/m is 1.002
	}
	return k, nil
}

// larger picks the unit of a sum: 1 m + 5 mm is shown in m.
func larger(u, v *unit.Unit) *unit.Unit {
	if u == nil || v != nil && v.Size() > u.Size() {
		return v
	}
	return u
}

// missingFactor proposes how to make two dimensions agree.
func missingFactor(a, b Kind) string {
	switch {
	case a.Dim.Fractional() != b.Dim.Fractional():
		return "an empirical formula needs plain numbers: divide each quantity under a root or power by its unit, as in `sqrt(f_c/MPa)`"
	case b.Dim == unit.Plain && b.Unit != nil && b.Unit.IsRatio():
		return "a percentage is a plain number; for that share of `{0}`, write `{0:factor}*{1:factor}`"
	case b.Dim == unit.Plain:
		return "give `{1}` a unit, as in `{1:unit} " + a.shownUnit(unit.SI).Text + "`"
	case a.Dim == unit.Plain:
		return "give `{0}` a unit, as in `{0:unit} " + b.shownUnit(unit.SI).Text + "`"
	}
	if noun := commonFactor(a.Dim.Div(b.Dim)); noun != "" {
		return "they would agree if `{1}` were multiplied by " + noun
	} else if noun := commonFactor(b.Dim.Div(a.Dim)); noun != "" {
		return "they would agree if `{0}` were multiplied by " + noun
	}
	return "they differ by a factor in " + unit.Default(a.Dim.Div(b.Dim), unit.SI).Text + "; check the units of both"
}

// commonFactor names a dimension if it is one that formulas often lack, and else returns "".
func commonFactor(dim unit.Dim) string {
	switch dim {
	case unit.Length, unit.Area, unit.Volume, unit.Time, unit.Velocity:
		return dim.Noun()
	case unit.Acceleration:
		return dim.Noun() + ", such as `g`"
	}
	return ""
}

func cyclesAndRadians(a, b Kind) *Error {
	cycles := "Hz"
	for _, k := range []Kind{a, b} {
		if k.Mark == unit.Cyclic && k.Unit != nil {
			cycles = k.Unit.Text
		}
	}
	err := Clash("an angular frequency and a frequency in "+cycles+" differ by a factor 2π", a, b)
	if a.Mark == unit.Angular {
		return err.WithHint("write `{0:factor}/(2*π)` for the number of cycles per second")
	}
	return err.WithHint("write `2*π*{0:factor}` for the angular frequency")
}

// Sum returns the kind of a + b or a - b.
func Sum(op syntax.Op, a, b Kind) (Kind, error) {
	action := "add %s and %s"
	if op == syntax.Sub {
		action = "subtract %[2]s from %[1]s"
	}
	k, err := align(action, a, b)
	switch refusal, _ := err.(*Error); {
	case err != nil && a.Mark == unit.OnScale && b.Dim == unit.Plain && b.Mark != unit.Literal:
		return k, refusal.WithHint("write `({0} -> K)` for the absolute temperature; a difference needs its unit, `K` or `Δ°C`")
	case err != nil:
		return k, err
	case op == syntax.Add && a.Mark == unit.OnScale && b.Mark == unit.OnScale:
		return k, Clash("cannot add two temperatures on a scale", a, b).
			WithHint("write a difference as `5 Δ°C` or `5 K`; for an average, use `mean`")
	case op == syntax.Sub && b.Mark == unit.OnScale && a.Mark == unit.Difference:
		return k, Clash("cannot subtract a temperature on a scale from a temperature difference", a, b).
			WithHint("`T - 5 °C` is a difference; for a temperature that is 5 degrees lower, write `T - 5 K`")
	case op == syntax.Sub && b.Mark == unit.OnScale:
		return Kind{Dim: k.Dim, Mark: unit.Difference}, nil
	case k.Mark == unit.Literal:
		return k, nil
	}
	return k.Computed(), nil
}

// asFactor returns an error if one of the operands is a temperature on a scale, whose zero is arbitrary.
func asFactor(operands ...Kind) error {
	for i, k := range operands {
		if k.Mark == unit.OnScale {
			return Clash("a temperature on a scale cannot be a factor", operands...).
				WithHint("write `({%d} -> K)` for the absolute temperature, or give a difference in `Δ°C` or `K`", i)
		}
	}
	return nil
}

// Product returns the kind of a*b, or of a/b if op is Div.
func Product(op syntax.Op, a, b Kind) (Kind, error) {
	if a.Mark == unit.OnScale || b.Mark == unit.OnScale {
		return a, asFactor(a, b)
	}
	k, sign := Kind{Dim: a.Dim.Mul(b.Dim)}, 1
	if op == syntax.Div {
		k, sign = Kind{Dim: a.Dim.Div(b.Dim)}, -1
	}
	switch {
	case !k.Dim.Valid():
		return k, errExponent
	case b.scales(a):
		return a.scaled(), nil
	case a.scales(b) && sign > 0:
		return b.scaled(), nil
	case a.Unit != nil && b.Unit != nil:
		k.Unit = unit.Product(a.Unit, b.Unit, sign)
	}
	return k, nil
}

var errExponent = Errorf("the powers of the units here grow too large")

// scales reports whether multiplying by k leaves the unit of other in place.
func (k Kind) scales(other Kind) bool {
	if k.Unit != nil && k.Unit.IsAngle() && other.Unit != nil && other.Unit.HoldsAngle() {
		return false // kN·m/° times an angle is a moment
	}
	return k.Dim == unit.Plain && (other.Dim != unit.Plain || k.Unit == nil || k.Unit.IsRatio())
}

// scaled returns k after a plain factor. That factor may be 2π, so a frequency forgets how it was counted.
func (k Kind) scaled() Kind {
	if k.Mark == unit.Cyclic || k.Mark == unit.Angular || k.Unit != nil && k.Unit.IsRatio() {
		return Kind{Dim: k.Dim}
	}
	return k.Computed()
}

// Power returns the kind of base^exponent. The magnitude p of the exponent matters only if base has a dimension.
func Power(base, exponent Kind, p float64) (Kind, error) {
	if !exponent.Fits(unit.Plain) {
		return base, &Error{
			Message: "an exponent must be a plain number, but this is " + exponent.Dim.Noun(), Dimensional: true,
			Labels: []string{"", exponent.Describe()},
			Hint:   "divide it by its unit, as in `{1:factor}/(1 " + exponent.shownUnit(unit.SI).Text + ")`",
		}
	}
	if base.Dim == unit.Plain {
		return Kind{}, nil
	}
	if err := asFactor(base); err != nil {
		return base, err
	}
	num, den, ok := unit.Fraction(p)
	k := Kind{Dim: base.Dim.Pow(num, max(den, 1))}
	if !ok || !k.Dim.Valid() {
		return base, Clash(fmt.Sprintf("cannot raise %s to the power %s, which is no simple fraction",
			base.Dim.Noun(), FormatNumber(p, 8)), base).
			WithHint("divide by the unit first, as in `({0:factor}/(1 %s))^{1:factor}`", base.shownUnit(unit.SI).Text)
	}
	if base.Unit != nil {
		k.Unit = unit.Power(base.Unit, num, den)
	}
	return k, nil
}

// Negated returns the kind of -x.
func Negated(k Kind) (Kind, error) {
	switch k.Mark {
	case unit.OnScale:
		return k, Clash("cannot negate a temperature on a scale", k).WithHint("a difference is written in `Δ°C` or `K`")
	case unit.Literal:
		return k, nil
	}
	return k.Computed(), nil
}

// Attached returns the kind of a number of kind k with a unit written behind it.
func Attached(k Kind, u *unit.Unit) (Kind, error) {
	if !k.Fits(unit.Plain) || k.Unit != nil && (k.Unit.IsAngle() && u.IsAngle() || k.Unit.IsRatio() && u.IsRatio()) {
		return k, Clash("this already has a unit, so it cannot be given `"+u.Text+"`", k).
			WithHint("write `{0} -> %s` to show it in that unit, or `{0:factor} * 1 %[1]s` to multiply", u.Text)
	}
	return KindOf(u), nil
}

// Converted returns the kind of a number of kind k that is to be shown in a unit.
func Converted(k Kind, u *unit.Unit) (Kind, error) {
	to := KindOf(u)
	switch {
	case k.Mark == unit.Literal && k != Infinity.Kind && u.Mark == unit.OnScale:
		return k, Clash("a bare 0 is ambiguous as a temperature on a scale", k, to).WithHint("write `0 °C` or `0 K`")
	case !k.Fits(u.Dim):
		err := Clash(fmt.Sprintf("cannot show %s in %s", k.Dim.Noun(), u.Text), k, to)
		switch {
		case k.Dim.Fractional() && !u.Dim.Fractional():
			err.Hint = missingFactor(k, to)
		case u.Dim == k.Dim.Mul(unit.Acceleration) && k.Dim != unit.Plain:
			err.Hint = "multiply by `g` for a weight; as it is, a unit that fits is `" + k.shownUnit(unit.SI).Text + "`"
		case k.Dim != unit.Plain:
			err.Hint = "a unit that fits is `" + k.shownUnit(unit.SI).Text + "`"
			if noun := commonFactor(u.Dim.Div(k.Dim)); noun != "" {
				err.Hint = "for " + u.Text + " it must be multiplied by " + noun + "; as it is, " + err.Hint
			} else if noun := commonFactor(k.Dim.Div(u.Dim)); noun != "" {
				err.Hint = "for " + u.Text + " it must be divided by " + noun + "; as it is, " + err.Hint
			}
		}
		return k, err
	case marked(k, to, unit.Cyclic, unit.Angular):
		return k, cyclesAndRadians(k, to)
	case k.Mark == unit.Difference && u.Mark == unit.OnScale:
		return k, Clash("a temperature difference cannot be shown on a scale", k, to).WithHint("write `Δ°C`, `Δ°F` or `K`")
	case k.Mark == unit.OnScale && u.Mark == unit.Difference:
		return k, Clash("a temperature on a scale is not a difference", k, to).WithHint("subtract another temperature first")
	case u.Mark == unit.Unmarked && k.Mark != unit.OnScale:
		to.Mark = k.Computed().Mark
	}
	return to, nil
}

func (k Kind) shownUnit(system unit.System) *unit.Unit {
	if k.Unit != nil {
		return k.Unit
	}
	return unit.Default(k.Dim, system)
}
