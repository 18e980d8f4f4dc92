package mesh

import (
	"math"
)

// Location is a point as a weighted mean of the corners of a triangle.
type Location struct {
	Triangle int
	Weights  [3]float64
}

// Locate returns every triangle that holds p: several if p is on an edge, a
// node or a slit. Rounding is forgiven, and a point between a curved rim and
// its straight edge belongs to that edge's triangle. A point outside the mesh
// is an error. The first call builds an index; later ones take microseconds.
func (m *Mesh) Locate(p Point) ([]Location, error) {
	tree := m.tree()
	var found []Location
	tree.visit(0, box{p, p}, func(t int) {
		if weights, ok := m.weigh(t, p, tree.tolerance); ok {
			found = append(found, Location{t, weights})
		}
	})
	if len(found) == 0 {
		return nil, Errorf("the point %v lies outside the mesh", p)
	}
	return found, nil
}

func (m *Mesh) tree() *boxTree {
	m.indexOnce.Do(func() { m.index = newBoxTree(m) })
	return m.index
}

func (m *Mesh) weigh(t int, p Point, tolerance float64) (weights [3]float64, inside bool) {
	nodes, whole := m.Triangles[t], 2*m.TriangleArea(t)
	for i := range nodes {
		e := Edge{nodes[(i+1)%3], nodes[(i+2)%3]}
		a, b := m.Node(e.From), m.Node(e.To)
		area := doubleArea(a, b, p)
		if area < -tolerance*distance(a, b) {
			bulgesOut := a.cross(b) > 0
			if radius := m.arcs[e]; radius == 0 || !bulgesOut || math.Hypot(p.X, p.Y) > radius+tolerance {
				return weights, false
			}
			// Between chord and circle, the other two edges do not bound the point.
			a, b, c := m.Corners(t)
			return [3]float64{doubleArea(b, c, p) / whole, doubleArea(c, a, p) / whole, doubleArea(a, b, p) / whole}, true
		}
		weights[i] = area / whole
	}
	return weights, true
}

// boxTree is a hierarchy of boxes around triangles. Unlike a grid of buckets
// it does not slow down on a strongly graded mesh.
type boxTree struct {
	branches  []branch
	triangles []int32
	tolerance float64 // for rounding
	slack     float64 // the tolerance, plus the most that a rim bulges
}

// branch holds triangles[low:high]. Its first child follows it; a leaf has no second.
type branch struct {
	bounds            box
	low, high, second int32
}

const leafSize = 16

func newBoxTree(m *Mesh) *boxTree {
	tree := &boxTree{triangles: indices(len(m.Triangles))}
	centres := make([]Point, len(m.Triangles))
	cell := emptyBox()
	for t := range centres {
		centres[t] = centroid(m.Corners(t))
		cell = cell.with(centres[t])
	}
	tree.grow(m, centres, 0, int32(len(centres)), cell, 0)
	tree.tolerance = tree.branches[0].bounds.tolerance()
	for e := range m.arcs {
		tree.slack = max(tree.slack, distance(m.middle(e), between(m.Node(e.From), m.Node(e.To), 0.5)))
	}
	tree.slack += tree.tolerance
	return tree
}

// grow adds the branch for the triangles whose centres lie in cell, and halves the cell.
func (tree *boxTree) grow(m *Mesh, centres []Point, low, high int32, cell box, depth int) box {
	self := len(tree.branches)
	tree.branches = append(tree.branches, branch{low: low, high: high})
	bounds := emptyBox()
	if high-low <= leafSize || depth > 128 {
		for _, t := range tree.triangles[low:high] {
			a, b, c := m.Corners(int(t))
			bounds = bounds.with(a).with(b).with(c)
		}
		tree.branches[self].bounds = bounds
		return bounds
	}
	axis, mid, near, far := 0, between(cell.low, cell.high, 0.5), cell, cell
	if cell.high.X-cell.low.X >= cell.high.Y-cell.low.Y {
		near.high.X, far.low.X = mid.X, mid.X
	} else {
		axis, near.high.Y, far.low.Y = 1, mid.Y, mid.Y
	}
	cut := low
	for i := low; i < high; i++ {
		if centres[i].coordinate(axis) < mid.coordinate(axis) {
			centres[i], centres[cut] = centres[cut], centres[i]
			tree.triangles[i], tree.triangles[cut] = tree.triangles[cut], tree.triangles[i]
			cut++
		}
	}
	bounds = tree.grow(m, centres, low, cut, near, depth+1)
	tree.branches[self].second = int32(len(tree.branches))
	if other := tree.grow(m, centres, cut, high, far, depth+1); cut < high {
		bounds = bounds.with(other.low).with(other.high)
	}
	tree.branches[self].bounds = bounds
	return bounds
}

func (tree *boxTree) visit(i int32, near box, try func(triangle int)) {
	switch b := &tree.branches[i]; {
	case !b.bounds.meets(near, tree.slack):
	case b.second > 0:
		tree.visit(i+1, near, try)
		tree.visit(b.second, near, try)
	default:
		for _, t := range tree.triangles[b.low:b.high] {
			try(int(t))
		}
	}
}
