package eval

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// A namespace gives slots to the names of one function, or of a sheet.
type namespace struct {
	outer    *namespace
	function *function // nil for a sheet

	names   []string
	slots   map[string]int
	defined map[string]*Definition // so far
	later   map[string]bool        // set somewhere in this function or statement, so perhaps by an earlier round of a loop
	hidden  map[string]int         // the slots of comprehensions' variables, which hide others of their name
	givens  []*given               // those that no solver has taken yet
	loops   []*loop
	depth   int // of the node being resolved

	returns   bool // return may stand here
	openEnded bool // names may be defined after it, as the unknowns of a given may
}

func newNamespace(outer *namespace, f *function) *namespace {
	return &namespace{outer: outer, function: f, slots: map[string]int{}, defined: map[string]*Definition{}}
}

func (n *namespace) newSlot(name string) int {
	n.names = append(n.names, name)
	return len(n.names) - 1
}

// slot returns the slot of a name, which starts as a copy of the enclosing variable if there is one.
func (n *namespace) slot(name string) int {
	if slot, ok := n.hidden[name]; ok {
		return slot
	}
	slot, ok := n.slots[name]
	if !ok {
		slot = n.newSlot(name)
		n.slots[name] = slot
		if n.outer.has(name) {
			n.function.captures = append(n.function.captures, capture{slot, n.outer.slot(name)})
		}
	}
	return slot
}

// has reports whether a name may be a variable here.
func (n *namespace) has(name string) bool {
	return n != nil && (n.defined[name] != nil || n.later[name] || n.outer.has(name))
}

// definition returns the newest definition of a name that the text so far has given, or nil.
func (n *namespace) definition(name string) *Definition {
	for ; n != nil; n = n.outer {
		if d := n.defined[name]; d != nil {
			return d
		}
	}
	return nil
}

func (n *namespace) visible() iter.Seq[string] {
	return func(yield func(string) bool) {
		for space := n; space != nil; space = space.outer {
			for name := range maps.Keys(space.defined) {
				if !yield(name) {
					return
				}
			}
		}
	}
}

// assignedIn returns the names that code sets in its own scope.
func assignedIn(code syntax.Node) map[string]bool {
	var names map[string]bool
	add := func(name *syntax.Name) {
		if names == nil {
			names = map[string]bool{}
		}
		names[name.Text] = true
	}
	syntax.Inspect(code, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Define:
			eachTarget(n.Target, add)
		case *syntax.For:
			add(n.Name)
		case *syntax.Function:
			add(n.Name)
			return false
		case *syntax.Lambda:
			return false
		}
		return true
	})
	return names
}

func (r *resolver) slotsOf(names map[string]bool) (slots []int) {
	for name := range names {
		slots = append(slots, r.names.slot(name))
	}
	return slots
}

func eachTarget(target syntax.Expr, visit func(*syntax.Name)) {
	switch t := target.(type) {
	case *syntax.Name:
		visit(t)
	case *syntax.Index:
		eachTarget(t.X, visit)
	case *syntax.Array:
		for _, part := range slices.Concat(t.Rows...) {
			eachTarget(part, visit)
		}
	}
}

// predefined returns what a name means where it is no variable: a built-in, a unit that may stand alone, or nil.
func (r *resolver) predefined(name string) value.Value {
	if b := r.machine.Library.Lookup(name); b != nil {
		if b.Constant != nil {
			return b.Constant
		}
		return b
	}
	if u := r.settings.Units.Alone(name); u != nil {
		r.readUnit(name)
		return value.In(1, u)
	}
	return nil
}

// builtin returns the built-in function that a callee names, unless a variable hides it.
func (r *resolver) builtin(callee syntax.Expr) *value.Builtin {
	if name, ok := callee.(*syntax.Name); ok && r.names.definition(name.Text) == nil {
		return r.machine.Library.Lookup(name.Text)
	}
	return nil
}

func (r *resolver) name(name *syntax.Name) node {
	at := r.place(name)
	if r.literal {
		if b := r.machine.Library.Lookup(name.Text); b != nil && b.Constant != nil {
			return &constant{at, b.Constant}
		}
	}
	if d := r.names.definition(name.Text); d != nil {
		r.reads = append(r.reads, d)
		if !d.topLevel {
			// It may have been set in a branch only.
			return &load{at, name.Text, r.names.slot(name.Text), r.predefined(name.Text)}
		}
		return &load{at, name.Text, r.names.slot(name.Text), nil}
	}
	meaning := r.predefined(name.Text)
	switch {
	case r.names.openEnded, r.names.has(name.Text) && (meaning != nil || r.mayComeLater(name.Text)):
		if _, isFunction := meaning.(*value.Builtin); !isFunction || r.names.has(name.Text) {
			return &load{at, name.Text, r.names.slot(name.Text), meaning}
		}
	case meaning == nil:
		return r.missing(name)
	}
	return &constant{at, meaning}
}

// operand resolves an expression that cannot be a function, so that a missing dt or slope is not taken for the built-in.
func (r *resolver) operand(tree syntax.Expr) node {
	if name, ok := tree.(*syntax.Name); ok && !r.names.has(name.Text) {
		if b := r.builtin(name); b != nil && b.Constant == nil && r.names.openEnded {
			return &load{place: r.place(name), name: name.Text, slot: r.names.slot(name.Text)}
		} else if b != nil && b.Constant == nil {
			return r.missing(name)
		}
	}
	return r.expr(tree)
}

func (r *resolver) missing(name *syntax.Name) node {
	if r.scope.partial || r.scope.units[name.Text] != nil && r.settings.Units[name.Text] == nil {
		r.failed = true // the line that should have defined it has been reported
		return &invalid{r.place(name)}
	}
	return r.refuse(r.undefined(name))
}

// mayComeLater reports whether a name that the text has not defined yet can have a value, set by an earlier round.
func (r *resolver) mayComeLater(name string) bool {
	for n := r.names; n != nil; n = n.outer {
		if n.later[name] && len(n.loops) > 0 {
			return true
		}
	}
	return false
}

// maxSuggestions bounds the searches for a similar name in one sheet, since each looks at all names.
const maxSuggestions = 100

func (r *resolver) undefined(name *syntax.Name) *source.Diagnostic {
	d := r.file.Errorf(name.Span, "`%s` is not defined", name.Text)
	if r.scope.suggestions++; r.scope.suggestions > maxSuggestions {
		return d
	}
	if line := r.definedBelow(name); line > 0 {
		return d.WithHint("it is defined on line %d, but a sheet runs from top to bottom; move that line up", line)
	}
	if s, ok := r.stmt.(*syntax.Define); ok && r.names.function != nil && r.file.Slice(s.Target.Extent()) == name.Text {
		if _, isLambda := s.Value.(*syntax.Lambda); isLambda {
			return d.WithHint("a function that calls itself is defined as in `%s(x) := …`", name.Text)
		}
	}
	if b := r.machine.Library.Counterpart(name.Text); b != nil && strings.HasPrefix(r.file.Text[name.End:], "(") {
		return d.WithHint("here that is `%s`", b.Signature())
	}
	if hint := r.foreignSyntax(name); hint != "" {
		return d.WithHint("%s", hint)
	}
	similar := source.Closest(name.Text, r.names.visible())
	u := r.settings.Units.Lookup(name.Text)
	if b := r.machine.Library.Lookup(name.Text); similar == "" && b != nil {
		return d.WithHint("define it above this line; the built-in function is called as `%s`", b.Signature())
	}
	if similar == "" && u == nil {
		similar = source.Closest(name.Text, r.machine.Library.Names())
	}
	switch {
	case similar != "":
		d.WithHint("did you mean `%s`?", similar).WithFix(name.Span, similar)
	case u != nil && u.Mark != unit.OnScale && strings.HasSuffix(r.file.Text[:name.Start], "/"):
		d.WithHint("define it above this line; to divide by the unit, write `/(1 %s)`", name.Text)
	case u != nil && u.Mark != unit.OnScale:
		d.WithHint("define it above this line; the unit needs a number before it, as in `1 %s`", name.Text)
	}
	return d
}

// foreignSyntax returns the hint for an undefined name that stands as it would in another tool, or "".
func (r *resolver) foreignSyntax(name *syntax.Name) string {
	before, after := r.file.Text[:name.Start], r.file.Text[name.End:]
	switch {
	case name.Text == "Given":
		return "the constraints go in a block: `given { x^2 == 2 }`"
	case name.Text == "T" && strings.HasSuffix(before, "^"):
		return "define it above this line; for a transposed matrix, write `transpose(M)`"
	case (name.Text == "pow" || name.Text == "power") && strings.HasPrefix(after, "("):
		return "a power is written `x^n`"
	}
	return ""
}

// definedBelow returns the number of a later line that starts by defining a name, or 0.
func (r *resolver) definedBelow(name *syntax.Name) int {
	for line := r.file.Line(r.stmt.Extent().End) + 1; line <= r.file.LineCount(); line++ {
		rest, ok := strings.CutPrefix(r.file.Slice(r.file.LineSpan(line)), name.Text)
		if ok && strings.HasPrefix(rest, "(") {
			_, rest, _ = strings.Cut(rest, ")")
		}
		if rest = strings.TrimSpace(rest); ok && (strings.HasPrefix(rest, ":=") || strings.HasPrefix(rest, "≔")) {
			return line
		}
	}
	return 0
}

// define notes that a variable is set from the reads since a mark, and returns its slot.
func (r *resolver) define(name *syntax.Name, since int) (*Definition, int) {
	if name.Text == "true" || name.Text == "false" || name.Text == "∞" {
		r.refuse(r.file.Errorf(name.Span, "`%s` cannot be redefined", name.Text))
	}
	slot := r.names.slot(name.Text)
	d := &Definition{Name: name.Text, File: r.file, Span: name.Span, Uses: slices.Clip(r.reads[since:]), order: r.machine.nextOrder()}
	if old := r.names.defined[name.Text]; old != nil && old.topLevel && r.nested > 0 {
		r.reads = append(r.reads, old) // it keeps that value if this branch or loop does not run
	}
	r.names.defined[name.Text] = d
	r.assigns(slot)
	if _, hidden := r.names.hidden[name.Text]; r.names.function == nil && !hidden {
		r.sets = append(r.sets, d)
	}
	return d, slot
}

func (r *resolver) assigns(slot int) {
	if f := r.names.function; f != nil {
		f.assigned[slot] = true
	}
	for _, l := range r.names.loops {
		l.assigned[slot] = true
	}
}

// function resolves code that has a frame of its own.
func (r *resolver) function(tree syntax.Node, name string, params []*syntax.Name, body func() node) *function {
	f := &function{place: r.place(tree), name: name, self: -1, assigned: map[int]bool{}}
	names, nested := newNamespace(r.names, f), r.nested
	r.names, r.nested = names, 0
	own := func(name *syntax.Name) int {
		names.slots[name.Text] = names.newSlot(name.Text)
		names.defined[name.Text] = &Definition{Name: name.Text, order: r.machine.nextOrder()}
		return names.slots[name.Text]
	}
	for _, param := range params {
		f.params = append(f.params, own(param))
		f.declared = append(f.declared, names.defined[param.Text])
	}
	if def, ok := tree.(*syntax.Function); ok && names.defined[name] == nil {
		f.self = own(def.Name)
	}
	f.body = body()
	f.names = names.names
	r.diagnostics = append(r.diagnostics, names.unusedGivens()...)
	r.names, r.nested = names.outer, nested
	return f
}

// hiddenName returns a name that no sheet can write.
func hiddenName(n int) string { return fmt.Sprint(" ", n) }
