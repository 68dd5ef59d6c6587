package files_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/tnverify/tnverify/cmd/internal/files"
)

func TestArchivesHoldTheFilesWithTheirModes(t *testing.T) {
	all, err := files.Read(fstest.MapFS{"in/a/b.txt": {Data: []byte("text")}, "in/run": {Data: []byte("code")}, "out": {}}, "in")
	if err != nil || len(all) != 2 {
		t.Fatal(all, err)
	}
	all[1].Executable = true
	want := []string{"top/a/b.txt -rw-r--r-- text", "top/run -rwxr-xr-x code"}
	describe := func(name string, info fs.FileInfo, r io.Reader) string {
		return fmt.Sprintf("%s %v %s", name, info.Mode(), must(io.ReadAll(r)))
	}
	var inZip, inTar []string
	zipped := must(files.Zip("top", all))
	for _, f := range must(zip.NewReader(bytes.NewReader(zipped), int64(len(zipped)))).File {
		inZip = append(inZip, describe(f.Name, f.FileInfo(), must(f.Open())))
	}
	archive := tar.NewReader(must(gzip.NewReader(bytes.NewReader(must(files.TarGz("top", all))))))
	for header, err := archive.Next(); err == nil; header, err = archive.Next() {
		inTar = append(inTar, describe(header.Name, header.FileInfo(), archive))
	}
	if !slices.Equal(inZip, want) || !slices.Equal(inTar, want) {
		t.Errorf("the zip has %q and the tar %q, want %q", inZip, inTar, want)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
