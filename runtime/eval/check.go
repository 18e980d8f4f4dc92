package eval

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// A Verdict is the outcome of a check. Where the check ran more than once, or compared arrays or a chain,
// it describes the comparison that governs: the worst of those that failed, or else of all.
type Verdict struct {
	File   *source.File
	Stmt   *syntax.Check
	Passed bool

	// Left, Op and Right are the governing comparison. Left is nil if the check is no comparison.
	Left, Right value.Value
	Op          syntax.Op
	// Utilisation is demand over capacity, or the difference over the tolerance. It is NaN where that has no meaning.
	Utilisation float64
	Tolerated   bool   // the utilisation is that of the tolerance
	Where       string // which element or round governs, or ""

	sides  [2]source.Span
	rounds int
}

// Text returns the check as it was typed, on one line and without the keyword.
func (v *Verdict) Text() string {
	span := source.Span{Start: v.Stmt.Cond.Extent().Start, End: v.Stmt.End}
	return strings.Join(strings.Fields(v.File.Slice(span)), " ")
}

// worse reports whether v governs over other.
func (v *Verdict) worse(other *Verdict) bool {
	if v.Passed != other.Passed {
		return !v.Passed
	}
	if v.Tolerated != other.Tolerated {
		return v.Tolerated
	}
	return v.Utilisation > other.Utilisation || math.IsNaN(other.Utilisation) && !math.IsNaN(v.Utilisation)
}

// Percent writes the utilisation, or "" if there is none. A failure has the digits that set it apart from 100 %.
func (v *Verdict) Percent() string {
	percent, digits := 100*v.Utilisation, 3
	switch {
	case !value.Finite(percent):
		return ""
	case v.Tolerated && 0 < percent && percent < 1:
		return "< 1 %"
	case v.Tolerated:
		digits = 1 // whole per cents
	}
	for !v.Passed && !value.Near(percent, 100) && digits < value.MaxDigits && value.FormatNumber(percent, digits) == "100" {
		digits++
	}
	return value.FormatNumber(percent, digits) + " %"
}

// Summary writes the utilisation behind a lead, and says so if it is that of a tolerance. It is "" if there is none.
func (v *Verdict) Summary(lead string) string {
	switch percent := v.Percent(); {
	case percent == "":
		return ""
	case v.Tolerated:
		return lead + percent + " of the tolerance"
	default:
		return lead + percent
	}
}

// sideTexts writes the governing sides in one unit, with enough digits to tell them apart.
func (v *Verdict) sideTexts(style value.Style) (left, right string) {
	l, r := v.Left, v.Right
	a, leftIsNumber := l.(value.Number)
	b, rightIsNumber := r.(value.Number)
	if leftIsNumber && rightIsNumber {
		if b.Unit != nil || a.Mark == unit.Literal {
			a.Dim, a.Unit = b.Dim, b.Unit
		} else {
			b.Dim, b.Unit = a.Dim, a.Unit
		}
		l, r = a, b
		for !v.Passed && a.X != b.X && style.Digits < value.MaxDigits && style.Text(l) == style.Text(r) {
			style.Digits++
		}
	}
	return style.Text(l), style.Text(r)
}

func (v *Verdict) diagnostic(step *Step) *source.Diagnostic {
	d := v.File.Errorf(v.Stmt.Span, "check failed: %s", v.Text())
	d.FalseCheck = true
	if v.Left != nil {
		left, right := v.sideTexts(step.Settings.Style)
		d.Labels = []source.Label{{Span: v.sides[0], Text: left}, {Span: v.sides[1], Text: right}}
	}
	if note := v.Summary("the utilisation is "); note != "" {
		d.Notes = append(d.Notes, note)
	}
	if v.Where != "" {
		d.Notes = append(d.Notes, v.Where)
	}
	if v.Op == syntax.Equal && v.Stmt.Within == nil && typeOf(v.Left).form == realForm {
		d.Hint = "`==` allows only rounding; for a tolerance, add `within 1 %`"
	}
	if outer := step.Stmt.Extent(); v.File != step.File || v.Stmt.Start < outer.Start || v.Stmt.End > outer.End {
		d.Trace = []source.Frame{{File: step.File, Span: outer, Text: "reached from the line"}}
	}
	return d
}

type check struct {
	place
	cond     node
	within   node
	relative bool
	literal  bool // the tolerance is written out

	shownIn map[syntax.Node]*unit.Unit // for the sides that are variables whose definition shows them in a unit
}

func (r *resolver) check(s *syntax.Check) node {
	r.acts = true
	n := &check{place: r.place(s), cond: r.expr(s.Cond), within: r.expr(s.Within)}
	n.shownIn = r.shownUnits(s.Cond)
	if n.within == nil {
		return n
	}
	if c, ok := n.cond.(*comparison); !ok || len(c.ops) != 1 || c.ops[0] == syntax.NotEqual {
		if _, reported := n.cond.(*invalid); !reported {
			return r.refuse(n.within.at().errorf("`within` needs one comparison before it, such as `a == b`"))
		}
	}
	switch e := syntax.Unwrap(s.Within).(type) {
	case *syntax.Number:
		n.literal = true
	case *syntax.Quantity:
		u, _ := r.settings.Units.Compose(e.Unit)
		n.literal, n.relative = true, u != nil && u.IsRatio()
	case *syntax.Binary:
		_, n.literal = n.within.(*constant)
		n.literal = n.literal && e.Op == syntax.Pow // 10^-6
	}
	return n
}

func (r *resolver) shownUnits(cond syntax.Expr) map[syntax.Node]*unit.Unit {
	units := map[syntax.Node]*unit.Unit{}
	syntax.Inspect(cond, func(n syntax.Node) bool {
		name, ok := n.(*syntax.Name)
		if !ok {
			return true
		}
		if d := r.names.definition(name.Text); d != nil && d.topLevel {
			if define, ok := d.Stmt.(*syntax.Define); ok && define.Result != nil {
				written := define.Result.Unit
				if recorded, ok := withoutSign(define.Result.Recorded).(*syntax.Quantity); ok {
					written = recorded.Unit
				}
				if written != nil {
					units[name], _ = r.settings.Units.Compose(written)
				}
			}
		}
		return true
	})
	return units
}

func withoutSign(e syntax.Expr) syntax.Expr {
	if signed, ok := e.(*syntax.Unary); ok {
		return signed.X
	}
	return e
}

// ShowIn gives both sides a unit, unless that would change their meaning or they are compared with a plain number.
func (v *Verdict) ShowIn(u *unit.Unit) {
	a, leftIsNumber := v.Left.(value.Number)
	b, rightIsNumber := v.Right.(value.Number)
	if u == nil || !leftIsNumber || !rightIsNumber || b.Kind == (value.Kind{}) {
		return
	}
	for _, side := range []value.Number{a, b} {
		if kind, err := value.Converted(side.Kind, u); side.Mark != unit.Literal && (err != nil || kind.Mark != side.Mark) {
			return
		}
	}
	a.Dim, a.Unit, b.Dim, b.Unit = u.Dim, u, u.Dim, u
	v.Left, v.Right = a, b
}

// tolerance evaluates the part after within.
func (n *check) tolerance(f *frame) (*value.Number, error) {
	if n.within == nil {
		return nil, nil
	}
	v, err := n.within.run(f)
	if err != nil {
		return nil, err
	}
	t, ok := v.(value.Number)
	switch {
	case !ok || t.X < 0 || !value.Finite(t.X):
		err = value.Errorf("a tolerance must be a number from zero up, but this is %s", n.settings.Text(v))
	case t.Mark == unit.OnScale:
		err = value.Errorf("a tolerance is a difference, but this is %s", v.Describe()).WithHint("write it in `K` or `Δ°C`")
	case t.Dim == unit.Plain && !n.literal && (t.Unit == nil || !t.Unit.IsAngle()):
		err = value.Errorf("this tolerance could be relative or absolute").
			WithHint("write the number out: `within 2 %%` is relative, and `within 0.02` absolute")
	}
	if err != nil {
		return nil, n.within.at().fail(err)
	}
	return &t, nil
}

func (n *check) run(f *frame) (value.Value, error) {
	verdict, err := n.judge(f, n.cond)
	if err != nil {
		return nil, err
	}
	verdict.File, verdict.Stmt, verdict.rounds = n.file, n.tree.(*syntax.Check), 1
	result := value.Truth(verdict.Passed)
	if n.machine.trials > 0 {
		return result, nil
	}
	step := n.machine.step
	for _, earlier := range step.Verdicts {
		if earlier.Stmt == verdict.Stmt {
			if earlier.rounds++; verdict.worse(earlier) {
				verdict.rounds = earlier.rounds
				verdict.Where = strings.TrimSuffix(fmt.Sprintf("in round %d, %s", verdict.rounds, verdict.Where), ", ")
				*earlier = *verdict
			} else if earlier.rounds == 2 {
				earlier.Where = strings.TrimSuffix("in round 1, "+earlier.Where, ", ")
			}
			return result, nil
		}
	}
	step.Verdicts = append(step.Verdicts, verdict)
	return result, nil
}

// comparisonsOnly reports whether a condition is comparisons joined by and.
func comparisonsOnly(cond node) bool {
	if pair, ok := cond.(*logic); ok {
		return !pair.isOr && comparisonsOnly(pair.x) && comparisonsOnly(pair.y)
	}
	_, ok := cond.(*comparison)
	return ok
}

func (n *check) judge(f *frame, cond node) (*Verdict, error) {
	if pair, ok := cond.(*logic); ok && comparisonsOnly(pair) {
		first, err := n.judge(f, pair.x)
		if err != nil || !first.Passed {
			return first, err
		}
		second, err := n.judge(f, pair.y)
		if err != nil || second.worse(first) {
			return second, err
		}
		return first, nil
	}
	c, isComparison := cond.(*comparison)
	if !isComparison {
		v, err := cond.run(f)
		if err != nil {
			return nil, err
		}
		verdict, err := overElements([]value.Value{v}, judgeTruth)
		if err != nil {
			return nil, cond.at().fail(err, cond.at())
		}
		return verdict, nil
	}
	sides, err := runAll(f, c.operands)
	if err != nil {
		return nil, err
	}
	tolerance, err := n.tolerance(f)
	if err != nil {
		return nil, err
	}
	var governing *Verdict
	for i, op := range c.ops {
		verdict, err := overElements(sides[i:i+2], func(pair []value.Value) (*Verdict, error) {
			return n.compare(op, pair[0], pair[1], tolerance)
		})
		if err != nil {
			return nil, c.fail(err, placesOf([]node{c.operands[i], c.operands[i+1], n.within})...)
		}
		c.guardSides(sides[i], sides[i+1])
		verdict.sides = [2]source.Span{c.operands[i].at().span, c.operands[i+1].at().span}
		verdict.ShowIn(cmp.Or(n.shownIn[c.operands[i].at().tree], n.shownIn[c.operands[i+1].at().tree]))
		if governing == nil || verdict.worse(governing) {
			governing = verdict
		}
	}
	return governing, nil
}

// overElements returns the verdict that governs among the elements of arrays, or that of single values.
func overElements(operands []value.Value, judge func([]value.Value) (*Verdict, error)) (*Verdict, error) {
	shape, err := value.Shape(operands)
	switch {
	case err != nil:
		return nil, err
	case shape == nil:
		return judge(operands)
	case shape.Len() == 0:
		return nil, value.Errorf("there is nothing to check, since the array is empty")
	}
	var governing *Verdict
	element, at := 0, 0
	_, err = value.Zip(operands, func(elements []value.Value) (value.Value, error) {
		verdict, err := overElements(elements, judge)
		if err == nil && (governing == nil || verdict.worse(governing)) {
			governing, at = verdict, element
		}
		element++
		return value.Truth(true), err
	})
	if err != nil {
		return nil, err
	}
	governing.Where = shape.Place(at)
	return governing, nil
}

// judgeTruth accepts only what is plainly true or false, so that check load/capacity cannot pass by being nonzero.
func judgeTruth(operands []value.Value) (*Verdict, error) {
	n, ok := operands[0].(value.Number)
	if !ok || !n.Fits(unit.Plain) || n.Mark != unit.Truth && n.X != 0 && n.X != 1 {
		return nil, value.Errorf("`check` needs a comparison, but this is %s", operands[0].Describe()).
			Marking(operands[0]).WithHint("compare it, as in `check {0} <= …`")
	}
	return &Verdict{Passed: n.X != 0, Utilisation: math.NaN()}, nil
}

func (n *check) compare(op syntax.Op, left, right value.Value, tolerance *value.Number) (*Verdict, error) {
	truth, err := value.Compare(op, left, right)
	if err != nil {
		return nil, err
	}
	v := &Verdict{Left: left, Right: right, Op: op, Passed: truth.(value.Number).X != 0, Utilisation: math.NaN()}
	a, isNumber := value.AsComplex(left)
	b, _ := value.AsComplex(right)
	kind, _ := value.Common("compare", a.Kind, b.Kind)
	if op != syntax.Equal && op != syntax.NotEqual && isNumber && kind.Mark != unit.OnScale {
		demand, capacity := real(a.Z), real(b.Z)
		if op == syntax.Greater || op == syntax.GreaterEqual {
			demand, capacity = capacity, demand
		}
		if capacity > 0 && (demand > 0 || demand == 0 && (op == syntax.Less || op == syntax.LessEqual) && a.Mark != unit.Literal) {
			v.Utilisation = demand / capacity
		}
	}
	if tolerance == nil {
		return v, nil
	}
	allowed := tolerance.X
	switch {
	case !isNumber:
		return nil, value.Errorf("`within` needs numbers, but this is %s", left.Describe()).Marking(left)
	case n.relative && kind.Mark == unit.OnScale:
		return nil, value.Errorf("a percentage of a temperature on a scale has no meaning").WithHint("give the tolerance in `K`")
	case n.relative:
		allowed *= cmplx.Abs(b.Z)
	default:
		if kind.Mark == unit.OnScale {
			kind = value.Kind{Dim: kind.Dim}
		}
		if _, err := value.Common("compare", kind, tolerance.Kind); err != nil {
			refusal := value.Errorf("the tolerance is %s, but the sides are %s", tolerance.Describe(), kind.Describe())
			refusal.Labels = []string{"", "", tolerance.Describe()}
			return nil, refusal.WithHint("give it their unit, or write it as a percentage")
		}
	}
	if gap := cmplx.Abs(a.Z - b.Z); op == syntax.Equal || !v.Passed {
		// The gap carries the rounding of its sides, which may be far larger than it.
		v.Passed = v.Passed || value.Finite(gap) && gap <= allowed+1e-14*max(cmplx.Abs(a.Z), cmplx.Abs(b.Z))
		if v.Utilisation, v.Tolerated = gap/allowed, true; allowed == 0 {
			v.Utilisation = math.NaN()
		}
	}
	return v, nil
}
