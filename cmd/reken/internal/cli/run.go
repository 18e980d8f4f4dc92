package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/spf13/cobra"
)

type runFlags struct {
	json          bool
	settings      []string
	cases, output string
	decimal       byte // of the tables; 0 if it is to be found from the file
}

func (a *app) runCommand() *cobra.Command {
	var flags runFlags
	var decimalComma bool
	cmd := &cobra.Command{
		Use:   "run FILE",
		Short: "Evaluate a sheet and print it",
		Long: "Evaluates a sheet, and prints its text, inputs, results and checks.\n\n" +
			"With --cases it runs once for each row of a table. A column headed like `H_s [m]` replaces that input,\n" +
			"and a column of text that names no input labels the rows. The results come as one table.",
		Example: "  reken run gate.reken --set 'h_bu=13.85 m'\n  reken run gate.reken --cases storms.csv -o results.xlsx",
		Args:    arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if decimalComma {
				flags.decimal = ','
			} else if cmd.Flags().Changed("decimal-comma") {
				flags.decimal = '.'
			}
			return a.run(args[0], flags)
		},
		ValidArgsFunction: completeSheets,
	}
	cmd.Flags().BoolVar(&flags.json, "json", false, "print results, checks and messages as one JSON object")
	cmd.Flags().StringArrayVar(&flags.settings, "set", nil, "replace a name's first definition, as in `name=value`; may be repeated")
	cmd.Flags().StringVar(&flags.cases, "cases", "", "run once for each row of this `table` (CSV or xlsx)")
	cmd.Flags().StringVarP(&flags.output, "output", "o", "", "with --cases, write the results to this `file` (.csv, .tsv or .xlsx)")
	cmd.Flags().BoolVar(&decimalComma, "decimal-comma", false, "with --cases, read and write 1,5 for 1.5 in text files; =false says that the mark is a point")
	cmd.MarkFlagFilename("cases", tableExtensions...)
	cmd.MarkFlagFilename("output", tableExtensions...)
	cmd.RegisterFlagCompletionFunc("set", completeInputs)
	return cmd
}

func (a *app) run(path string, flags runFlags) (err error) {
	if flags.output != "" && flags.cases == "" {
		return value.Errorf("-o goes with --cases").WithHint("%s", outputHint(path, flags))
	}
	if flags.decimal != 0 && flags.cases == "" {
		return value.Errorf("--decimal-comma goes with --cases, or with `reken report`")
	}
	options := a.options()
	if options.Inputs, err = a.inputs(flags.settings); err != nil {
		return err
	}
	file, err := sheet.Load(path)
	if err != nil {
		return err
	}
	if flags.cases != "" {
		return a.runCases(file, options, flags)
	}
	options.Writes = true
	outcome := a.runSheet(file, options)
	diagnostics := outcome.Diagnostics
	if options.Inputs == nil {
		diagnostics = append(diagnostics, staleResults(outcome, source.Warning)...)
	}
	switch {
	case !flags.json:
		a.out.Calculation(outcome)
	case options.Inputs == nil:
		err = a.printJSON(reportOf(outcome, diagnostics))
	default:
		err = a.printJSON(reportOf(outcome, diagnostics).forOtherInputs())
	}
	if outcome.Steps == nil && options.Inputs != nil { // no line ran, so none is to blame
		for _, d := range diagnostics {
			a.complain(&value.Error{Message: d.Message, Hint: d.Hint})
		}
	} else {
		a.err.Diagnostics(diagnostics...)
	}
	if err == nil && outcome.Failed() {
		return failed
	}
	return err
}

// outputHint says how to get the file that -o names, where there are no cases.
func outputHint(path string, flags runFlags) string {
	switch extension := strings.TrimPrefix(strings.ToLower(filepath.Ext(flags.output)), "."); {
	case slices.Contains([]string{"html", "htm", "pdf", "docx", "md"}, extension):
		return fmt.Sprintf("for a document, write `reken report %s -o %s`", path, flags.output)
	case slices.Contains(tableExtensions, extension):
		return "name a table of inputs with `--cases`, or let the sheet call `write_table`"
	case extension == "reken":
		return fmt.Sprintf("`reken update %s` records the results in the sheet", path)
	case flags.json || extension == "json":
		path += " --json"
	}
	return fmt.Sprintf("to keep what is printed, write `reken run %s > %s`", path, flags.output)
}

func staleResults(outcome *sheet.Outcome, severity source.Severity) (diagnostics []*source.Diagnostic) {
	for _, r := range outcome.Results {
		if r.Stale {
			diagnostics = append(diagnostics, r.StaleDiagnostic(severity))
		}
	}
	return diagnostics
}

// inputs evaluates the values of --set.
func (a *app) inputs(settings []string) (inputs []value.Entry, _ error) {
	for _, setting := range settings {
		name, text, ok := strings.Cut(setting, "=")
		name = syntax.Normalize(strings.TrimSpace(strings.TrimSuffix(name, ":")))
		if !ok || !syntax.IsName(name) || strings.TrimSpace(text) == "" {
			return nil, value.Errorf("--set %s is not of the form name=value", setting).WithHint("write it as `--set 'h=3.75 m'`")
		}
		if slices.ContainsFunc(inputs, func(input value.Entry) bool { return input.Name == name }) {
			return nil, value.Errorf("--set gives `%s` twice", name)
		}
		ctx, cancel := a.bounded(context.Background())
		outcome := sheet.NewSession("", a.options()).Exec(ctx, source.NewFile("<--set "+name+">", text))
		cancel()
		for _, d := range outcome.Diagnostics {
			if strings.HasSuffix(d.Message, "is not defined") && !strings.HasPrefix(d.Hint, "did you mean") {
				d.WithHint("the value cannot use the sheet's variables; a unit follows its number, as in `2 m`, and text needs quotes, as in `--set 'name=\"North\"'`")
			}
		}
		if a.err.Diagnostics(outcome.Diagnostics...); outcome.Failed() {
			return nil, unusable
		}
		if len(outcome.Steps) != 1 || outcome.Steps[0].Value == nil {
			return nil, value.Errorf("--set %s must give one value", setting)
		}
		inputs = append(inputs, value.Entry{Name: name, Value: outcome.Steps[0].Value})
	}
	return inputs, nil
}
