package report

import (
	"math"

	"github.com/reken-lang/reken/cmd/reken/internal/terminal"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/lang/typeset"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

// substituted sets x with numbers for its variables, or returns nil if that would tell nothing or mislead.
func (p *part) substituted(stmt syntax.Stmt, x syntax.Expr, r *sheet.Result) *typeset.Box {
	if _, isTable := r.Value.(*value.Table); isTable || stmt != p.step.Stmt {
		return nil // inside a block, variables may have changed since the statement began
	}
	if v, _ := p.lookUp(x); v != nil {
		return nil // the result is all there is to say
	}
	_, isArray := r.Value.(*value.Array)
	return p.withNumbers([]syntax.Expr{x}, r.Style.Digits, isArray, func(s *typeset.Style) *typeset.Box { return s.Side(x) })
}

// withNumbers calls set with a style that puts in numbers, with the digits that the parts need. It returns nil
// if there were none to put in, or, with allOrNone, if a variable has to stay.
func (p *part) withNumbers(parts []syntax.Expr, digits int, allOrNone bool, set func(*typeset.Style) *typeset.Box) *typeset.Box {
	shown := p.step.Settings.Style
	for _, x := range parts {
		if !p.canSubstitute(x) {
			return nil
		}
		shown.Digits = max(shown.Digits, p.digitsFor(x, digits))
	}
	style, replaced, stayed := *p.style, false, false
	style.Replace = func(e syntax.Expr) syntax.Expr {
		switch v, typed := p.lookUp(e); v.(type) {
		case value.Number, value.Complex, value.String:
			replaced = true
			if typed {
				return p.literal(v, terminal.AsTyped(v, p.step.Settings.Style))
			}
			return p.literal(v, shown)
		case *value.Array, *value.Table:
			stayed = true
		}
		return nil
	}
	if b := set(&style); replaced && !(stayed && allOrNone) {
		return b
	}
	return nil
}

// canSubstitute reports whether x has no statements and calls no solver, whose arguments are unknowns and not their guesses.
func (p *part) canSubstitute(x syntax.Expr) bool {
	can := true
	syntax.Inspect(x, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Bare, *syntax.Remark, *syntax.Prose:
		case syntax.Stmt:
			can = false
		case *syntax.Name:
			if b := p.Sheet.Library.Lookup(n.Text); b != nil && p.uses[n.Text] == nil && (b.Form == value.Solves || b.Form == value.Optimises) {
				can = false
			}
		}
		return can
	})
	return can
}

// lookUp returns the value of a variable, or of a field or an element of one, as the statement read it, and whether
// it was typed in. For any other expression, and for a name that the statement also binds, it returns nil.
func (p *part) lookUp(e syntax.Expr) (v value.Value, typed bool) {
	if shown, ok := p.shownAs[p.subjectOf(e)]; ok {
		return shown, false
	}
	switch e := e.(type) {
	case *syntax.Name:
		return p.variable(e.Text)
	case *syntax.Field:
		if v, typed = p.lookUp(e.X); v != nil {
			v, _ = value.Select(p.ctx, v, e.Name.Text)
		}
	case *syntax.Index:
		v, typed = p.lookUp(e.X)
		v = p.element(v, e.Indices)
	case *syntax.Convert:
		if v, typed = p.lookUp(e.X); v == nil {
			break
		}
		u, fault := p.step.Settings.Units.Compose(e.Unit)
		if _, isNumber := v.(value.Number); fault != nil || !isNumber {
			return nil, false
		}
		from := v.(value.Number).Unit
		v, _ = value.Convert(v, u)
		typed = typed && from != nil && from.Size() == u.Size()
	}
	return v, typed
}

func (p *part) variable(name string) (v value.Value, typed bool) {
	if p.locals[name] {
		return nil, false
	}
	d := p.uses[name]
	if d == nil {
		// A constant with a dimension, such as g, is put in. π and e read better as they are.
		if b := p.builtin(name); b != nil {
			if n, ok := b.Constant.(value.Number); ok && n.Dim != (value.Kind{}).Dim {
				return n, false
			}
		}
		return nil, false
	}
	return d.Value, isInput(d)
}

func isInput(d *eval.Definition) bool {
	definition, ok := d.Stmt.(*syntax.Define)
	if !ok {
		return false
	}
	_, named := definition.Target.(*syntax.Name)
	return named && isTyped(definition.Value)
}

// isTyped reports whether a value is simply written down.
func isTyped(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Unary:
		return isTyped(e.X)
	case *syntax.Quantity:
		return isTyped(e.X)
	case *syntax.Array:
		return len(e.Rows[0]) > 0 && len(e.Rows)*len(e.Rows[0]) <= 200 && allTyped(e.Rows)
	case *syntax.Table:
		return len(e.Rows)*len(e.Columns) <= 200 && allTyped(e.Rows)
	case *syntax.Number, *syntax.String:
		return true
	}
	return false
}

func allTyped(rows [][]syntax.Expr) bool {
	for _, row := range rows {
		for _, cell := range row {
			if !isTyped(cell) {
				return false
			}
		}
	}
	return true
}

// element returns an element of an array or a row of a table, if the indices are known and name one.
func (p *part) element(v value.Value, indices []syntax.Expr) value.Value {
	index := func(i, count int) (int, bool) {
		x, known := p.estimate(indices[i], 0)
		x -= float64(p.step.Settings.Origin)
		return int(x), known && x == math.Trunc(x) && 0 <= x && x < float64(count)
	}
	switch v := v.(type) {
	case *value.Table:
		if row, ok := index(0, v.Rows()); ok && len(indices) == 1 {
			return v.Row(row)
		}
	case *value.Array:
		row, ok := index(0, v.Rows())
		if ok && len(indices) == 1 && v.IsVector() {
			return v.At(row)
		}
		if !ok || len(indices) != 2 {
			break
		}
		if column, ok := index(1, v.Cols()); ok {
			return v.At(row*v.Cols() + column)
		}
	}
	return nil
}
