package mesh

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

var background = context.Background()

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func failure[T any](_ T, err error) error { return err }

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s is %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

func points(xy ...float64) (all []Point) {
	for p := range slices.Chunk(xy, 2) {
		all = append(all, Point{p[0], p[1]})
	}
	return all
}

func graded(f func(x, y float64) float64) Size {
	return Size{At: func(x, y float64) (float64, error) { return f(x, y), nil }}
}

func lengthOf(m *Mesh, part Part) (sum float64) {
	for _, e := range part {
		sum += distance(m.Node(e.From), m.Node(e.To))
	}
	return sum
}

// checkMesh holds a generated mesh to what every one promises: triangles that
// turn left and meet edge to edge, the boundary they imply, and no angle under
// 20° unless both its legs are on the boundary.
func checkMesh(t *testing.T, m *Mesh) {
	t.Helper()
	edges := checkEdges(t, m)
	for _, n := range m.Triangles {
		for j, v := range n {
			after, before := n[(j+1)%3], n[(j+2)%3]
			p, q := m.Node(after).minus(m.Node(v)), m.Node(before).minus(m.Node(v))
			if angle := math.Atan2(p.cross(q), p.dot(q)) * 180 / math.Pi; angle < 20 && (edges[Edge{after, v}] || edges[Edge{v, before}]) {
				t.Fatalf("an angle of %.3g° at %v", angle, m.Node(v))
			}
		}
	}
}

func checkEdges(t *testing.T, m *Mesh) map[Edge]bool {
	t.Helper()
	edges, used := map[Edge]bool{}, map[int32]bool{}
	for i, n := range m.Triangles {
		if orient(m.Corners(i)) <= 0 {
			t.Fatalf("triangle %d is inside out", i)
		}
		for j := range n {
			e := Edge{n[j], n[(j+1)%3]}
			if edges[e] {
				t.Fatalf("edge %v occurs twice", e)
			}
			edges[e], used[n[j]] = true, true
		}
	}
	var open Part
	for e := range edges {
		if !edges[e.reversed()] {
			open = append(open, e)
		}
	}
	if len(used) != len(m.X) || len(open) != len(m.Boundary()) || len(open.Without(m.Boundary())) > 0 {
		t.Fatalf("%d of %d nodes used; %d open edges, %d listed", len(used), len(m.X), len(open), len(m.Boundary()))
	}
	return edges
}

func TestRoundShapes(t *testing.T) {
	sizes := []Size{{Length: 100}, {Length: 0.37}, {Length: 0.06}, graded(func(x, y float64) float64 { return 0.02 + 0.2*math.Hypot(x-2, y) })}
	for _, size := range sizes {
		check := func(m *Mesh, area float64, radii map[string]float64) {
			t.Helper()
			checkMesh(t, m)
			near(t, "area over the exact one", m.Area()/area, 1, 0.007)
			fine := must(must(m.Refine(background, nil)).Refine(background, nil))
			near(t, "refined area over the exact one", fine.Area()/area, 1, 0.007/15)
			for name, radius := range radii {
				for _, e := range must(fine.Named(name)) {
					near(t, "radius of "+name, math.Hypot(fine.X[e.To], fine.Y[e.To]), radius, 1e-14)
				}
			}
		}
		check(must(Disc(background, 2, size, nil)), 4*math.Pi, map[string]float64{"rim": 2})
		for _, degrees := range []float64{1, 19, 30, 90, 180, 200, 359.5, 360} {
			angle := degrees * math.Pi / 180
			check(must(Sector(background, 2, angle, size, nil)), 2*angle, map[string]float64{"rim": 2})
		}
		for _, inner := range []float64{1e-5, 0.3, 1, 1.8, 1.99} {
			check(must(Annulus(background, inner, 2, size, nil)), math.Pi*(4-inner*inner), map[string]float64{"inner": inner, "outer": 2})
		}
	}
	for size := 0.03; size < 0.3; size *= 1.07 {
		checkMesh(t, must(Disc(background, 1, Size{Length: size}, nil)))
	}
	half := must(Sector(background, 2, math.Pi, Size{Length: 0.3}, nil))
	near(t, "diameter", lengthOf(half, must(half.Named("diameter"))), 4, 1e-14)
}

func TestRectangleParts(t *testing.T) {
	for _, size := range []Size{{Length: 0.1}, {Length: 50}, graded(func(x, _ float64) float64 { return 0.02 + x/4 })} {
		m := must(Rectangle(background, 1.1, 0.3, size, nil))
		for range 2 {
			checkMesh(t, m)
			near(t, "area", m.Area(), 0.33, 1e-14)
			for i, c := range []struct {
				name string
				on   func(x, y float64) (bool, error)
			}{
				{"bottom", func(_, y float64) (bool, error) { return y == 0, nil }},
				{"right", func(x, _ float64) (bool, error) { return x == 1.1, nil }},
				{"top", func(_, y float64) (bool, error) { return y == 0.3, nil }},
				{"left", func(x, _ float64) (bool, error) { return x == 0, nil }},
			} {
				part := must(m.Named(c.name))
				if !slices.Equal(part, must(m.Side(i+1, 1))) || !slices.Equal(part, must(m.Where(background, c.on))) {
					t.Errorf("name, number and condition disagree on %s", c.name)
				}
			}
			m = must(m.Refine(background, nil))
		}
	}
	m := must(Rectangle(background, 1.1, 0.3, Size{Length: 0.1}, nil))
	near(t, "nodes", float64(len(m.X)), 12*4, 0)
	near(t, "smallest angle", m.MinAngle(), math.Pi/4, 1e-12)
}

func TestEdgesFollowTheSize(t *testing.T) {
	for _, size := range []Size{{Length: 0.1}, graded(func(x, y float64) float64 { return 0.005 + 0.1*math.Hypot(x-3, y-1) })} {
		m := must(Polygon(background, points(0, 0, 7, 0, 6, 4, 1, 3), nil, nil, nil, size, nil))
		sum := 0.0
		for i := range m.Triangles {
			a, b, c := m.Corners(i)
			h := must(size.at(centroid(a, b, c)))
			near(t, "longest edge in sizes", max(distance(a, b), distance(b, c), distance(c, a))/h, 1, 0.5)
			sum += distance(a, b) / h
		}
		near(t, "mean edge in sizes", sum/float64(len(m.Triangles)), 1, 0.1)
	}
}

func TestSlits(t *testing.T) {
	square := points(0, 0, 4, 0, 4, 4, 0, 4)
	for name, c := range map[string]struct {
		outline []Point
		slits   [][]Point
		length  float64
	}{
		"from the top":      {square, [][]Point{points(2, 4, 2, 1)}, 16 + 6},
		"free and short":    {square, [][]Point{points(2, 2, 2.01, 2)}, 16 + 0.02},
		"branching":         {square, [][]Point{points(2, 4, 2, 1), points(1, 2, 2, 2, 3, 2)}, 16 + 10},
		"in the outline":    {points(0, 0, 4, 0, 4, 4, 2, 4, 2, 1, 2, 3, 2, 4, 0, 4), nil, 16 + 6},
		"at the start":      {points(2, 1, 2, 4, 4, 4, 4, 0, 0, 0, 0, 4, 2, 4, 2, 1), nil, 16 + 6},
		"from a slope":      {points(0, 0, 4, 0, 4, 3), [][]Point{points(2.8, 2.8*0.75, 2.8, 1.1)}, 12 + 2},
		"off by a rounding": {points(0, 0, 4, 0, 4, 4, 0.3, 4, 0.3, 1, math.Nextafter(0.3, 1), 4, 0, 4), nil, 16 + 6},
	} {
		for _, size := range []float64{0.2, 10} {
			m := must(Polygon(background, c.outline, nil, c.slits, nil, Size{Length: size}, nil))
			checkMesh(t, m)
			near(t, name+": boundary length", lengthOf(m, m.Boundary()), c.length, 1e-12)
		}
	}
}

func TestLocate(t *testing.T) {
	m := must(Annulus(background, 1, 2, Size{Length: 0.3}, nil))
	for i := range 1000 {
		for _, radius := range []float64{1, 1.37, 2} {
			p := polar(radius, float64(i)/1000)
			for _, at := range must(m.Locate(p)) {
				var x float64
				for j, v := range m.Triangles[at.Triangle] {
					x += at.Weights[j] * m.X[v]
					near(t, "weight", at.Weights[j], 0.5, 0.56)
				}
				near(t, "x from the weights", x, p.X, 1e-14)
			}
		}
		for _, radius := range []float64{0.99, 2.000001, math.NaN()} {
			if _, err := m.Locate(polar(radius, float64(i)/1000)); err == nil {
				t.Fatalf("found a point at radius %g", radius)
			}
		}
	}
}

func TestOrientIsExact(t *testing.T) {
	for i := range 32 {
		for j := range 32 {
			p := Point{0.5 + float64(i)*epsilon, 0.5 + float64(j)*epsilon}
			near(t, "side of the line y = x", float64(orient(p, Point{12, 12}, Point{24, 24})), float64(max(-1, min(1, j-i))), 0)
		}
	}
}

func TestRefusals(t *testing.T) {
	square, one := points(0, 0, 4, 0, 4, 4, 0, 4), Size{Length: 1}
	outline := func(xy ...float64) error { return failure(Polygon(background, points(xy...), nil, nil, nil, one, nil)) }
	holes := func(h ...[]Point) error { return failure(Polygon(background, square, h, nil, nil, one, nil)) }
	slits := func(s ...[]Point) error { return failure(Polygon(background, square, nil, s, nil, one, nil)) }
	sized := func(s Size) error { return failure(Polygon(background, square, nil, nil, nil, s, nil)) }
	tables := func(triangles ...[3]int) error {
		return failure(FromTables(background, []float64{0, 2, 2, 0, 1}, []float64{0, 0, 2, 2, 1}, triangles, 1))
	}
	m := must(Rectangle(background, 1, 1, one, nil))
	cancelled, cancel := context.WithCancel(background)
	defer cancel()
	for want, err := range map[string]error{
		"the outline crosses itself at (1, 1)":       outline(0, 0, 2, 2, 2, 0, 0, 2),
		"the outline crosses or overlaps itself":     outline(0, 0, 1, 1, 3, 3, 3, -1, 1, 1, 0, 2),
		"overlaps itself near":                       outline(0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1),
		"points outwards, at (3, 0)":                 outline(0, 0, 4, 0, 2, 0, 0, 2),
		"so thin, as near (0.6":                      outline(0, 0, 1, 0, 0.9, 1e-9),
		"as small as 1e-09 near (0, 0)":              sized(graded(func(_, y float64) float64 { return 1e-9 + y })),
		"encloses no area":                           outline(0, 0, 0.1, 0.3, 0.3, 0.9),
		"at least 3 different points, but has 2":     outline(0, 0, 1, 1, 0, 0),
		"at least 3 different points, but has 0":     outline(),
		"(NaN, 1), which is not a usable place":      outline(0, 0, 1, 0, math.NaN(), 1),
		"hole 1 lies outside the outline, at (5.5":   holes(points(5, 5, 6, 5, 5, 6)),
		"hole 1 lies outside the outline, at (2, -1": holes(points(-1, -1, 5, -1, 5, 5, -1, 5)),
		"hole 1 crosses the outline at (4, 1)":       holes(points(3, 1, 5, 1, 3, 2)),
		"hole 2 overlaps a hole":                     holes(points(1, 1, 3, 1, 2, 3), points(2, 2, 1.9, 1.5, 2.1, 1.5)),
		"nothing is left to mesh":                    holes(square),
		"slit 1 crosses the outline at (2, 4)":       slits(points(2, 5, 2, 2)),
		"slit 2 crosses slit 1 at (2, 2)":            slits(points(1, 2, 3, 2), points(2, 1, 2, 3)),
		"slit 1 lies outside":                        slits(points(2, 5, 2, 4)),
		"slit 1 runs along the boundary at (1.5, 0)": slits(points(1, 0, 2, 0)),
		"the size must be greater than zero":         sized(Size{}),
		"a size of 0.001 needs about 18.5 million":   sized(Size{Length: 0.001}),
		"which is as small as 1e-05 near":            sized(graded(func(x, _ float64) float64 { return max(1e-5, x-1) })),
		"at (0, 0), the size must be greater":        sized(graded(math.Hypot)),
		"too small for its coordinates":              sized(graded(func(x, y float64) float64 { return 1e-20 + 0.2*math.Hypot(x, y) })),
		"the user's own":                             sized(Size{At: func(_, _ float64) (float64, error) { return 0, errors.New("the user's own") }}),
		"and the limit is 4 million":                 failure(Disc(background, 1, Size{Length: 1e-9}, nil)),
		"as slender as 1e+07 by 1":                   failure(Rectangle(background, 1e7, 1, Size{Length: 10}, nil)),
		"a ring only 1e-09 wide":                     failure(Annulus(background, 1-1e-9, 1, one, nil)),
		"must be less than the outer":                failure(Annulus(background, 2, 1, one, nil)),
		"at most 360°, but is 5156.62°":              failure(Sector(background, 1, 90, one, nil)),
		"triangle 2 is flat":                         tables([3]int{1, 2, 3}, [3]int{1, 5, 3}),
		"triangle 1 uses node 0":                     tables([3]int{0, 1, 2}),
		"node 5, at (1, 1), belongs to no triangle":  tables([3]int{1, 2, 3}, [3]int{1, 4, 3}),
		"triangles 1 and 2 overlap":                  tables([3]int{1, 2, 3}, [3]int{1, 2, 5}),
		"(1, 1), lies on an edge of triangle 1":      tables([3]int{1, 2, 3}, [3]int{1, 5, 4}, [3]int{5, 3, 4}),
		`it has "bottom", "right", "top", "left"`:    failure(m.Named("rim")),
		"numbered 0 to 3":                            failure(m.Side(4, 0)),
		"reaches from (0, 0) to (1, 1)":              failure(m.Where(background, func(x, _ float64) (bool, error) { return x > 1, nil })),
		"context canceled": failure(Polygon(cancelled, square, nil, nil, nil, Size{Length: 0.01}, func(_ string, done float64) {
			if done > 0 {
				cancel()
			}
		})),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkPolygon(b *testing.B) {
	for b.Loop() {
		m := must(Polygon(background, points(0, 0, 7, 0, 6, 4, 1, 3), nil, nil, nil, Size{Length: 0.01}, nil))
		b.ReportMetric(float64(len(m.X)), "nodes")
	}
}
