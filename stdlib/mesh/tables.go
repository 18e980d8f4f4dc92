package mesh

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// FromTables makes a mesh from node coordinates and the three node numbers of
// each triangle, in either direction. Nodes and triangles count from first (0
// or 1), in messages too, and keep their order. Two nodes at one place stay
// apart, as on a slit. The mesh has no named or numbered parts.
//
// It refuses a flat triangle, a node that no triangle uses, triangles that
// overlap, and a lone node halfway along a neighbour's edge.
func FromTables(ctx context.Context, x, y []float64, triangles [][3]int, first int) (*Mesh, error) {
	if len(x) != len(y) {
		return nil, fmt.Errorf("x has %d values and y has %d; each node needs one of both", len(x), len(y))
	}
	if len(triangles) == 0 {
		return nil, errors.New("a mesh needs at least one triangle")
	}
	m := &Mesh{X: slices.Clone(x), Y: slices.Clone(y), Triangles: make([][3]int32, len(triangles))}
	for i, t := range triangles {
		for j, n := range t {
			if n < first || n-first >= len(x) {
				return nil, fmt.Errorf("triangle %d uses node %d, but the nodes are numbered %d to %d", i+first, n, first, first+len(x)-1)
			}
			m.Triangles[i][j] = int32(n - first)
		}
	}
	number := func(i int) int { return i + first }
	if _, err := m.connect(ctx, number, number); err != nil {
		return nil, err
	}
	return m, nil
}

// connect checks triangles that came from outside, turns them
// counter-clockwise and finds the boundary. The two functions give the numbers
// by which the user knows a node and a triangle.
func (m *Mesh) connect(ctx context.Context, node, triangle func(int) int) (edgeTable, error) {
	if err := checkCount(float64(len(m.X)), Errorf("this mesh")); err != nil {
		return edgeTable{}, err
	}
	for i := range m.X {
		if p := m.Node(int32(i)); !p.inRange() {
			return edgeTable{}, Errorf("node %d is at %v, which is not a usable place", node(i), p)
		}
	}
	for i := range m.Triangles {
		a, b, c := m.Corners(i)
		if flat(a, b, c) {
			return edgeTable{}, Errorf("triangle %d is flat: its corners %v, %v and %v lie on one line", triangle(i), a, b, c)
		}
		if t := &m.Triangles[i]; doubleArea(a, b, c) < 0 {
			t[1], t[2] = t[2], t[1]
		}
	}
	table := newEdgeTable(m)
	onward := map[int32]int32{}
	for v := range int32(len(m.X)) {
		if v%reportEvery == 0 && ctx.Err() != nil {
			return table, ctx.Err()
		}
		ends := table.from(v)
		if len(ends) == 0 {
			return table, Errorf("node %d, at %v, belongs to no triangle", node(int(v)), m.Node(v))
		}
		for i, w := range ends {
			e := Edge{v, w}
			if i > 0 && ends[i-1] == w {
				pair := m.trianglesOn(e)
				return table, Errorf("triangles %d and %d overlap, along the edge from %v to %v", triangle(pair[0]), triangle(pair[1]), m.Node(v), m.Node(w))
			}
			if table.find(e.reversed()) < 0 {
				m.boundary, onward[v] = append(m.boundary, e), w
			}
		}
	}
	// A hanging node leaves a gap with three edges and no area, which would act as a wall.
	for _, e := range m.boundary {
		v := onward[e.To]
		a, b, p := m.Node(e.From), m.Node(e.To), m.Node(v)
		if back := (Edge{v, e.From}); table.find(back) >= 0 && table.find(back.reversed()) < 0 && flat(a, b, p) && crowds(p, a, b) {
			return table, Errorf("node %d, at %v, lies on an edge of triangle %d without being one of its corners", node(int(v)), p, triangle(m.trianglesOn(e)[0]))
		}
	}
	pair, err := m.overlapping(ctx)
	if pair != nil {
		return table, Errorf("triangles %d and %d overlap, near %v", triangle(pair[0]), triangle(pair[1]), centroid(m.Corners(pair[1])))
	}
	return table, err
}

// flat reports whether a triangle's height is lost in the rounding of its corners.
func flat(a, b, c Point) bool {
	bounds := box{a, a}.with(b).with(c)
	return math.Abs(doubleArea(a, b, c)) <= max(bounds.tolerance()*bounds.extent(), minLength*minLength)
}

func (m *Mesh) trianglesOn(e Edge) []int {
	var found []int
	for i, t := range m.Triangles {
		if j := slices.Index(t[:], e.From); j >= 0 && t[(j+1)%3] == e.To {
			found = append(found, i)
		}
	}
	return found
}
