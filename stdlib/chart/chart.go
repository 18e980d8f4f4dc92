// Package chart draws figures: curves, points, filled shapes, meshes and colour maps.
//
// A [Chart] is plain data, in the units in which it is to be shown. gonum/plot draws shapes and text as
// SVG or PNG; this package chooses ranges, ticks and colours, and puts the legend under the axes, where
// it hides nothing. The size of a picture does not grow with its data: curves are thinned to what can be
// seen, and colour maps and fine meshes are rasterised. The same chart always gives the same bytes.
package chart

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"
)

// A Chart is one pair of axes and what is drawn on them.
type Chart struct {
	Title   string
	X, Y    Axis
	Equal   bool     // one unit is as long on both axes
	Comma   bool     // numbers on the axes and in notes have a decimal comma
	Surface *Surface // drawn first; may be nil
	Series  []Series
	Notes   []Note
}

// An Axis is linear and spans the data, unless it says otherwise.
type Axis struct {
	Label    string
	Log      bool    // the data and the range must then be above zero, but for empty bars
	From, To float64 // the range, if they differ; From > To turns the axis round
}

// A Style is a way to draw a series.
type Style uint8

const (
	Line Style = iota
	Dashed
	Points
	LineAndPoints
	Bars      // from zero up to each point
	Area      // a closed shape in the colour of the series
	Structure // a heavy grey line: a wall or a floor
	Water     // a closed shape in pale blue
	Level     // a thin blue line
)

// A Series is points in order. X and Y are finite, and of one length.
type Series struct {
	X, Y  []float64
	Name  string // in the legend, unless it is empty
	Style Style
	Width float64 // of bars; if zero, most of the smallest distance between them
}

// coloured reports whether the series takes the next colour, as data do and their setting does not.
func (s Series) coloured() bool { return s.Style < Structure }

// A Note is a number with its unit, written beside a point.
type Note struct {
	X, Y  float64
	Text  string
	Left  bool // of the point, and not right of it
	Below bool
}

// A Surface is a mesh of triangles: with Values a colour map with contours and a scale, else its edges.
type Surface struct {
	X, Y      []float64
	Triangles [][3]int32
	Outline   [][2]int32 // the edges of the boundary
	Values    []float64  // one for each node
	Label     string     // of the scale
}

// outlines returns the series, with each row of bars as the closed shape that it covers.
func (c *Chart) outlines() []Series {
	series := slices.Clone(c.Series)
	for i, s := range series {
		if s.Style != Bars {
			continue
		}
		base, half := 0.0, s.Width/2
		if c.Y.Log {
			least, _ := extent(slices.DeleteFunc(slices.Clone(s.Y), func(height float64) bool { return height == 0 }))
			base = math.Pow(10, math.Ceil(math.Log10(least))-1)
		}
		if half == 0 {
			half = 0.4 * smallestGap(s.X)
		}
		series[i].X, series[i].Y = nil, nil
		for j, x := range s.X {
			height := s.Y[j]
			if height == 0 {
				height = base
			}
			series[i].X = append(series[i].X, x-half, x-half, x+half, x+half)
			series[i].Y = append(series[i].Y, base, height, height, base)
		}
	}
	return series
}

func smallestGap(x []float64) float64 {
	x = slices.Compact(slices.Sorted(slices.Values(x)))
	gap := max(x[len(x)-1]-x[0], 0)
	for i := 1; i < len(x); i++ {
		gap = min(gap, x[i]-x[i-1])
	}
	if gap == 0 {
		return 1
	}
	return gap
}

var errNoRange = errors.New("the numbers of this plot are too large or too small for an axis")

// scales returns the ranges of both axes for the series, which come from outlines.
func (c *Chart) scales(series []Series) (x, y scale, err error) {
	var xs, ys [][]float64
	margin := 0.03
	if c.Surface != nil {
		xs, ys = append(xs, c.Surface.X), append(ys, c.Surface.Y)
	}
	xMargin, grounded := 0.0, false
	for _, s := range series {
		xs, ys = append(xs, s.X), append(ys, s.Y)
		if s.Style != Line && s.Style != Dashed {
			xMargin = margin
		}
		grounded = grounded || s.Style == Bars
	}
	if c.Equal || c.Surface != nil {
		xMargin = margin
	}
	x, y = newScale(c.X, xs, xMargin), newScale(c.Y, ys, margin)
	if least, most := extent(ys...); grounded && !y.fixed && least >= 0 && least < most {
		y.lo = y.place(least) // bars stand on the axis
	}
	if !x.usable() || !y.usable() {
		err = errNoRange
	}
	return x, y, err
}

func extent(columns ...[]float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, column := range columns {
		for _, v := range column {
			lo, hi = min(lo, v), max(hi, v)
		}
	}
	return lo, hi
}

// oneLine returns text with single spaces, and without what XML or a terminal would not take as text.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "?"), func(r rune) bool {
		return unicode.IsSpace(r) || !unicode.IsGraphic(r)
	}), " ")
}
