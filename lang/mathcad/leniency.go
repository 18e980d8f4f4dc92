package mathcad

import (
	"errors"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/format"
	"github.com/reken-lang/reken/lang/mathcad/worksheet"
	"github.com/reken-lang/reken/lang/syntax"
)

// Mathcad lets some faults pass that stop a sheet here: those in a branch that is not taken, and in classic
// a local variable that is read before it is set. Each is allowed for in the one place where a region fails on it.

// A leniency holds those places.
type leniency struct {
	unchecked map[*node]bool // operations whose dimensions are checked only if they run; false once that did not help
	zeroed    map[*node]bool // the first assignments to local variables that start at 0
	sparing   bool           // a branch that cannot be ported becomes a call of error
	catches   bool           // the worksheet has an `on error`, which would hide such a call
}

// An operation is a sum, a comparison or a call, as it was last written.
type operation struct {
	source *node
	text   syntax.Expr
	lazy   bool
}

const (
	uncheckedFunction = `unchecked(x) := [x, "its dimension is checked only where this runs"][0]`
	sparedMessage     = "this branch is not ported: "
)

var (
	undefinedName = pattern("^`([^`]+)` is not defined")
	mismatch      = pattern(`^cannot (add|subtract|compare) |must be a plain number`)
)

// allowFor marks what made a region fail, and reports whether the region itself is to be written again.
func (p *porter) allowFor(t *translation) bool {
	if p.current.Error != "" || p.current.Kind != worksheet.Math {
		return false
	}
	var changed []*step
	var fault *Fault
	if name := undefinedName().FindStringSubmatch(t.failure); name != nil && !p.sheet.Prime {
		changed = p.startAtZero(name[1])
	} else if errors.As(t.fault, &fault) && mismatch().MatchString(t.failure) {
		changed = p.uncheck(fault.operation())
	}
	if slices.ContainsFunc(changed, func(s *step) bool { return s != p.current }) {
		p.repeat()
	}
	return slices.Contains(changed, p.current)
}

// sources returns the steps whose text runs when the current one does.
func (p *porter) sources() []*step {
	return slices.DeleteFunc(p.ancestry(p.current), func(s *step) bool { return s != p.current && !s.Formula.Kid(0).Is("function") })
}

func (p *porter) startAtZero(name string) (changed []*step) {
	if !p.hasLocals || p.incomplete { // a missing sheet may have given it another value
		return nil
	}
	for _, s := range p.sources() {
		var first *node
		s.Formula.Walk(func(n *node) bool {
			if id := unwrap(n.Kid(0)); first == nil && n.Is("localDefine") && id.Is("id") && p.spellings[symbolOf(id)] == name {
				first = id
			}
			return first == nil
		})
		if first != nil && !p.zeroed[first] {
			p.zeroed[first], changed = true, append(changed, s)
		}
	}
	return changed
}

// declareZeroed opens a function with the variables that Mathcad 15 takes for 0 until they are set.
func (t *translation) declareZeroed(source *node) {
	source.Walk(func(n *node) bool {
		if t.zeroed[n] {
			if b, _ := t.lookup(n); b == nil {
				variable := t.declare(n).name
				t.note("Mathcad takes `" + variable + "` for 0 until it is set.")
				t.function.prelude = append(t.function.prelude, define(name(variable), integer(0)))
			}
		}
		return len(t.zeroed) > 0
	})
}

// uncheck leaves the dimensions of an operation to be checked when it runs, or takes that back if it does run.
func (p *porter) uncheck(text string) (changed []*step) {
	for _, s := range p.sources() {
		for _, o := range s.operations {
			was, tried := p.unchecked[o.source]
			if (was || !tried && (o.lazy || isConditional(p.current.Formula))) && oneLine(format.Expr(o.text)) == text {
				p.unchecked[o.source], changed = !was, append(changed, s)
			}
		}
	}
	return changed
}

// operation returns the innermost one around a fault.
func (f *Fault) operation() (text string) {
	tree, _ := syntax.Parse(f.File)
	for _, s := range tree.Stmts {
		syntax.Inspect(s, func(n syntax.Node) bool {
			if e, ok := n.(syntax.Expr); ok && operandsOf(e) != nil && e.Extent().Start <= f.Span.Start && f.Span.End <= e.Extent().End {
				text = oneLine(format.Expr(e))
			}
			return true
		})
	}
	return text
}

// operandsOf returns the places of the operands that must fit in dimension.
func operandsOf(e syntax.Expr) (places []*syntax.Expr) {
	switch e := e.(type) {
	case *syntax.Binary:
		if e.Op == syntax.Add || e.Op == syntax.Sub {
			return []*syntax.Expr{&e.X, &e.Y}
		}
	case *syntax.Comparison:
		for i := range e.Operands {
			places = append(places, &e.Operands[i])
		}
	case *syntax.Call:
		if f, ok := e.Func.(*syntax.Name); ok && f.Text != "unchecked" {
			for i := range e.Args {
				places = append(places, &e.Args[i].Value)
			}
		}
	}
	return places
}

// operation notes e as the text of n, and hides its dimensions if they do not fit.
func (t *translation) operation(n *node, e syntax.Expr) syntax.Expr {
	places := operandsOf(e)
	if places == nil || t.displaying {
		return e
	}
	if t.unchecked[n] {
		t.supply(uncheckedFunction)
		t.note("The dimensions behind `unchecked` do not fit. Mathcad let that pass, as it does not take that branch.")
		for _, operand := range places {
			*operand = t.call("unchecked", *operand)
		}
	}
	t.operations = append(t.operations, operation{n, e, t.laziness > 0})
	return e
}

// branch returns the statements of a part that need not run.
func (t *translation) branch(n *node, write func()) []syntax.Stmt {
	sound := t.failure == ""
	t.laziness, t.branches = t.laziness+1, t.branches+1
	stmts := t.collect(write)
	if t.laziness--; !t.sparing || t.displaying || !sound || t.failure == "" {
		return stmts
	}
	reason := t.failure
	t.spared, t.failure, t.dependent = t.spared+1, "", false
	t.note("NOT PORTED in one branch: " + reason + "\n" + t.readable(n))
	return []syntax.Stmt{bare(t.call("error", &syntax.String{Value: sparedMessage + reason}))}
}

// withoutFailingBranches ports the rest of a region of which only some branches cannot be written. It returns nil if that does not run.
func (p *porter) withoutFailingBranches(first *translation) *translation {
	if first.fault != nil || p.catches || p.current.Error != "" || !isConditional(p.current.Formula) {
		return nil
	}
	p.sparing = true
	defer func() { p.sparing = false }()
	if t := p.attempt(0); t.failure == "" && t.spared < t.branches {
		return t
	}
	return nil
}

func isSpared(failure string) bool { return strings.Contains(failure, sparedMessage) }
