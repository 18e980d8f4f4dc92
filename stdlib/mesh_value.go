package stdlib

import (
	"context"
	"fmt"
	"math"

	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/fem"
	"github.com/reken-lang/reken/stdlib/mesh"
)

// A meshValue is a mesh in metres, with the unit in which its lengths were typed.
type meshValue struct {
	*mesh.Mesh
	length value.Kind
	origin int // the number of the first node

	tablesFrom *int // that number in the tables that it was made from, if any
}

func meshFields() []value.Param {
	return []value.Param{
		value.Arg("node_count", value.Integer, "the number of nodes"),
		value.Arg("element_count", value.Integer, "the number of triangles"),
		value.Quantity("area", unit.Area, "of all triangles"),
		value.Quantity("min_angle", unit.Plain, "the smallest angle of any triangle"),
		value.Arg("x", value.Reals, "of each node").In(unit.Length),
		value.Arg("y", value.Reals, "of each node").In(unit.Length),
		value.Arg("triangles", value.Matrix, "a row of three node numbers for each triangle"),
		value.Arg("parts", value.Vector, "the names of the parts of the boundary"),
	}
}

func namesOfFields(fields []value.Param) []string {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name
	}
	return names
}

func (*meshValue) Describe() string     { return "a mesh" }
func (*meshValue) FieldNames() []string { return namesOfFields(meshFields()) }

func (m *meshValue) String() string {
	return "a mesh of " + value.Plural(len(m.X), "node") + " and " + value.Plural(len(m.Triangles), "triangle")
}

func (m *meshValue) Field(_ context.Context, name string) (value.Value, error) {
	switch name {
	case "node_count":
		return value.Plain(float64(len(m.X))), nil
	case "element_count":
		return value.Plain(float64(len(m.Triangles))), nil
	case "area":
		return value.Number{X: m.Area(), Kind: m.lengthTo(2)}, nil
	case "min_angle":
		return value.Number{X: m.MinAngle(), Kind: value.KindOf(unit.Named("°"))}, nil
	case "x":
		return value.FromFloats(m.X, m.length), nil
	case "y":
		return value.FromFloats(m.Y, m.length), nil
	case "triangles":
		numbers := make([]float64, 0, 3*len(m.Triangles))
		for _, t := range m.Triangles {
			for _, node := range t {
				numbers = append(numbers, float64(int(node)+m.origin))
			}
		}
		return value.FromFloats(numbers, value.Kind{}).Reshape(len(m.Triangles), 3), nil
	case "parts":
		var names value.Builder
		for _, part := range m.Names() {
			names.Append(value.String(part))
		}
		return names.Array(), nil
	}
	return nil, nil
}

func (m *meshValue) lengthTo(power float64) value.Kind {
	kind, _ := value.Power(m.length, value.Kind{}, power) // a small whole power of a length cannot fail
	return kind
}

// meshUnits put units on what the kernels say, and on the places at which they ask a sheet's functions.
type meshUnits struct {
	*value.Call
	length, u, k value.Kind
}

func (w *meshUnits) place(p mesh.Point) string {
	style := value.Style{Digits: 6, System: w.Settings().System}
	if math.Hypot(p.X, p.Y) > 1e3 {
		style.Digits = 10 // survey coordinates, to the millimetre
	}
	return "(" + style.Text(value.Number{X: p.X, Kind: w.length}) + ", " + style.Text(value.Number{X: p.Y, Kind: w.length}) + ")"
}

// worded returns an error of a kernel with units in its message. Any other error stays as it is.
func (w *meshUnits) worded(err error) error {
	fault, ok := err.(*mesh.Error)
	if !ok {
		return err
	}
	return value.Errorf("%s", fault.Text(func(item fmt.Stringer) string {
		switch item := item.(type) {
		case mesh.Point:
			return w.place(item)
		case mesh.Length:
			return w.Show(value.Number{X: float64(item), Kind: w.length})
		case fem.U:
			return w.Show(value.Number{X: float64(item), Kind: w.u})
		case fem.K:
			return w.Show(value.Number{X: float64(item), Kind: w.k})
		}
		return item.String()
	}))
}

// at returns f(x, y) if f is a function, and else f itself.
func (w *meshUnits) at(f value.Value, x, y float64) (value.Value, error) {
	if !value.IsCallable(f) {
		return f, nil
	}
	return w.Apply(f, value.Number{X: x, Kind: w.length}, value.Number{X: y, Kind: w.length})
}

// misfit is the error for an argument, or what it gives at a place, that is not what is wanted.
func (w *meshUnits) misfit(name, wanted string, f, got value.Value, x, y float64) *value.Error {
	if value.IsCallable(f) {
		return w.Errorf(name, "`%s` must give %s, but at %s it gives %s", name, wanted, w.place(mesh.Point{X: x, Y: y}), got.Describe())
	}
	return w.Errorf(name, "`%s` must be %s, or a function of x and y that gives one, but this is %s", name, wanted, got.Describe())
}

// meshArgument returns the argument named mesh.
func meshArgument(c *value.Call) (*meshValue, error) {
	m, ok := c.Arg("mesh").(*meshValue)
	if !ok {
		return nil, c.Errorf("mesh", "`mesh` of `%s` must be a mesh, but this is %s", c.Builtin.Name, c.Arg("mesh").Describe()).
			WithHint("make one with `mesh_rect`, `mesh_disc` or `mesh_polygon`")
	}
	return m, nil
}
