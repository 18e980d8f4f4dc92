package sheet

import (
	"math"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// A Result is a value that a line shows, and how it stands to what the line records.
type Result struct {
	*eval.Shown
	File  *source.File
	Name  string      // the left side, as it was typed
	Style value.Style // with the digits of the recorded result, if those are more
	Stale bool
}

func newResult(step *eval.Step, shown *eval.Shown) *Result {
	r := &Result{Shown: shown, File: step.File, Style: step.Settings.Style}
	r.Name = strings.Join(strings.Fields(step.File.Slice(r.subject().Extent())), " ")
	if shown.Recorded != nil {
		r.Stale = !holds(shown.Value, shown.Recorded, shown.Result.Recorded, r.Style)
		r.Style.Digits = max(r.Style.Digits, chosenDigits(shown.Result.Recorded))
	}
	return r
}

func (r *Result) subject() syntax.Expr {
	if definition, ok := r.Stmt.(*syntax.Define); ok {
		return definition.Target
	}
	return r.Stmt.(*syntax.Show).X
}

// Line returns the number of the line on which the statement starts.
func (r *Result) Line() int { return r.File.Line(r.Stmt.Extent().Start) }

// Text returns the value on one line.
func (r *Result) Text() string { return r.Style.Text(r.Value) }

// StaleDiagnostic says that the result is stale, with the old and the new value.
func (r *Result) StaleDiagnostic(severity source.Severity) *source.Diagnostic {
	at := r.Result.Recorded.Extent()
	old, now := r.File.Slice(at), r.Text()
	d := r.File.Errorf(at, "stale result: %s is recorded as %s, but is now %s", r.Name, old, now)
	if t, isTable := r.Value.(*value.Table); isTable || len(old)+len(now) > 120 || strings.ContainsAny(old, "\r\n") {
		d.Message = "stale result: " + r.Name + " is no longer what is recorded"
		d.Notes = []string{"it is now " + now}
		if recorded, ok := r.Recorded.(*value.Table); ok && isTable {
			d.Notes = r.staleCells(t, recorded)
		}
	}
	d.Severity, d.Hint = severity, "`reken update` records the new value"
	if literal, ok := r.Literal(); ok && !strings.Contains(literal, "\n") {
		d.WithFix(at, literal)
	}
	if show, ok := r.Stmt.(*syntax.Show); ok {
		if name, ok := show.X.(*syntax.Name); ok && len(old) < 60 {
			d.WithHint("%s; to give `%s` another value, write `%[2]s := %s`", d.Hint, name.Text, old)
			d.WithFix(source.Span{Start: r.Result.Start, End: r.Result.Start + 1}, ":=")
		}
	}
	return d
}

func (r *Result) staleCells(now, recorded *value.Table) (notes []string) {
	if now.Rows() != recorded.Rows() {
		return []string{"it is now " + r.Text()}
	}
	for i, name := range recorded.FieldNames() {
		column, ok := now.Get(name).(*value.Array)
		if !ok {
			notes = append(notes, "there is no column "+name+" any more")
		}
		for row := 0; ok && row < now.Rows(); row++ {
			was, is := r.Style.Text(recorded.Column(i).At(row)), r.Style.Text(column.At(row))
			if was != is {
				notes = append(notes, name+" "+column.Place(row)+" is recorded as "+was+", but is now "+is)
			}
		}
	}
	return notes
}

// zeroBelow is the size under which a recorded 0 holds.
const zeroBelow = 1e-12

// holds reports whether a value, already in the recorded units, agrees with a recorded result and its text.
// A recorded record or table may leave out fields, so that a built-in can gain one.
func holds(v, recorded value.Value, text syntax.Expr, style value.Style) bool {
	switch recorded := recorded.(type) {
	case value.String:
		return v == recorded
	case *value.Array:
		a, ok := v.(*value.Array)
		if !ok || a.Rows() != recorded.Rows() || a.Cols() != recorded.Cols() {
			return false
		}
		cells := slices.Concat(bare(text).(*syntax.Array).Rows...)
		for i, element := range a.All() {
			if !holds(element, recorded.At(i), cells[i], style) {
				return false
			}
		}
		return true
	case *value.Record:
		r, ok := v.(*value.Record)
		return ok && !slices.ContainsFunc(bare(text).(*syntax.Record).Fields, func(field syntax.Entry) bool {
			return !holds(r.Get(field.Name.Text), recorded.Get(field.Name.Text), field.Value, style)
		})
	case *value.Table:
		t, ok := v.(*value.Table)
		for i, name := range recorded.FieldNames() {
			column := &syntax.Array{Rows: make([][]syntax.Expr, 1)}
			for _, row := range bare(text).(*syntax.Table).Rows {
				column.Rows[0] = append(column.Rows[0], row[i])
			}
			ok = ok && holds(t.Get(name), recorded.Column(i), column, style)
		}
		return ok
	}
	got, ok := value.AsComplex(v)
	want, _ := value.AsComplex(recorded)
	if !ok || !want.Fits(got.Dim) && !got.Fits(want.Dim) {
		return false
	}
	if want.Unit == nil && want.Mark != unit.Literal {
		want.Unit = unit.One
	}
	if want.Unit != nil && want.Kind != value.Infinity.Kind {
		got.Unit = want.Unit
	}
	want.Unit = style.UnitOf(got.Kind)
	if want.Mark == unit.Literal {
		want.Unit = unit.One
	}
	realDigits, imagDigits := writtenDigits(text)
	gotRe, gotIm := style.Parts(got)
	wantRe, wantIm := style.Parts(want)
	if imag(got.Z) == 0 && imag(want.Z) == 0 { // on a scale, a part that is 0 K would count as -273.15 °C
		gotIm, wantIm = 0, 0
	}
	return agree(gotRe, wantRe, max(realDigits, style.Digits)) && agree(gotIm, wantIm, max(imagDigits, style.Digits))
}

func agree(got, want float64, digits int) bool {
	if want == 0 {
		return math.Abs(got) < zeroBelow
	}
	if digits >= value.MaxDigits { // converting the unit there and back can move the last digit
		return got == want || math.Abs(got-want) <= 1e-14*math.Abs(want)
	}
	return value.RoundDigits(got, digits) == value.RoundDigits(want, digits)
}

// bare returns a literal without its sign, brackets and unit.
func bare(literal syntax.Expr) syntax.Expr {
	switch e := literal.(type) {
	case *syntax.Quantity:
		return bare(e.X)
	case *syntax.Group:
		return bare(e.X)
	case *syntax.Unary:
		return bare(e.X)
	}
	return literal
}

func significantDigits(n *syntax.Number) int {
	mantissa, _, _ := strings.Cut(strings.ToLower(n.Text), "e")
	return len(strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "0"))
}

func writtenDigits(literal syntax.Expr) (re, im int) {
	syntax.Inspect(literal, func(n syntax.Node) bool {
		if number, ok := n.(*syntax.Number); ok && number.Imaginary {
			im = significantDigits(number)
		} else if ok && re == 0 {
			re = significantDigits(number)
		}
		return true
	})
	return re, im
}

// chosenDigits returns the precision that someone chose for a literal. The digits of a whole number were not chosen.
func chosenDigits(literal syntax.Expr) (digits int) {
	syntax.Inspect(literal, func(n syntax.Node) bool {
		if number, ok := n.(*syntax.Number); ok && strings.Contains(number.Text, ".") {
			digits = max(digits, significantDigits(number))
		}
		return true
	})
	return min(digits, value.MaxDigits)
}
