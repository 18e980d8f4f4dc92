package cli

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/reken-lang/reken/cmd/reken/internal/terminal"
)

func TestPanicEndsAsOneMessage(t *testing.T) {
	for name, command := range map[string]func() error{
		"in a command": func() error { panic("broken") },
		"in a worker": func() error {
			inOrder(context.Background(), 100, 2, func(int) int { panic("broken") }, func(int, int) {})
			return nil
		},
	} {
		file, err := os.Create(filepath.Join(t.TempDir(), "output"))
		if err != nil {
			t.Fatal(err)
		}
		w := terminal.New(file)
		exit := (&app{out: w, err: w}).finish(command)
		file.Close()
		text, _ := os.ReadFile(file.Name())
		if exit != 1 || !strings.HasPrefix(string(text), "error: internal error: broken\n  hint: ") || strings.Count(string(text), "\n") != 2 {
			t.Errorf("%s: status %d, and %q", name, exit, text)
		}
	}
}
