package matfile

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	textunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/exact"
)

// DefaultMegabytes is the largest file, unless [Options] say otherwise.
const DefaultMegabytes = 64

const (
	limitMegabytes exact.Limit = "megabytes"
	megabyte                   = 1 << 20
)

// load reads a file in pieces, so that an endless one costs no more than the limit.
func load(ctx context.Context, path string, in io.Reader, megabytes int) ([]byte, error) {
	megabytes = cmp.Or(megabytes, DefaultMegabytes)
	var content bytes.Buffer
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, withoutPath(err)
		}
		defer func() { _ = file.Close() }() // nothing was written
		if info, err := file.Stat(); err == nil && info.Size()/megabyte <= int64(megabytes) {
			content.Grow(int(info.Size()) + bytes.MinRead)
		}
		in = file
	}
	for pieces := 0; ctx.Err() == nil; pieces++ {
		switch n, err := content.ReadFrom(io.LimitReader(in, megabyte)); {
		case err != nil:
			return nil, withoutPath(err)
		case n > 0 && pieces == megabytes:
			return nil, &exact.LimitError{Limit: limitMegabytes, Max: megabytes, What: "the size of the file"}
		case n < megabyte:
			return content.Bytes(), nil
		}
	}
	return nil, ctx.Err()
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

var foreignFormats = []struct{ magic, advice string }{
	{"\xd0\xcf\x11\xe0", "this is an .xls or an encrypted workbook; save it as .xlsx without a password, or as CSV"},
	{"\x1f\x8b", "this is compressed with gzip; pipe it in with: gzip -dc FILE | verify ... -"},
	{"\x89HDF", "this is HDF5; save the matrix with save -v7, or as .npy"},
	{"Octave-1-", "this is Octave's binary format; save it with save -v7 or save -text"},
}

// decode returns content as UTF-8 with \n line ends and plain punctuation. Each
// character keeps its column.
func decode(content []byte) (string, error) {
	for _, format := range foreignFormats {
		if bytes.HasPrefix(content, []byte(format.magic)) {
			return "", errors.New(format.advice)
		}
	}
	if encoding := detectEncoding(content); encoding != nil {
		decoded, err := encoding.NewDecoder().Bytes(content)
		if err != nil {
			return "", fmt.Errorf("cannot decode the text: %w", err)
		}
		content = decoded
	}
	if bytes.IndexByte(content, 0) >= 0 {
		return "", errors.New("this is a binary file, and not .npy, .npz, .xlsx, or a MAT-file from save -v6 or -v7")
	}
	text := strings.TrimRight(strings.TrimLeft(string(content), "\ufeff"), "\x1a")
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	if strings.Contains(text, "```") {
		text = codeFence().ReplaceAllString(text, "")
	}
	if strings.Contains(text, "np.") {
		text = numpyScalar().ReplaceAllStringFunc(text, func(call string) string {
			value := strings.IndexByte(call, '(') + 1
			return strings.Repeat(" ", value) + call[value:len(call)-1] + " "
		})
	}
	if isASCII(content) {
		return text, nil
	}
	return strings.Map(lex.PlainRune, text), nil
}

// isASCII looks at eight bytes at a time, for files of many megabytes.
func isASCII(content []byte) bool {
	var seen uint64
	for ; len(content) >= 8; content = content[8:] {
		seen |= binary.LittleEndian.Uint64(content)
	}
	for _, c := range content {
		seen |= uint64(c)
	}
	return seen&0x8080808080808080 == 0
}

// numpyScalar matches a number as NumPy 2 prints it inside a list.
var numpyScalar = lex.Pattern(`\bnp\.((float|complex)\d+\([-+.\w]+|int\d+\(-?\d+)\)`)

// codeFence matches the lines around text that was copied from Markdown.
var codeFence = lex.Pattern("(?m)^```[[:alpha:]]*[ \t]*$")

// detectEncoding returns nil for UTF-8.
func detectEncoding(content []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(content, []byte(mark)) }
	wide := len(content) >= 2 && len(content)%2 == 0
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), wide && content[0] != 0 && content[1] == 0:
		return textunicode.UTF16(textunicode.LittleEndian, textunicode.UseBOM)
	case starts("\xfe\xff"), wide && content[0] == 0 && content[1] != 0:
		return textunicode.UTF16(textunicode.BigEndian, textunicode.UseBOM)
	case !utf8.Valid(content):
		// Code pages agree on every character of a number.
		return charmap.Windows1252
	}
	return nil
}
