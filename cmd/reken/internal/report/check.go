package report

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reken-lang/reken/cmd/reken/internal/terminal"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/lang/typeset"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// A check is one line of the summary.
type check struct {
	*eval.Verdict // nil if an error kept it from running
	line          int
	anchor        string
	subject       []span
	sides         *typeset.Box
	utilisation   span
	tolerance     *typeset.Box
}

// margin returns how much of its capacity or its tolerance a check uses.
func (c *check) margin() []span {
	if c.tolerance == nil || c.utilisation.text != "" && !c.Tolerated {
		return []span{c.utilisation}
	}
	return []span{{text: cmp.Or(when(c.utilisation.text != "", c.utilisation.text+" of "), "within "), look: cmp.Or(c.utilisation.look&bad, faint)}, {math: c.tolerance}}
}

func (c *check) verdict() span {
	switch {
	case c.Verdict == nil:
		return span{text: "not checked", look: bad | bold}
	case c.Passed:
		return span{text: "✓ passed", look: good | bold | unbroken}
	}
	return span{text: "✗ FAILED", look: bad | bold | unbroken}
}

// check adds a check where it stands, and returns its verdict if this statement gave one.
func (p *part) check(stmt *syntax.Check) *eval.Verdict {
	_, inFunction := p.step.Stmt.(*syntax.Function)
	if i := slices.IndexFunc(p.step.Verdicts, func(v *eval.Verdict) bool { return v.Stmt == stmt }); i >= 0 {
		p.judged(stmt, p.step.Verdicts[i], stmt)
		return p.step.Verdicts[i]
	}
	switch {
	case inFunction: // its verdicts stand under the lines that call it
		p.formula(stmt, p.style.Stmt(stmt))
	case p.step.Failed:
		p.judged(stmt, nil, stmt)
	default:
		p.annotate(p.formula(stmt, p.style.Stmt(stmt)), plain("not reached"))
	}
	return nil
}

// reachedCheck adds a check that stands elsewhere, as in a function that the statement calls.
func (p *part) reachedCheck(v *eval.Verdict) {
	p.depth, p.locals = 1, p.bound // its names are not this statement's
	p.judged(v.Stmt, v, nil)
	p.depth = 0
}

// judged adds a check with its numbers and its verdict. Here is the check if it stands at this place, and else nil.
func (p *part) judged(stmt *syntax.Check, v *eval.Verdict, here syntax.Stmt) {
	condition := p.style.Condition(stmt)
	c := &check{Verdict: v, line: p.line(p.step.Stmt), anchor: p.newAnchor("check"), subject: p.caption(stmt.Description, p.step.Stmt)}
	if stmt.Within != nil {
		c.tolerance = typeset.Fit(p.style.Expr(stmt.Within), summaryCell/2)
	}
	var steps []*typeset.Box
	if v != nil {
		c.sides, c.utilisation = p.sides(v), p.utilisation(v)
		last := p.style.Expr(stmt.Cond)
		for _, next := range []*typeset.Box{p.checkWithNumbers(stmt, v), c.sides} {
			if next != nil && !typeset.Same(next, last) {
				steps, last = append(steps, step("⇒", next)), next
			}
		}
	}
	f := p.formula(here, typeset.Keyword("check", condition), steps...)
	note := []span{c.verdict()}
	if c.utilisation.text != "" && v.Tolerated {
		note = append(note, span{text: "  " + c.utilisation.text + " of the tolerance"})
	} else if c.utilisation.text != "" {
		note = append(note, span{text: "  utilisation " + c.utilisation.text})
	}
	switch {
	case v == nil || v.Where == "":
	case v.Passed && c.utilisation.text == "": // nothing makes one case worse than another
		note = append(note, span{text: "\nalways; shown " + v.Where})
	default:
		note = append(note, span{text: "\nworst " + v.Where})
	}
	if here != nil {
		c.line = p.line(here)
	} else if v.File != p.file {
		note = append(note, span{text: "  (in " + filepath.Base(v.File.Name) + ")"})
	}
	if here == nil && c.subject != nil {
		p.annotate(f, c.subject)
	}
	if p.annotate(f, note); c.subject == nil {
		c.subject = []span{{math: typeset.Fit(p.style.Expr(stmt.Cond), p.room(summaryCell))}}
	}
	f.anchor, p.checks = c.anchor, append(p.checks, c)
}

// checkWithNumbers sets a check with the numbers put in, unless its governing sides say the same.
func (p *part) checkWithNumbers(stmt *syntax.Check, v *eval.Verdict) *typeset.Box {
	if stmt != p.step.Stmt {
		return nil
	}
	parts, set := []syntax.Expr{stmt.Cond}, func(s *typeset.Style) *typeset.Box { return s.Expr(stmt.Cond) }
	if c, ok := syntax.Unwrap(stmt.Cond).(*syntax.Comparison); ok {
		if len(c.Ops) == 1 && v.Left != nil && !slices.ContainsFunc(c.Operands, p.isWorkedOut) {
			return nil
		}
		if parts = c.Operands; stmt.Within == nil {
			parts = append(slices.Clip(parts), c)
		} else if c.Ops[0] == syntax.Equal {
			set = func(s *typeset.Style) *typeset.Box { return nearlyEqual(s.Side(c.Operands[0]), s.Side(c.Operands[1])) }
		}
	}
	return p.withNumbers(parts, p.step.Settings.Digits, true, set)
}

func nearlyEqual(left, right *typeset.Box) *typeset.Box {
	return typeset.Row(left, typeset.Operator("≈"), right)
}

func (p *part) isWorkedOut(e syntax.Expr) bool {
	v, _ := p.lookUp(e)
	return v == nil && !isTyped(e)
}

// sides sets the governing comparison in one unit, with enough digits to tell its sides apart.
func (p *part) sides(v *eval.Verdict) *typeset.Box {
	if v.Left == nil {
		return nil
	}
	if c, ok := syntax.Unwrap(v.Stmt.Cond).(*syntax.Comparison); ok && len(c.Ops) == 1 && v.Stmt == p.step.Stmt {
		seen := *v
		seen.ShowIn(cmp.Or(p.unitSeen(c.Operands[0]), p.unitSeen(c.Operands[1])))
		v = &seen
	}
	left, right, style := v.Left, v.Right, p.step.Settings.Style
	a, leftIsNumber := left.(value.Number)
	b, rightIsNumber := right.(value.Number)
	if leftIsNumber && rightIsNumber {
		if b.Unit == nil && b.Kind == (value.Kind{}) { // against a plain number, no degrees or per cent
			b.Unit = unit.One
		}
		if b.Unit != nil || a.Mark == unit.Literal {
			a.Dim, a.Unit = b.Dim, b.Unit
		} else {
			b.Dim, b.Unit = a.Dim, a.Unit
		}
		left, right = a, b
		if tolerance := math.Abs(a.X-b.X) / v.Utilisation; v.Tolerated && tolerance > 0 && b.X != 0 {
			style.Digits = max(style.Digits, int(min(math.Ceil(math.Log10(math.Abs(b.X)/tolerance)), value.MaxDigits-2))+1)
		}
		style.Digits = max(style.Digits, typedDigits(v, b, style))
		// Sides that look equal would contradict a failed ≤ and a passed <.
		strict := v.Op == syntax.Less || v.Op == syntax.Greater || v.Op == syntax.NotEqual
		for v.Passed == strict && a.X != b.X && style.Digits < value.MaxDigits && style.Text(a) == style.Text(b) {
			style.Digits++
		}
	}
	if v.Op == syntax.Equal && v.Stmt.Within != nil {
		return nearlyEqual(p.inline(left, style), p.inline(right, style))
	}
	return p.style.Expr(&syntax.Comparison{Operands: []syntax.Expr{p.literal(left, style), p.literal(right, style)}, Ops: []syntax.Op{v.Op}})
}

// typedDigits returns the digits of a limit that is written out, which must not be rounded, or else 0.
func typedDigits(v *eval.Verdict, limit value.Number, style value.Style) int {
	const most = 10 // with more, it was typed in another unit
	c, ok := syntax.Unwrap(v.Stmt.Cond).(*syntax.Comparison)
	if digits := terminal.AsTyped(limit, style).Digits; ok && len(c.Ops) == 1 && isTyped(c.Operands[1]) && digits <= most {
		return digits
	}
	return 0
}

// unitSeen returns the unit in which a side was last shown, if it is a variable or a field that was.
func (p *part) unitSeen(side syntax.Expr) *unit.Unit {
	if shown, ok := p.shownAs[p.subjectOf(side)]; ok {
		return shown.Unit
	}
	return nil
}

func (p *part) utilisation(v *eval.Verdict) span {
	number, found := strings.CutSuffix(v.Percent(), " %")
	if !found {
		return span{}
	}
	s := span{text: p.numberText(number) + " %", look: unbroken}
	if !v.Passed {
		s.look |= bad
	}
	if !v.Tolerated {
		s.gauge = v.Utilisation
	}
	return s
}
