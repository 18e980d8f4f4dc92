package tabular

import (
	"math"
	"slices"
	"strings"
	"unicode"
)

// lastRows is how many rows at the end of a table are taken for totals by their label, or by their lack of one.
const lastRows = 5

// isTotals reports whether row i sums up those above it. Its formula can show that, or its label alone. A label such as
// "Total height", or none, could also be that of data, so there a number must be the sum of its column.
func (r *reader) isTotals(i int) bool {
	x, nearEnd := r.rows[i], i >= len(r.rows)-lastRows
	switch {
	case slices.Contains(r.summing, x.number):
		return true
	case !nearEnd && i > sampleRows || x.count(r.isNumber) == 0:
		return false
	case nearEnd && x.isSummary() && (x.afterGap || !r.isLeast(i)):
		return true
	}
	return i > 1 && (slices.ContainsFunc(x.cells, mentionsTotal) || nearEnd && r.lacksLabel(i)) && r.holdsSum(i)
}

func totalWords() []string {
	return []string{"total", "totals", "grand total", "totale", "totaal", "eindtotaal", "subtotal", "subtotaal",
		"sum", "som", "summe", "somme", "suma", "gesamt", "σύνολο", "итого", "всего"}
}

// isSummary reports whether the first word in a row labels it as totals, or stands apart with a label that could also name a case.
func (r row) isSummary() bool {
	at := slices.IndexFunc(r.cells, func(c Cell) bool { return c.Kind == Text && strings.ContainsFunc(c.Text, isLetterOrSum) })
	if at < 0 {
		return false
	}
	label := strings.TrimRight(strings.ToLower(r.cells[at].Text), ": ")
	switch label {
	case "average", "mean", "gemiddeld", "gemiddelde", "min", "max", "minimum", "maximum":
		return r.afterGap
	}
	return r.cells[at].Text == "Σ" || label == "∑" || slices.Contains(totalWords(), label)
}

func isLetterOrSum(r rune) bool { return unicode.IsLetter(r) || r == '∑' }

// mentionsTotal reports whether a label has a word for totals, also in a compound such as Gesamtlast or Zwischensumme.
func mentionsTotal(c Cell) bool {
	label := strings.ToLower(c.Text)
	for word := range strings.FieldsFuncSeq(label, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if word == "tot" || strings.HasSuffix(word, "summe") || slices.Contains(totalWords(), word) {
			return true
		}
	}
	return strings.HasPrefix(c.Text, "Σ") || strings.HasPrefix(c.Text, "∑") ||
		slices.ContainsFunc([]string{"total", "totaal", "gesamt"}, func(part string) bool { return strings.Contains(label, part) })
}

// lacksLabel reports whether row i is the first with a gap in the first column.
func (r *reader) lacksLabel(i int) bool {
	first := slices.IndexFunc(r.rows[0].cells, isFilled)
	return first >= 0 && slices.IndexFunc(r.rows, func(x row) bool { return !isFilled(x.at(first)) }) == i
}

// isLeast reports whether each number in row i is smaller than all above it, as no total is. The Somme is a river too.
func (r *reader) isLeast(i int) bool {
	for j, cell := range r.rows[i].cells {
		for _, mark := range []byte{'.', ','} {
			own := r.numberIn(cell, mark)
			if own != 0 && (i == 0 || slices.ContainsFunc(r.rows[:i], func(x row) bool { return r.numberIn(x.at(j), mark) <= math.Abs(own) })) {
				return false
			}
		}
	}
	return true
}

// holdsSum reports whether a number in row i is the sum of two or more above it, but for their rounding.
// The decimal mark is not yet known, so either may show it.
func (r *reader) holdsSum(i int) bool {
	const rounding = 0.01
	for j, cell := range r.rows[i].cells {
		for _, mark := range []byte{'.', ','} {
			total := r.numberIn(cell, mark)
			if total == 0 {
				continue
			}
			sum, terms := 0.0, 0
			for _, x := range r.rows[:i] {
				if term := r.numberIn(x.at(j), mark); term != 0 {
					sum, terms = sum+term, terms+1
				}
			}
			if terms > 1 && math.Abs(sum-total) <= rounding*math.Abs(total) {
				return true
			}
		}
	}
	return false
}

// numberIn returns the number in a cell under a decimal mark, or 0 if it has none.
func (r *reader) numberIn(c Cell, mark byte) float64 {
	if c.Kind == Number {
		return c.Number
	}
	if n, ok := scanNumeral(c.Text, r.IsUnit); ok && (mark == '.' && n.point || mark == ',' && n.comma) {
		if x, err := n.value(mark); err == nil {
			return x
		}
	}
	return 0
}

// sumsColumn reports whether a formula in a column, counted from 1, adds up a range of that same column,
// as SUM(B2:B4) does in B5, or is the totals row of an Excel table.
func sumsColumn(formula string, column int) bool {
	_, rest, found := strings.Cut(formula, "SUM(")
	if !found {
		if _, rest, found = strings.Cut(formula, "SUBTOTAL("); !found {
			return false
		}
		if _, rest, _ = strings.Cut(rest, ","); strings.HasSuffix(rest, "])") && !strings.ContainsAny(rest, ":#@") {
			return true
		}
	}
	cells, _, _ := strings.Cut(strings.ReplaceAll(rest, "$", ""), ")")
	from, to, _ := strings.Cut(cells, ":")
	// Within a longer formula, such as 100-SUM(B2:B4), the sum serves to compute data.
	alone := strings.HasPrefix(formula, "SU") && strings.Index(formula, ")") == len(formula)-1
	return alone && columnNumber(from) == column && columnNumber(to) == column
}
