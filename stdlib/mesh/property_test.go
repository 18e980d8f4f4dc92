package mesh

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// seeded runs a property for so many seeds, and names the one that fails.
func seeded(t *testing.T, seeds uint64, property func(*rand.Rand)) {
	var seed uint64
	defer func() {
		if seed < seeds {
			t.Logf("seed %d", seed)
		}
	}()
	for ; seed < seeds; seed++ {
		property(rand.New(rand.NewPCG(seed, 0)))
	}
}

func perimeter(ring []Point) (sum float64) {
	for i, p := range ring {
		sum += distance(p, ring[(i+1)%len(ring)])
	}
	return sum
}

// Stars with very sharp points, a hole and a slit, anywhere and either way round.
func TestRandomStars(t *testing.T) {
	seeded(t, 300, func(r *rand.Rand) {
		scale, origin := math.Pow(10, 4*r.Float64()-1), Point{}
		if r.IntN(2) == 0 {
			origin = Point{1e6, -6e6}
		}
		at := func(radius, turns float64) Point {
			p := polar(radius*scale, turns)
			return Point{origin.X + p.X, origin.Y + p.Y}
		}
		star := func(n int, low, high float64) (ring []Point) {
			for i := range n {
				ring = append(ring, at(low+(high-low)*r.Float64(), (float64(i)+0.99*r.Float64())/float64(n)))
			}
			if r.IntN(2) == 0 {
				slices.Reverse(ring)
			}
			return ring
		}
		outline, hole := star(8+r.IntN(40), 1, 5), star(5+r.IntN(5), 0.05, 0.4)
		outline = slices.Insert(outline, 1, between(outline[0], outline[1], 0.3))
		turns := r.Float64()
		slit := []Point{at(0.45, turns), at(0.65, turns), at(0.55, turns+0.05*r.Float64()+0.001)}
		size := Size{Length: scale * (0.2 + 3*r.Float64()*r.Float64())}
		if r.IntN(3) == 0 {
			size = graded(func(x, y float64) float64 { return 0.01*scale + 0.3*distance(Point{x, y}, slit[0]) })
		}
		m := must(Polygon(background, outline, [][]Point{hole}, [][]Point{slit}, nil, size, nil))
		checkMesh(t, m)
		near(t, "area over the exact one", m.Area()/(math.Abs(signedArea(outline))-math.Abs(signedArea(hole))), 1, 1e-7)
		near(t, "hole", lengthOf(m, must(m.Named("hole1")))/perimeter(hole), 1, 1e-7)
		near(t, "slit", lengthOf(m, must(m.Named("slit1")))/(distance(slit[0], slit[1])+distance(slit[1], slit[2])), 2, 1e-7)
		for i, p := range outline {
			near(t, "side", lengthOf(m, must(m.Side(i, 0)))/scale, distance(p, outline[(i+1)%len(outline)])/scale, 1e-7)
		}
		if again := must(Polygon(background, outline, [][]Point{hole}, [][]Point{slit}, nil, size, nil)); !slices.Equal(again.Triangles, m.Triangles) {
			t.Fatal("a second run gives another mesh")
		}
	})
}

// Points on a small grid touch, repeat and line up in every way. Each case is
// either refused for a fault in the input, or meshed with the right area.
func TestRandomGridPolygons(t *testing.T) {
	meshed := 0
	seeded(t, 20000, func(r *rand.Rand) {
		step, origin := []float64{1, 0.1, 0.7}[r.IntN(3)], []float64{0, 1e6}[r.IntN(2)]
		chain := func(n int) (c []Point) {
			for range n {
				c = append(c, Point{origin + step*float64(r.IntN(6)), origin + step*float64(r.IntN(6))})
			}
			return c
		}
		outline := chain(3 + r.IntN(5))
		if r.IntN(3) == 0 {
			outline = points(origin, origin, origin+5*step, origin, origin+5*step, origin+5*step, origin, origin+5*step)
		}
		area := math.Abs(signedArea(outline))
		var holes, slits [][]Point
		for range r.IntN(4) / 2 {
			holes = append(holes, chain(3+r.IntN(2)))
			area -= math.Abs(signedArea(holes[0]))
		}
		for range r.IntN(3) {
			slits = append(slits, chain(2+r.IntN(2)))
		}
		m, err := Polygon(background, outline, holes, slits, nil, Size{Length: step * (0.4 + 5*r.Float64())}, nil)
		if err != nil {
			if strings.HasPrefix(err.Error(), "the mesh") {
				t.Fatal(err)
			}
			return
		}
		meshed++
		checkMesh(t, m)
		near(t, "area", m.Area(), area, 1e-7)
	})
	if meshed < 2000 {
		t.Errorf("only %d cases were meshed", meshed)
	}
}
