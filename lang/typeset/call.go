package typeset

import (
	"slices"

	"github.com/reken-lang/reken/lang/syntax"
)

func (s *Style) call(c *syntax.Call) (*Box, level) {
	name, named := c.Func.(*syntax.Name)
	byName := slices.ContainsFunc(c.Args, func(arg syntax.Entry) bool { return arg.Name != nil })
	if named && !byName && s.meaning(name.Text) == BuiltinName {
		args := make([]syntax.Expr, len(c.Args))
		for i, arg := range c.Args {
			args[i] = syntax.Unwrap(arg.Value)
		}
		if b, holds := s.notation(name.Text, args); b != nil {
			return b, holds
		}
	}
	return Row(s.operand(c.Func, closed), bracketed(s.entries(c.Args))), closed
}

// notation sets the call of a built-in that has a sign of its own, and returns nil for any other.
func (s *Style) notation(name string, args []syntax.Expr) (*Box, level) {
	switch {
	case name == "sqrt" && len(args) == 1:
		return root(s.Expr(args[0]), nil), built
	case name == "nthroot" && len(args) == 2:
		return root(s.Expr(args[0]), s.Expr(args[1])), built
	case name == "abs" && len(args) == 1:
		return fence("|", s.Expr(args[0]), "|"), closed
	case name == "transpose" && len(args) == 1:
		return raised(s.operand(args[0], closed), word("T")), built
	case name == "sum":
		return s.series("∑", args), ranging
	case name == "product":
		return s.series("∏", args), ranging
	case name == "integral" && len(args) == 3:
		if f, ok := args[0].(*syntax.Lambda); ok && len(f.Params) == 1 {
			body := Row(s.operand(f.Body, multiplying), gap(thinGap), word("d"), s.Name(f.Params[0].Text))
			return large("∫", s.Expr(args[1]), s.Expr(args[2]), body), ranging
		}
	}
	return nil, closed
}

// series sets the sum or product of a comprehension over one variable, or of a function between two bounds.
// It returns nil for any other arguments.
func (s *Style) series(sign string, args []syntax.Expr) *Box {
	if len(args) == 3 {
		if f, ok := args[0].(*syntax.Lambda); ok && len(f.Params) == 1 {
			return large(sign, Row(s.Name(f.Params[0].Text), Operator("="), s.Side(args[1])), s.Expr(args[2]), s.following(f.Body, multiplying))
		}
	}
	if len(args) != 1 {
		return nil
	}
	c, ok := args[0].(*syntax.Comprehension)
	if !ok || len(c.Clauses) != 1 || c.Cond != nil {
		return nil
	}
	clause, term := c.Clauses[0], s.following(c.Element, multiplying)
	if r, ok := syntax.Unwrap(clause.Over).(*syntax.Range); ok && r.Step == nil {
		return large(sign, Row(s.Name(clause.Name.Text), Operator("="), s.Side(r.From)), s.Expr(r.To), term)
	}
	return large(sign, s.member(clause.Name, clause.Over), nil, term)
}
