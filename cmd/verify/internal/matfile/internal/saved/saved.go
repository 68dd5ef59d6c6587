// Package saved opens the binary files that programs save: .npy, .npz, .mat and .xlsx.
package saved

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Limits are checked before anything large is allocated.
type Limits struct {
	// Bytes is the most that a file may unpack to. TooLarge is the error for more.
	Bytes    int64
	TooLarge error
	// Check returns an error for dimensions that are not allowed.
	Check func(rows, cols int) error
}

// Variable is an array or a sheet, which is unpacked only when it is read.
type Variable struct {
	// Name is empty in a format that holds one array.
	Name string
	// Numeric is false for what Read is sure to refuse, such as text or an empty sheet.
	Numeric bool
	Read    func() (*Array, error)
}

// Array is a matrix of numbers, or else the text in a sheet.
type Array struct {
	Rows, Cols int
	At         func(i, j int) Number
	// Sheet holds the rows of a sheet that are not empty.
	Sheet []SheetRow
	// Note says what was assumed, if anything.
	Note string
}

// IsSaved reports whether content starts as one of the formats does.
func IsSaved(content []byte) bool {
	return isMAT(content) || slices.ContainsFunc([]string{npyMagic, "PK\x03\x04", "PK\x05\x06"},
		func(magic string) bool { return bytes.HasPrefix(content, []byte(magic)) })
}

// Open lists the variables in a file. It returns nil for text, and for other formats.
func Open(ctx context.Context, content []byte, limits Limits) ([]Variable, error) {
	switch {
	case bytes.HasPrefix(content, []byte(npyMagic)):
		return []Variable{{Numeric: true, Read: func() (*Array, error) { return readNumPy(content, limits) }}}, nil
	case isMAT(content):
		return openMAT(content, limits)
	case !IsSaved(content):
		return nil, nil
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, fmt.Errorf("this zip archive is damaged: %w", err)
	}
	has := func(suffix string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(f.Name, suffix) })
	}
	switch {
	case has("workbook.xml"):
		return openWorkbook(ctx, content, archive, limits)
	case has("format.npy") && has("shape.npy") && has("data.npy"):
		return nil, errors.New("this is a sparse matrix of SciPy; save A.toarray(), or write it with scipy.io.mmwrite")
	case has(".npy"):
		return openNPZ(archive, limits), nil
	}
	return nil, errors.New("this zip archive is neither .xlsx nor .npz with an array; " +
		"save the matrix as one of those, or as CSV")
}

// unpack reads to the end, where a checksum is verified.
func (l Limits) unpack(packed io.Reader) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(packed, l.Bytes+1))
	switch {
	case err != nil:
		return nil, fmt.Errorf("the compressed data are damaged: %w", err)
	case int64(len(content)) > l.Bytes:
		return nil, l.TooLarge
	}
	return content, nil
}
