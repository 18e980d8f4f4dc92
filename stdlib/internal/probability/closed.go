package probability

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"
)

// The distributions here have tails and quantiles in closed form.

// Normal returns the normal distribution with a mean and a standard deviation.
func Normal(mu, sigma float64) *Distribution {
	if !positive(sigma) || math.IsInf(mu, 0) {
		return nil
	}
	return &Distribution{
		low: math.Inf(-1), high: math.Inf(1),
		density: func(x float64) float64 {
			z := (x - mu) / sigma
			return math.Exp(-z*z/2) / (sigma * math.Sqrt2 * math.SqrtPi)
		},
		tail:   func(x float64, upper bool) float64 { return math.Erfc(side(upper)*(x-mu)/sigma/math.Sqrt2) / 2 },
		invert: func(p float64, upper bool) float64 { return mu - side(upper)*sigma*mathext.NormalQuantile(p) },
		draw:   func(random *rand.Rand) float64 { return mu + sigma*random.NormFloat64() },
	}
}

// LogNormal returns the distribution of x for which ln(x/scale) is Normal(mu, sigma).
func LogNormal(mu, sigma, scale float64) *Distribution {
	normal := Normal(mu, sigma)
	if normal == nil || !positive(scale) {
		return nil
	}
	return &Distribution{
		high: math.Inf(1),
		density: func(x float64) float64 {
			if x == 0 {
				return 0
			}
			return normal.density(math.Log(x/scale)) / x
		},
		tail:   func(x float64, upper bool) float64 { return normal.tail(math.Log(x/scale), upper) },
		invert: func(p float64, upper bool) float64 { return scale * math.Exp(normal.invert(p, upper)) },
	}
}

// decay returns e^-h, or its complement.
func decay(h float64, complement bool) float64 {
	if complement {
		return -math.Expm1(-h)
	}
	return math.Exp(-h)
}

// decayed is the inverse of decay.
func decayed(p float64, complement bool) float64 {
	if complement {
		return -math.Log1p(-p)
	}
	return -math.Log(p)
}

// Weibull returns the distribution with the upper tail exp(-(x/scale)^shape).
func Weibull(shape, scale float64) *Distribution {
	if !positive(shape, scale) {
		return nil
	}
	return &Distribution{
		high: math.Inf(1),
		density: func(x float64) float64 {
			if rest := math.Exp(-math.Pow(x/scale, shape)); rest > 0 {
				return shape / scale * math.Pow(x/scale, shape-1) * rest
			}
			return 0
		},
		tail:   func(x float64, upper bool) float64 { return decay(math.Pow(x/scale, shape), !upper) },
		invert: func(p float64, upper bool) float64 { return scale * math.Pow(decayed(p, !upper), 1/shape) },
	}
}

// Gumbel returns the distribution of maxima, with the lower tail exp(-exp(-(x - mu)/beta)).
func Gumbel(mu, beta float64) *Distribution {
	if !positive(beta) || math.IsInf(mu, 0) {
		return nil
	}
	return &Distribution{
		low: math.Inf(-1), high: math.Inf(1),
		density: func(x float64) float64 { return math.Exp((mu-x)/beta-math.Exp((mu-x)/beta)) / beta },
		tail:    func(x float64, upper bool) float64 { return decay(math.Exp((mu-x)/beta), upper) },
		invert:  func(p float64, upper bool) float64 { return mu - beta*math.Log(decayed(p, upper)) },
	}
}

// Uniform returns the even distribution from a to b.
func Uniform(a, b float64) *Distribution {
	if !positive(b - a) {
		return nil
	}
	return &Distribution{
		low: a, high: b,
		density: func(float64) float64 { return 1 / (b - a) },
		tail: func(x float64, upper bool) float64 {
			if upper {
				return (b - x) / (b - a)
			}
			return (x - a) / (b - a)
		},
		invert: func(p float64, upper bool) float64 {
			if upper {
				return b - p*(b-a)
			}
			return a + p*(b-a)
		},
	}
}
