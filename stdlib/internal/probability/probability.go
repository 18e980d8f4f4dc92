// Package probability has probability distributions on plain float64, accurate far into both tails.
//
// gonum's distributions take the upper tail as 1 minus the lower, which has no digits left at the
// chances that a flood defence is designed for. Here each tail has its own formula, and a quantile
// is taken from whichever tail is the smaller. Quantiles without a closed form come from bisection of
// the tail, so the two always agree.
//
// A constructor returns nil for parameters outside their range.
package probability

import (
	"math"
	"math/rand/v2"
)

// A Distribution is that of one real variable.
type Distribution struct {
	low, high float64 // the ends of its range
	discrete  bool

	// These are called only within the range; invert, with a chance of at most a half.
	density func(x float64) float64
	tail    func(x float64, upper bool) float64
	invert  func(p float64, upper bool) float64 // nil to bisect
	draw    func(*rand.Rand) float64            // nil to invert
}

// Density returns the probability density at x or, for a count, the chance of exactly x.
func (d *Distribution) Density(x float64) float64 {
	switch {
	case d.discrete && x != math.Floor(x):
		return math.NaN()
	case x < d.low || x > d.high || math.IsInf(x, 0):
		return 0
	}
	return d.density(x)
}

// Tail returns the chance of at most x or, if upper, of more than x.
func (d *Distribution) Tail(x float64, upper bool) float64 {
	if d.discrete {
		x = math.Floor(x)
	}
	switch below := x < d.low || x == d.low && !d.discrete; {
	case !below && x < d.high:
		return d.tail(x, upper)
	case below == upper:
		return 1
	}
	return 0
}

// Quantile is the inverse of Tail. For a count it is the least x with a lower tail of at least p,
// or with an upper tail of at most p. It is NaN unless 0 ≤ p ≤ 1.
func (d *Distribution) Quantile(p float64, upper bool) float64 {
	if p > 0.5 {
		p, upper = 1-p, !upper
	}
	switch {
	case !(p >= 0):
		return math.NaN()
	case p == 0 && upper:
		return d.high
	case p == 0:
		return d.low
	case d.invert != nil:
		return d.invert(p, upper)
	}
	slack := 0.0
	if d.discrete { // so that the quantile of the tail at k is k, in spite of rounding
		slack = 1e-12 * p
	}
	return leastWith(max(d.low, 0), d.high, func(x float64) bool {
		if upper {
			return d.Tail(x, true) <= p+slack
		}
		return d.Tail(x, false) >= p-slack
	})
}

// leastWith returns the least x from low ≥ 0 to high for which a rising condition holds.
// It bisects the bit patterns, which are in the order of the numbers, and so ends within 64 steps.
func leastWith(low, high float64, holds func(float64) bool) float64 {
	from, to := math.Float64bits(low), math.Float64bits(high)
	for from < to {
		if middle := from + (to-from)/2; holds(math.Float64frombits(middle)) {
			to = middle
		} else {
			from = middle + 1
		}
	}
	return math.Float64frombits(from)
}

// Draw returns a random value.
func (d *Distribution) Draw(random *rand.Rand) float64 {
	if d.draw != nil {
		return d.draw(random)
	}
	return d.Quantile((float64(random.Uint64()>>12)+0.5)/(1<<52), false)
}

func positive(parameters ...float64) bool {
	for _, x := range parameters {
		if !(x > 0) || math.IsInf(x, 1) {
			return false
		}
	}
	return true
}

// side is 1 for the upper tail, and -1 for the lower.
func side(upper bool) float64 {
	if upper {
		return 1
	}
	return -1
}
