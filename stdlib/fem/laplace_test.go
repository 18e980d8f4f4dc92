package fem

import (
	"context"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/reken-lang/reken/stdlib/mesh"
)

var background = context.Background()

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func plain(f func(x, y float64) float64) mesh.Func {
	return func(x, y float64) (float64, error) { return f(x, y), nil }
}

func uniform(k Tensor) Conductivity {
	return func(_, _ float64) (Tensor, error) { return k, nil }
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

func points(xy ...float64) (all []mesh.Point) {
	for p := range slices.Chunk(xy, 2) {
		all = append(all, mesh.Point{X: p[0], Y: p[1]})
	}
	return all
}

func rectangle(width, height, size float64) *mesh.Mesh {
	return must(mesh.Rectangle(background, width, height, mesh.Size{Length: size}, nil))
}

func polygon(size float64, outline []mesh.Point, slits ...[]mesh.Point) *mesh.Mesh {
	return must(mesh.Polygon(background, outline, nil, slits, nil, mesh.Size{Length: size}, nil))
}

func where(m *mesh.Mesh, f func(x, y float64) bool) mesh.Part {
	return must(m.Where(background, func(x, y float64) (bool, error) { return f(x, y), nil }))
}

func leftToRight(m *mesh.Mesh, k Conductivity) Problem {
	return Problem{K: k, Fixed: []Condition{{Part: must(m.Side(3, 0)), Value: Constant(1)}, {Part: must(m.Side(1, 0)), Value: Constant(0)}}}
}

func TestLinearFieldIsExact(t *testing.T) {
	for _, origin := range []mesh.Point{{}, {X: 155e3, Y: 1e6}} {
		outline, hole := points(0, 0, 5, -1, 6, 3, 3, 2, 1, 4), points(1, 1, 2, 1, 1.5, 2)
		for _, ring := range [][]mesh.Point{outline, hole} {
			for i, p := range ring {
				ring[i] = mesh.Point{X: p.X + origin.X, Y: p.Y + origin.Y}
			}
		}
		m := must(mesh.Polygon(background, outline, [][]mesh.Point{hole}, nil, nil, mesh.Size{Length: 0.15}, nil))
		exact := func(x, y float64) float64 { return 7 + 2*(x-origin.X) - 3*(y-origin.Y) }
		u := must(Laplace(background, m, Problem{K: uniform(Tensor{4, 1, 0.5}), Fixed: []Condition{{Part: m.Boundary(), Value: plain(exact)}}}, nil))
		for i, v := range u.Values {
			near(t, "nodal value", v, exact(m.X[i], m.Y[i]), 1e-9)
		}
		near(t, "value", must(u.At(origin.X+4, origin.Y+1)), 12, 1e-9)
		dx, dy, _ := u.Gradient(origin.X+3, origin.Y+2)
		near(t, "∂u/∂x", dx, 2, 1e-8)
		near(t, "∂u/∂y", dy, -3, 1e-8)
		for i, a := range outline { // the flow is -k·grad u = (-6.5, 2)
			b := outline[(i+1)%len(outline)]
			near(t, "outflow of a side", must(u.Outflow(must(m.Side(i, 0)))), -6.5*(b.Y-a.Y)+2*(a.X-b.X), 1e-7)
		}
	}
}

func TestSecondOrder(t *testing.T) {
	// u = sin x·eʸ, kxx = 2 + x, kyy = 1 + y², kxy = 1/2.
	exact := func(x, y float64) float64 { return math.Sin(x) * math.Exp(y) }
	k := func(x, y float64) (Tensor, error) { return Tensor{2 + x, 1 + y*y, 0.5}, nil }
	source := plain(func(x, y float64) float64 {
		return -math.Exp(y) * (2*math.Cos(x) + (y*y+2*y-1-x)*math.Sin(x))
	})
	fromBelow := plain(func(x, _ float64) float64 { return -0.5*math.Cos(x) - math.Sin(x) })
	size := mesh.Size{Length: 0.15}
	for name, m := range map[string]*mesh.Mesh{
		"rectangle": rectangle(1, 1, 0.15),
		"half disc": must(mesh.Sector(background, 1, math.Pi, size, nil)),
		"polygon":   polygon(0.15, points(0, 0, 1, 0, 1.3, 1, 0.5, 0.7, -0.2, 1)),
	} {
		var errs []float64
		for range 3 {
			m = must(m.Refine(background, nil))
			bottom := where(m, func(_, y float64) bool { return y == 0 })
			u := must(Laplace(background, m, Problem{K: k, Source: source,
				Fixed: []Condition{{Part: m.Boundary().Without(bottom), Value: plain(exact)}}, Inflow: []Condition{{Part: bottom, Value: fromBelow}}}, nil))
			sum := 0.0
			for i := range m.Triangles {
				p := inside(m, i, [3]float64{0.2, 0.3, 0.5})
				sum += m.TriangleArea(i) * math.Pow(must(u.At(p.X, p.Y))-exact(p.X, p.Y), 2)
			}
			errs = append(errs, math.Sqrt(sum))
		}
		for i := 1; i < len(errs); i++ {
			near(t, name+": order", math.Log2(errs[i-1]/errs[i]), 2, 0.1)
		}
	}
}

func TestFlowsBalance(t *testing.T) {
	m := rectangle(3, 2, 0.4)
	p := leftToRight(m, Isotropic(plain(func(x, y float64) float64 { return 1 + x*y })))
	p.Source = plain(func(x, _ float64) float64 { return x })
	p.Inflow = []Condition{{Part: must(m.Named("top")), Value: plain(func(x, _ float64) float64 { return x * x })}}
	u := must(Laplace(background, m, p, nil))
	near(t, "all outflow", must(u.Outflow(m.Boundary())), 9, 1e-9)
	near(t, "outflow at the top", must(u.Outflow(must(m.Named("top")))), -9, 1e-12)
	near(t, "outflow at the closed bottom", must(u.Outflow(must(m.Named("bottom")))), 0, 0)

	p.Fixed, p.FixedNodes = nil, []NodeValue{{0, 1}}
	u = must(Laplace(background, m, p, nil))
	near(t, "all outflow with one fixed node", must(u.Outflow(m.Boundary())), 9, 1e-8)
	near(t, "its reaction", u.Reactions[0], 18, 1e-8)
}

func TestFlowBetweenFixedNodes(t *testing.T) {
	m := rectangle(4, 2, 0.5)
	var p Problem
	for i, x := range m.X {
		if x == 0 || x == 4 {
			p.FixedNodes = append(p.FixedNodes, NodeValue{i, x})
		}
	}
	u := must(Laplace(background, m, p, nil))
	near(t, "outflow on the left", must(u.Outflow(must(m.Named("left")))), 2, 1e-9)
	near(t, "outflow at the top", must(u.Outflow(must(m.Named("top")))), 0, 0)
	near(t, "integral", u.Integral(), 16, 1e-9)
	xu, yu := u.FirstMoments()
	near(t, "∫x·u", xu, 128.0/3, 1e-9)
	near(t, "∫y·u", yu, 16, 1e-9)
}

func TestWellInAnnulus(t *testing.T) {
	m := must(mesh.Annulus(background, 0.1, 100, mesh.Size{At: plain(func(x, y float64) float64 { return math.Hypot(x, y) / 15 })}, nil))
	well := must(m.Named("inner"))
	u := must(Laplace(background, m, Problem{Fixed: []Condition{{Part: well, Value: Constant(0)}, {Part: must(m.Named("outer")), Value: Constant(1)}}}, nil))
	near(t, "discharge over Thiem's", must(u.Outflow(well))/(2*math.Pi/math.Log(1000)), 1, 1e-3)
	near(t, "head on the true rim", must(u.At(100*math.Cos(1), 100*math.Sin(1))), 1, 1e-3)
}

// Layers in series pass ΔH/Σ(length/k), also where a permeable one floats between tight ones.
func TestContrasts(t *testing.T) {
	m := rectangle(4, 1, 0.025)
	for _, low := range []float64{1e-3, 1e-6, 1e-9, 1e-11} {
		k := Isotropic(plain(func(x, _ float64) float64 { return []float64{1, low}[int(x)%2] }))
		u := must(Laplace(background, m, leftToRight(m, k), nil))
		want := 1 / (2 + 2/low)
		near(t, "inflow over the closed form", must(u.Outflow(must(m.Named("left"))))/want, -1, 1e-6)
		near(t, "outflow over the closed form", must(u.Outflow(must(m.Named("right"))))/want, 1, 1e-6)
		near(t, "head in the floating layer", must(u.At(2.5, 0.5)), want*(0.5+1/low), 1e-6)
	}
}

func TestAnisotropy(t *testing.T) {
	m := polygon(0.02, points(0, 0, 2, 0, 2, 1, 0, 1))
	for _, k := range []Tensor{{1, 1e-2, 0}, {1, 1e-6, 0}, {1, 1e6, 0}, {1e-200, 1e-201, 0}} {
		u := must(Laplace(background, m, leftToRight(m, uniform(k)), nil))
		near(t, "outflow over kxx", must(u.Outflow(must(m.Side(1, 0))))/k.XX, 0.5, 1e-7)
		near(t, "head", must(u.At(0.5, 0.3)), 0.75, 1e-8)
	}
}

func TestPileThroughTheLayerStopsAllFlow(t *testing.T) {
	m := polygon(0.3, points(0, 0, 4, 0, 4, 2, 0, 2), points(2.1, 2, 1.9, 0))
	p := leftToRight(m, nil)
	u := must(Laplace(background, m, p, nil))
	near(t, "outflow", must(u.Outflow(must(m.Side(1, 0)))), 0, 0)
	near(t, "head before the pile", must(u.At(1.99, 1)), 1, 0)
	if _, err := u.At(2, 1); err == nil || !strings.Contains(err.Error(), "(2, 1) lies on a slit") {
		t.Errorf("on the pile: %v", err)
	}
	p.Fixed = p.Fixed[:1]
	if _, err := Laplace(background, m, p, nil); err == nil || !strings.Contains(err.Error(), "not connected to any fixed value") {
		t.Errorf("with one side free: %v", err)
	}
}

func TestLevelJumpsAtThePile(t *testing.T) {
	m := polygon(0.25, points(-4, 0, 4, 0, 4, 2, -4, 2), points(0, 2, 0, 1))
	level := plain(func(x, _ float64) float64 {
		if x < 0 {
			return 3
		}
		return 1
	})
	u := must(Laplace(background, m, Problem{Fixed: []Condition{{Part: must(m.Side(2, 0)), Value: level}}}, nil))
	near(t, "head just before the pile", must(u.At(-1e-3, 2)), 3, 1e-12)
	near(t, "head just behind it", must(u.At(1e-3, 2)), 1, 1e-12)
	if _, err := u.At(0, 1.01); err == nil {
		t.Error("a point on the pile next to its tip has one value")
	}
}

func TestDrainInsideTheMesh(t *testing.T) {
	m := must(mesh.ReadGmsh(background, must(os.ReadFile("../mesh/testdata/plate41.msh")), 1))
	drain := must(m.Named("drain"))
	u := must(Laplace(background, m, Problem{Source: Constant(2), Fixed: []Condition{{Part: drain, Value: Constant(0)}}}, nil))
	near(t, "outflow of the drain", must(u.Outflow(drain)), 16, 1e-9)
	near(t, "outflow of the boundary", must(u.Outflow(m.Boundary())), 0, 0)
}

func TestRefusals(t *testing.T) {
	m := rectangle(1, 1, 0.25)
	left := must(m.Named("left"))
	held := []Condition{{Part: left, Value: Constant(1)}}
	failing := func(_, _ float64) (float64, error) { return 0, errors.New("the user's own") }
	for want, p := range map[string]Problem{
		"no value is fixed anywhere":           {Source: Constant(1)},
		"k must be greater than zero, but":     {Fixed: held, K: Isotropic(Constant(0))},
		"in every direction":                   {Fixed: held, K: uniform(Tensor{1, 1, 1})},
		"k is not a finite number":             {Fixed: held, K: Isotropic(Constant(math.NaN()))},
		"the source is not a finite number":    {Fixed: held, Source: Constant(math.Inf(1))},
		"too large for a number":               {Fixed: held, Source: Constant(1e300), K: Isotropic(Constant(1e-300))},
		"both a fixed value and a flux":        {Fixed: held, Inflow: held},
		"different fixed values, 1 and 2":      {Fixed: []Condition{held[0], {Part: m.Boundary(), Value: Constant(2)}}},
		"(0, 0) has two different":             {FixedNodes: []NodeValue{{0, 1}, {0, 2}}},
		"not among the 25":                     {FixedNodes: []NodeValue{{25, 1}}},
		"belongs to another mesh":              {Fixed: []Condition{{Part: rectangle(1, 1, 0.1).Boundary(), Value: Constant(0)}}},
		"the user's own":                       {Fixed: []Condition{{Part: left, Value: failing}}},
		"k may differ too much between places": {Fixed: held, Source: Constant(1), K: Isotropic(plain(func(x, _ float64) float64 { return []float64{1e-25, 1}[int(2*x)] }))},
	} {
		if _, err := Laplace(background, m, p, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCancellation(t *testing.T) {
	m := rectangle(1, 1, 0.02)
	for _, stopAt := range []string{"assembling", "solving"} {
		ctx, cancel := context.WithCancel(background)
		_, err := Laplace(ctx, m, leftToRight(m, nil), func(stage string, done float64) {
			if stage == stopAt && done > 0.3 {
				cancel()
			}
		})
		if cancel(); err != context.Canceled {
			t.Errorf("while %s: %v", stopAt, err)
		}
	}
}

func TestVTK(t *testing.T) {
	m := rectangle(1, 1, 1)
	var text strings.Builder
	if err := must(Laplace(background, m, leftToRight(m, nil), nil)).WriteVTK(background, &text, "φ 1"); err != nil {
		t.Fatal(err)
	}
	want := `# vtk DataFile Version 3.0
reken
ASCII
DATASET UNSTRUCTURED_GRID
POINTS 4 double
0 0 0
1 0 0
0 1 0
1 1 0
CELLS 2 8
3 0 1 3
3 0 3 2
CELL_TYPES 2
5
5
POINT_DATA 4
SCALARS %CF%86%201 double 1
LOOKUP_TABLE default
1
0
1
0
CELL_DATA 2
VECTORS %CF%86%201_gradient double
-1 0 0
-1 0 0
`
	if text.String() != want {
		t.Errorf("got\n%s", &text)
	}
}

// Constant returns the function that is v everywhere.
func Constant(v float64) mesh.Func {
	return func(_, _ float64) (float64, error) { return v, nil }
}

// Isotropic returns the conductivity that is k in every direction.
func Isotropic(k mesh.Func) Conductivity {
	return func(x, y float64) (Tensor, error) {
		v, err := k(x, y)
		return Tensor{XX: v, YY: v}, err
	}
}
