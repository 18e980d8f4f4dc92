package samples

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// Fourier replaces a matrix, stored row by row, by its discrete Fourier transform in both directions:
// the sums of z[k]·exp(sign·2πi·jk/n), not scaled. Parts that are only rounding become 0.
func Fourier(z []complex128, columns, sign int) {
	rows := len(z) / columns
	if sign > 0 {
		conjugate(z)
		defer conjugate(z)
	}
	across := transformer(columns)
	for i := 0; i < rows && columns > 1; i++ {
		across(z[i*columns : (i+1)*columns])
	}
	down, column := transformer(rows), make([]complex128, rows)
	for j := 0; j < columns && rows > 1; j++ {
		for i := range column {
			column[i] = z[i*columns+j]
		}
		down(column)
		for i, sum := range column {
			z[i*columns+j] = sum
		}
	}
	noise := 0.0
	for _, sum := range z {
		noise = max(noise, 4e-15*math.Abs(real(sum)), 4e-15*math.Abs(imag(sum)))
	}
	clean := func(part float64) float64 {
		if math.Abs(part) < noise {
			return 0
		}
		return part
	}
	for i, sum := range z {
		z[i] = complex(clean(real(sum)), clean(imag(sum)))
	}
}

func conjugate(z []complex128) {
	for i := range z {
		z[i] = complex(real(z[i]), 0-imag(z[i]))
	}
}

// transformer returns the transform in place, with a negative exponent, for one length. gonum's time grows with
// the largest prime factor of the length, so any beyond 5 goes through Bluestein's convolution with a chirp.
func transformer(n int) func([]complex128) {
	rest := n
	for _, prime := range [...]int{2, 3, 5} {
		for rest%prime == 0 {
			rest /= prime
		}
	}
	if rest == 1 {
		plan := fourier.NewCmplxFFT(n)
		return func(z []complex128) { plan.Coefficients(z, z) }
	}
	size := 1 << bits.Len(uint(2*n-2))
	plan := fourier.NewCmplxFFT(size)
	chirp, filter, work := make([]complex128, n), make([]complex128, size), make([]complex128, size)
	for k := range chirp {
		chirp[k] = cmplx.Rect(1, -math.Pi*float64(int64(k)*int64(k)%int64(2*n))/float64(n))
		filter[k] = cmplx.Conj(chirp[k]) / complex(float64(size), 0)
		filter[(size-k)%size] = filter[k]
	}
	plan.Coefficients(filter, filter)
	return func(z []complex128) {
		clear(work)
		for k := range z {
			work[k] = z[k] * chirp[k]
		}
		plan.Coefficients(work, work)
		for k := range work {
			work[k] *= filter[k]
		}
		plan.Sequence(work, work)
		for k := range z {
			z[k] = work[k] * chirp[k]
		}
	}
}
