package stdlib

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/chart"
)

// A plotValue is what a plot shows, in SI. It is converted and drawn only when a picture is asked for.
type plotValue struct {
	style   value.Style
	subject string // what it is of, if not just of series: "a mesh"
	title   string
	x, y    plotAxis
	equal   bool
	comma   bool
	series  []chart.Series

	notes     []chart.Note
	annotated int // how many of its layers came with notes

	surface *meshValue
	colours []float64 // at the nodes of the surface, or nil
	colour  plotAxis
}

// A plotAxis is a chart's axis in SI, with the kind of the numbers along it.
type plotAxis struct {
	chart.Axis
	kind value.Kind
}

func axisOf(label string, kind value.Kind) plotAxis { return plotAxis{chart.Axis{Label: label}, kind} }

func newPlot(c *value.Call) *plotValue {
	open := plotAxis{kind: value.Zero.Kind}
	return &plotValue{style: c.Settings().Style, x: open, y: open}
}

// admit makes the axis take the numbers of another too. Its own unit, label and range go first.
func (a *plotAxis) admit(name string, other plotAxis) error {
	kind, err := other.kind, error(nil)
	if a.kind.Mark != unit.Literal {
		kind, err = value.Common("plot", a.kind, other.kind)
		kind.Unit = cmp.Or(a.kind.Unit, kind.Unit)
	}
	if err != nil {
		return value.Errorf("the %s axis cannot hold both %s and %s", name, plotKindNoun(a.kind), plotKindNoun(other.kind)).
			WithHint("make a plot for each, or divide each series by a value of its own")
	}
	if a.From == a.To {
		a.From, a.To = other.From, other.To
	}
	a.kind, a.Label, a.Log = kind, cmp.Or(a.Label, other.Label), a.Log || other.Log
	return nil
}

func plotKindNoun(k value.Kind) string {
	if k.Mark == unit.Unmarked {
		return k.Dim.Noun()
	}
	return k.Describe()
}

// overlay draws another plot over p.
func (p *plotValue) overlay(other *plotValue) error {
	if err := cmp.Or(p.x.admit("x", other.x), p.y.admit("y", other.y)); err != nil {
		return err
	}
	if other.surface != nil {
		if p.surface != nil {
			return value.Errorf("a plot can hold only one mesh or field")
		}
		p.surface, p.colours, p.colour = other.surface, other.colours, other.colour
	}
	p.subject, p.title, p.equal = cmp.Or(p.subject, other.subject), cmp.Or(p.title, other.title), p.equal || other.equal
	if p.annotated += other.annotated; p.annotated > 1 {
		p.notes = nil // they would run through each other
	} else {
		p.notes = append(p.notes, other.notes...)
	}
	for _, s := range other.series {
		if s.Style < chart.Structure || !slices.ContainsFunc(p.series, func(t chart.Series) bool { return reflect.DeepEqual(s, t) }) {
			p.series = append(p.series, s) // water that two plots share is not drawn twice as dark
		}
	}
	return nil
}

// shown returns the axis in its unit, with that unit in the label.
func (a plotAxis) shown(u *unit.Unit) chart.Axis {
	if u != unit.One {
		a.Label = strings.TrimSpace(a.Label + " [" + strings.ReplaceAll(u.Text, "*", "·") + "]")
	}
	if a.From != a.To {
		a.From, a.To = u.FromSI(a.From), u.FromSI(a.To)
	}
	return a.Axis
}

func plottedIn(u *unit.Unit, si []float64) []float64 {
	shown := make([]float64, len(si))
	for i, x := range si {
		shown[i] = u.FromSI(x)
	}
	return shown
}

func (p *plotValue) units() (x, y *unit.Unit) {
	x, y = p.style.UnitOf(p.x.kind), p.style.UnitOf(p.y.kind)
	if p.equal && x.Dim == y.Dim {
		y = x // or a circle would not be round
	}
	return x, y
}

func (p *plotValue) chart() *chart.Chart {
	x, y := p.units()
	c := &chart.Chart{Title: p.title, X: p.x.shown(x), Y: p.y.shown(y), Equal: p.equal, Comma: p.comma}
	for _, s := range p.series {
		s.X, s.Y, s.Width = plottedIn(x, s.X), plottedIn(y, s.Y), s.Width/x.Size()
		c.Series = append(c.Series, s)
	}
	for _, note := range p.notes {
		note.X, note.Y = x.FromSI(note.X), y.FromSI(note.Y)
		c.Notes = append(c.Notes, note)
	}
	if m := p.surface; m != nil {
		c.Surface = &chart.Surface{X: plottedIn(x, m.X), Y: plottedIn(y, m.Y), Triangles: m.Triangles}
		for _, edge := range m.Boundary() {
			c.Surface.Outline = append(c.Surface.Outline, [2]int32{edge.From, edge.To})
		}
		if u := p.style.UnitOf(p.colour.kind); p.colours != nil {
			c.Surface.Values, c.Surface.Label = plottedIn(u, p.colours), p.colour.shown(u).Label
		}
	}
	return c
}

// SVG returns the plot as one svg element.
func (p *plotValue) SVG() ([]byte, error) { return p.chart().SVG() }

// PNG returns the plot as a picture that is 16 cm wide at 216 dots per inch.
func (p *plotValue) PNG() ([]byte, error) { return p.chart().PNG() }

// WithDecimalComma returns the same plot with commas in the numbers on its axes.
func (p *plotValue) WithDecimalComma() value.Value {
	copied := *p
	copied.comma = true
	return &copied
}

// CutTitle returns the plot without its title, and that title, for a caption.
func (p *plotValue) CutTitle() (value.Value, string) {
	copied := *p
	copied.title = ""
	return &copied, p.title
}

// Sketch returns the plot in characters, or "" if it holds a mesh or field.
func (p *plotValue) Sketch(columns int) string {
	if p.surface != nil {
		return ""
	}
	return p.chart().Sketch(columns)
}

func (*plotValue) Describe() string { return "a plot" }

// String describes the plot in one line, for a reader who cannot see it.
func (p *plotValue) String() string {
	text := "a plot of " + p.subject
	if p.subject == "" {
		x, y := p.units()
		name := func(a plotAxis, fallback string, u *unit.Unit) string {
			a.Label = cmp.Or(a.Label, fallback)
			return a.shown(u).Label
		}
		text += name(p.y, "y", y) + " against " + name(p.x, "x", x)
		if len(p.series) > 1 && !slices.ContainsFunc(p.series, func(s chart.Series) bool { return s.Name == "" }) {
			names := make([]string, len(p.series))
			for i, s := range p.series {
				names[i] = s.Name
			}
			text += " (" + strings.Join(names, ", ") + ")"
		}
	}
	if p.title != "" {
		text += ": " + p.title
	}
	return strings.Join(strings.Fields(text), " ")
}
