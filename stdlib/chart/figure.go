package chart

import (
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Sizes in points. The width is that of the text on an A4 page.
const (
	pageWidth    vg.Length = 450
	pageMargin   vg.Length = 6
	usualHeight  vg.Length = 220 // of the space within the axes
	lowestHeight vg.Length = 60
	tallest      vg.Length = 290
	legendRow    vg.Length = 14
	legendSample vg.Length = 22
	legendGap    vg.Length = 16
)

var (
	frameLine = draw.LineStyle{Color: color.Gray{0x55}, Width: 0.6}
	gridLine  = draw.LineStyle{Color: color.Gray{0xe2}, Width: 0.5}
)

// A figure is a chart with its sizes worked out.
type figure struct {
	*Chart
	series []Series
	x, y   scale
	bands  *bands // nil without a colour map
	legend []legendEntry

	bottom, left ruler

	height vg.Length
	box    vg.Rectangle // the axes with their labels
}

type legendEntry struct {
	series int
	text   string
	style  text.Style
	at     vg.Point // from the top left of the legend
}

func (c *Chart) layOut() (f *figure, err error) {
	f = &figure{Chart: c, series: c.outlines()}
	if f.x, f.y, err = c.scales(f.series); err != nil {
		return nil, err
	}
	f.box.Min = vg.Point{X: pageMargin, Y: pageMargin + f.layOutLegend()}
	f.box.Max = vg.Point{X: pageWidth - 2*pageMargin, Y: f.box.Min.Y + usualHeight + 40}
	if c.Surface != nil && c.Surface.Values != nil {
		if f.bands, err = newBands(c.Surface.Values); err != nil {
			return nil, err
		}
		f.bands.levels = f.punctuated(f.bands.levels)
		f.box.Max.X -= f.bands.scaleWidth()
	}
	f.makeRoomForNotes()
	f.setAxes()
	if c.Equal {
		if err := f.equalise(); err != nil {
			return nil, err
		}
	}
	if f.height = f.box.Max.Y + 2*pageMargin; oneLine(c.Title) != "" {
		f.height += 16
	}
	f.height = vg.Length(int(f.height + 1))
	return f, nil
}

// layOutLegend sets the names in rows, and returns the height that they take.
func (f *figure) layOutLegend() (height vg.Length) {
	const width = pageWidth - 2*pageMargin
	x, rowStart := width, 0
	centre := func() {
		for i := rowStart; i < len(f.legend); i++ {
			f.legend[i].at.X += (width - x + legendGap) / 2
		}
		x, rowStart = 0, len(f.legend)
	}
	var data, scene []int
	for i, s := range f.series {
		if s.coloured() {
			data = append(data, i)
		} else if !slices.ContainsFunc(scene, func(j int) bool { return f.series[j].Name == s.Name }) {
			scene = append(scene, i)
		}
	}
	for _, i := range append(data, scene...) {
		entry := legendEntry{series: i, style: letters(9, draw.XLeft, draw.YCenter)}
		if entry.text = fitted(f.series[i].Name, &entry.style, width-legendSample-4); entry.text == "" {
			continue
		}
		length := legendSample + 4 + entry.style.Width(entry.text)
		if x+length > width {
			centre()
			height += legendRow
		}
		entry.at = vg.Point{X: x, Y: legendRow/2 - height}
		f.legend, x = append(f.legend, entry), x+length+legendGap
	}
	centre()
	return height
}

func noteLetters() text.Style { return letters(8.5, draw.XLeft, draw.YBottom) }

// makeRoomForNotes lengthens the axes where a note would run past them.
func (f *figure) makeRoomForNotes() {
	for _, note := range f.Notes {
		needed := float64((noteLetters().Width(note.Text) + 12) / (f.box.Size().X - 60))
		switch at := f.x.place(note.X); {
		case f.x.fixed || needed > 0.5:
		case note.Left:
			f.x.lo = min(f.x.lo, (at-needed*f.x.hi)/(1-needed))
		default:
			f.x.hi = max(f.x.hi, (at-needed*f.x.lo)/(1-needed))
		}
		switch at := f.y.place(note.Y); {
		case f.y.fixed:
		case note.Below:
			f.y.lo = min(f.y.lo, at-0.07*(f.y.hi-at))
		default:
			f.y.hi = max(f.y.hi, at+0.1*(at-f.y.lo))
		}
	}
}

func (c *Chart) punctuated(ticks []tick) []tick {
	for i := range ticks {
		ticks[i].label = c.number(ticks[i].label)
	}
	return ticks
}

// number returns a number's text with a true minus sign, and the chart's decimal mark.
func (c *Chart) number(text string) string {
	if c.Comma {
		text = strings.Replace(text, ".", ",", 1)
	}
	return strings.ReplaceAll(text, "-", "−")
}

// equalise gives the box the shape of the data, as far as the page allows, and lengthens an axis for the rest.
// The labels change with the box and the box with the labels, so it takes a few rounds.
func (f *figure) equalise() error {
	x, y, full := f.x, f.y, f.box
	shape := vg.Length((y.hi - y.lo) / (x.hi - x.lo))
	for round := range 12 {
		if size := f.inner().Size(); round < 3 {
			labels := f.box.Size().Sub(size)
			widest := full.Size().X - labels.X
			height := max(lowestHeight, min(widest*shape, tallest))
			spare := widest - max(2*lowestHeight, min(height/shape, widest))
			f.box.Min.X, f.box.Max.X, f.box.Max.Y = full.Min.X+spare/2, full.Max.X-spare/2, full.Min.Y+height+labels.Y
		}
		size := f.inner().Size()
		f.x, f.y = x, y
		if excess := float64(size.Y / size.X / shape); excess > 1 {
			f.y.widen(excess)
		} else {
			f.x.widen(1 / excess)
		}
		if !f.x.usable() || !f.y.usable() {
			return errNoRange
		}
		if round < 3 {
			f.setAxes()
		}
	}
	return nil
}

func (f *figure) draw(canvas vg.CanvasSizer) {
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Rectangle.Path())
	inner := draw.Canvas{Canvas: canvas, Rectangle: f.inner()}
	style := letters(11.5, draw.XCenter, draw.YTop)
	if title := fitted(f.Title, &style, pageWidth-2*pageMargin); title != "" {
		half := style.Width(title)/2 + pageMargin
		page.FillText(style, vg.Point{X: max(half, min(inner.Center().X, pageWidth-half)), Y: f.height - pageMargin}, title)
	}
	if f.Surface != nil {
		f.drawSurface(inner)
	} else {
		f.drawGrid(inner)
	}
	pens := pensFor(f.series)
	for i, s := range f.series {
		pens[i].draw(inner, f.points(inner, s.X, s.Y))
	}
	for _, note := range f.Notes {
		style, at, offset := noteLetters(), f.point(inner, note.X, note.Y), vg.Point{X: 6, Y: 2}
		if note.Left {
			style.XAlign, offset.X = draw.XRight, -6
		}
		if note.Below {
			style.YAlign, offset.Y = draw.YTop, 0
		}
		if inner.Contains(at) {
			inner.FillText(style, at.Add(offset), f.number(oneLine(note.Text)))
		}
	}
	f.drawAxes(inner)
	for _, entry := range f.legend {
		at := entry.at.Add(vg.Point{X: pageMargin, Y: f.box.Min.Y - 3})
		pens[entry.series].sample(page, at)
		page.FillText(entry.style, at.Add(vg.Point{X: legendSample + 4, Y: 1}), entry.text)
	}
}

func (f *figure) point(c draw.Canvas, x, y float64) vg.Point {
	return vg.Point{X: c.X(f.x.share(x)), Y: c.Y(f.y.share(y))}
}

func (f *figure) points(c draw.Canvas, x, y []float64) []vg.Point {
	points := make([]vg.Point, len(x))
	for i := range points {
		points[i] = f.point(c, x[i], y[i])
	}
	return points
}
