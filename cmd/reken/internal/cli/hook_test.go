package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// The hook of the manual runs with a reken that always fails, so it passes only where it has nothing to check.
func TestHookRunsOnlyWhereThereAreSheets(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil || runtime.GOOS == "windows" {
		t.Skip("it needs git and a shell")
	}
	page, err := os.ReadFile("../../../../docs/review.md")
	if err != nil {
		t.Fatal(err)
	}
	_, hook, _ := strings.Cut(string(page), "#!/bin/sh\n")
	hook, _, _ = strings.Cut(hook, "```")
	for name, want := range map[string]string{"notes.txt": "", ".old/a.reken": "", "gates/a b.reken": "fmt --check\n"} {
		folder := t.TempDir()
		os.MkdirAll(filepath.Join(folder, filepath.Dir(name)), 0o777)
		os.WriteFile(filepath.Join(folder, name), nil, 0o666)
		shell := exec.Command("sh", "-c", `git init -q; git add .; reken() { echo "$@"; return 1; }; `+hook)
		shell.Dir = folder
		if out, err := shell.Output(); string(out) != want || (err == nil) != (want == "") {
			t.Errorf("with %s, the hook prints %q and ends with %v", name, out, err)
		}
	}
}
