package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/reken-lang/reken/cmd/reken/internal/terminal"
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/spf13/cobra"
)

// unattendedTimeout bounds each sheet in the commands that CI runs on strangers' sheets, unless --timeout is given.
const unattendedTimeout = 2 * time.Minute

func (a *app) checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check [PATH…]",
		Short: "Fail on an error, a false check or a stale result",
		Long: "Evaluates sheets, and fails on an error, a false check or a stale result.\n\n" +
			"Folders are searched; without a PATH, the current one is. No file is written.\n" +
			"Each sheet may take 2 minutes, unless --timeout says otherwise.",
		Example:           "  reken check gate.reken\n  reken check --format github calculations",
		ValidArgsFunction: completeSheets,
	}
	format := addFormatFlag(cmd, "with github, also print annotations for GitHub Actions", "text", "github")
	asJSON := cmd.Flags().Bool("json", false, "print each sheet's results, checks and messages, in one JSON object")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *asJSON && cmd.Flags().Changed("format") {
			return errors.New("give either --json or --format, not both")
		}
		if a.defaultTimeout(cmd, unattendedTimeout); *asJSON {
			return a.checkAsJSON(args)
		}
		return a.check(args, format.chosen == "github").asError()
	}
	return cmd
}

func (a *app) evaluate(ctx context.Context, file *source.File) *sheet.Outcome {
	return sheet.Run(ctx, file, a.options())
}

func (a *app) check(args []string, annotate bool) status {
	var t checkTally
	unread, worst := eachSheet(a, args, a.evaluate, func(_ *source.File, outcome *sheet.Outcome) status {
		for _, v := range outcome.Checks {
			a.out.WriteString(a.out.Styled(terminal.Faint, fmt.Sprintf("%s:%d: ", v.File.Name, v.File.Line(v.Stmt.Start))))
			a.out.Verdict(v)
		}
		stale := staleResults(outcome, source.Error)
		diagnostics := append(outcome.Diagnostics, stale...)
		if annotate {
			for _, d := range diagnostics {
				a.out.Line(a.out.Styled(terminal.Plain, githubAnnotation(d)))
			}
		}
		a.out.Flush()
		a.err.Diagnostics(diagnostics...)
		t.add(outcome)
		if outcome.Failed() || stale != nil {
			t.failed++
			return failed
		}
		return 0
	})
	if t.sheets > 0 {
		t.print(a.out, unread == 0)
	}
	return worst
}

// checkAsJSON prints what run --json would for each sheet, with stale results as errors.
func (a *app) checkAsJSON(args []string) error {
	type jsonSheet struct {
		File   string `json:"file"`
		Passed bool   `json:"passed"`
		jsonReport
	}
	sheets := []jsonSheet{}
	_, worst := eachSheet(a, args, a.evaluate, func(file *source.File, outcome *sheet.Outcome) (s status) {
		outcome.Diagnostics = append(outcome.Diagnostics, staleResults(outcome, source.Error)...)
		if a.err.Diagnostics(outcome.Diagnostics...); outcome.Failed() {
			s = failed
		}
		sheets = append(sheets, jsonSheet{file.Name, s == 0, reportOf(outcome, outcome.Diagnostics)})
		return s
	})
	if err := a.printJSON(map[string][]jsonSheet{"sheets": sheets}); err != nil {
		return err
	}
	return worst.asError()
}

type checkTally struct {
	sheets, failed             int
	results, stale, unrecorded int
	checks, falseChecks        int
	errors, warnings           int
}

func (t *checkTally) add(outcome *sheet.Outcome) {
	t.sheets++
	for _, r := range outcome.Results {
		switch {
		case r.Stale:
			t.stale++
		case r.Recorded != nil:
			t.results++
		case value.HasLiteral(r.Value):
			t.unrecorded++
		}
	}
	t.checks += len(outcome.Checks)
	for _, d := range outcome.Diagnostics {
		switch {
		case d.Severity == source.Warning:
			t.warnings++
		case sheet.IsFalseCheck(d):
			t.falseChecks++
		default:
			t.errors++
		}
	}
}

// print writes the summary. complete says that no sheet was left out.
func (t *checkTally) print(out *terminal.Writer, complete bool) {
	remarks := counted([]string{"warning", "unrecorded result"}, t.warnings, t.unrecorded)
	tail := ""
	if remarks != nil {
		tail = " (" + strings.Join(remarks, ", ") + ")"
	}
	if t.failed > 0 {
		faults := counted([]string{"error", "false check", "stale result"}, t.errors, t.falseChecks, t.stale)
		out.Line(out.Styled(terminal.Red, "FAILED"), fmt.Sprintf(": %d of %s, with ", t.failed, value.Plural(t.sheets, "sheet")), strings.Join(faults, ", "), tail)
		return
	}
	word := out.Styled(terminal.Green, "ok")
	if !complete {
		word = out.Styled(terminal.Red, "INCOMPLETE")
	}
	out.Line(word, ": ", value.Plural(t.sheets, "sheet"), ", ", value.Plural(t.results, "recorded result"), ", ", value.Plural(t.checks, "check"), tail)
}
