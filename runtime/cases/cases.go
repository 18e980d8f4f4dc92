// Package cases runs one sheet for each row of a table, and gathers the results in another table.
//
// A [Plan] settles once what each column is: an input of the sheet, or a label. The rows then share the parsed sheet
// and nothing else, so they can run at the same time, and each gives what it would give alone.
package cases

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// Empty is a cell without a value.
const Empty = value.String("")

// labelHead heads a column that labels the rows even if it holds numbers.
const labelHead = "case"

// A Plan is a sheet and a table of cases that fit each other.
type Plan struct {
	Table        *value.Table
	tree         *syntax.Sheet
	syntaxErrors []*source.Diagnostic
	options      sheet.Options
	isInput      []bool                      // for each column
	own          map[string]*eval.Definition // the first of each name; nil if the line did not run
}

// NewPlan matches the columns of a table to the inputs of a sheet. A column of text that names no input labels the
// rows. The errors are those that every row would meet. The options' own inputs hold for all rows, and no row writes a file.
func NewPlan(ctx context.Context, tree *syntax.Sheet, syntaxErrors []*source.Diagnostic, table *value.Table, options sheet.Options) (*Plan, []error) {
	options.Writes = false
	p := &Plan{Table: table, tree: tree, syntaxErrors: syntaxErrors, options: options}
	wanted := slices.Clone(table.FieldNames())
	for _, input := range options.Inputs {
		wanted = append(wanted, input.Name)
	}
	own, faults := p.ownDefinitions(ctx, wanted)
	p.own = own
	if err := p.heldResults(); err != nil {
		return p, []error{err}
	}
	var errs []error
	unknown := func(what, name string) {
		if faults != nil { // such as a used sheet that is missing, and may well have defined the name
			errs, faults = append(errs, faults...), []error{}
			return
		}
		err := value.Errorf("%s names no input of %s", what, tree.File.Name)
		if similar := source.Closest(name, maps.Keys(own)); similar != "" {
			err.WithHint("did you mean `%s`?", similar)
		} else if table.Get(name) != nil {
			err.WithHint("remove the column; to label the rows, head it `%s` or fill it with text", labelHead)
		}
		errs = append(errs, err)
	}
	for _, input := range options.Inputs {
		if _, defined := own[input.Name]; !defined {
			unknown("`"+input.Name+"`", input.Name)
		} else if table.Get(input.Name) != nil {
			errs = append(errs, value.Errorf("`%s` is set for all rows, and has a column too", input.Name))
		}
	}
	for i, name := range table.FieldNames() {
		d, defined := own[name]
		switch p.isInput = append(p.isInput, defined); {
		case defined:
			if err := mismatch(d, table.Column(i)); err != nil {
				errs = append(errs, err)
			}
		case strings.EqualFold(name, labelHead):
		case !isText(table.Column(i)) || p.misspells(name):
			unknown("the column `"+name+"`", name)
		}
	}
	if errs == nil && !slices.Contains(p.isInput, true) {
		errs = append(errs, value.Errorf("no column names an input of %s", tree.File.Name).
			WithHint("head each column with a name and its unit, as in `H_s [m]`"))
	}
	return p, errs
}

// ownDefinitions returns the names that the sheet defines. It runs as much of the sheet as it takes to know the first
// values of those that are wanted. The errors are those of lines that could have defined more.
func (p *Plan) ownDefinitions(ctx context.Context, wanted []string) (own map[string]*eval.Definition, faults []error) {
	own = map[string]*eval.Definition{}
	end := 0
	for i, stmt := range p.tree.Stmts {
		if _, isUse := stmt.(*syntax.Use); isUse {
			end = i + 1
		}
		for _, name := range sheet.DefinedBy(stmt) {
			if _, again := own[name]; !again && slices.Contains(wanted, name) {
				end = i + 1
			}
			own[name] = nil
		}
	}
	options := p.options
	options.Inputs = nil
	for _, step := range sheet.RunParsed(ctx, &syntax.Sheet{File: p.tree.File, Stmts: p.tree.Stmts[:end]}, nil, options).Steps {
		for _, d := range step.Defines {
			if own[d.Name] == nil && !d.Unit {
				own[d.Name] = d
			}
		}
		if _, isUse := step.Stmt.(*syntax.Use); isUse && step.Failed && step.Defines == nil {
			for _, d := range step.Diagnostics {
				faults = append(faults, d)
			}
		}
	}
	return own, faults
}

func isText(column *value.Array) bool {
	for _, cell := range column.All() {
		if _, ok := cell.(value.String); !ok {
			return false
		}
	}
	return true
}

func holdsText(d *eval.Definition) bool {
	if d == nil {
		return false
	}
	_, text := d.Value.(value.String)
	return text
}

// misspells reports whether a column of text was plainly meant for an input. As a label it would do nothing.
func (p *Plan) misspells(name string) bool {
	for other := range p.own {
		if strings.EqualFold(name, other) {
			return true
		}
	}
	var texts []string
	for _, stmt := range p.tree.Stmts {
		if definition, ok := stmt.(*syntax.Define); ok {
			if _, isText := definition.Value.(*syntax.String); isText {
				texts = append(texts, sheet.DefinedBy(stmt)...)
			}
		}
	}
	for other, d := range p.own {
		if holdsText(d) {
			texts = append(texts, other)
		}
	}
	texts = slices.DeleteFunc(texts, func(other string) bool { return p.Table.Get(other) != nil })
	return source.Closest(name, slices.Values(texts)) != ""
}

// mismatch returns an error if no cell of a column can take the place of the sheet's own value.
func mismatch(own *eval.Definition, column *value.Array) error {
	if own == nil {
		return nil
	}
	name := own.Name
	n, isNumber := own.Value.(value.Number)
	_, kind, uniform := column.Floats()
	if !isNumber || !uniform {
		return nil
	}
	_, err := value.Common("replace", n.Kind, kind)
	u := value.DefaultStyle.UnitOf(n.Kind)
	if err == nil && !eval.LacksUnit(column, u) {
		return nil
	}
	refusal := value.Errorf("`%s` is %s, but its column holds %s", name, n.Describe(), kind.Describe())
	if err == nil {
		refusal = value.Errorf("`%s` is in %s, but its column has no unit", name, u.Text)
	}
	if u != unit.One {
		return refusal.WithHint("head the column with its unit, such as `%s [%s]`", name, u.Text)
	}
	return refusal.WithHint("leave out the unit")
}

// Run runs the sheet for one row, counted from 0. Any number of rows may run at once.
func (p *Plan) Run(ctx context.Context, row int) *sheet.Outcome {
	inputs := p.Inputs(row)
	for _, input := range inputs {
		// Falling back on the sheet's own value would hide a cell that was forgotten.
		if d := p.own[input.Name]; input.Value == Empty && d != nil && !holdsText(d) {
			return &sheet.Outcome{Sheet: p.tree, Diagnostics: []*source.Diagnostic{d.File.Errorf(d.Span, "the cell for `%s` is empty", d.Name)}}
		}
	}
	options := p.options
	options.Inputs = slices.Concat(options.Inputs, inputs)
	return sheet.RunParsed(ctx, p.tree, p.syntaxErrors, options)
}

// AsTyped returns a style that shows the cells of a case unrounded, but without the noise of converting their unit.
func AsTyped(style value.Style) value.Style {
	style.Digits = max(style.Digits, 12)
	return style
}

// Label returns the text in the labelling columns of a row, or "".
func (p *Plan) Label(row int) string {
	var words []string
	for i, isInput := range p.isInput {
		if cell := p.Table.Column(i).At(row); !isInput && cell != Empty {
			words = append(words, AsTyped(value.DefaultStyle).Prose(cell))
		}
	}
	return strings.Join(words, ", ")
}

// Inputs returns the cells of a row that replace inputs.
func (p *Plan) Inputs(row int) (entries []value.Entry) {
	for i, name := range p.Table.FieldNames() {
		if p.isInput[i] {
			entries = append(entries, value.Entry{Name: name, Value: p.Table.Column(i).At(row)})
		}
	}
	return entries
}
