package samples

import (
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSplinesReproduceWhatTheirEndsAllow(t *testing.T) {
	knots := []float64{-1, 0.5, 0.7, 2, 5, 5.5, 9}
	for ends, f := range map[Ends]func(float64) float64{
		Straight:  func(x float64) float64 { return 2*x - 1 },
		Parabolic: func(x float64) float64 { return x*x - 3*x },
		Cubic:     func(x float64) float64 { return x*x*x - 4*x*x + 2 },
	} {
		for n := int(ends) + 2; n <= len(knots); n++ {
			x, y := knots[:n], make([]float64, n)
			for i := range y {
				y[i] = f(x[i])
			}
			m := Curvatures(x, y, ends)
			for at := -2.0; at < 10; at += 0.25 {
				i := Piece(x, at)
				if got := Interpolate(x, y, i, m[i], m[i+1], at); math.Abs(got-f(at)) > 1e-10 {
					t.Errorf("ends %d, %d knots: %v at %v, want %v", ends, n, got, at, f(at))
				}
			}
		}
	}
}

// By hand: 4a + b = -12 and a + 4b = 12.
func TestNaturalSpline(t *testing.T) {
	x, y := []float64{0, 1, 2, 3}, []float64{0, 1, 0, 1}
	m := Curvatures(x, y, Straight)
	if !slices.Equal(m, []float64{0, -4, 4, 0}) {
		t.Errorf("curvatures %v", m)
	}
	if !Smooth(x, y, 1, [3]float64(m)) || Smooth(x, y, 1, [3]float64{0, -4.01, 4}) {
		t.Error("Smooth does not tell the spline from another curve")
	}
}

func TestPolynomialFit(t *testing.T) {
	var x, far, y []float64
	for k := range 21 {
		at := float64(k)
		x, far, y = append(x, at), append(far, at+1e6), append(y, 1+at*(1+at*(1+at*(1+at*(1+at)))))
	}
	p, err := FitPolynomial(x, y, 5)
	if near := p.Coefficients(); err != nil || slices.ContainsFunc(near, func(a float64) bool { return math.Abs(a-1) > 1e-8 }) {
		t.Errorf("coefficients %v, %v", near, err)
	}
	if p, err = FitPolynomial(far, y, 5); err != nil || math.Abs(p.At(1e6+2)-63) > 1e-8 {
		t.Errorf("far from 0: %v, %v", p.At(1e6+2), err)
	}
	if _, err = FitPolynomial([]float64{1, 1, 2, 2}, y[:4], 2); !errors.Is(err, errDependent) {
		t.Errorf("a parabola through two x: %v", err)
	}
}

func TestFourierIsItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, shape := range [][2]int{{1, 1}, {2, 1}, {7, 1}, {60, 1}, {211, 1}, {256, 1}, {1, 13}, {6, 7}} {
		for _, sign := range []int{1, -1} {
			rows, columns := shape[0], shape[1]
			z := make([]complex128, rows*columns)
			for i := range z {
				z[i] = complex(random.NormFloat64(), random.NormFloat64())
			}
			got := slices.Clone(z)
			Fourier(got, columns, sign)
			for j := range z {
				var want complex128
				for k := range z {
					turns := float64(j/columns*(k/columns)%rows)/float64(rows) + float64(j%columns*(k%columns)%columns)/float64(columns)
					want += z[k] * cmplx.Rect(1, float64(sign)*2*math.Pi*turns)
				}
				if cmplx.Abs(got[j]-want) > 1e-12 {
					t.Fatalf("%v, sign %d: term %d is %v, want %v", shape, sign, j, got[j], want)
				}
			}
		}
	}
}
