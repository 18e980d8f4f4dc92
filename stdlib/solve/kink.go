package solve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// atKink reports whether the objective, or a constraint that may bind, has a kink next to the end of a run,
// as max, min and abs have, and notes which. There the slopes that ended the run prove nothing.
func (o *optimiser) atKink(run *sqp) bool {
	noise := make([]float64, o.m+1)
	rows := o.roughRows(run, 1e-4, noise)
	if rows == nil && run.ending == converged {
		return false
	}
	// A stalled run may lie further from its kink. Noise is as rough as a kink, but does not grow with the reach.
	if beside := o.advance(run.p, 1, o.scatter(1e-6), run.size); beside != nil { // the run may have ended on a jump
		noise = o.noiseAt(beside, run.size)
	}
	rows = append(o.roughRows(run, 1e-4, noise), o.roughRows(run, 2e-3, noise)...)
	for _, i := range rows {
		o.hasKinks[i] = true
	}
	return rows != nil
}

// roughRows returns the rows that are not smooth within a reach. Along a line, third and fourth differences
// are far below the second for a smooth function, and like it at a kink.
func (o *optimiser) roughRows(run *sqp, reach float64, noise []float64) (rows []int) {
	line := o.lineThrough(run.p, reach, run.size)
	for i := 0; line != nil && i <= o.m; i++ {
		var y [5]float64
		for k, q := range line {
			y[k] = q.residual(i)
		}
		if o.Relations[i] == AtMost && slices.Max(y[:])+10*math.Abs(y[4]-y[0]) < 0 {
			continue
		}
		second, third, fourth := y[1]-2*y[2]+y[3], y[4]-2*y[3]+2*y[1]-y[0], y[0]-4*y[1]+6*y[2]-4*y[3]+y[4]
		harmless := 30*noise[i] + 2e-8*run.p.magnitude(i) + 100*reach*reach*math.Abs(y[4]-y[0]) + 1e-13/run.weights[i]
		if max(math.Abs(third), math.Abs(fourth)) > harmless+0.1*math.Abs(second) {
			rows = append(rows, i)
		}
	}
	return rows
}

// noiseAt measures each row's roughness over steps too short for a curve to show. It takes the median of the
// second differences, as one of them may span a kink.
func (o *optimiser) noiseAt(p *point, size []float64) []float64 {
	line := slices.Concat(o.lineThrough(p, 1e-12, size), o.lineThrough(p, 2e-12, size), o.lineThrough(p, 3e-12, size))
	noise := make([]float64, o.m+1)
	for i := 0; len(line) > 0 && i <= o.m; i++ {
		var bends []float64
		for five := range slices.Chunk(line, 5) {
			for k := range 3 {
				bends = append(bends, math.Abs(five[k].residual(i)-2*five[k+1].residual(i)+five[k+2].residual(i)))
			}
		}
		slices.Sort(bends)
		noise[i] = bends[len(bends)/2]
	}
	return noise
}

// lineThrough returns five evenly spaced points with p in the middle, or nil. Unknowns on the edge
// of where the functions can be evaluated stay there.
func (o *optimiser) lineThrough(p *point, spacing float64, size []float64) []*point {
	step := o.scatter(1)
	for range 2 {
		var line []*point
		for _, k := range [...]float64{-2, -1, 1, 2} {
			line = append(line, o.advance(p, k*spacing, step, size))
		}
		if !slices.Contains(line, nil) {
			return slices.Insert(line, 2, p)
		}
		for j := range step {
			if h := 2 * spacing * size[j]; o.nudge(p, j, h) == nil || o.nudge(p, j, -h) == nil {
				step[j] = 0
			}
		}
	}
	return nil
}

// scatter draws a step with elements of 0.3 to 1 times a length, either way. It has a sequence of its own,
// so that looking for kinks does not alter the search on a smooth problem.
func (o *optimiser) scatter(length float64) []float64 {
	step := make([]float64, len(o.Guess))
	for j := range step {
		u := 1.4*o.scattering.Float64() - 0.7
		step[j] = length * (u + math.Copysign(0.3, u))
	}
	return step
}

// followKinks carries a run on with rounds of the bundle method. Each round starts with no planes,
// so one that gains nothing is an independent test of the round before it.
func (o *optimiser) followKinks(run *sqp) {
	n := len(run.size)
	axes := newMetric(n, 1)
	for j, size := range o.sizes(run.p, run.floor) {
		axes[j][j] = size
	}
	run.kinked, run.ending = true, unconfirmed
	for round, fruitless := 0, 0; round < 30 && fruitless < 3 && o.planesLeft > 0; round++ {
		b := o.newBundle(run.p, axes)
		if b == nil {
			return
		}
		start := b.p
		b.descend(100 + 30*n)
		run.p = b.p
		for j, x := range b.p.x {
			if math.Abs(x) > 300*run.size[j] {
				run.ending = unfinished
				return
			}
		}
		if gain := b.merit(start) - b.merit(b.p); round > 0 && gain <= 100*b.negligible() {
			if b.stationary {
				run.ending = converged
				return
			}
			if b.obstacle != nil {
				run.ending, run.obstacle = blocked, b.obstacle
				return
			}
			fruitless++
		}
		axes = b.evenAxes()
	}
}

// evenAxes returns axes in which the slopes that this round met spread alike in all directions.
// That widens a narrow valley, in which short steps would seem to show an optimum.
func (b *bundle) evenAxes() metric {
	n := len(b.axes)
	spread, counts := mat.NewSymDense(n, nil), make([]float64, b.m+1)
	for _, c := range b.planes {
		counts[c.row]++
	}
	for _, c := range b.planes {
		if c.row == b.m || b.binding[c.row] {
			spread.SymRankOne(spread, 1/counts[c.row], mat.NewVecDense(n, c.slope))
		}
	}
	floor := 1e-5 * spread.Trace()
	for j := range n {
		spread.SetSym(j, j, spread.At(j, j)+floor)
	}
	var factors mat.Cholesky
	if !factors.Factorize(spread) {
		return b.axes
	}
	// With spread = UᵀU, the new axes are U⁻ᵀ times the old.
	u, axes := factors.RawU(), matrix(n, n)
	for k, axis := range axes {
		copy(axis, b.axes[k])
		for l := range k {
			floats.AddScaled(axis, -u.At(l, k), axes[l])
		}
		floats.Scale(1/u.At(k, k), axis)
	}
	for _, axis := range axes { // along level ground an axis would grow without end
		floats.Scale(1/max(1, floats.Norm(floats.DivTo(make([]float64, n), axis, b.sizes(b.p, 1)), math.Inf(1))/longestAxis), axis)
	}
	return axes
}

// longestAxis is in sizes of the unknowns.
const longestAxis = 1e4
