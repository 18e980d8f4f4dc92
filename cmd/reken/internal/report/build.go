package report

import (
	"context"
	"path/filepath"
	"sort"
	"strconv"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/lang/typeset"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

// A builder goes through the steps of a run once, and keeps what the front of the report tells of.
type builder struct {
	Options
	ctx     context.Context
	outcome *sheet.Outcome
	file    *source.File
	doc     *Document

	names    map[string]bool // all that the sheet calls a variable or a field
	bound    map[string]bool // the variables that it sets
	asTyped  map[string]bool
	results  map[syntax.Stmt]*sheet.Result
	shownAs  map[subject]value.Number
	borrowed map[*eval.Definition]bool // from other sheets, and read by this one
	units    map[string]*syntax.Unit

	headings []*heading
	checks   []*check
	problems []problem
	pictures map[string]*picture
	embedded int // bytes of pictures
	figures  int
	anchors  int
	proseRun []proseLine // not yet parsed
}

func newBuilder(ctx context.Context, outcome *sheet.Outcome, options Options) *builder {
	file := outcome.Sheet.File
	b := &builder{Options: options, ctx: ctx, outcome: outcome, file: file, doc: &Document{name: filepath.Base(file.Name)},
		names: map[string]bool{}, bound: map[string]bool{}, results: map[syntax.Stmt]*sheet.Result{},
		shownAs: map[subject]value.Number{}, units: map[string]*syntax.Unit{}, pictures: map[string]*picture{}}
	for _, r := range outcome.Results {
		b.results[r.Stmt] = r
	}
	b.borrowed = map[*eval.Definition]bool{}
	for _, step := range outcome.Steps {
		b.borrow(step.Uses)
	}
	variables := map[string]bool{}
	for _, stmt := range outcome.Sheet.Stmts {
		boundIn(stmt, b.bound)
		syntax.Inspect(stmt, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.Name:
				variables[n.Text], b.names[n.Text] = true, true
			case *syntax.Field:
				b.names[n.Name.Text] = true
			case *syntax.Table:
				for _, c := range n.Columns {
					b.names[c.Name.Text] = true
				}
			}
			return true
		})
	}
	b.asTyped = typeset.Lookalikes(variables)
	return b
}

// borrow notes the definitions that come from other sheets, and those that their functions read.
func (b *builder) borrow(uses []*eval.Definition) {
	for _, d := range uses {
		if d.File == b.file || b.borrowed[d] {
			continue
		}
		b.borrowed[d] = true
		if _, isFunction := d.Value.(value.Function); isFunction {
			b.borrow(d.Uses)
		}
	}
}

func (b *builder) add(blocks ...block) {
	b.flushProse()
	b.doc.blocks = append(b.doc.blocks, blocks...)
}

func (b *builder) newAnchor(kind string) string {
	b.anchors++
	return kind + "-" + strconv.Itoa(b.anchors)
}

func (b *builder) line(n syntax.Node) int { return b.file.Line(n.Extent().Start) }

func (b *builder) afterEmptyLine(n syntax.Node) bool {
	line := b.line(n)
	return line > 1 && strings.TrimSpace(b.file.Slice(b.file.LineSpan(line-1))) == ""
}

func (b *builder) body() {
	stmts, messages := b.outcome.Sheet.Stmts, b.messagesByStep()
	for i, stmt := range stmts {
		step := &eval.Step{File: b.file, Stmt: stmt, Settings: value.Settings{Style: value.DefaultStyle}, Failed: true}
		if i < len(b.outcome.Steps) {
			step = b.outcome.Steps[i]
		}
		if h, ok := stmt.(*syntax.Heading); ok {
			b.heading(h)
		} else {
			b.newPart(step).build()
		}
		for _, d := range messages[i] {
			b.notice(d, b.line(stmt))
		}
	}
	for _, d := range messages[len(stmts)] {
		b.notice(d, 1)
	}
	b.flushProse()
	if b.doc.title == nil {
		b.doc.title = plain(strings.TrimSuffix(b.doc.name, filepath.Ext(b.doc.name)))
	}
	top := 1 << 10
	for _, h := range b.headings {
		top = min(top, h.level)
	}
	for _, h := range b.headings {
		h.level = min(h.level-top+1, 5)
	}
}

// heading takes the first one for the title, if it is of the highest level and nothing stands before it.
func (b *builder) heading(h *syntax.Heading) {
	if b.flushProse(); h.Level == 1 && b.doc.title == nil && len(b.doc.blocks) == 0 {
		b.doc.title = b.caption(h.Text, h)
		return
	}
	section := &heading{level: h.Level, text: b.caption(h.Text, h), anchor: b.newAnchor("section")}
	b.headings = append(b.headings, section)
	b.add(section)
}

// messagesByStep gives each message to the statement that raised it, or else to the one that it points at.
// A false check of this sheet is left out, since its verdict says as much.
func (b *builder) messagesByStep() map[int][]*source.Diagnostic {
	owner, messages, stmts := map[*source.Diagnostic]int{}, map[int][]*source.Diagnostic{}, b.outcome.Sheet.Stmts
	for i, step := range b.outcome.Steps {
		for _, d := range step.Diagnostics {
			owner[d] = i
		}
	}
	for _, d := range b.outcome.Diagnostics {
		i, owned := owner[d]
		if !owned {
			i = max(0, sort.Search(len(stmts), func(i int) bool { return stmts[i].Extent().Start > d.Span.Start })-1)
		}
		if !owned || !isVerdictOf(d, b.outcome.Steps[i]) {
			messages[i] = append(messages[i], d)
		}
	}
	return messages
}

func isVerdictOf(d *source.Diagnostic, step *eval.Step) bool {
	for _, v := range step.Verdicts {
		if sheet.IsFalseCheck(d) && v.File == d.File && v.Stmt.Span == d.Span {
			return true
		}
	}
	return false
}

// A problem is a notice, as the top of the report lists it.
type problem struct {
	*notice
	line int
	kind string
}

// notice shows a message as the terminal does, under the statement on a line.
func (b *builder) notice(d *source.Diagnostic, line int) {
	var text strings.Builder
	source.Render(&text, d, false)
	_, detail, _ := strings.Cut(strings.TrimRight(text.String(), "\n"), "\n")
	p := problem{&notice{look: bad, anchor: b.newAnchor("message"), message: d.Message}, line, "error"}
	for piece := range strings.Lines(detail) {
		if advice, ok := strings.CutPrefix(strings.TrimSpace(piece), "= "); ok || p.advice != nil {
			p.advice = append(p.advice, advice)
		} else {
			p.excerpt += piece
		}
	}
	if p.excerpt = strings.TrimRight(p.excerpt, "\n"); d.Severity == source.Warning && d.Labels == nil {
		p.excerpt = "" // it would only repeat the formula above it
	}
	if d.File == b.file {
		p.line = b.file.Line(d.Span.Start)
	} else if d.File != nil {
		p.message = "in " + filepath.Base(d.File.Name) + ", line " + strconv.Itoa(d.File.Line(d.Span.Start)) + ": " + d.Message
	}
	switch {
	case strings.HasPrefix(d.Message, "stale result: "):
		p.look, p.kind = doubtful, "stale result"
	case d.Severity == source.Warning:
		p.look, p.kind, p.message = doubtful, "warning", "warning: "+p.message
	default:
		p.message = "error: " + p.message
	}
	b.problems = append(b.problems, p)
	b.add(p.notice)
}

// warn notes what the report cannot show, for the one who makes it.
func (b *builder) warn(at syntax.Node, format string, args ...any) *source.Diagnostic {
	d := b.file.Warningf(at.Extent(), format, args...)
	b.doc.Warnings = append(b.doc.Warnings, d)
	return d
}
