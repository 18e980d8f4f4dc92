package solve

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestFind(t *testing.T) {
	for _, c := range []struct {
		name        string
		guess, want vec
		equations   int
		f           func(x vec) vec
	}{
		{"mixed sizes from 0", vec{0, 0}, vec{1e-3, 1e8}, 2, func(x vec) vec { return vec{x[1] - 1e11*x[0], x[1]*(1+x[0]) - 1.001e8} }},
		{"mixed sizes from 1", vec{1, 1}, vec{1e-3, 1e8}, 2, func(x vec) vec { return vec{x[1] - 1e17*pow(x[0], 3), x[1]*x[0] - 1e5} }},
		{"large from 0", vec{0, 0}, vec{5e14, 5e14}, 2, func(x vec) vec { return vec{x[0] + x[1] - 1e15, x[0] - x[1]} }},
		{"tiny", vec{1, 1}, vec{1e-15, 2e-15}, 2, func(x vec) vec { return vec{x[0]*x[1] - 2e-30, 2*x[0] - x[1]} }},
		{"inequality picks the root", vec{-1}, vec{2}, 1, func(x vec) vec { return vec{sq(x[0]) - 4, x[0]} }},
		{"inequality in two", vec{-1, -1}, vec{1, 1}, 2, func(x vec) vec { return vec{sq(x[0]) + sq(x[1]) - 2, x[0] - x[1], x[0]} }},
		{"overdetermined", vec{0, 0}, vec{0.1, 0.2}, 3, func(x vec) vec { return vec{x[0] + x[1] - 0.3, 2*x[0] - x[1], x[0]*x[1] - 0.02} }},
		{"underdetermined", vec{1, 1}, vec{3, 3}, 1, func(x vec) vec { return vec{x[0]*x[1] - 9} }},
		{"level at the guess", vec{0, 0}, vec{2, 3}, 2, func(x vec) vec { return vec{sq(x[0]) - 4, sq(x[1]) - 9, x[0], x[1]} }},
		{"near the guess", vec{100}, vec{32 * pi}, 1, func(x vec) vec { return vec{sin(x[0])} }},
		{"steps back", vec{50, 1}, vec{exp(-20), 4}, 2, func(x vec) vec { return vec{log(x[0]) + 20, sqrt(x[1]) - 2} }},
		{"edge of the domain", vec{0, 0}, vec{4, 2}, 2, func(x vec) vec { return vec{sqrt(x[0]) - x[1], x[1] - 2} }},
		{"root on the edge", vec{3, 1}, vec{0, 2}, 2, func(x vec) vec { return vec{sqrt(x[0]), x[1] - 2} }},
		{"large offset", vec{1e6}, vec{1e6 + log(2)}, 1, func(x vec) vec { return vec{exp(x[0]-1e6) - 2} }},
		{"cancels at 0", vec{1, 1}, vec{0, 0}, 2, func(x vec) vec { return vec{x[0] + 0.1 + 0.2 - 0.3, exp(x[1]) - 1 + x[0]} }},
		{"away from an asymptote", vec{2, 1}, vec{0, 1}, 2, func(x vec) vec { return vec{x[0] * exp(-x[0]), x[1] - 1} }},
		{"cancels far from the guess", vec{1, 1}, vec{1e8 / sqrt(3), 1e8}, 2, func(x vec) vec { return vec{3*sq(x[0]) - sq(x[1]), x[1] - 1e8} }},
		{"steep", vec{1, 1}, vec{30.1, exp(30.1)}, 2, func(x vec) vec { return vec{exp(x[0]) - x[1], x[0] - 30.1} }},
		{"kink", vec{0, 0}, vec{3, 1}, 2, func(x vec) vec { return vec{max(x[0], 2*x[1]) - 3, x[1] - 1} }},
		{"pipes from 0", vec{0, 0, 0}, vec{0.02, 0.01, 4e4}, 3, func(x vec) vec {
			return vec{x[0] + x[1] - 0.03, 1e8*x[0]*abs(x[0]) - x[2], 4e8*x[1]*abs(x[1]) - x[2]}
		}},
	} {
		if x, err := Find(t.Context(), block(c.guess, c.equations, c.f)); err != nil || !allNear(x, c.want, 1e-11) {
			t.Errorf("%s: %v, %v; want %v", c.name, x, err, c.want)
		}
	}
}

// Sparse linear systems with unknowns from 1e-3 to 1e8, some of which are 0, like the bars of a truss.
func TestFindRandomLinearSystems(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	sometimes := func(always bool) float64 {
		if always || random.IntN(2) == 0 {
			return random.NormFloat64()
		}
		return 0
	}
	for k := range 300 {
		n := 2 + random.IntN(10)
		units := fill(n, func(int) float64 { return pow(10, 11*random.Float64()-3) })
		want, a := fill(n, func(j int) float64 { return sometimes(j == 0) }), make([]vec, n)
		for i := range a {
			a[i] = fill(n, func(j int) float64 { return sometimes(j == i) })
		}
		unscale := func(x vec) vec { return floats.DivTo(make(vec, n), x, units) }
		x, err := Find(t.Context(), block(repeat(n, float64(k%2)), -1, func(x vec) vec {
			return fill(n, func(i int) float64 { return floats.Dot(a[i], unscale(x)) - floats.Dot(a[i], want) })
		}))
		if err != nil || floats.Distance(unscale(x), want, 2) > 1e-9 {
			t.Fatalf("system %d: %v, %v; want %v times %v", k, x, err, want, units)
		}
	}
}

func TestFindWithNoise(t *testing.T) {
	x, err := Find(t.Context(), block(vec{1, 1}, 2, func(x vec) vec {
		return vec{x[0]*x[1]*(1+1e-9*noise(x...)) - 6, (x[0]+2*x[1])*(1+1e-9*noise(x[1], x[0])) - 8}
	}))
	if err != nil || !near(x[0]*x[1], 6, 1e-8) || !near(x[0]+2*x[1], 8, 1e-8) {
		t.Error(x, err)
	}
}

var rootless = map[string]func(float64) float64{
	"exp":          exp,
	"reciprocal":   func(x float64) float64 { return 1 / x },
	"just above 0": func(x float64) float64 { return x*x + 1e-10 },
	"shifted":      func(x float64) float64 { return sq(x-3) + 1e-14 },
	"bell":         func(x float64) float64 { return exp(-x * x / 1000) },
	"tanh":         func(x float64) float64 { return math.Tanh(x/10) - 1 },
	"saturates":    func(x float64) float64 { return 1/(1+x*x) + 1 - 1 },
	"jump":         func(x float64) float64 { return math.Floor(x) - 0.5 },
	"sloping jump": func(x float64) float64 { return x + math.Copysign(1e-3, x-0.7) - 0.7 },
	"pole":         func(x float64) float64 { return 1 / (x - pi) },
	"constant":     func(float64) float64 { return 1e-20 },
}

func TestNoSolution(t *testing.T) {
	for name, f := range rootless {
		for _, guess := range []float64{1, -2.5, 40} {
			if x, err := RootNear(t.Context(), plain(f), guess); err == nil {
				t.Errorf("%s from %v: RootNear gave %v", name, guess, x)
			}
			x, err := Find(t.Context(), block(vec{guess, 0}, 2, func(x vec) vec { return vec{f(x[0]), x[1] - 2} }))
			if e, ok := errors.AsType[*NoSolutionError](err); !ok || len(e.Residuals) != 2 || e.Residuals[0].Met || x != nil {
				t.Errorf("%s from %v: Find gave %v, %#v", name, guess, x, err)
			}
		}
	}
	for i, p := range []Problem{
		block(vec{0}, 2, func(x vec) vec { return vec{x[0] - 1, x[0] - 1.000001} }),
		block(vec{0}, 0, func(x vec) vec { return vec{x[0] - 2, 1 - x[0]} }),
		block(vec{0, 0}, 2, func(x vec) vec { return vec{x[0] + x[1] - 1, x[0] + x[1] - 2} }),
		block(vec{1, 2}, 2, func(x vec) vec { return vec{x[0] - x[1], x[0] - x[1] - 1e-3} }),
		block(vec{1, 2}, 2, func(x vec) vec { return vec{x[0]*x[1] - 1, x[0]} }),
		block(vec{1}, 1, func(x vec) vec { return vec{sqrt(x[0]*x[0]+1) - x[0]} }),
		{vec{1}, []Relation{Equal}, func(x, left, right vec) error { left[0], right[0] = x[0]+1, x[0]; return nil }},
		{vec{1}, []Relation{Equal}, func(x, left, right vec) error { left[0], right[0] = x[0]/(1+abs(x[0])), 1; return nil }},
		{vec{1}, []Relation{Equal}, func(x, left, right vec) error { left[0], right[0] = sqrt(x[0]*x[0]+1), x[0]; return nil }},
	} {
		if x, err := Find(t.Context(), p); err == nil {
			t.Errorf("problem %d gave %v", i, x)
		}
	}
}

func TestMinerr(t *testing.T) {
	two := Problem{vec{0}, []Relation{Equal, Equal}, func(x, left, right vec) error {
		left[0], right[0], left[1], right[1] = x[0], 1, 1000*x[0], 2000
		return nil
	}}
	if x, err := Minerr(t.Context(), two, Absolute); err != nil || !near(x[0], 2000001./1000001, 1e-12) {
		t.Error(x, err)
	}
	if x, err := Minerr(t.Context(), two, Relative); err != nil || abs((x[0]-1)/sq(x[0])+(x[0]-2)/4) > 1e-8 {
		t.Error(x, err)
	}
	line := block(vec{0, 0}, -1, func(x vec) vec { return vec{x[0] - 1e8, x[0] + x[1]*1e11 - 3e8, x[0] + x[1]*2e11 - 4e8} })
	if x, err := Minerr(t.Context(), line, Absolute); err != nil || !allNear(x, vec{7e8 / 6, 1.5e-3}, 1e-9) {
		t.Error(x, err)
	}
	saddle := block(vec{0, 0}, -1, func(x vec) vec { return vec{x[0]*x[1] - 1, x[0]*x[1] - 3} })
	if x, err := Minerr(t.Context(), saddle, Absolute); err != nil || !near(x[0]*x[1], 2, 1e-9) {
		t.Error(x, err)
	}
	for i, f := range []func(float64) float64{exp, func(x float64) float64 { return 2 - math.Tanh(x) }} {
		if x, err := Minerr(t.Context(), block(vec{1}, -1, func(x vec) vec { return vec{f(x[0])} }), Absolute); err == nil {
			t.Errorf("asymptote %d gave %v", i, x)
		}
	}
}

func objective(f func(vec) float64) func(vec) (float64, error) {
	return func(x vec) (float64, error) { return f(x), nil }
}

func TestMinimize(t *testing.T) {
	for _, c := range []struct {
		name        string
		guess, want vec
		f           func(x vec) float64
		equations   int
		rows        func(x vec) vec
	}{
		{"Rosenbrock", vec{-1.2, 1}, vec{1, 1}, rosenbrock, 0, nil},
		{"from a maximum", vec{0}, vec{pi}, func(x vec) float64 { return cos(x[0]) }, 0, func(x vec) vec { return x }},
		{"from a saddle", vec{0, 0}, vec{0.5, 0.5}, func(x vec) float64 { return pow(x[0], 4) + pow(x[1], 4) - x[0]*x[1] }, 0, func(x vec) vec { return x }},
		{"from an inflection", vec{0}, vec{-2}, func(x vec) float64 { return pow(x[0], 3) }, 0, func(x vec) vec { return vec{x[0] + 2} }},
		{"box from 0", vec{0, 0, 0}, vec{1, 1, 1}, func(x vec) float64 { return -x[0] * x[1] * x[2] }, 0, func(x vec) vec { return within(x, 0, inf, 3-x[0]-x[1]-x[2]) }},
		{"from the worst on a circle", vec{1, 1}, vec{-1, -1}, func(x vec) float64 { return x[0] + x[1] }, 1, func(x vec) vec { return vec{sq(x[0]) + sq(x[1]) - 2} }},
		{"mixed sizes from 0", vec{0, 0}, vec{1e-3, 1e8}, func(x vec) float64 { return sq(x[0]/1e-3-1) + sq(x[1]/1e8-1) }, 0, nil},
		{"mixed sizes from 1", vec{1, 1}, vec{1e-3, 1e8}, func(x vec) float64 { return sq(x[0]/1e-3-1) + sq(x[1]/1e8-1) }, 0, nil},
		{"far below the guess", vec{1e3}, vec{1e-4}, func(x vec) float64 { return 1e4*x[0] - log(x[0]) }, 0, nil},
		{"large constant", vec{0}, vec{3}, func(x vec) float64 { return 1e4 + sq(x[0]-3) }, 0, nil},
		{"an unknown that does not matter", vec{3, 7}, vec{1, 7}, func(x vec) float64 { return sq(x[0] - 1) }, 0, nil},
		{"tiny objective", vec{1}, vec{3}, func(x vec) float64 { return 1e-30 * sq(x[0]-3) }, 0, nil},
		{"kinks", vec{0, 0}, vec{1, -2}, func(x vec) float64 { return abs(x[0]-1) + 3*abs(x[1]+2) }, 0, nil},
		{"minimax", vec{2, 2}, vec{1, 1}, func(x vec) float64 {
			return max(pow(x[0], 4)+sq(x[1]), sq(2-x[0])+sq(2-x[1]), 2*exp(x[1]-x[0]))
		}, 0, nil},
		{"minimax in mixed sizes", ones(3), vec{77e8 / 36, 197e-3 / 36, -11.0 / 36}, func(x vec) float64 {
			return largest(misfits(vec{x[0] / 1e8, x[1] / 1e-3, x[2]}, vec{0, 9, 14, 15, 17, 24}))
		}, 0, nil},
		{"linear", vec{0, 0}, vec{2, 6}, func(x vec) float64 { return -3*x[0] - 5*x[1] }, 0, func(x vec) vec { return within(x, 0, inf, 4-x[0], 6-x[1], 18-3*x[0]-2*x[1]) }},
		{"repeated constraint", vec{3, 0}, vec{1, 1}, func(x vec) float64 { return sq(x[0]) + sq(x[1]) }, 2, func(x vec) vec { return vec{x[0] + x[1] - 2, 3*x[0] + 3*x[1] - 6} }},
		{"bound on the domain's edge", vec{4, 0}, vec{0, 1}, func(x vec) float64 { return sqrt(x[0]) + sq(x[1]-1) }, 0, func(x vec) vec { return x[:1] }},
		{"fades to a bound", vec{1}, vec{60}, func(x vec) float64 { return exp(-x[0]) }, 0, func(x vec) vec { return vec{60 - x[0]} }},
		{"can", vec{1, 1}, vec{math.Cbrt(0.5e-3 / pi), 2 * math.Cbrt(0.5e-3/pi)}, func(x vec) float64 { return 2 * pi * x[0] * (x[0] + x[1]) },
			1, func(x vec) vec { return vec{pi*sq(x[0])*x[1] - 1e-3} }},
		{"beam", vec{0.1, 0.1}, vec{0.2, 0.6}, func(x vec) float64 { return x[0] * x[1] }, 0, func(x vec) vec { return vec{2e7 - 6*240e3/(x[0]*sq(x[1])), 3*x[0] - x[1]} }},
	} {
		calls := 0
		x, err := Minimize(t.Context(), block(c.guess, c.equations, c.rows), objective(func(x vec) float64 { calls++; return c.f(x) }))
		if err != nil || !allNear(x, c.want, 1e-6) {
			t.Errorf("%s: %v, %v; want %v", c.name, x, err, c.want)
		}
		t.Logf("%s: %d calls", c.name, calls)
	}
}

func TestMinimizeRefuses(t *testing.T) {
	for name, f := range map[string]func(vec) float64{
		"linear":    func(x vec) float64 { return x[0] + sq(x[1]) },
		"saddle":    func(x vec) float64 { return sq(x[0]-1) - sq(x[1]-1) },
		"logarithm": func(x vec) float64 { return -log(x[0]) + sq(x[1]) },
		"exp":       func(x vec) float64 { return exp(-x[0]) + sq(x[1]) },
		"overflow":  func(x vec) float64 { return -exp(x[0]) + sq(x[1]) },
		"asymptote": func(x vec) float64 { return 1 + 1/x[0] + sq(x[1]-2) },
		"pole":      func(x vec) float64 { return -1/sq(x[0]-pi) + sq(x[1]) },
		"log at 0":  func(x vec) float64 { return log(x[0]) + sq(x[1]) },
		"log pole":  func(x vec) float64 { return log(abs(x[0]-pi)) + sq(x[1]) },
		"valley":    func(x vec) float64 { return sq(x[0]-x[1]) - x[0] },
		"edge":      func(x vec) float64 { return x[0] + sq(x[1]-3) + 0*sqrt(x[0]-0.5) },
		"flat":      func(vec) float64 { return 3 },
		"odd pole":  func(x vec) float64 { return 1/(x[0]-pi) + sq(x[1]) },
	} {
		if x, err := Minimize(t.Context(), Problem{Guess: vec{1, 1}}, objective(f)); err == nil {
			t.Errorf("%s gave %v", name, x)
		}
	}
	sum := objective(func(x vec) float64 { return x[0] + x[1] })
	if x, err := Minimize(t.Context(), block(vec{1, 1}, 1, func(x vec) vec { return vec{x[0] - 2*x[1]} }), sum); !errors.Is(err, errUnbounded) {
		t.Error(x, err)
	}
	x, err := Minimize(t.Context(), block(vec{1, 1}, 0, func(x vec) vec { return vec{1 - sq(x[0]) - sq(x[1]), x[0] - 2} }), sum)
	if e, ok := errors.AsType[*NoSolutionError](err); !ok || len(e.Residuals) != 2 {
		t.Error(x, err)
	}
}

// everyMethod runs each entry point on a problem made of f.
func everyMethod(ctx context.Context, f Func) map[string]func() error {
	p := Problem{vec{1}, []Relation{Equal}, func(x, left, _ vec) (err error) { left[0], err = f(x[0]); return err }}
	rates := func(_ float64, y, dy vec) (err error) { dy[0], err = f(y[0]); return err }
	return map[string]func() error{
		"RootBetween": func() error { _, err := RootBetween(ctx, f, 1, 3); return err },
		"RootNear":    func() error { _, err := RootNear(ctx, f, 1); return err },
		"Find":        func() error { _, err := Find(ctx, p); return err },
		"Minerr":      func() error { _, err := Minerr(ctx, p, Relative); return err },
		"Minimize": func() error {
			_, err := Minimize(ctx, Problem{Guess: vec{1}}, func(x vec) (float64, error) { return f(x[0]) })
			return err
		},
		"Derivative": func() error { _, err := Derivative(ctx, f, 1, 1); return err },
		"Integral":   func() error { _, _, err := Integral(ctx, Integrand{F: f}, 0, inf); return err },
		"ODE":        func() error { _, err := ODE(ctx, rates, vec{1}, 0, 1); return err },
		"RK4":        func() error { _, err := RK4(ctx, rates, vec{1}, 0, 1, 100); return err },
	}
}

func TestCancellationEndsTheCalls(t *testing.T) {
	for name := range everyMethod(t.Context(), nil) {
		for _, byError := range []bool{false, true} {
			for _, after := range []int{1, 3, 6} {
				ctx, cancel := context.WithCancel(t.Context())
				calls := 0
				err := everyMethod(ctx, func(x float64) (float64, error) {
					if calls++; calls == after && byError {
						return 0, context.Canceled
					} else if calls == after {
						cancel()
					}
					return cos(x), nil
				})[name]()
				if cancel(); !errors.Is(err, context.Canceled) || calls != after {
					t.Errorf("%s: %v after %d calls, cancelled at %d", name, err, calls, after)
				}
			}
		}
	}
}

func TestFailureAtTheStartIsReturned(t *testing.T) {
	failure := errors.New("no such load case")
	for name, run := range everyMethod(t.Context(), func(float64) (float64, error) { return 0, failure }) {
		if err := run(); !errors.Is(err, failure) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// The second unknown has a scale of 1e-4, of which neither its guess nor, by symmetry, a slope tells.
func TestZeroGuessTakesASmallScaleFromTheBend(t *testing.T) {
	calls := map[[2]float64]int{}
	s, _, err := newSystem(t.Context(), Problem{Guess: vec{1, 0}, Relations: []Relation{Equal}, Sides: func(x, left, right vec) error {
		calls[[2]float64(x)]++
		left[0], right[0] = x[0]+sq(1e4*x[1]), 2
		return nil
	}})
	if err != nil || s.typical[1] > 1e-3 || s.typical[1] < 1e-6 {
		t.Errorf("scales %v, %v", s.typical, err)
	}
	for x, n := range calls {
		if n > 1 {
			t.Errorf("%v is evaluated %d times", x, n)
		}
	}
}
