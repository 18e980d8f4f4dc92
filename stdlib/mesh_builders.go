package stdlib

import (
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/mesh"
	"math"
)

func meshBuiltins() []*value.Builtin {
	size := value.Arg("size", value.Anything, "the length of an element's side, or a function of x and y that gives it")
	x, y := value.Arg("x", value.Reals, "of each point").In(unit.Length), value.Arg("y", value.Reals, "of each point").In(unit.Length)
	builtins := []*value.Builtin{
		{
			Name: "mesh_rect", Summary: "A mesh of a rectangle with its lower left corner at the origin.",
			Params:  []value.Param{value.Quantity("width", unit.Length, "along x"), value.Quantity("height", unit.Length, "along y"), size},
			Details: "Its parts are `bottom`, `right`, `top` and `left`. One size gives a regular grid.",
			Example: "mesh_rect(4 m, 2 m, size: 0.5 m).node_count = 45",
			Func: meshBuilder("width", func(b *meshUnits) (*mesh.Mesh, error) {
				return mesh.Rectangle(b.Context(), b.Float("width"), b.Float("height"), b.size(), b.Progress)
			}),
		},
		{
			Name: "mesh_disc", Summary: "A mesh of a disc about the origin, or of a sector of it.",
			Params: []value.Param{
				value.Quantity("radius", unit.Length, "of the disc"), size,
				value.Quantity("angle", unit.Plain, "of a sector, anticlockwise from the x axis; 180° gives the half with y ≥ 0").OrValue(value.In(360, unit.Named("°"))),
			},
			Details: "Its part is `rim`. A sector also has `start`, on the x axis, and `end`; in a half these two form `diameter`.",
			Example: "check mesh_disc(2 m, size: 0.1 m).area == π*(2 m)^2 within 0.1 %\nmesh_disc(2 m, size: 0.1 m, angle: 90°).parts = [\"start\", \"rim\", \"end\"]",
			Func: meshBuilder("radius", func(b *meshUnits) (*mesh.Mesh, error) {
				if value.Near(b.Float("angle"), 2*math.Pi) {
					return mesh.Disc(b.Context(), b.Float("radius"), b.size(), b.Progress)
				}
				return mesh.Sector(b.Context(), b.Float("radius"), b.Float("angle"), b.size(), b.Progress)
			}),
		},
		{
			Name: "mesh_annulus", Summary: "A mesh of the ring between two circles about the origin.",
			Params:  []value.Param{value.Quantity("inner", unit.Length, "radius"), value.Quantity("outer", unit.Length, "radius"), size},
			Details: "Its parts are `inner` and `outer`.",
			Example: "check mesh_annulus(1 m, 2 m, size: 0.1 m).area == π*3 m² within 0.1 %",
			Func: meshBuilder("outer", func(b *meshUnits) (*mesh.Mesh, error) {
				return mesh.Annulus(b.Context(), b.Float("inner"), b.Float("outer"), b.size(), b.Progress)
			}),
		},
		{
			Name: "mesh_polygon", Summary: "A mesh of a polygon, with holes, slits for sheet piles, and borders between soils.",
			Params: []value.Param{
				x, y, size,
				value.Arg("holes", value.Anything, "a polygon, as `[x, y]`, as a matrix with a row for each point, or as a record or table with `x` and `y`; or a vector of polygons").Optional(),
				value.Arg("slits", value.Anything, "lines through which nothing passes, written as the holes are").Optional(),
				value.Arg("interfaces", value.Anything, "borders between soils, which no triangle lies across; written as the holes are").Optional(),
			},
			Details: "The points may run either way round, and each becomes a node. No angle is under 20°, except at a sharper corner of the input. " +
				"Its parts are `outline`, `hole1`, `hole2`, … and `slit1`, `slit2`, …; `{edge: i}` is the outline from point i to the next.",
			Example: "soil := mesh_polygon([0, 8, 8, 0] m, [0, 0, 4, 4] m, size: 1 m, holes: [1, 1; 2, 1; 2, 2; 1, 2] m, slits: [4, 4; 4, 2] m)\nsoil.area = 31 m²",
			Func:    meshBuilder("x", meshOfPolygon),
		},
		{
			Name: "mesh", Summary: "A mesh from tables of nodes and triangles.",
			Params: []value.Param{
				x, y, value.Arg("triangles", value.Anything, "a matrix or table with three node numbers in each row"),
			},
			Details: "The numbers may count from 0 or from 1, whatever the sheet's origin. Nodes keep their order. Two nodes at one place stay apart, as on a slit.",
			Example: "mesh([0, 2, 2, 0] m, [0, 0, 1, 1] m, [1, 2, 3; 1, 3, 4]).area = 2 m²",
			Func:    meshOfTables,
		},
		{
			Name: "read_mesh", Summary: "Reads a mesh of triangles from a Gmsh .msh file, version 2.2 or 4.1, as text.",
			Params: []value.Param{
				value.Arg("file", value.Text, "relative to the sheet"),
				value.Quantity("unit", unit.Length, "of the file's coordinates, such as `1 mm`").Or(1),
			},
			Details: "Each physical curve becomes a part, under its name or else its number.",
			Example: "weir := read_mesh(\"weir.msh\")\nweir.area = 300 m²\nweir.parts = [\"upstream\", \"floor\", \"downstream\"]",
			Func:    meshBuilder("unit", meshOfFile),
		},
		{
			Name: "refine", Summary: "A mesh with every triangle cut into four.",
			Params:  []value.Param{value.Arg("mesh", value.Anything, "a mesh")},
			Details: "Nodes keep their numbers, and parts their names. The rim of a disc or ring stays on its circle.",
			Example: "refine(mesh_rect(4 m, 2 m, size: 1 m)).element_count = 64",
			Func: func(c *value.Call) (value.Value, error) {
				m, err := meshArgument(c)
				if err != nil {
					return nil, err
				}
				finer, err := m.Refine(c.Context(), c.Progress)
				return &meshValue{Mesh: finer, length: m.length, origin: c.Settings().Origin, tablesFrom: m.tablesFrom}, err
			},
		},
	}
	for _, b := range builtins {
		b.Fields, b.Validity = meshFields(), "at most 4 million nodes"
	}
	return builtins
}

// meshBuilder returns the function of a built-in whose mesh is shown in the unit of one of its arguments.
func meshBuilder(unitFrom string, build func(*meshUnits) (*mesh.Mesh, error)) func(*value.Call) (value.Value, error) {
	return func(c *value.Call) (value.Value, error) {
		b := &meshUnits{Call: c, length: value.Kind{Dim: unit.Length}}
		switch arg := c.Arg(unitFrom).(type) {
		case value.Number:
			b.length.Unit = arg.Unit
		case *value.Array:
			_, kind, _ := arg.Floats()
			b.length.Unit = kind.Unit
		}
		m, err := build(b)
		if err != nil {
			return nil, b.worded(err)
		}
		return &meshValue{Mesh: m, length: b.length, origin: c.Settings().Origin}, nil
	}
}

// size returns the argument of that name. One that is no length fails when the mesher first asks for it.
func (w *meshUnits) size() mesh.Size {
	size := w.Arg("size")
	if n, ok := size.(value.Number); ok && n.Fits(unit.Length) {
		return mesh.Size{Length: n.X}
	}
	return mesh.Size{At: func(x, y float64) (float64, error) {
		got, err := w.at(size, x, y)
		if n, ok := got.(value.Number); err != nil || ok && n.Fits(unit.Length) {
			return n.X, err
		}
		return 0, w.misfit("size", "a length", size, got, x, y)
	}}
}

func meshOfPolygon(b *meshUnits) (*mesh.Mesh, error) {
	outline, err := meshPoints(b.Arg("x"), b.Arg("y"))
	if err != nil {
		return nil, err
	}
	var lines [3][][]mesh.Point
	for i, name := range [3]string{"holes", "slits", "interfaces"} {
		if !b.Has(name) {
			continue
		}
		if lines[i], err = meshLines(b.Arg(name)); err != nil {
			return nil, b.Errorf(name, "`%s`: %v", name, err).
				WithHint("give a row `x, y` for each point, as in `[0, 0; 2, 0; 2, 1] m`, or write `{x: …, y: …}`; for several, a vector of those")
		}
	}
	return mesh.Polygon(b.Context(), outline, lines[0], lines[1], lines[2], b.size(), b.Progress)
}

func meshOfFile(b *meshUnits) (*mesh.Mesh, error) {
	data, err := b.ReadFile(b.Text("file"))
	if err != nil {
		return nil, err
	}
	if text, err := source.Decode(b.Text("file"), data); err == nil { // else the reader says what the file is
		data = []byte(text.Text)
	}
	m, err := mesh.ReadGmsh(b.Context(), data, b.Float("unit"))
	if err != nil && b.Context().Err() == nil {
		err = value.Errorf("%s: %v", b.Text("file"), b.worded(err))
	}
	return m, err
}
