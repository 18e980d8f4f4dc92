package mesh

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sort"
)

// plan is a shape reduced to distinct points, and segments that hold no point
// but their ends.
type plan struct {
	points    []Point
	segments  []segment
	bounds    box
	tolerance float64
}

// segment is a straight piece of a chain, with the mesh to its left. A slit
// gives one each way.
type segment struct {
	Edge
	side  int32
	chain *chain
}

// clean merges points that differ only by rounding, and splits lines at the
// points on them, so that a slit may start anywhere on a sloping bed.
func (s *shape) clean(ctx context.Context) (*plan, error) {
	p := &plan{bounds: emptyBox()}
	count := 0
	for _, c := range s.chains {
		for _, q := range c.points {
			if !q.inRange() {
				return nil, Errorf("%s has the point %v, which is not a usable place", c.label, q)
			}
			p.bounds = p.bounds.with(q)
		}
		count += len(c.points)
	}
	if err := checkCount(float64(count), Errorf("this boundary")); err != nil {
		return nil, err
	}
	p.tolerance = max(p.bounds.tolerance(), minLength*1e-11)

	cells := map[[2]int64]int32{}
	nodes := make([][]int32, len(s.chains))
	for i, c := range s.chains {
		for _, q := range c.points {
			nodes[i] = append(nodes[i], p.merge(cells, q))
		}
		if err := p.checkChain(&c, nodes[i]); err != nil {
			return nil, err
		}
	}
	finder := newPointFinder(p.points, p.tolerance)
	for i := range s.chains {
		c := &s.chains[i]
		backwards := (signedArea(c.points) < 0) != (c.kind == holeChain)
		for j, from := range nodes[i] {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			to := nodes[i][(j+1)%len(c.points)]
			if from == to || (c.kind == slitChain && j == len(c.points)-1) {
				continue
			}
			for _, stop := range append(finder.on(from, to), to) {
				if !backwards || c.kind == slitChain {
					p.segments = append(p.segments, segment{Edge{from, stop}, c.sides[j], c})
				}
				if backwards || c.kind == slitChain {
					p.segments = append(p.segments, segment{Edge{stop, from}, c.sides[j], c})
				}
				from = stop
			}
		}
	}
	return p, nil
}

// merge returns the index of q, or of an earlier point within the tolerance.
func (p *plan) merge(cells map[[2]int64]int32, q Point) int32 {
	i, j := int64((q.X-p.bounds.low.X)/p.tolerance), int64((q.Y-p.bounds.low.Y)/p.tolerance)
	for k := range int64(9) {
		if n, ok := cells[[2]int64{i + k%3 - 1, j + k/3 - 1}]; ok {
			return n
		}
	}
	cells[[2]int64{i, j}] = int32(len(p.points))
	p.points = append(p.points, q)
	return int32(len(p.points) - 1)
}

func (p *plan) checkChain(c *chain, nodes []int32) error {
	distinct := slices.Compact(slices.Sorted(slices.Values(nodes)))
	need := 3
	if c.kind == slitChain {
		need = 2
	}
	if len(distinct) < need {
		return fmt.Errorf("%s needs at least %d different points, but has %d", c.label, need, len(distinct))
	}
	if c.kind == slitChain {
		return nil
	}
	a := c.points[0]
	b := slices.MaxFunc(c.points, func(q, r Point) int { return cmp.Compare(distance2(a, q), distance2(a, r)) })
	if !slices.ContainsFunc(c.points, func(q Point) bool { return math.Abs(doubleArea(a, b, q)) > p.tolerance*distance(a, b) }) {
		return Errorf("%s encloses no area: its points all lie on the line through %v and %v", c.label, a, b)
	}
	return nil
}

func signedArea(points []Point) float64 {
	sum := 0.0
	for i := 2; i < len(points); i++ {
		sum += doubleArea(points[0], points[i-1], points[i])
	}
	return sum / 2
}

// pointFinder finds the points on a segment by scanning the emptier of the two
// bands, along x and along y, that hold it.
type pointFinder struct {
	points    []Point
	tolerance float64
	sorted    [2][]int32
}

func (p Point) coordinate(axis int) float64 {
	if axis == 0 {
		return p.X
	}
	return p.Y
}

func newPointFinder(points []Point, tolerance float64) *pointFinder {
	f := &pointFinder{points: points, tolerance: tolerance}
	for axis := range f.sorted {
		order := indices(len(points))
		slices.SortFunc(order, func(i, j int32) int {
			return cmp.Compare(points[i].coordinate(axis), points[j].coordinate(axis))
		})
		f.sorted[axis] = order
	}
	return f
}

// on lists the points strictly between two points, in order.
func (f *pointFinder) on(from, to int32) []int32 {
	a, b := f.points[from], f.points[to]
	band := f.sorted[0]
	for axis, order := range f.sorted {
		position := func(v float64) int {
			return sort.Search(len(order), func(i int) bool { return f.points[order[i]].coordinate(axis) > v })
		}
		u, v := a.coordinate(axis), b.coordinate(axis)
		if low, high := position(min(u, v)-f.tolerance), position(max(u, v)+f.tolerance); high-low < len(band) {
			band = order[low:high]
		}
	}
	direction, reach := b.minus(a), f.tolerance*distance(a, b)
	ahead := func(i int32) float64 { return f.points[i].minus(a).dot(direction) }
	var found []int32
	for _, i := range band {
		if i != to && math.Abs(doubleArea(a, b, f.points[i])) <= reach && ahead(i) > 0 && ahead(i) < ahead(to) {
			found = append(found, i)
		}
	}
	slices.SortFunc(found, func(i, j int32) int { return cmp.Compare(ahead(i), ahead(j)) })
	return found
}

// indices returns 0, 1, …, n-1.
func indices(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}
