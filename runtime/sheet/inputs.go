package sheet

import (
	"maps"
	"slices"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/value"
)

// DefinedBy returns the variables that a statement sets outside functions, which are those that an input can name.
func DefinedBy(stmt syntax.Stmt) (names []string) {
	var target func(syntax.Expr)
	target = func(e syntax.Expr) {
		switch e := e.(type) {
		case *syntax.Name:
			names = append(names, e.Text)
		case *syntax.Array:
			for _, part := range slices.Concat(e.Rows...) {
				target(part)
			}
		}
	}
	syntax.Inspect(stmt, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Function, *syntax.Lambda:
			return false
		case *syntax.Define:
			target(n.Target)
		}
		return true
	})
	return names
}

// unknownInputs returns an error for each input that neither a sheet nor those that it uses define. It runs nothing.
// It is not sure if a line or a used sheet cannot be read, since that may have defined the name.
func (r *run) unknownInputs(first *parsed) (errs []*value.Error, sure bool) {
	defined, seen, sure := map[string]bool{}, map[*parsed]bool{}, true
	missing := len(r.order)
	var search func(*parsed)
	search = func(p *parsed) {
		seen[p], sure = true, sure && !(&Outcome{Diagnostics: p.errors}).Failed()
		for _, stmt := range p.tree.Stmts {
			if missing == 0 {
				return
			}
			for _, name := range DefinedBy(stmt) {
				if !defined[name] && r.inputs[name] != nil {
					missing--
				}
				defined[name] = true
			}
			if use, ok := stmt.(*syntax.Use); ok {
				if other, _, err := r.open(p.tree.File, use.Path.Value); err != nil {
					sure = false
				} else if !seen[other] {
					search(other)
				}
			}
		}
	}
	search(first)
	for _, name := range r.order {
		if defined[name] {
			continue
		}
		err := value.Errorf("%s has no input `%s` to replace", first.tree.File.Name, name)
		if similar := source.Closest(name, slices.Values(slices.Sorted(maps.Keys(defined)))); similar != "" {
			err.WithHint("did you mean `%s`?", similar)
		}
		errs = append(errs, err)
	}
	return errs, sure
}

// watchInputs warns where a step lets an input replace a formula, or drops an input that its sheet has not used.
// The earlier steps are those of the same sheet.
func (r *run) watchInputs(step *eval.Step, earlier []*eval.Step) {
	for _, d := range step.Defines {
		input, given := r.inputs[d.Name], r.replaced[d.Name]
		switch {
		case input == nil || !input.Used || d.Unit || d == given:
		case given == nil:
			r.replaced[d.Name] = d
			if i := slices.IndexFunc(d.Uses, func(used *eval.Definition) bool { return !used.Unit }); i >= 0 && input.Typed && !step.Failed {
				step.Diagnostics = append(step.Diagnostics, d.File.Warningf(d.Span,
					"the value given for `%s` replaces its formula, so it does not follow `%s`", d.Name, d.Uses[i].Name).
					WithHint("to have it computed, give the inputs of the formula instead"))
			}
		case !r.settled[d.Name] && holdsDefinition(earlier, given):
			if r.settled[d.Name] = true; !reaches(append(earlier, step), given) {
				step.Diagnostics = append(step.Diagnostics, step.File.Warningf(placeOf(step, d),
					"`%s` is defined again before this sheet uses it, so the value given for it has no effect from here on", d.Name).
					WithHint("a given value replaces only the first definition, at %s:%d", given.File.Name, given.File.Line(given.Span.Start)))
			}
		}
	}
}

func holdsDefinition(steps []*eval.Step, d *eval.Definition) bool {
	return slices.ContainsFunc(steps, func(step *eval.Step) bool { return slices.Contains(step.Defines, d) })
}

// placeOf returns where a step makes a definition: at its name, or for one of another sheet at the use.
func placeOf(step *eval.Step, d *eval.Definition) source.Span {
	if use, ok := step.Stmt.(*syntax.Use); ok {
		return use.Span
	}
	return d.Span
}

// reaches reports whether any of the steps read a definition, or one that was computed from it.
func reaches(steps []*eval.Step, target *eval.Definition) bool {
	var uses []*eval.Definition
	for _, step := range steps {
		uses = append(uses, step.Uses...)
	}
	return slices.Contains(Sources(uses), target)
}

// Sources returns the definitions, and all that they were computed from.
func Sources(definitions []*eval.Definition) (all []*eval.Definition) {
	seen := map[*eval.Definition]bool{}
	add := func(more []*eval.Definition) {
		for _, d := range more {
			if !seen[d] {
				seen[d], all = true, append(all, d)
			}
		}
	}
	add(definitions)
	for i := 0; i < len(all); i++ {
		add(all[i].Uses)
	}
	return all
}
