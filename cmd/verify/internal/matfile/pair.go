package matfile

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/saved"
)

// PairSeparator is the line between B and C in a file that holds both, in any format but JSON.
const PairSeparator = "diagonals:"

// A spreadsheet may quote the line, and pad it with empty cells.
var pairSeparator = lex.Pattern(`(?m)^[ \t"]*` + PairSeparator + `[ \t\r",;]*$`)

// ReadPair is [Read] for a BD, which may be followed by the C of a pair [B, C]. If not, c is nil.
func ReadPair(ctx context.Context, argument string, stdin io.Reader, options Options) (b, c *Table, err error) {
	name, content, err := fetch(ctx, argument, stdin, &options)
	if err != nil {
		return nil, nil, err
	}
	var pair struct{ Factors, Diagonals json.RawMessage }
	text, holds := "", func(mark string) bool { return bytes.Contains(content, []byte(mark)) }
	// A pair has a colon, which may be full-width, or hidden by a wide encoding.
	if !saved.IsSaved(content) && (holds(":") || holds("：") || holds("\x00")) {
		text, _ = decode(content) // what is not text is no pair
	}
	if !strings.Contains(text, PairSeparator) && !strings.Contains(text, "{") {
		text = "" // which spares a slow search
	}
	if at := pairSeparator().FindStringIndex(text); at != nil {
		blank := strings.Repeat("\n", strings.Count(text[:at[1]], "\n")) // so that lines keep their numbers
		pair.Factors, pair.Diagonals = []byte(text[:at[0]]), []byte(blank+text[at[1]:])
	} else if json.Unmarshal([]byte(text), &pair) != nil || pair.Factors == nil || pair.Diagonals == nil {
		b, err = Parse(ctx, name, content, options)
		return b, nil, err
	}
	if b, err = Parse(ctx, name, pair.Factors, options); err == nil {
		c, err = Parse(ctx, name, pair.Diagonals, options)
	}
	return b, c, err
}
