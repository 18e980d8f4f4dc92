package cli

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/reken-lang/reken/cmd/reken/internal/terminal"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/spf13/cobra"
)

//go:embed starter.reken
var starterSheet string

func (a *app) newCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "new [FILE]",
		Short:             "Write a starter sheet",
		Long:              "Writes a short sheet to start from, by default sheet.reken. It never overwrites a file.",
		Example:           "  reken new gate.reken",
		Args:              arguments(0, 1),
		ValidArgsFunction: completeSheets,
		RunE: func(_ *cobra.Command, args []string) error {
			path := append(args, "sheet.reken")[0]
			if info, err := os.Stat(path); len(args) > 0 && (path == "" || os.IsPathSeparator(path[len(path)-1]) || err == nil && info.IsDir()) {
				return value.Errorf("`%s` names a folder, and no sheet", path).WithHint("write `reken new %s`", filepath.Join(path, "sheet.reken"))
			}
			path = a.sheetName(path)
			if err := createFile(path, starterSheet); err != nil {
				return err
			}
			a.out.Line(a.out.Styled(terminal.Plain, fmt.Sprintf("wrote %s; run it with `reken %[1]s`", path)))
			return nil
		},
	}
}

// createFile writes a file that must not exist yet.
func createFile(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		_, err = file.WriteString(text)
		if err = cmp.Or(err, file.Close()); err != nil {
			os.Remove(path)
		}
	}
	switch {
	case errors.Is(err, fs.ErrExist):
		return value.Errorf("%s exists already", path).WithHint("give another name")
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("cannot write %s: there is no such folder", path)
	case err != nil:
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	return nil
}
