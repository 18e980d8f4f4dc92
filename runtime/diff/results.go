package diff

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/format"
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

// An output is a value of a statement that a reviewer cares about.
type output struct {
	name  string
	value value.Value
	line  int
}

// outputs returns what a statement shows and defines, by name. What it shows is in the unit that it asks for.
func outputs(n *node) (shown, defined []output) {
	for _, s := range n.Shown {
		name := ""
		switch stmt := s.Stmt.(type) {
		case *syntax.Define:
			name = format.Expr(stmt.Target)
		case *syntax.Show:
			name = format.Expr(stmt.X)
		}
		shown = append(shown, output{name, s.Value, n.File.Line(s.Stmt.Extent().Start)})
	}
	for _, d := range n.Defines {
		if !d.Unit && !n.isUse() {
			defined = append(defined, output{d.Name, d.Value, n.place().Line})
		}
	}
	return shown, defined
}

// addResults lists what a statement shows, if that moved. A definition that is not shown counts too if no formula
// reads it, since nothing else would tell that it moved, or if prose shows it.
func (c *comparison) addResults(n *node) {
	if slices.ContainsFunc(n.changes, func(change *Change) bool { return change.Move != nil }) {
		return
	}
	oldShown, oldDefined := outputs(n.partner)
	shown, defined := outputs(n)
	if _, isShow := n.Stmt.(*syntax.Show); isShow && len(shown) == 1 && len(oldShown) == 1 {
		oldShown[0].name = shown[0].name // the expression itself may have been edited
	}
	wanted := slices.Clone(shown)
	for _, o := range oldShown {
		wanted = append(wanted, output{o.name, nil, n.place().Line})
	}
	if len(wanted) == 0 && (!n.feeds || n.quoted || n.changes != nil) {
		wanted = defined
	}
	done := map[string]bool{}
	for _, o := range wanted {
		if done[o.name] {
			continue
		}
		done[o.name] = true
		move := measure(valueOf(o.name, oldShown, oldDefined), valueOf(o.name, shown, defined), n.Settings)
		if move == nil {
			continue
		}
		// Writing an input in another unit can move the last bit, which a solver or a subtraction may magnify.
		if found := c.causesOf(n, nil); len(found) > 0 || !move.isRounding() {
			c.report.Results = append(c.report.Results, &Result{o.name, Place{n.File, o.line}, move, found})
		}
	}
}

// addValues lists what an added statement shows, or else defines. A record is listed by its fields.
func (c *comparison) addValues(n *node) {
	listed, defined := outputs(n)
	if listed == nil {
		listed = defined
	}
	for _, o := range listed {
		if o.value == nil || value.IsCallable(o.value) {
			continue
		}
		move := &Move{Part: Part{New: o.value}, Style: n.Settings.Style}
		if record, ok := o.value.(*value.Record); ok {
			for name, field := range record.All() {
				move.Parts, move.Count = append(move.Parts, Part{Path: "." + name, New: field}), move.Count+1
			}
		}
		c.report.Added = append(c.report.Added, &Result{Name: o.name, Place: Place{n.File, o.line}, Move: move})
	}
}

func valueOf(name string, shown, defined []output) value.Value {
	for _, o := range slices.Concat(shown, defined) {
		if o.name == name {
			return o.value
		}
	}
	return nil
}

// addFlips lists the checks of a statement whose verdict changed.
func (c *comparison) addFlips(n *node) {
	var old []*eval.Verdict
	if n.partner != nil {
		old = slices.Clone(n.partner.Verdicts)
	}
	add := func(was, is *eval.Verdict) {
		place := n.place()
		if is != nil {
			place = Place{is.File, is.File.Line(is.Stmt.Start)}
		}
		c.report.Checks = append(c.report.Checks, &Flip{place, was, is, n.Settings.Style, c.causesOf(n, nil)})
	}
	sameCount := len(old) == len(n.Verdicts)
	for _, is := range n.Verdicts {
		i := slices.IndexFunc(old, func(was *eval.Verdict) bool { return sameCount || format.Stmt(was.Stmt) == format.Stmt(is.Stmt) })
		var was *eval.Verdict
		if i >= 0 {
			was = old[i]
			old = slices.Delete(old, i, i+1)
		}
		if was == nil && (!is.Passed || n.partner == nil && n.run == c.new.top) || was != nil && was.Passed != is.Passed {
			add(was, is)
		}
	}
	for _, was := range old {
		add(was, nil)
	}
}

// errorsOnlyIn returns the errors of one version that the other lacks. False checks are flips, unless they spoil a call.
func errorsOnlyIn(t, other *Trace) (errors []*source.Diagnostic) {
	counts, checks := map[string]int{}, map[source.Span][]*source.File{}
	for _, d := range other.Diagnostics {
		counts[withoutFolders(d.Message)]++
	}
	for _, r := range t.top.family() {
		for _, n := range r.nodes {
			for _, v := range n.Verdicts {
				checks[v.Stmt.Span] = append(checks[v.Stmt.Span], v.File)
			}
		}
	}
	for _, d := range t.Diagnostics {
		if d.Severity != source.Error || sheet.IsFalseCheck(d) && slices.Contains(checks[d.Span], d.File) {
			continue
		}
		key := withoutFolders(d.Message)
		if counts[key]--; counts[key] < 0 {
			errors = append(errors, d)
		}
	}
	return errors
}

// withoutFolders cuts the paths in a message down to their last part, as the versions lie in different places.
func withoutFolders(message string) string {
	words := strings.Fields(message)
	for i, word := range words {
		words[i] = filepath.Base(word)
	}
	return strings.Join(words, " ")
}
