package diff

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// maxParts bounds the elements and cells of one value that are listed.
const maxParts = 12

// A Move is the way in which one value differs between the versions.
type Move struct {
	Part
	// Parts are the fields, elements and cells that differ, in order. Of many elements, those that moved most.
	// There are none if the value is a single one, or changed its shape.
	Parts []Part
	Count int // of all parts that differ
	Style value.Style
}

// A Part is a value, or a piece of one, in both versions.
type Part struct {
	Path     string      // what follows the name, such as ".p1" or "[3]"
	Old, New value.Value // nil where there is none
	order    int
}

// Percent returns how far a number moved, relative to its old size. It is NaN where that has no meaning.
func (p Part) Percent() float64 {
	a, oldIsNumber := value.AsComplex(p.Old)
	b, newIsNumber := value.AsComplex(p.New)
	switch {
	case !oldIsNumber || !newIsNumber || a.Z == 0 || !b.Fits(a.Dim) || cmplx.IsInf(a.Z) || cmplx.IsInf(b.Z):
	case a.Mark == unit.OnScale || b.Mark == unit.OnScale || a.Mark == unit.Truth:
	case imag(a.Z) == 0 && imag(b.Z) == 0:
		return 100 * (real(b.Z) - real(a.Z)) / math.Abs(real(a.Z))
	default:
		return 100 * cmplx.Abs(b.Z-a.Z) / cmplx.Abs(a.Z)
	}
	return math.NaN()
}

// Texts writes both values in the unit of the new one, with enough digits to tell them apart. One that is nil is "".
func (p Part) Texts(style value.Style) (old, new string) {
	if a, ok := p.Old.(value.Number); ok {
		if b, ok := p.New.(value.Number); ok && a.Dim == b.Dim && a.Mark == b.Mark {
			if a.Unit != nil && b.Unit != nil && a.Unit.Text == b.Unit.Text && a.Unit.Size() != b.Unit.Size() {
				b.Unit = nil // the sheet's own unit has changed, so its name means two things
			}
			a.Unit = b.Unit
			p.Old, p.New = a, b
		}
	}
	text := func(v value.Value) string {
		if v == nil {
			return ""
		}
		return style.Text(v)
	}
	for style.Digits < value.MaxDigits && text(p.Old) == text(p.New) {
		style.Digits++
	}
	return text(p.Old), text(p.New)
}

// isRounding reports whether no part moved by as much as a reader could see.
func (m *Move) isRounding() bool {
	parts := m.Parts
	if parts == nil {
		parts = []Part{m.Part}
	}
	return !slices.ContainsFunc(parts, func(p Part) bool {
		a, oldIsNumber := value.AsComplex(p.Old)
		b, newIsNumber := value.AsComplex(p.New)
		nearZero := oldIsNumber && newIsNumber && a.Dim == b.Dim && max(cmplx.Abs(a.Z), cmplx.Abs(b.Z)) < 1e-9
		return !nearZero && !(math.Abs(p.Percent()) < 1e-4)
	})
}

// measure returns how a value moved, or nil if nothing shows that it did.
func measure(old, new value.Value, settings value.Settings) *Move {
	w := walker{origin: settings.Origin}
	if w.compare(old, new, func() string { return "" }); w.count == 0 {
		return nil
	}
	move := &Move{Part: Part{Old: old, New: new}, Style: settings.Style}
	if parts := append(w.named, w.parts...); parts[0].Path != "" {
		slices.SortFunc(parts, func(a, b Part) int { return a.order - b.order })
		move.Parts, move.Count = parts, w.count
	}
	return move
}

// surelySame reports whether two values are equal. That cannot be told of functions and objects such as meshes.
func surelySame(old, new value.Value) bool {
	w := walker{hasty: true}
	w.compare(old, new, nil)
	return w.count == 0 && !w.unsure
}

// A walker goes through two values side by side.
type walker struct {
	origin int
	hasty  bool   // only whether they differ matters
	depth  int    // in arrays and tables
	named  []Part // those outside arrays and tables, which are all kept
	parts  []Part // the others, heaviest first
	count  int
	unsure bool
}

func weight(p Part) float64 {
	if percent := p.Percent(); !math.IsNaN(percent) {
		return math.Abs(percent)
	}
	return math.Inf(1)
}

// differ notes a part that differs. A path is a function, as few of them are ever written.
func (w *walker) differ(old, new value.Value, path func() string) {
	if w.count++; w.hasty {
		return
	}
	part := Part{Old: old, New: new, order: w.count}
	if w.depth == 0 {
		part.Path = path()
		w.named = append(w.named, part)
		return
	}
	if len(w.parts) == maxParts && weight(part) <= weight(w.parts[maxParts-1]) {
		return
	}
	part.Path = path()
	w.parts = append(w.parts[:min(len(w.parts), maxParts-1)], part)
	slices.SortStableFunc(w.parts, func(a, b Part) int { return cmp.Compare(weight(b), weight(a)) })
}

func (w *walker) compare(old, new value.Value, path func() string) {
	same := false
	switch a := old.(type) {
	case nil:
		same = new == nil
	case value.Number, value.Complex:
		same = sameNumber(old, new)
	case value.String:
		same = old == new
	case *value.Array:
		b, ok := new.(*value.Array)
		if same = ok && a.Rows() == b.Rows() && a.Cols() == b.Cols(); same {
			w.depth++
			w.arrays(a, b, path)
			w.depth--
		}
	case *value.Record:
		b, ok := new.(*value.Record)
		if same = ok; same {
			w.fields(a.FieldNames(), b.FieldNames(), a.Get, b.Get, path)
		}
	case *value.Table:
		b, ok := new.(*value.Table)
		if same = ok; same {
			w.depth++
			w.tables(a, b, path)
			w.depth--
		}
	default:
		w.unsure = true
		same = new != nil && w.objects(old, new, path)
	}
	if !same {
		w.differ(old, new, path)
	}
}

// objects compares functions, and values such as meshes, fields and plots. It reports whether they are of one sort, and
// differ at most in the parts that it has noted.
func (w *walker) objects(old, new value.Value, path func() string) bool {
	type drawn interface{ SVG() ([]byte, error) }
	a, oldHasFields := old.(value.Fielded)
	b, newHasFields := new.(value.Fielded)
	oldPlot, oldIsPlot := old.(drawn)
	newPlot, newIsPlot := new.(drawn)
	switch {
	case w.hasty: // they count as unsure whatever they hold
		return true
	case oldHasFields && newHasFields && old.Describe() == new.Describe():
		w.fields(a.FieldNames(), b.FieldNames(), fieldsOf(a), fieldsOf(b), path)
		return true
	case oldIsPlot && newIsPlot:
		before, _ := oldPlot.SVG()
		after, _ := newPlot.SVG()
		return bytes.Equal(before, after)
	}
	return value.IsCallable(old) && value.IsCallable(new) || value.DefaultStyle.Text(old) == value.DefaultStyle.Text(new)
}

// fieldsOf returns a function that gives a field, or nil if there is none or it cannot be worked out.
func fieldsOf(v value.Fielded) func(string) value.Value {
	return func(name string) value.Value {
		if field, err := v.Field(context.Background(), name); err == nil {
			return field
		}
		return nil
	}
}

func sameNumber(old, new value.Value) bool {
	a, _ := value.AsComplex(old)
	b, ok := value.AsComplex(new)
	if !ok || !a.Fits(b.Dim) && !b.Fits(a.Dim) {
		return false
	}
	// 1 Hz is not 1 rad/s, although both are 1/s.
	if _, err := value.Common("compare", a.Kind, b.Kind); err != nil && a.Mark != unit.OnScale && b.Mark != unit.OnScale {
		return false
	}
	if imag(a.Z) == 0 && imag(b.Z) == 0 {
		return value.Near(real(a.Z), real(b.Z))
	}
	return value.Near(cmplx.Abs(a.Z)+cmplx.Abs(a.Z-b.Z), cmplx.Abs(a.Z))
}

func (w *walker) arrays(a, b *value.Array, path func() string) {
	xs, oldKind, oldIsFloats := a.Floats()
	ys, newKind, newIsFloats := b.Floats()
	alike := oldIsFloats && newIsFloats && oldKind.Dim == newKind.Dim && oldKind.Mark == newKind.Mark
	for i := 0; i < a.Len() && !(w.hasty && w.count > 0); i++ {
		if alike && value.Near(xs[i], ys[i]) {
			continue
		}
		w.compare(a.At(i), b.At(i), func() string {
			if a.IsVector() {
				return fmt.Sprintf("%s[%d]", path(), i+w.origin)
			}
			return fmt.Sprintf("%s[%d, %d]", path(), i/a.Cols()+w.origin, i%a.Cols()+w.origin)
		})
	}
}

func (w *walker) fields(oldNames, newNames []string, old, new func(string) value.Value, path func() string) {
	gone := slices.DeleteFunc(slices.Clone(oldNames), func(name string) bool { return new(name) != nil || old(name) == nil })
	for _, name := range slices.Concat(newNames, gone) {
		before := old(name)
		w.unsure = w.unsure || before == nil // it is worked out only on demand
		w.compare(before, new(name), func() string { return path() + "." + name })
	}
}

// tables compares cell by cell, or row by row where rows were put in or taken out.
func (w *walker) tables(a, b *value.Table, path func() string) {
	if a.Rows() == b.Rows() {
		w.fields(a.FieldNames(), b.FieldNames(), a.Get, b.Get, path)
		return
	}
	from, oldEnd, newEnd := 0, a.Rows(), b.Rows()
	for !w.hasty && from < min(oldEnd, newEnd) && surelySame(a.Row(from), b.Row(from)) {
		from++
	}
	for !w.hasty && from < min(oldEnd, newEnd) && surelySame(a.Row(oldEnd-1), b.Row(newEnd-1)) {
		oldEnd, newEnd = oldEnd-1, newEnd-1
	}
	for i := from; i < max(oldEnd, newEnd) && !(w.hasty && w.count > 0); i++ {
		var old, new value.Value
		if i < oldEnd {
			old = a.Row(i)
		}
		if i < newEnd {
			new = b.Row(i)
		}
		w.compare(old, new, func() string { return fmt.Sprintf("%s[%d]", path(), i+w.origin) })
	}
}
