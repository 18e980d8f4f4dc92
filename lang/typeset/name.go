package typeset

import (
	"strconv"
	"strings"

	"github.com/reken-lang/reken/lang/syntax"
)

// greek returns the letter that a word such as rho spells, or "". Capitals that look Latin are left out.
func greek(name string) string {
	const letters = " alphaα betaβ gammaγ deltaδ epsilonε zetaζ etaη thetaθ iotaι kappaκ lambdaλ muμ nuν xiξ piπ rhoρ sigmaσ " +
		"tauτ upsilonυ phiφ chiχ psiψ omegaω GammaΓ DeltaΔ ThetaΘ LambdaΛ XiΞ PiΠ SigmaΣ PhiΦ PsiΨ OmegaΩ "
	if len(name) < 2 || len(name) > len("epsilon") {
		return ""
	}
	for rest, found := letters, true; found; {
		if _, rest, found = strings.Cut(rest, " "+name); found && len(rest) > 2 && rest[2] == ' ' && rest[0] >= 0x80 {
			return rest[:2]
		}
	}
	return ""
}

func spelled(name string) string {
	if letter := greek(name); letter != "" {
		return letter
	}
	return name
}

// A look is a name taken apart: ρ′ with the subscript w,max for rho'_w_max.
type look struct {
	base, subscript string
	primes          int
}

func lookOf(name string) look {
	parts := strings.Split(name, "_")
	primes := 0
	for _, i := range []int{0, len(parts) - 1} {
		bare := strings.TrimRight(parts[i], "'")
		parts[i], primes = bare, primes+len(parts[i])-len(bare)
	}
	if stem := strings.TrimRight(parts[0], "0123456789"); stem != parts[0] && len([]rune(spelled(stem))) == 1 {
		parts = append([]string{stem, parts[0][len(stem):]}, parts[1:]...)
	}
	for i, part := range parts {
		if parts[i] = spelled(part); part == "" {
			return look{base: name}
		}
	}
	return look{parts[0], strings.Join(parts[1:], ","), primes}
}

// Lookalikes returns those of the names that would be set as another one is, such as rho beside ρ, or p1 beside p_1.
func Lookalikes(names map[string]bool) map[string]bool {
	first, alike := map[look]string{}, map[string]bool{}
	for name := range names {
		l := lookOf(name)
		if other, taken := first[l]; taken {
			alike[name], alike[other] = true, true
		}
		first[l] = name
	}
	return alike
}

// Name sets the name of a variable, a field or a column.
func (s *Style) Name(name string) *Box {
	if s.AsTyped[name] {
		return variable(name)
	}
	l := lookOf(name)
	var below *Box
	if l.subscript != "" {
		below = word(l.subscript)
	}
	return script(variable(l.base+strings.Repeat("′", l.primes)), below, nil)
}

// Field sets a field's name. One that starts with a whole word, such as node_count, has no subscript.
func (s *Style) Field(name string) *Box {
	if l := lookOf(name); len([]rune(l.base)) > 3 {
		return variable(name)
	}
	return s.Name(name)
}

// reference sets a name that an expression reads.
func (s *Style) reference(name string) *Box {
	switch meaning := s.meaning(name); {
	case name == "∞":
		return symbol(name)
	case meaning == UnitName:
		return leaf(unitKind, name)
	case meaning == BuiltinName, name == "true", name == "false":
		return word(name)
	}
	return s.Name(name)
}

func (s *Style) digits(text string) *Box {
	if strings.HasPrefix(text, ".") {
		text = "0" + text
	}
	if s.DecimalComma {
		text = strings.Replace(text, ".", ",", 1)
	}
	return leaf(numberKind, text)
}

func whole(n int) *Box {
	if n < 0 {
		return Row(symbol("−"), whole(-n))
	}
	return leaf(numberKind, strconv.Itoa(n))
}

func (s *Style) number(n *syntax.Number) (*Box, level) {
	mantissa, exponent, scaled := strings.Cut(strings.ToLower(n.Text), "e")
	b, holds := s.digits(mantissa), closed
	if scaled {
		power, _ := strconv.Atoi(exponent)
		b, holds = script(whole(10), nil, whole(power)), measured
		if mantissa != "1" {
			b = Row(s.digits(mantissa), padded(symbolKind, "×", 0.1), b)
		}
	}
	if n.Imaginary {
		return Row(b, word("i")), measured
	}
	return b, holds
}

// Unit sets a unit on one line, as in kN/(m·s²).
func (s *Style) Unit(u *syntax.Unit) *Box {
	divides := false
	for _, factor := range u.Factors {
		divides = divides || factor.Num > 0
	}
	var above, below []*Box
	for i, factor := range u.Factors {
		name, num, side := factor.Name, factor.Num, &above
		showsOne := i == len(u.Factors)-1 && strings.HasSuffix(u.Text, name+"¹") // the Dutch running metre
		if stem, digit := name[:len(name)-1], name[len(name)-1]; '1' <= digit && digit <= '9' && (s.IsUnit == nil || !s.IsUnit(name)) {
			name, num, showsOne = stem, num*int(digit-'0'), true
		}
		if num < 0 && divides {
			num, side = -num, &below
		}
		var power *Box
		if factor.Den > 1 {
			power = Row(whole(num), symbol("/"), whole(factor.Den))
		} else if num != 1 || showsOne {
			power = whole(num)
		}
		if len(*side) > 0 {
			*side = append(*side, leaf(unitKind, "·"))
		}
		*side = append(*side, script(leaf(unitKind, name), nil, power))
	}
	switch {
	case len(above) == 0:
		return whole(1)
	case len(below) == 0:
		return Row(above...)
	case len(below) == 1:
		return Row(Row(above...), leaf(unitKind, "/"), below[0])
	}
	return Row(Row(above...), leaf(unitKind, "/"), bracketed(Row(below...)))
}

// columnHead sets the head of a table's column: its name, and its unit if it has one.
func (s *Style) columnHead(c syntax.Column) *Box {
	if c.Unit == nil || len(c.Unit.Factors) == 0 {
		return s.Name(c.Name.Text)
	}
	return Row(s.Name(c.Name.Text), gap(wordGap), fence("[", s.Unit(c.Unit), "]"))
}
