// Package worksheet reads the files of Mathcad Prime and of Mathcad 13 to 15 into one model.
//
// A Prime file is a zip of XML parts; a classic one is a single XML file, perhaps gzipped. Both become a list of
// [Region] values in the order of evaluation. Formulas stay trees of elements, since the two formats spell them
// almost alike. Nothing of the metadata is read, so authors and their paths cannot reach a port.
package worksheet

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strconv"
	"strings"
)

// maxSize bounds a file, and also all that is unpacked from it.
const maxSize = 256 << 20

// A Worksheet is the content of one file.
type Worksheet struct {
	Prime            bool
	Regions          []*Region
	Origin           int
	TOL, CTOL        string
	ZeroOverZero     bool // 0/0 is 0, and no error
	StringsUseOrigin bool
	USUnits          bool
}

// A Kind says which fields of a Region matter.
type Kind uint8

const (
	Math       Kind = iota // Formula, Result, Error, Outdated, Disabled, Role
	Text                   // Paragraphs
	Area                   // Name, Regions
	SolveBlock             // Regions
	Plot                   // Traces
	Include                // Name is the path; Regions are the copy that Prime keeps
	Foreign                // Name says what it is; Outputs, Opaque; Regions are its formulas
	Picture                // Name says what it is
)

// A Region is one item on the page.
type Region struct {
	Kind Kind
	Box  Box
	Name string

	Formula  *Node
	Result   *Node  // the value that Mathcad stored, or nil
	Error    string // what Mathcad reported instead
	Outdated bool   // Mathcad had not recalculated it
	Disabled bool
	Role     string // in a solve block: guess-value, constraint or solver

	Paragraphs []Paragraph
	Regions    []*Region
	Traces     []Trace
	Outputs    []*Node // the names that it defines
	Opaque     bool    // it may define any name
}

// A Box is a place on the page. Only boxes in one list of regions can be compared.
type Box struct {
	Left, Top, Width, Height float64
	Baseline                 float64 // 0 in Prime
}

// A Trace is one curve of a plot. Each unit may be nil.
type Trace struct{ X, XUnit, Y, YUnit *Node }

var (
	errTooLarge = fmt.Errorf("it holds more than %d MiB; remove large pictures or data in Mathcad, and save it again", maxSize>>20)
	errBinary   = errors.New("it is in the binary format of Mathcad 12 and earlier; open it in Mathcad 13 to 15 and save it as .xmcd")
	errLocked   = errors.New("it is encrypted or protected by a password; remove the protection in Mathcad, and save it again")
	errUnknown  = errors.New("it is not a worksheet of Mathcad Prime (.mcdx, .mctx) or of Mathcad 13 to 15 (.xmcd, .xmcdz)")
)

func damaged(cause string) error {
	return fmt.Errorf("it is damaged (%s); open it in Mathcad and save it again, or use an earlier copy", cause)
}

// Read reads a worksheet in any of the formats. Its errors complete the sentence "cannot import FILE: …".
func Read(data []byte) (*Worksheet, error) { return read(data, maxSize) }

func read(data []byte, limit int64) (*Worksheet, error) {
	b := &budget{bytes: limit, elements: maxElements}
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	switch {
	case int64(len(data)) > limit:
		return nil, errTooLarge
	case len(data) == 0:
		return nil, errors.New("it is empty")
	case starts("PK"):
		return readPrime(data, b)
	case starts(".MCAD"):
		return nil, errBinary
	case starts("\xd0\xcf\x11\xe0"): // a compound file, in which Windows keeps both
		if bytes.Contains(data, []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00")) {
			return nil, errLocked
		}
		return nil, errBinary
	case starts("\x1f\x8b"):
		packed, err := gzip.NewReader(bytes.NewReader(data))
		if err != nil {
			return nil, damaged("it cannot be unpacked")
		}
		if data, err = b.unpack(packed); err != nil {
			return nil, err
		}
	}
	if !bytes.HasPrefix(bytes.TrimLeft(data, "\xef\xbb\xbf\xff\xfe\x00 \t\r\n"), []byte("<")) {
		return nil, errUnknown
	}
	root, err := b.parse(data)
	if err != nil {
		return nil, err
	}
	if root.Tag != "worksheet" || root.Child("regions") == nil {
		return nil, errUnknown
	}
	w := &Worksheet{Regions: classicRegions(root.Child("regions"))}
	w.readSettings(root.Child("settings").Child("calculation"))
	return w, nil
}

// A budget is what one file may still use.
type budget struct {
	bytes    int64
	elements int
}

func (b *budget) unpack(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, b.bytes+1))
	if b.bytes -= int64(len(data)); b.bytes < 0 {
		return nil, errTooLarge
	}
	if err != nil {
		return nil, damaged("it cannot be unpacked")
	}
	return data, nil
}

func (w *Worksheet) readSettings(calculation *Node) {
	variables := calculation.Child("builtInVariables")
	w.Origin = int(variables.number("array-origin"))
	w.TOL, w.CTOL = variables.Attr("convergence-tolerance"), variables.Attr("constraint-tolerance")
	w.ZeroOverZero = calculation.Child("calculationBehavior").Attr("zero-over-zero") == "0"
	w.StringsUseOrigin = calculation.Child("calculationBehavior").Attr("strings-use-origin") == "true"
	w.USUnits = strings.EqualFold(calculation.Find("currentUnitSystem").Attr("name"), "us")
}

func (n *Node) number(attribute string) float64 {
	x, _ := strconv.ParseFloat(n.Attr(attribute), 64)
	return x
}

// referencedPath finds the worksheet that a reference names.
func referencedPath(reference *Node) (path string) {
	reference.Walk(func(n *Node) bool {
		texts := []string{n.Text}
		for _, a := range n.attrs {
			texts = append(texts, a.Value)
		}
		for _, text := range texts {
			text = strings.TrimSpace(text)
			if dot := strings.LastIndexByte(text, '.'); dot >= 0 && path == "" {
				if suffix := strings.ToLower(text[dot:]); strings.Contains(suffix, "mcd") || strings.Contains(suffix, "mct") {
					path = text
				}
			}
		}
		return true
	})
	if plain, err := url.PathUnescape(path); err == nil {
		path = plain
	}
	if rest, ok := strings.CutPrefix(path, "file:"); ok {
		path = strings.TrimLeft(rest, "/")
	}
	return path
}
