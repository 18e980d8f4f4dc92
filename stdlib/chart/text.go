package chart

import (
	"image/color"
	"math"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

var typeface = font.Font{Typeface: "Liberation", Variant: "Sans"}

var fonts = sync.OnceValue(func() *font.Cache {
	face, _ := opentype.Parse(liberationsansregular.TTF) // part of the program
	return font.NewCache(font.Collection{{Font: typeface, Face: face}})
})

// A lettering is gonum's plain text with raised exponents, since the font has no glyph for most of them.
type lettering struct{ text.Plain }

func letters(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color: color.Gray{0x22}, Font: font.From(typeface, size),
		XAlign: x, YAlign: y, Handler: lettering{text.Plain{Fonts: fonts()}},
	}
}

// runs calls visit, if there is one, for each stretch of a line that is raised or not, and returns the width.
func (l lettering) runs(line string, f font.Font, visit func(face font.Face, at vg.Point, run string)) vg.Length {
	var x vg.Length
	for up := false; line != ""; up = !up {
		end := strings.IndexFunc(line, func(r rune) bool { return strings.ContainsRune(superscripts, r) != up })
		if end < 0 {
			end = len(line)
		}
		run, face, at := line[:end], l.Fonts.Lookup(f, f.Size), vg.Point{X: x}
		if line = line[end:]; up {
			for i, r := range []rune(superscripts) {
				run = strings.ReplaceAll(run, string(r), string([]rune("0123456789−")[i]))
			}
			face, at.Y = l.Fonts.Lookup(f, 0.72*f.Size), 0.36*f.Size
		}
		if x += face.Width(run); visit != nil && run != "" {
			visit(face, at, run)
		}
	}
	return x
}

func (l lettering) Box(line string, f font.Font) (width, height, depth vg.Length) {
	_, height, depth = l.Plain.Box("", f)
	return l.runs(line, f, nil), height, depth
}

func (l lettering) Draw(c vg.Canvas, line string, style text.Style, at vg.Point) {
	c.Push()
	defer c.Pop()
	c.SetColor(style.Color)
	if style.Rotation != 0 {
		c.Rotate(style.Rotation)
		sin, cos := math.Sincos(style.Rotation)
		at = vg.Point{X: at.Y*vg.Length(sin) + at.X*vg.Length(cos), Y: at.Y*vg.Length(cos) - at.X*vg.Length(sin)}
	}
	width, ascent, _ := l.Box(line, style.Font)
	at.X += vg.Length(style.XAlign) * width
	at.Y += vg.Length(style.YAlign)*style.Height(line) - ascent + style.Font.Size
	l.runs(line, style.Font, func(face font.Face, offset vg.Point, run string) { c.FillString(face, at.Add(offset), run) })
}

// fitted returns text as one line, and makes the style smaller or else the text shorter until it fits a width.
func fitted(line string, style *text.Style, width vg.Length) string {
	runes := []rune(oneLine(line))
	line = string(runes[:min(len(runes), 300)])
	if w := style.Width(line); w > width {
		style.Font.Size = max(7, style.Font.Size*width/w*0.99)
	}
	for n := min(len(runes), 300); n > 0 && style.Width(line) > width; n-- {
		line = string(runes[:n-1]) + "…"
	}
	return line
}
