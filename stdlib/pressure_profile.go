package stdlib

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/loads"
)

// A profileValue is pressure against level. A sheet can call it, add it to another, scale it and read its fields.
type profileValue struct {
	profile loads.Profile
	datum   profileDatum
	goda    *godaCase // set while the profile is just as goda gave it
}

// A profileDatum says from where levels are measured. It keeps a wave profile that was not raised to the
// water level from being added to one in the project's datum, which would give a plausible, wrong load.
type profileDatum uint8

const (
	fromOwnDatum   profileDatum = iota
	fromStillWater              // as goda gives it
	fromEither                  // still water at level 0, where the two agree
)

func (*profileValue) Describe() string { return "a pressure profile" }

func (p *profileValue) String() string {
	points := p.profile.Points()
	force, err := p.profile.Force()
	if len(points) == 0 || err != nil {
		return "a pressure profile without load"
	}
	show := value.DefaultStyle.Text
	return fmt.Sprintf("a pressure profile from %s to %s, with a force of %s", show(value.Of(points[0].Level, unit.Length)),
		show(value.Of(points[len(points)-1].Level, unit.Length)), show(value.Of(force, unit.LineLoad)))
}

func profileFields() []value.Param {
	return []value.Param{
		value.Quantity("F", unit.LineLoad, "the force per metre of wall"),
		lengthParam("level", "the level at which that force acts"),
		value.Quantity("p_max", unit.Pressure, "the pressure of the greatest magnitude, with its sign"),
		value.Arg("levels", value.Reals, "the levels of the corners, from the bottom up").In(unit.Length),
		value.Arg("pressures", value.Reals, "the pressures at the corners").In(unit.Pressure),
	}
}

func (*profileValue) FieldNames() (names []string) {
	for _, field := range profileFields() {
		names = append(names, field.Name)
	}
	return names
}

func (p *profileValue) Field(_ context.Context, name string) (value.Value, error) {
	var levels, pressures []float64
	var peak float64
	for _, point := range p.profile.Points() {
		levels, pressures = append(levels, point.Level), append(pressures, point.Pressure)
		if math.Abs(point.Pressure) > math.Abs(peak) {
			peak = point.Pressure
		}
	}
	switch name {
	case "F":
		force, err := p.profile.Force()
		return value.Of(force, unit.LineLoad), err
	case "level":
		level, err := p.profile.ForceLevel()
		if errors.Is(err, loads.ErrNoForce) {
			err = value.Errorf("the force of this profile is zero, so it acts at no level").WithHint("`profile_moment` still gives its moment")
		}
		return value.Of(level, unit.Length), err
	case "p_max":
		return value.Of(peak, unit.Pressure), nil
	case "levels":
		return value.FromFloats(levels, value.Kind{Dim: unit.Length}), nil
	case "pressures":
		return value.FromFloats(pressures, value.Kind{Dim: unit.Pressure}), nil
	}
	return nil, nil
}

func (p *profileValue) AsBuiltin() *value.Builtin {
	return withFormula(value.Kind{Dim: unit.Pressure}, func(x []float64) (float64, error) { return p.profile.At(x[0]), nil },
		&value.Builtin{Name: "profile", Params: []value.Param{lengthParam("level", "where to read the pressure")}})
}

func (p *profileValue) Operate(op syntax.Op, x, y value.Value) (value.Value, error) {
	left, leftIsProfile := x.(*profileValue)
	right, rightIsProfile := y.(*profileValue)
	other, isNumber := y.(value.Number)
	if !leftIsProfile {
		other, isNumber = x.(value.Number)
	}
	sum, sign := op == syntax.Add || op == syntax.Sub, 1.0
	if op == syntax.Sub {
		sign = -1
	}
	switch {
	case sum && leftIsProfile && rightIsProfile:
		return left.plus(sign, right)
	case !isNumber:
		return nil, nil
	case sum && other.Mark == unit.Literal && other.X == 0 && leftIsProfile: // a total may start as a bare 0
		return p, nil
	case sum && other.Mark == unit.Literal && other.X == 0:
		return p.times(sign)
	case sum:
		return nil, value.Errorf("a pressure profile adds only to another profile").Marking(x, y).
			WithHint("an even pressure is `pressure_profile([bottom, top], [p, p])`")
	case op != syntax.Mul && (op != syntax.Div || !leftIsProfile):
		return nil, nil
	case !other.Fits(unit.Plain):
		return nil, value.Errorf("a pressure profile can be scaled only by a plain number").Marking(x, y).
			WithHint("its force per metre is the field `F`")
	case op == syntax.Mul:
		return p.times(other.X)
	case other.X == 0:
		return nil, value.Errorf("division by zero")
	}
	return p.times(1 / other.X)
}

func (p *profileValue) times(factor float64) (value.Value, error) {
	scaled, err := p.profile.Scale(factor)
	return &profileValue{profile: scaled, datum: p.datum}, err
}

func (p *profileValue) plus(sign float64, q *profileValue) (value.Value, error) {
	datum := p.datum
	if q.datum != datum {
		datum = fromOwnDatum
		if p.datum != fromEither && q.datum != fromEither {
			err := value.Errorf("these profiles may not have the same datum: one from `goda` is measured from still water")
			err.Labels = make([]string, 2)
			wave := 0
			if q.datum == fromStillWater {
				wave = 1
			}
			err.Labels[wave] = "measured from still water"
			return nil, err.WithHint("raise it to the water level first: `profile_shift({%d}, water_level)`, by 0 m if all levels count from still water", wave)
		}
	}
	term, err := q.profile.Scale(sign)
	if err != nil {
		return nil, err
	}
	total, err := p.profile.Add(term)
	return &profileValue{profile: total, datum: datum}, err
}

// onProfile completes a built-in whose first parameter is a profile. An array of profiles gives an array.
func onProfile(f func(*value.Call, *profileValue) (value.Value, error), b *value.Builtin) *value.Builtin {
	b.Params = append([]value.Param{value.Arg("profile", value.Anything, "a pressure profile")}, b.Params...)
	b.Func = func(c *value.Call) (value.Value, error) {
		one := func(v value.Value) (value.Value, error) {
			p, ok := v.(*profileValue)
			if !ok {
				err := c.Errorf("profile", "`%s` needs a pressure profile, but this is %s", b.Name, v.Describe())
				if _, isRecord := v.(*value.Record); isRecord {
					err.Hint = "the profile of a result of `goda` is `{0}.profile`"
				}
				return nil, err
			}
			result, err := f(c, p)
			return result, kernelRefusal(c, err)
		}
		if many, ok := c.Arg("profile").(*value.Array); ok {
			return many.Map(one)
		}
		return one(c.Arg("profile"))
	}
	return b
}
