package sheet

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/value"
)

// maxFileSize bounds any file that is read. A sheet has a lower limit, source.MaxSize.
const maxFileSize = 512 << 20

// readRegular reads a file, but no pipe or device, which could block or never end.
func readRegular(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not an ordinary file")
	case info.Size() > maxFileSize:
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", maxFileSize>>20)
	}
	return os.ReadFile(path)
}

// ReadFile reads a file that the user has named, with an error that names it and the cause.
func ReadFile(path string) ([]byte, error) {
	data, err := readRegular(path)
	if err != nil {
		return nil, fileError("read", path, err)
	}
	return data, nil
}

// Load reads and decodes a sheet.
func Load(path string) (*source.File, error) {
	data, err := readRegular(path)
	if err != nil {
		failure := fileError("read", path, err)
		if info, err := os.Stat(path + ".reken"); err == nil && !info.IsDir() {
			failure.WithHint("did you mean `%s.reken`?", path)
		}
		return nil, failure
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".mcdx", ".mctx", ".xmcd", ".xmcdz", ".xmct", ".mcd", ".mct":
		return nil, value.Errorf("%s is a Mathcad worksheet, not a sheet", path).WithHint("`reken import %s` makes a sheet of it", path)
	}
	return source.Decode(path, data)
}

// Save replaces a sheet by new text in the encoding that it has. Unlike WriteFile it keeps hard links.
func Save(file *source.File, text string) error {
	data, err := file.Encode(text)
	if err == nil {
		err = replace(RealPath(file.Name), data, true)
	}
	if err != nil {
		return fileError("write", file.Name, err)
	}
	return nil
}

// WriteFile creates or replaces a file, so that a failure or a kill leaves the old one whole.
// It follows a symbolic link, and keeps the permissions and the owner.
func WriteFile(path string, data []byte) error {
	if err := replace(RealPath(path), data, false); err != nil {
		return fileError("write", path, err)
	}
	return nil
}

func replace(path string, data []byte, keepLinks bool) (err error) {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case !old.Mode().IsRegular():
		return errors.New("it is not an ordinary file")
	case old.Mode().Perm()&0o222 == 0:
		return errors.New("it is read-only")
	}
	temporary := filepath.Join(filepath.Dir(path), ".reken-"+rand.Text()[:8]+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			file.Close()
			os.Remove(temporary)
		}
	}()
	if old != nil {
		keepOwner(file, old)
		if err := file.Chmod(old.Mode().Perm()); err != nil {
			return err
		}
	}
	if _, err := file.Write(data); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	if !keepLinks || old == nil || !hasOtherNames(old) {
		return os.Rename(temporary, path)
	}
	if err := overwrite(path, int(old.Size()), data); err != nil {
		return err
	}
	return os.Remove(temporary)
}

// overwrite changes a file in place. It claims any further room first, so that a full disk leaves the old text.
func overwrite(path string, oldSize int, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	shared := min(oldSize, len(data))
	if _, err := file.WriteAt(data[shared:], int64(shared)); err != nil {
		return errors.Join(err, file.Truncate(int64(oldSize)), file.Close())
	}
	_, err = file.WriteAt(data[:shared], 0)
	return errors.Join(err, file.Truncate(int64(len(data))), file.Sync(), file.Close())
}
