// Package files holds sets of files in memory, for the commands that write a folder or an archive.
package files

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"time"
)

// File is a path, with slashes, and its content.
type File struct {
	Name       string
	Content    []byte
	Executable bool
}

// In an archive a file has no owner and a fixed date, so that the same files always give the same bytes.
var date = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

func (f File) mode() fs.FileMode {
	if f.Executable {
		return 0o755
	}
	return 0o644
}

// Read returns all the files under a folder, named from there.
func Read(system fs.FS, folder string) (all []File, err error) {
	if system, err = fs.Sub(system, folder); err != nil {
		return nil, err
	}
	err = fs.WalkDir(system, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(system, name)
		all = append(all, File{Name: name, Content: content})
		return err
	})
	return all, err
}

func pack(all []File, create func(File) (io.Writer, error)) error {
	for _, f := range all {
		w, err := create(f)
		if err == nil {
			_, err = w.Write(f.Content)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// TarGz returns a compressed tar archive with the files in one folder.
func TarGz(folder string, all []File) ([]byte, error) {
	var out bytes.Buffer
	compressed := gzip.NewWriter(&out)
	archive := tar.NewWriter(compressed)
	err := pack(all, func(f File) (io.Writer, error) {
		header := &tar.Header{Name: folder + "/" + f.Name, Mode: int64(f.mode()), Size: int64(len(f.Content)), ModTime: date}
		return archive, archive.WriteHeader(header)
	})
	err = errors.Join(err, archive.Close(), compressed.Close())
	return out.Bytes(), err
}

// Zip returns a zip archive with the files in one folder.
func Zip(folder string, all []File) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	err := pack(all, func(f File) (io.Writer, error) {
		header := &zip.FileHeader{Name: folder + "/" + f.Name, Method: zip.Deflate, Modified: date}
		header.SetMode(f.mode())
		return archive.CreateHeader(header)
	})
	err = errors.Join(err, archive.Close())
	return out.Bytes(), err
}
