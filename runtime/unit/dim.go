// Package unit knows dimensions and the units in which they are written.
//
// Values are held in SI, so arithmetic needs only a [Dim]. A [Unit] matters at the edges: where a
// number is typed, and where it is shown. The table of units is curated, with no blanket prefixing,
// since every name in it is one that a typing error can no longer be caught on.
package unit

import "math"

// The base dimensions, in the order in which their units are written.
const (
	mass = iota
	length
	time
	current
	temperature
	amount
	luminosity
	baseCount
)

// A Dim is a dimension: exact rational exponents of the seven base dimensions, in lowest terms over
// one denominator, so that == compares them. The zero value is that of a plain number.
type Dim struct {
	num      [baseCount]int16
	denLess1 uint16
}

// overflowed results from exponents too large to hold. Like NaN, it spreads.
var overflowed = Dim{denLess1: math.MaxUint16}

// The dimensions that built-ins ask for by name.
var (
	Plain        = Dim{}
	Mass         = mlt(1, 0, 0)
	Length       = mlt(0, 1, 0)
	Time         = mlt(0, 0, 1)
	Temperature  = Dim{num: [baseCount]int16{temperature: 1}}
	Area         = mlt(0, 2, 0)
	Volume       = mlt(0, 3, 0)
	frequency    = mlt(0, 0, -1)
	Velocity     = mlt(0, 1, -1)
	Acceleration = mlt(0, 1, -2)
	Density      = mlt(1, -3, 0)
	Force        = mlt(1, 1, -2)
	LineLoad     = mlt(1, 0, -2)
	Pressure     = mlt(1, -1, -2)
	unitWeight   = mlt(1, -2, -2)
	Moment       = mlt(1, 2, -2)
)

func mlt(m, l, t int16) Dim { return Dim{num: [baseCount]int16{mass: m, length: l, time: t}} }

// Valid reports whether the exponents could be held.
func (d Dim) Valid() bool { return d != overflowed }

// Fractional reports whether an exponent is no whole number.
func (d Dim) Fractional() bool { return d.denLess1 != 0 }

func (d Dim) den() int64 { return int64(d.denLess1) + 1 }

// Mul returns the dimension of a product.
func (d Dim) Mul(e Dim) Dim { return d.combine(e, 1) }

// Div returns the dimension of a quotient.
func (d Dim) Div(e Dim) Dim { return d.combine(e, -1) }

func (d Dim) combine(e Dim, sign int64) Dim {
	if e == Plain {
		return d
	}
	if !d.Valid() || !e.Valid() {
		return overflowed
	}
	var num [baseCount]int64
	for i := range num {
		num[i] = int64(d.num[i])*e.den() + sign*int64(e.num[i])*d.den()
	}
	return reduce(num, d.den()*e.den())
}

// Pow returns d to the power num/den, with den > 0.
func (d Dim) Pow(num, den int) Dim {
	if d == Plain {
		return d
	}
	if !d.Valid() || max(num, -num, den) > math.MaxInt32 {
		return overflowed
	}
	var scaled [baseCount]int64
	for i := range scaled {
		scaled[i] = int64(d.num[i]) * int64(num)
	}
	return reduce(scaled, d.den()*int64(den))
}

func reduce(num [baseCount]int64, den int64) Dim {
	if den != 1 {
		common := den
		for _, n := range num {
			common = gcd(common, n)
		}
		for i := range num {
			num[i] /= common
		}
		den /= common
	}
	if den >= math.MaxUint16 {
		return overflowed
	}
	d := Dim{denLess1: uint16(den - 1)}
	for i, n := range num {
		if n > math.MaxInt16 || n < -math.MaxInt16 {
			return overflowed
		}
		d.num[i] = int16(n)
	}
	return d
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// Fraction returns x as num/den if it is such a fraction, with a denominator of at most 10000, to
// within rounding. Only such a number can be the power of a dimension.
func Fraction(x float64) (num, den int, ok bool) {
	if !(math.Abs(x) < math.MaxInt16) {
		return 0, 0, false
	}
	// Convergents of the continued fraction.
	p0, q0, p1, q1 := 0.0, 1.0, 1.0, 0.0
	for rest := x; ; {
		whole := math.Floor(rest)
		p0, q0, p1, q1 = p1, q1, whole*p1+p0, whole*q1+q0
		if !(q1 <= 10000) {
			return 0, 0, false
		}
		if math.Abs(p1/q1-x) <= 1e-13*max(1, math.Abs(x)) {
			return int(p1), int(q1), true
		}
		rest = 1 / (rest - whole)
	}
}
