package mesh

import (
	"errors"
)

// winding counts how often the outline and the holes go round a triangle.
type winding struct{ outline, holes int32 }

func (w winding) meshed() bool { return w == winding{outline: 1} }

// cross updates w on stepping over s to its left (+1) or to its right (-1).
func (w *winding) cross(s segment, direction int32) {
	switch s.chain.kind {
	case outlineChain:
		w.outline += direction
	case holeChain:
		w.holes -= direction
	}
}

// carve keeps the triangles inside the shape, and parts them along every
// segment: each fan of triangles around a point gets a node of its own.
func (p *plan) carve(whole *triangulation) (*triangulation, error) {
	segments := make(map[Edge][]segment, len(p.segments))
	for _, s := range p.segments {
		segments[s.Edge] = append(segments[s.Edge], s)
	}
	windings := whole.windings(segments)
	if err := p.checkWindings(whole, windings); err != nil {
		return nil, err
	}

	t := &triangulation{}
	kept := make([]int32, len(windings))
	for i, w := range windings {
		if w.meshed() {
			kept[i] = t.addTriangle(-1, -1, -1)
		}
	}
	if len(t.origin) == 0 {
		return nil, errors.New("nothing is left to mesh: the outline and its holes enclose no area")
	}
	place := make([]Point, len(t.origin))
	for e, f := range whole.twin {
		if !windings[e/3].meshed() {
			continue
		}
		h := kept[e/3] + int32(e%3)
		place[h] = whole.points[whole.origin[e]]
		if along := segments[whole.edge(int32(e))]; len(along) > 0 {
			t.twin[h] = ^along[0].side
		} else {
			t.twin[h] = kept[f/3] + f%3
		}
	}
	for e, f := range t.twin {
		if f < 0 { // every point is on a segment, so every fan starts at one
			v := t.addPoint(place[e])
			t.leave[v] = int32(e)
			for h := range t.around(v) {
				t.origin[h] = v
			}
		}
	}
	t.restoreAll()
	return t, nil
}

// windings spreads inwards from an outer node, where nothing winds round.
func (t *triangulation) windings(segments map[Edge][]segment) []winding {
	windings := make([]winding, len(t.origin)/3)
	seen := make([]bool, len(windings))
	queue := []int32{t.leave[len(t.points)-1] / 3}
	seen[queue[0]] = true
	for ; len(queue) > 0; queue = queue[1:] {
		for e := 3 * queue[0]; e < 3*queue[0]+3; e++ {
			f := t.twin[e]
			if f < 0 || seen[f/3] {
				continue
			}
			w := windings[e/3]
			for _, s := range segments[t.edge(e)] {
				w.cross(s, -1)
			}
			for _, s := range segments[t.edge(f)] {
				w.cross(s, 1)
			}
			windings[f/3], seen[f/3], queue = w, true, append(queue, f/3)
		}
	}
	return windings
}

// checkWindings finds the faults that no crossing of two segments shows.
func (p *plan) checkWindings(t *triangulation, windings []winding) error {
	for _, s := range p.segments {
		e := t.find(s.Edge)
		left, right := windings[e/3], windings[t.twin[e]/3]
		label, at := s.chain.label, between(p.points[s.From], p.points[s.To], 0.5)
		switch kind := s.chain.kind; {
		case kind == outlineChain && (left.outline > 1 || right.outline < 0), kind == holeChain && left.holes < 0:
			return Errorf("%s crosses or overlaps itself near %v", label, at)
		case kind == outlineChain && left.outline == 0:
			return Errorf("%s has a spike without width that points outwards, at %v", label, at)
		case kind == holeChain && right.outline == 0:
			return Errorf("%s lies outside the outline, at %v", label, at)
		case kind == holeChain && right.holes > 1:
			return Errorf("%s overlaps a hole near %v", label, at)
		case kind == slitChain && !left.meshed() && !right.meshed():
			return Errorf("%s lies outside the outline or in a hole, at %v", label, at)
		case kind == slitChain && !left.meshed():
			return Errorf("%s runs along the boundary at %v; it must lie inside", label, at)
		}
	}
	return nil
}
