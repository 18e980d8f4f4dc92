// Package exponential has exp and the hyperbolic functions with a short chain of dependent operations.
// Wave formulas iterate on tanh, and spend most of their time waiting for it.
package exponential

import "math"

// With x = (k/steps)·ln 2 + r, exp x is 2^(k/steps) from a table, times a polynomial in the small rest r.
const (
	steps   = 128
	perStep = steps / math.Ln2
	// One step in two parts. The first has so few bits that k times it is exact.
	stepHigh = 0x1.62e42fefp-1 / steps
	stepLow  = math.Ln2/steps - stepHigh
	// Adding this rounds to a whole number, which then stands in the low bits.
	rounder = 3 << 51
)

var powers = func() (table [steps]uint64) {
	for i := range table {
		table[i] = math.Float64bits(math.Exp2(float64(i) / steps))
	}
	return table
}()

// Exp returns eˣ, to within 2 units in the last place.
func Exp(x float64) float64 {
	if !(math.Abs(x) < 700) {
		return math.Exp(x)
	}
	scale, rest := split(x)
	return scale + scale*rest
}

// split returns eˣ as scale·(1 + rest), for |x| < 700.
func split(x float64) (scale, rest float64) {
	shifted := float64(x*perStep) + rounder
	k, bits := shifted-rounder, math.Float64bits(shifted)
	r := x - k*stepHigh - k*stepLow
	r2 := r * r
	return math.Float64frombits(powers[bits%steps] + bits/steps<<52), r + r2*(1.0/2+r*(1.0/6)) + r2*r2*(1.0/24+r*(1.0/120))
}

// Tanh returns the hyperbolic tangent.
func Tanh(x float64) float64 {
	if !(x >= 0.625 && x < 20) { // below, the difference would cancel; above, it is 1
		if x <= -0.625 {
			return -Tanh(-x)
		}
		return math.Tanh(x)
	}
	scale, rest := split(x + x)
	return 1 - 2/(scale+1+scale*rest)
}

// Sinh returns the hyperbolic sine.
func Sinh(x float64) float64 {
	if size := math.Abs(x); !(size > 0.5 && size < 700) {
		return math.Sinh(x)
	}
	e := Exp(math.Abs(x))
	return math.Copysign(0.5*e-0.5/e, x)
}

// Cosh returns the hyperbolic cosine.
func Cosh(x float64) float64 {
	e := Exp(math.Abs(x))
	return 0.5*e + 0.5/e
}
