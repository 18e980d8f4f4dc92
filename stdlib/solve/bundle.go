package solve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// bundle is one round of a proximal bundle method, for functions that are smooth only in pieces.
// It models each row as the highest of its tangent planes. A step that fails adds the planes of the
// pieces that it met, so the model learns the kinks, and the next step runs along them.
type bundle struct {
	*optimiser
	p        *point // the centre: the best point so far
	axes     metric // lower triangular; steps and slopes are in these
	ones     []float64
	weights  []float64 // per row, to make its slope about 1
	rounding float64   // the largest among the weighted rows that matter
	planes   []*plane
	stride   float64   // the length of a step down a slope of 1
	penalty  float64   // on the largest violation
	sides    []float64 // per row, -1 for an equation that the objective pulls below 0, or else 1
	concave  []bool    // per row, whether a plane has passed above it
	binding  []bool    // per constraint, whether it shaped the latest step
	// stationary says that planes near the centre have balanced, which is the condition for an optimum.
	stationary bool
	obstacle   error // why a step could not be evaluated
}

// longestStride keeps the rounding of a projection below a negligible gain.
const longestStride = 100

// newBundle measures the rows' scales around p. It returns nil if no slopes can be found there.
func (o *optimiser) newBundle(p *point, axes metric) *bundle {
	n := len(p.x)
	b := &bundle{
		optimiser: o, p: p, axes: axes, ones: slices.Repeat([]float64{1}, n), weights: slices.Repeat([]float64{1}, o.m+1),
		stride: 1, penalty: 1e-3, sides: slices.Repeat([]float64{1}, o.m+1), binding: make([]bool, o.m), concave: make([]bool, o.m+1),
	}
	around, _ := b.tangents(p, 1e-3)
	if around == nil {
		around, _ = b.tangents(p, 1e-6)
	}
	if around == nil {
		return nil
	}
	// Axes shrink until a unit step changes the objective, and each row with kinks, by about its own size.
	terms, noise, shrink := o.termsAt(p), b.noiseBeside(p), 1.0
	matters := func(i int) bool { return i == o.m || o.hasKinks[i] && terms[i] > 0 }
	for i, c := range around {
		if matters(i) {
			shrink = min(shrink, max(1e-3, max(p.magnitude(i), 1e-2*terms[i])/sizeOf(floats.Norm(c.slope, 2))))
		}
	}
	for _, axis := range axes {
		floats.Scale(shrink, axis)
	}
	for i, c := range around {
		if b.weights[i] = 1 / sizeOf(max(shrink*floats.Norm(c.slope, 2), 1e-3*p.magnitude(i))); matters(i) {
			b.rounding = max(b.rounding, max(epsilon*terms[i], noise[i])*b.weights[i])
		}
	}
	if b.learn(p, make([]float64, n), 1e-6); b.planes == nil {
		return nil
	}
	return b
}

// termsAt estimates the size of each row's terms, which sets its rounding however they cancel.
func (s *system) termsAt(p *point) []float64 {
	terms := make([]float64, len(p.left))
	for i := range terms {
		terms[i] = p.magnitude(i)
	}
	for j, x := range p.x {
		if q := s.nudge(p, j, 1e-6*x); q != nil {
			for i := range terms {
				terms[i] += 1e6 * math.Abs(q.residual(i)-p.residual(i))
			}
		}
	}
	return terms
}

// noiseBeside measures the noise a little way from p, which may lie on a jump.
func (b *bundle) noiseBeside(p *point) []float64 {
	if q := b.moved(p, b.inwards(p, b.scatter(1e-3))); q != nil {
		p = q
	}
	return b.noiseAt(p, b.sizes(p, 1e-3))
}

// negligible is the gain in merit that is not worth another step.
func (b *bundle) negligible() float64 { return 1e-11 + 100*b.rounding }

func (b *bundle) infeasibility(p *point) (largest float64) {
	for i := range b.m {
		largest = max(largest, b.weights[i]*math.Abs(b.violation(p, i)))
	}
	return largest
}

func (b *bundle) merit(p *point) float64 {
	return b.weights[b.m]*b.value(p) + b.penalty*b.infeasibility(p)
}

func (b *bundle) descend(limit int) {
	for ; limit > 0 && b.planesLeft > 0 && b.stride > 1e-12 && !b.stopped(); limit-- {
		next := b.propose()
		if next == nil {
			b.stride /= 4
			continue
		}
		violated := b.infeasibility(b.p)
		b.penalty = max(2*next.pull, (b.penalty+2*next.pull)/2)
		promised := next.fall + b.penalty*next.relaxed*violated
		if floats.Norm(next.step, 2) <= 1e-3*next.stride && promised < min(1e-6+b.negligible(), 0.1*b.stride) && b.stride > 1e-9 {
			b.stationary = true
		}
		q := b.take(next.step)
		if q == nil {
			b.stride, b.obstacle = b.stride/4, b.failure
			continue
		}
		gain := b.merit(b.p) - b.merit(q)
		timid := gain > max(0.6*promised, 3*b.rounding) && b.stride < longestStride // a longer step may gain more
		if promised <= b.negligible() && !timid && (next.relaxed*violated < 1e-11 || b.infeasibility(q) > violated/2) {
			if gain > 0 {
				b.p = q
			}
			return
		}
		b.learn(q, next.step, 0.03*max(promised, promised-gain)/(1+b.penalty))
		switch {
		case gain > 0.1*promised || promised <= b.negligible():
			b.recentre(q, next.step)
			if gain > 0.6*promised {
				b.stride = min(longestStride, 3*b.stride)
			}
		case b.modelGain(next.step) > 0.7*promised: // the new planes do not explain the failure
			b.stride /= 3
		case gain < -3*promised:
			b.stride *= 0.8
		}
	}
}

// level is the height of a plane at the centre, for its row times side. Where a row is not convex a
// plane may pass above it; it is then put as far below, so that only planes that fit near the centre count there.
func (b *bundle) level(c *plane, side float64) float64 {
	here := b.weights[c.row] * b.p.residual(c.row)
	return side*here - math.Abs(here-c.height())
}

// modelGain is the fall in merit over a step, according to the planes.
func (b *bundle) modelGain(step []float64) float64 {
	objective, violated := math.Inf(-1), 0.0
	for _, c := range b.planes {
		side := b.sides[c.row]
		if y := b.level(c, side) + side*floats.Dot(c.slope, step); c.row == b.m {
			objective = max(objective, y)
		} else {
			violated = max(violated, y)
		}
	}
	return b.merit(b.p) - objective - b.penalty*violated
}

// A proposal is the step that the planes advise.
type proposal struct {
	step    []float64
	fall    float64 // of the objective
	stride  float64 // the step is this times the slope that is left when the planes are balanced
	pull    float64 // the sum of the constraints' multipliers
	relaxed float64 // the share of the violations that the step removes
}

func (b *bundle) propose() *proposal {
	for _, relaxed := range [...]float64{1, 0.5, 0.1, 0} {
		if next := b.proposeRelaxed(relaxed); next != nil {
			return next
		}
	}
	return nil
}

// proposeRelaxed projects a point below the centre on the region above the objective's planes and within
// those of the constraints. Planes from both sides of a kink would lock an equation on that kink, so it
// counts as an inequality against the objective's pull. If that leaves it slack, its closest plane holds it.
func (b *bundle) proposeRelaxed(relaxed float64) *proposal {
	n, closest, held := len(b.axes), b.closest(), make([]bool, b.m+1)
	from := append(make([]float64, n), -b.stride)
	for {
		var used []*plane
		var normals [][]float64
		var offsets []float64
		var relations []Relation
		for _, c := range b.planes {
			i, side, relation := c.row, b.sides[c.row], AtMost
			offset, normal := b.level(c, side), make([]float64, n+1)
			floats.ScaleTo(normal[:n], side, c.slope)
			if held[i] {
				if c != closest[i] {
					continue
				}
				offset, relation = side*b.weights[i]*b.p.residual(i), Equal
			}
			if i == b.m {
				offset, normal[n] = offset-b.weights[i]*b.value(b.p), -1
			} else {
				offset -= (1 - relaxed) * side * b.weights[i] * b.violation(b.p, i)
			}
			used, normals, offsets, relations = append(used, c), append(normals, normal), append(offsets, offset), append(relations, relation)
		}
		y, multipliers := project(from, normals, offsets, relations)
		if y == nil || !finite(y...) {
			return nil
		}
		pulls := make([]float64, b.m+1)
		for k, c := range used {
			pulls[c.row] += multipliers[k]
		}
		slack := false
		for i, pull := range pulls[:b.m] {
			if b.Relations[i] == Equal && pull == 0 && !held[i] {
				held[i], slack = true, true
			}
		}
		if slack {
			continue
		}
		for k, c := range used {
			if c.idle++; multipliers[k] != 0 || c == closest[c.row] {
				c.idle = 0
			}
		}
		for i, pull := range pulls[:b.m] {
			if b.binding[i] = pull != 0; pull < 0 && held[i] {
				b.sides[i] = -b.sides[i]
			}
		}
		stride := max(pulls[b.m], 1e-6*b.stride)
		return &proposal{step: y[:n], fall: -y[n], stride: stride, pull: floats.Norm(pulls[:b.m], 1) / stride, relaxed: relaxed}
	}
}
