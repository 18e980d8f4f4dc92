package probability

import (
	"math"
	"testing"
)

// The values are mpmath's, at 100 digits.
func TestFarLowerTailOfALargeShape(t *testing.T) {
	for _, c := range []struct{ a, x, p float64 }{
		{1000000.0, 995400.0, 2.045165766063153e-6},
		{1000000.0, 990000.0, 5.446644693010809e-24},
		{500000.0, 496700.0, 1.457357191791726e-6},
		{150000.0, 148400.0, 1.698315868250174e-5},
		{1e6, 0, 0},
	} {
		if p, q := gammaTail(c.a, c.x, false), gammaTail(c.a, c.x, true); !(math.Abs(p-c.p) <= 1e-11*c.p && math.Abs(q-(1-c.p)) < 1e-15) {
			t.Errorf("the tails of shape %g at %g are %g and %g, but the lower is %g", c.a, c.x, p, q, c.p)
		}
	}
}
