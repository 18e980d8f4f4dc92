package syntax

import (
	"strings"

	"github.com/reken-lang/reken/lang/source"
)

// This file refuses what the grammar could read, but a person might mean otherwise.

// plainNumber reports whether x is made of numbers without units and nothing else.
func plainNumber(x Expr) bool {
	switch x := x.(type) {
	case *Number:
		return true
	case *Group:
		return plainNumber(x.X)
	case *Unary:
		return plainNumber(x.X)
	case *Binary:
		return plainNumber(x.Y) && plainNumber(x.X)
	}
	return false
}

// checkDivision refuses 1/2 m, also at the end of a product: x*1/2 m.
func (s *piece) checkDivision(x, y Expr) {
	divisor, unit := withoutUnit(y)
	if unit == nil {
		return
	}
	if product, ok := x.(*Binary); ok && (product.Op == Mul || product.Op == ElementMul) {
		x = product.Y
	}
	if x = unsigned(x); !plainNumber(x) {
		return
	}
	span := x.Extent().To(y.Extent())
	d := s.errorf(span, "`%s` can be read in two ways: is the unit above or below the line?", brief(s.file.Slice(span)))
	offer(d, span, "("+s.source(x)+"/"+s.source(divisor)+") "+unit.Text, s.source(x)+"/("+s.source(y)+")")
	d.Hint += "; if `" + brief(unit.Text) + "` is no unit, write `" + brief(s.source(x)+"/"+s.source(divisor)+"*"+unit.Text) + "`"
}

// refusePowerOfQuantity refuses 3 m ^ 2.
func (s *piece) refusePowerOfQuantity(q *Quantity, power *Binary) {
	exponent := s.source(power.Y)
	if power.OpSpan.End > power.OpSpan.Start {
		exponent = "^" + exponent
	}
	spellings := []string{"(" + s.source(q) + ")" + exponent}
	if _, err := ParseUnit(q.Unit.Text + exponent); err == nil {
		spellings = []string{s.source(q) + exponent, spellings[0]}
	}
	d := s.errorf(power.Span, "`%s` can be read in two ways: is the power of the unit alone, or of the number too?", brief(s.source(power)))
	offer(d, power.Span, spellings...)
	if len(spellings) == 1 && IsName(q.Unit.Text) {
		d.Hint += ", or `" + brief(s.source(q.X)+"*"+q.Unit.Text+exponent) + "` to multiply by a variable"
	}
}

// refuseUnitAfterPower refuses x^2 m.
func (s *piece) refuseUnitAfterPower(q *Quantity) {
	d := s.fail(q.Span, "a unit cannot follow the power `%s`", brief(s.source(q.X)))
	offer(d, q.Span, "("+s.source(q.X)+") "+q.Unit.Text)
	d.Hint += ", or `" + brief(s.source(q.X)+"*"+q.Unit.Text) + "` to multiply by a variable"
}

// refuseAfterConvert refuses x -> kN / m and x -> m <= y.
func (s *piece) refuseAfterConvert(convert *Convert, op item) {
	d := s.fail(op.span, "`%s` cannot follow the unit of `->`", s.file.Slice(op.span))
	offer(d, convert.Span, "("+s.source(convert)+")")
	if op.kind.level() >= levelProduct {
		d.Hint = "write a unit without spaces, as in `kN/m²`; to calculate on, " + d.Hint
	}
}

// checkApplied refuses brackets behind what cannot be called or indexed, as in 2(a + b) and (a)(b).
func (s *piece) checkApplied(x Expr, open item) {
	token := int(open.token)
	gap := source.Span{Start: x.Extent().End, End: open.span.Start}
	whole := x.Extent().To(open.span)
	_, array := x.(*Array)
	if s.kind(token-1).layout() || array && !s.tight(token) {
		s.fail(spanAt(open.span.Start, 1), "a comma or an operator is missing before this bracket").
			WithHint("add `,` to start another element").WithFix(spanAt(gap.Start, 0), ",")
		return
	}
	times := "*"
	switch x := x.(type) {
	case *Name, *Call, *Index, *Field, *If:
		return
	case *Group:
		switch Unwrap(x).(type) {
		case *Lambda, *If:
			return
		}
		if open.role == roleIndex {
			return
		}
	case *Quantity:
		if times = " * "; open.role == roleIndex && s.tight(token) {
			s.refuseImplied(whole, source.Span{Start: x.X.Extent().End, End: x.Unit.Start}, "*")
			return
		}
	case *Number:
		if inner := s.file.Slice(open.span); open.role == roleIndex {
			if unit, err := ParseUnit(inner[1 : len(inner)-1]); err == nil && len(unit.Factors) > 0 {
				offer(s.fail(open.span, "a unit follows its number without square brackets"), whole, s.source(x)+" "+unit.Text)
				return
			}
		}
	case *Array, *Comprehension, *String, *Table, *Record:
		if open.role == roleIndex {
			return
		}
	}
	s.refuseImplied(whole, gap, times)
}

// refuseImplied refuses two operands side by side, and offers an operator for the gap between them.
func (s *piece) refuseImplied(whole, gap source.Span, times string) *source.Diagnostic {
	text := s.file.Text
	d := s.fail(whole, "an operator is missing in `%s`: there is no implied multiplication", brief(s.file.Slice(whole)))
	return offer(d, whole, text[whole.Start:gap.Start]+times+text[gap.End:whole.End])
}

// checkSign refuses [1 -2], which is two elements in some languages and one here.
func (s *piece) checkSign(i int) {
	if s.inside() != roleArray || s.tight(i) || !s.tight(i+1) || s.kind(i+1).layout() {
		return
	}
	d := s.fail(s.span(i), "this `%s` can be read in two ways: as the sign of another element, or as an operator", s.text(i))
	d.WithHint("put `,` before it for another element, or a space behind it to calculate")
	d.WithFix(spanAt(s.last().span.End, 0), ",").WithFix(s.span(i), s.text(i)+" ")
}

// betweenDigits reports whether a token is a comma with a digit on both sides.
func (p *parser) betweenDigits(i int) bool {
	return p.kind(i) == kindComma && p.kind(i-1) == kindNumber && p.kind(i+1) == kindNumber && p.tight(i) && p.tight(i+1) &&
		isDigit(p.text(i + 1)[0]) && !strings.HasSuffix(p.text(i-1), "i")
}

// checkComma refuses a comma between digits where no list can be meant, or where the list would be an odd one:
// in [1,5 m] only the 5 has a unit, and nobody writes the elements of [1,05].
func (s *piece) checkComma(i int) {
	if s.failed || !s.betweenDigits(i) {
		return
	}
	last := i + 1
	if s.inside() == roleNone || s.inside() == roleGroup || s.inside() == roleRecord || s.back(2).kind == kindLabel {
		for s.betweenDigits(last + 1) {
			last += 2
		}
		s.refuseComma(i, last, false)
		return
	}
	r := unitReader{parser: s.parser, to: s.to}
	_, end := r.product(last+1, 0)
	if right := s.text(last); allDigits(s.text(i-1)) && (end > last+1 && !strings.Contains(right, ".") || right[0] == '0' && digits(right) > 1) {
		s.refuseComma(i, last, true)
	}
}

// refuseComma reports the number that has a comma at one token and ends at another.
func (s *piece) refuseComma(comma, last int, inList bool) {
	span := s.span(comma - 1).To(s.span(last))
	left, right := s.text(comma-1), s.text(comma+1)
	if s.failed = true; last > comma+1 || strings.Contains(left+right, ".") {
		s.refuseSeparators(span)
		return
	}
	d := s.errorf(span, "`%s` has a decimal comma; numbers are written with a decimal point", brief(s.file.Slice(span)))
	spellings := []string{left + "." + right}
	if len(right) == 3 && len(left) <= 3 && left[0] != '0' {
		d.Message = "`" + s.file.Slice(span) + "` has a decimal comma or a thousands separator; numbers have a decimal point and no separators"
		spellings = append(spellings, left+right)
	}
	if offer(d, span, spellings...); inList {
		d.Hint += ", or `" + brief(left+", "+right) + "` for two values"
		d.WithFix(span, left+", "+right)
	}
}

// warnOfCommas warns of [1,5, 2,5]: a pair of whole numbers without the space that the other commas of its list have.
func (p *parser) warnOfCommas(open, close int) {
	spaced, first := false, 0
	pair := func(i int) bool {
		return p.betweenDigits(i) && !p.betweenDigits(i-2) && !p.betweenDigits(i+2) && allDigits(p.text(i-1)) && allDigits(p.text(i+1))
	}
	for i := open + 1; i < close; i = p.over(i) {
		if p.kind(i) == kindComma && !p.tight(i+1) && !p.kind(i+1).layout() && i+1 < close {
			spaced = true
		} else if first == 0 && pair(i) {
			first = i
		}
	}
	if !spaced || first == 0 {
		return
	}
	for i := first; i < close; i = p.over(i) {
		p.tokens[i].doubtful = pair(i)
	}
	span, left, right := p.span(first-1).To(p.span(first+1)), p.text(first-1), p.text(first+1)
	d := p.warnf(span, "`%s` is read as two values, but looks like a number with a decimal comma", brief(p.file.Slice(span)))
	offer(d, span, left+"."+right, left+", "+right)
}
