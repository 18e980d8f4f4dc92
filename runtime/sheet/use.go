package sheet

import (
	"context"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/value"
)

// maxChain bounds how deep sheets may use each other.
const maxChain = 100

type parsed struct {
	tree   *syntax.Sheet
	errors []*source.Diagnostic
}

// open returns the sheet that another one names, and its real path. It refuses one that is being run already.
func (w *world) open(from *source.File, path string) (*parsed, string, error) {
	name := relativeTo(from, path)
	real, err := w.locate(name)
	if err != nil {
		return nil, "", err
	}
	if first := slices.IndexFunc(w.chain, func(f *source.File) bool { return w.realPath(f.Name) == real }); first >= 0 {
		var names []string
		for _, file := range w.chain[first:] {
			names = append(names, file.Name)
		}
		return nil, "", value.Errorf("these sheets form a cycle: %s -> %s", strings.Join(names, " -> "), name)
	}
	if len(w.chain) >= maxChain {
		return nil, "", value.Errorf("sheets are nested more than %d deep here", maxChain)
	}
	if w.parsed[real] == nil {
		data, err := w.ReadFile(from, path)
		if err != nil {
			return nil, "", err
		}
		file, err := source.Decode(name, data)
		if err != nil {
			return nil, "", err
		}
		if w.parsed == nil {
			w.parsed = map[string]*parsed{}
		}
		tree, errors := syntax.Parse(file)
		w.parsed[real] = &parsed{tree, errors}
	}
	return w.parsed[real], real, nil
}

// use runs a used sheet, once however many sheets use it, and takes in its definitions.
func (r *run) use(ctx context.Context, into *eval.Scope, from *source.File, use *syntax.Use) *eval.Step {
	step := &eval.Step{File: from, Stmt: use, Settings: into.Settings()}
	other, real, err := r.open(from, use.Path.Value)
	if err != nil {
		d := from.Errorf(use.Path.Span, "%v", err)
		if detail, ok := err.(*value.Error); ok {
			d.Hint = detail.Hint
		}
		step.Failed, step.Diagnostics = true, []*source.Diagnostic{d}
		into.Import(nil)
		return step
	}
	if r.used[real] == nil {
		scope := r.newScope()
		outcome := r.sheet(ctx, scope, other.tree, other.errors)
		traced := (&eval.Fault{Diagnostics: outcome.Diagnostics}).Through(source.Frame{File: from, Span: use.Span, Text: "in a sheet that is used"})
		r.used[real], step.Failed, step.Diagnostics = scope, outcome.Failed(), traced.Diagnostics
	}
	for _, d := range r.used[real].Definitions() {
		own := into.Lookup(d.Name)
		if own == nil || own.File.Name != from.Name || own.Value == nil || d.Value == nil || alike(own, d) {
			continue
		}
		if own == r.replaced[d.Name] {
			r.settled[d.Name] = true // this warning says it
		}
		step.Diagnostics = append(step.Diagnostics, from.Warningf(use.Span, "this replaces `%s` of line %d by another, from %s:%d",
			d.Name, own.File.Line(own.Span.Start), d.File.Name, d.File.Line(d.Span.Start)).
			WithHint("to keep this sheet's own `%s`, define it below the `use`, or give it another name", d.Name))
	}
	step.Defines = into.Import(r.used[real])
	return step
}

// alike reports whether two definitions give the same: equal numbers, the same literal, or else by the same text.
func alike(a, b *eval.Definition) bool {
	if _, isNumber := a.Value.(value.Number); isNumber {
		same, err := value.Compare(syntax.Equal, a.Value, b.Value)
		return err == nil && same == value.Truth(true)
	}
	text := func(d *eval.Definition) string {
		if literal, ok := (value.Style{Digits: value.MaxDigits}).Literal(d.Value); ok {
			return literal
		}
		return strings.Join(strings.Fields(d.File.Slice(d.Stmt.Extent())), "")
	}
	return text(a) == text(b)
}

// RunSheet runs a sheet with other inputs. Its recorded results are for its own inputs, and are not looked at.
func (w *world) RunSheet(ctx context.Context, from *source.File, path string, inputs []value.Entry) (*value.Record, error) {
	other, _, err := w.open(from, path)
	if err != nil {
		return nil, err
	}
	r := w.newRun(inputs, false)
	unknown, sure := r.unknownInputs(other)
	if unknown != nil && sure {
		return nil, unknown[0]
	}
	scope := r.newScope()
	outcome := r.sheet(ctx, scope, other.tree, other.errors)
	if outcome.Failed() {
		return nil, &eval.Fault{Diagnostics: outcome.Diagnostics}
	}
	for _, warning := range outcome.Diagnostics {
		w.machine.Report(warning)
	}
	var entries []value.Entry
	for _, d := range scope.Definitions() {
		if d.Value == nil {
			return nil, &eval.Fault{} // an input was spoiled
		}
		entries = append(entries, value.Entry{Name: d.Name, Value: d.Value})
	}
	return value.NewRecord(entries...), nil
}
