package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

func isSheetName(name string) bool { return strings.EqualFold(filepath.Ext(name), ".reken") }

// sheetName returns the path of a sheet that is to be written. A name without an extension gets .reken, since folders
// are searched for that; the end of gate-1.2 or gate.v2 is no extension. Any other name was chosen on purpose.
func (a *app) sheetName(typed string) string {
	extension := filepath.Ext(typed)
	switch info, err := os.Lstat(typed); {
	case isSheetName(typed) || err == nil && !info.Mode().IsRegular(): // such as /dev/stdout
	case len(extension) < 2 || strings.ContainsAny(extension, "0123456789 "):
		return strings.TrimSuffix(typed, ".") + ".reken"
	default:
		a.err.Warn(typed + " does not end in .reken, so a search of its folder, as by `reken check`, passes over it")
	}
	return typed
}

// pathBelow returns a path from a folder on, if it lies there.
func pathBelow(folder, path string) (string, bool) {
	below, err := filepath.Rel(folder, path)
	return below, err == nil && filepath.IsLocal(below)
}

// rootOf returns the project root of a sheet.
func (a *app) rootOf(path string) string {
	if a.root != "" {
		return sheet.RealPath(a.root)
	}
	return sheet.ProjectRoot(path)
}

// sheetsIn returns the sheets below a folder, sorted. It enters no hidden folder and no link to a folder.
func (a *app) sheetsIn(folder string) (paths []string, problems []error) {
	// The separator makes the walk follow a link that the user has named.
	filepath.WalkDir(folder+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		path = filepath.Clean(path)
		hidden := path != filepath.Clean(folder) && strings.HasPrefix(filepath.Base(path), ".")
		switch {
		case err != nil:
			problems = append(problems, fmt.Errorf("cannot search %s: %w", path, cmp.Or(errors.Unwrap(err), err)))
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || entry.IsDir() || !isSheetName(path):
		default:
			if entry.Type()&fs.ModeSymlink != 0 { // it may be a stranger's, and point at anything
				if _, inside := pathBelow(a.rootOf(path), sheet.RealPath(path)); !inside {
					problems = append(problems, value.Errorf("%s is a link to a file outside the project", path).
						WithHint("name the file itself, or another root with `--root`"))
					break
				}
			}
			paths = append(paths, path)
		}
		return nil
	})
	return paths, problems
}

// findSheets returns the files among args and the sheets in the folders among them, each once.
func (a *app) findSheets(args []string) (paths []string, problems []error) {
	if len(args) == 0 {
		args = []string{"."}
	}
	seen := map[string]bool{}
	for _, arg := range args {
		found := []string{arg}
		if info, err := os.Stat(arg); err == nil && info.IsDir() {
			var troubles []error
			if found, troubles = a.sheetsIn(arg); found == nil && troubles == nil {
				troubles = []error{fmt.Errorf("there are no .reken files in %s", folderInWords(arg))}
			}
			problems = append(problems, troubles...)
		}
		for _, path := range found {
			if real := sheet.RealPath(path); !seen[real] {
				seen[real], paths = true, append(paths, path)
			}
		}
	}
	return paths, problems
}

func folderInWords(path string) string {
	if path == "." {
		return "this folder"
	}
	return path
}

var errInterrupted = errors.New("interrupted")

// eachSheet does work on the sheets that args name, on all cores, and reports on them one by one in a fixed order.
// A sheet that cannot be read does not stop the others. It returns their number, and the gravest status.
func eachSheet[T any](a *app, args []string, work func(context.Context, *source.File) T, report func(*source.File, T) status) (unread int, worst status) {
	paths, problems := a.findSheets(args)
	for _, err := range problems {
		a.complain(err)
		unread, worst = unread+1, unusable
	}
	ctx, stop := interruptible()
	defer stop()
	type done struct {
		file   *source.File
		result T
		err    error
	}
	progress := a.err.NewProgress()
	inOrder(ctx, len(paths), 8, func(i int) (d done) {
		if d.file, d.err = sheet.Load(paths[i]); d.err == nil {
			ctx, cancel := a.bounded(ctx)
			defer cancel()
			d.result = work(ctx, d.file)
		}
		return d
	}, func(i int, d done) {
		progress.Clear()
		if d.err != nil {
			a.complain(d.err)
			unread, worst = unread+1, unusable
		} else {
			worst = max(worst, report(d.file, d.result))
		}
		a.out.Flush()
		progress.Show("sheets", float64(i+1)/float64(len(paths)))
	})
	progress.Clear()
	if ctx.Err() != nil {
		a.complain(errInterrupted)
		return unread + 1, max(worst, failed)
	}
	return unread, worst
}

// asError returns nil for the status 0.
func (s status) asError() error {
	if s == 0 {
		return nil
	}
	return s
}

// rewrite gives a sheet another text, unless someone has changed the file since it was read.
func rewrite(file *source.File, text string) error {
	current, err := sheet.Load(file.Name)
	if err != nil {
		return err
	}
	if current.Text != file.Text || current.Encoding != file.Encoding {
		return value.Errorf("%s was changed by another program meanwhile, so it is left as it is", file.Name).WithHint("run the command again")
	}
	return sheet.Save(file, text)
}

// counted returns those of the counts that are not zero, each with its noun.
func counted(nouns []string, counts ...int) (parts []string) {
	for i, n := range counts {
		if n > 0 {
			parts = append(parts, value.Plural(n, nouns[i]))
		}
	}
	return parts
}
