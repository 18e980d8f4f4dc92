package cli

import (
	"os"

	"github.com/reken-lang/reken/cmd/reken/internal/repl"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// addREPL makes the root command the REPL.
func (a *app) addREPL(root *cobra.Command) {
	first := root.Flags().StringP("interactive", "i", "", "run the sheet in `FILE`, then start the REPL with its variables")
	// Cobra's own flag takes a template, for which the linker must keep every method of the program.
	showVersion := root.Flags().Bool("version", false, "print the version")
	root.SuggestionsMinimumDistance = 2
	root.Args = refuseUnknownCommand
	root.RunE = func(*cobra.Command, []string) error {
		if *showVersion {
			a.out.Line("reken ", currentVersion())
			return nil
		}
		return a.repl(*first)
	}
	root.RegisterFlagCompletionFunc("interactive", completeSheets)
}

func refuseUnknownCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if root.Flags().Changed("interactive") {
		return value.Errorf("--interactive takes one sheet, so `%s` is one too many", args[0]).WithHint("`:load FILE` runs a further one")
	}
	err := value.Errorf("there is no command or file `%s`", args[0])
	if info, statErr := os.Stat(args[0]); statErr == nil && info.IsDir() {
		return value.Errorf("%s is a folder", args[0]).WithHint("`reken check %s` checks the sheets in it", args[0])
	}
	if _, statErr := os.Stat(args[0] + ".reken"); statErr == nil {
		return err.WithHint("did you mean `reken %s.reken`?", args[0])
	}
	if args[0] == "version" {
		return err.WithHint("did you mean `reken --version`?")
	}
	if similar := root.SuggestionsFor(args[0]); len(similar) > 0 && args[0] != "" {
		return err.WithHint("did you mean `reken %s`?", similar[0])
	}
	return err.WithHint("`reken eval EXPR` evaluates an expression, and `reken --help` lists the commands")
}

// repl runs the REPL, after the sheet at a path unless that is empty.
func (a *app) repl(path string) error {
	options := a.options()
	options.Writes = true
	r := repl.New(repl.Config{Options: options, Out: a.out, Err: a.err, Bound: a.bounded, Complain: a.complain, SheetName: a.sheetName})
	if term.IsTerminal(int(os.Stdin.Fd())) && a.out.Columns > 0 {
		return r.Converse("reken "+currentVersion()+". Type :help for help, and Ctrl-D to leave.", path)
	}
	ctx, stop := interruptible()
	defer stop()
	if path != "" {
		if err := r.Open(ctx, path); err != nil {
			return err
		}
	}
	if err := r.Filter(ctx, os.Stdin); err != nil {
		return err
	}
	if r.Failed() {
		return failed
	}
	return nil
}
