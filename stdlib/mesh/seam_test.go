package mesh

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// Layers that slope, cross and pinch out, with a pile through them. No triangle
// may lie across a border, and the borders may leave no boundary behind.
func TestRandomLayers(t *testing.T) {
	seeded(t, 400, func(r *rand.Rand) {
		var borders [][]Point
		for range 1 + r.IntN(3) {
			start := 0.5 + 9*r.Float64()
			if len(borders) > 0 && r.IntN(3) == 0 {
				start = borders[0][0].Y
			}
			borders = append(borders, points(0, start, 40, 0.5+9*r.Float64()))
		}
		x, tip := 1+38*r.Float64(), 1+8*r.Float64()
		m := must(Polygon(background, points(0, 0, 40, 0, 40, 10, 0, 10), nil, [][]Point{points(x, 10, x, tip)}, borders, Size{Length: 0.5 + 4*r.Float64()}, nil))
		checkEdges(t, m)
		near(t, "area", m.Area(), 400, 1e-9)
		near(t, "boundary", lengthOf(m, m.Boundary()), 100+2*(10-tip), 1e-9)
		for i := range m.Triangles {
			a, b, c := m.Corners(i)
			for _, border := range borders {
				p, q, s := doubleArea(border[0], border[1], a), doubleArea(border[0], border[1], b), doubleArea(border[0], border[1], c)
				if min(p, q, s) < -1e-7 && max(p, q, s) > 1e-7 {
					t.Fatalf("the triangle at %v lies across a border", centroid(a, b, c))
				}
			}
		}
	})
}

func TestLensKeepsTheAngleBound(t *testing.T) {
	lens := points(10, 4, 30, 4, 30, 4.1, 10, 4.1, 10, 4)
	m := must(Polygon(background, points(0, 0, 40, 0, 40, 10, 0, 10), nil, nil, [][]Point{lens, points(2, 8, 3, 8)}, Size{Length: 2}, nil))
	checkMesh(t, m)
	near(t, "boundary", lengthOf(m, m.Boundary()), 100, 1e-9)
	inside := 0.0
	for i := range m.Triangles {
		if p := centroid(m.Corners(i)); math.Abs(p.X-20) < 10 && math.Abs(p.Y-4.05) < 0.05 {
			inside += m.TriangleArea(i)
		}
	}
	near(t, "area of the lens", inside, 2, 1e-10)
}

func TestOverlapWithoutASharedEdge(t *testing.T) {
	for name, second := range map[string][]Point{
		"within":   points(1, 1, 2, 1, 1, 2),
		"crossing": points(-50, 1, 9, 1, -50, 1.1),
		"the same": points(0, 0, 6, 0, 0, 6),
	} {
		x, y := []float64{0, 6, 0}, []float64{0, 0, 6}
		for _, p := range second {
			x, y = append(x, p.X), append(y, p.Y)
		}
		if err := failure(FromTables(background, x, y, [][3]int{{1, 2, 3}, {4, 5, 6}}, 1)); err == nil || !strings.Contains(err.Error(), "triangles 1 and 2 overlap") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// Interfaces on a small grid cross, touch and overlap in every way, and change neither area nor boundary.
func TestRandomGridInterfaces(t *testing.T) {
	seeded(t, 1000, func(r *rand.Rand) {
		origin := []float64{0, 1e6}[r.IntN(2)]
		line := func() (c []Point) {
			for range 2 + r.IntN(3) {
				c = append(c, Point{origin + 0.7*float64(r.IntN(6)), origin + 0.7*float64(r.IntN(6))})
			}
			return c
		}
		square := points(origin, origin, origin+3.5, origin, origin+3.5, origin+3.5, origin, origin+3.5)
		slits, size := [][]Point{line()[:2]}, Size{Length: 0.4 + 3*r.Float64()}
		m, err := Polygon(background, square, nil, slits, [][]Point{line(), line()}, size, nil)
		if err != nil {
			if strings.HasPrefix(err.Error(), "the mesh") {
				t.Fatal(err)
			}
			return
		}
		checkEdges(t, m)
		near(t, "area", m.Area(), 3.5*3.5, 1e-7)
		near(t, "boundary", lengthOf(m, m.Boundary()), 14+2*distance(slits[0][0], slits[0][1]), 1e-7)
	})
}
