package solve

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

// misfits are the errors of the polynomial with coefficients c through y at 0, 1, 2, ….
func misfits(c, y vec) vec {
	return fill(len(y), func(i int) float64 {
		return floats.Dot(c, fill(len(c), func(j int) float64 { return pow(float64(i), float64(j)) })) - y[i]
	})
}

func largest(v vec) float64 { return floats.Norm(v, inf) }

// rosenSuzuki is problem 43 of Hock and Schittkowski with its constraints as an exact penalty.
func rosenSuzuki(x vec) float64 {
	a, b, c, d := x[0], x[1], x[2], x[3]
	return a*a + b*b + 2*c*c + d*d - 5*a - 5*b - 21*c + 7*d +
		10*max(0, a*a+b*b+c*c+d*d+a-b+c-d-8, a*a+2*b*b+c*c+2*d*d-a-d-10, 2*a*a+b*b+c*c+2*a-b-d-5)
}

func TestMinimizeWithKinks(t *testing.T) {
	y := vec{0, 9, 14, 15, 17, 24}
	for _, c := range []struct {
		name      string
		guess     vec
		want      float64
		f         func(x vec) float64
		equations int
		rows      func(x vec) vec
	}{
		{"minimax parabola", ones(3), 77.0 / 36, func(x vec) float64 { return largest(misfits(x, y)) }, 0, nil},
		{"exact fit", ones(6), 0, func(x vec) float64 { return floats.Norm(misfits(x, y), 1) }, 0, nil},
		{"Rosen-Suzuki", make(vec, 4), -44, rosenSuzuki, 0, nil},
		{"curved valley", vec{-1.2, 1}, 0, func(x vec) float64 { return sq(1-x[0]) + 8*abs(x[1]-sq(x[0])) }, 0, nil},
		{"crescent", vec{-1.5, 2}, 0, func(x vec) float64 { return x[1] + abs(sq(x[0])+sq(x[1]-1)-1) }, 0, nil},
		{"on a circle", vec{0.8, 0.6}, -1, func(x vec) float64 { return -x[0] + 20*max(sq(x[0])+sq(x[1])-1, 0) }, 0, nil},
		{"cone", vec{3, 1, 2}, 1, func(x vec) float64 { return 1 + floats.Distance(x, vec{1, 2, 3}, 2) }, 0, nil},
		{"largest of squares", fill(20, func(i int) float64 { return float64(i) - 9.5 }), 0, func(x vec) float64 { return sq(largest(x)) }, 0, nil},
		{"sum of 30 distances", make(vec, 30), 29, func(x vec) float64 {
			return floats.Norm(fill(31, func(i int) float64 { return element(x, i) - element(x, i-1) - 29.0/31 }), 1)
		}, 0, nil},
		{"guess on a kink", make(vec, 3), -1, func(x vec) float64 { return max(5*(slices.Max(x)-slices.Min(x))-x[0], x[0]-2) }, 0, nil},
		{"a large unknown that the guess does not show", vec{1, 1}, 0.5, func(x vec) float64 { return max(abs(x[0]-3), 0.5+abs(x[1]/1e7-1)/2) }, 0, nil},
		{"large constant", ones(3), 1e4 + 77.0/36, func(x vec) float64 { return 1e4 + largest(misfits(x, y)) }, 0, nil},
		{"an unknown that does not matter", ones(4), 77.0 / 36, func(x vec) float64 { return largest(misfits(x[:3], y)) }, 0, nil},
		{"bound on the domain's edge", ones(4), 77.0 / 36, func(x vec) float64 { return largest(misfits(x[:3], y)) + x[3] + pow(x[3], 1.5) },
			0, func(x vec) vec { return x[3:] }},
		{"on a sphere", vec{1, 2, 3, 4}, 0.5, largest, 1, func(x vec) vec { return vec{floats.Dot(x, x) - 1} }},
		{"outside a sphere", vec{1, 2, 3, 4}, 0.5, largest, 0, func(x vec) vec { return vec{floats.Dot(x, x) - 1} }},
		{"in a diamond", vec{3, 3, 3}, 13.5, func(x vec) float64 { return sq(x[0]-3) + sq(x[1]-3) + sq(x[2]-1) }, 0, func(x vec) vec { return vec{1 - floats.Norm(x, 1)} }},
		{"on a cube", vec{0.1, 0.2, 0.3}, -6, func(x vec) float64 { return x[0] - 2*x[1] + 3*x[2] }, 1, func(x vec) vec { return vec{largest(x) - 1} }},
		{"beam", vec{0.1, 0.1}, 0.12, func(x vec) float64 { return x[0] * x[1] }, 0, func(x vec) vec { return vec{1 - max(0.072/(x[0]*sq(x[1])), x[1]/(3*x[0])), x[0] - 0.01, x[1] - 0.01} }},
	} {
		for _, level := range []float64{0, 1e-10} {
			calls := 0
			x, err := Minimize(t.Context(), block(c.guess, c.equations, c.rows), objective(func(x vec) float64 { calls++; return c.f(x) * (1 + level*noise(x...)) }))
			if err != nil {
				t.Errorf("%s, noise %v: %v", c.name, level, err)
			} else if !near(c.f(x), c.want, 1e-8+1e4*level) {
				t.Errorf("%s, noise %v: %v at %v, want %v", c.name, level, c.f(x), x, c.want)
			}
			t.Logf("%s: %d calls", c.name, calls)
		}
	}
}

// The simplex method gives the least largest error, and the least sum of errors, of a linear fit.
func TestMinimizeAgreesWithLinearProgramming(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for trial := range 42 {
		n, norm := 2+trial%7, []float64{1, inf}[trial%2]
		m := n + 2 + random.IntN(8)
		a, y := matrix(m, n), fill(m, func(int) float64 { return 5 * random.NormFloat64() })
		bounds := m
		if norm == inf {
			bounds = 1
		}
		g, h := mat.NewDense(2*m, n+bounds, nil), make(vec, 2*m)
		for i := range m {
			a[i] = fill(n, func(int) float64 { return random.NormFloat64() })
			for k, side := range bothSides {
				floats.ScaleTo(g.RawRowView(2*i + k)[:n], side, a[i])
				g.Set(2*i+k, n+i%bounds, -1)
				h[2*i+k] = side * y[i]
			}
		}
		cost, equations, rights := lp.Convert(append(make(vec, n), ones(bounds)...), g, h, nil, nil)
		want, _, err := lp.Simplex(cost, equations, rights, 1e-10, nil)
		if err != nil {
			t.Fatal(trial, err)
		}
		f := func(x vec) float64 {
			return floats.Norm(fill(m, func(i int) float64 { return floats.Dot(a[i], x) - y[i] }), norm)
		}
		if x, err := Minimize(t.Context(), Problem{Guess: ones(n)}, objective(f)); err != nil || !near(f(x), want, 1e-8) {
			t.Errorf("trial %d: %v, %v; want the objective %v", trial, x, err, want)
		}
	}
}

// Noise, as from an inner iteration, looks like kinks, but must not bar an answer.
func TestMinimizeWithCoarseNoise(t *testing.T) {
	for _, level := range []float64{1e-8, 1e-7, 1e-6} {
		for start := range 10 {
			bowl := func(x vec) float64 { return 1 + sq(x[0]-1) + sq(x[1]-2) + level*noise(x...) }
			if x, err := Minimize(t.Context(), Problem{Guess: vec{float64(start + 2), 1}}, objective(bowl)); err != nil || !near(bowl(x), 1, 100*level) {
				t.Errorf("noise %v from %d: %v, %v", level, start, x, err)
			}
		}
	}
}

func TestMinimizeRefusesWithKinks(t *testing.T) {
	ridge := func(x vec) float64 { return 5*abs(x[0]-x[1]) - x[0] }
	if x, err := Minimize(t.Context(), Problem{Guess: vec{1, 2}}, objective(ridge)); !errors.Is(err, errUnbounded) {
		t.Error(x, err)
	}
	// The least value, 1 at (1, 1), is on the edge of a cliff.
	cliff := func(x vec) float64 {
		if x[0]+x[1] < 2 {
			return 100
		}
		return (sq(x[0]) + sq(x[1])) / 2
	}
	if x, err := Minimize(t.Context(), Problem{Guess: vec{5, 1}}, objective(cliff)); !errors.Is(err, ErrRough) && (err != nil || !near(cliff(x), 1, 1e-6)) {
		t.Error(x, err)
	}
}
