package mesh

import (
	"context"
	"math"
)

// refiner adds nodes to a carved triangulation.
type refiner struct {
	*triangulation
	sides    []side
	size     Size
	shortest float64 // no edge can be told from a point below this length
	progress Progress

	expected float64   // forecast of the node count
	corners  int32     // nodes below this index came from the input
	sizes    []float64 // the size at each node
	accepted []bool    // triangles known to be good
	queue    []int32   // triangles to look at
	cavity   []int32
	faces    faces
	legs     map[int32]leg // by node on the boundary
}

// divide cuts the boundary into edges of the wanted size.
func (r *refiner) divide(ctx context.Context) error {
	r.corners = int32(len(r.points))
	runs := map[[2]Point]bool{}
	for v, e := range r.leave {
		a, b, _ := r.triangle(e)
		runs[[2]Point{a, b}] = true
		r.legs[int32(v)] = leg{a, b, r.sides[^r.twin[e]].seam}
	}
	f := forecast{size: r.size}
	for _, p := range r.points {
		h, err := f.sample(ctx, p)
		if err != nil {
			return err
		}
		r.sizes = append(r.sizes, h)
	}
	if err := r.foresee(ctx, &f); err != nil {
		return err
	}
	r.expected = f.nodes + float64(r.corners)
	stops := make([][]Point, r.corners)
	for v := range r.corners {
		var err error
		least := 1
		if runs[[2]Point{r.legs[v].to, r.legs[v].from}] {
			least = 2 // a slit with no node between its free ends would not be open
		}
		if stops[v], err = r.stops(ctx, r.leave[v], least, &f); err != nil {
			return err
		}
	}
	for v, points := range stops {
		if err := r.splitAt(ctx, int32(v), points); err != nil {
			return err
		}
	}
	return nil
}

// foresee refuses a size, or a shape so thin, that the mesh cannot fit the limit.
func (r *refiner) foresee(ctx context.Context, f *forecast) error {
	area, perimeter, thinnest, where := 0.0, 0.0, 1.0, Point{}
	for e := int32(0); int(e) < len(r.origin); e += 3 {
		a, b, c := r.triangle(e)
		if err := f.add(ctx, a, b, c, 0); err != nil {
			return err
		}
		area += doubleArea(a, b, c) / 2
		if sine := minSine(a, b, c); sine < thinnest {
			thinnest, where = sine, centroid(a, b, c)
		}
	}
	for _, e := range r.leave {
		a, b, _ := r.triangle(e)
		perimeter += distance(a, b)
		err := r.measure(ctx, f, stretch{a, b, r.sides[^r.twin[e]].radius}, 0, 1, forecastStep, func(_, sizes float64) error {
			f.nodes += sizes / 2 // the area accounts for the other half
			return f.check()
		})
		if err != nil {
			return err
		}
	}
	// With no angle under 20°, a boundary edge of length l takes an area of 0.045·l² or more.
	if 0.045*perimeter*perimeter/area > maxNodes {
		return Errorf("the shape is so thin, as near %v, that it needs more than the limit of %d million nodes", where, maxNodes/1_000_000)
	}
	return nil
}

// stretch is a boundary edge, on the circle of this radius unless that is 0.
type stretch struct {
	a, b   Point
	radius float64
}

// measure halves a stretch, between two shares of its length, until each piece
// is under step sizes long. It hands over each piece's end and length in sizes.
func (r *refiner) measure(ctx context.Context, f *forecast, s stretch, from, to, step float64, piece func(end, sizes float64) error) error {
	mid := (from + to) / 2
	p := along(s.a, s.b, mid, s.radius)
	h, err := f.sample(ctx, p)
	if err != nil {
		return err
	}
	if sizes := (to - from) * distance(s.a, s.b) / h; r.size.uniform() || sizes < step {
		return piece(to, sizes)
	}
	if h < r.shortest {
		return tooFine(p)
	}
	if err := r.measure(ctx, f, s, from, mid, step, piece); err != nil {
		return err
	}
	return r.measure(ctx, f, s, mid, to, step, piece)
}

// station is a place on a boundary edge, as a share of its length, with the
// number of sizes that fit before it.
type station struct{ share, sizes float64 }

// stops returns the points that divide boundary edge e into equal numbers of
// sizes, and at least so many pieces. Both faces of a slit get the same points.
func (r *refiner) stops(ctx context.Context, e int32, least int, f *forecast) ([]Point, error) {
	a, b, _ := r.triangle(e)
	backwards := b.X < a.X || (b.X == a.X && b.Y < a.Y)
	if backwards {
		a, b = b, a
	}
	radius, total, stations := r.sides[^r.twin[e]].radius, 0.0, []station{{}}
	err := r.measure(ctx, f, stretch{a, b, radius}, 0, 1, 0.25, func(end, sizes float64) error {
		total += sizes
		stations = append(stations, station{end, total})
		if total > maxNodes { // a fine patch that the forecast missed
			return f.refusal()
		}
		return nil
	})
	if err != nil {
		return nil, err
	}

	n := max(int(pieces(total)), least)
	points := make([]Point, max(n-1, 0))
	for i := range points {
		want := total * float64(i+1) / float64(n)
		for stations[1].sizes < want {
			stations = stations[1:]
		}
		s, t := stations[0], stations[1]
		slot := i
		if backwards {
			slot = len(points) - 1 - i
		}
		points[slot] = along(a, b, s.share+(t.share-s.share)*(want-s.sizes)/(t.sizes-s.sizes), radius)
	}
	return points, nil
}

// splitAt puts points on the boundary edge that leaves node v, middle ones
// first, which needs the fewest flips.
func (r *refiner) splitAt(ctx context.Context, v int32, points []Point) error {
	nodes := make([]int32, len(points)+1)
	nodes[0] = v
	for step := 1 << int(math.Log2(float64(len(nodes)))); step > 0; step /= 2 {
		for i := step; i < len(nodes); i += 2 * step {
			var err error
			if nodes[i], err = r.splitBoundary(ctx, r.leave[nodes[i-step]], points[i-1]); err != nil {
				return err
			}
		}
	}
	return nil
}

// splitBoundary puts a node at p on boundary edge e. The point need not lie
// exactly on the edge: it is rounded, or on a circle.
func (r *refiner) splitBoundary(ctx context.Context, e int32, p Point) (int32, error) {
	a, b, c := r.triangle(e)
	if min(distance(a, p), distance(b, p)) < r.shortest || orient(a, p, c) <= 0 || orient(p, b, c) <= 0 {
		return 0, tooFine(p)
	}
	v, err := r.addNode(ctx, p)
	if err == nil {
		r.legs[v] = r.legs[r.origin[e]]
		r.splitEdge(e, v)
	}
	return v, err
}

func (r *refiner) addNode(ctx context.Context, p Point) (int32, error) {
	if len(r.points) >= maxNodes {
		return 0, Errorf("the mesh needs more than the limit of %d million nodes, and was still growing near %v; look there for a small size, a narrow gap or a very sharp corner", maxNodes/1_000_000, p)
	}
	if len(r.points)%reportEvery == 0 {
		if err := r.progress.Report(ctx, "meshing", float64(len(r.points))/r.expected); err != nil {
			return 0, err
		}
	}
	h, err := r.size.at(p)
	r.sizes = append(r.sizes, h)
	return r.addPoint(p), err
}
