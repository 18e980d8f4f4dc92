package chart

import (
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The axes are drawn here, since gonum's package for them loads twelve fonts and four file formats at every start.

const (
	tickLength vg.Length = 4
	tickGap    vg.Length = 2.5 // between a tick and its number
	labelGap   vg.Length = 6   // between the numbers and the label of an axis
)

// A tick is a mark at a place on a scale. One without a label is shorter.
type tick struct {
	place float64
	label string
}

func (t tick) length() vg.Length {
	if t.label == "" {
		return tickLength / 2
	}
	return tickLength
}

// A ruler is what stands along one axis.
type ruler struct {
	ticks []tick
	label string
	style text.Style // of the label
}

func newRuler(ticks []tick, label string, room vg.Length) ruler {
	r := ruler{ticks: ticks, style: letters(10, draw.XCenter, draw.YBottom)}
	r.label = fitted(label, &r.style, room)
	return r
}

// labelRoom returns the room that the label takes across its axis.
func (r ruler) labelRoom() vg.Length {
	if r.label == "" {
		return 0
	}
	return r.style.Height(r.label) + labelGap
}

func tickLetters(x text.XAlignment, y text.YAlignment) text.Style { return letters(9, x, y) }

func widestLabel(ticks []tick) (width vg.Length) {
	for _, t := range ticks {
		width = max(width, tickLetters(0, 0).Width(t.label))
	}
	return width
}

// setAxes chooses as many ticks as the box has room for.
func (f *figure) setAxes() {
	size := f.box.Size().Sub(vg.Point{X: 45, Y: 35})
	count := float64(size.X / 50)
	count = min(count, float64(size.X/(widestLabel(f.x.ticks(count))*1.5+12)))
	f.bottom = newRuler(f.punctuated(f.x.ticks(count)), f.X.Label, size.X+40)
	f.left = newRuler(f.punctuated(f.y.ticks(float64(size.Y/36))), f.Y.Label, size.Y+30)
}

// inner returns the space within the axes: the box, less the rulers and the numbers that stand out at their ends.
func (f *figure) inner() vg.Rectangle {
	style, inner := tickLetters(0, 0), f.box
	inner.Min.X += f.left.labelRoom() + widestLabel(f.left.ticks) + tickGap + tickLength
	inner.Min.Y += f.bottom.labelRoom() + style.Height("0") + tickGap + tickLength
	for _, t := range f.bottom.ticks {
		half, before := style.Width(t.label)/2, vg.Length(max(0, min(f.x.along(t.place), 1)))*inner.Size().X
		inner.Max.X = min(inner.Max.X, f.box.Max.X+inner.Size().X-before-half)
		inner.Min.X = max(inner.Min.X, f.box.Min.X+half-before)
	}
	inner.Max.Y -= style.Height("0") / 3
	return inner
}

func (f *figure) drawAxes(c draw.Canvas) {
	c.SetLineStyle(frameLine)
	c.Stroke(c.Rectangle.Path())
	for _, t := range f.bottom.ticks {
		if x := c.X(f.x.along(t.place)); f.x.holds(t.place) {
			c.StrokeLine2(frameLine, x, c.Min.Y, x, c.Min.Y-t.length())
			c.FillText(tickLetters(draw.XCenter, draw.YTop), vg.Point{X: x, Y: c.Min.Y - tickLength - tickGap}, t.label)
		}
	}
	for _, t := range f.left.ticks {
		if y := c.Y(f.y.along(t.place)); f.y.holds(t.place) {
			c.StrokeLine2(frameLine, c.Min.X, y, c.Min.X-t.length(), y)
			c.FillText(tickLetters(draw.XRight, -0.4), vg.Point{X: c.Min.X - tickLength - tickGap, Y: y}, t.label)
		}
	}
	c.FillText(f.bottom.style, vg.Point{X: c.Center().X, Y: f.box.Min.Y}, f.bottom.label)
	upright := f.left.style
	upright.Rotation, upright.YAlign = math.Pi/2, draw.YTop
	middle := min(c.Center().Y, f.box.Max.Y-upright.Width(f.left.label)/2) // a long label reaches down beside the numbers
	c.FillText(upright, vg.Point{X: f.box.Min.X, Y: middle}, f.left.label)
}

func (f *figure) drawGrid(c draw.Canvas) {
	for _, t := range f.bottom.ticks {
		x := c.X(f.x.along(t.place))
		c.StrokeLine2(gridLine, x, c.Min.Y, x, c.Max.Y)
	}
	for _, t := range f.left.ticks {
		y := c.Y(f.y.along(t.place))
		c.StrokeLine2(gridLine, c.Min.X, y, c.Max.X, y)
	}
}
