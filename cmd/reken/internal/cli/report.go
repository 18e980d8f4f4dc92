package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reken-lang/reken/cmd/reken/internal/report"
	"github.com/reken-lang/reken/cmd/reken/internal/terminal"
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/spf13/cobra"
)

func (a *app) documentCommands() []*cobra.Command {
	return []*cobra.Command{a.reportCommand(), a.serveCommand()}
}

// reportOptions adds the flags that report and serve share. The function gives their values once they are parsed.
func (a *app) reportOptions(cmd *cobra.Command) func() report.Options {
	comma := cmd.Flags().Bool("decimal-comma", false, "write 1,5 for 1.5, and semicolons between the items of a list")
	return func() report.Options {
		return report.Options{Sheet: a.options(), Version: currentVersion(), DecimalComma: *comma}
	}
}

func (a *app) reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "report FILE",
		Short:   "Typeset a sheet as HTML, PDF, Word or Markdown",
		Example: "  reken report gate.reken -o gate.pdf",
		Args:    arguments(1, 1),

		ValidArgsFunction: completeSheets,
	}
	output := cmd.Flags().StringP("output", "o", "", "the `file` to write: .html, .pdf, .docx or .md (default: the sheet's name with .html)")
	browser := cmd.Flags().String("browser", "", "the Chromium, Chrome or Edge `program` that prints a PDF (default: $"+report.BrowserVariable+", else one that is installed)")
	options := a.reportOptions(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		path := cmp.Or(*output, withoutExtension(args[0])+".html")
		render, err := renderer(path, *browser)
		if err != nil {
			return err
		}
		file, err := sheet.Load(args[0])
		if err != nil {
			return err
		}
		ctx, stop := interruptible()
		defer stop()
		chosen := options()
		chosen.ForWord = strings.EqualFold(filepath.Ext(path), ".docx")
		outcome := a.runSheet(file, chosen.Sheet)
		doc := report.New(ctx, outcome, chosen)
		if a.reportMessages(outcome, doc); ctx.Err() != nil {
			return failed // after Ctrl-C, an earlier report stays
		}
		files, err := render(ctx, doc)
		if err == nil {
			err = writeReport(files, slices.Concat([]string{args[0]}, outcome.Files, doc.Files))
		}
		if err == nil && *output == "" {
			a.err.Line("wrote ", a.err.Styled(terminal.Plain, path))
		}
		if err == nil && outcome.Failed() {
			return failed
		}
		return err
	}
	return cmd
}

func (a *app) reportMessages(outcome *sheet.Outcome, doc *report.Document) {
	a.err.Diagnostics(slices.Concat(outcome.Diagnostics, staleResults(outcome, source.Warning), doc.Warnings)...)
}

func withoutExtension(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// A rendering gives the files of a report under their paths. The report itself comes last.
type rendering func(context.Context, *report.Document) ([]report.File, error)

// renderer chooses the format before the sheet runs, so that a slip costs no time.
func renderer(path, browser string) (rendering, error) {
	single := func(data []byte, err error) ([]report.File, error) {
		return []report.File{{Name: path, Data: data}}, err
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".html", ".htm":
		return func(_ context.Context, d *report.Document) ([]report.File, error) { return single(d.HTML(), nil) }, nil
	case ".docx":
		return func(_ context.Context, d *report.Document) ([]report.File, error) { return single(d.Word()) }, nil
	case ".pdf":
		program, err := report.FindBrowser(browser)
		return func(ctx context.Context, d *report.Document) ([]report.File, error) {
			return single(d.PDF(ctx, program))
		}, err
	case ".md":
		return func(_ context.Context, d *report.Document) ([]report.File, error) {
			folder := withoutExtension(path) + "-figures"
			text, files := d.Markdown(filepath.Base(folder))
			for i := range files {
				files[i].Name = filepath.Join(folder, files[i].Name)
			}
			return append(files, report.File{Name: path, Data: text}), nil
		}, nil
	}
	return nil, value.Errorf("cannot tell the format of a report from the name %s", path).WithHint("end it in .html, .pdf, .docx or .md")
}

// writeReport writes files, unless one of them is among those that the report was made from, under whatever name.
func writeReport(files []report.File, inputs []string) error {
	for _, file := range files {
		existing, err := os.Stat(file.Name)
		for _, input := range inputs {
			if info, _ := os.Stat(input); err == nil && os.SameFile(existing, info) {
				return fmt.Errorf("will not write %s over %s, which the report is made from", file.Name, input)
			}
		}
	}
	if len(files) > 1 {
		var cause *fs.PathError
		if err := os.Mkdir(filepath.Dir(files[0].Name), 0o777); errors.As(err, &cause) && !errors.Is(err, fs.ErrExist) {
			return fmt.Errorf("cannot make the folder %s: %v", cause.Path, cause.Err)
		}
	}
	for _, file := range files {
		if err := sheet.WriteFile(file.Name, file.Data); err != nil {
			return err
		}
	}
	return nil
}
