package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// outputFile is a file to be written.
type outputFile struct {
	path string
	data []byte
}

// createFiles writes all the files or none, and never replaces one.
func createFiles(files []outputFile) error {
	for i, file := range files {
		if err := createFile(file); err != nil {
			for _, written := range files[:i] {
				_ = os.Remove(written.path)
			}
			return err
		}
	}
	return nil
}

func createFile(file outputFile) error {
	if isDevice(file.path) {
		return os.WriteFile(file.path, file.data, 0o666)
	}
	out, err := os.OpenFile(file.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	switch {
	case errors.Is(err, fs.ErrExist):
		return fmt.Errorf("%s exists already; choose another name", file.path)
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("there is no folder %s; make it first", filepath.Dir(file.path))
	case err != nil:
		return err
	}
	_, err = out.Write(file.data)
	if err = errors.Join(err, out.Close()); err != nil {
		_ = os.Remove(file.path)
	}
	return err
}

// isDevice reports whether a path is a pipe or a device, which is written to and never replaced.
func isDevice(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// replaceFile leaves the old file whole unless the new one is.
func replaceFile(file outputFile) error {
	if isDevice(file.path) {
		return createFile(file)
	}
	draft := outputFile{fmt.Sprintf("%s.%d.tmp", file.path, os.Getpid()), file.data}
	if err := createFile(draft); err != nil {
		return err
	}
	if old, err := os.Stat(file.path); err == nil {
		_ = os.Chmod(draft.path, old.Mode().Perm()) // not every file system has modes
	}
	err := os.Rename(draft.path, file.path)
	if err != nil {
		_ = os.Remove(draft.path)
	}
	return err
}
