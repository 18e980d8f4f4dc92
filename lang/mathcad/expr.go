package mathcad

import (
	"encoding/base64"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/reken-lang/reken/lang/syntax"
)

func (t *translation) exprs(nodes []*node) []syntax.Expr {
	exprs := make([]syntax.Expr, len(nodes))
	for i, n := range nodes {
		exprs[i] = t.expr(n)
	}
	return exprs
}

func (t *translation) expr(n *node) syntax.Expr {
	if n = unwrap(n); missing(n) {
		t.fail("a placeholder in it is empty")
		return name("▯")
	}
	if m := t.unitOf(n); m != nil {
		return t.unitAlone(m)
	}
	switch n.Tag {
	case "real":
		return t.real(n)
	case "imag":
		return imaginary(t.real(n))
	case "complex":
		return sum(t.expr(n.Kid(0)), t.expr(n.Kid(1)))
	case "str":
		return &syntax.String{Value: withoutFolders(n.Text)}
	case "id":
		return t.identifier(n)
	case "apply":
		return t.operation(n, t.apply(n))
	case "matrix":
		return t.matrix(n)
	case "sequence":
		return vector(t.exprs(n.Kids)...)
	case "range":
		return t.span(n)
	case "eval":
		return t.expr(n.Kid(0))
	case "symEval":
		return t.symbolic(n)
	case "define", "globalDefine":
		if t.displaying { // it stands above the formula around it
			return t.expr(n.Kid(0))
		}
	case "localDefine":
		return t.assignedValue(n)
	case "program", "if", "ifThen", "tryCatch", "for", "while":
		return asCall(t.programValue(n, "part"))
	case "ComboBoxControl":
		return t.comboBox(n)
	}
	if strings.HasSuffix(n.Tag, "ScriptableControl") {
		return t.scriptedControl(n)
	}
	t.fail("`%s` has no counterpart in this place", n.Tag)
	return call(n.Tag, t.exprs(n.Kids)...)
}

// pathInText matches the folders of a path in one of Mathcad's messages.
var pathInText = pattern(`\b[A-Za-z]:\\.*\\`)

var absolutePath = pattern(`^([A-Za-z]:[\\/]|\\\\\w|/(home|Users)/)`)

// withoutFolders keeps a private path out of the port. Sheets cannot read from one in any case.
func withoutFolders(text string) string {
	if absolutePath().MatchString(text) {
		return baseName(text)
	}
	return text
}

func realOf(n *node) (float64, bool) {
	if base, _ := strconv.Atoi(n.Attr("base")); base > 1 && base != 10 {
		whole, err := strconv.ParseInt(strings.TrimSuffix(n.Text, "h"), base, 64)
		return float64(whole), err == nil
	}
	x, err := strconv.ParseFloat(n.Text, 64)
	if err != nil {
		return math.NaN(), false
	}
	return x, x-x == 0
}

var decimal = pattern(`^-?(0|[1-9]\d*)(\.\d+)?$`)

// real keeps the digits as they were typed, since 0.50 says more than 0.5.
func (t *translation) real(n *node) syntax.Expr {
	x, ok := realOf(n)
	if !ok {
		t.fail("`%s` is not a number", n.Text)
		return name(n.Text)
	}
	if decimal().MatchString(n.Text) && n.Attr("base") == "" {
		return number(n.Text)
	}
	return rounded(x, -1)
}

func imaginary(e syntax.Expr) syntax.Expr {
	if n, ok := unsigned(e).(*syntax.Number); ok {
		n.Imaginary = true
	}
	return e
}

// sum returns x + y, or x - z if y is -z.
func sum(x, y syntax.Expr) syntax.Expr {
	if sign, ok := y.(*syntax.Unary); ok && sign.Op == syntax.Sub {
		return binary(x, syntax.Sub, sign.X)
	}
	return binary(x, syntax.Add, y)
}

func (t *translation) identifier(id *node) syntax.Expr {
	sym := symbolOf(id)
	if b, _ := t.lookup(id); b != nil {
		if b.broken && t.failure == "" {
			t.fail("it needs `%s`, which is not ported", b.name)
			t.dependent = true
		}
		if b.over != "" && !slices.Contains(t.ranges, b) {
			t.ranges, t.everNamed[b.name] = append(t.ranges, b), true
		}
		return name(b.name)
	}
	text := sym.String()
	switch {
	case text == "ORIGIN":
		return integer(t.origin)
	case text == "NaN" && t.function != nil && !t.displaying:
		t.note("Where Mathcad gives NaN, this fails.")
		return t.call("error", &syntax.String{Value: "the result is not a number"})
	case t.displaying || t.isStrictVariable(id):
	case constants[text] != "" && (sym.label == "CONSTANT" || slices.Contains(classicConstants, text) || t.sheet.Prime && t.current.Error == ""):
		return t.constant(text)
	case isMathcadFunction(text):
		return name(t.functionName(text))
	}
	if text == "∞" {
		return name(text)
	}
	t.fail("`%s` is not defined", sym.writable())
	if spelling := t.spellings[sym]; spelling != "" {
		return name(spelling)
	}
	return name(sym.writable())
}

// matrix writes a unit that all elements share behind the bracket.
func (t *translation) matrix(n *node) syntax.Expr {
	elements := t.exprs(n.Kids)
	var shared monomial
	numbers := make([]syntax.Expr, len(elements))
	for i, e := range elements {
		magnitude, m := splitQuantity(e)
		if m == nil || i > 0 && !slices.Equal(m, shared) {
			return arrayOf(elements, rowsOf(n))
		}
		numbers[i], shared = magnitude, m
	}
	if shared == nil {
		return vector()
	}
	return t.quantity(arrayOf(numbers, rowsOf(n)), shared)
}

// splitQuantity returns the signed number and the unit of a literal. The unit is nil if e has none.
func splitQuantity(e syntax.Expr) (syntax.Expr, monomial) {
	if sign, ok := e.(*syntax.Unary); ok && sign.Op == syntax.Sub {
		if magnitude, m := splitQuantity(sign.X); m != nil {
			return negated(magnitude), m
		}
	}
	if q, ok := e.(*syntax.Quantity); ok {
		if _, isNumber := q.X.(*syntax.Number); isNumber {
			return q.X, q.Unit.Factors
		}
	}
	return e, nil
}

// span ports a range. Mathcad gives the second value where we give the step.
func (t *translation) span(n *node) syntax.Expr {
	start := listed(n.Kid(0))
	if len(start) == 0 {
		return t.expr(nil)
	}
	if len(start) == 1 {
		return t.between(t.position(start[0]), t.position(n.Kid(1)), n)
	}
	r := &syntax.Range{From: t.expr(start[0]), To: t.expr(n.Kid(1))}
	r.Step = t.difference(t.expr(start[1]), r.From)
	if step, ok := literalValue(r.Step); ok && step == 1 {
		r.Step = nil
	}
	return r
}

// between returns the range in steps of 1, or of -1 where Mathcad counts down by itself.
func (t *translation) between(first, last syntax.Expr, n *node) syntax.Expr {
	r := &syntax.Range{From: first, To: last}
	from, knowFrom := literalValue(r.From)
	if to, knowTo := literalValue(r.To); knowFrom && knowTo {
		if to < from {
			r.Step = integer(-1)
		}
		return r
	}
	probed, traits := t.probe(r, n, 0, IsEmpty)
	if traits.has(IsEmpty) {
		r.Step = &syntax.If{AsCall: true, Cond: compare(r.From, syntax.Greater, r.To), Then: integer(-1), Else: integer(1)}
	}
	return probed
}

// difference returns second - first as one would write the step.
func (t *translation) difference(second, first syntax.Expr) syntax.Expr {
	a, aUnit := splitQuantity(first)
	b, bUnit := splitQuantity(second)
	x, knowX := literalValue(a)
	y, knowY := literalValue(b)
	switch step, isSum := second.(*syntax.Binary); {
	case aUnit.isScale():
	case knowX && x == 0:
		return second
	case knowX && knowY && slices.Equal(aUnit, bUnit):
		if aUnit == nil {
			return rounded(y-x, 12)
		}
		return t.attach(rounded(y-x, 12), aUnit, 1)
	case isSum && step.Op == syntax.Add && sameText(step.X, first):
		return step.Y
	case isSum && step.Op == syntax.Sub && sameText(step.X, first):
		return negated(step.Y)
	}
	return binary(second, syntax.Sub, first)
}

// comboBox gives the values in the selected row.
func (t *translation) comboBox(n *node) syntax.Expr {
	row, _ := strconv.Atoi(n.Attr("SelectedRow"))
	cols, _ := strconv.Atoi(n.Attr("cols"))
	cells := n.Child("ComboBoxValues").Children()
	if row < 0 || cols < 1 || cols > len(cells) || row >= len(cells)/cols {
		t.fail("nothing is selected in its combo box")
		return name("▯")
	}
	values := t.exprs(cells[row*cols:][:cols])
	for i := range values {
		if factor := n.Child("ComboBoxScaleFactors").Kid(i); !missing(factor) {
			values[i] = t.scaled(values[i], factor, syntax.Mul, n)
		}
	}
	var choices []string
	for _, choice := range n.Child("ComboBoxRowNames").Children() {
		choices = append(choices, choice.Text)
	}
	if row < len(choices) {
		t.notes = append(t.notes, oneLine("Chosen: "+choices[row]+", out of "+strings.Join(choices, ", ")+"."))
	}
	if cols == 1 {
		return values[0]
	}
	return vector(values...)
}

var controlNumber = pattern(`\(number ([-+.\deE]+)[:)]`)

// scriptedControl gives the numbers that a control put out when the worksheet was saved. They are an input, as in a combo box.
func (t *translation) scriptedControl(n *node) syntax.Expr {
	output, _ := base64.StdEncoding.DecodeString(n.Attr("RL"))
	var values []syntax.Expr
	for _, match := range controlNumber().FindAllSubmatch(output, -1) {
		values = append(values, t.real(&node{Text: string(match[1])}))
	}
	isVector := strings.Contains(string(output), "(unboxed "+strconv.Itoa(len(values))+") (unboxed 1)")
	if len(values) == 0 || len(values) > 1 && !isVector || n.Find("inputControlInputField") != nil {
		t.fail("a script gives its value")
		return name("▯")
	}
	note := "The setting of a scripted control"
	if selected, err := strconv.Atoi(n.Attr("SelectedIndex")); err == nil && n.Child("vals").Kid(selected) != nil {
		note += ": " + n.Child("vals").Kid(selected).Text
	}
	if t.notes = append(t.notes, oneLine(note)+"."); !isVector {
		return values[0]
	}
	return vector(values...)
}
