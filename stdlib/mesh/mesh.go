// Package mesh builds, reads and searches plane meshes of triangles.
//
// Discs and rectangles of one element size are laid out directly, in rings and
// rows. Every other shape goes through one mesher: the input is cleaned
// (outline.go), given a constrained Delaunay triangulation (constrain.go), cut
// out and opened along its slits (carve.go), and refined from the boundary
// inwards until the size and angle bounds hold (divide.go, improve.go). As
// slits are opened first, the refinement knows only one kind of constraint,
// the boundary edge. Borders between soils are slits that are closed again (seam.go).
//
// A Mesh never changes once built, and may be shared between goroutines.
// Callbacks run on the caller's goroutine, one at a time, and their errors
// come back unchanged, as does the error of a cancelled context. Lengths are
// in any one unit; an Error lets the caller add it to messages.
package mesh

import (
	"context"
	"fmt"
	"math"
	"sync"
)

// maxNodes is the most nodes a mesh may have.
const maxNodes = 4_000_000

// Lengths stay within these bounds so that their fourth powers, which the
// circle test needs, neither overflow nor vanish.
const minLength, maxLength = 1e-30, 1e30

// Point is a place in the plane.
type Point struct{ X, Y float64 }

// String gives the point as messages show it, to the millimetre in survey coordinates.
func (p Point) String() string { return fmt.Sprintf("(%.10g, %.10g)", p.X+0, p.Y+0) }

// Func is a quantity that depends on the place.
type Func func(x, y float64) (float64, error)

// Progress hears what long work is doing and what share of that stage, from 0
// to 1, is done. It may be nil wherever it is taken.
type Progress func(stage string, done float64)

// Report passes progress on to p, if there is one, and returns the context's error.
func (p Progress) Report(ctx context.Context, stage string, done float64) error {
	if p != nil {
		p(stage, min(done, 1))
	}
	return ctx.Err()
}

// reportEvery is how many cheap steps pass between two progress reports.
const reportEvery = 4096

// Mesh is a set of triangles that meet edge to edge. Every node belongs to a
// triangle. Its slices are for reading only.
type Mesh struct {
	X, Y      []float64  // node coordinates; the two faces of a slit have nodes of their own
	Triangles [][3]int32 // node indices from 0, counter-clockwise

	boundary Part
	named    []namedPart
	sides    []Part           // by the edge of the outline they came from
	arcs     map[Edge]float64 // radius of the edges that stand for a circle about the origin

	indexOnce sync.Once
	index     *boxTree
}

// Node returns the place of node i.
func (m *Mesh) Node(i int32) Point { return Point{m.X[i], m.Y[i]} }

// Corners returns the corners of triangle t, counter-clockwise.
func (m *Mesh) Corners(t int) (a, b, c Point) {
	n := &m.Triangles[t]
	return m.Node(n[0]), m.Node(n[1]), m.Node(n[2])
}

// TriangleArea returns the area of triangle t.
func (m *Mesh) TriangleArea(t int) float64 { return doubleArea(m.Corners(t)) / 2 }

// Area returns the area of the triangles, which for a disc is a little under πr².
func (m *Mesh) Area() float64 {
	sum := 0.0
	for t := range m.Triangles {
		sum += m.TriangleArea(t)
	}
	return sum
}

// MinAngle returns the smallest angle of any triangle, in radians.
func (m *Mesh) MinAngle() float64 {
	least := 1.0
	for t := range m.Triangles {
		least = min(least, minSine(m.Corners(t)))
	}
	return math.Asin(least)
}

func (m *Mesh) addNode(p Point) {
	m.X, m.Y = append(m.X, p.X), append(m.Y, p.Y)
}

func checkLength(what string, v float64) error {
	switch {
	case !(v > 0):
		return Errorf("%s must be greater than zero, but is %v", what, Length(v))
	case v < minLength || v > maxLength:
		return Errorf("%s is %v, outside the range of %v to %v that can be meshed", what, Length(v), Length(minLength), Length(maxLength))
	}
	return nil
}

// inRange is false for NaN too.
func (p Point) inRange() bool { return math.Abs(p.X) <= maxLength && math.Abs(p.Y) <= maxLength }
