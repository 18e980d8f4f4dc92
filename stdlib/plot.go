package stdlib

import (
	"path"
	"strings"

	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/chart"
)

func plotBuiltins() []*value.Builtin {
	return []*value.Builtin{
		{
			Name: "plot", Summary: "A plot of vectors, functions, a table, a mesh, a field, a pressure profile or a membrane, or of other plots together.",
			Params: append([]value.Param{value.Arg("data", value.Anything, "`x, y`; `f, a, b`; or a table, an object or a plot; as many as you like").Repeated()}, plotOptions()...),
			Details: "`y` may be a vector, a matrix with a series in each column, a function of x, a vector of functions, or one number for a level line. " +
				"A function over a range is evaluated at 501 points. The axes take the units of the first series.",
			Example: "x := [0, 1, 2] m\np := plot(x, [0, 3, 4] kN, x, 3.5 kN, legend: [\"load\", \"limit\"], y_label: \"F\")\np =\nplot(sin, 0°, 360°) =",
			Func:    plotData,
		},
		{
			Name: "plot_histogram", Summary: "A plot of how many values fall in each of a row of equal classes.",
			Params: append([]value.Param{
				value.Arg("data", value.Reals, "the sample").Temperatures(),
				value.Arg("bins", value.Integer, "the number of classes from the least to the greatest value; without it, classes have round edges").Optional(),
			}, plotOptions()...),
			Details: "A class holds its lower edge, and the last one its upper edge too.",
			Example: "plot_histogram([1.2, 1.4, 1.5, 2.1] m, bins: 3, x_label: \"H\") =",
			Func:    plotHistogram,
		},
		{
			Name: "write_plot", Summary: "Saves a plot as SVG or PNG.",
			Params: []value.Param{
				value.Arg("file", value.Text, "a file name that ends in .svg or .png"),
				value.Arg("plot", value.Anything, "a plot"),
			},
			Example: `write_plot("sine.svg", plot(sin, 0°, 360°))`, Acts: true, Func: writePlot,
		},
	}
}

func plotData(c *value.Call) (value.Value, error) {
	r := plotReader{c, newPlot(c)}
	for args := c.Rest(); len(args) > 0; {
		taken, err := r.read(args)
		if err != nil {
			return nil, err
		}
		args = args[taken:]
	}
	return r.apply(c)
}

func plotHistogram(c *value.Call) (value.Value, error) {
	const mostBins = 1000
	values, kind, err := plottedNumbers("`data`", c.Arg("data"))
	if err != nil {
		return nil, err
	}
	bins := 0
	if c.Has("bins") {
		if bins = c.Int("bins"); bins < 1 || bins > mostBins {
			return nil, c.Errorf("bins", "`bins` must be from 1 to %d", mostBins)
		}
	}
	p := newPlot(c)
	p.x, p.y = axisOf("", kind.Computed()), axisOf("count", value.Kind{})
	if err := p.x.setUnit(c, "x_unit"); err != nil {
		return nil, err
	}
	u := p.style.UnitOf(p.x.kind) // the edges are to be round in this unit
	middles, counts, width, err := chart.Bins(plottedIn(u, values), bins)
	if err != nil {
		return nil, err
	}
	bars := chart.Series{Style: chart.Bars, Width: width * u.Size()}
	for i, count := range counts {
		if count > 0 {
			bars.X, bars.Y = append(bars.X, u.ToSI(middles[i])), append(bars.Y, count)
		}
	}
	p.series = []chart.Series{bars}
	return p.apply(c)
}

func writePlot(c *value.Call) (value.Value, error) {
	p, ok := c.Arg("plot").(*plotValue)
	if !ok {
		return nil, c.Errorf("plot", "`write_plot` needs a plot, but this is %s", c.Arg("plot").Describe()).WithHint("make one with `plot`")
	}
	draw := map[string]func() ([]byte, error){".svg": p.SVG, ".png": p.PNG}[strings.ToLower(path.Ext(c.Text("file")))]
	if draw == nil {
		return nil, c.Errorf("file", "a plot is saved as .svg or .png, and %s ends in neither", c.Show(c.Arg("file")))
	}
	picture, err := draw()
	if err != nil {
		return nil, err
	}
	return c.Arg("file"), c.WriteFile(c.Text("file"), picture)
}
