package solve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// ending says why a run of sequential quadratic programming stopped.
type ending int

const (
	converged   ending = iota // the first-order conditions hold, to the noise of the functions
	stalled                   // no step helps although the slopes promise one, as at a kink
	blocked                   // the functions fail along the way down
	unfinished                // out of iterations, or the unknowns outgrew their scales
	unconfirmed               // at a kink, where the bundle method could not show an optimum
)

// sqp is one run, in scales that are fixed at its start. The objective is the last row of the system.
type sqp struct {
	*system
	m           int // the number of constraints, and the row of the objective
	p           *point
	floor       float64 // see sizes
	size        []float64
	weights     []float64
	slopes      [][]float64 // the Jacobian at p, weighted and in units of size
	metric      metric
	multipliers []float64
	penalties   []float64
	ending      ending
	kinked      bool  // it ended at a kink, where slopes and multipliers say nothing
	obstacle    error // why the run is blocked
}

// firstStep is the length of a step, in sizes of the unknowns, before any curvature is known.
const firstStep = 0.3

// optimise runs from p, with a quasi-Newton Hessian and a line search on an exact penalty function.
func (s *system) optimise(p *point, floor float64) *sqp {
	m, n := len(s.Relations)-1, len(p.x)
	r := &sqp{system: s, m: m, p: p, floor: floor, size: s.sizes(p, floor), multipliers: make([]float64, m), penalties: make([]float64, m)}
	jacobian := s.jacobian(p, floor/2, nil)
	r.weights = rowWeights(p, jacobian, r.size)
	r.setSlopes(jacobian)
	r.metric = newMetric(n, firstStep)
	r.ending = r.iterate(200 + 20*n)
	return r
}

func (r *sqp) setSlopes(jacobian [][]float64) {
	for i, row := range jacobian {
		floats.Mul(row, r.size)
		floats.Scale(r.weights[i], row)
	}
	r.slopes = jacobian
}

// differentiate takes the cheap slopes if asked and able, and reports whether it did.
func (r *sqp) differentiate(rough bool) bool {
	var jacobian [][]float64
	if rough {
		jacobian = r.roughJacobian(r.p, r.floor/2)
	}
	if rough = jacobian != nil; !rough {
		jacobian = r.jacobian(r.p, r.floor/2, r.weights)
	}
	r.setSlopes(jacobian)
	return rough
}

func (r *sqp) iterate(limit int) ending {
	rough, idle, resets := false, 0, 0
	for range limit {
		y, relaxed := r.subproblem(nil)
		if y == nil || r.stopped() {
			return stalled
		}
		step := r.metric.step(y)
		length := floats.Norm(step, math.Inf(1))
		promised := r.promise(step, relaxed)
		noise := 1e-8 * r.weights[r.m] * r.p.magnitude(r.m)
		r.failure = nil
		q, share := r.lineSearch(step, promised)
		if q != nil && (r.merit(r.p)-r.merit(q) > 1e-6*noise && share*length > 1e-10) {
			idle = 0
		} else {
			idle++
		}
		if rough && (q == nil || length < 1e-9) {
			rough = r.differentiate(false)
			continue
		}
		if q == nil || length < 1e-9 || idle > 2 {
			if length > 1e-6 && resets < 2 { // damped updates can wear the metric out
				r.metric, idle, resets = newMetric(len(step), firstStep), 0, resets+1
				continue
			}
			if q != nil {
				r.p = q
			}
			switch {
			case relaxed == 1 && (length < 1e-6 || math.Abs(promised) < noise):
				return converged
			case r.failure != nil:
				r.obstacle = r.failure
				return blocked
			}
			return stalled
		}
		r.p = q
		for j, x := range q.x {
			if math.Abs(x) > 300*r.size[j] {
				return unfinished
			}
		}
		before := r.lagrangianSlope()
		rough = r.differentiate(share*length > 3e-3)
		change := r.lagrangianSlope()
		floats.Sub(change, before)
		floats.Scale(share, y)
		r.metric.update(y, change)
	}
	return unfinished
}

// subproblem minimises the quadratic model within the linearised constraints, moved by the
// optional shift. If they contradict each other, it removes only the share relaxed of each violation.
func (r *sqp) subproblem(shift []float64) (y []float64, relaxed float64) {
	normals := make([][]float64, r.m)
	for i := range normals {
		normals[i] = r.metric.slope(r.slopes[i])
	}
	free := r.metric.slope(r.slopes[r.m])
	floats.Scale(-1, free)
	offsets := make([]float64, r.m)
	for _, relaxed := range [...]float64{1, 0.5, 0.1, 0.01, 0} {
		for i := range offsets {
			offsets[i] = r.weights[i] * (r.p.residual(i) - (1-relaxed)*r.violation(r.p, i))
		}
		if shift != nil {
			floats.Add(offsets, shift)
		}
		if y, multipliers := project(free, normals, offsets, r.Relations); y != nil && finite(y...) {
			if shift == nil {
				r.multipliers = multipliers
			}
			return y, relaxed
		}
	}
	return nil, 0
}

// promise raises the penalties above the multipliers, and returns the fall in merit that the slopes predict.
func (r *sqp) promise(step []float64, relaxed float64) float64 {
	fall := -floats.Dot(r.slopes[r.m], step)
	for i, multiplier := range r.multipliers {
		needed := 1.5 * math.Abs(multiplier)
		r.penalties[i] = max(needed, (r.penalties[i]+needed)/2)
		fall += relaxed * r.penalties[i] * r.weights[i] * math.Abs(r.violation(r.p, i))
	}
	return fall
}

func (r *sqp) merit(p *point) float64 {
	if p == nil {
		return math.Inf(1)
	}
	merit := r.weights[r.m] * p.left[r.m]
	for i, penalty := range r.penalties {
		merit += penalty * r.weights[i] * math.Abs(r.violation(p, i))
	}
	return merit
}

// lineSearch returns a point of lower merit and the share of the step that led there, or nil.
func (r *sqp) lineSearch(step []float64, promised float64) (*point, float64) {
	share, start := 1.0, r.merit(r.p)
	for j, d := range step {
		share = min(share, 2*max(1, math.Abs(r.p.x[j])/r.size[j])/math.Abs(d))
	}
	length := floats.Norm(step, math.Inf(1))
	rounding := 4 * epsilon * math.Abs(start)
	good := func(q *point) bool { return r.merit(q) <= start-1e-4*share*max(promised, 0)+rounding }
	for range 30 {
		q := r.advance(r.p, share, step, r.size)
		if good(q) {
			return q, share
		}
		if q != nil && share == 1 && r.m > 0 {
			if corrected := r.correct(q, step); good(corrected) {
				return corrected, share
			}
		}
		if share*length < 1e-11 || q != nil && share*promised < 1000*rounding {
			break
		}
		factor := 0.5
		if q != nil { // the lowest point of the parabola through what is known
			factor = min(0.5, max(0.1, share*promised/(2*(r.merit(q)-start+share*promised))))
		}
		share *= factor
	}
	return nil, 0
}

// correct repeats a step that led to q with the bend of the constraints taken in. Without it the
// penalty rejects good steps along a curved constraint.
func (r *sqp) correct(q *point, step []float64) *point {
	bend := make([]float64, r.m)
	for i := range bend {
		bend[i] = r.weights[i]*(q.residual(i)-r.p.residual(i)) - floats.Dot(r.slopes[i], step)
	}
	y, _ := r.subproblem(bend)
	if y == nil {
		return nil
	}
	corrected := r.metric.step(y)
	if change := floats.Distance(corrected, step, 2) / floats.Norm(step, 2); change < 1e-9 || change > 1 {
		return nil
	}
	return r.advance(r.p, 1, corrected, r.size)
}

func (r *sqp) lagrangianSlope() []float64 {
	slope := slices.Clone(r.slopes[r.m])
	for i, multiplier := range r.multipliers {
		floats.AddScaled(slope, multiplier, r.slopes[i])
	}
	return slope
}

func (r *sqp) lagrangian(p *point) float64 {
	if p == nil {
		return math.NaN()
	}
	sum := r.weights[r.m] * p.left[r.m]
	for i, multiplier := range r.multipliers {
		sum += multiplier * r.weights[i] * p.residual(i)
	}
	return sum
}
