package app

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/tnverify/tnverify/cmd/internal/files"
)

// WriteFile writes to path as a shell's > would: through links, straight into a
// pipe or a device, and keeping a file's mode and owner. It creates missing
// folders. A regular file is written whole or not at all, unless a new file could
// not take its place, as when it has a second name.
func WriteFile(path string, content []byte) error {
	if err := writeFile(path, content); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// WriteFiles writes files into a folder, each as [WriteFile] does.
func WriteFiles(folder string, all []files.File) error {
	for _, f := range all {
		if err := WriteFile(filepath.Join(folder, filepath.FromSlash(f.Name)), f.Content); err != nil {
			return err
		}
	}
	return nil
}

// RemoveFile removes the regular file that [WriteFile] would replace, if there is one.
func RemoveFile(path string) error {
	target, err := followLinks(path)
	if existing, missing := os.Lstat(target); err != nil || missing != nil || !existing.Mode().IsRegular() {
		return err
	}
	return os.Remove(target)
}

func writeFile(path string, content []byte) error {
	existing, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case existing.IsDir():
		return errors.New("it is a folder")
	case standardStream(existing) != nil:
		_, err := standardStream(existing).Write(content)
		return err
	case !existing.Mode().IsRegular():
		return writeInPlace(path, 0, content)
	}
	target, err := followLinks(path)
	switch {
	case err != nil:
		return err
	case existing == nil:
		return create(target, content)
	case isDescriptor(target):
		return writeInPlace(target, os.O_APPEND, content)
	}
	// Renaming would get round a file's write protection.
	if err := writeInPlace(target, 0, nil); err != nil {
		return err
	}
	if err := replace(target, existing, content); !errors.Is(err, fs.ErrPermission) {
		return err
	}
	return writeInPlace(target, os.O_TRUNC, content)
}

// standardStream returns standard output or error if it goes to this file, or nil.
func standardStream(file fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := stream.Stat(); err == nil && os.SameFile(open, file) {
			return stream
		}
	}
	return nil
}

// isDescriptor reports whether path names a file that the caller holds open, as /dev/fd/3 does.
func isDescriptor(path string) bool {
	folder, _ := filepath.Split(path)
	folder, _ = filepath.EvalSymlinks(folder)
	return folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/")
}

// followLinks returns the name that a chain of links ends at, which need not exist.
// Paths are never cleaned, since link/.. is not the folder that holds link.
func followLinks(path string) (string, error) {
	const longestChain = 255
	for range longestChain {
		target, notLink := os.Readlink(path)
		if isLink := notLink == nil; !isLink || isDescriptor(path) {
			return path, nil
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = folder + target
		}
		path = target
	}
	return "", errors.New("too many levels of symbolic links")
}

func create(path string, content []byte) error {
	folder, name := filepath.Split(path)
	if name == "" {
		return errors.New("it names a folder")
	}
	if err := makeFolder(folder); err != nil {
		return err
	}
	return replace(path, nil, content)
}

// makeFolder is [os.MkdirAll] for a path that may hold dangling links.
func makeFolder(path string) error {
	if _, err := os.Stat(path + "."); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	trim := func(path string) string { return strings.TrimRight(filepath.ToSlash(path), "/") }
	target, err := followLinks(trim(path))
	if err != nil {
		return err
	}
	if parent, _ := filepath.Split(trim(target)); parent != "" && parent != path {
		if err := makeFolder(parent); err != nil {
			return err
		}
	}
	return os.MkdirAll(target, 0o777)
}

// replace renames a finished draft to path. It fails with [fs.ErrPermission] if the
// draft cannot stand in for the existing file, which may be nil.
func replace(path string, existing fs.FileInfo, content []byte) error {
	folder, _ := filepath.Split(path)
	mode := fs.FileMode(0o666)
	if existing != nil {
		mode = 0o600
	}
	draft, err := os.OpenFile(folder+".draft-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	_, err = draft.Write(content)
	if err == nil && existing != nil {
		err = errors.Join(inherit(draft, existing), draft.Chmod(existing.Mode()))
	}
	if err = errors.Join(err, draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(draft.Name()))
	}
	return nil
}

func writeInPlace(path string, flag int, content []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|flag, 0)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Close())
}
