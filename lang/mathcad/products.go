package mathcad

import (
	"math"
	"strings"

	"github.com/reken-lang/reken/lang/format"
	"github.com/reken-lang/reken/lang/syntax"
)

func (t *translation) product(n *node, op syntax.Op) syntax.Expr {
	left, right := n.Kid(1), unwrap(n.Kid(2))
	if operator(n) == "scale" && missing(right) { // a table's column without a unit
		return t.expr(left)
	}
	if right.Is("id") && strings.HasPrefix(right.Text, "/°") {
		return t.readingOn(right.Text[1:], t.expr(left))
	}
	x := t.expr(left)
	if q, ok := x.(*syntax.Quantity); ok && t.unitOf(left) != nil {
		x = &syntax.Group{X: q}
	}
	return t.scaled(x, right, op, n)
}

// readingOn returns the number that a temperature reads on a scale.
func (t *translation) readingOn(scale string, temperature syntax.Expr) syntax.Expr {
	above := binary(temperature, syntax.Sub, t.quantity(integer(0), single(scale)))
	return binary(above, syntax.Div, &syntax.Group{X: t.quantity(integer(1), single("Δ"+scale))})
}

func (t *translation) scaled(x syntax.Expr, right *node, op syntax.Op, n *node) syntax.Expr {
	if m := t.unitOf(right); m != nil {
		return t.scaledBy(x, m, op, n)
	}
	y := t.expr(right)
	if op == syntax.Div {
		return t.quotient(x, y, n)
	}
	if folded := scientific(x, y); folded != nil {
		return folded
	}
	wanted := isArray.when(!isScalarLiteral(x) && !isScalarLiteral(y))
	if t.seenAt(n, 0).has(IsVector) && t.seenAt(n, 1).has(IsVector) {
		wanted |= IsScalar
	}
	x, xTraits := t.factor(x, n, 0, wanted)
	y, yTraits := t.factor(y, n, 1, wanted)
	switch {
	case xTraits.has(IsVector) && yTraits.has(IsVector) && (xTraits | yTraits).has(IsScalar|IsMatrix):
		t.supply(anyProduct)
		return t.call("any_product", x, y)
	case xTraits.has(IsVector) && yTraits.has(IsVector):
		return t.call("dot", x, y)
	case yTraits.has(isArray) || n.Kid(2).Is("parens"):
		return binary(x, syntax.Mul, y)
	}
	return times(x, y)
}

// times writes a times the fraction b/c as a*b/c, but leaves a*(1/c).
func times(x, y syntax.Expr) syntax.Expr {
	inner, ok := y.(*syntax.Binary)
	if !ok || inner.Op != syntax.Mul && inner.Op != syntax.Div || sameText(firstFactor(y), integer(1)) || isNegated(firstFactor(y)) {
		return binary(x, syntax.Mul, y)
	}
	return binary(times(x, inner.X), inner.Op, inner.Y)
}

// minus writes the negative of a/b as -a/b.
func minus(e syntax.Expr) syntax.Expr {
	if product, ok := e.(*syntax.Binary); ok && (product.Op == syntax.Mul || product.Op == syntax.Div) && !isNegated(firstFactor(e)) {
		return binary(minus(product.X), product.Op, product.Y)
	}
	return negated(e)
}

// scientific writes 2.1·10⁵, which is how Mathcad has it typed, as 2.1e5. It returns nil for any other product.
func scientific(x, y syntax.Expr) syntax.Expr {
	if q, ok := y.(*syntax.Quantity); ok {
		if folded := scientific(x, q.X); folded != nil {
			magnitude := &syntax.Quantity{X: unsigned(folded), Unit: q.Unit}
			if folded != magnitude.X {
				return negated(magnitude)
			}
			return magnitude
		}
	}
	power, ok := y.(*syntax.Binary)
	if _, isNumber := literalValue(x); !ok || !isNumber || power.Op != syntax.Pow || !decimal().MatchString(format.Expr(x)) {
		return nil
	}
	base, _ := literalValue(power.X)
	exponent, known := literalValue(power.Y)
	if base != 10 || !known || exponent != math.Trunc(exponent) || math.Abs(exponent) > 200 {
		return nil
	}
	return number(format.Expr(x) + "e" + format.Expr(rounded(exponent, -1)))
}

// scaledBy multiplies or divides by a unit.
func (t *translation) scaledBy(x syntax.Expr, m monomial, op syntax.Op, n *node) syntax.Expr {
	sign := 1
	if op == syntax.Div {
		sign = -1
	}
	literal := t.attach(x, m, sign)
	if m.isScale() && sign > 0 {
		if literal == nil {
			literal = t.quantity(x, m)
		}
		if t.inKelvin {
			return inKelvin(literal)
		}
	}
	if literal != nil {
		return literal
	}
	unit := t.unitAlone(m)
	if _, ok := unit.(*syntax.Quantity); ok {
		unit = &syntax.Group{X: unit}
	}
	x, _ = t.factor(x, n, 0, 0)
	return binary(x, op, unit)
}

func (t *translation) quotient(x, y syntax.Expr, n *node) syntax.Expr {
	var zero Traits
	if t.sheet.ZeroOverZero && !isScalarLiteral(y) {
		zero = IsZero
	}
	x, xTraits := t.factor(x, n, 0, zero)
	y, yTraits := t.factor(y, n, 1, zero|IsMatrix)
	switch {
	case yTraits.has(IsMatrix) && !xTraits.has(IsMatrix) && t.variant == 0:
		t.choose(2) // one that is not square is divided by element by element
		if one, _ := literalValue(x); one == 1 {
			return t.call("inverse", y)
		}
		return binary(x, syntax.Mul, t.call("inverse", y))
	case xTraits.has(IsZero) && yTraits.has(IsZero):
		return &syntax.If{AsCall: true, Cond: compare(x, syntax.Equal, integer(0)), Then: integer(0), Else: binary(x, syntax.Div, y)}
	}
	if _, ok := y.(*syntax.Quantity); ok {
		y = &syntax.Group{X: y}
	}
	return binary(x, syntax.Div, y)
}
