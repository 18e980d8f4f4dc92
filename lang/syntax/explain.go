package syntax

import (
	"fmt"
	"strings"

	"github.com/reken-lang/reken/lang/source"
)

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func (s *piece) describe(it item) string {
	switch it.kind {
	case kindEnd:
		return "the end of the line"
	case kindBlock, kindOpenBrace:
		return "`{`"
	}
	return "`" + brief(s.text(int(it.token))) + "`"
}

// A mistake is the place where the grammar stopped.
type mistake struct {
	*piece
	index      int
	found      item // kindEnd at the end of the piece
	before     item
	first      kind // of the piece
	bracket    role // the innermost one that is open there
	inGuard    bool // between if or while and its block
	afterValue bool
}

// explain reports why the grammar could not take an item.
func (s *piece) explain(index int) {
	m := mistake{piece: s, index: index, first: s.items[s.base].kind}
	if index > s.base {
		m.before = s.items[index-1]
	}
	if m.found = (item{span: spanAt(m.before.span.End, 0)}); index < len(s.items) {
		if m.found = s.items[index]; m.found.kind.opens() || m.found.kind == kindBlock {
			m.found.span = s.span(int(m.found.token))
		}
	}
	m.afterValue = m.before.kind.class() == classOperand || m.before.kind.closes() ||
		m.before.kind == kindUnit || m.before.kind == kindSuperscript || m.before.kind == kindBlock
	depth, guarded := 0, false
	for i := index - 1; i >= s.base && m.bracket == roleNone; i-- {
		switch it := s.items[i]; {
		case it.kind.closes():
			depth++
		case it.kind.opens() && depth > 0:
			depth--
		case it.kind.opens():
			if m.bracket = it.role; i > s.base && s.items[i-1].kind == kindIfCall {
				m.inGuard = true
			}
		case depth == 0 && !guarded && (it.kind == kindBlock || it.kind == kindIf || it.kind == kindWhile || it.kind == kindFilter):
			m.inGuard, guarded = it.kind != kindBlock, true
		}
	}
	if !m.explainWord() && !m.explainEquals() && !m.explainStatement() {
		if m.afterValue {
			m.explainAfterValue()
		} else {
			m.explainMissingValue()
		}
	}
}

func (m *mistake) failf(format string, args ...any) *source.Diagnostic {
	return m.fail(m.found.span, format, args...)
}

// foreignWords start a statement in other languages.
var foreignWords = [...]struct{ words, hint string }{
	{"let var const", "a name is defined as in `x := 5 m`"},
	{"def fn func function", "a function is defined as in `f(x) := 2*x`"},
	{"elif elseif elsif", "write `else if`"},
	{"import include use", "write `use \"loads.reken\"`"},
	{"assert", "write `check a <= b`"},
	{"print", "a value is shown by ending its line with `=`"},
	{"given Given", "write `given {`, the constraints, and `}`"},
	{"then do", "the block follows in braces, as in `if c { a } else { b }`"},
	{"mod", "write `mod(a, b)`"},
	{"to", "write `->` to show a value in a unit, or `a..b` for a range"},
}

// explainWord explains a reserved word used as a name, and the keywords of other languages.
func (m *mistake) explainWord() bool {
	for _, it := range []item{m.found, m.before} {
		next := m.kind(int(it.token) + 1)
		used := next == kindDefine || next == kindColon || it == m.found && m.before.kind == kindDot
		if word := m.text(int(it.token)); it.kind != kindEnd && used && wordKind(word) != kindName {
			m.fail(it.span, "`%s` is a reserved word, and cannot be a name", word).WithHint("choose another name, such as `%s_1`", word)
			return true
		}
	}
	word := m.found
	if m.index == m.base+1 && m.before.kind == kindName && m.found.kind.class() == classOperand {
		word = m.before
	}
	for _, foreign := range foreignWords {
		if word.kind == kindName && m.afterValue && strings.Contains(" "+foreign.words+" ", " "+m.source(word.span)+" ") {
			m.fail(word.span, "`%s` has no meaning here", m.source(word.span)).WithHint("%s", foreign.hint)
			return true
		}
	}
	return false
}

func (s *piece) refuseSingleEquals(i int) {
	s.fail(s.span(i), "a single `=` shows a result; values are compared with `==`").WithHint("write `==`").WithFix(s.span(i), "==")
}

// explainEquals explains a misplaced =, := or colon.
func (m *mistake) explainEquals() bool {
	token := int(m.found.token)
	switch k := m.found.kind; {
	case k == kindShow && m.before.kind.infix() && m.tight(token) && m.index == m.base+2 && m.before.kind.level() >= levelSum:
		name, span := m.source(m.items[m.base].span), m.before.span.To(m.found.span)
		d := m.fail(span, "`%s` is not an operator", m.source(span))
		d.WithHint("write `%s := %s %s …`", name, name, m.source(m.before.span))
	case k == kindShow && (m.before.kind == kindLess || m.before.kind == kindGreater || m.before.kind == kindShow):
		span := m.before.span.To(m.found.span)
		offer(m.fail(span, "this operator is written without a space"), span, spellings[m.before.kind]+"=")
	case k == kindLabel && m.index == m.base && m.where == inSheet, k == kindLabel && m.index == m.base && m.kind(token+2) == kindShow:
		colon := m.span(token + 1)
		if m.kind(token+2) == kindShow {
			colon = colon.To(m.span(token + 2))
		}
		m.fail(colon, "a name is defined with `:=`").WithHint("write `%s := …`", m.text(token)).WithFix(colon, ":=")
	case k == kindLabel && m.index == m.base:
		m.failf("`%s` is no statement", m.source(m.found.span)).
			WithHint("define a name with `:=`; a record as the value of a block has braces of its own, `{ {a: 1} }`")
	case k != kindShow && k != kindDefine || !m.afterValue:
		return false
	case m.first == kindUnitDef && m.index == m.base+2:
		offer(m.failf("a unit is defined with `:=`"), m.found.span, ":=")
	case m.first == kindFor && m.index == m.base+2, m.first == kindSet:
		return false
	case (m.bracket == roleCall || m.bracket == roleRecord) && !m.inGuard && m.before.kind == kindName:
		d := m.failf("a name and its value are joined by `:` here").WithHint("write `%s: …`, or `==` to compare", m.source(m.before.span))
		d.WithFix(source.Span{Start: m.before.span.End, End: m.found.span.End}, ":")
	case k == kindShow && (m.inGuard || m.bracket != roleNone || m.first == kindCheck):
		m.refuseSingleEquals(token)
	case k == kindShow && m.first != kindReturn && m.first != kindUnitDef:
		m.failf("a statement has one result only").WithHint("delete this `=` and what follows it; a name is defined with `:=`")
	case k == kindDefine:
		m.failf("a definition cannot stand inside another statement").WithHint("give it a line of its own; to compare, write `==`")
	default:
		return false
	}
	return true
}

func (s *piece) refuseSetting(found item) {
	s.fail(found.span, "a setting takes one number or word, but here is %s", s.describe(found)).
		WithHint("write it as in `set digits 5` or `set units us`")
}

// explainStatement explains a statement with a keyword that lacks one of its parts.
func (m *mistake) explainStatement() bool {
	loop := m.before.kind == kindFor || m.index >= m.base+2 && m.items[m.index-2].kind == kindFor
	switch k := m.found.kind; {
	case m.first == kindSet:
		m.refuseSetting(m.found)
	case m.first == kindUnitDef && m.index <= m.base+2:
		m.failf("expected `:=`, but found %s", m.describe(m.found)).WithHint("write it as in `unit knm := 1 kN*m`")
	case m.first == kindUse || m.first == kindBreak || m.first == kindContinue || m.first == kindGiven:
		m.failf("expected the end of the line, but found %s", m.describe(m.found))
	case loop:
		m.failf("expected a name and `in` behind `for`, but found %s", m.describe(m.found)).WithHint("write it as in `for i in 1..10`")
	case k == kindElse && m.before.kind != kindBlock && !m.inGuard || k == kindElse && m.first == kindFor:
		m.failf("this `else` belongs to no `if`").WithHint("write `if c { a } else { b }`")
	case m.before.kind == kindElse:
		m.failf("expected `{` or `if` behind `else`, but found %s", m.describe(m.found)).WithHint("write `else { … }` on one line")
	case k == kindWithin:
		m.failf("`within` belongs at the end of a `check`").WithHint("write it as in `check a == b within 2 %%`")
	case k == kindFilter:
		m.failf("`if` cannot follow a value here").WithHint("write `if c { a } else { b }`, or `if(c, a, b)`")
	case m.afterValue && (k == kindEnd || k == kindElse || k == kindColon || k.closes()) && (m.inGuard || m.first == kindFor):
		m.failf("expected a block in braces, but found %s", m.describe(m.found)).
			WithHint("open the block with `{` on the same line, as in `if x > 0 { … }`")
	case m.before.kind == kindConvert:
		m.failf("expected a unit behind `->`, but found %s", m.describe(m.found)).
			WithHint("write it as in `F -> kN`; a function is written `x => 2*x`")
	case m.before.kind == kindDot:
		m.failf("expected the name of a field behind the point, but found %s", m.describe(m.found))
	default:
		return false
	}
	return true
}

func isScale(symbol string) bool { return symbol == "°C" || symbol == "°F" }

func (m *mistake) explainMissingValue() {
	switch k := m.found.kind; {
	case k == kindSymbol && m.before.kind == kindDivide && isScale(m.source(m.found.span)):
		m.failf("the unit `%s` has no number before it", m.source(m.found.span)).
			WithHint("per degree is written `1.2e-5 1/%s`, and the number of degrees in T is `(T - 0 %[1]s)/(1 Δ%[1]s)`", m.source(m.found.span))
	case k == kindSymbol:
		m.failf("the unit `%s` has no number before it", m.source(m.found.span)).WithHint("write `1 %s`", m.source(m.found.span))
	case k == kindBar:
		m.failf("`|` stands only in a table").WithHint("write `abs(x)` for an absolute value")
	case m.index == m.base && (k.continues() || k == kindShow):
		m.failf("a statement cannot start with %s", m.describe(m.found)).
			WithHint("to go on from the line before, end that line with the operator, or put the whole formula in brackets")
	case m.index == m.base:
		m.failf("a statement cannot start with %s", m.describe(m.found))
	case k == kindEnd:
		m.fail(m.before.span, "a value is missing behind `%s`", brief(m.source(m.before.span)))
	case k == kindLabel:
		m.fail(m.span(int(m.found.token)+1), "`:` cannot stand here").WithHint("it names an argument or a field; a range is written `a..b`")
	default:
		m.failf("expected a value behind %s, but found %s", m.describe(m.before), m.describe(m.found))
	}
}

func (m *mistake) explainAfterValue() {
	token := int(m.found.token)
	switch k := m.found.kind; {
	case k == kindBar && m.kind(token+1) == kindBar && m.tight(token+1):
		span := m.found.span.To(m.span(token + 1))
		m.fail(span, "`||` is not an operator: conditions are joined with `or`").WithHint("write `or`").WithFix(span, m.padded(span, "or"))
	case k == kindBar:
		m.failf("`|` stands only in a table").WithHint("write `or` to join conditions, or `abs(x)` for an absolute value")
	case k == kindComma:
		m.failf("a comma cannot stand here").WithHint("a vector is written `[a, b]`, and a number has a decimal point")
	case k == kindSemicolon:
		m.failf("`;` cannot stand here").WithHint("separate arguments with `,`; a matrix is written `[1, 2; 3, 4]`")
	case k == kindColon:
		m.failf("`:` cannot stand here").WithHint("a range is written `a..b`, a ratio `a/b`, and a definition `x := …`")
	case k == kindLambda:
		m.failf("the parameters before `=>` must be names").WithHint("write `x => 2*x` or `(x, y) => x*y`; at least is `>=`")
	case k == kindBlock:
		m.failf("a block in braces cannot follow a value").WithHint("a function is defined as in `f(x) := { … }`")
	case k == kindSymbol || k == kindLabel || k == kindIfCall || k.class() == classOperand:
		m.explainNeighbours()
	default:
		m.failf("expected an operator, but found %s", m.describe(m.found))
	}
}

// operandStart returns where the operand that ends just before the mistake starts.
func (m *mistake) operandStart() int {
	depth := 0
	for i := m.index - 1; i > m.base; i-- {
		switch k := m.items[i].kind; {
		case k.closes():
			depth++
		case k.opens():
			depth--
		}
		it, before := m.items[i], m.items[i-1].kind
		suffix := it.role == roleCall || it.role == roleIndex || it.kind == kindUnit || it.kind == kindSuperscript
		joined := it.kind == kindDot || it.kind == kindPower || before == kindDot || before == kindPower || before == kindNegative
		if depth == 0 && !suffix && !joined {
			return it.span.Start
		}
	}
	return m.items[m.base].span.Start
}

// explainNeighbours explains two operands with nothing between them.
func (m *mistake) explainNeighbours() {
	token := int(m.found.token)
	left := source.Span{Start: m.operandStart(), End: m.before.span.End}
	gap := source.Span{Start: left.End, End: m.found.span.Start}
	right := m.found.span
	called := m.kind(token+1) == kindOpenRound || m.kind(token+1) == kindOpenSquare
	if called && m.found.kind != kindLabel {
		right.End = m.span(m.over(token+1) - 1).End
	}
	whole, word := left.To(right), m.source(right)
	unit, _ := m.before.node.(*Unit)
	wordy := m.found.kind == kindName && !called || m.found.kind == kindSymbol
	switch {
	case word == "%" && m.kind(token+1).class() == classOperand || strings.HasPrefix(word, "%") && called || unit != nil && unit.Text == "%" && m.found.kind != kindLabel:
		m.fail(whole, "`%%` means per cent, and is not an operator").WithHint("write `mod(a, b)` for a remainder, or `5 %% * x` for a share")
	case m.found.kind == kindNumber && m.before.kind == kindNumber && digits(word) == 3 && allDigits(m.source(left)) && m.bracket != roleArray:
		for token++; m.kind(token) == kindNumber && digits(m.text(token)) == 3; token++ {
			whole.End = m.span(token).End
		}
		m.refuseSeparators(whole)
	case m.found.kind == kindLabel && m.bracket == roleNone:
		m.fail(m.span(token+1), "`:` cannot stand here").WithHint("a name has no spaces, and is defined with `:=`; text for the reader goes behind `#`")
	case m.found.kind == kindLabel || m.bracket != roleNone && m.bracket != roleGroup && (!wordy && !called && !m.tight(token) || m.kind(token-1).layout()):
		m.failf("a comma is missing before %s", m.describe(m.found)).WithHint("add `,`").WithFix(spanAt(gap.Start, 0), ",")
	case m.index == m.base+1 && m.before.kind == kindName && m.kind(token+1) == kindDefine:
		offer(m.fail(whole, "a name cannot hold a space"), whole, m.source(left)+"_"+word)
	case m.index == m.base+1 && m.before.kind == kindName && m.found.kind == kindName && m.kind(token+1) == kindName:
		m.failf("this line is not a statement").WithHint("text for the reader starts with `#`").WithFix(spanAt(left.Start, 0), "# ")
	case unit != nil && wordy:
		m.explainSplitUnit(unit, whole, gap)
	case wordy && m.before.kind != kindString && m.before.kind != kindBlock:
		if m.found.kind == kindSymbol && m.bracket == roleGroup && m.kind(token+1) == kindCloseRound {
			d := offer(m.fail(whole, "a unit can follow only a number or a closing bracket"), whole, "("+m.source(left)+") "+word)
			d.Hint += ", or `" + brief(m.source(left)+"*"+word) + "` for a product of units"
			return
		}
		if m.found.kind == kindSymbol {
			offer(m.fail(whole, "a unit can follow only a number or a closing bracket"), whole, "("+m.source(left)+") "+word)
			return
		}
		d := m.refuseImplied(whole, gap, "*")
		d.Hint += ", or `" + brief("("+m.source(left)+") "+word) + "` if that is a unit"
	case m.found.kind == kindNumber && m.before.kind == kindNumber && m.kind(token+1) == kindDivide && m.kind(token+2) == kindNumber:
		whole.End = m.span(token + 2).End
		offer(m.fail(whole, "a whole number and a fraction need a `+` between them"), whole,
			"("+m.source(left)+" + "+m.file.Text[right.Start:whole.End]+")")
	case unit != nil && unit.Text == "mod":
		m.fail(whole, "`mod` is a function, not an operator").WithHint("write it as in `mod(7, 3)`")
	case unit != nil && unit.Text == "ft" && m.found.kind == kindNumber:
		offer(m.fail(whole, "feet and inches need a `+` between them"), whole, m.source(left)+" + "+word)
	case m.found.kind == kindString || m.before.kind == kindString || m.before.kind == kindBlock || m.found.kind == kindNumber && m.before.kind == kindNumber:
		m.failf("expected an operator, but found %s", m.describe(m.found))
	case unit != nil:
		m.refuseImplied(whole, gap, " * ")
	default:
		m.refuseImplied(whole, gap, "*")
	}
}

// explainSplitUnit explains 3 kN m.
func (m *mistake) explainSplitUnit(unit *Unit, whole, gap source.Span) {
	before, word := m.file.Text[whole.Start:gap.Start], m.source(m.found.span)
	d := m.fail(whole, "`%s` follows the unit `%s`: a unit is written without spaces", brief(word), brief(unit.Text))
	switch slash := strings.LastIndex(unit.Text, "/"); {
	case word == "in":
		d.WithHint("to show a value in another unit, write `->`, as in `5 m -> mm`; a product of units is `%s*in`", brief(unit.Text))
	case Normalize(unit.Text) == "°":
		offer(d, whole, before+word)
	case slash >= 0 && !strings.ContainsAny(unit.Text, "()"):
		head, above, below := before[:len(before)-len(unit.Text)], unit.Text[:slash], unit.Text[slash+1:]
		offer(d, whole, head+above+"/("+below+"*"+word+")", head+above+"*"+word+"/"+below)
	default:
		offer(d, whole, before+"*"+word)
		d.Hint += ", or `" + brief(before+" * "+word) + "` to multiply by a variable"
		d.WithFix(whole, before+" * "+word)
	}
}
