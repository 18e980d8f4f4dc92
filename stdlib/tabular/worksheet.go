package tabular

import (
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// A display is what a number format makes of a stored number, apart from rounding it.
type display uint8

const (
	asStored  display = iota
	asPercent         // 0.05 is shown as 5%
	withSign          // 5 is shown as 5%, by a sign in quotes
	asDate
	asDuration
)

// formatNoise matches the parts of a number format that say nothing of its meaning: literal text, padding, colours and locales.
var formatNoise = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general|standaard`) })

func displayOf(code string) display {
	code = strings.ToLower(code)
	bare := formatNoise().ReplaceAllString(code, "")
	switch {
	case strings.Contains(code, "[h]") || strings.Contains(code, "[hh]") || strings.Contains(code, "[mm]") || strings.Contains(code, "[ss]"):
		return asDuration
	case strings.Contains(bare, "%"):
		return asPercent
	case strings.ContainsAny(bare, "dmyhs") && !strings.ContainsAny(bare[:strings.IndexAny(bare, "dmyhs")], "0#"):
		return asDate
	case strings.Contains(code, `\%`) || strings.Contains(code, `"%"`) || strings.Contains(code, `" %"`):
		return withSign
	}
	return asStored
}

// builtInDisplay knows the formats that ECMA-376 gives a number and no code.
func builtInDisplay(id int) display {
	switch {
	case id == 9 || id == 10:
		return asPercent
	case id == 46:
		return asDuration
	case 14 <= id && id <= 22 || 27 <= id && id <= 36 || id == 45 || id == 47 || 50 <= id && id <= 58:
		return asDate
	}
	return asStored
}

func (w *workbook) readStyles(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	err := decode(w, part, &styles)
	custom := map[int]display{}
	for _, f := range styles.Formats {
		custom[f.ID] = displayOf(f.Code)
	}
	for _, f := range styles.Cells {
		shown, ok := custom[f.ID]
		if !ok {
			shown = builtInDisplay(f.ID)
		}
		w.styles = append(w.styles, shown)
	}
	return err
}

// A storedCell is a cell, or a shared string, as the XML has it.
type storedCell struct {
	reference, kind, style string
	text, formula          []byte
	hasValue, hasFormula   bool
}

// scanCells calls end at each closing tag, with the cell or string that is being read. It stops where end returns io.EOF.
func scanCells(ctx context.Context, d *xml.Decoder, row func(number string), end func(tag string, cell *storedCell) error) error {
	var cell storedCell
	inText, inFormula, inPhonetic, depth := false, false, false, 0
	for count := 0; count%65536 != 0 || ctx.Err() == nil; count++ {
		token, err := d.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			switch token.Name.Local {
			case "row":
				row(attribute(token, "r"))
			case "c", "si":
				cell = storedCell{reference: attribute(token, "r"), kind: attribute(token, "t"), style: attribute(token, "s"),
					text: cell.text[:0], formula: cell.formula[:0]}
			case "v", "t":
				inText, cell.hasValue = !inPhonetic, true
			case "f":
				inFormula, cell.hasFormula = true, true
			case "rPh":
				inPhonetic = true
			}
		case xml.CharData:
			if inText {
				cell.text = append(cell.text, token...)
			} else if inFormula {
				cell.formula = append(cell.formula, token...)
			}
		case xml.EndElement:
			depth, inText, inFormula, inPhonetic = depth-1, false, false, inPhonetic && token.Name.Local != "rPh"
			if err = end(token.Name.Local, &cell); err == io.EOF || err == nil && depth == 0 {
				return nil
			}
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

var escapedCharacter = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`) })

// unescaped restores the characters that XML cannot hold, which a workbook writes as _x000D_.
func unescaped(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter().ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16)
		return string(rune(r))
	})
}

func (w *workbook) readStrings(ctx context.Context, d *xml.Decoder) error {
	return scanCells(ctx, d, func(string) {}, func(tag string, cell *storedCell) error {
		if tag == "si" {
			w.strings = append(w.strings, unescaped(string(cell.text)))
		}
		if len(w.strings) > maxCells {
			return errorf("%s has more than the limit of %d million texts", w.name, maxCells/1_000_000)
		}
		return nil
	})
}

// readRows fills a grid, with at most limit rows unless that is negative.
func (w *workbook) readRows(ctx context.Context, d *xml.Decoder, g *grid, limit int) error {
	var cells []Cell
	number, previous, column := 0, 0, 0
	startRow := func(stated string) {
		cells, column, number = cells[:0], 0, number+1
		if n, err := strconv.Atoi(stated); err == nil {
			number = n
		}
	}
	return scanCells(ctx, d, startRow, func(tag string, stored *storedCell) error {
		switch tag {
		case "c":
			if column++; stored.reference != "" {
				column = columnNumber(stored.reference)
			}
			if column <= len(cells) || column > maxColumns {
				return errDamaged
			}
			cell, err := w.cellOf(stored)
			if cell.Kind == Number && stored.hasFormula && sumsColumn(string(stored.formula), column) {
				g.summing = append(g.summing, number)
			}
			if cell.Kind != Empty {
				cells = append(append(cells, make([]Cell, column-1-len(cells))...), cell)
			}
			return err
		case "row":
			added, err := g.add(number, previous, cells)
			if cells = cells[:0]; added {
				previous = number
			}
			if len(g.rows) == limit {
				return io.EOF
			}
			return err
		case "sheetData":
			return io.EOF
		}
		return nil
	})
}

func (w *workbook) cellOf(stored *storedCell) (Cell, error) {
	text := string(stored.text)
	isString := stored.kind == "str" || stored.kind == "inlineStr"
	switch {
	case stored.hasFormula && (text == "" && !(isString && stored.hasValue) || text == "0" && w.provisional):
		return Cell{Kind: uncomputed}, nil
	case text == "" || isString || stored.kind == "e" || stored.kind == "d":
		return textCell(unescaped(text)), nil
	case stored.kind == "b":
		if text == "1" || text == "true" {
			return Cell{Kind: Truth, Number: 1}, nil
		}
		return Cell{Kind: Truth}, nil
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	switch {
	case err != nil || x-x != 0:
		return textCell(text), nil
	case stored.kind == "s" && (x < 0 || x >= float64(len(w.strings))):
		return Cell{}, errDamaged
	case stored.kind == "s":
		return textCell(w.strings[int(x)]), nil
	}
	shown := asStored
	if stored.style == "" {
		stored.style = "0"
	}
	if style, err := strconv.Atoi(stored.style); err == nil && 0 <= style && style < len(w.styles) {
		shown = w.styles[style]
	}
	return w.numberShown(x, shown), nil
}

func (w *workbook) numberShown(x float64, shown display) Cell {
	const day, lastDay = 86400, 2958465 // 9999-12-31
	switch {
	case shown == asPercent && math.Abs(x) < 1e300:
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
		power, _ := strconv.Atoi(exponent)
		x, _ = strconv.ParseFloat(mantissa+"e"+strconv.Itoa(power+2), 64) // 0.07*100 is not 7
		return Cell{Number, x, "%"}
	case shown == withSign:
		return Cell{Number, x, "%"}
	case shown != asDate && shown != asDuration || x < 0 || x > lastDay:
		return Cell{Kind: Number, Number: x}
	}
	elapsed := int64(math.Round(x * day * 1000))
	moment := w.dateOf(int(elapsed / (day * 1000))).Add(time.Duration(elapsed%(day*1000)) * time.Millisecond)
	switch {
	case shown == asDuration || x < 1:
		return Cell{Kind: Text, Text: fmt.Sprintf("%02d", elapsed/3600_000) + moment.Format(":04:05.999")}
	case elapsed%(day*1000) == 0:
		return Cell{Kind: Text, Text: moment.Format(time.DateOnly)}
	}
	return Cell{Kind: Text, Text: moment.Format(time.DateTime + ".999")}
}

// dateOf returns the day with a serial number. From 1900, Excel counts a 29 February that never was as day 60.
func (w *workbook) dateOf(serial int) time.Time {
	if w.from1904 {
		return time.Date(1904, 1, 1+serial, 0, 0, 0, 0, time.UTC)
	} else if serial > 60 {
		serial--
	}
	return time.Date(1900, 1, serial, 0, 0, 0, 0, time.UTC)
}

// columnNumber returns the column of a reference such as AB7, counted from 1, or 0 if it has none.
func columnNumber(reference string) (number int) {
	for _, r := range strings.ToUpper(strings.TrimRight(reference, "0123456789")) {
		if r < 'A' || r > 'Z' || number > maxColumns {
			return 0
		}
		number = 26*number + int(r-'A') + 1
	}
	return number
}
