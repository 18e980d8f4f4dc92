// Package diff compares two versions of a sheet by value.
//
// [Record] runs a version and keeps a trace: every statement of the sheet and of those that it uses or calls, with the
// definitions and files that the statement read. [Compare] then works in three passes:
//
//   - it pairs the statements of the two traces by what they mean, not by how they are laid out;
//   - it lists the pairs that differ, and the statements without a partner, as changes;
//   - it follows each result that moved back through what it read. A path ends at a value that stayed the same, so
//     a change that a max() absorbed is not blamed.
package diff

import (
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

// A Report is all that differs between two versions of a sheet.
type Report struct {
	Changes []*Change
	Results []*Result
	Checks  []*Flip
	// Added are the values of the lines that only the new version has. Their checks are among Checks.
	Added []*Result
	// Broken are the errors that only the new version has, and Mended those that only the old one has.
	Broken, Mended []*source.Diagnostic
	// Warnings say where changes and causes may be missing.
	Warnings []*source.Diagnostic
}

// Empty reports whether the versions are the same by value.
func (r *Report) Empty() bool {
	return len(r.Changes)+len(r.Results)+len(r.Checks)+len(r.Broken)+len(r.Mended) == 0
}

// A Kind is a sort of change.
type Kind string

const (
	Input     Kind = "input"   // a value that is written down
	Formula   Kind = "formula" // any other statement
	Data      Kind = "data"    // a file that a statement reads
	Added     Kind = "added"
	Removed   Kind = "removed"
	Reordered Kind = "reordered" // a definition that other lines see than before
)

// A Place is a line of a sheet.
type Place struct {
	File *source.File
	Line int
}

// A Change is something that a person did.
type Change struct {
	Kind Kind
	Name string // of what is defined, or of a data file; else the first words of the statement
	// Place is in the new version, except for a removed line. For a data file it is the line that reads it.
	Place
	OldText, NewText string // the statement in its canonical layout, or "" where there is none
	Move             *Move  // of an input or a data file, where that is known

	index int
}

// A Result is a computed value that moved.
type Result struct {
	Name string
	Place
	*Move
	Causes []*Change
}

// A Flip is a check that passes in one version and fails in the other, that is added, or that is made in one version only.
type Flip struct {
	Place
	Old, New *eval.Verdict // nil if the check was not reached or did not exist
	Style    value.Style
	Causes   []*Change
}

// Compare returns what differs between two versions. If old is nil the sheet was added, and only its values are listed.
func Compare(old, new *Trace) *Report {
	if old == nil {
		r := Compare(&Trace{Outcome: &sheet.Outcome{}, top: &run{}}, new)
		r.Changes = nil
		for _, f := range r.Checks {
			f.Causes = nil
		}
		return r
	}
	c := &comparison{old: old, new: new, report: &Report{}, known: map[changeKey]*Change{}, outlines: outlines{}}
	c.pairFamilies(old.top, new.top)
	for _, r := range new.top.family() {
		for _, n := range r.nodes {
			if r == new.top && n.partner == nil {
				c.addValues(n)
			} else if r == new.top {
				c.addResults(n)
			}
			c.addFlips(n)
		}
	}
	c.report.Broken, c.report.Mended = errorsOnlyIn(new, old), errorsOnlyIn(old, new)
	return c.report
}
