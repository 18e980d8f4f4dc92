package mesh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Edge joins two nodes. On the boundary the mesh lies to its left.
type Edge struct{ From, To int32 }

// Part is a set of edges of one mesh, for reading only. They lie on the
// boundary, except where a Gmsh file names a line inside the mesh.
type Part []Edge

type namedPart struct {
	name  string
	edges Part
}

// Boundary returns the whole boundary, holes and both faces of slits included.
func (m *Mesh) Boundary() Part { return m.boundary }

// Names lists the names that Named accepts. Each builder says which it gives.
func (m *Mesh) Names() []string {
	names := make([]string, len(m.named))
	for i, part := range m.named {
		names[i] = part.name
	}
	return names
}

// Named returns the part with this name.
func (m *Mesh) Named(name string) (Part, error) {
	names := m.Names()
	if i := slices.Index(names, name); i >= 0 {
		if len(m.named[i].edges) == 0 {
			return nil, fmt.Errorf("the Gmsh file names the curve %q but gives it no elements; in version 2.2, save it without \"Save all elements\"", name)
		}
		return m.named[i].edges, nil
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("the mesh has no boundary part %q, nor any other with a name; pick the part by a condition on x and y", name)
	}
	return nil, fmt.Errorf(`the mesh has no boundary part %q; it has "%s"`, name, strings.Join(names, `", "`))
}

// Side returns the part that came from edge i of the outline, where the first
// edge has the number first (0 or 1, as the user counts). Edge i of a polygon
// runs from its point i to the next; other builders list their sides.
func (m *Mesh) Side(i, first int) (Part, error) {
	switch {
	case len(m.sides) == 0:
		return nil, errors.New("this mesh has no numbered edges; pick the part by name or by a condition on x and y")
	case i < first || i-first >= len(m.sides):
		return nil, fmt.Errorf("the outline has no edge %d; its edges are numbered %d to %d", i, first, first+len(m.sides)-1)
	case len(m.sides[i-first]) == 0:
		return nil, fmt.Errorf("edge %d of the outline has no length along the mesh", i)
	}
	return m.sides[i-first], nil
}

// Where returns the boundary edges whose middle meets the condition, so x < 0
// and x <= 0 pick the same edges, and the two faces at the head of a slit stay
// apart. On a curved rim the middle lies on the circle. If no middle meets the
// condition, the edges with both ends meeting it are taken, which finds the rim
// of a mesh from a file. A part can end only at a node: give the outline a
// point where the condition changes. Finding no edge is an error.
func (m *Mesh) Where(ctx context.Context, condition func(x, y float64) (bool, error)) (Part, error) {
	middle := func(e Edge) (bool, error) {
		p := m.middle(e)
		return condition(p.X, p.Y)
	}
	ends := func(e Edge) (bool, error) {
		if ok, err := condition(m.X[e.From], m.Y[e.From]); !ok || err != nil {
			return false, err
		}
		return condition(m.X[e.To], m.Y[e.To])
	}
	for _, meets := range []func(Edge) (bool, error){middle, ends} {
		var part Part
		for _, e := range m.boundary {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			ok, err := meets(e)
			if err != nil {
				return nil, err
			}
			if ok {
				part = append(part, e)
			}
		}
		if len(part) > 0 {
			return part, nil
		}
	}
	bounds := emptyBox()
	for _, e := range m.boundary {
		bounds = bounds.with(m.Node(e.From))
	}
	return nil, Errorf("no edge of the boundary meets the condition; the mesh reaches from %v to %v", bounds.low, bounds.high)
}

// Straddling returns the middle of a boundary edge along which the condition
// changes, if there is one. There the part from Where ends up to half an edge
// away from where the condition does.
func (m *Mesh) Straddling(ctx context.Context, condition func(x, y float64) (bool, error)) (at Point, found bool, err error) {
	for _, e := range m.boundary {
		p, q := along(m.Node(e.From), m.Node(e.To), 0.02, m.arcs[e]), along(m.Node(e.From), m.Node(e.To), 0.98, m.arcs[e])
		first, err := condition(p.X, p.Y)
		if err != nil {
			return at, false, err
		}
		last, err := condition(q.X, q.Y)
		if err = cmp.Or(err, ctx.Err()); err != nil || first != last {
			return m.middle(e), err == nil, err
		}
	}
	return at, false, nil
}

// Union returns the edges that are in p or in q, each once.
func (p Part) Union(q Part) Part { return slices.Concat(p, q.Without(p)) }

// Without returns the edges of p that are not in q.
func (p Part) Without(q Part) Part {
	drop := make(map[Edge]bool, len(q))
	for _, e := range q {
		drop[e] = true
	}
	return slices.DeleteFunc(slices.Clone(p), func(e Edge) bool { return drop[e] })
}

func (m *Mesh) middle(e Edge) Point { return along(m.Node(e.From), m.Node(e.To), 0.5, m.arcs[e]) }

// side describes one stretch of a shape's boundary.
type side struct {
	name     string  // sides with the same name form one part
	numbered bool    // Side finds it
	radius   float64 // of the circle about the origin that it follows, or 0
	seam     bool    // it is closed again once it is meshed
}

// setBoundary records the boundary from the edges of each side.
func (m *Mesh) setBoundary(sides []side, edges []Part) {
	m.arcs = map[Edge]float64{}
	byName := map[string]int{}
	for i, s := range sides {
		m.boundary = append(m.boundary, edges[i]...)
		if s.numbered {
			m.sides = append(m.sides, edges[i])
		}
		if len(edges[i]) == 0 {
			continue
		}
		if _, seen := byName[s.name]; !seen {
			byName[s.name] = len(m.named)
			m.named = append(m.named, namedPart{name: s.name})
		}
		part := &m.named[byName[s.name]]
		part.edges = append(part.edges, edges[i]...)
		if s.radius > 0 {
			for _, e := range edges[i] {
				m.arcs[e] = s.radius
			}
		}
	}
}
