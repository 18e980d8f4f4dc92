package sheet

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/value"
)

// A world is the disk as the sheets of one run see it.
type world struct {
	Options
	machine *eval.Machine
	first   string // the path of the sheet that was run
	root    string // found when it is first needed
	chain   []*source.File
	parsed  map[string]*parsed
	real    map[string]string
	files   []string
}

func newWorld(path string, options Options) *world {
	w := &world{Options: options, first: path, real: map[string]string{}}
	w.machine = &eval.Machine{Library: options.Library, World: w, NoKernels: options.NoKernels}
	return w
}

// ProjectRoot returns the git work tree around a sheet, or else its folder, as an absolute path with links resolved.
func ProjectRoot(sheetPath string) string {
	folder := RealPath(filepath.Dir(sheetPath))
	for dir := folder; ; dir = filepath.Dir(dir) {
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			return folder
		}
	}
}

// RealPath returns an absolute path with the links resolved in as much of it as exists.
func RealPath(path string) string {
	if !filepath.IsAbs(path) {
		here, _ := os.Getwd()
		here, _ = filepath.EvalSymlinks(here)
		path = filepath.Join(here, path)
	}
	if real, err := filepath.EvalSymlinks(path); err == nil || path == filepath.Dir(path) {
		return real
	}
	return filepath.Join(RealPath(filepath.Dir(path)), filepath.Base(path))
}

func (w *world) realPath(name string) string {
	if w.real[name] == "" {
		w.real[name] = RealPath(name)
	}
	return w.real[name]
}

// relativeTo returns the path that a sheet means. Either slash separates folders, so that it means the same everywhere.
func relativeTo(from *source.File, path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(filepath.Dir(from.Name), path)
}

// locate returns the real path of a file that a sheet may reach.
func (w *world) locate(name string) (string, error) {
	if w.root == "" && w.Root != "" {
		w.root = RealPath(w.Root)
	} else if w.root == "" {
		w.root = ProjectRoot(w.first)
	}
	outside := value.Errorf("%s is outside the project, which is %s", name, w.root).
		WithHint("move the file into it, or name another root with `--root`")
	// On Windows, even looking at a path on another volume can reach the network.
	if volume := filepath.VolumeName(name); volume != "" && !strings.EqualFold(volume, filepath.VolumeName(w.root)) {
		return "", outside
	}
	real := w.realPath(name)
	below, err := filepath.Rel(w.root, real)
	if err != nil || !filepath.IsLocal(below) {
		return "", outside
	}
	for part := range strings.SplitSeq(below, string(filepath.Separator)) {
		if strings.EqualFold(strings.TrimRight(part, ". "), ".git") {
			return "", value.Errorf("%s is inside .git, which a sheet may not reach", name)
		}
	}
	return real, nil
}

func (w *world) ReadFile(from *source.File, path string) ([]byte, error) {
	name := relativeTo(from, path)
	real, err := w.locate(name)
	if err != nil {
		return nil, err
	}
	if !slices.Contains(w.files, real) {
		w.files = append(w.files, real)
	}
	data, err := []byte(nil), errors.ErrUnsupported
	if w.Read != nil {
		data, err = w.Read(real)
	}
	if errors.Is(err, errors.ErrUnsupported) {
		data, err = readRegular(real)
	}
	if err != nil {
		return nil, fileError("read", name, err)
	}
	return data, nil
}

// ReadFrom reads a file as a sheet would. It also returns the real path, if that is below the root.
func (o Options) ReadFrom(from *source.File, path string) (data []byte, real string, err error) {
	w := newWorld(from.Name, o)
	if data, err = w.ReadFile(from, path); w.files != nil {
		real = w.files[0]
	}
	return data, real, err
}

func (w *world) WriteFile(from *source.File, path string, data []byte) error {
	name := relativeTo(from, path)
	real, err := w.locate(name)
	if err != nil {
		return err
	}
	isSheet := func(path string) bool {
		return strings.EqualFold(filepath.Ext(strings.TrimRight(path, ". ")), ".reken")
	}
	if isSheet(name) || isSheet(real) || real == w.realPath(w.first) || w.parsed[real] != nil {
		return value.Errorf("%s is a sheet, which a sheet may not write", name)
	}
	if info, err := os.Lstat(real); err == nil && !info.Mode().IsRegular() {
		return value.Errorf("cannot write %s: it is not an ordinary file", name)
	}
	if !w.Writes {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(real), 0o777); err != nil {
		return fileError("write", name, err)
	}
	if err := replace(real, data, false); err != nil {
		return fileError("write", name, err)
	}
	return nil
}

func (w *world) Progress(task string, done float64) {
	if w.Options.Progress != nil {
		w.Options.Progress(task, done)
	}
}

// fileError words an error of the system without its call and its long path.
func fileError(verb, name string, err error) *value.Error {
	var ofPath *fs.PathError
	var ofLink *os.LinkError
	switch {
	case errors.Is(err, fs.ErrNotExist) && verb == "read":
		err = errors.New("there is no such file")
	case errors.Is(err, fs.ErrNotExist):
		err = errors.New("there is no such folder")
	case errors.As(err, &ofPath):
		err = ofPath.Err
	case errors.As(err, &ofLink):
		err = ofLink.Err
	}
	return value.Errorf("cannot %s %s: %v", verb, name, err)
}
