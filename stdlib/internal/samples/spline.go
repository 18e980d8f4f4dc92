// Package samples works on measured or tabulated values, as plain float64: cubic splines through them,
// least-squares fits to them, and their discrete Fourier transform.
//
// The functions take their inputs as checked: lengths agree, values are finite, and the knots of a spline rise.
package samples

import (
	"math"
	"sort"
)

// Ends says how a spline behaves in its first and last piece.
type Ends int

const (
	Straight  Ends = iota // no curvature at the ends: the natural spline
	Parabolic             // the end pieces are parabolas
	Cubic                 // the last two pieces at each end are one cubic: not-a-knot
)

// Curvatures returns the second derivatives at the knots of the cubic spline through two or more points.
func Curvatures(x, y []float64, ends Ends) []float64 {
	last := len(x) - 1
	m := make([]float64, len(x))
	if last < 2 {
		return m
	}
	if last == 2 && ends == Cubic {
		ends = Parabolic
	}
	below, diagonal, above := make([]float64, last), make([]float64, last), make([]float64, last)
	for i := 1; i < last; i++ {
		below[i], above[i] = x[i]-x[i-1], x[i+1]-x[i]
		diagonal[i], m[i] = 2*(below[i]+above[i]), 6*slopeJump(x, y, i)
	}
	// The curvature at an end is near·(that of its neighbour) + far·(that of the next).
	weights := func(outer, inner float64) (near, far float64) {
		switch ends {
		case Parabolic:
			return 1, 0
		case Cubic:
			return 1 + outer/inner, -outer / inner
		}
		return 0, 0
	}
	nearStart, farStart := weights(below[1], above[1])
	nearEnd, farEnd := weights(above[last-1], below[last-1])
	diagonal[1] += nearStart * below[1]
	diagonal[last-1] += nearEnd * above[last-1]
	above[1] += farStart * below[1]
	below[last-1] += farEnd * above[last-1]
	for i := 2; i < last; i++ { // the system is diagonally dominant, and needs no pivots
		factor := below[i] / diagonal[i-1]
		diagonal[i] -= factor * above[i-1]
		m[i] -= factor * m[i-1]
	}
	for i := last - 1; i >= 1; i-- {
		m[i] = (m[i] - above[i]*m[i+1]) / diagonal[i]
	}
	m[0], m[last] = nearStart*m[1]+farStart*m[2], nearEnd*m[last-1]+farEnd*m[last-2]
	return m
}

func slopeJump(x, y []float64, i int) float64 {
	return (y[i+1]-y[i])/(x[i+1]-x[i]) - (y[i]-y[i-1])/(x[i]-x[i-1])
}

// Smooth reports whether the curvatures m at the knots i-1, i and i+1 give the spline one slope at knot i.
func Smooth(x, y []float64, i int, m [3]float64) bool {
	left, right := x[i]-x[i-1], x[i+1]-x[i]
	gap := left*m[0] + 2*(left+right)*m[1] + right*m[2] - 6*slopeJump(x, y, i)
	size := (left+right)*(math.Abs(m[0])+math.Abs(m[1])+math.Abs(m[2])) +
		(math.Abs(y[i-1])+math.Abs(y[i])+math.Abs(y[i+1]))/min(left, right)*1e-4
	return math.Abs(gap) <= 1e-6*size
}

// Piece returns the i for which the piece from x[i] to x[i+1] holds at, or is nearest to it.
func Piece(x []float64, at float64) int {
	return min(max(sort.SearchFloat64s(x, at)-1, 0), len(x)-2)
}

// Interpolate evaluates piece i, which has the curvatures m0 and m1 at its ends. With 0 for both it is straight.
func Interpolate(x, y []float64, i int, m0, m1, at float64) float64 {
	h := x[i+1] - x[i]
	t := (at - x[i]) / h
	if t == 1 {
		return y[i+1]
	}
	return y[i] + t*(y[i+1]-y[i]) - h*h/6*t*(1-t)*((2-t)*m0+(1+t)*m1)
}
