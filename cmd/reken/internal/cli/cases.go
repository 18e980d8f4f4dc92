package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reken-lang/reken/cmd/reken/internal/terminal"
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/cases"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib"
)

// checkOutput refuses, before any row has run, a file for the results that cannot be written or would cost an input.
func checkOutput(output string, inputs ...string) error {
	if !slices.Contains(tableExtensions, strings.TrimPrefix(strings.ToLower(filepath.Ext(output)), ".")) {
		return value.Errorf("cannot write the results as %s", output).WithHint("end the name in `.csv`, `.tsv` or `.xlsx`")
	}
	if info, err := os.Stat(filepath.Dir(output)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no such folder", output)
	}
	target, err := os.Stat(output)
	for _, input := range inputs {
		if info, _ := os.Stat(input); err == nil && os.SameFile(info, target) {
			return value.Errorf("the results would overwrite %s, which is an input", output).WithHint("give `-o` another name")
		}
	}
	return nil
}

var tableExtensions = []string{"csv", "tsv", "xlsx"}

// readCases reads the table of cases. A hint about an argument of read_table gives way to one that can be followed here.
func (a *app) readCases(ctx context.Context, path string, decimal byte) (*value.Table, error) {
	data, err := sheet.ReadFile(path)
	if err != nil {
		return nil, err
	}
	table, warnings, err := stdlib.ReadTable(ctx, path, data, decimal)
	if detail := (*value.Error)(nil); errors.As(err, &detail) && strings.Contains(detail.Hint, "`decimal:") {
		detail.WithHint("add `--decimal-comma` if the decimal mark is a comma, or `--decimal-comma=false` if it is a point")
	} else if detail != nil && strings.Contains(detail.Hint, "`units:") {
		detail.WithHint("give the unit in the head of the column, as in `H_s [m]` or `η [%%]`")
	} else if detail != nil && detail.Hint != "" {
		detail.WithHint("the file must hold one table without totals, with heads such as `H_s [m]` and one decimal mark")
	}
	if err != nil {
		return nil, err
	}
	if table.Rows() == 0 {
		return nil, fmt.Errorf("%s has no cases below its head", path)
	}
	for _, warning := range warnings {
		a.err.Warn(warning)
	}
	return table, nil
}

// planCases reads a sheet and its cases, and says once what would fail in every row.
func (a *app) planCases(ctx context.Context, file *source.File, flags runFlags, options sheet.Options) (*cases.Plan, error) {
	table, err := a.readCases(ctx, flags.cases, flags.decimal)
	if err != nil {
		return nil, err
	}
	tree, syntaxErrors := syntax.Parse(file)
	if (&sheet.Outcome{Diagnostics: syntaxErrors}).Failed() {
		if doubt := file.CodePageWarning(); doubt != nil {
			a.err.Diagnostics(doubt)
		}
		a.err.Diagnostics(syntaxErrors...)
		return nil, failed
	}
	ctx, cancel := a.bounded(ctx)
	defer cancel()
	plan, errs := cases.NewPlan(ctx, tree, syntaxErrors, table, options)
	for _, err := range errs {
		if d := (*source.Diagnostic)(nil); errors.As(err, &d) {
			a.err.Diagnostics(d)
		} else {
			a.complain(fmt.Errorf("%s: %w", flags.cases, err))
		}
	}
	if errs != nil {
		return nil, failed
	}
	return plan, nil
}

func (a *app) runCases(file *source.File, options sheet.Options, flags runFlags) error {
	if flags.output != "" {
		if err := checkOutput(flags.output, file.Name, flags.cases); err != nil {
			return err
		}
	}
	ctx, stop := interruptible()
	defer stop()
	plan, err := a.planCases(ctx, file, flags, options)
	if err != nil {
		return err
	}
	rows, failures := plan.Table.Rows(), 0
	results, messages, progress := plan.NewResults(), &caseMessages{out: a.err}, a.err.NewProgress()
	type done struct {
		*sheet.Outcome
		json []byte
	}
	var clash error // the output is a file that the sheet reads
	inOrder(ctx, rows, 8, func(row int) (d done) {
		ctx, cancel := a.bounded(ctx)
		defer cancel()
		if d.Outcome = plan.Run(ctx, row); flags.json {
			d.json = jsonOfCase(plan, row, d.Outcome)
		}
		return d
	}, func(row int, d done) {
		if flags.output != "" && d.Files != nil {
			if clash = checkOutput(flags.output, d.Files...); clash != nil {
				stop()
				return
			}
		}
		if d.Diagnostics != nil {
			progress.Clear()
			messages.print(row, plan.Label(row), d.Diagnostics)
		}
		if d.Failed() {
			failures++
		}
		if flags.json { // a case a line, as it comes
			a.out.WriteString([]string{"{\"cases\": [\n", ",\n"}[min(row, 1)])
			a.out.Write(d.json)
		}
		if !flags.json || flags.output != "" {
			results.Add(d.Outcome)
		}
		if !flags.json || a.out.Columns == 0 {
			progress.Show("cases", float64(row+1)/float64(rows))
		}
	})
	if progress.Clear(); clash != nil {
		return clash
	} else if ctx.Err() != nil {
		a.complain(errInterrupted)
		return failed
	}
	if flags.json {
		a.out.Line("\n]}")
	}
	messages.finish()
	if err := a.deliver(ctx, plan, results, flags); err != nil {
		return err
	}
	if failures > 0 {
		a.complain(fmt.Errorf("%d of %s failed", failures, value.Plural(rows, "case")))
		return failed
	}
	return nil
}

// deliver writes the table of results to its file, or else prints it.
func (a *app) deliver(ctx context.Context, plan *cases.Plan, results *cases.Results, flags runFlags) error {
	if flags.json && flags.output == "" {
		return nil
	}
	table := results.Table()
	if flags.output == "" {
		printWholeTable(a.out, table, len(plan.Table.FieldNames()), results.Style)
	} else if data, err := stdlib.EncodeTable(ctx, flags.output, table, results.Style, flags.decimal); err != nil {
		return err
	} else if err := sheet.WriteFile(flags.output, data); err != nil {
		return err
	} else if !flags.json {
		a.out.Line("wrote ", value.Plural(table.Rows(), "case"), " to ", a.out.Styled(terminal.Plain, flags.output))
	}
	if a.out.Flush(); results.Omitted != nil {
		a.err.Line("note: no cell can hold ", a.err.Styled(terminal.Plain, strings.Join(results.Omitted, ", ")), "; --json gives every result")
	}
	return nil
}

// printWholeTable prints every row, where a table in a sheet is cut short. The first columns were given, and are not rounded.
func printWholeTable(out *terminal.Writer, t *value.Table, given int, style value.Style) {
	grid := make([][]string, t.Rows()+1)
	numeric := make([]bool, len(t.FieldNames()))
	for i, name := range t.FieldNames() {
		style := style
		if i < given {
			style = cases.AsTyped(style)
		}
		var cells []value.Value // those that are not empty, which can then share the unit in the head
		for _, cell := range t.Column(i).All() {
			if cell != cases.Empty {
				cells = append(cells, cell)
			}
		}
		filled, next := value.FromValues(cells), 0
		_, _, numeric[i] = filled.Floats()
		grid[0] = append(grid[0], style.Head(name, filled))
		for row, cell := range t.Column(i).All() {
			text, isText := cell.(value.String)
			if !isText {
				text = value.String(style.Cell(filled, next))
			}
			if cell != cases.Empty {
				next++
			}
			grid[row+1] = append(grid[row+1], strings.Join(strings.Fields(string(text)), " "))
		}
	}
	out.Grid("", grid, func(column int) bool { return numeric[column] })
}

func jsonOfCase(plan *cases.Plan, row int, outcome *sheet.Outcome) []byte {
	var inputs jsonObject
	for _, input := range plan.Inputs(row) {
		inputs = append(inputs, jsonMember{input.Name, jsonOf(input.Value, value.DefaultStyle)})
	}
	text, _ := json.Marshal(struct { // it holds only strings and finite numbers
		Case   int        `json:"case"`
		Label  string     `json:"label"`
		Status string     `json:"status"`
		Inputs jsonObject `json:"inputs"`
		jsonReport
	}{row + 1, plan.Label(row), cases.Status(outcome), inputs, reportOf(outcome, outcome.Diagnostics).forOtherInputs()})
	return text
}
