package tabular

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
)

// maxUnpacked bounds the bytes that are read from a workbook. A million rows of ten numbers take about 400 MiB.
const maxUnpacked = 512 << 20

// A workbook is an open xlsx file. Its parts are read here and not by excelize, whose stream of rows tells neither
// a cell's type nor its format nor whether a formula has a result, and ends in silence where a sheet is damaged.
type workbook struct {
	name     string
	parts    map[string]*zip.File
	unpacked uint64

	sheets      []worksheet
	strings     []string
	styles      []display
	from1904    bool
	provisional bool // its writer could not calculate, and asks for that to be done on opening
}

type worksheet struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	ID    string `xml:"id,attr"`
	part  string
}

type relationships struct {
	List []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

// find returns the part of a type, and with an identifier unless that is empty; or "".
func (r relationships) find(folder, kind, id string) string {
	for _, link := range r.List {
		if path.Base(link.Type) == kind && (id == "" || id == link.ID) {
			if path.IsAbs(link.Target) {
				return link.Target[1:]
			}
			return path.Join(folder, link.Target)
		}
	}
	return ""
}

var errDamaged = errors.New("damaged")

// read gives the XML of a part to a function. The archive refuses a part that is larger than it declares.
func (w *workbook) read(part string, use func(*xml.Decoder) error) error {
	file := w.parts[strings.ToLower(part)]
	if file == nil {
		return errDamaged
	}
	if w.unpacked += min(file.UncompressedSize64, maxUnpacked+1); w.unpacked > maxUnpacked {
		return errorf("%s unpacks to more than the limit of %d MiB", w.name, maxUnpacked>>20)
	}
	content, err := file.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	if err := use(xml.NewDecoder(content)); err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, content) // its checksum is verified at the end
	return err
}

// decode reads one of the small parts into a struct.
func decode[T any](w *workbook, part string, into *T) error {
	if file := w.parts[strings.ToLower(part)]; file != nil && file.UncompressedSize64 > maxUnpacked/16 {
		return errorf("a part of %s unpacks to more than the limit of %d MiB", w.name, maxUnpacked/16>>20)
	}
	return w.read(part, func(d *xml.Decoder) error { return d.Decode(into) })
}

func openWorkbook(ctx context.Context, name string, data []byte) (*workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if archive == nil {
		return nil, err
	}
	w := &workbook{name: name, parts: map[string]*zip.File{}}
	for _, file := range archive.File {
		w.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	var top, links relationships
	if err := decode(w, "_rels/.rels", &top); err != nil && err != errDamaged {
		return nil, err
	}
	main := top.find("", "officeDocument", "")
	if !strings.HasSuffix(main, ".xml") || strings.HasPrefix(main, "word/") {
		return nil, errorf("%s is not an xlsx workbook; save it as xlsx or CSV", name)
	}
	var book struct {
		Sheets     []worksheet `xml:"sheets>sheet"`
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnOpening bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	folder := path.Dir(main)
	if err := errors.Join(decode(w, main, &book), decode(w, path.Join(folder, "_rels", path.Base(main)+".rels"), &links)); err != nil {
		return nil, err
	}
	w.from1904, w.provisional = book.Properties.From1904, book.Calculation.OnOpening
	for _, sheet := range book.Sheets {
		if sheet.part = links.find(folder, "worksheet", sheet.ID); sheet.part != "" {
			w.sheets = append(w.sheets, sheet)
		}
	}
	if part := links.find(folder, "styles", ""); part != "" {
		if err := w.readStyles(part); err != nil {
			return nil, err
		}
	}
	if part := links.find(folder, "sharedStrings", ""); part != "" {
		return w, w.read(part, func(d *xml.Decoder) error { return w.readStrings(ctx, d) })
	}
	return w, nil
}

func (t *Table) readWorkbook(ctx context.Context, data []byte, sheet string) error {
	name := t.name
	w, err := openWorkbook(ctx, name, data)
	if err == nil {
		err = t.chooseSheet(ctx, w, sheet)
	}
	var problem *Error
	if err == nil || ctx.Err() != nil {
		return ctx.Err()
	} else if errors.As(err, &problem) {
		return problem
	}
	return errorf("%s is damaged or cut off, and cannot be read as an xlsx workbook", name)
}

// chooseSheet reads the sheet with a name, or else the first visible one that has rows of numbers.
func (t *Table) chooseSheet(ctx context.Context, w *workbook, name string) error {
	var names []string
	chosen, chosenHasData := "", false
	for _, sheet := range w.sheets {
		names = append(names, quoted(sheet.Name))
		if name != "" && !strings.EqualFold(strings.TrimSpace(sheet.Name), strings.TrimSpace(name)) || name == "" && sheet.State != "" && sheet.State != "visible" {
			continue
		}
		g, limit := grid{name: w.name, workbook: true}, -1
		if len(w.sheets) > 1 {
			g.name += ", sheet " + quoted(sheet.Name)
		}
		if chosenHasData {
			limit = sampleRows
		}
		if err := w.read(sheet.part, func(d *xml.Decoder) error { return w.readRows(ctx, d, &g, limit) }); err != nil {
			return err
		}
		hasData := slices.ContainsFunc(g.rows, func(x row) bool {
			return x.count(func(c Cell) bool { return looksNumeric(c, func(string) bool { return false }) }) > 0
		})
		switch {
		case hasData && chosenHasData:
			t.warn(errorf("%s has numbers on several sheets; the first, %s, is read", w.name, quoted(chosen)).hint("add `sheet: %q`, or the name of another", chosen))
			return nil
		case chosen == "" || !chosenHasData && (hasData || len(t.rows) == 0):
			t.grid, chosen, chosenHasData = g, sheet.Name, hasData
		}
	}
	switch {
	case chosen != "":
		return nil
	case name != "":
		return errorf("%s has no sheet %s", w.name, quoted(name)).hint("its sheets are %s", strings.Join(names, ", "))
	}
	return errorf("%s has no visible sheet with cells", w.name)
}
