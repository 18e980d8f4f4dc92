package cli

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/diff"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/value"
)

// A diffSection is one part of a comparison, ready for text or Markdown: rows under heads, or else lines of a patch.
type diffSection struct {
	title string
	heads []string
	rows  [][]string
	patch []string // each starts with -, + or a space
}

func (d *sheetDiff) sections() (all []diffSection) {
	moves := []string{"line", "name", "old", "new", "change"}
	inputs := diffSection{title: "Changed inputs", heads: moves}
	data := diffSection{title: "Changed data files", heads: moves}
	formulas := diffSection{title: "Changed formulas"}
	for _, c := range d.Changes {
		switch c.Kind {
		case diff.Input:
			inputs.rows = append(inputs.rows, moveRows(d.where(c.Place), c.Name, c.Name, c.Move)...)
		case diff.Data:
			data.rows = append(data.rows, moveRows(d.where(c.Place), c.Name, "", c.Move)...)
		default:
			formulas.patch = append(formulas.patch, d.patchOf(c)...)
		}
	}
	label := d.causeLabels()
	results := diffSection{title: "Results that moved", heads: append(moves, "caused by")}
	for _, r := range d.Results {
		rows := moveRows(d.where(r.Place), r.Name, r.Name, r.Move)
		rows[0] = append(rows[0], label(r.Causes))
		results.rows = append(results.rows, rows...)
	}
	checks := diffSection{title: "Checks that flipped", heads: []string{"line", "check", "old", "new", "caused by"}}
	added := diffSection{title: "Added values", heads: []string{"line", "name", "value"}}
	for _, r := range d.Added {
		for _, row := range moveRows(d.where(r.Place), r.Name, r.Name, r.Move) {
			added.rows = append(added.rows, []string{row[0], row[1], row[3]})
		}
	}
	addedChecks := diffSection{title: "Added checks", heads: []string{"line", "check", "verdict"}}
	for _, f := range d.Checks {
		if f.Old == nil && (f.New.Passed || d.old == "") {
			addedChecks.rows = append(addedChecks.rows, []string{d.where(f.Place), f.New.Text(), verdictInWords(f.New)})
			continue
		}
		checks.rows = append(checks.rows, []string{d.where(f.Place), cmp.Or(f.New, f.Old).Text(), verdictInWords(f.Old), verdictInWords(f.New), label(f.Causes)})
	}
	for _, s := range []diffSection{inputs, data, formulas, added, addedChecks, results, checks, d.errorSection("New errors", d.Broken), d.errorSection("Errors that are gone", d.Mended)} {
		if s.rows != nil || s.patch != nil {
			all = append(all, s)
		}
	}
	return all
}

// where returns a line number, after the name of its file if that is not the sheet itself.
func (d *sheetDiff) where(p diff.Place) string {
	if p.File.Name == d.old || p.File.Name == d.new {
		return strconv.Itoa(p.Line)
	}
	return fmt.Sprintf("%s:%d", d.revision.shown(p.File.Name), p.Line)
}

func (d *sheetDiff) whereInWords(p diff.Place) string {
	if where := d.where(p); strings.Contains(where, ":") {
		return where
	}
	return "line " + strconv.Itoa(p.Line)
}

// moveRows returns a row for a value, and one for each of its parts, whose paths follow a stem.
func moveRows(where, name, stem string, m *diff.Move) [][]string {
	if m == nil {
		return [][]string{{where, name, "", "", ""}}
	}
	row := func(where, name string, p diff.Part) []string {
		old, new := p.Texts(m.Style)
		if _, isPlot := p.New.(interface{ SVG() ([]byte, error) }); isPlot && old == new {
			old, new = "a plot", "another plot"
		} else if old == new {
			new = "(differs)"
		}
		shorten := inCell
		if inCell(old) == inCell(new) { // they differ in the middle
			shorten = abridged
		}
		return []string{where, name, cmp.Or(shorten(old), "(none)"), cmp.Or(shorten(new), "(none)"), percentInWords(p.Percent())}
	}
	name, stem = inCell(name), inCell(stem)
	if m.Parts == nil {
		return [][]string{row(where, name, m.Part)}
	}
	if strings.ContainsAny(stem, " */^") && !strings.HasSuffix(stem, ")") {
		stem = "(" + stem + ")"
	}
	rows := [][]string{{where, name, "", "", ""}}
	for _, p := range m.Parts {
		rows = append(rows, row("", "  "+strings.TrimPrefix(stem+p.Path, "."), p))
	}
	if rest := m.Count - len(m.Parts); rest > 0 {
		rows = append(rows, []string{"", fmt.Sprintf("  and %d more", rest), "", "", ""})
	}
	return rows
}

// inCell leaves out the middle of a text that would make the table too wide. The end of a vector has its unit.
func inCell(text string) string {
	const start, end = 20, 11
	letters := []rune(strings.Join(strings.Fields(text), " "))
	if len(letters) <= start+end+3 {
		return string(letters)
	}
	head, tail := string(letters[:start]), string(letters[len(letters)-end:])
	// A part of a number would be read as another number.
	head, tail = strings.TrimRight(head, "0123456789.-"), strings.TrimLeft(tail, "0123456789.e-")
	return strings.TrimSpace(head) + " … " + strings.TrimLeft(tail, ",; ")
}

func percentInWords(percent float64) string {
	switch {
	case math.IsNaN(percent):
		return ""
	case percent > 0:
		return "+" + value.FormatNumber(percent, 3) + " %"
	}
	return value.FormatNumber(percent, 3) + " %"
}

func verdictInWords(v *eval.Verdict) string {
	if v == nil {
		return "(not made)"
	}
	word := "ok"
	if !v.Passed {
		word = "FAILED"
	}
	return word + v.Summary(" at ")
}

// patchOf writes a changed statement. Of one with many lines, those that stayed the same at either end are left out.
func (d *sheetDiff) patchOf(c *diff.Change) []string {
	lines := func(text string) []string { return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' }) }
	old, new := lines(c.OldText), lines(c.NewText)
	title, mark := "  "+d.whereInWords(c.Place), "+ "
	switch c.Kind {
	case diff.Added:
		title += ", added"
	case diff.Removed:
		title += " of the old version, removed"
	case diff.Reordered:
		title, mark = title+", seen by other lines than before", "  "
	}
	if len(old) > 1 && len(new) > 1 && old[0] == new[0] {
		title += ", in " + c.Name
	}
	for len(old) > 0 && len(new) > 0 && old[0] == new[0] {
		old, new = old[1:], new[1:]
	}
	for len(old) > 0 && len(new) > 0 && old[len(old)-1] == new[len(new)-1] {
		old, new = old[:len(old)-1], new[:len(new)-1]
	}
	patch := []string{title}
	for _, line := range old {
		patch = append(patch, "- "+line)
	}
	for _, line := range new {
		patch = append(patch, mark+line)
	}
	return patch
}

// causeLabels returns a function that names changes, with their place where the name alone would not do.
func (d *sheetDiff) causeLabels() func([]*diff.Change) string {
	const most = 8
	count := map[string]int{}
	for _, c := range d.Changes {
		count[c.Name]++
	}
	return func(causes []*diff.Change) string {
		var names []string
		for _, c := range causes[:min(most, len(causes))] {
			elsewhere := c.File.Name != d.old && c.File.Name != d.new
			if c.Kind != diff.Data && (count[c.Name] > 1 || elsewhere) {
				names = append(names, c.Name+" ("+d.whereInWords(c.Place)+")")
			} else {
				names = append(names, c.Name)
			}
		}
		if len(causes) > most {
			names = append(names, "and more")
		}
		return strings.Join(names, ", ")
	}
}

func (d *sheetDiff) errorSection(title string, errors []*source.Diagnostic) diffSection {
	s := diffSection{title: title, heads: []string{"line", "message"}}
	for _, e := range errors {
		s.rows = append(s.rows, []string{d.where(diff.Place{File: e.File, Line: e.File.Line(e.Span.Start)}), d.revision.shownMessage(e.Message)})
	}
	return s
}
