package eval

import (
	"slices"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// A resolver turns one top-level statement into nodes.
type resolver struct {
	*surrounding
	scope *Scope
	stmt  syntax.Stmt
	names *namespace

	diagnostics []*source.Diagnostic
	failed      bool
	reads       []*Definition
	sets        []*Definition // of top-level variables
	unit        *Definition   // the unit that the statement defines
	shows       *show         // the result of a top-level definition
	gives       bool          // it holds a given
	acts        bool          // the code so far checks or writes

	nested  int                    // blocks and branches around the node, within its function
	literal bool                   // it is in a recorded result, which no variable affects
	factors map[syntax.Expr]bool   // quantities that are an operand of *
	chained syntax.Expr            // the left operand of the last product, which is no product of its own
	hoisted map[syntax.Expr]string // parts of a vectorize that are evaluated outside it
}

// A use says what becomes of a statement's value.
type use uint8

const (
	discarded use = iota
	optional
	required
)

func (r *resolver) place(tree syntax.Node) place { return place{r.surrounding, tree.Extent(), tree} }

// refuse reports an error, and returns a node to stand for the code.
func (r *resolver) refuse(d *source.Diagnostic) node {
	r.diagnostics, r.failed = append(r.diagnostics, d), true
	return &invalid{place{surrounding: r.surrounding, span: d.Span}}
}

func (r *resolver) exprs(trees []syntax.Expr) []node {
	nodes := make([]node, len(trees))
	for i, tree := range trees {
		nodes[i] = r.expr(tree)
	}
	return nodes
}

// expr resolves an expression whose value is needed. It returns nil for nil.
func (r *resolver) expr(tree syntax.Expr) node {
	if tree == nil {
		return nil
	}
	return r.exprFor(tree, required)
}

func (r *resolver) exprFor(tree syntax.Expr, u use) node {
	names := r.names
	names.depth++
	defer func() { names.depth-- }()
	if f := names.function; f != nil {
		f.height = max(f.height, names.depth)
	}
	at := r.place(tree)
	if name, ok := r.hoisted[tree]; ok {
		return &load{place: at, name: name, slot: names.slot(name)}
	}
	switch e := tree.(type) {
	case *syntax.Number:
		return &constant{at, numberOf(e)}
	case *syntax.String:
		return &constant{at, value.String(e.Value)}
	case *syntax.Name:
		return r.name(e)
	case *syntax.Group:
		inner := r.expr(e.X)
		if _, isCall := inner.(*call); !isCall {
			*inner.at() = at
		}
		return inner
	case *syntax.Quantity:
		return r.quantity(e, e.X, false)
	case *syntax.Convert:
		x, to := r.expr(e.X), r.unitOf(e.Unit, nil)
		if to == nil {
			return &invalid{at}
		}
		r.guardCounting(e.X, to.Mark)
		return &convert{at, x, to, r.place(e.Unit)}
	case *syntax.Unary:
		return r.unary(e)
	case *syntax.Binary:
		return r.binary(e)
	case *syntax.Comparison:
		n := &comparison{place: at, ops: e.Ops}
		r.guardCountings(e.Operands)
		for _, operand := range e.Operands {
			n.operands = append(n.operands, r.operand(operand))
		}
		return n
	case *syntax.Range:
		return &interval{at, r.expr(e.From), r.expr(e.To), r.expr(e.Step)}
	case *syntax.Lambda:
		return r.userFunction(e, "a function", e.Params, e.Body)
	case *syntax.If:
		return r.conditional(e, u)
	case *syntax.Block:
		return r.block(e, u)
	case *syntax.Call:
		return r.call(e, u)
	case *syntax.Index:
		return &index{at, r.expr(e.X), r.exprs(e.Indices)}
	case *syntax.Field:
		return &field{at, r.expr(e.X), e.Name.Text, r.place(e.Name)}
	case *syntax.Record:
		return r.record(e)
	case *syntax.Array:
		r.guardBracketedRange(e)
		elements := r.exprs(slices.Concat(e.Rows...))
		if e.Matrix {
			return folded(&arrayLiteral{at, elements, len(e.Rows), len(e.Rows[0])}, elements...)
		}
		return folded(&arrayLiteral{at, elements, len(elements), 1}, elements...)
	case *syntax.Comprehension:
		return r.comprehension(e)
	case *syntax.Table:
		return r.table(e)
	}
	return r.refuse(at.errorf("this is not an expression"))
}

func numberOf(n *syntax.Number) value.Value {
	switch {
	case n.Imaginary && n.Value == 0:
		return value.Complex{Kind: value.Zero.Kind}
	case n.Imaginary:
		return value.Complex{Z: complex(0, n.Value)}
	case n.Value == 0:
		return value.Zero
	}
	return value.Plain(n.Value)
}

// folded returns the value of a node whose operands are all constants. If it fails it is left to fail in its turn.
func folded(n node, operands ...node) node {
	for _, operand := range operands {
		if _, ok := operand.(*constant); !ok {
			return n
		}
	}
	if v, err := n.run(nil); err == nil {
		return &constant{*n.at(), v}
	}
	return n
}

func (r *resolver) unary(e *syntax.Unary) node {
	if q, ok := e.X.(*syntax.Quantity); ok && e.Op == syntax.Sub && r.hoisted[q] == "" {
		r.noteFactor(q, r.factors[e])
		n := r.quantity(q, q.X, true) // the sign belongs to the number: -5 °C
		*n.at() = r.place(e)
		return n
	}
	x := r.operand(e.X)
	switch e.Op {
	case syntax.Sub:
		return folded(&negate{r.place(e), x}, x)
	case syntax.Not:
		return &not{r.place(e), x}
	}
	return x
}

func (r *resolver) noteFactor(e syntax.Expr, isFactor bool) {
	switch e.(type) {
	case *syntax.Quantity, *syntax.Unary:
		if r.factors == nil {
			r.factors = map[syntax.Expr]bool{}
		}
		r.factors[e] = isFactor
	}
}

func (r *resolver) binary(e *syntax.Binary) node {
	if e.Op == syntax.Mul {
		r.noteFactor(e.X, true)
		r.noteFactor(e.Y, true)
	}
	plain := isProduct(e.Op) && r.chained != e && r.guardTurns(e)
	if isProduct(e.Op) {
		r.chained = syntax.Unwrap(e.X)
	}
	if e.Op == syntax.Add || e.Op == syntax.Sub {
		plain = hasTerm(e, isNonzeroNumber)
		r.guardMixedAngles(e.X, e.Y)
		r.guardMixedAngles(e.Y, e.X)
	}
	x, y := r.operand(e.X), r.operand(e.Y)
	if e.Op == syntax.And || e.Op == syntax.Or {
		return &logic{r.place(e), e.Op == syntax.Or, x, y}
	}
	addsOffset := e.Op == syntax.Add && (isScaleOffset(x) || isScaleOffset(y))
	return folded(&binary{r.place(e), e.Op, x, y, plain, addsOffset}, x, y)
}

func (r *resolver) conditional(e *syntax.If, u use) node {
	n := &conditional{place: r.place(e), cond: r.expr(e.Cond), required: u == required}
	r.nested++
	n.then = r.exprFor(e.Then, u)
	if e.Else != nil {
		n.otherwise = r.exprFor(e.Else, u)
	}
	r.nested--
	return n
}

func (r *resolver) userFunction(tree syntax.Node, name string, params []*syntax.Name, body syntax.Expr) *function {
	return r.function(tree, name, params, func() node {
		r.names.later, r.names.returns = assignedIn(body), true
		return r.expr(body)
	})
}

func (r *resolver) call(e *syntax.Call, u use) node {
	b := r.builtin(e.Func)
	if b != nil && b.Form != value.Ordinary {
		return r.specialForm(e, b, u)
	}
	r.acts = r.acts || r.isAction(e)
	r.guardAngleArguments(e)
	n := &call{place: r.place(e), callee: r.expr(e.Func), names: argumentNames(e), written: e.Args}
	for _, arg := range e.Args {
		n.args, n.byName = append(n.args, r.expr(arg.Value)), n.byName || arg.Name != nil
	}
	if _, isConstant := n.callee.(*constant); isConstant && b != nil && b.Constant == nil {
		if err := n.bind(b); err != nil {
			return r.refuse(err.(*Fault).Diagnostics[0])
		}
		if b.Rounds {
			r.guardRounding(e)
		}
		for i, place := range n.places {
			if place >= 0 && b.Param(place).Angle {
				r.guardDegrees(e.Args[i].Value)
			}
		}
	}
	return n
}

func argumentNames(e *syntax.Call) []string {
	names := make([]string, len(e.Args))
	for i, arg := range e.Args {
		if arg.Name != nil {
			names[i] = arg.Name.Text
		}
	}
	return names
}

// isAction reports whether a call is made for its effect.
func (r *resolver) isAction(e *syntax.Call) bool {
	if b := r.builtin(e.Func); b != nil {
		return b.Acts
	}
	name, ok := e.Func.(*syntax.Name)
	return ok && r.names.definition(name.Text) != nil && r.names.definition(name.Text).acts
}

func (r *resolver) specialForm(e *syntax.Call, b *value.Builtin, u use) node {
	at, args := r.place(e), make([]syntax.Expr, len(e.Args))
	for i, arg := range e.Args {
		if args[i] = arg.Value; arg.Name != nil {
			return r.refuse(r.file.Errorf(arg.Name.Span, "`%s` takes its arguments by position", b.Name).
				WithHint("it is called as `%s`", b.Signature()))
		}
	}
	if _, err := value.Bind(b.Name, b.Signature(), b.Params, false, argumentNames(e)); err != nil {
		return r.refuse(at.fail(err).(*Fault).Diagnostics[0])
	}
	switch b.Form {
	case value.Vectorises:
		return r.vectorize(e, args[0])
	case value.FallsBack:
		r.nested++
		defer func() { r.nested-- }()
		return &fallback{at, r.exprFor(args[0], u), r.exprFor(args[1], u), r.slotsOf(assignedIn(args[0]))}
	}
	return r.solve(e, b, args)
}

func (r *resolver) record(e *syntax.Record) node {
	n := &recordLiteral{place: r.place(e)}
	for _, entry := range e.Fields {
		n.names, n.values = append(n.names, entry.Name.Text), append(n.values, r.expr(entry.Value))
	}
	return n
}

func (r *resolver) table(e *syntax.Table) node {
	n := &tableLiteral{place: r.place(e), columns: make([][]node, len(e.Columns))}
	for i, column := range e.Columns {
		n.names = append(n.names, column.Name.Text)
		var u *unit.Unit
		if column.Unit != nil {
			u = r.unitOf(column.Unit, nil)
		}
		var leading value.Builder
		for _, row := range e.Rows {
			cell := r.expr(row[i])
			if u != nil {
				cell = folded(&cellInUnit{r.place(row[i]), cell, u, r.place(column.Unit)}, cell)
			}
			if literal, ok := cell.(*constant); ok && n.columns[i] == nil {
				leading.Append(literal.value)
			} else {
				n.columns[i] = append(n.columns[i], cell)
			}
		}
		n.leading = append(n.leading, leading.Array())
	}
	return n
}

// comprehension gives its variables slots of their own, so that they leave others of their name alone.
func (r *resolver) comprehension(e *syntax.Comprehension) node {
	n, names := &comprehension{place: r.place(e)}, r.names
	if names.hidden == nil {
		names.hidden = map[string]int{}
	}
	for _, clause := range e.Clauses {
		since, name := len(r.reads), clause.Name.Text
		n.over = append(n.over, r.expr(clause.Over))
		outerSlot, wasHidden := names.hidden[name]
		outer := names.defined[name]
		defer func() {
			if names.hidden[name] = outerSlot; !wasHidden {
				delete(names.hidden, name)
			}
			if names.defined[name] = outer; outer == nil {
				delete(names.defined, name)
			}
		}()
		names.hidden[name] = names.newSlot(hiddenName(0))
		delete(names.defined, name)
		_, slot := r.define(clause.Name, since)
		n.slots = append(n.slots, slot)
	}
	n.cond, n.element = r.expr(e.Cond), r.expr(e.Element)
	return n
}
