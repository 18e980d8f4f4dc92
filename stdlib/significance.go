package stdlib

import (
	"cmp"
	"math"
	"slices"

	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/internal/probability"
)

// Each test gives a vector of figures, in Mathcad's order. Its chances are two-sided, and are those
// of so extreme a figure if there were no effect.
func significanceTests() []*value.Builtin {
	const points = "([1, 2, 3, 4, 5], [2, 1, 4, 3, 5])"
	return []*value.Builtin{
		{
			Name: "Rank", Summary: "The place of each value in rising order, from 1; equal values share the mean of their places.",
			Params: []value.Param{value.Arg("v", value.Reals, "the values").Temperatures()}, Example: "Rank([7, 2, 7, 5] m) = [3.5, 1, 3.5, 2]",
			Func: func(c *value.Call) (value.Value, error) {
				x, _ := c.Floats("v")
				return value.FromFloats(risingPlaces(x), value.Kind{}), nil
			},
		},
		{
			Name: "Ftest", Summary: "The ratio of the larger sample variance to the smaller, and its two-sided chance if the true variances are equal.",
			Params:  []value.Param{value.Arg("v1", value.Reals, "a sample").Temperatures(), value.Arg("v2", value.Reals, "another, of the same dimension").Temperatures()},
			Example: "Ftest([1, 3, 5], [1, 2, 3]) = [4, 0.4]", Func: compareVariances,
		},
		ofPairs("Spear", "Spearman's rank test: the sum of squared differences in rank, its standard score and two-sided chance, "+
			"and the rank correlation and its two-sided chance.", "Spear"+points+" = [4, -1.6, 0.1096, 0.8, 0.1041]", 3, spearman),
		ofPairs("kendltau", "Kendall's rank test: tau (corrected for ties), its standard score, and the two-sided chance of that.",
			"kendltau"+points+" = [0.6, 1.47, 0.1416]", 2, kendall),
	}
}

func plainFigures(x ...float64) value.Value { return value.FromFloats(x, value.Kind{}) }

func twoSidedNormal(z float64) float64 { return math.Erfc(math.Abs(z) / math.Sqrt2) }

func risingPlaces(x []float64) []float64 {
	sorted := slices.Sorted(slices.Values(x))
	return mappedFloats(x, func(v float64) float64 {
		below, _ := slices.BinarySearch(sorted, v)
		through, _ := slices.BinarySearch(sorted, math.Nextafter(v, math.Inf(1)))
		return float64(below+max(through, below+1)+1) / 2
	})
}

func compareVariances(c *value.Call) (value.Value, error) {
	var variance, freedom [2]float64
	var dims [2]unit.Dim
	for i, name := range [...]string{"v1", "v2"} {
		x, kind, err := poolOf(c, 2, c.Arg(name))
		if err != nil {
			return nil, c.Errorf(name, "%v", err)
		}
		freedom[i], dims[i] = float64(len(x)-1), kind.Dim
		if variance[i] = centralSum(x, 2) / freedom[i]; variance[i] == 0 {
			return nil, c.Errorf(name, "the values of `%s` are all the same, so there is no ratio of variances", name)
		}
	}
	if dims[0] != dims[1] {
		return nil, c.Errorf("v2", "cannot compare %s and %s", dims[0].Noun(), dims[1].Noun())
	}
	larger := slices.Index(variance[:], max(variance[0], variance[1]))
	d := probability.F(freedom[larger], freedom[1-larger])
	if d == nil || !value.AllFinite(variance[:]) {
		return nil, value.Errorf("`Ftest` takes samples of at most a million values, whose variances do not overflow")
	}
	ratio := variance[larger] / variance[1-larger]
	return plainFigures(ratio, 2*min(d.Tail(ratio, true), d.Tail(ratio, false))), nil
}

func spearman(c *value.Call, d pairedData) (value.Value, error) {
	ranks, n := pairedData{x: risingPlaces(d.x), y: risingPlaces(d.y)}, float64(len(d.x))
	r, err := ranks.correlation(c)
	if err != nil {
		return nil, err
	}
	squares := 0.0
	for i := range ranks.x {
		squares += (ranks.x[i] - ranks.y[i]) * (ranks.x[i] - ranks.y[i])
	}
	z, t := -r*math.Sqrt(n-1), math.Abs(r)*math.Sqrt((n-2)/(1-r*r))
	return plainFigures(squares, z, twoSidedNormal(z), r, 2*probability.Student(min(n-2, probability.MaxShape)).Tail(t, true)), nil
}

func kendall(c *value.Call, d pairedData) (value.Value, error) {
	if _, err := d.correlation(c); err != nil {
		return nil, err
	}
	var agreement, xPairs, yPairs float64
	for i := range d.x {
		for j := range i {
			a, b := float64(cmp.Compare(d.x[i], d.x[j])), float64(cmp.Compare(d.y[i], d.y[j]))
			agreement, xPairs, yPairs = agreement+a*b, xPairs+a*a, yPairs+b*b
		}
		if err := c.Context().Err(); err != nil {
			return nil, err
		}
	}
	n, tau := float64(len(d.x)), agreement/math.Sqrt(xPairs*yPairs)
	z := tau / math.Sqrt((4*n+10)/(9*n*(n-1)))
	return plainFigures(tau, z, twoSidedNormal(z)), nil
}
