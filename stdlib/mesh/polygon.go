package mesh

import (
	"context"
	"fmt"
	"slices"
)

// Polygon meshes the inside of outline, less the holes, and cut open along the
// slits. No angle is under 20°, except that of a sharper corner of the input.
//
// The outline and the holes may run either way round, repeat points, and hold
// points in line, each of which becomes a node. A slit is an open polyline
// inside the polygon that may end on the boundary or on another slit. Where
// the outline runs in and back out along one line, that is a slit too. Nothing
// passes through a slit, as its two faces share only its free ends. Lines may
// touch but not cross.
//
// The parts are named "outline", "hole1", "hole2", … and "slit1", "slit2", ….
// Side i is the outline from its point i to the next.
//
// Interfaces are lines inside that no triangle lies across,
// and that are no boundary. They may cross slits and each other. In a wedge
// of under 60° beside one, as where a layer pinches out, angles may be under 20°.
func Polygon(ctx context.Context, outline []Point, holes, slits, interfaces [][]Point, size Size, progress Progress) (*Mesh, error) {
	if err := size.check(); err != nil {
		return nil, err
	}
	if n := len(outline); n > 1 && outline[0] == outline[n-1] {
		outline = outline[:n-1]
	}
	s := shape{chains: []chain{{kind: outlineChain, label: "the outline", points: outline}}}
	for i := range outline {
		s.chains[0].sides = append(s.chains[0].sides, int32(i))
		s.sides = append(s.sides, side{name: "outline", numbered: true})
	}
	for i, hole := range holes {
		s.addChain(holeChain, fmt.Sprint("hole ", i+1), hole, side{name: fmt.Sprint("hole", i+1)})
	}
	for i, slit := range slits {
		s.addChain(slitChain, fmt.Sprint("slit ", i+1), slit, side{name: fmt.Sprint("slit", i+1)})
	}
	for i, line := range interfaces {
		s.addChain(slitChain, fmt.Sprint("interface ", i+1), withCrossings(ctx, line, slices.Concat(slits, interfaces[:i])), side{seam: true})
	}
	return s.mesh(ctx, size, progress)
}

// shape is the input of the mesher. Its first chain is the outline.
type shape struct {
	sides  []side
	chains []chain
}

type chainKind int

const (
	outlineChain chainKind = iota
	holeChain
	slitChain
)

// chain is a line through points: closed, unless it is a slit.
type chain struct {
	kind   chainKind
	label  string // for messages
	points []Point
	sides  []int32 // the side that starts at each point
}

// addChain adds a chain that is all one side.
func (s *shape) addChain(kind chainKind, label string, points []Point, whole side) {
	c := chain{kind, label, points, make([]int32, len(points))}
	for i := range c.sides {
		c.sides[i] = int32(len(s.sides))
	}
	s.sides, s.chains = append(s.sides, whole), append(s.chains, c)
}

func (s *shape) mesh(ctx context.Context, size Size, progress Progress) (*Mesh, error) {
	if err := progress.Report(ctx, "meshing", 0); err != nil {
		return nil, err
	}
	plan, err := s.clean(ctx)
	if err != nil {
		return nil, err
	}
	whole, err := plan.triangulate(ctx)
	if err != nil {
		return nil, err
	}
	inside, err := plan.carve(whole)
	if err != nil {
		return nil, err
	}
	r := refiner{triangulation: inside, sides: s.sides, size: size, shortest: 4 * plan.tolerance, progress: progress, faces: faces{}, legs: map[int32]leg{}}
	if err := r.divide(ctx); err != nil {
		return nil, err
	}
	if err := r.improve(ctx); err != nil {
		return nil, err
	}
	if err := r.closeSeams(); err != nil {
		return nil, err
	}
	return inside.mesh(s.sides), nil
}
