package lsp

import (
	"cmp"
	"slices"
	"strings"

	"github.com/reken-lang/reken/cmd/reken/internal/assist"
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/value"
)

// inlayHints shows the values that the text does not: of definitions, of results that are missing or stale, of checks and in prose.
func (v *view) inlayHints(p *params) (any, error) {
	span, outcome := spanOf(v.file, p.Range), v.run.outcome()
	hints := []inlayHint{}
	add := func(offset int, label string) {
		if span.Start <= offset && offset <= span.End {
			hints = append(hints, inlayHint{positionOf(v.file, offset), label, true})
		}
	}
	for _, r := range outcome.Results {
		switch text := assist.Brief(r.Value, r.Style); {
		case r.Stale:
			add(r.Result.End, "is now "+text)
		case r.Result.Unit != nil:
			add(r.Result.End, "→ "+text)
		case r.Recorded == nil:
			add(r.Result.End, text)
		}
	}
	for _, step := range outcome.Steps {
		if label := definedValues(step); label != "" {
			add(step.Stmt.Extent().End, label)
		}
		for _, verdict := range step.Verdicts {
			if verdict.File == v.file && verdict.Stmt.Start >= step.Stmt.Extent().Start {
				add(verdict.Stmt.End, verdictText(verdict))
			} else {
				add(step.Stmt.Extent().End, verdictText(verdict)) // it stands in a function that is called here
			}
		}
		for prose, values := range step.Prose {
			for i, part := range prose.Parts {
				if part.X != nil {
					add(part.X.Extent().End, "= "+assist.Brief(values[i], step.Settings.Style))
				}
			}
		}
	}
	slices.SortStableFunc(hints, func(a, b inlayHint) int {
		return cmp.Or(a.Position.Line-b.Position.Line, a.Position.Character-b.Position.Character)
	})
	return hints, nil
}

// definedValues returns the label for a definition whose value is neither written down nor shown, or "".
func definedValues(step *eval.Step) string {
	define, ok := step.Stmt.(*syntax.Define)
	if !ok || step.Failed || define.Result != nil || define.IsInput() {
		return ""
	}
	_, isPlain := define.Target.(*syntax.Name)
	var parts []string
	for _, d := range step.Defines {
		switch {
		case d.Value == nil || value.IsCallable(d.Value):
		case isPlain && d.Name == define.Target.(*syntax.Name).Text:
			return "= " + assist.Brief(d.Value, step.Settings.Style)
		case !isPlain && touches(d.Span, define.Target.Extent()):
			parts = append(parts, d.Name+" = "+assist.Brief(d.Value, step.Settings.Style))
		}
	}
	return strings.Join(parts, ", ")
}

func verdictText(verdict *eval.Verdict) string {
	text := "ok"
	if !verdict.Passed {
		text = "FAILED"
	}
	return text + verdict.Summary(", utilisation ")
}

// outline returns the headings as a tree, with the top-level definitions under them.
func (v *view) outline(*params) (any, error) {
	type section struct {
		*documentSymbol
		level int
	}
	open := []section{{&documentSymbol{Children: []*documentSymbol{}}, 0}}
	add := func(name, detail string, kind int, whole, selected source.Span) *documentSymbol {
		symbol := &documentSymbol{name, detail, kind, rangeOf(v.file, whole), rangeOf(v.file, selected), nil}
		parent := open[len(open)-1]
		parent.Children = append(parent.Children, symbol)
		return symbol
	}
	for _, stmt := range v.tree().Stmts {
		switch s := stmt.(type) {
		case *syntax.Heading:
			for open[len(open)-1].level >= s.Level {
				open = open[:len(open)-1]
			}
			symbol := add(cmp.Or(s.Text, "(no title)"), "", symbolNamespace, s.Span, s.Span)
			open = append(open, section{symbol, s.Level})
		case *syntax.Function:
			add(s.Name.Text, s.Description, symbolFunction, s.Span, s.Name.Span)
		case *syntax.Define:
			if _, isElement := s.Target.(*syntax.Index); !isElement {
				add(v.file.Slice(s.Target.Extent()), s.Description, symbolVariable, s.Span, s.Target.Extent())
			}
		}
		for _, around := range open {
			around.Range.End = positionOf(v.file, stmt.Extent().End)
		}
	}
	return open[0].Children, nil
}
