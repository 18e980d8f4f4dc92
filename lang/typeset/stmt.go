package typeset

import (
	"slices"

	"github.com/reken-lang/reken/lang/syntax"
)

// A Clause is one line of a statement that holds others, such as a loop or a solve block.
type Clause struct {
	Depth int
	// Head is the line that opens a block. If it is nil, Stmt is a statement without one, or prose.
	Head *Box
	// Stmt is nil for a line that goes on with a statement, as else does.
	Stmt syntax.Stmt
}

// Outline returns the lines of a statement. One without a block is its own only line.
func (s *Style) Outline(stmt syntax.Stmt) []Clause { return s.outline(nil, stmt, 0) }

func (s *Style) outline(lines []Clause, stmt syntax.Stmt, depth int) []Clause {
	open := func(head *Box, body *syntax.Block) {
		lines, stmt = append(lines, Clause{depth, head, stmt}), nil
		for _, inner := range body.Stmts {
			lines = s.outline(lines, inner, depth+1)
		}
	}
	switch t := stmt.(type) {
	case *syntax.Remark:
		return lines
	case *syntax.Given:
		open(Keyword("given"), t.Body)
	case *syntax.For:
		open(Keyword("for", s.member(t.Name, t.Over)), t.Body)
	case *syntax.While:
		open(Keyword("while", s.Expr(t.Cond)), t.Body)
	case *syntax.Function, *syntax.Define:
		lead, value := s.Sides(t)
		if body, ok := value.(*syntax.Block); ok && onlyValue(body) == nil {
			open(Row(lead, Operator("≔")), body)
		}
	case *syntax.Bare:
		branch, _ := t.X.(*syntax.If)
		if branch == nil || isFormula(branch) {
			break
		}
		for keyword := "if"; branch != nil; keyword = "else if" {
			open(Keyword(keyword, s.Expr(branch.Cond)), asBlock(branch.Then))
			next, chained := branch.Else.(*syntax.If)
			if !chained && branch.Else != nil {
				open(Keyword("else"), asBlock(branch.Else))
			}
			branch = next
		}
	}
	if stmt != nil {
		lines = append(lines, Clause{Depth: depth, Stmt: stmt})
	}
	return lines
}

func asBlock(e syntax.Expr) *syntax.Block {
	if block, ok := e.(*syntax.Block); ok {
		return block
	}
	return &syntax.Block{Stmts: []syntax.Stmt{&syntax.Bare{X: e}}}
}

// onlyValue returns the expression that is all there is to a block, or nil.
func onlyValue(block *syntax.Block) *syntax.Bare {
	stmts := slices.DeleteFunc(slices.Clone(block.Stmts), func(stmt syntax.Stmt) bool {
		_, remark := stmt.(*syntax.Remark)
		return remark
	})
	if len(stmts) != 1 {
		return nil
	}
	bare, _ := stmts[0].(*syntax.Bare)
	return bare
}

// isFormula reports whether an expression has a value in every branch, and no statements.
func isFormula(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.If:
		return isFormula(e.Then) && isFormula(e.Else)
	case *syntax.Block:
		bare := onlyValue(e)
		return bare != nil && isFormula(bare.X)
	}
	return e != nil
}

// Sides returns what stands before the ≔ of a definition, and the expression after it. For any other statement both are nil.
func (s *Style) Sides(stmt syntax.Stmt) (lead *Box, value syntax.Expr) {
	switch t := stmt.(type) {
	case *syntax.Define:
		if _, isElement := t.Target.(*syntax.Index); isElement {
			return s.Expr(t.Target), t.Value
		}
		variables := *s // what is defined is no unit or built-in, whatever its name meant before
		variables.Meaning = nil
		return variables.Expr(t.Target), t.Value
	case *syntax.Function:
		return Row(s.Name(t.Name.Text), s.params(t.Params)), t.Body
	case *syntax.UnitDef:
		return Keyword("unit", leaf(unitKind, t.Name.Text)), t.Value
	}
	return nil, nil
}

// Condition sets what a check asks, with its tolerance.
func (s *Style) Condition(c *syntax.Check) *Box {
	if c.Within == nil {
		return s.Expr(c.Cond)
	}
	return Row(s.Expr(c.Cond), Operator("within"), s.Expr(c.Within))
}

// Stmt sets a statement on one line, without its result. It returns nil for one that has no formula.
func (s *Style) Stmt(stmt syntax.Stmt) *Box {
	if lead, value := s.Sides(stmt); lead != nil {
		return Row(lead, Operator("≔"), s.Side(value))
	}
	switch t := stmt.(type) {
	case *syntax.Show:
		return s.Expr(t.X)
	case *syntax.Bare:
		return s.Expr(t.X)
	case *syntax.Check:
		return Keyword("check", s.Condition(t))
	case *syntax.Return:
		return Keyword("return", s.Expr(t.Value))
	case *syntax.Break:
		return Keyword("break")
	case *syntax.Continue:
		return Keyword("continue")
	case *syntax.Use:
		return Keyword("use", s.Expr(t.Path))
	case *syntax.Set:
		return Keyword("set", word(t.Name.Text), gap(wordGap), s.Expr(t.Value))
	}
	return nil
}

// program sets a block inside an expression: its lines behind a rule.
func (s *Style) program(block *syntax.Block) (*Box, level) {
	if bare := onlyValue(block); bare != nil {
		return s.set(bare.X)
	}
	var lines []*Box
	for _, stmt := range block.Stmts {
		for _, clause := range s.Outline(stmt) {
			line := clause.Head
			if line == nil {
				line = s.Stmt(clause.Stmt)
			}
			if line != nil {
				lines = append(lines, Row(gap(thinGap+indentGap*float64(clause.Depth)), described(line, clause.Stmt)))
			}
		}
	}
	if lines == nil {
		return fence("{", Row(), "}"), closed
	}
	return fence("|", grid(stackKind, 1, lines...), ""), loose
}

func described(b *Box, stmt syntax.Stmt) *Box {
	if stmt == nil || syntax.Description(stmt) == "" {
		return b
	}
	return Row(b, gap(indentGap), &Box{kind: separatorKind}, Phrase("("+syntax.Description(stmt)+")"))
}

// cases sets a conditional behind a brace. The first case that holds gives the value.
func (s *Style) cases(branch *syntax.If) *Box {
	var cells []*Box
	add := func(value syntax.Expr, condition *Box) {
		if bare := onlyValue(asBlock(value)); bare != nil {
			condition = described(condition, bare)
		}
		cells = append(cells, s.Expr(value), condition)
	}
	for keyword := "if"; branch != nil; keyword = "else if" {
		add(branch.Then, Keyword(keyword, s.Expr(branch.Cond)))
		next, chained := branch.Else.(*syntax.If)
		if !chained && branch.Else != nil {
			add(branch.Else, Keyword("otherwise"))
		}
		branch = next
	}
	return fence("{", grid(stackKind, 2, cells...), "")
}
