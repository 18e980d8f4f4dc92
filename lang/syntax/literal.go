package syntax

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/reken-lang/reken/lang/source"
)

func digits(text string) int { return run(text, isDigit[rune]) }

func allDigits(text string) bool { return text != "" && digits(text) == len(text) }

// scanNumber returns the length of the number at the start of rest.
func (p *parser) scanNumber(at int, rest string) int {
	// fraction returns the end of a separator and digits that stand at n, or n.
	fraction := func(n int, separators string) int {
		if r, size := utf8.DecodeRuneInString(rest[n:]); strings.ContainsRune(separators, r) && digits(rest[n+size:]) > 0 {
			return n + size + digits(rest[n+size:])
		}
		return n
	}
	n := fraction(digits(rest), ".")
	if end := fraction(n, "._'’"); end > n {
		for n != end {
			n, end = end, fraction(end, ".,_'’")
		}
		p.refuseSeparators(spanAt(at, n))
		return n
	}
	if tail := rest[n:]; strings.HasPrefix(tail, ".") && !strings.ContainsRune(".*/^", firstRune(tail[1:])) {
		span := spanAt(at, n+1)
		offer(p.errorf(span, "a number cannot end in a point"), span, rest[:n])
		return n + 1
	}
	if n < len(rest) && rest[n]|0x20 == 'e' {
		exponent := n + 1
		if r, size := utf8.DecodeRuneInString(rest[exponent:]); r == '+' || isMinus(r) {
			exponent += size
		}
		if count := digits(rest[exponent:]); count > 0 {
			n = exponent + count
		}
	}
	if strings.HasPrefix(rest[n:], "i") && !continuesName(firstRune(rest[n+1:])) {
		n++
	}
	return n
}

// refuseSeparators reports a number whose digits are grouped.
func (p *parser) refuseSeparators(at source.Span) {
	text := p.file.Slice(at)
	d := p.errorf(at, "a number is written without thousands separators")
	// Of two kinds of separator, the last is the decimal one.
	whole, decimals := text, ""
	if i := strings.LastIndexAny(text, ".,"); i >= 0 && strings.Count(text, text[i:i+1]) == 1 {
		whole, decimals = text[:i], "."+text[i+1:]
	}
	groups := strings.FieldsFunc(whole, func(r rune) bool { return !isDigit(r) })
	for i, group := range groups {
		if i > 0 && len(group) != 3 {
			d.Message = "`" + brief(text) + "` is not a number"
			d.WithHint("a number has digits and at most one decimal point, as in `1234.5`")
			if strings.HasPrefix(p.file.Text[at.End:], "..") {
				d.WithHint("a range with a step is written as in `0..1 step 0.1`")
			}
			return
		}
	}
	offer(d, at, strings.Join(groups, "")+decimals)
}

// number returns the literal of a number token.
func (p *parser) number(i int) *Number {
	text, imaginary := strings.CutSuffix(p.text(i), "i")
	if !isASCII(text) {
		text = strings.Map(func(r rune) rune {
			if isMinus(r) {
				return '-'
			}
			return r
		}, text)
	}
	n := &Number{Span: p.span(i), Text: text, Imaginary: imaginary}
	if !p.tokens[i].flawed {
		p.evaluate(n)
	}
	return n
}

func (p *parser) evaluate(n *Number) {
	n.Value, _ = strconv.ParseFloat(n.Text, 64) // the text is well formed, and the range is tested here
	if math.IsInf(n.Value, 0) {
		p.errorf(n.Span, "this number is too large: the largest is about 1.8e308")
	} else if n.Value == 0 {
		if mantissa, _, _ := strings.Cut(strings.ToLower(n.Text), "e"); strings.ContainsAny(mantissa, "123456789") {
			p.errorf(n.Span, "this number is too small: the smallest above zero is about 5e-324")
		}
	}
}

// superscript returns the exponent that a run of superscripts spells.
func (p *parser) superscript(i int) Expr {
	span, text := p.span(i), lowered(p.text(i))
	n := &Number{Span: span, Text: strings.TrimLeft(text, "+-")}
	if !allDigits(n.Text) || len(text) > len(n.Text)+1 {
		p.errorf(span, "a superscript power must be a whole number").WithHint("write other powers with `^`, as in `x^(n - 1)`")
		return n
	}
	p.evaluate(n)
	if n.Text == text {
		return n
	}
	n.Start += len("⁻")
	return &Unary{Span: span, Op: Op(text[:1]), X: n}
}

func isCurlyQuote(r rune) bool { return r == '“' || r == '”' || r == '„' }

// stringLength returns the length of the string at the start of text, and whether it is closed on its line.
// Curly quotes are text in a string that has straight ones at both ends.
func stringLength(text string) (int, bool) {
	opening, start := utf8.DecodeRuneInString(text)
	curly, skip := 0, false
	end := len(text)
	for i, r := range text[start:] {
		if r == '\n' || r == '\r' {
			end = start + i
			break
		}
		after := start + i + utf8.RuneLen(r)
		switch {
		case skip:
			if skip = false; r == '"' {
				curly = -1 // whoever escapes a straight quote also ends with one
			}
		case r == '\\':
			skip = true
		case r == '"' || isCurlyQuote(r) && opening != '"':
			return after, true
		case isCurlyQuote(r) && curly == 0:
			curly = after
		}
	}
	if curly > 0 {
		return curly, true
	}
	return end, false
}

func (p *parser) scanString(at int, rest string) (kind, int) {
	size, closed := stringLength(rest)
	if !closed {
		d := p.errorf(spanAt(at, size), "this text has no closing quote")
		d.WithHint("end it with `\"` on the same line; inches are written `in`").WithFix(spanAt(at+size, 0), `"`)
		return kindOpenString, size
	}
	previous := '"'
	for i, r := range rest[:size] {
		// Some scripts and emoji are spelled with joiners and variation selectors.
		joins := previous >= utf8.RuneSelf && (r == 0x200C || r == 0x200D || r == 0xFE0F)
		if disruptive(r) || invisible(r) && !joins {
			p.refuseCharacter(at+i, rest[i:]).WithHint(`delete it, or write `+"`\\u{%X}`", r)
			break
		}
		previous = r
	}
	return kindString, size
}

// string returns the literal of a string token.
func (p *parser) string(i int) *String {
	span, text := p.span(i), p.text(i)
	_, opening := utf8.DecodeRuneInString(text)
	_, closing := utf8.DecodeLastRuneInString(text)
	text = text[opening : len(text)-closing]
	if !strings.Contains(text, `\`) {
		return &String{Span: span, Value: text}
	}
	var value strings.Builder
	for {
		plain, rest, found := strings.Cut(text, `\`)
		value.WriteString(plain)
		if !found {
			break
		}
		r, size := escape(rest)
		if size == 0 {
			at := spanAt(span.End-closing-len(rest)-1, 1)
			d := p.errorf(at, "`\\%c` has no meaning in text", firstRune(rest))
			d.WithHint("write `\\\\` for a backslash, or `/` in a path; the escapes are `\\\"`, `\\n`, `\\t`, `\\r` and `\\u{B0}`").WithFix(at, `\\`)
			break
		}
		value.WriteRune(r)
		text = rest[size:]
	}
	return &String{Span: span, Value: value.String()}
}

// escape reads what follows a backslash. The length is 0 if that is no escape.
func escape(text string) (rune, int) {
	if i := strings.IndexRune(escapes, firstRune(text)); i >= 0 {
		return rune(escaped[i]), 1
	}
	if rest, ok := strings.CutPrefix(text, "u{"); ok {
		hex, _, closed := strings.Cut(rest, "}")
		if code, err := strconv.ParseUint(hex, 16, 21); closed && err == nil && utf8.ValidRune(rune(code)) {
			return rune(code), len("u{}") + len(hex)
		}
	}
	return 0, 0
}
