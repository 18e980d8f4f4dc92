package stdlib

import (
	"fmt"

	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/fem"
	"github.com/reken-lang/reken/stdlib/mesh"
)

// harmlessAnisotropy is the ratio of conductivities above which a mesh must follow the strong direction.
const harmlessAnisotropy = 100

func laplaceBuiltins() []*value.Builtin {
	return []*value.Builtin{
		{
			Name: "laplace", Summary: "Solves -div(k·grad u) = source on a mesh: seepage, uplift, heat conduction, torsion.",
			Params: []value.Param{
				value.Arg("mesh", value.Anything, "a mesh"),
				value.Arg("fixed", value.Anything, "u on the whole boundary; or by part, as `{left: 3 m, right: 1 m}` or `[part, value; part, value]`"),
				value.Arg("k", value.Anything, "the conductivity: a number, `[kx, ky]` or a symmetric 2×2 matrix").Or(1),
				value.Arg("source", value.Anything, "what is supplied, per unit of volume").OrValue(value.Zero),
				value.Arg("flux", value.Anything, "what flows in, per unit of area, where u is not fixed; or by part").Optional(),
			},
			Details: "Each value is a constant or a function of x and y. Where the boundary has neither a fixed value nor a flux it is closed. " +
				"A part is a name, `{edge: i}`, a condition `(x, y) => …`, or a vector of those; `fixed` also takes `{node: numbers}`, with one value or a vector of them. " +
				"A vector with a value for every node of the mesh gives `fixed` at the nodes of the boundary, or of a part.\n\n" +
				"The result is a field: `u(x, y)` is its value at a point and `integral(u)` its integral over the mesh. " +
				"The elements are linear triangles, so the error in u falls with the square of their size.",
			Fields: solutionFields(), Validity: "k above zero, and a fixed value somewhere",
			Example: "soil := mesh_rect(10 m, 2 m, size: 0.5 m)\nhead := laplace(soil, fixed: {left: 3 m, right: 1 m}, k: 1e-4 m/s)\n" +
				"head(5 m, 1 m) = 2 m\nhead.outflow(\"right\") = 4e-5 m²/s",
			Func: solveLaplace,
		},
		{
			Name: "write_vtk", Summary: "Saves a field and its gradient as a VTK file, which ParaView opens. The numbers are in SI base units.",
			Params: []value.Param{
				value.Arg("file", value.Text, "a file name that ends in .vtk"),
				value.Arg("field", value.Anything, "from `laplace`"),
				value.Arg("name", value.Text, "of the values in the file").OrValue(value.String("u")),
			},
			Example: `write_vtk("head.vtk", laplace(mesh_rect(2 m, 1 m, size: 0.5 m), fixed: (x, y) => x), name: "head")`,
			Acts:    true, Func: writeVTK,
		},
	}
}

// A laplaceProblem turns the arguments of laplace into the kernel's problem. The dimension of a function
// shows only in what it gives, so the kinds are gathered, and held against each other, as it is solved.
type laplaceProblem struct {
	meshUnits
	mesh       *meshValue
	kinds      map[string]value.Kind // by argument, once it has given a number
	anisotropy float64               // the greatest so far
}

func solveLaplace(c *value.Call) (value.Value, error) {
	m, err := meshArgument(c)
	if err != nil {
		return nil, err
	}
	l := &laplaceProblem{meshUnits: meshUnits{Call: c, length: m.length}, mesh: m, kinds: map[string]value.Kind{}}
	field, err := l.solve()
	if err != nil {
		return nil, l.worded(err)
	}
	return newSolution(field, m, l.u, l.k), nil
}

func (l *laplaceProblem) solve() (*fem.Field, error) {
	var p fem.Problem
	var err error
	if p.K, err = l.conductivity(); err != nil {
		return nil, err
	}
	if err = l.fix(&p); err != nil {
		return nil, err
	}
	if err = l.supply(&p); err != nil {
		return nil, err
	}
	if n, ok := l.Arg("source").(value.Number); !ok || n.X != 0 || n.Mark != unit.Literal {
		p.Source = l.scalar("source", l.Arg("source"))
	}
	field, err := fem.Laplace(l.Context(), l.mesh.Mesh, p, l.Progress)
	if err != nil {
		return nil, err
	}
	if l.anisotropy > harmlessAnisotropy*(1+1e-9) {
		l.Warn(fmt.Sprintf("k is %s times as large in one direction as in the other; flows come out too high unless the edges of the mesh follow that direction, so compare with `refine` of the mesh",
			value.FormatNumber(l.anisotropy, 3)))
	}
	if value.IsCallable(l.Arg("k")) {
		at, cut, err := p.K.CutTriangle(l.Context(), l.mesh.Mesh)
		if err != nil {
			return nil, err
		} else if cut {
			l.Warn(fmt.Sprintf("k jumps within the triangle at %s, which takes the k of its centre; a thin layer may leak, so give `mesh_polygon` the borders between the soils as `interfaces`", l.place(at)))
		}
	}
	return field, nil
}

// scalar returns a constant or a function of a sheet as a function for the kernel.
func (l *laplaceProblem) scalar(argument string, f value.Value) mesh.Func {
	return func(x, y float64) (float64, error) {
		got, err := l.at(f, x, y)
		if err != nil {
			return 0, err
		}
		n, ok := got.(value.Number)
		if !ok || n.Mark == unit.Truth {
			return 0, l.misfit(argument, "a real number", f, got, x, y)
		}
		return n.X, l.note(argument, n.Kind)
	}
}

// note takes in the kind of a number that an argument gave.
func (l *laplaceProblem) note(argument string, kind value.Kind) error {
	known, seen := l.kinds[argument]
	if seen && known == kind {
		return nil
	}
	if kind.Mark == unit.OnScale && argument != "fixed" {
		return l.Errorf(argument, "`%s` cannot be a temperature on a scale", argument)
	}
	if seen {
		common, err := value.Common("mix", known, kind)
		if err != nil {
			return l.Errorf(argument, "`%s` is %s in one place and %s in another", argument, known.Describe(), kind.Describe())
		}
		if kind = common; kind == known {
			return nil
		}
	}
	l.kinds[argument] = kind
	return l.reconcile()
}

// reconcile works out the kind of u, and checks the source and the flux against it.
// Where all fixed values are a bare 0, they set it.
func (l *laplaceProblem) reconcile() error {
	k, ok := l.kinds["k"]
	u, fixed := l.kinds["fixed"]
	l.u, l.k = u, k.Computed()
	if !ok || !fixed {
		return nil
	}
	for _, term := range []struct {
		argument, formula string
		per               unit.Dim
	}{{"flux", "k·u/length", unit.Length}, {"source", "k·u/length²", unit.Area}} {
		given, ok := l.kinds[term.argument]
		switch wanted := k.Dim.Mul(l.u.Dim).Div(term.per); {
		case !ok || given.Mark == unit.Literal:
		case l.u.Mark == unit.Literal:
			l.u = value.Kind{Dim: given.Dim.Mul(term.per).Div(k.Dim)}
		case given.Dim != wanted:
			return l.Errorf(term.argument, "`%s` must be %s, but is %s", term.argument, wanted.Describe(nil), given.Describe()).
				WithHint("it has the dimension of %s, where k is %s and u is %s", term.formula, k.Dim.Noun(), l.u.Dim.Noun())
		}
	}
	return nil
}

func (l *laplaceProblem) conductivity() (fem.Conductivity, error) {
	f := l.Arg("k")
	k := func(x, y float64) (k fem.Tensor, err error) {
		got, err := l.at(f, x, y)
		if err != nil {
			return k, err
		}
		if n, ok := got.(value.Number); ok && n.Mark != unit.Truth {
			return fem.Tensor{XX: n.X, YY: n.X}, l.note("k", n.Kind)
		}
		if a, ok := got.(*value.Array); ok {
			if v, kind, ok := a.Floats(); ok && (len(v) == 2 || a.Rows() == 2 && a.Cols() == 2) {
				if k = (fem.Tensor{XX: v[0], YY: v[len(v)-1]}); len(v) == 4 {
					if k.XY = v[1]; !value.Near(k.XX+v[1], k.XX+v[2]) {
						return k, l.Errorf("k", "a matrix for `k` must be symmetric, but this is %s", l.Show(a))
					}
				}
				l.anisotropy = max(l.anisotropy, k.Anisotropy())
				return k, l.note("k", kind)
			}
		}
		return k, l.misfit("k", "a real number, `[kx, ky]` or a 2×2 matrix", f, got, x, y)
	}
	if value.IsCallable(f) {
		return k, nil
	}
	constant, err := k(0, 0)
	return func(_, _ float64) (fem.Tensor, error) { return constant, nil }, err
}

func (l *laplaceProblem) fix(p *fem.Problem) error {
	pairs, err := l.partValues("fixed")
	if err != nil {
		return err
	}
	for _, pair := range pairs {
		part := l.mesh.Boundary()
		if nodes, ok := numberedPart(pair.part, "node"); ok {
			if err := l.fixNodes(p, nodes, pair.value); err != nil {
				return err
			}
			continue
		} else if pair.part != nil {
			if part, err = l.part(l.mesh, "fixed", pair.part); err != nil {
				return err
			}
		}
		condition := fem.Condition{Part: part, Value: l.scalar("fixed", pair.value)}
		if each, ok := pair.value.(*value.Array); ok {
			if condition.AtNodes, err = l.nodalValues(each); err != nil {
				return err
			}
		}
		p.Fixed = append(p.Fixed, condition)
	}
	return nil
}

// nodalValues reads a vector with a fixed value for each node of the mesh.
func (l *laplaceProblem) nodalValues(each *value.Array) ([]float64, error) {
	values, kind, ok := each.Floats()
	if !ok || !each.IsVector() || len(values) != len(l.mesh.X) || kind.Mark == unit.Truth {
		return nil, l.Errorf("fixed", "a vector for `fixed` needs a number for each of the %d nodes, but this is %s", len(l.mesh.X), each.Describe()).
			WithHint("for parts, write `[\"left\", 3 m; {edge: 2}, 1 m]`; for single nodes, `[{node: [0, 1]}, [3, 2] m]`")
	}
	return values, l.note("fixed", kind)
}

func (l *laplaceProblem) fixNodes(p *fem.Problem, nodes []int, values value.Value) error {
	each, _ := values.(*value.Array)
	if each != nil && each.Len() != len(nodes) {
		return l.Errorf("fixed", "`fixed` has %s for %s", value.Plural(each.Len(), "value"), value.Plural(len(nodes), "node"))
	}
	first := l.Settings().Origin
	if from := l.mesh.tablesFrom; from != nil && *from != first {
		return l.Errorf("fixed", "the tables of this mesh count its nodes from %d and the sheet counts from %d, so a node number could mean either", *from, first).
			WithHint("write `set origin %d` at the top of the sheet", *from)
	}
	for i, number := range nodes {
		node := number - first
		if node < 0 || node >= len(l.mesh.X) {
			return l.Errorf("fixed", "the mesh has no node %d; its nodes are numbered %d to %d", number, first, first+len(l.mesh.X)-1)
		}
		if each != nil {
			values = each.At(i)
		}
		u, err := l.scalar("fixed", values)(l.mesh.X[node], l.mesh.Y[node])
		if err != nil {
			return err
		}
		p.FixedNodes = append(p.FixedNodes, fem.NodeValue{Node: node, Value: u})
	}
	return nil
}

func (l *laplaceProblem) supply(p *fem.Problem) error {
	pairs, err := l.partValues("flux")
	if err != nil {
		return err
	}
	for _, pair := range pairs {
		var part mesh.Part
		if pair.part != nil {
			part, err = l.part(l.mesh, "flux", pair.part)
		} else if part = l.unfixed(p); len(part) == 0 && pair.value != value.Value(value.Zero) {
			err = l.Errorf("flux", "the whole boundary is fixed, which leaves none of it for `flux`").WithHint("give `fixed` by part, as in `{left: 3 m}`")
		}
		if err != nil {
			return err
		}
		p.Inflow = append(p.Inflow, fem.Condition{Part: part, Value: l.scalar("flux", pair.value)})
	}
	return nil
}

func (l *laplaceProblem) unfixed(p *fem.Problem) mesh.Part {
	rest := l.mesh.Boundary()
	for _, fixed := range p.Fixed {
		rest = rest.Without(fixed.Part)
	}
	return rest
}
