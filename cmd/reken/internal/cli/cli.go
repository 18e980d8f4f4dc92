// Package cli is the command line: a file for each command, over the runtime and the other front ends.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/reken-lang/reken/cmd/reken/internal/terminal"
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib"
	"github.com/spf13/cobra"
)

// A status ends a command that has already said what went wrong. Any other error is wrong usage, or an unreadable file.
type status int

const (
	failed   status = 1 // an error, a false check, or a stale result
	unusable status = 2
)

func (s status) Error() string { return fmt.Sprint("exit status ", int(s)) }

// An app is what the commands share.
type app struct {
	out, err *terminal.Writer
	root     string
	timeout  time.Duration
}

// Main runs a command line, and returns the exit status.
func Main(args []string) int {
	a := &app{out: terminal.New(os.Stdout), err: terminal.New(os.Stderr)}
	return a.finish(func() error {
		root := a.rootCommand()
		root.SetArgs(withImpliedRun(root, args))
		return root.Execute()
	})
}

// finish runs a command, reports its error, and returns the exit status. A panic ends as one plain message.
func (a *app) finish(command func() error) (exit int) {
	defer func() {
		if cause := recover(); cause != nil {
			a.complain(value.Errorf("internal error: %v", cause).
				WithHint("this is a fault of reken %s itself; please report it, with the command and the sheet", currentVersion()))
			exit = int(failed)
		}
	}()
	err := command()
	if flushErr := a.out.Flush(); flushErr != nil {
		err = fmt.Errorf("cannot write the output: %w", cmp.Or(errors.Unwrap(flushErr), flushErr))
	}
	code := status(0)
	if err != nil && !errors.As(err, &code) {
		a.complain(err)
		code = unusable
	}
	a.err.Flush()
	return int(code)
}

// complain prints an error that has no place in a sheet.
func (a *app) complain(err error) {
	a.out.Flush()
	a.err.Line(a.err.Styled(terminal.Red, "error"), ": ", a.err.Styled(terminal.Plain, strings.TrimSpace(err.Error())))
	var detail *value.Error
	if errors.As(err, &detail) && detail.Hint != "" {
		a.err.Line("  hint: ", a.err.Styled(terminal.Plain, detail.Hint))
	}
	a.err.Flush()
}

// version is set by a release build. Otherwise it is that of the module, if Go knows it.
var version string

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	} else if version == "" {
		return "0.1.0"
	}
	return version
}

func (a *app) rootCommand() *cobra.Command {
	cobra.MousetrapHelpText = "" // a double click on Windows opens the REPL
	root := &cobra.Command{
		Use:   "reken [FILE]",
		Short: "Calculation sheets as plain text, with units",
		Long: "reken runs calculation sheets: plain text, with units and recorded results.\n\n" +
			"With a FILE it is `reken run FILE`, and takes that command's flags, such as --set, --cases and --json.\n" +
			"Alone it starts the REPL, or reads piped input as a filter.\n" +
			"The exit status is 0 if all is well, 1 for an error, a false check or (in check) a stale result,\n" +
			"and 2 for wrong usage or an unreadable file.",
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetOut(a.out)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return value.Errorf("%v", err).WithHint("see `%s --help`", cmd.CommandPath())
	})
	root.PersistentFlags().StringVar(&a.root, "root", "", "the `folder` below which sheets may read (default: the git work tree, else the sheet's folder)")
	root.PersistentFlags().Var((*timeLimit)(&a.timeout), "timeout", "stop a sheet after this `time`, such as 30s; 0 is no limit")
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if err := refuseEmptyFlags(cmd); err != nil {
			return err
		}
		if info, err := os.Stat(a.root); a.root != "" && (err != nil || !info.IsDir()) {
			return fmt.Errorf("--root %s is not a folder", a.root)
		}
		return nil
	}
	root.AddCommand(a.runCommand(), a.evalCommand(), a.checkCommand(), a.updateCommand(), a.fmtCommand(), a.diffCommand(),
		a.newCommand(), a.docCommand(), a.lspCommand())
	root.AddCommand(slices.Concat(a.documentCommands(), a.importCommands())...)
	a.addREPL(root)
	completeRoot(root)
	return root
}

// withImpliedRun turns reken FILE into reken run FILE.
func withImpliedRun(root *cobra.Command, args []string) []string {
	if last := len(args) - 1; last > 1 && strings.HasPrefix(args[0], cobra.ShellCompRequestCmd) { // the last word is being typed
		return slices.Concat(args[:1], withImpliedRun(root, args[1:last]), args[last:])
	}
	if cmd, _, _ := root.Find(args); cmd != root || slices.Contains(args, "-i") || slices.Contains(args, "--interactive") {
		return args
	}
	for _, arg := range args {
		if arg == "help" || arg == "completion" || strings.HasPrefix(arg, cobra.ShellCompRequestCmd) {
			break
		}
		if info, err := os.Stat(arg); arg[:min(1, len(arg))] != "-" && (filepath.Ext(arg) == ".reken" || err == nil && !info.IsDir()) {
			return append([]string{"run"}, args...)
		}
		if !strings.HasPrefix(args[0], "-") {
			break // a misspelt command
		}
	}
	return args
}

// arguments checks the number of arguments, with a message that shows the usage. A most of -1 is no limit.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			hint := "usage: " + cmd.UseLine()
			if examples := strings.Split(strings.TrimSpace(cmd.Example), "\n  "); cmd.Example != "" {
				hint += ", as in `" + strings.Join(examples[:min(2, len(examples))], "` or `") + "`"
			}
			return value.Errorf("`%s` needs an argument", cmd.CommandPath()).WithHint("%s", hint)
		case most >= 0 && len(args) > most:
			return value.Errorf("`%s` cannot take %s", cmd.CommandPath(), value.Plural(len(args), "argument")).WithHint("usage: %s", cmd.UseLine())
		}
		return nil
	}
}

func (a *app) options() sheet.Options { return sheet.Options{Library: stdlib.Library(), Root: a.root} }

// interruptible returns a context that Ctrl-C ends. A second Ctrl-C ends the program.
func interruptible() (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	// Listening starts two threads. A short run is over before anyone could press a key.
	time.AfterFunc(10*time.Millisecond, func() {
		signal.Notify(signals, os.Interrupt)
		select {
		case <-signals:
		case <-ctx.Done():
		}
		signal.Stop(signals)
		cancel()
	})
	return ctx, cancel
}

// bounded returns the context for running one sheet, which --timeout or a lack of memory ends.
func (a *app) bounded(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, release := memory.guard(ctx)
	if a.timeout <= 0 {
		return ctx, release
	}
	ctx, cancel := context.WithTimeoutCause(ctx, a.timeout, fmt.Errorf("timed out after %v; --timeout sets the limit", a.timeout))
	return ctx, func() { cancel(); release() }
}

// runSheet runs one sheet until it ends, times out or is interrupted, with progress on a terminal.
func (a *app) runSheet(file *source.File, options sheet.Options) *sheet.Outcome {
	ctx, stop := interruptible()
	defer stop()
	ctx, cancel := a.bounded(ctx)
	defer cancel()
	progress := a.err.NewProgress()
	defer progress.Clear()
	options.Progress = progress.Show
	return sheet.Run(ctx, file, options)
}
