package fem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/reken-lang/reken/stdlib/mesh"
)

// checkPart catches the part of another mesh before it can index out of range.
func checkPart(m *mesh.Mesh, part mesh.Part) error {
	for _, e := range part {
		if e = undirected(e); e.From < 0 || int(e.To) >= len(m.X) {
			return errors.New("the boundary part belongs to another mesh")
		}
	}
	return nil
}

// fix sets u at the fixed nodes, and lists the fixed edges.
func (s *system) fix(ctx context.Context, p Problem) error {
	m := s.mesh
	parts := map[int32]float64{} // how many parts hold each node
	onEdges := map[mesh.Edge][2]float64{}
	steps := map[int32]float64{}
	for _, c := range p.Fixed {
		values, err := c.nodalValues(ctx, m)
		if err != nil {
			return err
		}
		c.findSteps(m, values, steps)
		largest := 0.0
		for v, value := range values {
			if s.fixed[v] {
				steps[v] = max(steps[v], math.Abs(value-s.u[v]))
			}
			s.fixed[v], largest = true, max(largest, math.Abs(value))
			parts[v]++
			s.u[v] += (value - s.u[v]) / parts[v]
		}
		for _, e := range c.Part {
			key := undirected(e)
			ends := [2]float64{values[key.From], values[key.To]}
			other, twice := onEdges[key]
			if !twice {
				onEdges[key] = ends
				s.hold(e)
			} else if max(math.Abs(other[0]-ends[0]), math.Abs(other[1]-ends[1])) > 1e-12*largest {
				return mesh.Errorf("the boundary at %v is in two parts with different fixed values, %v and %v", onEdge(m, e, 0.5), U((other[0]+other[1])/2), U((ends[0]+ends[1])/2))
			}
		}
	}
	s.keepJumps(steps)

	single := map[int32]bool{}
	for _, n := range p.FixedNodes {
		if n.Node < 0 || n.Node >= len(m.X) {
			return fmt.Errorf("a fixed value is given for a node that is not among the %d of the mesh", len(m.X))
		}
		v := int32(n.Node)
		if !finite(n.Value) {
			return mesh.Errorf("the fixed value is not a finite number at %v", m.Node(v))
		}
		if single[v] && s.u[v] != n.Value {
			return mesh.Errorf("the node at %v has two different fixed values, %v and %v", m.Node(v), U(s.u[v]), U(n.Value))
		}
		s.u[v], s.fixed[v], single[v] = n.Value, true, true
	}
	if len(parts)+len(single) == 0 {
		return errors.New("no value is fixed anywhere, so the solution could be at any level; fix it on a part of the boundary or at a node")
	}
	return nil
}

// nodalValues gives a fixed value at the nodes of its part. Where it jumps at
// the head of a slit, as the water level does at a sheet pile, each of the two
// nodes there takes the value of its own side.
func (c Condition) nodalValues(ctx context.Context, m *mesh.Mesh) (map[int32]float64, error) {
	const what = "the fixed value"
	values, nodesAt := map[int32]float64{}, map[mesh.Point]int{}
	for _, e := range c.Part {
		for _, v := range [2]int32{e.From, e.To} {
			if _, known := values[v]; known {
				continue
			}
			if c.AtNodes != nil {
				values[v] = c.AtNodes[v]
				continue
			}
			value, err := sample(c.Value, what, m.Node(v))
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return nil, err
			}
			values[v] = value
			nodesAt[m.Node(v)]++
		}
	}
	for _, edge := range c.Part {
		for _, e := range [2]mesh.Edge{edge, {From: edge.To, To: edge.From}} {
			if nodesAt[m.Node(e.From)] <= 1 || nodesAt[m.Node(e.To)] > 1 {
				continue
			}
			beside, err := sample(c.Value, what, onEdge(m, e, 1e-6))
			if err != nil {
				return nil, err
			}
			if math.Abs(beside-values[e.From]) > math.Abs(beside-values[e.To]) {
				values[e.From] = beside
			}
		}
	}
	return values, nil
}

// supply adds the inflows to the load, by two-point Gauss quadrature.
func (s *system) supply(ctx context.Context, inflows []Condition) error {
	const offset = 0.28867513459481287 // 1/√12
	for _, c := range inflows {
		for _, e := range c.Part {
			if s.isHeld(e) {
				return mesh.Errorf("the boundary at %v has both a fixed value and a flux; give each part only one of them", onEdge(s.mesh, e, 0.5))
			}
			for _, share := range [2]float64{0.5 - offset, 0.5 + offset} {
				q, err := sample(c.Value, "the flux", onEdge(s.mesh, e, share))
				if err = cmp.Or(err, ctx.Err()); err != nil {
					return err
				}
				q *= length(s.mesh, e) / 2
				s.load[e.From] += q * (1 - share)
				s.load[e.To] += q * share
				s.outflow[undirected(e)] -= q
			}
		}
	}
	return nil
}

// level starts the free nodes of each connected piece midway between its fixed
// values. The solver then works on the variation alone, and a piece with
// nothing to drive a flow comes out exactly constant.
func (s *system) level() error {
	seen := make([]bool, len(s.u))
	piece := make([]int32, 0, len(s.u))
	for seed := range int32(len(s.u)) {
		if seen[seed] {
			continue
		}
		seen[seed], piece = true, append(piece[:0], seed)
		low, high := math.Inf(1), math.Inf(-1)
		for i := 0; i < len(piece); i++ {
			if v := piece[i]; s.fixed[v] {
				low, high = min(low, s.u[v]), max(high, s.u[v])
			}
			neighbours, _ := s.stiffness.Row(piece[i])
			for _, w := range neighbours {
				if !seen[w] {
					seen[w], piece = true, append(piece, w)
				}
			}
		}
		if low > high {
			return mesh.Errorf("the piece of the mesh that holds %v (%d nodes) is not connected to any fixed value, so the solution there could be at any level", s.mesh.Node(seed), len(piece))
		}
		for _, v := range piece {
			if !s.fixed[v] {
				s.u[v] = low/2 + high/2
			}
		}
	}
	return nil
}
