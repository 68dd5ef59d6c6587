package saved

import (
	"archive/zip"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
)

const npyMagic = "\x93NUMPY"

func openNPZ(archive *zip.Reader, limits Limits) (variables []Variable) {
	for _, file := range archive.File {
		name, isArray := strings.CutSuffix(file.Name, ".npy")
		variables = append(variables, Variable{name, isArray, func() (*Array, error) {
			packed, err := file.Open()
			if err != nil {
				return nil, err
			}
			content, err := limits.unpack(packed)
			if err = errors.Join(err, packed.Close()); err != nil {
				return nil, err
			}
			return readNumPy(content, limits)
		}})
	}
	return variables
}

func readNumPy(content []byte, limits Limits) (*Array, error) {
	header, data, err := npyHeader(content)
	if err != nil {
		return nil, fmt.Errorf("damaged .npy header: %w", err)
	}
	shape, err := npyShape(header["shape"])
	if err != nil {
		return nil, err
	}
	descr, err := npyDescr(header["descr"])
	if err != nil {
		return nil, err
	}
	e, parts, known := npyType(descr)
	if !known {
		return nil, fmt.Errorf("cannot read the dtype %s; save integers or floating-point numbers", lex.Quote(descr))
	}
	if k := slices.Index(shape[:2], -1); k >= 0 && shape[1-k] > 0 {
		shape[k] = len(data) / (parts * e.size) / shape[1-k]
	}
	rows, cols := shape[0], shape[1]
	if min(rows, cols) < 0 {
		return nil, errors.New("damaged .npy header: a size is negative")
	}
	if err := limits.Check(rows, cols); err != nil {
		return nil, err
	}
	if size := rows * cols * parts * e.size; len(data) > size && strings.HasPrefix(string(data[size:]), npyMagic) {
		return nil, errors.New("the file holds several arrays, one after another; save one, or use np.savez")
	}
	if size := parts * e.size; len(data)%size != 0 || len(data)/size != rows*cols {
		return nil, fmt.Errorf("the header states a %d×%d array of %d bytes, the file has %d", rows, cols,
			rows*cols*size, len(data))
	}
	byColumns := header["fortran_order"].text == "True"
	array := &Array{Rows: rows, Cols: cols, At: func(i, j int) (n Number) {
		k := i*cols + j
		if byColumns {
			k = j*rows + i
		}
		if n.Re = e.at(data, k*parts); parts == 2 {
			n.Im = e.at(data, k*parts+1)
		}
		return n
	}}
	if e.size > 8 {
		array.Note = "read long doubles in the 80-bit format of x86 processors"
		return array, checkExtended(data, e)
	}
	return array, nil
}

// checkExtended refuses what may be IEEE binary128, whose short numbers look like zeros with padding.
func checkExtended(data []byte, e encoding) error {
	refusal := errors.New("these long doubles are not in the 80-bit format of x86 processors; save float64, or text")
	allZero, padded := true, false
	for number := range slices.Chunk(data, e.size) {
		value, plausible := extended(number)
		if !plausible || e.order != binary.LittleEndian {
			return refusal
		}
		allZero, padded = allZero && value == Real{}, padded || slices.Max(number[10:]) != 0
	}
	if allZero && padded {
		return refusal
	}
	return nil
}

// npyHeader returns the members of the dictionary that starts a file, and the data after it.
func npyHeader(content []byte) (header map[string]literal, data []byte, err error) {
	const lengthAt = len(npyMagic) + 2
	if len(content) < lengthAt+4 || !strings.HasPrefix(string(content[:lengthAt]), npyMagic) {
		return nil, nil, errors.New("the file ends inside it, or is no .npy file")
	}
	length, data := int64(binary.LittleEndian.Uint32(content[lengthAt:])), content[lengthAt+4:]
	switch version := content[len(npyMagic)]; {
	case version == 1:
		length, data = int64(binary.LittleEndian.Uint16(content[lengthAt:])), content[lengthAt+2:]
	case version != 2 && version != 3:
		return nil, nil, fmt.Errorf("version %d is unknown", version)
	}
	if length > int64(len(data)) {
		return nil, nil, errors.New("the file ends inside it")
	}
	dictionary, ok := parseLiteral(string(data[:length]))
	header = map[string]literal{}
	for k := 0; dictionary.kind == '{' && k+1 < len(dictionary.items); k += 2 {
		header[dictionary.items[k].text] = dictionary.items[k+1]
	}
	order := header["fortran_order"].text
	if !ok || len(header) != 3 || header["descr"].kind == 0 || header["shape"].kind != '(' ||
		order != "True" && order != "False" {
		return nil, nil, errors.New("expected descr, fortran_order and shape")
	}
	return header, data[length:], nil
}

// npyShape returns at least two sizes: a vector is a column. A size of -1 is left for the data to fill.
func npyShape(tuple literal) (shape []int, err error) {
	for _, field := range tuple.items {
		size, err := strconv.ParseInt(strings.TrimSuffix(field.text, "L"), 0, 32) // Python 2 wrote 2L
		if err != nil || field.kind != wordLiteral {
			return nil, fmt.Errorf("damaged .npy header: %s is not a size", lex.Quote(field.text))
		}
		shape = append(shape, int(size))
	}
	if len(shape) > 2 {
		return nil, fmt.Errorf("the array has %d dimensions; a matrix has 2", len(shape))
	}
	return append(shape, 1, 1), nil
}

// npyDescr returns the name of a dtype. One that is paired with an empty shape, or with 1, is itself.
func npyDescr(descr literal) (string, error) {
	for descr.kind == '(' && len(descr.items) == 2 {
		shape := descr.items[1]
		if shape.text != "1" && (shape.kind != '(' || slices.ContainsFunc(shape.items, isNotOne)) {
			break
		}
		descr = descr.items[0]
	}
	if descr.kind != stringLiteral {
		return "", errors.New("the dtype has named fields or arrays in it; save a plain array")
	}
	return descr.text, nil
}

func isNotOne(size literal) bool { return size.text != "1" }

// npySpellings maps a kind and a size in bytes to the dtype's other names. C's long
// has no fixed size, so the length of the data checks this guess.
var npySpellings = map[string]string{
	"i1": "b byte", "i2": "h short", "i4": "i intc", "i8": "l q p n int int_ int0 intp long longlong",
	"u1": "B ubyte ? b1 bool bool_ bool8", "u2": "H ushort", "u4": "I uintc",
	"u8": "L Q P N uint uint0 uintp ulong ulonglong",
	"f2": "e half", "f4": "f single", "f8": "d double float float_", "f16": "g longdouble longfloat",
	"c8": "F csingle singlecomplex", "c16": "D complex complex_ cfloat cdouble",
	"c32": "G clongdouble clongfloat longcomplex",
}

var sizedType = lex.Pattern(`^(float|u?int|complex)(\d+)$`)

// npyType reads a dtype such as <f8, d or float64. A complex number has two parts.
func npyType(descr string) (e encoding, parts int, known bool) {
	if e.order = binary.LittleEndian; strings.HasPrefix(descr, ">") {
		e.order = binary.BigEndian
	}
	name := strings.TrimLeft(descr, "<>|=")
	for short, others := range npySpellings {
		if slices.Contains(strings.Fields(others), name) {
			name = short
		}
	}
	if match := sizedType().FindStringSubmatch(name); match != nil {
		bits, _ := strconv.Atoi(match[2])
		name = name[:1] + strconv.FormatFloat(float64(bits)/8, 'f', -1, 64)
	}
	if !slices.Contains(strings.Fields("i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 f12 f16 c8 c16 c24 c32"), name) {
		return e, 0, false
	}
	e.kind = name[0]
	if e.size, _ = strconv.Atoi(name[1:]); e.kind == 'c' {
		return encoding{'f', e.size / 2, e.order}, 2, true
	}
	return e, 1, true
}
