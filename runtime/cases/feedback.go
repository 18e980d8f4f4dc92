package cases

import (
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

// heldResults returns an error if the table holds results beside the inputs that they come from, as the output of an
// earlier run does. They would replace their formulas, and a changed input would then leave them as they were.
func (p *Plan) heldResults() error {
	names := p.Table.FieldNames()
	isGiven := func(d *eval.Definition) bool {
		return p.own[d.Name] == d && (slices.Contains(names, d.Name) ||
			slices.ContainsFunc(p.options.Inputs, func(input value.Entry) bool { return input.Name == d.Name }))
	}
	var results []string
	var input string
	for _, name := range names {
		if d := p.own[name]; d != nil && p.shows(name) {
			sources := sheet.Sources(d.Uses)
			if i := slices.IndexFunc(sources, isGiven); i >= 0 {
				if results = append(results, name); input == "" {
					input = sources[i].Name
				}
			}
		}
	}
	const hint = "keep only the columns of inputs and labels; remove `%s`"
	for i, name := range names {
		if _, defined := p.own[name]; !defined && strings.HasPrefix(name, statusHead) && holdsStatuses(p.Table.Column(i)) {
			return value.Errorf("the table holds the results of an earlier run, as its column `%s` shows", name).
				WithHint(hint, strings.Join(append(results, name), "`, `"))
		}
	}
	if results == nil {
		return nil
	}
	return value.Errorf("the column `%s` is a result that %s computes from `%s`, which is given too", results[0], p.tree.File.Name, input).
		WithHint(hint, strings.Join(results, "`, `"))
}

// shows reports whether the sheet shows a variable as a result.
func (p *Plan) shows(name string) bool {
	return slices.ContainsFunc(p.tree.Stmts, func(stmt syntax.Stmt) bool {
		switch s := stmt.(type) {
		case *syntax.Define:
			return s.Result != nil && slices.Contains(sheet.DefinedBy(s), name)
		case *syntax.Show:
			shown, ok := s.X.(*syntax.Name)
			return ok && shown.Text == name
		}
		return false
	})
}

// holdsStatuses reports whether a column is one that [Results.Table] wrote. Rows may have been added to it.
func holdsStatuses(column *value.Array) (some bool) {
	for _, cell := range column.All() {
		switch cell {
		case value.String(passed), value.String(checkFailed), value.String(failed):
			some = true
		case Empty:
		default:
			return false
		}
	}
	return some
}
