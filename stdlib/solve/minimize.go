package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The messages suit a maximum too, for which the caller negates the objective.
var (
	// errUnbounded reports an objective that has no optimum at finite unknowns.
	errUnbounded = errors.New("the objective keeps improving as the unknowns run off, so it has no optimum; add a constraint that bounds them")
	// errFlat reports an objective that has the same value wherever it was tried.
	errFlat = errors.New("the objective does not change with the unknowns")

	errPole      = errors.New("the objective has a pole, where it improves without limit; add a constraint that keeps the unknowns away from it")
	errNoOptimum = errors.New("the search for the optimum does not settle; try other guesses, or add constraints that bound the unknowns")
	// ErrRough reports a search that ended where the functions are not smooth, at what may be no optimum.
	ErrRough = errors.New("the search ends at a kink or a jump of the objective or a constraint, and cannot confirm an optimum there")
)

// Minimize returns the unknowns at a local minimum of the objective within the constraints, of
// which there may be none. The guess need not meet them. If no point was found that does, the
// error is a *NoSolutionError. Each trial calls Sides and then, unless that fails, the objective.
func Minimize(ctx context.Context, p Problem, objective func(x []float64) (float64, error)) ([]float64, error) {
	m := len(p.Relations)
	s, start, err := newSystem(ctx, Problem{
		Guess:     p.Guess,
		Relations: append(slices.Clone(p.Relations), Equal),
		Sides: func(x, left, right []float64) (err error) {
			if m > 0 {
				if err := p.Sides(x, left[:m:m], right[:m:m]); err != nil {
					return err
				}
			}
			left[m], err = objective(x)
			return err
		},
	})
	if err != nil {
		return nil, err
	}
	constraints := *s
	constraints.Problem, constraints.recent = p, nil
	if m == 0 {
		constraints.Sides = func(_, _, _ []float64) error { return nil }
	}
	o := &optimiser{system: s, constraints: &constraints, m: m, hasKinks: make([]bool, m+1), scattering: rand.New(rand.NewPCG(3, 4))}
	o.planesLeft = int(min(20000, 1e10/math.Pow(float64(len(p.Guess)), 3)))
	end, err := o.minimize(start)
	return outcome(s.guard, end.x, err)
}

// optimiser restarts runs of sqp until one ends at a point that survives a look around it.
type optimiser struct {
	*system             // the constraints and, as row m, the objective
	constraints *system // the constraints alone
	m           int
	sidesteps   int    // moves along level ground, from which there may be a way down
	hasKinks    []bool // per row
	scattering  *rand.Rand
	planesLeft  int // bounds the work at kinks, where a step costs the cube of the number of unknowns
}

func (o *optimiser) value(p *point) float64 { return p.left[o.m] }

func (o *optimiser) minimize(start *point) (*point, error) {
	if o.flat(start) {
		return start, errFlat
	}
	run, err := o.settle(start, 1)
	if err != nil {
		return start, err
	}
	best := run // sidesteps that lead nowhere must not move the answer
	for range 25 {
		better, err := o.improve(run)
		if err != nil {
			return start, err
		}
		if better == nil {
			better = o.escape(run)
		}
		if better == nil {
			return o.finish(best, o.value(start))
		}
		if run = better; o.clearlyLower(run, best) || best.ending != converged {
			best = run
		}
	}
	if o.travelled(run.p) > 1e12 {
		return start, errUnbounded
	}
	return start, errNoOptimum
}

func (o *optimiser) flat(p *point) bool {
	for k := range 24 {
		reach := 0.01 * math.Pow(3, float64(k))
		if q := o.advance(p, reach, o.direction(), o.typical); q != nil && o.value(q) != o.value(p) {
			return false
		}
	}
	return true
}

// travelled is the largest unknown, in typical sizes.
func (o *optimiser) travelled(p *point) float64 {
	return floats.Norm(floats.DivTo(make([]float64, len(p.x)), p.x, o.typical), math.Inf(1))
}

func distance(p, q *point, size []float64) (largest float64) {
	for j := range size {
		largest = max(largest, math.Abs(p.x[j]-q.x[j])/size[j])
	}
	return largest
}

// settle runs from p until a run ends by itself at a feasible point.
func (o *optimiser) settle(p *point, floor float64) (*sqp, error) {
	from, restorations := p, 0
	for range 16 {
		run := o.optimise(p, floor)
		if o.travelled(run.p) < 1e12 && o.atKink(run) {
			o.followKinks(run)
		}
		p = run.p
		far := o.travelled(p) > 1e18 || o.value(p) < -1e200
		if run.ending == unfinished && !far {
			continue
		}
		if !o.constraints.solved(p) {
			if far {
				p = from
			}
			feasible, err := o.restore(p)
			if err != nil {
				return nil, err
			}
			moved := distance(feasible, p, run.size)
			if p = feasible; far || moved > 1e-6 {
				if restorations++; restorations > 4 {
					break
				}
				continue
			}
			run.p = p
		}
		if far {
			return nil, errUnbounded
		}
		return run, nil
	}
	if o.travelled(p) > 1e12 && o.value(p) < o.value(from) {
		return nil, errUnbounded
	}
	if _, err := o.restore(p); err != nil {
		return nil, err
	}
	return nil, errNoOptimum
}

// restore returns a feasible point near p or, failing that, near the guess.
func (o *optimiser) restore(p *point) (*point, error) {
	feasible, err := o.constraints.find(p)
	if start := o.constraints.at(o.Guess); err != nil && start != nil {
		feasible, err = o.constraints.find(start)
	}
	if err != nil {
		return nil, err
	}
	if p = o.at(feasible.x); p == nil {
		return nil, fmt.Errorf("the objective cannot be evaluated where the constraints are met: %w", o.failure)
	}
	return p, nil
}

func (o *optimiser) clearlyLower(next, run *sqp) bool {
	return o.value(next.p) < o.value(run.p)-1e-8*math.Abs(o.value(run.p))-1e-13/run.weights[o.m]
}

// kick is how far, in sizes of the unknowns, the look around an answer reaches.
const kick = 0.01

// improve returns a run that ends clearly lower than the given one, or nil if there is none nearby.
func (o *optimiser) improve(run *sqp) (*sqp, error) {
	var starts []*point
	if run.kinked { // planes can also balance on a saddle
		starts = append(starts, o.advance(run.p, kick, o.direction(), run.size))
	} else if step := run.wayDown(); step != nil {
		starts = append(starts, o.advance(run.p, kick, step, run.size), o.advance(run.p, -kick, step, run.size))
	}
	if run.ending != converged {
		starts = append(starts, run.p)
		for _, reach := range [...]float64{kick, kick / 10, kick / 100} {
			starts = append(starts, o.advance(run.p, reach, o.direction(), run.size))
		}
	}
	floor := 1.0
	for j, x := range run.p.x { // an unknown far below its scale was found to few digits
		if share := math.Abs(x) / run.size[j]; share < 1e-3 && share > 1e-12 && run.size[j] >= 1e-3*o.typical[j] {
			floor = min(floor, math.Abs(x)/o.typical[j])
		}
	}
	if run.kinked {
		floor = 1 // the bundle method finds its own scales
	}
	if floor < 1 {
		starts = append(starts, run.p)
	}
	for k, p := range starts {
		if p == nil {
			continue
		}
		startFloor := 1.0
		if k == len(starts)-1 {
			startFloor = max(floor, 1e-4)
		}
		next, err := o.settle(p, startFloor)
		if errors.Is(err, errUnbounded) {
			return nil, err
		}
		if err != nil {
			continue
		}
		gain := o.value(run.p) - o.value(next.p)
		if o.clearlyLower(next, run) {
			return next, nil
		}
		if gain >= 0 && o.sidesteps < 3 && distance(next.p, run.p, run.size) > kick/10 {
			o.sidesteps++
			return next, nil
		}
		if gain > 0 && distance(next.p, run.p, run.size) < kick/10 {
			run.p = next.p
		}
		if next.ending == converged && gain >= 0 {
			run.ending = converged
		}
	}
	return nil, nil
}

// escape tries further starts if an unknown has stayed at its guess, and returns a run that ends
// clearly lower, or nil. A guess of 0 or on a bound is often a point where the slopes of the objective
// or of a constraint vanish, so that neither slopes nor multipliers show the way down.
func (o *optimiser) escape(run *sqp) *sqp {
	unmoved := false
	for j, x := range run.p.x {
		unmoved = unmoved || math.Abs(x-o.Guess[j]) < 1e-4*run.size[j]
	}
	if !unmoved {
		return nil
	}
	reaches := []float64{kick, 0.3, 1, 1}
	if len(run.size) > 40 {
		reaches = reaches[:1]
	}
	for _, reach := range reaches {
		step := o.direction()
		for _, side := range bothSides {
			if p := o.advance(run.p, side*reach, step, run.size); p != nil {
				if next, err := o.settle(p, 1); err == nil && next.ending == converged && o.clearlyLower(next, run) {
					return next
				}
			}
		}
	}
	return nil
}

func (o *optimiser) finish(run *sqp, initial float64) (*point, error) {
	if run.ending == blocked {
		return run.p, fmt.Errorf("the objective improves up to where it cannot be evaluated; add a constraint that marks that edge: %w", run.obstacle)
	}
	if o.onPole(run.p, initial) {
		return run.p, errPole
	}
	if run.ending == unconfirmed && len(run.size) > 1 { // with one unknown, both ways have been tried
		return run.p, ErrRough
	}
	if !run.kinked {
		o.polish(run)
	}
	p := o.snap(run.p, func(q *point) bool {
		return o.value(q) <= o.value(run.p)+epsilon*math.Abs(o.value(run.p)) && o.constraints.solved(q)
	})
	if o.runsOff(p, func(q *point) float64 {
		if q != p && !o.constraints.noWorse(q, p) {
			return math.NaN()
		}
		return o.value(q)
	}) {
		return p, errUnbounded
	}
	return p, nil
}

// onPole reports whether the objective changes about as much over a minute step as over a long one.
func (o *optimiser) onPole(p *point, initial float64) bool {
	step, size := o.direction(), o.sizes(p, 0)
	change := func(length float64) float64 {
		if q := o.advance(p, length, step, size); q != nil {
			return math.Abs(o.value(q) - o.value(p))
		}
		return math.NaN()
	}
	noise := 1e-6 * max(math.Abs(o.value(p)), math.Abs(initial-o.value(p)))
	for _, side := range bothSides {
		if minute := change(side * 1e-8); !(minute > noise && minute > 0.003*change(side*0.01)) {
			return false
		}
	}
	return true
}

// polish removes what a noisy objective left of the violations.
func (o *optimiser) polish(run *sqp) {
	before := o.misfit(run.p, run.weights[:o.m])
	if before < 1e-14 {
		return
	}
	offsets := make([]float64, o.m)
	for i := range offsets {
		offsets[i] = run.weights[i] * run.p.residual(i)
	}
	if step, _ := project(make([]float64, len(run.size)), run.slopes[:o.m], offsets, o.Relations); step != nil {
		if q := o.advance(run.p, 1, step, run.size); o.misfit(q, run.weights[:o.m]) < before/10 && distance(q, run.p, run.size) < 1e-6 {
			run.p = q
		}
	}
}
