package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/diff"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/spf13/cobra"
)

func (a *app) diffCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "diff OLD NEW | REV [PATH…]",
		Short: "Compare two versions of sheets by value",
		Long: "Evaluates two versions, and lists the inputs, formulas and data files that changed, the results that moved\n" +
			"with what caused that, and the checks that flipped. Layout, comments and 1000 mm for 1 m are no change.\n\n" +
			"OLD and NEW are two sheets or two folders. REV is a git revision, which is compared with the files on disk.\n" +
			"Differences are no failure: the exit status is 1 only if the new version has an error or a false check.\n" +
			"Each version of a sheet may take 2 minutes, unless --timeout says otherwise.",
		Example:           "  reken diff old.reken new.reken\n  reken diff HEAD\n  reken diff origin/main calculations --format markdown",
		ValidArgsFunction: completeSheets,
	}
	format := addFormatFlag(cmd, "markdown suits a pull request", "text", "markdown")
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		if strings.Contains(err.Error(), `"json" for "--format"`) {
			return value.Errorf("%v", err).WithHint("for JSON, write `--json`")
		}
		return cmd.Root().FlagErrorFunc()(cmd, err)
	})
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the differences as one JSON object")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return value.Errorf("`reken diff` needs two sheets, two folders, or a git revision").
				WithHint("to compare with the last commit, write `reken diff HEAD`")
		}
		if asJSON && cmd.Flags().Changed("format") {
			return errors.New("give either --json or --format, not both")
		}
		a.defaultTimeout(cmd, unattendedTimeout)
		versions, err := a.versionsFor(args, cmd.ArgsLenAtDash() >= 0)
		if err != nil {
			return err
		}
		if a.pairRenamed(versions); asJSON {
			format.chosen = "json"
		}
		return a.diff(versions, format.chosen)
	}
	return cmd
}

// A sheetDiff is the outcome of comparing one sheet.
type sheetDiff struct {
	sheetPair
	*diff.Report
	revision *revision
	errors   []*source.Diagnostic // and the false checks of the new version
	err      error
	stopped  error // why a version did not run to its end
}

// state says in a word what happened to the sheet.
func (d *sheetDiff) state() string {
	switch {
	case d.old == "":
		return "added"
	case d.new == "":
		return "removed"
	case d.Empty() && d.renamed:
		return "renamed"
	case d.Empty():
		return "unchanged"
	}
	return "changed"
}

// oldName returns the name that a renamed sheet had, or "".
func (d *sheetDiff) oldName() string {
	if !d.renamed {
		return ""
	}
	return d.revision.shown(d.old)
}

func (a *app) diff(v *versions, format string) error {
	ctx, stop := interruptible()
	defer stop()
	worst, same, report := status(0), 0, jsonDiff{[]jsonSheetDiff{}}
	for _, err := range v.problems {
		a.complain(err)
		worst = unusable
	}
	progress := a.err.NewProgress()
	inOrder(ctx, len(v.pairs), 4, func(i int) *sheetDiff {
		d := &sheetDiff{sheetPair: v.pairs[i], Report: &diff.Report{}, revision: v.revision}
		d.err = a.compareVersions(ctx, d)
		return d
	}, func(i int, d *sheetDiff) {
		progress.Clear()
		switch {
		case d.err != nil:
			if a.complain(d.err); d.stopped != nil {
				worst = max(worst, failed)
			} else {
				worst = unusable
			}
		case format == "json":
			report.Sheets = append(report.Sheets, d.json())
		case d.state() == "unchanged":
			same++
		case format == "markdown":
			d.writeMarkdown(a.out)
		default:
			d.writeText(a.out)
		}
		a.out.Flush()
		a.err.Diagnostics(d.Warnings...)
		if a.err.Diagnostics(d.errors...); d.errors != nil {
			worst = max(worst, failed)
		}
		progress.Show("sheets", float64(i+1)/float64(len(v.pairs)))
	})
	progress.Clear()
	switch {
	case ctx.Err() != nil:
		a.complain(errInterrupted)
		return failed
	case format == "json":
		if err := a.printJSON(report); err != nil {
			return err
		}
	case same > 0 && same == len(v.pairs):
		a.out.Line("No differences by value in ", value.Plural(same, "sheet"), ".")
	case same > 0:
		a.out.Line("No differences by value in ", value.Plural(same, "other sheet"), ".")
	}
	return worst.asError()
}

// readForSheet reads a file from disk, with an error that leaves the naming to the sheet.
func readForSheet(path string) ([]byte, error) {
	data, err := sheet.ReadFile(path)
	if err != nil {
		return nil, errors.New(strings.TrimPrefix(err.Error(), "cannot read "+path+": "))
	}
	return data, nil
}

// loadOld returns the old version of a sheet, and how to run it.
func (a *app) loadOld(d *sheetDiff) (*source.File, sheet.Options, error) {
	options := a.options()
	if options.Read = readForSheet; d.revision == nil {
		file, err := sheet.Load(d.old)
		return file, options, err
	}
	options.Read = d.revision.read
	options.Root, _ = d.revision.pathFor(a.rootOf(d.name))
	data, err := d.revision.read(d.old)
	if err != nil {
		return nil, options, fmt.Errorf("cannot read %s in %s: %w", d.name, d.revision.name, err)
	}
	file, err := source.Decode(d.old, data)
	if err != nil {
		err = errors.New(d.revision.shownMessage(err.Error()))
	}
	return file, options, err
}

func (a *app) compareVersions(ctx context.Context, d *sheetDiff) (err error) {
	if d.new == "" {
		return nil
	}
	var oldFile *source.File
	var oldOptions sheet.Options
	if d.old != "" {
		if oldFile, oldOptions, err = a.loadOld(d); err != nil {
			return err
		}
	}
	newFile, err := sheet.Load(d.new)
	if err != nil {
		return err
	}
	record := func(file *source.File, options sheet.Options) *diff.Trace {
		ctx, cancel := a.bounded(ctx)
		defer cancel()
		trace := diff.Record(ctx, file, options)
		if d.stopped == nil && trace.Failed() {
			d.stopped = context.Cause(ctx)
		}
		return trace
	}
	options := a.options()
	options.Read = readForSheet
	new := record(newFile, options)
	for _, diagnostic := range new.Diagnostics {
		if diagnostic.Severity == source.Error {
			d.errors = append(d.errors, diagnostic)
		}
	}
	// Most sheets of a project are untouched and read nothing, and need not run twice.
	if oldFile != nil && oldFile.Text == newFile.Text && new.Files == nil && !new.Failed() {
		return nil
	}
	var old *diff.Trace
	if oldFile != nil {
		old = record(oldFile, oldOptions)
	}
	if d.stopped != nil { // the lines that did not run would seem added or removed
		return fmt.Errorf("cannot compare %s: %w", d.name, d.stopped)
	}
	d.Report = diff.Compare(old, new)
	return nil
}
