package typeset

import (
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/syntax"
)

// A Style says how formulas are set. The zero value takes every name for a variable.
type Style struct {
	// DecimalComma writes 1,5 and separates the items of a list by semicolons.
	DecimalComma bool
	// AsTyped holds the names that get no Greek letters or subscripts; see [Lookalikes].
	AsTyped map[string]bool
	// Meaning, if set, says what a name stands for.
	Meaning func(name string) Meaning
	// IsUnit, if set, knows the units whose name ends in a digit that is no power, as it is in m2.
	IsUnit func(name string) bool
	// Replace, if set, may give a literal to set in the place of an expression. It gets the brackets that it needs there.
	Replace func(syntax.Expr) syntax.Expr
}

// A Meaning is what a name stands for.
type Meaning uint8

const (
	VariableName Meaning = iota
	BuiltinName          // a function; it may have a notation of its own
	UnitName
)

func (s *Style) meaning(name string) Meaning {
	if s.Meaning == nil {
		return VariableName
	}
	return s.Meaning(name)
}

// A level says how tightly a typeset formula holds together, which is not always as its text does.
type level uint8

const (
	loose level = iota // it runs on to the right: a lambda, or cases
	converting
	disjunction
	conjunction
	negation
	comparing
	ranging // also a sum under ∑
	adding
	multiplying
	prefixed
	measured // a quantity, or a number times a power of ten
	built    // a fraction, a root or a power: an operand of anything but a power
	closed
)

// Expr sets an expression.
func (s *Style) Expr(e syntax.Expr) *Box { return s.operand(syntax.Unwrap(e), loose) }

// Side sets an expression that stands beside = or ≔, where a comparison needs brackets.
func (s *Style) Side(e syntax.Expr) *Box {
	b, holds := s.set(syntax.Unwrap(e))
	if converting < holds && holds <= comparing {
		return bracketed(b)
	}
	return b
}

// operand sets e, in brackets if it holds together less tightly than least.
func (s *Style) operand(e syntax.Expr, least level) *Box {
	b, holds := s.set(e)
	if holds < least {
		return bracketed(b)
	}
	return b
}

// following sets an operand that comes after an operator or a sign.
func (s *Style) following(e syntax.Expr, least level) *Box {
	b := s.operand(e, least)
	if b.signed() {
		return bracketed(b)
	}
	return b
}

func (s *Style) set(e syntax.Expr) (*Box, level) {
	if s.Replace != nil {
		if literal := s.Replace(e); literal != nil {
			literally := *s
			literally.Replace = nil
			return literally.set(literal)
		}
	}
	switch e := e.(type) {
	case *syntax.Number:
		return s.number(e)
	case *syntax.String:
		quoted := syntax.Quote(e.Value)
		return Phrase("“" + quoted[1:len(quoted)-1] + "”"), closed
	case *syntax.Name:
		return s.reference(e.Text), closed
	case *syntax.Quantity:
		return s.quantity(e), measured
	case *syntax.Group:
		b, holds := s.set(e.X)
		if holds < built {
			return bracketed(b), closed
		}
		return b, holds
	case *syntax.Unary:
		if e.Op == syntax.Not {
			return Keyword("not", s.operand(e.X, ranging)), negation
		}
		return Row(symbol(sign(e.Op)), s.following(e.X, prefixed)), prefixed
	case *syntax.Binary:
		return s.binary(e)
	case *syntax.Comparison:
		parts := []*Box{s.operand(e.Operands[0], ranging)}
		for i, op := range e.Ops {
			parts = append(parts, Operator(sign(op)), s.operand(e.Operands[i+1], ranging))
		}
		return Row(parts...), comparing
	case *syntax.Convert:
		return Row(s.operand(e.X, ranging), Operator("→"), s.Unit(e.Unit)), converting
	case *syntax.Range:
		b := Row(s.operand(e.From, adding), Operator("…"), s.operand(e.To, adding))
		if e.Step != nil {
			b = Row(b, Operator("step"), s.operand(e.Step, adding))
		}
		return b, ranging
	case *syntax.Lambda:
		params := s.params(e.Params)
		if len(e.Params) == 1 {
			params = params.parts[0]
		}
		return Row(params, Operator("↦"), s.Expr(e.Body)), loose
	case *syntax.If:
		return s.cases(e), loose
	case *syntax.Block:
		return s.program(e)
	case *syntax.Call:
		return s.call(e)
	case *syntax.Index:
		return Row(s.operand(e.X, closed), fence("[", s.list(e.Indices), "]")), closed
	case *syntax.Field:
		return Row(s.operand(e.X, closed), symbol("."), s.Field(e.Name.Text)), closed
	case *syntax.Record:
		return fence("{", s.entries(e.Fields), "}"), closed
	case *syntax.Array:
		return s.array(e), closed
	case *syntax.Comprehension:
		return s.comprehension(e), closed
	case *syntax.Table:
		var cells []*Box
		for _, column := range e.Columns {
			cells = append(cells, s.columnHead(column))
		}
		return fence("[", grid(matrixKind, len(cells), append(cells, s.each(slices.Concat(e.Rows...))...)...), "]"), closed
	}
	return Text("?"), closed
}

// Phrase sets text so that a line can break between its words.
func Phrase(text string) *Box {
	if len(text) < 40 {
		return Text(text)
	}
	var parts []*Box
	for piece := range strings.SplitAfterSeq(text, " ") {
		parts = append(parts, Text(piece), &Box{kind: separatorKind})
	}
	return Row(parts...)
}

func sign(op syntax.Op) string {
	switch op {
	case syntax.Sub:
		return "−"
	case syntax.Mul:
		return "⋅"
	case syntax.ElementMul:
		return "⊙"
	case syntax.Equal:
		return "="
	case syntax.NotEqual:
		return "≠"
	case syntax.LessEqual:
		return "≤"
	case syntax.GreaterEqual:
		return "≥"
	}
	return string(op)
}

func (s *Style) quantity(q *syntax.Quantity) *Box {
	x, holds := s.set(q.X)
	if holds < measured || x.kind == fractionKind {
		x = bracketed(x)
	}
	u := s.Unit(q.Unit)
	if u.first().text == "°" {
		return Row(x, u)
	}
	return Row(x, gap(thinGap), u)
}

func (s *Style) binary(e *syntax.Binary) (*Box, level) {
	holds := multiplying
	switch e.Op {
	case syntax.Div:
		return fraction(s.storey(e.X), s.storey(e.Y)), built
	case syntax.Pow:
		return raised(s.operand(e.X, closed), s.exponent(e.Y)), built
	case syntax.Or:
		holds = disjunction
	case syntax.And:
		holds = conjunction
	case syntax.Add, syntax.Sub:
		holds = adding
	}
	left, leftHolds := s.set(e.X)
	parts := []*Box{left}
	if leftHolds < holds {
		parts[0] = bracketed(left)
	} else if leftHolds == holds {
		parts = slices.Clip(left.parts) // one chain, which may break at any of its operators
	}
	if holds <= conjunction {
		return Row(append(parts, Operator(sign(e.Op)), s.operand(e.Y, holds+1))...), holds
	}
	return Row(append(parts, Operator(sign(e.Op)), s.following(e.Y, holds+1))...), holds
}

// storey sets one half of a fraction. A fraction that is all of it keeps brackets: two bars of one length can be read either way.
func (s *Style) storey(e syntax.Expr) *Box {
	b := s.Expr(e)
	if b.kind == fractionKind {
		return bracketed(b)
	}
	return b
}

// exponent sets a power, with a slash for a simple fraction such as 1/3.
func (s *Style) exponent(e syntax.Expr) *Box {
	b := s.Expr(e)
	if b.kind != fractionKind {
		return b
	}
	above, below := b.parts[0], b.parts[1]
	last := above
	if above.signed() && len(above.parts) == 2 {
		last = above.parts[1]
	}
	if len(last.parts) > 0 || len(below.parts) > 0 {
		return b
	}
	return Row(above, symbol("/"), below)
}

// raised puts a power on a closed base, over its subscript if it has one.
func raised(base, power *Box) *Box {
	last := len(base.parts) - 1
	switch {
	case base.kind == scriptKind:
		return script(base.parts[0], base.parts[1], power)
	case base.kind == rowKind && base.parts[last].kind == scriptKind:
		return Row(Row(base.parts[:last]...), raised(base.parts[last], power))
	}
	return script(base, nil, power)
}

func (s *Style) each(items []syntax.Expr) []*Box {
	boxes := make([]*Box, len(items))
	for i, item := range items {
		boxes[i] = s.Expr(item)
	}
	return boxes
}

// separated sets boxes with commas between them.
func (s *Style) separated(items []*Box) *Box {
	comma := separator(",")
	if s.DecimalComma {
		comma = separator(";")
	}
	var parts []*Box
	for i, item := range items {
		if i > 0 {
			parts = append(parts, comma)
		}
		parts = append(parts, item)
	}
	return Row(parts...)
}

func (s *Style) list(items []syntax.Expr) *Box { return s.separated(s.each(items)) }

func (s *Style) params(names []*syntax.Name) *Box {
	boxes := make([]*Box, len(names))
	for i, name := range names {
		boxes[i] = s.Name(name.Text)
	}
	return bracketed(s.separated(boxes))
}

func (s *Style) entries(entries []syntax.Entry) *Box {
	boxes := make([]*Box, len(entries))
	for i, entry := range entries {
		if boxes[i] = s.Expr(entry.Value); entry.Name != nil {
			boxes[i] = Row(s.Name(entry.Name.Text), symbol(":"), gap(thinGap), boxes[i])
		}
	}
	return s.separated(boxes)
}

// array sets a vector as a list, and a matrix as a grid, whose cells have no commas between them.
func (s *Style) array(a *syntax.Array) *Box {
	cells := slices.Concat(a.Rows...)
	if !a.Matrix || len(cells) == 0 {
		return fence("[", s.list(cells), "]")
	}
	return fence("[", grid(matrixKind, len(a.Rows[0]), s.each(cells)...), "]")
}

func (s *Style) comprehension(c *syntax.Comprehension) *Box {
	parts := []*Box{s.operand(c.Element, converting)}
	for _, clause := range c.Clauses {
		parts = append(parts, Operator("for"), s.member(clause.Name, clause.Over))
	}
	if c.Cond != nil {
		parts = append(parts, Operator("if"), s.Expr(c.Cond))
	}
	return fence("[", Row(parts...), "]")
}

func (s *Style) member(name *syntax.Name, over syntax.Expr) *Box {
	return Row(s.Name(name.Text), Operator("∈"), s.operand(over, ranging))
}
