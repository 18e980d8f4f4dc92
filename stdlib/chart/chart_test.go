package chart

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// contents returns the names of the elements of an SVG and its texts. It panics if that is not well-formed XML.
func contents(svg []byte) (elements, texts []string) {
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			return slices.Compact(slices.Sorted(slices.Values(elements))), texts
		}
		switch token := must(token, err).(type) {
		case xml.StartElement:
			elements = append(elements, token.Name.Local)
		case xml.CharData:
			texts = append(texts, string(token))
		}
	}
}

func line(x, y []float64) *Chart { return &Chart{Series: []Series{{X: x, Y: y}}} }

func TestTextStaysText(t *testing.T) {
	for _, text := range []string{`<script>a("&")</script>`, `<text x="1">`, `"data:image/jpg; ]]> $x$ 水`} {
		c := line([]float64{0, 1}, []float64{0, 1})
		c.Title, c.X.Label, c.Y.Label, c.Series[0].Name = text+"\x00\x1b", text, text+"\n", text
		svg := must(c.SVG())
		elements, texts := contents(svg)
		if !slices.Equal(elements, []string{"g", "path", "svg", "text"}) {
			t.Errorf("%s gives the elements %v", text, elements)
		}
		if others := slices.DeleteFunc(slices.Clone(texts), func(s string) bool { return s == text }); len(texts)-len(others) != 4 {
			t.Errorf("%s is not there four times in %q", text, texts)
		}
		if !bytes.Contains(svg, []byte("Arial,Helvetica,sans-serif")) || !bytes.Equal(svg, must(c.SVG())) {
			t.Error("the SVG names no other fonts, or differs between runs")
		}
		if strings.ContainsAny(c.Sketch(80), "\x00\x1b") {
			t.Error("a control character reaches the terminal")
		}
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		scale scale
		want  string
	}{
		{scale{lo: 0, hi: 10}, "0 2 4 6 8 10"},
		{scale{lo: -0.31, hi: 0.3}, "−0.3 −0.2 −0.1 0 0.1 0.2 0.3"},
		{scale{lo: 155000, hi: 155002}, "155000.0 155000.5 155001.0 155001.5 155002.0"},
		{scale{lo: 0, hi: 2e-5}, "0 5·10⁻⁶ 1.0·10⁻⁵ 1.5·10⁻⁵ 2.0·10⁻⁵"},
		{scale{lo: -2, hi: 1, log: true}, "0.01 0.1 1 10"},
		{scale{lo: 0, hi: 1, log: true}, "1 2 5 10"},
		{scale{lo: -8, hi: -6, log: true}, "10⁻⁸ 10⁻⁷ 10⁻⁶"},
	} {
		var labels []string
		for _, tick := range c.scale.ticks(5) {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(strings.Fields(strings.Join(labels, " ")), " "); got != c.want {
			t.Errorf("%+v has the ticks %s, want %s", c.scale, got, c.want)
		}
	}
}

func TestBins(t *testing.T) {
	middles, counts, width, err := Bins([]float64{0, 0.1, 0.2, 0.3, 0.3, 0.4}, 4)
	if err != nil || !slices.Equal(counts, []float64{1, 1, 1, 3}) || width != 0.1 || middles[0] != 0.05 {
		t.Errorf("got %v at %v, %v wide", counts, middles, width)
	}
	middles, counts, width, err = Bins([]float64{1.2, 1.4, 2, 2.1, 3.9, 4.5, 4.6, 4.9}, 0)
	if err != nil || !slices.Equal(counts, []float64{2, 2, 1, 3}) || width != 1 || middles[0] != 1.5 {
		t.Errorf("got %v at %v, %v wide", counts, middles, width)
	}
}

func TestEqualAxes(t *testing.T) {
	for _, height := range []float64{1e-4, 0.1, 1, 7, 1e4} {
		c := line([]float64{1e6, 1e6 + 1}, []float64{0, height})
		c.Equal = true
		f := must(c.layOut())
		size := f.inner().Size()
		if ratio := float64(size.X/size.Y) * (f.y.hi - f.y.lo) / (f.x.hi - f.x.lo); math.Abs(ratio-1) > 1e-3 {
			t.Errorf("at a height of %g, x is drawn %g times as long as y", height, ratio)
		}
	}
}

func TestFirstNumberStaysInThePicture(t *testing.T) {
	c := line([]float64{100000.0001, 100000.0005}, []float64{0, 1})
	c.X.From, c.X.To = 100000.0001, 100000.0005
	f := must(c.layOut())
	first, inner := f.bottom.ticks[0], f.inner()
	if left := inner.Min.X + vg.Length(f.x.along(first.place))*inner.Size().X - widestLabel([]tick{first})/2; left < pageMargin-1 {
		t.Errorf("%s starts at %g", first.label, left)
	}
}

func TestLongSeriesKeepTheirPeaks(t *testing.T) {
	x, y := make([]float64, 500_000), make([]float64, 500_000)
	for i := range x {
		x[i], y[i] = float64(i), math.Sin(float64(i))
	}
	y[123_457] = 9
	c := line(x, y)
	f := must(c.layOut())
	inner := draw.Canvas{Rectangle: f.inner()}
	if !slices.Contains(thinned(f.points(inner, x, y)), f.point(inner, 123_457, 9)) {
		t.Error("the peak is lost")
	}
	if size := len(must(c.SVG())); size > 120_000 {
		t.Errorf("the SVG takes %d bytes", size)
	}
}

// grid returns u on the unit square, with so many cells along a side.
func grid(cells int, u func(x, y float64) float64) *Surface {
	s, side := &Surface{}, int32(cells+1)
	for node := range side * side {
		x, y := float64(node%side)/float64(cells), float64(node/side)/float64(cells)
		s.X, s.Y, s.Values = append(s.X, x), append(s.Y, y), append(s.Values, u(x, y))
		if x < 1 && y < 1 {
			s.Triangles = append(s.Triangles, [3]int32{node, node + 1, node + side}, [3]int32{node + 1, node + side + 1, node + side})
		}
	}
	return s
}

// The colour at a place in the finished picture is the one that the scale gives for the value there.
func TestColourMapMatchesItsScale(t *testing.T) {
	for _, cells := range []int{1, 300} {
		c := &Chart{Equal: true, Surface: grid(cells, func(x, y float64) float64 { return 3*x + 10*y })}
		f, picture := must(c.layOut()), must(png.Decode(bytes.NewReader(must(c.PNG()))))
		for _, p := range []struct {
			x, y float64
			band int
		}{{0.5, 0.1, 2}, {0.1, 0.92, 9}, {0.9, 0.88, 11}} {
			at := pixelAt(f, f.point(draw.Canvas{Rectangle: f.inner()}, p.x, p.y))
			got, want := picture.At(at.X, at.Y), picture.ColorModel().Convert(f.bands.colours[p.band])
			if got != want || f.bands.levels[p.band].place != float64(p.band) {
				t.Errorf("at (%g, %g) the colour is %v, want %v", p.x, p.y, got, want)
			}
		}
	}
}

func pixelAt(f *figure, p vg.Point) image.Point {
	return image.Pt(int(p.X.Dots(dotsPerInch)), int((f.height - p.Y).Dots(dotsPerInch)))
}

func TestSketch(t *testing.T) {
	c := line([]float64{0, 10}, []float64{0, 4})
	c.Series[0].Style, c.X.Label, c.Y.Label = Points, "x [m]", "F [kN]"
	lines := strings.Split(c.Sketch(40), "\n")
	if lines[0] != "F [kN]" || !strings.HasPrefix(lines[1], "4 ┤") || !strings.HasSuffix(lines[1], "•") || lines[14] != "0 ┤ •" {
		t.Errorf("got\n%s", c.Sketch(40))
	}
}

// Whatever the numbers, a chart is drawn or refused, and a sketch keeps to its width.
func TestAnyNumbers(t *testing.T) {
	pool := []float64{0, 1, 1 + 1e-15, 1 + 1e-11, -1, 3, 1e6, 1e-9, 5e-324, 1e-200, 1e200, -1e308, 1e308}
	for seed := range uint64(600) {
		r := rand.New(rand.NewPCG(seed, 0))
		pick := func() float64 { return pool[r.IntN(len(pool)-5*r.IntN(2))] }
		axis := func() Axis {
			if r.IntN(4) == 0 {
				return Axis{From: pick(), To: pick()}
			}
			return Axis{Log: r.IntN(4) == 0}
		}
		s := Series{Style: Style(r.IntN(int(Level) + 1)), Name: strings.Repeat("name ", r.IntN(40))}
		for range 1 + r.IntN(3) {
			s.X, s.Y = append(s.X, pick()), append(s.Y, pick())
		}
		c := &Chart{X: axis(), Y: axis(), Equal: r.IntN(4) == 0, Series: []Series{s}, Title: s.Name}
		if svg, err := c.SVG(); err == nil && (bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf"))) {
			t.Errorf("seed %d: %+v is drawn at no place", seed, c)
		}
		columns := r.IntN(100)
		for line := range strings.Lines(c.Sketch(columns)) {
			if utf8.RuneCountInString(line) > columns+1 {
				t.Errorf("seed %d: %q is wider than %d", seed, line, columns)
			}
		}
	}
}

func BenchmarkColourMapOfAMillionNodes(b *testing.B) {
	c := &Chart{Equal: true, Surface: grid(999, func(x, y float64) float64 { return math.Exp(x) * math.Cos(3*y) })}
	for b.Loop() {
		must(c.SVG())
	}
}
