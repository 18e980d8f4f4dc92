package report

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	extended "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// A proseLine is a line of Markdown that waits for the others of its run.
type proseLine struct {
	*syntax.Prose
	values []span // for each part that is an expression
	apart  bool   // an empty line stands before it
}

// The number of a filled-in value stands between these marks while Markdown is parsed, so that the value stays text.
const valueStart, valueEnd = "\ue000", "\ue001"

func (p *part) prose(stmt *syntax.Prose) {
	line := proseLine{Prose: stmt, apart: p.afterEmptyLine(stmt)}
	for i, piece := range stmt.Parts {
		switch values := p.step.Prose[stmt]; {
		case piece.X == nil:
		case values != nil:
			line.values = append(line.values, p.spanOf(values[i], p.step.Settings.Style))
		case stmt == p.step.Stmt:
			line.values = append(line.values, p.unfilled(piece.X))
		default: // in a loop or function it has no one value
			line.values = append(line.values, span{math: p.style.Expr(piece.X)})
		}
	}
	if p.depth == 0 {
		p.proseRun = append(p.proseRun, line)
		return
	}
	for _, b := range p.markdown(proseParser(), []proseLine{line}) {
		if paragraph, ok := b.(*paragraph); ok {
			b = &formula{depth: p.depth, opens: true, remark: paragraph.text}
		}
		p.add(b)
	}
}

// unfilled stands for a part of a line of prose that failed. A variable keeps its value, and a sound formula is shown.
func (p *part) unfilled(x syntax.Expr) span {
	if v, _ := p.lookUp(x); v != nil {
		return p.spanOf(v, p.step.Settings.Style)
	}
	at := x.Extent()
	atFault := slices.ContainsFunc(p.step.Diagnostics, func(d *source.Diagnostic) bool {
		return d.File == p.file && d.Span.Start < at.End && at.Start < d.Span.End
	})
	if _, isName := x.(*syntax.Name); isName || atFault {
		return span{text: "?", look: bad | bold}
	}
	return span{math: p.style.Expr(x)}
}

func (b *builder) flushProse() {
	if run := b.proseRun; run != nil {
		b.proseRun = nil
		b.add(b.markdown(proseParser(), run)...)
	}
}

// caption reads a heading or a description. These take code and formulas, but no emphasis, which would eat the signs of 2*a*b.
func (b *builder) caption(text string, at syntax.Node) []span {
	if text == "" {
		return nil
	}
	if strings.ContainsAny(text, "`$") {
		line := &syntax.Prose{Line: syntax.Line{Span: at.Extent()}, Parts: []syntax.ProsePart{{Text: text}}}
		return b.markdown(captionParser(), []proseLine{{Prose: line}})[0].(*paragraph).text
	}
	return b.withNames(span{text: text})
}

// Neither parser knows HTML, so a tag is text like any other.
var (
	proseParser = sync.OnceValue(func() parser.Parser {
		return parser.NewParser(
			parser.WithBlockParsers(inOrder(parser.NewThematicBreakParser(), parser.NewListParser(), parser.NewListItemParser(),
				parser.NewCodeBlockParser(), parser.NewATXHeadingParser(), parser.NewFencedCodeBlockParser(),
				parser.NewBlockquoteParser(), parser.NewParagraphParser())...),
			parser.WithInlineParsers(inOrder(parser.NewCodeSpanParser(), dollarParser{}, parser.NewLinkParser(),
				parser.NewAutoLinkParser(), parser.NewEmphasisParser(), extension.NewStrikethroughParser())...),
			parser.WithParagraphTransformers(inOrder(parser.LinkReferenceParagraphTransformer, extension.NewTableParagraphTransformer())...),
			parser.WithASTTransformers(inOrder(extension.NewTableASTTransformer())...))
	})
	captionParser = sync.OnceValue(func() parser.Parser {
		return parser.NewParser(parser.WithBlockParsers(inOrder(parser.NewParagraphParser())...),
			parser.WithInlineParsers(inOrder(parser.NewCodeSpanParser(), dollarParser{})...))
	})
)

// inOrder takes goldmark's parsers and transformers, which have no type in common.
func inOrder(parts ...any) (prioritised []util.PrioritizedValue) {
	for i, part := range parts {
		prioritised = append(prioritised, util.Prioritized(part, i))
	}
	return prioritised
}

// A proseReader turns goldmark's tree into blocks.
type proseReader struct {
	*builder
	source []byte
	values []span
	lines  []proseLine
	starts []int // of those lines in the source
}

func (b *builder) markdown(p parser.Parser, lines []proseLine) []block {
	r, inFormula := &proseReader{builder: b, lines: lines}, false
	for _, line := range lines {
		if line.apart {
			r.source, inFormula = append(r.source, '\n'), false
		}
		start, values := len(r.source), line.values
		for _, piece := range line.Parts {
			if piece.X == nil {
				r.source = append(r.source, strings.ReplaceAll(piece.Text, valueStart, "\ufffd")...)
				continue
			}
			r.source = append(r.source, valueStart+strconv.Itoa(len(r.values))+valueEnd...)
			r.values, values = append(r.values, values[0]), values[1:]
		}
		// A formula between $$ is joined into one line, so that a line of it that starts with + is no list.
		typed := strings.TrimSpace(string(r.source[start:]))
		inFormula = inFormula && !strings.HasSuffix(typed, "$$") || !inFormula && strings.HasPrefix(typed, "$$") && strings.Count(typed, "$$") == 1
		if r.starts = append(r.starts, start); inFormula {
			r.source = append(r.source, ' ')
		} else {
			r.source = append(r.source, '\n')
		}
	}
	return r.blocks(p.Parse(text.NewReader(r.source)), 0)
}

// maxNesting bounds lists and quotes in each other. Deeper ones are not indented further.
const maxNesting = 6

func (r *proseReader) blocks(parent ast.Node, depth int) (blocks []block) {
	for node := parent.FirstChild(); node != nil; node = node.NextSibling() {
		if depth >= maxNesting && node.HasChildren() && node.FirstChild().Type() == ast.TypeBlock {
			blocks = append(blocks, r.blocks(node, depth)...)
			continue
		}
		switch n := node.(type) {
		case *ast.Paragraph, *ast.TextBlock:
			if b := r.paragraph(n); b != nil {
				blocks = append(blocks, b)
			}
		case *ast.Heading:
			blocks = append(blocks, &paragraph{text: r.spans(n, span{look: bold})})
		case *ast.ThematicBreak:
			blocks = append(blocks, &rule{})
		case *ast.CodeBlock, *ast.FencedCodeBlock:
			blocks = append(blocks, &code{strings.TrimRight(r.verbatim(n.Lines().Value(r.source)), "\n")})
		case *ast.Blockquote:
			blocks = append(blocks, &quote{r.blocks(n, depth+1)})
		case *ast.List:
			l := &list{first: -1}
			if n.IsOrdered() {
				l.first = n.Start
			}
			for item := n.FirstChild(); item != nil; item = item.NextSibling() {
				l.items = append(l.items, r.blocks(item, depth+1))
			}
			blocks = append(blocks, l)
		case *extended.Table:
			blocks = append(blocks, r.table(n))
		}
	}
	return blocks
}

func (r *proseReader) paragraph(n ast.Node) block {
	spans := r.spans(n, span{})
	switch formula, isFormula := n.FirstChild().(*dollarNode); {
	case len(spans) == 0:
		return nil
	case len(spans) == 1 && spans[0].picture != nil:
		return &figure{spans[0].picture, plain(spans[0].text)}
	default:
		return &paragraph{text: spans, centred: len(spans) == 1 && isFormula && formula.display}
	}
}

func (r *proseReader) table(n *extended.Table) *table {
	t := &table{columns: make([]column, len(n.Alignments))}
	for line := n.FirstChild(); line != nil; line = line.NextSibling() {
		cells := make([][]span, len(t.columns))
		for i, cell := 0, line.FirstChild(); cell != nil && i < len(cells); i, cell = i+1, cell.NextSibling() {
			cells[i] = r.spans(cell, span{})
			t.columns[i].right = n.Alignments[i] == extended.AlignRight
		}
		t.rows = append(t.rows, cells)
	}
	t.head, t.rows = t.rows[0], t.rows[1:]
	t.measure()
	return t
}
