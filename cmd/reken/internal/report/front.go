package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/typeset"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

const (
	maxProblems = 20   // at the top; all are shown in place
	maxSummary  = 40   // passed checks in the summary
	maxOpening  = 3    // paragraphs before the summary
	summaryCell = 14.5 // the widest formula in the summary
)

// front puts the problems, the checks and the contents between the title and the sheet.
// A sheet with sections keeps its opening paragraphs under the title.
func (b *builder) front() {
	body, opening, overview := b.doc.blocks, 0, b.summary()
	entries := slices.DeleteFunc(slices.Clone(b.headings), func(h *heading) bool { return h.level > 2 })
	if len(entries) > 1 {
		overview = append(overview, &contents{entries})
		for ; opening < maxOpening; opening++ {
			if p, ok := body[opening].(*paragraph); !ok || strings.HasSuffix(textOf(p.text), ":") {
				break
			}
		}
	}
	b.doc.blocks = slices.Concat(b.problemList(), body[:opening], overview, body[opening:])
}

func (b *builder) problemList() []block {
	if len(b.problems) == 0 {
		return nil
	}
	top, counts := &notice{look: doubtful}, map[string]int{}
	for _, p := range b.problems {
		counts[p.kind]++
		top.look = max(top.look, p.look)
	}
	var kinds []string
	for _, kind := range []string{"error", "stale result", "warning"} {
		if counts[kind] > 0 {
			kinds = append(kinds, value.Plural(counts[kind], kind))
		}
	}
	top.message = "This sheet has " + strings.Join(kinds, ", ") + "."
	slices.SortStableFunc(b.problems, func(x, y problem) int { return int(y.look) - int(x.look) })
	t := &table{head: [][]span{plain("Line"), plain("Message")}, columns: []column{{true, 3.5}, {false, pageWidth - 3.5}}, full: true}
	for _, p := range b.problems[:min(len(b.problems), maxProblems)] {
		t.rows = append(t.rows, [][]span{lineLink(p.line, p.anchor), ticked(p.message, p.look)})
	}
	return append([]block{top, t}, leftOut(len(b.problems), maxProblems, "message")...)
}

func (b *builder) summary() []block {
	if len(b.checks) == 0 {
		return nil
	}
	var passed []*check
	failed := 0
	for _, c := range b.checks {
		if c.Verdict != nil && c.Passed {
			passed = append(passed, c)
		} else if c.Verdict != nil {
			failed++
		}
	}
	// Of very many, the passed checks that are nearest to their limit stay. One against a tolerance says less of the design.
	slices.SortStableFunc(passed, func(x, y *check) int {
		return cmp.Or(cmp.Compare(y.utilisation.gauge, x.utilisation.gauge), cmp.Compare(y.Utilisation, x.Utilisation))
	})
	omitted := map[*check]bool{}
	for _, c := range passed[min(len(passed), maxSummary):] {
		omitted[c] = true
	}
	t := &table{head: [][]span{plain("Line"), plain("Check"), plain("Values"), plain("Utilisation"), plain("Verdict")},
		columns: []column{{true, 3.1}, {false, summaryCell + 1.3}, {false, summaryCell + 1.3}, {true, 8}, {false, 5.3}}, full: true}
	for _, c := range b.checks {
		var sides []span
		if c.sides != nil {
			sides = []span{{math: typeset.Fit(c.sides, b.room(summaryCell))}}
		}
		if !omitted[c] {
			t.rows = append(t.rows, [][]span{lineLink(c.line, c.anchor), c.subject, sides, c.margin(), {c.verdict()}})
		}
	}
	blocks := []block{&paragraph{text: []span{tally(len(b.checks), len(passed), failed)}}, t}
	if remarks := b.summaryRemarks(len(omitted)); remarks != nil {
		blocks = append(blocks, &paragraph{text: []span{{text: strings.Join(remarks, " "), look: faint}}})
	}
	return blocks
}

// summaryRemarks explains what a reader of the summary alone could mistake.
func (b *builder) summaryRemarks(omitted int) (remarks []string) {
	if slices.ContainsFunc(b.checks, func(c *check) bool { return c.Verdict != nil && c.Tolerated }) {
		remarks = append(remarks, "Where a tolerance is given, the utilisation is the part of it that the difference takes.")
	}
	if slices.ContainsFunc(b.checks, func(c *check) bool { return c.Verdict != nil && c.Where != "" }) {
		remarks = append(remarks, "A check of several values shows those that govern.")
	}
	if omitted > 0 {
		remarks = append(remarks, fmt.Sprintf("The table leaves out the %d passed checks that are furthest from their limit.", omitted))
	}
	return remarks
}

func tally(all, passed, failed int) span {
	text := fmt.Sprintf("%d of %s passed", passed, value.Plural(all, "check"))
	if failed > 0 {
		text += fmt.Sprintf(", %d FAILED", failed)
	}
	if unchecked := all - passed - failed; unchecked > 0 {
		text += fmt.Sprintf(", %d not checked because of an error", unchecked)
	}
	if passed < all {
		return span{text: text + ".", look: bad | bold}
	}
	return span{text: text + ".", look: good | bold}
}

// sign writes what the report was made with and from. The hashes are those of the files' bytes, as sha256sum gives them.
func (b *builder) sign() {
	data, err := b.file.Encode(b.file.Text)
	if err != nil {
		data = []byte(b.file.Text)
	}
	hash := fmt.Sprintf("%x", sha256.Sum256(data))
	b.doc.stamp = "reken " + b.Version + " · " + b.doc.name + " · " + hash[:12]
	b.doc.colophon = []string{"Calculated with reken " + b.Version + ".", b.doc.name + ": SHA-256 " + hash}
	folder := sheet.RealPath(filepath.Dir(b.file.Name))
	for _, path := range b.outcome.Files {
		name, err := filepath.Rel(folder, path)
		if data, unread := sheet.ReadFile(path); err == nil && unread == nil {
			b.doc.colophon = append(b.doc.colophon, fmt.Sprintf("%s: SHA-256 %x", filepath.ToSlash(name), sha256.Sum256(data)))
		}
	}
}
