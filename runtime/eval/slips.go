package eval

import (
	"math"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// This file and the other slips files warn of code that is valid, and whose dimensions agree, but that is nearly always a slip.
// Each hint gives a spelling that is quiet.

// warnf gives the message and the hint the same arguments.
func (r *resolver) warnf(at syntax.Node, message, hint string, args ...any) {
	r.diagnostics = append(r.diagnostics, r.file.Warningf(at.Extent(), message, args...).WithHint(hint, args...))
}

// known returns the number that a literal, a constant or a variable of the sheet stands for.
func (r *resolver) known(e syntax.Expr) (n value.Number, ok bool) {
	switch e := syntax.Unwrap(e).(type) {
	case *syntax.Number:
		n, ok = numberOf(e).(value.Number)
	case *syntax.Quantity:
		u, err := r.settings.Units.Compose(e.Unit)
		if n, ok = r.known(e.X); ok && err == nil {
			return value.In(n.X, u), true
		}
		return n, false
	case *syntax.Name:
		if d := r.names.definition(e.Text); d != nil {
			n, ok = d.Value.(value.Number)
		} else if b := r.machine.Library.Lookup(e.Text); b != nil {
			n, ok = b.Constant.(value.Number)
		} else if u := r.settings.Units.Alone(e.Text); u != nil {
			n, ok = value.In(1, u), true
		}
	}
	return n, ok
}

// knownNumbers is known for arrays too. Of a range it returns the ends and the step.
func (r *resolver) knownNumbers(e syntax.Expr) (floats []float64, kind value.Kind, ok bool) {
	var held value.Value
	var parts []syntax.Expr
	switch e := syntax.Unwrap(e).(type) {
	case *syntax.Name:
		held = r.names.valueOf(e)
	case *syntax.Field:
		switch x := r.names.valueOf(e.X).(type) {
		case *value.Table:
			held = x.Get(e.Name.Text)
		case *value.Record:
			held = x.Get(e.Name.Text)
		}
	case *syntax.Array:
		parts = slices.Concat(e.Rows...)
	case *syntax.Range:
		parts = []syntax.Expr{e.From, e.To, e.Step}
	}
	if floats, kind, ok := numbersIn(held); ok {
		return floats, kind, len(floats) <= maxInspected
	} else if parts == nil {
		parts = []syntax.Expr{e}
	}
	for _, part := range parts {
		n, ok := r.known(part)
		if !ok || n.Computed() != kind && floats != nil {
			return nil, kind, false
		}
		floats, kind = append(floats, n.X), n.Computed()
	}
	return floats, kind, true
}

// maxInspected is the longest array that is searched for slips. Longer ones were not typed.
const maxInspected = 1000

// valueOf returns the value of a variable of the sheet, or nil for any other expression.
func (n *namespace) valueOf(e syntax.Expr) value.Value {
	if name, ok := e.(*syntax.Name); ok && n.definition(name.Text) != nil {
		return n.definition(name.Text).Value
	}
	return nil
}

// numbersIn returns the magnitudes in a real number, or in an array of one kind.
func numbersIn(v value.Value) (floats []float64, kind value.Kind, ok bool) {
	switch v := v.(type) {
	case value.Number:
		return []float64{v.X}, v.Kind, true
	case *value.Array:
		return v.Floats()
	}
	return nil, kind, false
}

// farthest returns the magnitude that is farthest from zero.
func farthest(floats []float64) (x float64) {
	for _, other := range floats {
		if math.Abs(other) > math.Abs(x) {
			x = other
		}
	}
	return x
}

// guardSides warns where two values that are compared, or chosen between, are not on the same footing.
func (p *place) guardSides(a, b value.Value) {
	if x, ok := a.(value.Number); ok {
		if y, ok := b.(value.Number); ok && (x.Unit == y.Unit || x.Dim != unit.Plain && x.Mark == y.Mark) {
			return // the usual case, which must be quick
		}
	}
	for _, pair := range [][2]value.Value{{a, b}, {b, a}} {
		floats, kind, ok := numbersIn(pair[0])
		others, otherKind, otherOK := numbersIn(pair[1])
		switch {
		case !ok || !otherOK || kind.Unit == nil:
		case kind.Dim == unit.Plain && otherKind == value.Kind{}:
			p.guardBareLimit(value.Number{X: farthest(floats), Kind: kind}, farthest(others))
		case kind.Mark == unit.OnScale && otherKind.Mark == unit.Unmarked:
			p.guardRise(value.Number{X: farthest(floats), Kind: kind}, value.Number{X: farthest(others), Kind: otherKind})
		}
	}
}

// guardSingleElement warns of sum(F) in a function that vectorize gives one element of F at a time.
func (n *call) guardSingleElement(b *value.Builtin, arg value.Value) {
	if _, single := arg.(value.Number); single && (b.Reduces || b.Params[0].Variadic) {
		n.machine.warn(n.file.Warningf(n.span, "`%s` gets a single number here, since `vectorize` takes arrays apart", b.Name).
			WithHint("to give it the whole array, call the function outside `vectorize`"))
	}
}

// guardOrigin warns of ORIGIN := 1, which in Mathcad sets the first index.
func (r *resolver) guardOrigin(s *syntax.Define) {
	if name, ok := s.Target.(*syntax.Name); ok && name.Text == "ORIGIN" {
		if n, ok := r.known(s.Value); ok && n.X != float64(r.settings.Origin) {
			r.diagnostics = append(r.diagnostics, r.file.Warningf(name.Span, "`ORIGIN` is an ordinary variable here, so indices still start at %d", r.settings.Origin).
				WithHint("write `set origin %d`", 1-r.settings.Origin))
		}
	}
}

// A factor is an operand in a chain of * and /.
type factor struct {
	syntax.Expr
	divides bool
}

func isProduct(op syntax.Op) bool {
	return op == syntax.Mul || op == syntax.ElementMul || op == syntax.Div
}

// hasTerm reports whether an expression, or one of the terms that it adds up, is of some sort.
func hasTerm(e syntax.Expr, sort func(syntax.Expr) bool) bool {
	const most = 8 // a sum of a thousand terms is asked a thousand times
	for range most {
		sum, ok := syntax.Unwrap(e).(*syntax.Binary)
		if !ok || sum.Op != syntax.Add && sum.Op != syntax.Sub {
			return sort(syntax.Unwrap(e))
		} else if e = sum.X; sort(syntax.Unwrap(sum.Y)) {
			return true
		}
	}
	return false
}

func isNonzeroNumber(e syntax.Expr) bool {
	n, ok := e.(*syntax.Number)
	return ok && n.Value != 0
}

func appendFactors(factors []factor, e syntax.Expr, divides bool) []factor {
	if product, ok := syntax.Unwrap(e).(*syntax.Binary); ok && isProduct(product.Op) {
		return appendFactors(appendFactors(factors, product.X, divides), product.Y, divides != (product.Op == syntax.Div))
	}
	return append(factors, factor{e, divides})
}

// guardBracketedRange warns of [1..3], over which a loop would run once.
func (r *resolver) guardBracketedRange(e *syntax.Array) {
	if e.Matrix || len(e.Rows) != 1 || len(e.Rows[0]) != 1 {
		return
	}
	if inner, ok := e.Rows[0][0].(*syntax.Range); ok {
		r.warnf(e, "`[%s]` has one element, which is the whole range", "write `(%[1]s)`, since a range is a vector already, or `[(%[1]s)]` to nest it",
			r.file.Slice(inner.Span))
	}
}

// guardLastLine warns where a block's value starts with a sign and leaves the definition above it unused.
func (r *resolver) guardLastLine(above, last syntax.Stmt) {
	definition, isDefinition := above.(*syntax.Define)
	if !isDefinition || !startsWithSign(r.file.Slice(last.Extent())) || r.file.Line(above.Extent().End) == r.file.Line(last.Extent().Start) {
		return
	}
	name, ok := definition.Target.(*syntax.Name)
	if ok && !slices.ContainsFunc(r.variablesIn(last), func(read namedRead) bool { return read.definition.Name == name.Text }) && r.nested == 1 {
		r.warnf(last, "this line is the value of the block, and no part of `%s`", "to continue `%s`, end its line with the operator", name.Text)
	}
}

func startsWithSign(code string) bool {
	return strings.HasPrefix(code, "-") || strings.HasPrefix(code, "+") || strings.HasPrefix(code, "−")
}
