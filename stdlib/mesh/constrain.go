package mesh

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// triangulate covers a large triangle around the plan, with every segment as
// an edge. The three outer nodes come after the plan's.
func (p *plan) triangulate(ctx context.Context) (*triangulation, error) {
	n := int32(len(p.points))
	t := &triangulation{points: slices.Clone(p.points), leave: make([]int32, n)}
	c, r := between(p.bounds.low, p.bounds.high, 0.5), 8*p.bounds.extent()
	t.addTriangle(t.addPoint(Point{c.X - r, c.Y - r}), t.addPoint(Point{c.X + r, c.Y - r}), t.addPoint(Point{c.X, c.Y + r}))
	for e := range int32(3) {
		t.link(e, -1)
	}

	// Every 2ᵏth point before those between: few flips, and short walks.
	order := indices(int(n))
	slices.SortStableFunc(order, func(i, j int32) int { return bits.TrailingZeros32(uint32(j)) - bits.TrailingZeros32(uint32(i)) })
	random := rand.NewPCG(1, 1)
	last := n
	for _, v := range order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t.insert(t.walk(t.leave[last], t.points[v], random), v)
		last = v
	}

	placed := make(map[Edge]*chain, len(p.segments))
	for _, s := range p.segments {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		crossed, ok := t.crossedEdges(s.Edge)
		if !ok {
			return nil, tooFine(t.points[s.From])
		}
		for _, e := range crossed {
			if other := placed[e.sorted()]; other != nil {
				return nil, crossingError(s.chain, other, t.intersection(s.Edge, e))
			}
		}
		t.force(s.Edge, crossed)
		placed[s.sorted()] = s.chain
	}
	return t, nil
}

func (e Edge) reversed() Edge { return Edge{e.To, e.From} }
func (e Edge) sorted() Edge   { return Edge{min(e.From, e.To), max(e.From, e.To)} }

func crossingError(c, other *chain, at Point) error {
	switch {
	case c == other:
		return Errorf("%s crosses itself at %v", c.label, at)
	case c.kind == slitChain && other.kind == slitChain:
		return Errorf("%s crosses %s at %v; give one of them a point there", c.label, other.label, at)
	}
	return Errorf("%s crosses %s at %v", c.label, other.label, at)
}

func tooFine(at Point) error {
	return Errorf("the mesh near %v would need elements too small for its coordinates to tell apart; look there for a size near zero, or for points or lines that almost touch", at)
}

func (t *triangulation) intersection(e, f Edge) Point {
	a, b, c, d := t.points[e.From], t.points[e.To], t.points[f.From], t.points[f.To]
	before, after := doubleArea(c, d, a), doubleArea(c, d, b)
	return between(a, b, before/(before-after))
}

// walk goes from half-edge e to the triangle that holds p. Trying the edges in
// a random order keeps it from going round in circles.
func (t *triangulation) walk(e int32, p Point, random *rand.PCG) int32 {
	e = e - e%3 + int32(random.Uint64()%3)
	for passed := 0; passed < 3; {
		if a, b, _ := t.triangle(e); orient(a, b, p) < 0 {
			e, passed = t.twin[e]-t.twin[e]%3+int32(random.Uint64()%3), 0
		} else {
			e, passed = next(e), passed+1
		}
	}
	return e
}

// find returns the half-edge along an edge that exists. It turns about both
// ends at once, since one of them may have very many edges.
func (t *triangulation) find(want Edge) int32 {
	e, f := t.leave[want.From], t.leave[want.To]
	for t.edge(e) != want {
		if t.edge(f) == want.reversed() {
			return t.twin[f]
		}
		e, f = t.turn(e), t.turn(f)
	}
	return e
}

// crossedEdges lists the edges that the segment s cuts. It fails if s meets a node.
func (t *triangulation) crossedEdges(s Edge) (crossed []Edge, ok bool) {
	a, b := t.points[s.From], t.points[s.To]
	e := int32(-1)
	for h := range t.around(s.From) {
		if t.edge(h) == s {
			return nil, true
		}
		if _, right, left := t.triangle(h); orient(a, right, b) > 0 && orient(a, left, b) < 0 {
			e = next(h)
			break
		}
	}
	for e >= 0 {
		crossed = append(crossed, t.edge(e))
		e = t.twin[e]
		apex := t.origin[previous(e)]
		if apex == s.To {
			return crossed, true
		}
		switch orient(a, b, t.points[apex]) {
		case 1:
			e = next(e)
		case -1:
			e = previous(e)
		default:
			return nil, false
		}
	}
	return nil, false
}

// force flips the crossed edges until s is an edge. One of them is always the
// diagonal of a convex quadrilateral; the others wait their turn.
func (t *triangulation) force(s Edge, crossed []Edge) {
	a, b := t.points[s.From], t.points[s.To]
	for ; len(crossed) > 0; crossed = crossed[1:] {
		e := t.find(crossed[0])
		p, q, c := t.triangle(e)
		_, _, d := t.triangle(t.twin[e])
		if orient(c, d, p)*orient(c, d, q) >= 0 {
			crossed = append(crossed, crossed[0])
			continue
		}
		t.flip(e)
		if orient(a, b, c)*orient(a, b, d) < 0 {
			crossed = append(crossed, t.edge(previous(e)))
		}
	}
}
