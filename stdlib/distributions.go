package stdlib

import (
	"fmt"
	"math"
	"slices"

	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/internal/probability"
)

// A distributionFamily gives four built-ins, named by d, p, q or r and its own name.
type distributionFamily struct {
	name, title, validity, details string

	params   []value.Param // those with a fixed dimension are shapes; the others are like the variable
	inverse  bool          // its parameter is like 1 over the variable
	discrete bool
	make     func(p []float64) *probability.Distribution

	// For the examples: the parameters, an x, the density and the lower tail there, and the quantile at 0.95.
	sample [5]string
}

func distributionFamilies() []distributionFamily {
	location := func(name, doc string) value.Param { return value.Arg(name, value.Real, doc).Temperatures() }
	spread := func(name, doc string) value.Param { return value.Arg(name, value.Real, doc) }
	scale, shape := spread("scale", "the scale, which gives x its dimension").Or(1), plainNumber("s", "the shape")
	freedom := func(name string) value.Param { return plainNumber(name, "the degrees of freedom") }
	type made = *probability.Distribution
	return []distributionFamily{
		{
			name: "norm", title: "normal", validity: "sigma > 0", params: []value.Param{location("mu", "the mean"), spread("sigma", "the standard deviation")},
			make: func(p []float64) made { return probability.Normal(p[0], p[1]) }, sample: [5]string{"30 MPa, 5 MPa", "35 MPa", "0.04839 MPa^-1", "0.8413", "38.22 MPa"},
		},
		{
			name: "lnorm", title: "lognormal", validity: "sigma > 0, scale > 0", details: "ln(x/scale) is normal; mu and sigma are not the mean and deviation of x itself.",
			params: []value.Param{plainNumber("mu", "the mean of ln(x/scale)"), plainNumber("sigma", "the standard deviation of ln(x/scale)"), scale},
			make:   func(p []float64) made { return probability.LogNormal(p[0], p[1], p[2]) }, sample: [5]string{"0, 0.5", "2", "0.1526", "0.9172", "2.276"},
		},
		{
			name: "weibull", title: "Weibull", validity: "s > 0, scale > 0", details: "The chance of more than x is exp(−(x/scale)^s).", params: []value.Param{shape, scale},
			make: func(p []float64) made { return probability.Weibull(p[0], p[1]) }, sample: [5]string{"2, 8 m/s", "10 m/s", "0.0655 s/m", "0.7904", "13.85 m/s"},
		},
		{
			name: "rayleigh", title: "Rayleigh", validity: "sigma > 0", details: "The chance of more than x is exp(−x²/(2·sigma²)). For wave heights, sigma is H_s/2.",
			params: []value.Param{spread("sigma", "the most likely value")},
			make:   func(p []float64) made { return probability.Weibull(2, math.Sqrt2*p[0]) }, sample: [5]string{"1 m", "2 m", "0.2707 m^-1", "0.8647", "2.448 m"},
		},
		{
			name: "gumbel", title: "Gumbel", validity: "beta > 0", details: "That of maxima: the chance of at most x is exp(−exp(−(x − mu)/beta)).",
			params: []value.Param{location("mu", "the most likely value"), spread("beta", "the scale")},
			make:   func(p []float64) made { return probability.Gumbel(p[0], p[1]) }, sample: [5]string{"2 m, 0.3 m", "3 m", "0.1147 m^-1", "0.965", "2.891 m"},
		},
		{
			name: "unif", title: "uniform", validity: "a < b", params: []value.Param{location("a", "the least value"), location("b", "the greatest")},
			make: func(p []float64) made { return probability.Uniform(p[0], p[1]) }, sample: [5]string{"0, 4 m", "1 m", "0.25 m^-1", "0.25", "3.8 m"},
		},
		{
			name: "exp", title: "exponential", validity: "r > 0", params: []value.Param{spread("r", "the rate, 1 over the mean")}, inverse: true,
			make: func(p []float64) made { return probability.Weibull(1, 1/p[0]) }, sample: [5]string{"0.5", "2", "0.1839", "0.6321", "5.991"},
		},
		{
			name: "t", title: "Student's t", validity: "0 < d ≤ 1e6", params: []value.Param{freedom("d")},
			make: func(p []float64) made { return probability.Student(p[0]) }, sample: [5]string{"5", "2", "0.06509", "0.949", "2.015"},
		},
		{
			name: "chisq", title: "chi-squared", validity: "0 < d ≤ 2e6", params: []value.Param{freedom("d")},
			make: func(p []float64) made { return probability.Gamma(p[0]/2, 2) }, sample: [5]string{"3", "2", "0.2076", "0.4276", "7.815"},
		},
		{
			name: "F", title: "F", validity: "0 < d1, d2 ≤ 1e6", params: []value.Param{freedom("d1"), freedom("d2")},
			make: func(p []float64) made { return probability.F(p[0], p[1]) }, sample: [5]string{"3, 10", "2", "0.1482", "0.822", "3.708"},
		},
		{
			name: "gamma", title: "gamma", validity: "0 < s ≤ 1e6, scale > 0", details: "The mean is s·scale.", params: []value.Param{shape, scale},
			make: func(p []float64) made { return probability.Gamma(p[0], p[1]) }, sample: [5]string{"3", "2", "0.2707", "0.3233", "6.296"},
		},
		{
			name: "beta", title: "beta", validity: "0 < s1, s2 ≤ 1e6", params: []value.Param{plainNumber("s1", "the shape at 0"), plainNumber("s2", "the shape at 1")},
			make: func(p []float64) made { return probability.Beta(p[0], p[1]) }, sample: [5]string{"2, 3", "0.5", "1.5", "0.6875", "0.7514"},
		},
		{
			name: "binom", title: "binomial", validity: "1 ≤ n ≤ 1e6, 0 ≤ q ≤ 1", discrete: true,
			params: []value.Param{value.Arg("n", value.Integer, "the number of trials"), plainNumber("q", "the chance of success in each")},
			make:   func(p []float64) made { return probability.Binomial(p[0], p[1]) }, sample: [5]string{"10, 0.3", "2", "0.2335", "0.3828", "5"},
		},
		{
			name: "pois", title: "Poisson", validity: "0 < lambda ≤ 1e6", discrete: true, params: []value.Param{plainNumber("lambda", "the mean")},
			make: func(p []float64) made { return probability.Poisson(p[0]) }, sample: [5]string{"3", "2", "0.224", "0.4232", "6"},
		},
	}
}

// variableKind returns the kind of the variable from those of the arguments, of which the parameters start
// at the second. If withX, the first is the variable, and must agree.
func (f distributionFamily) variableKind(args []value.Kind, withX bool) (value.Kind, error) {
	kind, from := value.Kind{}, -1
	join := func(i int, k value.Kind, isSpread bool) (err error) {
		common := k
		switch {
		case from < 0:
		case isSpread && kind.Mark == unit.OnScale && k.Dim == kind.Dim:
			common = kind
		default:
			common, err = value.Common("combine", kind, k)
		}
		if refusal, ok := err.(*value.Error); ok {
			refusal.Labels, refusal.Hint = make([]string, max(from, i)+1), "the variable and the parameters that place and scale it must have one dimension"
			refusal.Labels[from], refusal.Labels[i] = args[from].Describe(), args[i].Describe()
		}
		kind, from = common, i
		return err
	}
	for i, p := range f.params {
		k := value.Kind{} // of a default
		if i+1 < len(args) {
			k = args[i+1]
		}
		if f.inverse {
			if k.Mark == unit.Angular {
				return k, value.Clash("a rate counts events, and differs from an angular frequency by a factor 2π", args[:2]...).
					WithHint("write it as in `60/(1 min)`")
			}
			k = reciprocalKind(k)
		}
		if !p.HasDim && i+1 < len(args) {
			if err := join(i+1, k, !p.OnScale); err != nil {
				return kind, err
			}
		}
	}
	if from < 0 && withX && !args[0].Fits(unit.Plain) {
		return kind, value.Clash("without a scale, the variable of this distribution is a plain number, but this is "+args[0].Dim.Noun(), args[0])
	}
	if kind = kind.Computed(); from >= 0 && withX {
		return kind, join(0, args[0], false)
	}
	return kind, nil
}

func reciprocalKind(k value.Kind) value.Kind {
	inverse, _ := value.Power(changeOf(k), value.Kind{}, -1)
	return inverse
}

// pointwise returns the built-in d, p or q.
func (f distributionFamily) pointwise(letter, summary string, first value.Param, result string,
	rule func([]value.Kind) (value.Kind, error), at func(d *probability.Distribution, x float64, upper bool) float64) *value.Builtin {
	b := &value.Builtin{
		Name: letter + f.name, Summary: fmt.Sprintf(summary, f.title), Details: f.details, Validity: f.validity, Rule: rule,
		Params: append([]value.Param{first}, f.params...),
		RealN: func(args []float64) float64 {
			if d := f.make(args[1:]); d != nil {
				return at(d, args[0], letter != "d" && args[len(args)-1] != 0)
			}
			return math.NaN()
		},
	}
	x := f.sample[1]
	if letter == "q" {
		x, b.Validity = "0.95", "0 < p < 1, "+f.validity
	}
	if letter != "d" {
		b.Params = append(b.Params, value.Arg("upper", value.Flag, "true for the chance of more than x, with all its digits also where it is tiny").OrValue(value.Truth(false)))
	}
	b.Example = fmt.Sprintf("%s(%s, %s) = %s", b.Name, x, f.sample[0], result)
	return b
}

func (f distributionFamily) builtins() []*value.Builtin {
	x := value.Arg("x", value.Real, "a value of the variable")
	x.OnScale = f.params[0].OnScale
	if !slices.ContainsFunc(f.params, func(p value.Param) bool { return !p.HasDim }) {
		x = x.In(unit.Plain)
	}
	densityAt, densitySummary, tail := x, "The density of the %s distribution.", (*probability.Distribution).Tail
	if f.discrete {
		densityAt, densitySummary = value.Arg("x", value.Integer, "a count"), "The chance of exactly x in the %s distribution."
		tail = func(d *probability.Distribution, x float64, upper bool) float64 { return d.Tail(settled(x), upper) }
	}
	return []*value.Builtin{
		f.pointwise("d", densitySummary, densityAt, f.sample[2], func(args []value.Kind) (value.Kind, error) {
			kind, err := f.variableKind(args, true)
			return reciprocalKind(kind), err
		}, func(d *probability.Distribution, x float64, _ bool) float64 { return d.Density(x) }),
		f.pointwise("p", "The chance of at most x in the %s distribution.", x, f.sample[3], func(args []value.Kind) (value.Kind, error) {
			_, err := f.variableKind(args, true)
			return value.Kind{}, err
		}, tail),
		f.pointwise("q", "The quantile of the %s distribution: the x that has the chance p of not being exceeded.", plainNumber("p", "a chance"), f.sample[4],
			func(args []value.Kind) (value.Kind, error) { return f.variableKind(args, false) }, (*probability.Distribution).Quantile),
		{
			Name: "r" + f.name, Summary: "A vector of random values from the " + f.title + " distribution.", Details: f.details, Validity: f.validity, Func: f.draw,
			Params:  append([]value.Param{value.Arg("m", value.Integer, "the number of values")}, f.params...),
			Example: fmt.Sprintf("check mean(r%s(4000, %s) <= %s) == %s within 0.03", f.name, f.sample[0], f.sample[1], f.sample[3]),
		},
	}
}

func (f distributionFamily) draw(c *value.Call) (value.Value, error) {
	kinds, parameters := []value.Kind{{}}, []float64(nil)
	for _, p := range f.params {
		kinds, parameters = append(kinds, c.Number(p.Name).Kind), append(parameters, c.Float(p.Name))
	}
	kind, err := f.variableKind(kinds, false)
	if err == nil {
		err = value.CheckCount(c.Float("m"))
	}
	d := f.make(parameters)
	switch {
	case err != nil:
		return nil, err
	case c.Int("m") < 0:
		return nil, c.Errorf("m", "the number of values cannot be negative")
	case d == nil:
		return nil, value.Errorf("`%s` holds for %s", c.Builtin.Name, f.validity)
	}
	x, random := make([]float64, c.Int("m")), c.Random()
	for i := range x {
		if x[i] = d.Draw(random); i%1024 == 0 && c.Context().Err() != nil {
			return nil, c.Context().Err()
		}
	}
	return value.FromFloats(x, kind), nil
}

func distributions() (builtins []*value.Builtin) {
	for _, family := range distributionFamilies() {
		builtins = append(builtins, family.builtins()...)
	}
	return append(builtins,
		ofOnePlain("cnorm", "The chance of at most x in the standard normal distribution.", "", "cnorm(-3.8) = 7.235e-5",
			func(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }),
		&value.Builtin{
			Name: "rnd", Summary: "A random value, evenly spread from 0 to x.", Example: "check 0 <= rnd(2 m) < 2 m",
			Params: []value.Param{value.Arg("x", value.Real, "the upper end")},
			Func: func(c *value.Call) (value.Value, error) {
				return value.Number{X: c.Random().Float64() * c.Float("x"), Kind: c.Number("x").Computed()}, nil
			},
		},
		&value.Builtin{
			Name: "seed", Aliases: []string{"Seed"}, Acts: true, Params: []value.Param{value.Arg("n", value.Integer, "any whole number")},
			Summary: "Starts the random numbers anew, and gives n. Without it too, they are the same on every run.",
			Example: "seed(7)\nfirst := rnd(1)\nseed(7)\ncheck rnd(1) == first",
			Func: func(c *value.Call) (value.Value, error) {
				c.Reseed(uint64(int64(c.Float("n"))))
				return value.Plain(c.Float("n")), nil
			},
		})
}
