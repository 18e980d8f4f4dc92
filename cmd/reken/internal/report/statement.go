package report

import (
	"slices"

	"github.com/reken-lang/reken/cmd/reken/internal/terminal"
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/lang/typeset"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

// A part builds the blocks of one top-level statement.
type part struct {
	*builder
	step     *eval.Step
	style    *typeset.Style
	uses     map[string]*eval.Definition // the variables that it read, as they were before it
	locals   map[string]bool             // names that it sets itself, which may hide those
	outlined map[syntax.Stmt]bool        // the statements whose blocks stand line by line
	depth    int                         // of the line that is being built
}

func (b *builder) newPart(step *eval.Step) *part {
	p := &part{builder: b, step: step, uses: map[string]*eval.Definition{}, locals: map[string]bool{}, outlined: map[syntax.Stmt]bool{}}
	for _, d := range step.Uses {
		if !d.Unit {
			p.uses[d.Name] = d
		}
	}
	switch stmt := step.Stmt.(type) {
	case *syntax.Define: // its target is set only when the value is known
		boundIn(stmt.Value, p.locals)
	case *syntax.Given: // its unknowns may be defined after it
		p.locals = b.bound
	default:
		boundIn(stmt, p.locals)
	}
	p.style = &typeset.Style{DecimalComma: b.DecimalComma, AsTyped: b.asTyped, Meaning: p.meaning}
	p.style.IsUnit = func(name string) bool { return step.Settings.Units.Lookup(name) != nil }
	return p
}

// boundIn adds the names that code sets or takes as parameters.
func boundIn(code syntax.Node, names map[string]bool) {
	add := func(bound ...*syntax.Name) {
		for _, name := range bound {
			names[name.Text] = true
		}
	}
	var target func(syntax.Expr)
	target = func(e syntax.Expr) {
		switch e := e.(type) {
		case *syntax.Name:
			add(e)
		case *syntax.Index:
			target(e.X)
		case *syntax.Array:
			for _, element := range slices.Concat(e.Rows...) {
				target(element)
			}
		}
	}
	syntax.Inspect(code, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Define:
			target(n.Target)
		case *syntax.Function:
			add(n.Name)
			add(n.Params...)
		case *syntax.Lambda:
			add(n.Params...)
		case *syntax.For:
			add(n.Name)
		case *syntax.Comprehension:
			for _, clause := range n.Clauses {
				add(clause.Name)
			}
		}
		return true
	})
}

func (p *part) isVariable(name string) bool {
	return p.uses[name] != nil || p.locals[name] || p.step.Failed && p.bound[name]
}

// builtin returns what a name stands for in the library, unless a variable hides it.
func (p *part) builtin(name string) *value.Builtin {
	if p.isVariable(name) {
		return nil
	}
	return p.Sheet.Library.Lookup(name)
}

func (p *part) meaning(name string) typeset.Meaning {
	if b := p.builtin(name); b != nil && b.Constant == nil {
		return typeset.BuiltinName
	} else if b == nil && !p.isVariable(name) && p.step.Settings.Units.Alone(name) != nil {
		return typeset.UnitName
	}
	return typeset.VariableName
}

func (p *part) build() {
	told, shown := map[*eval.Verdict]bool{}, make([]*sheet.Result, len(p.step.Shown))
	for i, result := range p.step.Shown {
		shown[i] = p.results[result.Stmt]
	}
	for _, clause := range p.style.Outline(p.step.Stmt) {
		if p.depth = clause.Depth; clause.Head != nil {
			p.formula(clause.Stmt, clause.Head).opens = true
			p.outlined[clause.Stmt] = true
			continue
		}
		switch stmt := clause.Stmt.(type) {
		case *syntax.Prose:
			p.prose(stmt)
		case *syntax.Heading:
			p.add(&paragraph{text: []span{{text: stmt.Text, look: bold}}})
		case *syntax.Define, *syntax.Show, *syntax.Function, *syntax.UnitDef:
			p.equation(stmt)
		case *syntax.Check:
			told[p.check(stmt)] = true
		case *syntax.Use:
			p.use(stmt)
		case *syntax.Set:
			if stmt.Name.Text == "origin" { // the others change only how numbers are shown
				p.formula(stmt, p.style.Stmt(stmt))
			}
		default:
			if box := p.style.Stmt(stmt); box != nil {
				p.formula(stmt, box)
			}
		}
	}
	p.depth = 0
	for _, verdict := range p.step.Verdicts {
		if !told[verdict] {
			p.reachedCheck(verdict)
		}
	}
	for _, r := range shown {
		p.result(r)
	}
}

// use lists the numbers that this sheet takes from another, since a checker cannot see them anywhere else.
func (p *part) use(stmt *syntax.Use) {
	head := p.formula(stmt, p.style.Stmt(stmt))
	p.depth++
	for _, d := range p.step.Defines {
		if _, isNumber := d.Value.(value.Number); !isNumber || !p.borrowed[d] {
			continue
		}
		style := p.step.Settings.Style
		if isInput(d) {
			style = terminal.AsTyped(d.Value, style)
		}
		f := p.formula(nil, p.style.Name(d.Name), step("=", p.inline(d.Value, style)))
		p.annotate(f, p.caption(syntax.Description(d.Stmt), stmt))
		head.opens = true
	}
	p.depth--
}

// result tells of a stale result, and shows one that stands inside an expression, where its line has no room for it.
func (p *part) result(r *sheet.Result) {
	if p.results[r.Stmt] != nil {
		p.equation(r.Stmt)
	}
	if r.Stale {
		p.notice(r.StaleDiagnostic(source.Warning), r.Line())
	}
}

func (p *part) width() float64 { return p.room(pageWidth) - depthIndent*float64(p.depth) }

// formula adds a lead and its steps, with the statement's description.
func (p *part) formula(stmt syntax.Stmt, lead *typeset.Box, steps ...*typeset.Box) *formula {
	f := &formula{depth: p.depth}
	var note []span
	if stmt != nil {
		f.line, note = p.line(stmt), p.caption(syntax.Description(stmt), stmt)
		f.apart = p.depth == 0 && p.afterEmptyLine(stmt)
	}
	lines, margin := typeset.Chain(lead, steps, p.width(), p.width()), p.margin()
	if _, isCheck := stmt.(*syntax.Check); isCheck || note != nil && lines[0].Width() > margin && len(steps) > 1 {
		lines = typeset.Chain(lead, steps, p.width(), margin)
	}
	for _, line := range lines {
		f.rows = append(f.rows, row{Line: line})
	}
	if note != nil && lines[0].Width() <= margin {
		f.rows[0].note = note
	} else {
		p.annotate(f, note)
	}
	p.add(f)
	return f
}

// margin returns the widest line that leaves room for a note.
func (p *part) margin() float64 { return p.width() - p.room(pageWidth-noteStart) }

// annotate puts a note beside the last line of a formula, or under it if there is no room.
func (p *part) annotate(f *formula, note []span) {
	switch last := &f.rows[len(f.rows)-1]; {
	case note == nil:
	case last.note != nil:
		last.note = slices.Concat(last.note, plain("\n"), note)
	case last.Width() <= p.margin():
		last.note = note
	default:
		f.rows = append(f.rows, row{note: note})
	}
}

func step(sign string, b *typeset.Box) *typeset.Box { return typeset.Row(typeset.Operator(sign), b) }

// equation adds a definition or a shown expression: the formula, the same with numbers, and the result.
func (p *part) equation(stmt syntax.Stmt) {
	r := p.results[stmt]
	delete(p.results, stmt)
	if r != nil && p.figure(r) {
		return
	}
	lead, x := p.style.Sides(stmt)
	if show, ok := stmt.(*syntax.Show); ok {
		x = show.X
	}
	if convert, ok := syntax.Unwrap(x).(*syntax.Convert); ok && r != nil {
		x = convert.X // the result has the unit
	}
	if definition, ok := stmt.(*syntax.Define); ok && p.outlined[stmt] { // only the result is left, to go under the block
		lead, x, stmt = nil, definition.Target, nil
	}
	var steps []*typeset.Box
	var below []block
	formula := p.style.Side(x)
	switch literal := p.literalTable(x); {
	case lead != nil && literal != nil:
		steps, below = append(steps, typeset.Operator("≔")), literal
	case lead != nil:
		steps = append(steps, step("≔", formula))
	default:
		lead = formula
	}
	if r != nil {
		p.remember(r)
		result, blocks := p.value(r.Value, r.Style)
		numbers := p.substituted(stmt, x, r)
		if numbers != nil && !typeset.Same(numbers, result) {
			steps = append(steps, step("=", numbers))
		}
		if result != nil && !typeset.Same(result, formula) {
			steps = append(steps, step("=", typeset.Result(result)))
		}
		if result == nil && below == nil {
			steps, below = append(steps, typeset.Operator("=")), blocks
		}
	} else if p.step.Failed && asksResult(stmt) {
		steps = append(steps, step("=", typeset.Text("?")))
	}
	p.formula(stmt, lead, steps...).opens = below != nil
	p.add(below...)
}

func asksResult(stmt syntax.Stmt) bool {
	definition, defines := stmt.(*syntax.Define)
	_, shows := stmt.(*syntax.Show)
	return shows || defines && definition.Result != nil
}

// A subject is a variable, or a field of one, that a result can show.
type subject struct {
	*eval.Definition
	field string
}

func (p *part) subjectOf(e syntax.Expr) (s subject) {
	if field, ok := e.(*syntax.Field); ok {
		e, s.field = field.X, field.Name.Text
	}
	if name, ok := e.(*syntax.Name); ok && !p.locals[name.Text] {
		s.Definition = p.uses[name.Text]
	}
	return s
}

// remember keeps the unit in which a value was shown, so that later lines put in the number that the reader has seen.
// Not so for °C in the place of K: as a factor, that would be another number.
func (p *part) remember(r *sheet.Result) {
	var s subject
	var v value.Value
	switch stmt := p.step.Stmt.(type) {
	case *syntax.Define:
		if _, named := stmt.Target.(*syntax.Name); named && len(p.step.Defines) == 1 {
			s.Definition, v = p.step.Defines[0], p.step.Defines[0].Value
		}
	case *syntax.Show:
		if held, typed := p.lookUp(stmt.X); !typed { // an input is put in as it was typed
			s, v = p.subjectOf(stmt.X), held
		}
	}
	shown, isNumber := r.Value.(value.Number)
	held, holdsNumber := v.(value.Number)
	if r.Stmt == p.step.Stmt && s.Definition != nil && isNumber && holdsNumber && shown.Mark == held.Mark {
		p.shownAs[s] = shown
	}
}
