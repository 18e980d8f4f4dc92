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
	"time"

	"github.com/reken-lang/reken/cmd/reken/internal/porting"
	"github.com/reken-lang/reken/lang/mathcad"
	"github.com/reken-lang/reken/lang/mathcad/worksheet"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/spf13/cobra"
)

// regionTimeout keeps one endless loop from holding up the rest of a worksheet.
const regionTimeout = 10 * time.Second

// worksheetExtensions has the binary formats too, so that a folder's import says why it leaves them.
var worksheetExtensions = []string{".mcdx", ".mctx", ".xmcd", ".xmcdz", ".xmct", ".mcd", ".mct"}

func isWorksheetName(path string) bool {
	return slices.Contains(worksheetExtensions, strings.ToLower(filepath.Ext(path)))
}

func (a *app) importCommands() []*cobra.Command {
	var output string
	var force bool
	cmd := &cobra.Command{
		Use:   "import FILE|FOLDER",
		Short: "Port Mathcad worksheets, and compare the results with Mathcad's",
		Long: "Ports a worksheet of Mathcad Prime (.mcdx, .mctx) or Mathcad 13 to 15 (.xmcd, .xmcdz), or all in a folder.\n\n" +
			"The results that Mathcad stored become recorded results, so `reken check` proves the port.\n" +
			"What cannot be ported stays as a remark that starts with NOT PORTED, and is listed in the summary.\n" +
			"Each region may compute for 10 seconds, unless --timeout says otherwise.",
		Example: "  reken import gate.mcdx -o gate.reken\n  reken import worksheets -o sheets",
		Args:    arguments(1, 1),
		ValidArgsFunction: func(*cobra.Command, []string, string) (extensions []cobra.Completion, _ cobra.ShellCompDirective) {
			for _, extension := range worksheetExtensions {
				extensions = append(extensions, extension[1:])
			}
			return extensions, cobra.ShellCompDirectiveFilterFileExt
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("timeout") {
				a.timeout = regionTimeout
			}
			jobs, err := a.importJobs(args[0], output)
			if err != nil {
				return err
			}
			return a.importAll(jobs, force).asError()
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the sheet to write, or for a folder the `path` of a folder (default: beside each worksheet)")
	cmd.Flags().BoolVar(&force, "force", false, "replace sheets that exist")
	return []*cobra.Command{cmd}
}

// An importJob is a worksheet and the sheet to make of it. Included worksheets must lie below the folder or the project's root.
type importJob struct{ from, to, folder, root string }

func (a *app) importJobs(path, output string) (jobs []importJob, _ error) {
	sheetName := func(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) + ".reken" }
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		to := cmp.Or(output, sheetName(path))
		if info, err := os.Stat(to); err == nil && info.IsDir() || os.IsPathSeparator(to[len(to)-1]) {
			to = filepath.Join(to, sheetName(filepath.Base(path)))
		} else if !isWorksheetName(to) { // which is refused
			to = a.sheetName(to)
		}
		return []importJob{{from: path, to: to, folder: filepath.Dir(path)}}, nil
	}
	if info, err := os.Stat(output); isSheetName(output) || err == nil && !info.IsDir() {
		return nil, fmt.Errorf("%s is a folder, so -o must name a folder too", path)
	}
	claims := map[string]int{}
	err := filepath.WalkDir(path+string(filepath.Separator), func(from string, entry fs.DirEntry, err error) error {
		below, _ := filepath.Rel(path, from)
		switch hidden := below != "." && strings.HasPrefix(filepath.Base(from), "."); {
		case err != nil:
			return fmt.Errorf("cannot search %s: %w", from, cmp.Or(errors.Unwrap(err), err))
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir() && isWorksheetName(from):
			to := sheetName(filepath.Join(cmp.Or(output, path), below))
			claims[strings.ToLower(to)]++
			jobs = append(jobs, importJob{from: filepath.Clean(from), to: to, folder: path})
		}
		return nil
	})
	for i, job := range jobs {
		if claims[strings.ToLower(job.to)] > 1 { // gate.xmcd beside gate.mcdx
			jobs[i].to = strings.TrimSuffix(job.to, ".reken") + filepath.Ext(job.from) + ".reken"
		}
	}
	if jobs == nil && err == nil {
		err = fmt.Errorf("there are no Mathcad worksheets in %s", folderInWords(path))
	}
	return jobs, err
}

func (a *app) importAll(jobs []importJob, force bool) (worst status) {
	ctx, stop := interruptible()
	defer stop()
	type done struct {
		port *mathcad.Port
		err  error
	}
	var total mathcad.Port
	imported := 0
	inOrder(ctx, len(jobs), 4, func(i int) (d done) {
		d.port, d.err = a.importOne(ctx, jobs[i], force)
		return d
	}, func(i int, d done) {
		if d.err != nil && ctx.Err() == nil {
			a.complain(d.err)
			worst = unusable
		} else if d.err == nil {
			a.printPort(jobs[i], d.port)
			imported, total.Ported, total.Agreeing = imported+1, total.Ported+d.port.Ported, total.Agreeing+d.port.Agreeing
			total.Differences, total.Omissions = append(total.Differences, d.port.Differences...), append(total.Omissions, d.port.Omissions...)
		}
		a.out.Flush()
	})
	if ctx.Err() != nil {
		a.complain(errInterrupted)
		return max(worst, failed)
	}
	if len(jobs) > 1 {
		a.out.Line(fmt.Sprintf("%d of %s imported: %s", imported, value.Plural(len(jobs), "worksheet"), portInWords(&total)))
	}
	return worst
}

func (a *app) importOne(ctx context.Context, job importJob, force bool) (*mathcad.Port, error) {
	data, err := sheet.ReadFile(job.from)
	if err != nil {
		return nil, err
	}
	w, err := worksheet.Read(data)
	if err != nil {
		return nil, fmt.Errorf("cannot import %s: %w", job.from, err)
	}
	if err := job.mayWrite(force); err != nil {
		return nil, err
	}
	ctx, release := memory.guard(ctx)
	defer release()
	job.root = a.rootOf(job.from)
	engine := porting.Engine{Path: job.to, Options: a.options(), Timeout: a.timeout}
	port, err := mathcad.Import(ctx, w, mathcad.Options{Engine: engine, Include: job.included})
	if err != nil {
		return nil, fmt.Errorf("cannot import %s: %w", job.from, err)
	}
	if err := job.mayWrite(force); err != nil { // again, as a port can take a while
		return nil, err
	}
	if err := os.MkdirAll(filepath.Dir(job.to), 0o777); err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", job.to, cmp.Or(errors.Unwrap(err), err))
	}
	return port, sheet.WriteFile(job.to, []byte(port.Text))
}

func (job importJob) mayWrite(force bool) error {
	if isWorksheetName(job.to) || sheet.RealPath(job.to) == sheet.RealPath(job.from) {
		return value.Errorf("the sheet cannot be written to %s, which is a worksheet's name", job.to).WithHint("give -o a name that ends in .reken")
	}
	if _, err := os.Lstat(job.to); err == nil && !force {
		return value.Errorf("%s exists already", job.to).WithHint("use --force to replace it, or -o to choose another name")
	}
	return nil
}

// included finds a worksheet by its path on the author's computer: as it stands if that is relative, and then by
// ever shorter ends of it. It returns nil if there is none. A worksheet may be a stranger's, so nothing outside the folder and the project is read.
func (job importJob) included(path string) (*worksheet.Worksheet, error) {
	parts := strings.FieldsFunc(path, func(r rune) bool { return r == '/' || r == '\\' })
	for i := range parts {
		candidate := sheet.RealPath(asOnWindows(filepath.Dir(job.from), parts[i:]))
		_, inFolder := pathBelow(sheet.RealPath(job.folder), candidate)
		if _, inProject := pathBelow(sheet.RealPath(job.root), candidate); !inFolder && !inProject || candidate == sheet.RealPath(job.from) {
			continue
		}
		if data, err := sheet.ReadFile(candidate); err == nil {
			return worksheet.Read(data)
		}
	}
	return nil, nil
}

// asOnWindows follows a path whose names may differ in case. A binary worksheet gives way to its copy in XML.
func asOnWindows(folder string, parts []string) string {
	for _, part := range parts {
		names := []string{part}
		if stem, isBinary := strings.CutSuffix(strings.ToLower(part), ".mcd"); isBinary {
			names = []string{stem + ".xmcd", stem + ".xmcdz", part}
		}
		entries, _ := os.ReadDir(folder)
		for _, name := range slices.Backward(names) {
			if _, err := os.Lstat(filepath.Join(folder, name)); err == nil {
				part = name
			} else if at := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return strings.EqualFold(e.Name(), name) }); at >= 0 {
				part = entries[at].Name()
			}
		}
		folder = filepath.Join(folder, part)
	}
	return folder
}
