package mesh

import (
	"context"
)

// Refine returns a mesh with every triangle cut into four. The nodes of m keep
// their numbers, and parts keep their names and numbers. Nodes added to the rim
// of a disc, sector or annulus lie on its circle; all other edges stay straight.
func (m *Mesh) Refine(ctx context.Context, progress Progress) (*Mesh, error) {
	total := len(m.X) + (3*len(m.Triangles)+len(m.boundary))/2
	if err := checkCount(float64(total), Errorf("refining a mesh of %d nodes", len(m.X))); err != nil {
		return nil, err
	}
	fine := &Mesh{
		X:         append(make([]float64, 0, total), m.X...),
		Y:         append(make([]float64, 0, total), m.Y...),
		Triangles: make([][3]int32, 0, 4*len(m.Triangles)),
		arcs:      map[Edge]float64{},
	}
	table := newEdgeTable(m)
	middles := make([]int32, len(table.to))
	middle := func(e Edge) int32 {
		i := max(table.find(e), table.find(e.reversed()))
		if middles[i] == 0 {
			middles[i] = int32(len(fine.X))
			fine.addNode(m.middle(e))
		}
		return middles[i]
	}
	for i, t := range m.Triangles {
		if i%reportEvery == 0 {
			if err := progress.Report(ctx, "refining", float64(i)/float64(len(m.Triangles))); err != nil {
				return nil, err
			}
		}
		a, b, c := middle(Edge{t[1], t[2]}), middle(Edge{t[2], t[0]}), middle(Edge{t[0], t[1]})
		for _, n := range [4][3]int32{{t[0], c, b}, {c, t[1], a}, {b, a, t[2]}, {a, b, c}} {
			if orient(fine.Node(n[0]), fine.Node(n[1]), fine.Node(n[2])) <= 0 {
				return nil, tooFine(fine.Node(n[0]))
			}
			fine.Triangles = append(fine.Triangles, n)
		}
	}

	halve := func(part Part) Part {
		halves := make(Part, 0, 2*len(part))
		for _, e := range part {
			first, second := Edge{e.From, middle(e)}, Edge{middle(e), e.To}
			halves = append(halves, first, second)
			if radius := m.arcs[e]; radius > 0 {
				fine.arcs[first], fine.arcs[second] = radius, radius
			}
		}
		return halves
	}
	fine.boundary = halve(m.boundary)
	for _, part := range m.sides {
		fine.sides = append(fine.sides, halve(part))
	}
	for _, part := range m.named {
		fine.named = append(fine.named, namedPart{part.name, halve(part.edges)})
	}
	return fine, nil
}
