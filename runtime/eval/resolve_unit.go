package eval

import (
	"fmt"
	"maps"
	"math"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// unitOf returns the unit that a tree names, or reports why it cannot and returns nil.
// q is the quantity that the unit stands in, where a variable may have been meant, or nil.
func (r *resolver) unitOf(tree *syntax.Unit, q *syntax.Quantity) *unit.Unit {
	for _, factor := range tree.Factors {
		r.readUnit(factor.Name)
	}
	u, err := r.settings.Units.Compose(tree)
	if err == nil {
		return u
	}
	factor := err.Factor
	if r.scope.partial || r.scope.units[factor.Name] != nil {
		r.failed = true // its definition failed
		return nil
	}
	d := r.file.Errorf(factor.Span, "%s", err.Message)
	d.Hint = err.Hint
	isVariable := r.names.has(factor.Name) || r.machine.Library.Lookup(factor.Name) != nil
	switch show, isShow := r.stmt.(*syntax.Show); {
	case q != nil && !r.literal && (isVariable || err.Hint == "" || len([]rune(factor.Name)) == 1):
		product := r.asProduct(q, factor)
		d.WithHint("for the variable, write `%s`", product).WithFix(q.Span, product)
		if err.Hint != "" && err.Similar == "" {
			d.Hint += "; " + err.Hint
		}
	case isShow && show.Result.Unit == tree && (isVariable || isCall(show.X) && err.Hint == ""):
		d.WithHint("only a unit or a recorded result can follow `=`; define with `:=`, and compare with `check … == …`")
	case err.Similar != "":
		d.WithFix(factor.Span, err.Similar)
	}
	r.refuse(d)
	return nil
}

func isCall(e syntax.Expr) bool {
	_, ok := e.(*syntax.Call)
	return ok
}

func (r *resolver) readUnit(name string) {
	if d := r.scope.units[name]; d != nil {
		r.reads = append(r.reads, d)
	}
}

// asProduct rewrites a quantity so that one name in its unit is a variable: 2 x to 2*x, and 10 kN/b to 10 kN / b.
func (r *resolver) asProduct(q *syntax.Quantity, factor syntax.UnitFactor) string {
	before := r.file.Slice(source.Span{Start: q.Unit.Start, End: factor.Start})
	number := r.file.Slice(q.X.Extent())
	if strings.Count(before, "(") > strings.Count(before, ")") {
		before = before[:strings.Index(before, "(")]
	}
	rest := r.file.Slice(source.Span{Start: q.Unit.Start + len(before), End: q.End})
	if before == "" || before == "1/" {
		return number + "*" + before + rest
	}
	runes := []rune(before)
	return fmt.Sprintf("%s %s %c %s", number, string(runes[:len(runes)-1]), runes[len(runes)-1], rest)
}

// respelled rewrites a quantity with another name for one of its units.
func (r *resolver) respelled(q *syntax.Quantity, factor syntax.UnitFactor) string {
	other := unit.Respell(factor.Name)
	if other == "" || r.names.definition(other) != nil {
		return ""
	}
	return r.file.Slice(source.Span{Start: q.Start, End: factor.Start}) + other + r.file.Slice(source.Span{Start: factor.End, End: q.End})
}

// bothSpellings adds the two ways to write a quantity whose unit has a variable's name.
func (r *resolver) bothSpellings(d *source.Diagnostic, q *syntax.Quantity, factor syntax.UnitFactor) *source.Diagnostic {
	product := r.asProduct(q, factor)
	d.WithHint("write `%s` for the variable", product).WithFix(q.Span, product)
	if other := r.respelled(q, factor); other != "" {
		d.WithHint("%s, or `%s` for the unit", d.Hint, other).WithFix(q.Span, other)
	} else {
		d.Hint += ", or give the variable another name"
	}
	return d
}

func (r *resolver) quantity(q *syntax.Quantity, number syntax.Expr, negative bool) node {
	at, x, u := r.place(q), r.expr(number), r.unitOf(q.Unit, q)
	if u == nil {
		return &invalid{at}
	}
	if twice := r.givenTwice(number, u); twice != nil {
		return r.refuse(twice)
	}
	if negative {
		x = folded(&negate{at, x}, x)
	}
	n := &attach{place: at, x: x, unit: u}
	if !r.literal {
		r.guardNamesakes(q, n)
	}
	if n.namesake != nil {
		return n
	}
	return folded(n, x)
}

// guardNamesakes looks for variables with the name of a unit in q, where 2 x may have meant 2*x.
func (r *resolver) guardNamesakes(q *syntax.Quantity, n *attach) {
	single := len(q.Unit.Factors) == 1
	for i, factor := range q.Unit.Factors {
		name, d := factor.Name, r.names.definition(factor.Name)
		if name == "g" && r.settings.Units[name] == nil {
			r.guardGram(q, i)
			continue
		}
		if d == nil || value.IsCallable(d.Value) {
			continue
		}
		warning := r.bothSpellings(r.file.Warningf(q.Span, "`%s` is read as the unit here, but is also a variable", name), q, factor)
		if single && factor.Num == factor.Den {
			// With one dimension no later check could catch the slip, so it is refused as soon as that is known.
			n.namesake = &load{place: n.place, name: name, slot: r.names.slot(name)}
			n.refusal = r.bothSpellings(r.file.Errorf(q.Span, "`%s` could be the unit or the variable: both are %s", name, n.unit.Dim.Noun()), q, factor)
			if known, ok := d.Value.(value.Number); ok && n.confusable(known.Kind) {
				continue
			}
		}
		everyday := name == "m" || name == "s" || name == "kg" || name == "N"
		if !everyday || single && r.factors[q] {
			r.diagnostics = append(r.diagnostics, warning)
		}
	}
}

// guardGram refuses 0.3 g, which is meant as an acceleration far more often than as a mass.
func (r *resolver) guardGram(q *syntax.Quantity, i int) {
	factors := q.Unit.Factors
	hasDivisor := false
	for _, factor := range factors {
		hasDivisor = hasDivisor || factor.Num < 0
	}
	switch {
	case !hasDivisor:
		r.refuse(r.bothSpellings(r.file.Errorf(q.Span, "`g` could be the gram or the acceleration of gravity"), q, factors[i]))
	case factors[i].Num < 0:
		r.diagnostics = append(r.diagnostics,
			r.bothSpellings(r.file.Warningf(q.Span, "`g` is read as the gram here, not as the acceleration of gravity"), q, factors[i]))
	}
}

// confusable reports whether a variable of a kind could be taken for the unit.
func (n *attach) confusable(k value.Kind) bool { return k.Dim == n.unit.Dim && k.Mark != unit.Literal }

// A unitDefinition is unit name := x.
type unitDefinition struct {
	place
	scope      *Scope
	definition *Definition
	x          node
}

func (r *resolver) unitDefinition(s *syntax.UnitDef) node {
	x := r.expr(s.Value)
	r.unit = &Definition{Name: s.Name.Text, File: r.file, Stmt: s, Span: s.Name.Span, Unit: true, topLevel: true}
	return &unitDefinition{r.place(s), r.scope, r.unit, x}
}

func (n *unitDefinition) run(f *frame) (value.Value, error) {
	v, err := n.x.run(f)
	if err != nil {
		return nil, err
	}
	size, ok := v.(value.Number)
	if !ok || size.X <= 0 || !value.Finite(size.X) || size.Mark == unit.OnScale {
		return nil, n.fail(value.Errorf("a unit must be a positive quantity, but this is %s", n.settings.Text(v)).Marking(v), n.x.at())
	}
	u := unit.New(n.definition.Name, size.X, size.Dim, size.Computed().Mark)
	if size.Unit != nil && size.Unit.IsAngle() {
		u = unit.NewAngle(u.Text, size.X)
	}
	// A sheet may redefine a unit, so that a longer table never breaks it. Short names are settled, and stay as they are.
	if old := unit.Named(u.Text); old != nil && len([]rune(u.Text)) <= 2 && (old.Dim != u.Dim || !value.Near(old.Size(), size.X)) {
		return nil, faultOf(n.file.Errorf(n.definition.Span, "`%s` is already a unit, of another size or dimension", u.Text).
			WithHint("choose another name"))
	}
	n.definition.Value = value.In(1, u)
	n.scope.addUnit(n.definition, u)
	return nil, nil
}

// addUnit adds a unit, or with nil notes that its definition failed. Earlier statements keep the set that they had.
func (s *Scope) addUnit(d *Definition, u *unit.Unit) {
	if s.units == nil {
		s.units = map[string]*Definition{}
	}
	s.units[d.Name] = d
	if u != nil {
		units := unit.Set{}
		maps.Copy(units, s.settings.Units)
		units[d.Name], s.settings.Units = u, units
	}
}

// set changes a setting at once, and returns a node only for an error.
func (r *resolver) set(s *syntax.Set) node {
	number, word := math.NaN(), ""
	switch v := s.Value.(type) {
	case *syntax.Number:
		number = v.Value
	case *syntax.Name:
		word = v.Text
	}
	settings, at := &r.scope.settings, s.Value.Extent()
	switch s.Name.Text {
	case "digits":
		if number != math.Trunc(number) || number < 1 || number > value.MaxDigits {
			return r.refuse(r.file.Errorf(at, "`digits` must be a whole number from 1 to %d", value.MaxDigits))
		}
		settings.Digits = int(number)
	case "origin":
		if number != 0 && number != 1 {
			return r.refuse(r.file.Errorf(at, "`origin` must be 0 or 1"))
		}
		settings.Origin = int(number)
	case "units":
		system, ok := map[string]unit.System{"si": unit.SI, "us": unit.US}[strings.ToLower(word)]
		if !ok {
			return r.refuse(r.file.Errorf(at, "`units` must be `si` or `us`"))
		}
		settings.System = system
	default:
		return r.refuse(r.file.Errorf(s.Name.Span, "there is no setting `%s`", s.Name.Text).
			WithHint("the settings are `digits`, `origin` and `units`"))
	}
	return nil
}
