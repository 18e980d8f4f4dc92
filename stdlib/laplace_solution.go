package stdlib

import (
	"bytes"
	"context"
	"path"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/fem"
)

// A solutionValue is the field that laplace finds.
type solutionValue struct {
	field *fem.Field
	mesh  *meshValue
	u, k  value.Kind
	call  *value.Builtin
}

func solutionFields() []value.Param {
	return []value.Param{
		value.Arg("values", value.Reals, "u at each node"),
		value.Arg("min", value.Real, "the least value"),
		value.Arg("max", value.Real, "the greatest value"),
		value.Arg("gradient", value.Callable, "`gradient(x, y)` is [∂u/∂x, ∂u/∂y]"),
		value.Arg("outflow", value.Callable, "`outflow(part)` is what leaves through a part, per unit of thickness; without a part, through the whole boundary"),
		value.Arg("inflow", value.Callable, "`inflow(part)` is what enters: the outflow with the other sign"),
		value.Arg("first_moments", value.Reals, "[∫x·u dA, ∫y·u dA]"),
		value.Arg("mesh", value.Anything, "the mesh"),
	}
}

func newSolution(field *fem.Field, m *meshValue, u, k value.Kind) *solutionValue {
	s := &solutionValue{field: field, mesh: m, u: u.Computed(), k: k}
	s.call = s.atPoint("field", "The value of the field at a point.", func(x, y float64) (value.Value, error) {
		u, err := field.At(x, y)
		return value.Number{X: u, Kind: s.u}, err
	})
	return s
}

func (s *solutionValue) units(c *value.Call) *meshUnits {
	return &meshUnits{Call: c, length: s.mesh.length, u: s.u, k: s.k}
}

func (s *solutionValue) atPoint(name, summary string, f func(x, y float64) (value.Value, error)) *value.Builtin {
	return &value.Builtin{
		Name: name, Summary: summary,
		Params: []value.Param{value.Quantity("x", unit.Length, "of a point in the mesh"), value.Quantity("y", unit.Length, "of that point")},
		Func: func(c *value.Call) (value.Value, error) {
			result, err := f(c.Float("x"), c.Float("y"))
			return result, s.units(c).worded(err)
		},
	}
}

func (*solutionValue) Describe() string            { return "a field" }
func (s *solutionValue) String() string            { return "a field on " + s.mesh.String() }
func (s *solutionValue) AsBuiltin() *value.Builtin { return s.call }
func (*solutionValue) FieldNames() []string        { return namesOfFields(solutionFields()) }

func (s *solutionValue) Field(_ context.Context, name string) (value.Value, error) {
	switch name {
	case "values":
		return value.FromFloats(s.field.Values, s.u), nil
	case "min":
		return value.Number{X: slices.Min(s.field.Values), Kind: s.u}, nil
	case "max":
		return value.Number{X: slices.Max(s.field.Values), Kind: s.u}, nil
	case "gradient":
		return s.atPoint(name, "The gradient of the field at a point.", func(x, y float64) (value.Value, error) {
			dx, dy, err := s.field.Gradient(x, y)
			return value.FromFloats([]float64{dx, dy}, value.Kind{Dim: s.u.Dim.Div(unit.Length)}), err
		}), nil
	case "outflow":
		return s.flow(name, 1), nil
	case "inflow":
		return s.flow(name, -1), nil
	case "first_moments":
		xu, yu := s.field.FirstMoments()
		kind, err := s.timesLength(3, xu, yu)
		if err != nil {
			return nil, err
		}
		return value.FromFloats([]float64{xu, yu}, kind), nil
	case "mesh":
		return s.mesh, nil
	}
	return nil, nil
}

// Integral returns ∫u dA over the mesh.
func (s *solutionValue) Integral() (value.Value, error) {
	sum := s.field.Integral()
	kind, err := s.timesLength(2, sum)
	if err != nil {
		return nil, err
	}
	return value.Number{X: sum, Kind: kind}, nil
}

// timesLength returns the kind of integrals of u, or an error if they have no meaning or no finite value.
func (s *solutionValue) timesLength(power float64, integrals ...float64) (value.Kind, error) {
	switch {
	case s.u.Mark == unit.OnScale:
		return s.u, value.Errorf("a field of temperatures on a scale cannot be integrated, as the zero of the scale is arbitrary").WithHint("give `fixed` in K")
	case !value.AllFinite(integrals):
		return s.u, value.Errorf("the integral of this field is too large for a number to hold")
	}
	return value.Product(syntax.Mul, s.u, s.mesh.lengthTo(power))
}

func (s *solutionValue) flow(name string, sign float64) *value.Builtin {
	return &value.Builtin{
		Name: name, Summary: "The flow through a part of the boundary, per unit of thickness.",
		Params: []value.Param{value.Arg("part", value.Anything, "without it, the whole boundary").Optional()},
		Func: func(c *value.Call) (_ value.Value, err error) {
			w, part := s.units(c), s.mesh.Boundary()
			if c.Has("part") {
				if part, err = w.part(s.mesh, "part", c.Arg("part")); err != nil {
					return nil, w.worded(err)
				}
			}
			if at, jumps := s.field.Jump(part); jumps {
				c.Warn("the fixed value jumps at " + w.place(at) + ", so this flow has no limit and grows as the mesh is refined; part the two values by a slit or a closed stretch of boundary")
			}
			q, err := s.field.Outflow(part)
			return value.Of(sign*q+0, s.k.Dim.Mul(s.u.Dim)), w.worded(err)
		},
	}
}

func writeVTK(c *value.Call) (value.Value, error) {
	s, ok := c.Arg("field").(*solutionValue)
	if !ok {
		return nil, c.Errorf("field", "`write_vtk` needs a field from `laplace`, but this is %s", c.Arg("field").Describe())
	}
	if !strings.EqualFold(path.Ext(c.Text("file")), ".vtk") {
		return nil, c.Errorf("file", "the name of the file must end in .vtk")
	}
	var file bytes.Buffer
	if err := s.field.WriteVTK(c.Context(), &file, c.Text("name")); err != nil {
		return nil, err
	}
	return c.Arg("file"), c.WriteFile(c.Text("file"), file.Bytes())
}
