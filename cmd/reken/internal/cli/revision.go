package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

// A revision is the files of one git commit. They seem to lie in a folder beside the work tree, which does not exist,
// so that no link on the disk has a say in what an old sheet reads.
type revision struct {
	name     string // as the user gave it
	workTree string
	folder   string
	entries  map[string]gitEntry // by their path from the top, with slashes
}

type gitEntry struct {
	mode, object string
	size         int
}

const (
	gitLink      = "120000"
	gitSubmodule = "160000"
	maxGitFile   = 512 << 20
	maxGitLinks  = 40
)

// git runs a command that only reads the repository.
func git(folder string, args ...string) ([]byte, error) {
	out, err := exec.Command("git", append([]string{"-C", folder}, args...)...).Output()
	var exit *exec.ExitError
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return nil, errors.New("comparing with a revision needs git, which is not installed")
	case errors.As(err, &exit):
		return nil, fmt.Errorf("git says: %s", strings.TrimPrefix(string(bytes.TrimSpace(exit.Stderr)), "fatal: "))
	}
	return out, err
}

// openRevision finds a commit in the repository around a folder.
func openRevision(name, near string) (*revision, error) {
	if name == "" || name[0] == '-' {
		return nil, value.Errorf("`%s` is not a git revision", name)
	}
	top, err := git(near, "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, value.Errorf("`%s` is no file, and cannot be a revision: %v", name, err)
	}
	r := &revision{name: name, workTree: sheet.RealPath(filepath.FromSlash(strings.TrimRight(string(top), "\r\n"))), entries: map[string]gitEntry{}}
	out, err := git(r.workTree, "rev-parse", "--verify", "--quiet", name+"^{commit}")
	commit := strings.TrimSpace(string(out))
	if err != nil || strings.Trim(commit, "0123456789abcdef") != "" {
		hint := "give a commit, branch or tag, as in `reken diff HEAD`, or two sheets"
		if _, err := git(r.workTree, "rev-parse", "--verify", "--quiet", "HEAD"); err != nil {
			hint = "this branch has no commit yet; commit first, or give two sheets"
		} else if strings.Contains(name, "..") {
			hint = "give one revision; it is compared with the files as they are on disk"
		} else if commits, err := git(r.workTree, "rev-list", "--max-count=1", "--all"); err == nil && len(commits) == 0 {
			hint = "the repository has no commit yet; make one, or give two sheets"
		}
		return nil, value.Errorf("`%s` is neither a file nor a git revision", name).WithHint("%s", hint)
	}
	r.folder = r.workTree + "@" + commit
	listing, err := git(r.workTree, "ls-tree", "-r", "-z", "--long", "--full-tree", commit)
	for line := range strings.SplitSeq(string(listing), "\x00") {
		facts, file, _ := strings.Cut(line, "\t")
		if fields := strings.Fields(facts); len(fields) == 4 { // mode, type, object, size
			size, _ := strconv.Atoi(fields[3])
			r.entries[file] = gitEntry{fields[0], fields[2], size}
		}
	}
	return r, err
}

// pathFor returns where a path in the work tree lies in the revision. One outside the work tree stays as it is.
func (r *revision) pathFor(real string) (string, bool) {
	if below, inside := pathBelow(r.workTree, real); inside {
		return filepath.Join(r.folder, below), true
	}
	return real, false
}

// read returns a file of the revision, with its links followed as they were then.
func (r *revision) read(file string) ([]byte, error) {
	below, inside := pathBelow(r.folder, file)
	if !inside {
		return readForSheet(file)
	}
	done, rest, links := "", strings.Split(filepath.ToSlash(below), "/"), 0
	for len(rest) > 0 {
		done, rest = path.Join(done, rest[0]), rest[1:]
		switch entry := r.entries[done]; {
		case entry.mode == gitSubmodule:
			return nil, fmt.Errorf("it is in a submodule, whose files are not part of %s", r.name)
		case entry.size > maxGitFile:
			return nil, fmt.Errorf("it is larger than the limit of %d MiB", maxGitFile>>20)
		case entry.mode == gitLink:
			target, err := git(r.workTree, "cat-file", "blob", entry.object)
			if err != nil {
				return nil, err
			}
			to := path.Join(path.Dir(done), string(target))
			if links++; links > maxGitLinks || path.IsAbs(string(target)) || !filepath.IsLocal(to) {
				return nil, fmt.Errorf("in %s it is a link that leads to no file of the repository", r.name)
			}
			done, rest = "", append(strings.Split(to, "/"), rest...)
		}
	}
	if entry, ok := r.entries[done]; ok {
		return git(r.workTree, "cat-file", "blob", entry.object)
	}
	return nil, fs.ErrNotExist
}

// sheetsAt returns the sheets that a path of the work tree stood for, as paths from there on: "." if it was a file.
func (r *revision) sheetsAt(real string) (paths []string) {
	start, _ := pathBelow(r.workTree, real)
	if _, isFile := r.entries[filepath.ToSlash(start)]; isFile {
		return []string{"."}
	}
	for _, file := range slices.Sorted(maps.Keys(r.entries)) {
		if below, inside := pathBelow(start, filepath.FromSlash(file)); inside && isSheetName(file) && !strings.Contains("/"+filepath.ToSlash(below), "/.") {
			paths = append(paths, below)
		}
	}
	return paths
}

// inSubmodule reports whether a path of the work tree belongs to another repository, of which the commit holds no files.
func (r *revision) inSubmodule(real string) bool {
	below, _ := pathBelow(r.workTree, real)
	for ; below != filepath.Dir(below); below = filepath.Dir(below) {
		if r.entries[filepath.ToSlash(below)].mode == gitSubmodule {
			return true
		}
	}
	return false
}

// shown returns the name by which a person knows a file of the revision.
func (r *revision) shown(name string) string {
	if r == nil {
		return name
	}
	below, inside := pathBelow(r.folder, name)
	if !inside {
		return name
	}
	name = filepath.Join(r.workTree, below)
	if relative, err := filepath.Rel(sheet.RealPath("."), name); err == nil {
		return relative
	}
	return name
}

// shownMessage returns a message about the revision, with its files named as git names them.
func (r *revision) shownMessage(message string) string {
	if r == nil {
		return message
	}
	return strings.NewReplacer(r.folder+string(filepath.Separator), r.name+":", r.folder, r.workTree).Replace(message)
}
