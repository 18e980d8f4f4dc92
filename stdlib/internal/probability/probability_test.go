package probability

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The expected values are from series and closed forms, in mpmath at 400 digits.
func TestKnownValues(t *testing.T) {
	for row, c := range []struct {
		d                                   *Distribution
		x, density, lower, upper, tolerance float64
	}{
		{Normal(3, 2), -70, 1.01267085810587e-290, 5.54472571307484e-292, 1, 1e-12},
		{Normal(3, 2), 2.5, 0.193334058401425, 0.401293674317076, 0.598706325682924, 1e-12},
		{Normal(3, 2), 20, 4.08311781583478e-17, 1, 9.47953482220332e-18, 1e-12},
		{Normal(3, 2), 75, 7.53452358810197e-283, 1, 4.18262406579728e-284, 1e-12},
		{LogNormal(1, 0.5, 2), 0.001, 4.44239415340074e-62, 1.28693785820774e-66, 1, 1e-12},
		{LogNormal(1, 0.5, 2), 5, 0.157356122175289, 0.433520370594661, 0.566479629405339, 1e-12},
		{LogNormal(1, 0.5, 2), 5000, 5.68673758387017e-45, 1, 1.0361681092548e-42, 1e-12},
		{Weibull(1.5, 2), 1e-20, 5.30330085889911e-11, 3.53553390593274e-31, 1, 1e-12},
		{Weibull(1.5, 2), 2, 0.275909580878582, 0.632120558828558, 0.367879441171442, 1e-12},
		{Weibull(1.5, 2), 100, 1.50750816382552e-153, 1, 2.84258465422694e-154, 1e-12},
		{Gumbel(2, 0.5), -1, 5.01069574040112e-173, 6.21013648656607e-176, 1, 1e-12},
		{Gumbel(2, 0.5), 2, 0.735758882342885, 0.367879441171442, 0.632120558828558, 1e-12},
		{Gumbel(2, 0.5), 200, 2.09129433960615e-172, 1, 1.04564716980308e-172, 1e-12},
		{Uniform(1, 5), 2, 0.25, 0.25, 0.75, 1e-12},
		{Uniform(1, 5), 4.5, 0.25, 0.875, 0.125, 1e-12},
		{Student(0.5), -1e+150, 1.60350487707111e-226, 3.20700975414223e-76, 1, 1e-12},
		{Student(0.5), 3, 0.0296331337488841, 0.816345922007028, 0.183654077992972, 1e-12},
		{Student(5), -10000000000.0, 4.74508362278118e-59, 9.49016724556236e-50, 1, 1e-12},
		{Student(5), -0.01, 0.379583914332131, 0.496204009021291, 0.503795990978709, 1e-12},
		{Student(5), 2, 0.0650903103262165, 0.949030260585071, 0.0509697394149292, 1e-12},
		{Student(5), 300, 6.50794631464266e-14, 0.999999999996095, 3.9049537289611e-12, 1e-12},
		{Student(1e6), -20, 5.74505093247889e-88, 2.86654352369519e-89, 1, 1e-8},
		{Student(1e6), 0.5, 0.35206520024085, 0.691462406263814, 0.308537593736186, 1e-8},
	} {
		p, upper := min(c.lower, c.upper), c.upper < c.lower
		if c.d.discrete { // any chance within the step at x has that quantile
			p += side(upper) * c.density / 2
		}
		for what, pair := range map[string][2]float64{
			"density": {c.d.Density(c.x), c.density}, "lower tail": {c.d.Tail(c.x, false), c.lower},
			"upper tail": {c.d.Tail(c.x, true), c.upper}, "quantile": {c.d.Quantile(p, upper), c.x},
		} {
			if !(math.Abs(pair[0]-pair[1]) <= c.tolerance*math.Abs(pair[1])) {
				t.Errorf("row %d: the %s at %v is %v, want %v", row, what, c.x, pair[0], pair[1])
			}
		}
	}
}

func TestEndsAndBadParameters(t *testing.T) {
	inf := math.Inf(1)
	for i, d := range every() {
		if d.Tail(-inf, false) != 0 || d.Tail(inf, false) != 1 || d.Tail(inf, true) != 0 || d.Density(inf) != 0 || !math.IsNaN(d.Quantile(1.1, false)) {
			t.Errorf("distribution %d is wrong at its ends", i)
		}
		for _, x := range []float64{-1e308, 0, 1e-308, 1e308} {
			if sum := d.Tail(x, false) + d.Tail(x, true); !(math.Abs(sum-1) < 1e-12) {
				t.Errorf("distribution %d: the tails at %v add up to %v", i, x, sum)
			}
		}
	}
	for i, d := range []*Distribution{Normal(0, 0), Normal(inf, 1), Uniform(1, 1), Weibull(-1, 1), Student(2e6), F(1, 5e-324), Binomial(2.5, 0.5), Binomial(2, 1.5), Poisson(0)} {
		if d != nil {
			t.Errorf("bad parameters %d are accepted", i)
		}
	}
}

func every() []*Distribution {
	return []*Distribution{Normal(3, 2), LogNormal(1, 0.5, 2), Weibull(1.5, 2), Gumbel(2, 0.5), Uniform(1, 5), Student(3),
		Gamma(0.3, 2), Gamma(30, 1), Beta(2, 5), F(3, 10), Binomial(20, 0.25), Poisson(4), Poisson(300)}
}

// The limit is that of Kolmogorov's test at 0.1 %.
func TestDrawsFollowTheirDistribution(t *testing.T) {
	const n = 4000
	for i, d := range every() {
		random, x := rand.New(rand.NewPCG(1, uint64(i))), make([]float64, n)
		for k := range x {
			x[k] = d.Draw(random)
		}
		slices.Sort(x)
		for k := range n - 1 {
			if x[k] < x[k+1] && math.Abs(d.Tail(x[k], false)-float64(k+1)/n) > 1.95/math.Sqrt(n) {
				t.Fatalf("distribution %d: %d of %d draws are at most %v", i, k+1, n, x[k])
			}
		}
	}
}
