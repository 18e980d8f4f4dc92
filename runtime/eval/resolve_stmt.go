package eval

import (
	"slices"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/value"
)

// topLevel resolves a statement of a sheet. It returns nil if there is nothing to run.
func (r *resolver) topLevel(stmt syntax.Stmt) node {
	r.names.later = assignedIn(stmt)
	switch s := stmt.(type) {
	case *syntax.Set:
		return r.set(s)
	case *syntax.UnitDef:
		return r.unitDefinition(s)
	case *syntax.Bad:
		for _, name := range s.Defines {
			r.sets = append(r.sets, &Definition{Name: name.Text, Span: name.Span})
		}
		r.spoilForBad(s)
		r.failed = true
		return &invalid{r.place(s)}
	}
	if r.scope.Interactive {
		return r.statement(stmt, optional)
	}
	return r.statement(stmt, discarded)
}

// statement returns nil for one that does nothing.
func (r *resolver) statement(stmt syntax.Stmt, u use) node {
	at := r.place(stmt)
	switch s := stmt.(type) {
	case *syntax.Define:
		return r.definition(s)
	case *syntax.Show:
		if refused := r.mistakenDefinition(s); refused != nil {
			return refused
		}
		return r.show(s, s.Result, r.operand(s.X))
	case *syntax.Function:
		since, acted := len(r.reads), r.acts
		r.acts = false
		f := r.userFunction(s, s.Name.Text, s.Params, s.Body)
		d, slot := r.define(s.Name, since)
		d.acts, r.acts = r.acts, acted
		return &assign{at, target{place: r.place(s.Name), name: s.Name.Text, slot: slot}, f}
	case *syntax.Bare:
		return r.bare(s, u)
	case *syntax.Check:
		return r.check(s)
	case *syntax.Given:
		return r.given(s)
	case *syntax.For:
		since := len(r.reads)
		n := &loop{place: at, over: r.expr(s.Over)}
		return r.loop(n, s.Body, func() { _, n.slot = r.define(s.Name, since) })
	case *syntax.While:
		n := &loop{place: at}
		return r.loop(n, s.Body, func() { n.cond = r.expr(s.Cond) })
	case *syntax.Break:
		return r.loopJump(at, errBreak)
	case *syntax.Continue:
		return r.loopJump(at, errContinue)
	case *syntax.Return:
		if !r.names.returns {
			return r.refuse(at.errorf("`return` can stand only in a function"))
		}
		for _, l := range r.names.loops {
			l.leftEarly = true
		}
		return &jump{at, errReturn, r.expr(s.Value)}
	case *syntax.Prose:
		return r.prose(s)
	case *syntax.Set, *syntax.UnitDef, *syntax.Use:
		return r.refuse(at.errorf("`set`, `unit` and `use` can stand only at the top level of a sheet").WithHint("move this line out of the block"))
	}
	return nil
}

// mistakenDefinition refuses x = 5 m and f(x) = x^2 where x or f is not defined, and returns nil for other lines.
func (r *resolver) mistakenDefinition(s *syntax.Show) node {
	name, _ := s.X.(*syntax.Name)
	noUnit := false // what follows the = reads as a unit, but is none
	if s.Result.Unit != nil {
		_, err := r.settings.Units.Compose(s.Result.Unit)
		noUnit = err != nil
	}
	if call, ok := s.X.(*syntax.Call); ok && noUnit {
		name, _ = call.Func.(*syntax.Name)
	}
	if name == nil || s.Result.Recorded == nil && !noUnit || r.names.has(name.Text) || r.scope.partial {
		return nil
	}
	if _, isFunction := r.predefined(name.Text).(*value.Builtin); r.predefined(name.Text) != nil && (!isFunction || isCall(s.X)) {
		return nil
	}
	r.define(name, len(r.reads)) // spare its uses the same error
	equals := source.Span{Start: s.Result.Start, End: s.Result.Start + 1}
	return r.refuse(r.file.Errorf(name.Span, "`%s` is not defined", name.Text).WithFix(equals, ":=").
		WithHint("`=` shows a result; to define it, write `%s :%s`", r.file.Slice(s.X.Extent()), r.file.Slice(s.Result.Span)))
}

func isBlock(e syntax.Expr) bool {
	_, ok := e.(*syntax.Block)
	return ok
}

func isText(stmt syntax.Stmt) bool {
	switch stmt.(type) {
	case *syntax.Prose, *syntax.Remark, *syntax.Heading:
		return true
	}
	return false
}

func (r *resolver) block(b *syntax.Block, u use) node {
	n := &block{place: r.place(b), required: u == required}
	last := len(b.Stmts) - 1
	for last >= 0 && isText(b.Stmts[last]) {
		last--
	}
	r.nested++
	for i, stmt := range b.Stmts {
		stmtUse := discarded
		if i == last {
			stmtUse = u
		}
		if i == last && i > 0 && u == required && r.names.function != nil {
			r.guardLastLine(b.Stmts[i-1], stmt)
		}
		if i > last && u != discarded {
			break
		}
		if code := r.statement(stmt, stmtUse); code != nil {
			n.stmts = append(n.stmts, code)
		}
	}
	r.nested--
	return n
}

func (r *resolver) bare(s *syntax.Bare, u use) node {
	code := r.exprFor(s.X, u)
	if _, reported := code.(*invalid); u != discarded || reported {
		return code
	}
	d := r.file.Errorf(s.Span, "the value of this expression goes nowhere")
	switch x := s.X.(type) {
	case *syntax.If:
		if !x.AsCall {
			return code
		}
	case *syntax.Call:
		if _, isTry := code.(*fallback); r.isAction(x) || isTry && isBlock(x.Args[0].Value) {
			return code
		}
	case *syntax.Comparison:
		return r.refuse(d.WithHint("to verify it, write `check` before it; a constraint belongs in `given { }`"))
	}
	switch {
	case startsWithSign(r.file.Slice(s.Span)):
		d.Hint = "to continue the line above, end that line with the operator"
		r.spoilPrevious(s)
	case r.names.function != nil:
		d.Hint = "only the last line of a block is its value; write `return` before it, or define a name with `:=`"
	default:
		d.WithHint("end the line with `=` to show it, or define a name with `:=`")
	}
	return r.refuse(d)
}

// spoilPrevious spoils the definition on the line above a stray continuation, since it lacks a term.
func (r *resolver) spoilPrevious(s *syntax.Bare) {
	if r.stmt != syntax.Stmt(s) {
		return
	}
	for _, d := range r.scope.newest {
		if d.File == r.file && r.file.Line(d.Stmt.Extent().End) == r.file.Line(s.Start)-1 && !d.Unit {
			r.sets = append(r.sets, &Definition{Name: d.Name, Span: d.Span})
		}
	}
}

func (r *resolver) loop(n *loop, body *syntax.Block, head func()) node {
	n.assigned, n.filled = map[int]bool{}, map[int]bool{}
	for _, outer := range r.names.loops {
		outer.nests = true
	}
	if f := r.names.function; f != nil {
		f.loops = true
	}
	r.names.loops = append(r.names.loops, n)
	r.nested++
	head()
	n.body = r.exprFor(body, discarded)
	r.nested--
	r.names.loops = r.names.loops[:len(r.names.loops)-1]
	return n
}

func (r *resolver) loopJump(at place, signal error) node {
	if len(r.names.loops) == 0 {
		return r.refuse(at.errorf("`%v` can stand only in a loop", signal))
	}
	if signal == errBreak {
		r.names.loops[len(r.names.loops)-1].leftEarly = true
	}
	return &jump{place: at, signal: signal}
}

func (r *resolver) definition(s *syntax.Define) node {
	since := len(r.reads)
	x := r.expr(s.Value)
	if f, ok := x.(*function); ok {
		if name, ok := s.Target.(*syntax.Name); ok {
			f.name = name.Text
		}
	}
	r.guardOrigin(s)
	counting := r.counting(s.Value)
	n := &assign{r.place(s), r.target(s.Target, since), x}
	if name, ok := s.Target.(*syntax.Name); ok && n.target.input == nil && r.nested == 0 {
		r.names.defined[name.Text].counting = counting
	}
	if s.Result == nil {
		return n
	}
	shown := r.show(s, s.Result, n)
	if r.stmt == syntax.Stmt(s) {
		r.shows, _ = shown.(*show)
	}
	return shown
}

// assignedBeforeShown reports whether a definition went well, and only the showing of its result failed.
func (r *resolver) assignedBeforeShown() bool { return r.shows != nil && r.shows.computed }

func (r *resolver) target(tree syntax.Expr, since int) target {
	t := target{place: r.place(tree)}
	switch e := tree.(type) {
	case *syntax.Array:
		for _, part := range slices.Concat(e.Rows...) {
			t.parts = append(t.parts, r.target(part, since))
		}
		return t
	case *syntax.Index:
		t.indices, tree = r.exprs(e.Indices), e.X
	}
	name := tree.(*syntax.Name)
	if old := r.names.definition(name.Text); old != nil && t.indices != nil {
		r.reads = append(r.reads, old)
	}
	if input := r.scope.Inputs[name.Text]; input != nil && !input.Used && r.names.function == nil {
		if input.Used, t.input = true, input; r.nested > 0 || t.indices != nil {
			r.refuse(t.errorf("`%s` cannot be replaced from outside, since this is no plain definition", name.Text).
				WithHint("define it first on a line of its own, as `%s := …`", name.Text))
		}
	}
	t.name = name.Text
	_, t.slot = r.define(name, since)
	for _, l := range r.names.loops {
		if t.indices != nil {
			l.filled[t.slot] = true
		}
	}
	return t
}
