package terminal

import (
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

// Calculation writes a sheet as a person reads it: headings, prose, inputs, results and checks.
func (w *Writer) Calculation(o *sheet.Outcome) {
	file, results := o.Sheet.File, o.Results
	started, gapDue, lastLine := false, false, 0
	begin := func() {
		if started && gapDue {
			w.Line()
		}
		started, gapDue = true, false
	}
	for _, step := range o.Steps {
		span := step.Stmt.Extent()
		gapDue, lastLine = gapDue || file.Line(span.Start) > lastLine+1, file.Line(span.End)
		switch s := step.Stmt.(type) {
		case *syntax.Heading:
			gapDue = true
			begin()
			w.heading(s)
		case *syntax.Prose:
			begin()
			w.Line(w.Styled(Plain, proseText(s, step)))
		case *syntax.Define:
			if s.Result == nil && !step.Failed && len(step.Defines) == 1 && s.IsInput() {
				begin()
				input := step.Defines[0]
				w.Value(input.Name+" := ", input.Value, AsTyped(input.Value, step.Settings.Style), s.Description)
			}
		}
		for _, r := range results[:len(step.Shown)] {
			begin()
			w.Result(r)
		}
		results = results[len(step.Shown):]
		for _, verdict := range step.Verdicts {
			begin()
			w.Verdict(verdict)
		}
	}
	w.Flush()
}

func (w *Writer) heading(h *syntax.Heading) {
	w.Line(w.Styled(Bold, h.Text))
	if h.Level <= 2 {
		w.Line(w.Styled(Faint, strings.Repeat([]string{"=", "-"}[h.Level-1], source.Width(h.Text))))
	}
}

func proseText(p *syntax.Prose, step *eval.Step) string {
	var text strings.Builder
	for i, part := range p.Parts {
		switch values := step.Prose[p]; {
		case part.X == nil:
			text.WriteString(part.Text)
		case values != nil:
			text.WriteString(step.Settings.Prose(values[i]))
		case variableIn(step, part.X) != nil: // another part has failed
			text.WriteString(step.Settings.Prose(variableIn(step, part.X)))
		default:
			text.WriteString("?")
		}
	}
	return text.String()
}

// variableIn returns the value of a variable that a line of prose reads, or nil for any other expression.
func variableIn(step *eval.Step, x syntax.Expr) value.Value {
	_, isProse := step.Stmt.(*syntax.Prose)
	for _, d := range step.Uses {
		if name, ok := x.(*syntax.Name); ok && isProse && !d.Unit && d.Name == name.Text {
			return d.Value
		}
	}
	return nil
}

// Result writes name = value, with its description.
func (w *Writer) Result(r *sheet.Result) {
	w.Value(r.Name+" = ", r.Value, r.Style, syntax.Description(r.Stmt))
}

// Verdict writes a check, whether it passed, and its utilisation.
func (w *Writer) Verdict(v *eval.Verdict) {
	word := w.Styled(Green, "ok")
	if !v.Passed {
		word = w.Styled(Red, "FAILED")
	}
	word += v.Summary(", utilisation ")
	w.Line("check ", w.Styled(Plain, v.Text()), ": ", word, "  ", w.Styled(Faint, v.Stmt.Description))
}
