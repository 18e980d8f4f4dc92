package probability

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// The tails of the distributions here are incomplete gamma and beta functions.

// MaxShape bounds their shapes, counts and degrees of freedom. Their error grows with these, to 1e-8.
const MaxShape = 1e6

func shapes(parameters ...float64) bool {
	for _, x := range parameters {
		if !(x > 1e-100 && x <= MaxShape) { // halves and ratios of less could underflow or overflow
			return false
		}
	}
	return true
}

func gammaTail(a, x float64, upper bool) float64 {
	switch {
	case math.IsInf(x, 1):
		return decay(x, !upper)
	case a > 1e5 && x < a-4*math.Sqrt(a):
		p := farLowerGammaTail(a, x)
		if upper {
			return 1 - p
		}
		return p
	case upper:
		return mathext.GammaIncRegComp(a, x)
	}
	return mathext.GammaIncReg(a, x)
}

// farLowerGammaTail sums P = xᵃ·e⁻ˣ/Γ(a+1) · Σ xᵏ/((a+1)…(a+k)) for x < a, with Stirling's formula for an a over 1e5.
// gonum stops this series after 2000 terms, which leaves five digits at a = 1e6.
func farLowerGammaTail(a, x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-17*sum; k++ {
		term *= x / (a + k)
		sum += term
	}
	d := (x - a) / a
	return sum * math.Exp(a*(math.Log1p(d)-d)-1/(12*a)) / math.Sqrt(2*math.Pi*a)
}

// betaTail takes both x and y = 1 - x, since the smaller of the two has the digits.
func betaTail(a, b, x, y float64, upper bool) float64 {
	if upper {
		a, b, x, y = b, a, y, x
	}
	if y < 1e-3 {
		if other := mathext.RegIncBeta(b, a, y); other < 0.99 {
			return 1 - other
		}
	}
	return mathext.RegIncBeta(a, b, x)
}

// logPower returns ln(x^p), which is 0 for p = 0 also at x = 0.
func logPower(x, p float64) float64 {
	if p == 0 {
		return 0
	}
	return p * math.Log(x)
}

func logGamma(x float64) float64 {
	y, _ := math.Lgamma(x)
	return y
}

// Gamma returns the distribution whose density goes as x^(shape-1)·exp(-x/scale).
func Gamma(shape, scale float64) *Distribution {
	if !shapes(shape) || !positive(scale) {
		return nil
	}
	return &Distribution{
		high:    math.Inf(1),
		density: func(x float64) float64 { return math.Exp(logPower(x/scale, shape-1)-x/scale-logGamma(shape)) / scale },
		tail:    func(x float64, upper bool) float64 { return gammaTail(shape, x/scale, upper) },
		draw: func(random *rand.Rand) float64 {
			return scale * distuv.Gamma{Alpha: shape, Beta: 1, Src: random}.Rand()
		},
	}
}

// Beta returns the distribution from 0 to 1 whose density goes as x^(a-1)·(1-x)^(b-1).
func Beta(a, b float64) *Distribution {
	if !shapes(a, b) {
		return nil
	}
	return &Distribution{
		high:    1,
		density: func(x float64) float64 { return math.Exp(logPower(x, a-1) + logPower(1-x, b-1) - mathext.Lbeta(a, b)) },
		tail:    func(x float64, upper bool) float64 { return betaTail(a, b, x, 1-x, upper) },
	}
}

// F returns Fisher's distribution of a ratio of variances, with m and n degrees of freedom.
func F(m, n float64) *Distribution {
	if !shapes(m, n) {
		return nil
	}
	return &Distribution{
		high: math.Inf(1),
		density: func(x float64) float64 {
			return m / n * math.Exp(logPower(m/n*x, m/2-1)-(m+n)/2*math.Log1p(m/n*x)-mathext.Lbeta(m/2, n/2))
		},
		tail: func(x float64, upper bool) float64 { return betaTail(m/2, n/2, x/(x+n/m), n/m/(x+n/m), upper) },
	}
}

// Student returns the t distribution with n degrees of freedom.
func Student(n float64) *Distribution {
	if !shapes(n) {
		return nil
	}
	beyond := func(t float64) float64 { // for t ≥ 0
		if t > 1e100 { // t² may overflow, and only the leading term counts
			return math.Exp(n*math.Log(math.Sqrt(n)/t)-mathext.Lbeta(n/2, 0.5)) / n
		}
		return betaTail(n/2, 0.5, n/(n+t*t), t*t/(n+t*t), false) / 2
	}
	return &Distribution{
		low: math.Inf(-1), high: math.Inf(1),
		density: func(t float64) float64 {
			return math.Exp(-(n+1)/2*math.Log1p(t*t/n)-mathext.Lbeta(n/2, 0.5)) / math.Sqrt(n)
		},
		tail: func(t float64, upper bool) float64 {
			if (t > 0) == upper {
				return beyond(math.Abs(t))
			}
			return 1 - beyond(math.Abs(t))
		},
		invert: func(p float64, upper bool) float64 {
			return side(upper)*leastWith(0, math.Inf(1), func(t float64) bool { return beyond(t) <= p }) + 0
		},
		draw: func(random *rand.Rand) float64 { return distuv.StudentsT{Sigma: 1, Nu: n, Src: random}.Rand() },
	}
}

// Binomial returns the distribution of the successes in n trials that each have the chance q.
func Binomial(n, q float64) *Distribution {
	if !shapes(n) || n != math.Floor(n) || !(q >= 0 && q <= 1) {
		return nil
	}
	return &Distribution{
		high: n, discrete: true,
		density: func(k float64) float64 {
			return math.Exp(logPower(q, k)+logPower(1-q, n-k)-mathext.Lbeta(k+1, n-k+1)) / (n + 1)
		},
		tail: func(k float64, upper bool) float64 { return betaTail(k+1, n-k, q, 1-q, !upper) },
	}
}

// Poisson returns the distribution of the number of independent events, of which lambda are expected.
func Poisson(lambda float64) *Distribution {
	if !shapes(lambda) {
		return nil
	}
	const never = 1e3 * MaxShape // a count whose chance underflows
	return &Distribution{
		high: math.Inf(1), discrete: true,
		density: func(k float64) float64 {
			return math.Exp(logPower(lambda, min(k, never)) - lambda - logGamma(min(k, never)+1))
		},
		tail: func(k float64, upper bool) float64 { return gammaTail(min(k, never)+1, lambda, !upper) },
		draw: func(random *rand.Rand) float64 { return distuv.Poisson{Lambda: lambda, Src: random}.Rand() },
	}
}
