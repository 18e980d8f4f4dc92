package stdlib

import (
	"math"
	"slices"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// pooled returns all numbers in the arguments of the variadic parameter. The slice must not be changed.
func pooled(c *value.Call, least int) ([]float64, value.Kind, error) {
	return poolOf(c, least, c.Rest()...)
}

func poolOf(c *value.Call, least int, args ...value.Value) (x []float64, kind value.Kind, err error) {
	name, kind := c.Builtin.Name, value.Zero.Kind
	add := func(floats []float64, k value.Kind) error {
		if len(x) == 0 {
			x, kind = slices.Clip(floats), k
			return nil
		}
		common, err := value.Common("combine", kind, k)
		if err != nil {
			return value.Errorf("the values of `%s` must be alike, but there is %s beside %s", name, k.Describe(), kind.Describe())
		}
		x, kind = append(x, floats...), common
		return value.CheckCount(float64(len(x)))
	}
	var gather func(v value.Value) error
	gather = func(v value.Value) error {
		if z, ok := value.AsComplex(v); ok && imag(z.Z) == 0 {
			return add([]float64{real(z.Z)}, z.Kind)
		}
		a, ok := v.(*value.Array)
		if !ok {
			return value.Errorf("`%s` needs real numbers, but gets %s", name, v.Describe())
		}
		if floats, k, ok := a.Floats(); ok && len(floats) > 0 {
			return add(floats, k)
		}
		for _, item := range a.All() {
			if err := gather(item); err != nil {
				return err
			}
		}
		return nil
	}
	for _, arg := range args {
		if err := gather(arg); err != nil {
			return nil, kind, err
		}
	}
	switch {
	case len(x) < least:
		err = value.Errorf("`%s` needs at least %s, but gets %d", name, value.Plural(least, "value"), len(x))
	case !value.AllFinite(x):
		err = value.Errorf("`%s` needs finite values, but gets ∞", name)
	}
	return x, kind.Computed(), err
}

// meanOf is exact for equal values, so that their deviations are 0.
func meanOf(x []float64) float64 {
	if !slices.ContainsFunc(x, func(v float64) bool { return v != x[0] }) {
		return x[0]
	}
	return carefulSum(x) / float64(len(x))
}

func mappedFloats(x []float64, f func(float64) float64) []float64 {
	y := make([]float64, len(x))
	for i, v := range x {
		y[i] = f(v)
	}
	return y
}

// centralSum returns the sum of a power of the deviations from the mean.
func centralSum(x []float64, power float64) float64 {
	mean := meanOf(x)
	return carefulSum(mappedFloats(x, func(v float64) float64 { return value.Raise(v-mean, power) }))
}

// quantileOf interpolates at the place (n + 1)·p among the sorted values.
func quantileOf(x []float64, p float64) float64 {
	sorted := slices.Clone(x)
	slices.Sort(sorted)
	place, share := math.Modf(min(max(float64(len(x)+1)*p-1, 0), float64(len(x)-1)))
	if i := int(place); share > 0 {
		return sorted[i] + share*(sorted[i+1]-sorted[i])
	}
	return sorted[int(place)]
}

// statistic returns a built-in of all the numbers in its arguments.
func statistic(name, summary, example string, least int, f func(*value.Call, []float64, value.Kind) (value.Value, error)) *value.Builtin {
	return &value.Builtin{
		Name: name, Summary: summary, Example: example,
		Params: []value.Param{value.Arg("values", value.Anything, "numbers or arrays, all of one dimension").Repeated()},
		Func: func(c *value.Call) (value.Value, error) {
			x, kind, err := pooled(c, least)
			if err != nil {
				return nil, err
			}
			return f(c, x, kind)
		},
	}
}

// centre returns a statistic that is of the same kind as the values.
func centre(name, summary, example string, f func(*value.Call, []float64, value.Kind) (value.Value, error)) *value.Builtin {
	b := statistic(name, summary, example, 1, f)
	b.Rule = func(args []value.Kind) (value.Kind, error) {
		kind, err := commonKind("combine")(args)
		return kind.Computed(), err
	}
	return b
}

// spreadStatistic returns a standard deviation, for power 1, or a variance. Its sum is divided by n - lost.
func spreadStatistic(name, summary, example string, lost int, power float64) *value.Builtin {
	return statistic(name, summary, example, lost+1, func(_ *value.Call, x []float64, kind value.Kind) (value.Value, error) {
		kind, err := value.Sum(syntax.Sub, kind, kind)
		if err == nil && power != 1 {
			kind, err = value.Power(kind, value.Kind{}, power)
		}
		return value.Number{X: math.Pow(centralSum(x, 2)/float64(len(x)-lost), power/2), Kind: kind}, err
	})
}

// transformedMean returns the mean of positive values, taken on another scale.
func transformedMean(name, summary, example string, to, back func(float64) float64) *value.Builtin {
	return statistic(name, summary, example, 1, func(c *value.Call, x []float64, kind value.Kind) (value.Value, error) {
		if kind.Mark == unit.OnScale {
			return nil, value.Errorf("temperatures on a scale have no `%s`, as their zero is arbitrary", name).WithHint("convert them with `-> K`")
		}
		if least := slices.Min(x); least <= 0 {
			return nil, value.Errorf("`%s` needs values above zero, but gets %s", name, c.Show(value.Number{X: least, Kind: kind}))
		}
		return value.Number{X: back(meanOf(mappedFloats(x, to))), Kind: kind}, nil
	})
}

// shapeStatistic returns a measure of the sum of a power of the values, standardised as a sample.
func shapeStatistic(name, summary, example string, power int, f func(n, sum float64) float64) *value.Builtin {
	return statistic(name, summary, example, power, func(_ *value.Call, x []float64, _ value.Kind) (value.Value, error) {
		n := float64(len(x))
		deviation := math.Sqrt(centralSum(x, 2) / (n - 1))
		if deviation == 0 {
			return nil, value.Errorf("values that are all the same have no `%s`", name)
		}
		return value.Plain(f(n, centralSum(x, float64(power))/math.Pow(deviation, float64(power)))), nil
	})
}

func descriptiveStatistics() []*value.Builtin {
	reciprocal := func(x float64) float64 { return 1 / x }
	bins := []value.Param{
		value.Arg("bins", value.Anything, "the rising edges of the bins, or the number of equal bins from the least value to the greatest"),
		value.Arg("data", value.Anything, "an array of one dimension"),
	}
	const binning = "A bin holds its lower edge, and the last one its upper edge too. Values outside the edges get a warning."
	mean := centre("mean", "The average.", "mean([2, 3, 7] m) = 4 m\nmean(10 °C, 20 °C) = 15 °C",
		func(_ *value.Call, x []float64, kind value.Kind) (value.Value, error) {
			return value.Number{X: meanOf(x), Kind: kind}, nil
		})
	mean.Elsewhere = []string{"avg", "average"}
	return []*value.Builtin{
		mean,
		centre("median", "The middle value, or the average of the middle two.", "median([7, 2, 3, 4] m) = 3.5 m",
			func(_ *value.Call, x []float64, kind value.Kind) (value.Value, error) {
				return value.Number{X: quantileOf(x, 0.5), Kind: kind}, nil
			}),
		centre("mode", "The value that occurs most often; a tie is an error.", "mode([1, 2, 2, 3]) = 2", mostFrequent),
		transformedMean("gmean", "The geometric mean.", "gmean(2 m, 8 m) = 4 m", math.Log, math.Exp),
		transformedMean("hmean", "The harmonic mean.", "hmean(2 m, 6 m) = 3 m", reciprocal, reciprocal),
		spreadStatistic("stdev", "The standard deviation of a whole population, which divides by n. For a sample, use `Stdev`.", "stdev([2, 4, 6] m) = 1.633 m", 0, 1),
		spreadStatistic("Stdev", "The standard deviation estimated from a sample, which divides by n − 1.", "Stdev([2, 4, 6] m) = 2 m", 1, 1),
		spreadStatistic("var", "The variance of a whole population, which divides by n. For a sample, use `Var`.", "var([2, 4, 6] m) = 2.667 m²", 0, 2),
		spreadStatistic("Var", "The variance estimated from a sample, which divides by n − 1.", "Var([2, 4, 6] m) = 4 m²", 1, 2),
		shapeStatistic("skew", "The skewness estimated from a sample.", "skew([1, 2, 3, 10]) = 1.764", 3,
			func(n, sum float64) float64 { return n / ((n - 1) * (n - 2)) * sum }),
		shapeStatistic("kurt", "The excess kurtosis estimated from a sample: 0 for a normal distribution.", "kurt([1, 2, 3, 10]) = 3.228", 4,
			func(n, sum float64) float64 { return (n*(n+1)/(n-1)*sum - 3*(n-1)*(n-1)) / ((n - 2) * (n - 3)) }),
		{
			Name: "percentile", Summary: "The value below which a share of the data lies.", Func: percentileOf,
			Params:  []value.Param{bins[1], plainNumber("p", "the share, from 0 to 1, such as `95 %`")},
			Details: "It interpolates at the place (n + 1)·p among the sorted values. A share beyond the least or greatest value gives that value, with a warning.",
			Example: "percentile(0..10, 90 %) = 9.8",
		},
		{
			Name: "hist", Summary: "The number of values in each bin.", Params: bins, Details: binning,
			Example: "hist([0, 1, 2] m, [0.2, 0.5, 1.5] m) = [2, 1]",
			Func: func(c *value.Call) (value.Value, error) {
				_, counts, _, err := countInBins(c)
				return value.FromFloats(counts, value.Kind{}), err
			},
		},
		{
			Name: "histogram", Summary: "A matrix with a row for each bin: its middle, and the number of values in it.", Params: bins, Details: binning,
			Example: "histogram(2, [0, 1, 3, 4, 4] m) = [1 m, 2; 3 m, 3]",
			Func: func(c *value.Call) (value.Value, error) {
				edges, counts, kind, err := countInBins(c)
				var cells value.Builder
				for i, count := range counts {
					cells.Append(value.Number{X: (edges[i] + edges[i+1]) / 2, Kind: kind})
					cells.Append(value.Plain(count))
				}
				return cells.Array().Reshape(len(counts), 2), err
			},
		},
	}
}

func mostFrequent(c *value.Call, x []float64, kind value.Kind) (value.Value, error) {
	sorted := slices.Sorted(slices.Values(x))
	var modes []float64
	most := 0
	for start, end := 0, 0; start < len(sorted); start = end {
		for end < len(sorted) && value.Near(sorted[end], sorted[start]) {
			end++
		}
		if end-start > most {
			modes, most = nil, end-start
		}
		if end-start == most {
			modes = append(modes, sorted[start])
		}
	}
	switch mode := (value.Number{X: modes[0], Kind: kind}); {
	case len(modes) == 1:
		return mode, nil
	case most == 1:
		return nil, value.Errorf("there is no mode, as no value occurs more than once")
	default:
		return nil, value.Errorf("there is no single mode, as %s and %s both occur %d times", c.Show(mode), c.Show(value.Number{X: modes[1], Kind: kind}), most)
	}
}

func percentileOf(c *value.Call) (value.Value, error) {
	x, kind, err := poolOf(c, 1, c.Arg("data"))
	if err != nil {
		return nil, err
	}
	p := c.Float("p")
	if p < 0 || p > 1 {
		return nil, c.Errorf("p", "the share must be from 0 to 1").WithHint("write a percentage with its sign, as in `95 %%`")
	}
	if tail := min(p, 1-p); tail > 0 && tail*float64(len(x)+1) < 1-1e-9 {
		c.Warn("this percentile lies beyond the " + value.Plural(len(x), "value") + " of the data, so it is only the outermost of them")
	}
	return value.Number{X: quantileOf(x, p), Kind: kind}, nil
}

func binEdges(c *value.Call, x []float64, kind value.Kind) ([]float64, error) {
	if n, ok := c.Arg("bins").(value.Number); ok {
		low, high := slices.Min(x), slices.Max(x)
		switch {
		case n.Dim != unit.Plain || n.X < 1 || n.X != math.Floor(n.X):
			return nil, c.Errorf("bins", "the bins must be a whole number from 1 up, or a vector of edges")
		case low == high:
			return nil, c.Errorf("data", "the values are all the same, so they have no range to divide").WithHint("give the edges of the bins")
		}
		if err := value.CheckCount(2 * n.X); err != nil {
			return nil, err
		}
		edges := make([]float64, int(n.X), int(n.X)+1)
		for i := range edges {
			edges[i] = low + (high-low)*float64(i)/n.X
		}
		return append(edges, high), nil
	}
	edges, edgeKind, err := poolOf(c, 2, c.Arg("bins"))
	if err != nil {
		return nil, c.Errorf("bins", "%v", err)
	}
	if _, err := value.Common("compare", edgeKind, kind); err != nil {
		return nil, c.Errorf("bins", "the edges must be like the data: %v", err)
	}
	return edges, checkRising(c, "bins", value.FromFloats(edges, edgeKind))
}

func countInBins(c *value.Call) (edges, counts []float64, kind value.Kind, err error) {
	x, kind, err := poolOf(c, 1, c.Arg("data"))
	if err == nil {
		edges, err = binEdges(c, x, kind)
	}
	if err != nil {
		return nil, nil, kind, err
	}
	counts = make([]float64, len(edges)-1)
	outside := 0
	for _, v := range x {
		i, _ := slices.BinarySearch(edges, v)
		switch {
		case i < len(edges) && value.Near(v, edges[i]):
			counts[min(i, len(counts)-1)]++
		case i > 0 && (i < len(edges) || value.Near(v, edges[i-1])):
			counts[min(i, len(counts))-1]++
		default:
			outside++
		}
	}
	if outside > 0 {
		c.Warn("the bins leave out " + value.Plural(outside, "value") + " beyond their edges")
	}
	return edges, counts, kind, nil
}
