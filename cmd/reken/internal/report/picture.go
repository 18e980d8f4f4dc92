package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	_ "image/gif" // the formats of pictures in prose
	_ "image/jpeg"
	_ "image/png"
	"io"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

// A plot is a value that can draw itself.
type plot interface {
	SVG() ([]byte, error)
	PNG() ([]byte, error)
	String() string
}

// A picture is a file that a report embeds.
type picture struct {
	data          []byte
	format        string  // png, jpeg, gif or svg
	width, height float64 // in points
	alt           string
	plot          plot // if it is one, for a format that needs it as a PNG
}

func (p *picture) mediaType() string {
	if p.format == "svg" {
		return "image/svg+xml"
	}
	return "image/" + p.format
}

// plotScale gives a plot the lettering of a caption, and lets two share a page with their text.
const plotScale = 0.85

// maxEmbedded bounds the bytes of all pictures in one report.
const maxEmbedded = 200 << 20

// figure adds a result that is a plot, with its description, or else its title, as the caption.
// The call that draws it would tell a reader nothing.
func (p *part) figure(r *sheet.Result) bool {
	drawn, isPlot := r.Value.(plot)
	if !isPlot {
		return false
	}
	if commas, ok := drawn.(interface{ WithDecimalComma() value.Value }); ok && p.DecimalComma {
		drawn = commas.WithDecimalComma().(plot)
	}
	alt, description := drawn.String(), p.caption(syntax.Description(r.Stmt), r.Stmt)
	if titled, ok := drawn.(interface{ CutTitle() (value.Value, string) }); ok && description == nil {
		rest, title := titled.CutTitle()
		if drawn = rest.(plot); title != "" {
			description = p.withNames(span{text: title})
		}
	}
	var pic *picture
	data, err := drawn.SVG()
	if err == nil {
		pic, err = decodePicture(data)
	}
	if err == nil {
		err = p.embed(pic)
	}
	if err != nil {
		p.notice(p.warn(r.Stmt, "this plot cannot be drawn: %v", err), r.Line())
		return true
	}
	p.figures++
	pic.alt, pic.plot = alt, drawn
	pic.width, pic.height = plotScale*pic.width, plotScale*pic.height
	caption := []span{{text: "Figure " + strconv.Itoa(p.figures), look: bold}}
	if description != nil {
		caption = slices.Concat(caption, plain(". "), description)
	}
	p.add(&figure{pic, caption})
	return true
}

func (b *builder) embed(p *picture) error {
	if b.embedded+len(p.data) > maxEmbedded {
		return fmt.Errorf("the pictures of a report may take %d MiB together", maxEmbedded>>20)
	}
	b.embedded += len(p.data)
	return nil
}

// readPicture reads a picture that prose names, as the sheet would read any file.
func (b *builder) readPicture(address string) (*picture, error) {
	if scheme, _, found := strings.Cut(address, ":"); found && len(scheme) > 1 || strings.HasPrefix(address, "//") {
		return nil, errors.New("a report takes pictures only from files in the project")
	}
	if path, err := url.PathUnescape(address); err == nil {
		address = path
	}
	if b.pictures[address] == nil {
		data, real, err := b.Sheet.ReadFrom(b.file, address)
		if real != "" {
			b.doc.Files = append(b.doc.Files, real)
		}
		if err != nil {
			return nil, err
		}
		if b.pictures[address], err = decodePicture(data); err != nil {
			return nil, err
		}
	}
	copied := *b.pictures[address]
	return &copied, b.embed(&copied)
}

const pointsPerPixel = 0.75

func decodePicture(data []byte) (*picture, error) {
	config, format, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil || config.Width == 0 || config.Height == 0 {
		return decodeSVG(data)
	}
	return &picture{data: data, format: format, width: pointsPerPixel * float64(config.Width), height: pointsPerPixel * float64(config.Height)}, nil
}

// decodeSVG finds the size of a drawing. It refuses one with a script or one that draws on other files: a browser
// ignores those in a picture, but not every program that opens a Word or Markdown report does.
func decodeSVG(data []byte) (*picture, error) {
	var p *picture
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.Strict, decoder.CharsetReader = false, func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for {
		token, err := decoder.RawToken()
		element, starts := token.(xml.StartElement)
		switch {
		case err == io.EOF && p != nil:
			return p, nil
		case err != nil, starts && p == nil && element.Name.Local != "svg":
			return nil, errors.New("it is not a PNG, JPEG, GIF or SVG picture")
		case starts && isActive(element), starts && p == nil && outsideStyle().Match(data):
			return nil, errors.New("it holds a script, or refers to another file")
		case starts && p == nil:
			p = &picture{data: data, format: "svg"}
			p.width, p.height = svgSize(element)
		}
	}
}

var outsideStyle = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)@import|<!ENTITY[^>]*\s(SYSTEM|PUBLIC)\s|url\([\s'"]*(https?:|file:|//)`)
})

func isActive(element xml.StartElement) bool {
	return strings.EqualFold(element.Name.Local, "script") || slices.ContainsFunc(element.Attr, func(a xml.Attr) bool {
		name := strings.ToLower(a.Name.Local)
		harmless := strings.HasPrefix(a.Value, "#") || strings.HasPrefix(a.Value, "data:image/") ||
			element.Name.Local == "a" && isWebLink(a.Value)
		return strings.HasPrefix(name, "on") || (name == "href" || name == "src") && !harmless
	})
}

func svgSize(svg xml.StartElement) (width, height float64) {
	lengths := map[string]float64{}
	for _, a := range svg.Attr {
		number := strings.TrimRight(a.Value, "cimnptx")
		x, _ := strconv.ParseFloat(number, 64)
		lengths[a.Name.Local] = x * map[string]float64{"": pointsPerPixel, "px": pointsPerPixel, "pt": 1, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72}[a.Value[len(number):]]
		if a.Name.Local == "viewBox" {
			fmt.Sscan(strings.ReplaceAll(a.Value, ",", " "), &x, &x, &width, &height)
		}
	}
	for _, size := range [][2]float64{{lengths["width"], lengths["height"]}, {pointsPerPixel * width, pointsPerPixel * height}} {
		if size[0] > 0 && size[1] > 0 && value.Finite(size[0]+size[1]) {
			return size[0], size[1]
		}
	}
	return 300, 200
}
