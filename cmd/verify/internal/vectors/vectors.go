// Package vectors writes seeded test vectors with correctly rounded answers.
package vectors

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/tnverify/tnverify/cmd/internal/files"
	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/cmd/verify/internal/child"
	"github.com/tnverify/tnverify/proptest"
)

// Version rises whenever the same flags would give other bytes: a change of the
// format, or of the generators.
const Version = 1

type header struct {
	Schema  string `json:"schema"`
	Version int    `json:"version"`
	Seed    int64  `json:"seed"`
	Count   int    `json:"cases_per_op"`
	MaxSize int    `json:"max_size"`
}

type manifest struct {
	header
	Notes  []string          `json:"notes"`
	SHA256 map[string]string `json:"sha256"`
}

var notes = []string{
	"Read every number as the nearest float64; the inputs are those doubles, exactly.",
	"bd has the multipliers of the matrix below the diagonal, the pivots on it, and the multipliers of the transpose above it: [1 2; 4 3] stands for [1 2; 4 11].",
	"expected is the true answer rounded to nearest, ties to even. Spectra come largest first.",
	"A result within k units of u = 2^-53 of the truth has |got - expected| <= (k + 2) * u * |expected| in every entry, so a zero must be zero.",
}

type group struct {
	header
	Op    proptest.Op `json:"op"`
	Cases []vector    `json:"cases"`
}

type vector struct {
	ID       string          `json:"id"`
	Origin   string          `json:"origin"`
	Order    int             `json:"order"`
	K        float64         `json:"k"`
	BD       [][]json.Number `json:"bd"`
	RHS      []json.Number   `json:"rhs,omitempty"`
	Expected json.RawMessage `json:"expected"` // a list, or a list of rows
}

// Generate returns the files for a complete configuration, the manifest last.
func Generate(ctx context.Context, config proptest.Config) ([]files.File, error) {
	head := header{"tnverify-vectors", Version, config.Seed, config.Cases, config.MaxOrder}
	var all []files.File
	for _, op := range config.Ops {
		document, text := group{header: head, Op: op}, new(bytes.Buffer)
		for c := range proptest.Problems(op, config.Seed, config.Cases, config.MaxOrder) {
			if config.Progress != nil {
				config.Progress(op, len(document.Cases))
			}
			id := fmt.Sprintf("%s-%d", op, len(document.Cases)+1)
			expected, err := proptest.Nearest(ctx, op, c)
			if err != nil {
				return nil, fmt.Errorf("vector %s: %w", id, err)
			}
			v, err := newVector(id, op, c, expected)
			if err != nil {
				return nil, err
			}
			document.Cases = append(document.Cases, v)
			fmt.Fprintf(text, "%s\n%s\n", child.Request(op, c), child.Line(expected))
		}
		file, err := jsonFile(string(op), document)
		if err != nil {
			return nil, err
		}
		all = append(all, file, files.File{Name: string(op) + ".txt", Content: text.Bytes()})
	}
	contents := manifest{head, notes, map[string]string{}}
	for _, file := range all {
		contents.SHA256[file.Name] = fmt.Sprintf("%x", sha256.Sum256(file.Content))
	}
	file, err := jsonFile("manifest", contents)
	return append(all, file), err
}

func newVector(id string, op proptest.Op, c proptest.Case, expected []float64) (v vector, err error) {
	order := len(c.RHS)
	v = vector{ID: id, Origin: c.Origin, Order: order, K: proptest.DefaultBound(op, order), BD: rows(c.BD.RawMatrix().Data, order)}
	switch op {
	case proptest.Inv, proptest.Expand:
		v.Expected, err = json.Marshal(rows(expected, order))
		return v, err
	case proptest.Solve:
		v.RHS = numbers(c.RHS)
	}
	v.Expected, err = json.Marshal(numbers(expected))
	return v, err
}

// numbers avoids encoding/json's spelling of large floats as integers, which some
// readers would take as exact.
func numbers(values []float64) []json.Number {
	spelled := make([]json.Number, len(values))
	for i, x := range values {
		spelled[i] = json.Number(strconv.FormatFloat(x, 'g', -1, 64))
	}
	return spelled
}

func rows(values []float64, cols int) [][]json.Number {
	return slices.Collect(slices.Chunk(numbers(values), cols))
}

func jsonFile[T any](name string, document T) (files.File, error) {
	var content bytes.Buffer
	err := app.WriteJSON(&content, document)
	oneLine := func(list []byte) []byte { return bytes.Join(bytes.Fields(list), nil) }
	return files.File{Name: name + ".json", Content: numberList.ReplaceAllFunc(content.Bytes(), oneLine)}, err
}

// numberList matches an indented list of numbers. No string holds a raw newline.
var numberList = regexp.MustCompile(`\[\n[-+.,e\d\s]*\]`)
