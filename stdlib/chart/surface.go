package chart

import (
	"errors"
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	pixelsPerPoint = 4
	// mostDrawnTriangles is the most that are drawn as lines; a finer mesh is rasterised.
	mostDrawnTriangles = 5000
)

var meshInk = color.NRGBA{0x3c, 0x6e, 0x96, 0xff}

// bands are the intervals between the contours of a colour map.
type bands struct {
	levels  []tick // one more than there are colours
	colours []color.Color
}

func newBands(values []float64) (*bands, error) {
	const count = 13
	s := newScale(Axis{}, [][]float64{values}, 0)
	lo, hi := extent(values)
	if size := math.Abs(hi); hi-lo < 1e-9*size { // constant, to the accuracy of a solver
		s.lo, s.hi = lo-size/10, hi+size/10
	}
	if !s.usable() {
		return nil, errors.New("the values of the field are too large or too small to be drawn")
	}
	step, power := roundStep((s.hi - s.lo) / count)
	first, last := math.Floor(s.lo/step+1e-6), math.Ceil(s.hi/step-1e-6)
	size, b := max(math.Abs(s.lo), math.Abs(s.hi)), &bands{}
	for i := 0.0; i <= last-first; i++ {
		v := (first + i) * step
		b.levels = append(b.levels, tick{place: v, label: label(v, power, size < 1e-3 || size >= 1e7 && power > 3)})
	}
	// Lightness rises evenly with the value, so the map also reads in grey.
	shades, err := moreland.NewLuminance([]color.Color{
		color.NRGBA{0x43, 0x45, 0x90, 0xff}, color.NRGBA{0x32, 0x80, 0xa8, 0xff}, color.NRGBA{0x48, 0xb0, 0x9c, 0xff},
		color.NRGBA{0xa8, 0xd4, 0x78, 0xff}, color.NRGBA{0xfa, 0xf0, 0x96, 0xff},
	})
	if err != nil {
		return nil, err
	}
	shades.SetMax(1)
	for i := range len(b.levels) - 1 {
		shade, err := shades.At((float64(i) + 0.5) / (last - first))
		if err != nil {
			return nil, err
		}
		b.colours = append(b.colours, color.NRGBAModel.Convert(shade))
	}
	return b, nil
}

// of returns the band of a value. One that misses a level by mere rounding counts as on it.
func (b *bands) of(v float64) int32 {
	place := (v - b.levels[0].place) / (b.levels[1].place - b.levels[0].place)
	return int32(max(0, min(place+1e-6, float64(len(b.colours)-1))))
}

func (b *bands) scaleWidth() vg.Length { return widestLabel(b.levels) + 40 }

// drawScale draws the colours and their values to the right of the axes.
func (b *bands) drawScale(c draw.Canvas, title string) {
	left, right := c.Max.X+12, c.Max.X+23
	height := c.Size().Y / vg.Length(len(b.colours))
	for i, colour := range b.colours {
		y := c.Min.Y + vg.Length(i)*height
		box := vg.Rectangle{Min: vg.Point{X: left, Y: y}, Max: vg.Point{X: right, Y: y + height}}.Path()
		c.SetColor(colour)
		c.Fill(box)
		c.SetLineStyle(draw.LineStyle{Color: frameLine.Color, Width: 0.3})
		c.Stroke(box)
	}
	every, step := math.Ceil(float64(12/height)), b.levels[1].place-b.levels[0].place
	if every == 3 || every == 4 {
		every = 5
	}
	for i, level := range b.levels {
		if y := c.Min.Y + vg.Length(i)*height; math.Mod(math.Round(level.place/step), every) == 0 {
			c.StrokeLine2(frameLine, right, y, right+2, y)
			c.FillText(letters(9, draw.XLeft, -0.4), vg.Point{X: right + 4, Y: y}, level.label)
		}
	}
	style := letters(10, draw.XCenter, draw.YTop)
	style.Rotation = math.Pi / 2
	if title = fitted(title, &style, c.Size().Y+24); title != "" {
		c.FillText(style, vg.Point{X: right + widestLabel(b.levels) + 9, Y: c.Center().Y}, title)
	}
}

func (f *figure) drawSurface(c draw.Canvas) {
	s := f.Surface
	nodes := f.points(c, s.X, s.Y)
	var lines [][]vg.Point
	if f.bands != nil || len(s.Triangles) > mostDrawnTriangles {
		c.DrawImage(c.Rectangle, f.rasterise(c.Rectangle, nodes))
	} else {
		for _, t := range s.Triangles {
			lines = append(lines, []vg.Point{nodes[t[0]], nodes[t[1]], nodes[t[2]], nodes[t[0]]})
		}
		strokeAll(c, draw.LineStyle{Color: meshInk, Width: 0.35}, lines)
	}
	lines = nil
	for i, edge := range s.Outline {
		if i == 0 || s.Outline[i-1][1] != edge[0] {
			lines = append(lines, []vg.Point{nodes[edge[0]]})
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], nodes[edge[1]])
	}
	strokeAll(c, draw.LineStyle{Color: color.Gray{0x11}, Width: 1.1}, lines)
	if f.bands != nil {
		f.bands.drawScale(c, s.Label)
	}
}

// strokeAll draws lines as one path, which keeps an SVG small.
func strokeAll(c draw.Canvas, style draw.LineStyle, lines [][]vg.Point) {
	var path vg.Path
	for _, line := range c.ClipLinesXY(lines...) {
		for i, point := range thinned(line) {
			if i == 0 {
				path.Move(point)
			} else {
				path.Line(point)
			}
		}
	}
	c.SetLineStyle(style)
	c.Stroke(path)
}

// rasterise gives each pixel a zone, which is its band or else its triangle, and draws a line where zones meet.
func (f *figure) rasterise(box vg.Rectangle, nodes []vg.Point) image.Image {
	size := box.Size()
	w, h := int(size.X*pixelsPerPoint), int(size.Y*pixelsPerPoint)
	zones := make([]int32, w*h) // counted from 1; 0 is outside
	for t, corners := range f.Surface.Triangles {
		var x, y [3]float64
		for i, node := range corners {
			x[i] = float64((nodes[node].X-box.Min.X)/size.X)*float64(w) - 0.5
			y[i] = float64((box.Max.Y-nodes[node].Y)/size.Y)*float64(h) - 0.5
		}
		cover(x, y, w, h, func(pixel int, a, b, c float64) {
			zones[pixel] = int32(t) + 1
			if u := f.Surface.Values; u != nil {
				zones[pixel] = f.bands.of(a*u[corners[0]]+b*u[corners[1]]+c*u[corners[2]]) + 1
			}
		})
	}
	colours := color.Palette{color.White, meshInk}
	if f.bands != nil {
		colours = append(color.Palette{color.White, color.NRGBA{0x28, 0x32, 0x46, 0xff}}, f.bands.colours...)
	}
	picture := image.NewPaletted(image.Rect(0, 0, w, h), colours)
	for pixel, zone := range zones {
		differs := func(other int) bool { return other < len(zones) && zones[other] != zone && zones[other] != 0 }
		switch {
		case zone == 0:
		case (pixel+1)%w != 0 && differs(pixel+1) || differs(pixel+w):
			picture.Pix[pixel] = 1
		case f.bands != nil:
			picture.Pix[pixel] = uint8(zone + 1)
		}
	}
	return picture
}

// cover visits the pixels whose centres, at whole coordinates, lie in a triangle, with the weights of its corners.
func cover(x, y [3]float64, w, h int, visit func(pixel int, a, b, c float64)) {
	twice := (x[1]-x[0])*(y[2]-y[0]) - (x[2]-x[0])*(y[1]-y[0])
	left, right := math.Ceil(max(min(x[0], x[1], x[2]), 0)), min(max(x[0], x[1], x[2]), float64(w-1))
	top, bottom := math.Ceil(max(min(y[0], y[1], y[2]), 0)), min(max(y[0], y[1], y[2]), float64(h-1))
	for row := top; row <= bottom; row++ {
		for column := left; column <= right; column++ {
			b := ((column-x[0])*(y[2]-y[0]) - (x[2]-x[0])*(row-y[0])) / twice
			c := ((x[1]-x[0])*(row-y[0]) - (column-x[0])*(y[1]-y[0])) / twice
			if min(b, c, 1-b-c) >= -1e-9 {
				visit(int(row)*w+int(column), 1-b-c, b, c)
			}
		}
	}
}
