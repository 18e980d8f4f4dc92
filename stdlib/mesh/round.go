package mesh

import (
	"context"
	"fmt"
	"math"
)

// minRimEdges keeps a circle round however large the size: 32 edges enclose
// 99.4 % of its area.
const minRimEdges = 32

// Disc meshes a disc about the origin. Its boundary is named "rim" and is its
// only side. There are nodes where the rim crosses the axes.
func Disc(ctx context.Context, radius float64, size Size, progress Progress) (*Mesh, error) {
	if err := checkRound(radius, 0, 1, size); err != nil {
		return nil, err
	}
	rim := side{name: "rim", numbered: true, radius: radius}
	if size.uniform() {
		return ringedDisc(ctx, rim, size.Length, progress)
	}
	var s shape
	s.addChain(outlineChain, "the rim", circle(radius, minRimEdges), rim)
	return s.mesh(ctx, size, progress)
}

// Sector meshes the part of a disc from the positive x axis counter-clockwise
// to angle, in radians up to 2π: π gives the half with y ≥ 0, and 2π a disc cut
// open along the x axis. Its sides are "start" (on the x axis), "rim" and
// "end". The straight sides of a half are also named "diameter" together.
func Sector(ctx context.Context, radius, angle float64, size Size, progress Progress) (*Mesh, error) {
	turns := angle / (2 * math.Pi)
	if quarters := math.Round(4 * turns); math.Abs(4*turns-quarters) < 1e-12 {
		turns = quarters / 4
	}
	if !(turns > 0 && turns <= 1) {
		return nil, fmt.Errorf("the angle of a sector must be above 0° and at most 360°, but is %.6g°", angle*180/math.Pi)
	}
	if err := checkRound(radius, 0, turns, size); err != nil {
		return nil, err
	}
	n := int(math.Ceil(float64(rimEdges(radius, size, math.Inf(1))) * turns))
	s := shape{sides: []side{{name: "start", numbered: true}, {name: "rim", numbered: true, radius: radius}, {name: "end", numbered: true}}}
	outline := chain{kind: outlineChain, label: "the sector", points: []Point{{}}, sides: []int32{0}}
	for i := range n + 1 {
		outline.points = append(outline.points, polar(radius, turns*float64(i)/float64(n)))
		outline.sides = append(outline.sides, 1)
	}
	outline.sides[n+1] = 2
	s.chains = []chain{outline}
	m, err := s.mesh(ctx, size, progress)
	if err == nil && turns == 0.5 {
		m.named = append(m.named, namedPart{"diameter", m.sides[2].Union(m.sides[0])})
	}
	return m, err
}

// Annulus meshes the ring between two circles about the origin. Its sides are
// "outer" and "inner".
func Annulus(ctx context.Context, inner, outer float64, size Size, progress Progress) (*Mesh, error) {
	if err := checkLength("the inner radius", inner); err != nil {
		return nil, err
	}
	if !(inner < outer) {
		return nil, Errorf("the inner radius (%v) must be less than the outer radius (%v)", Length(inner), Length(outer))
	}
	if err := checkRound(outer, inner, 1, size); err != nil {
		return nil, err
	}
	// Edges no longer than twice the width keep the two polygons well apart.
	longest := 2 * (outer - inner)
	if err := checkCount(2*math.Pi*(inner+outer)/longest, Errorf("a ring only %v wide", Length(outer-inner))); err != nil {
		return nil, err
	}
	var s shape
	s.addChain(outlineChain, "the outer rim", circle(outer, rimEdges(outer, size, longest)), side{name: "outer", numbered: true, radius: outer})
	s.addChain(holeChain, "the inner rim", circle(inner, rimEdges(inner, size, longest)), side{name: "inner", numbered: true, radius: inner})
	return s.mesh(ctx, size, progress)
}

func checkRound(outer, inner, turns float64, size Size) error {
	if err := checkLength("the radius", outer); err != nil {
		return err
	}
	if err := size.check(); err != nil || !size.uniform() {
		return err
	}
	h := size.Length
	inside := turns * math.Pi * (outer*outer - inner*inner) / (rowHeight * h * h)
	return checkCount(inside+(turns*math.Pi*(outer+inner)+outer-inner)/h, sizeOf(h))
}

// rimEdges is the number of edges that a full circle starts with: a multiple of four.
func rimEdges(radius float64, size Size, longest float64) int {
	if size.uniform() {
		longest = min(longest, size.Length)
	}
	return max(minRimEdges, 4*int(math.Ceil(math.Pi/2*radius/longest)))
}

// polar is exact on the axes, so that conditions such as y == 0 hold there.
func polar(radius, turns float64) Point {
	quarters, rest := math.Modf(4 * turns)
	sin, cos := math.Sincos(rest * math.Pi / 2)
	p := Point{radius * cos, radius * sin}
	for range int(quarters) {
		p = Point{0 - p.Y, p.X}
	}
	return p
}

func circle(radius float64, n int) []Point {
	points := make([]Point, n)
	for i := range points {
		points[i] = polar(radius, float64(i)/float64(n))
	}
	return points
}

// ringedDisc lays nodes on evenly spaced circles. The mesh is symmetric about
// both axes, so moments that should vanish do.
func ringedDisc(ctx context.Context, rim side, h float64, progress Progress) (*Mesh, error) {
	h = min(h, 2*math.Pi*rim.radius/minRimEdges)
	rings := int(math.Ceil(rim.radius / (rowHeight * h)))
	counts, total := make([]int, rings), 1
	for i := range counts {
		quarter := math.Pi / 2 * rim.radius / h * float64(i+1) / float64(rings)
		counts[i] = 4 * max(2, int(math.Ceil(quarter-1e-9)))
		total += counts[i]
	}
	if err := checkCount(float64(total), sizeOf(h)); err != nil {
		return nil, err
	}
	m := &Mesh{X: make([]float64, 1, total), Y: make([]float64, 1, total), Triangles: make([][3]int32, 0, 2*total)}
	inner := ring{first: 0, count: 1}
	for i, count := range counts {
		if err := progress.Report(ctx, "meshing", float64(len(m.X))/float64(total)); err != nil {
			return nil, err
		}
		outer := ring{len(m.X), count}
		for _, p := range circle(rim.radius*(float64(i+1)/float64(rings)), count) {
			m.addNode(p)
		}
		m.joinRings(inner, outer)
		inner = outer
	}
	edges := make(Part, inner.count)
	for i := range edges {
		edges[i] = Edge{inner.node(i), inner.node(i + 1)}
	}
	m.setBoundary([]side{rim}, []Part{edges})
	return m, nil
}

// ring is a run of nodes around a circle, starting on the x axis.
type ring struct{ first, count int }

func (r ring) node(i int) int32 {
	if i == r.count {
		i = 0
	}
	return int32(r.first + i)
}

// joinRings fills the band between two rings, always taking the edge whose
// middle comes first. Ties go opposite ways in neighbouring quadrants.
func (m *Mesh) joinRings(inner, outer ring) {
	for i, o := 0, 0; o < outer.count || (i < inner.count && inner.count > 1); {
		lead := (2*i+1)*outer.count - (2*o+1)*inner.count
		if inner.count == 1 || lead > 0 || (lead == 0 && 4*o/outer.count%2 == 0) {
			m.Triangles = append(m.Triangles, [3]int32{inner.node(i), outer.node(o), outer.node(o + 1)})
			o++
		} else {
			m.Triangles = append(m.Triangles, [3]int32{inner.node(i), outer.node(o), inner.node(i + 1)})
			i++
		}
	}
}
