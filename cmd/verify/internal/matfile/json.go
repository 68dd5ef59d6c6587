package matfile

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/paste"
)

var jsonObject = lex.Pattern(`^\s*\{\s*"[^"]*"\s*:`)

// findJSONObject returns text without the comments above its object, and with the same line numbers.
func findJSONObject(text string) (string, bool) {
	for line := range dataLines(text) {
		rest := strings.SplitAfterN(text, "\n", line.Line)[line.Line-1]
		return strings.Repeat("\n", line.Line-1) + rest, jsonObject().MatchString(rest)
	}
	return "", false
}

// jsonKeys are the members that hold the entries; "data" is pandas' orient="split".
var jsonKeys = []string{"matrix", "values", "value", "data"}

// member is a key of a JSON object, and where its value is.
type member struct {
	key         string
	offset, end int
}

// readJSONObject reads the member that holds the entries.
func (r *reader) readJSONObject(text string) (grid, error) {
	members, err := r.jsonMembers(text)
	if err != nil {
		return nil, err
	}
	keys := jsonKeys
	wanted := cmp.Or(r.Column, r.Layout.Variable)
	if wanted != "" {
		keys = []string{wanted}
	}
	chosen := slices.DeleteFunc(slices.Clone(members), func(m member) bool { return !slices.Contains(keys, m.key) })
	if len(chosen) == 0 && wanted == "" {
		chosen = slices.DeleteFunc(slices.Clone(members), func(m member) bool { return text[m.offset] != '[' })
	}
	switch {
	case len(chosen) == 0:
		return nil, r.Errorf(token{Line: 1, Column: 1},
			"the JSON object has no array, under %q or another key; from pandas, save with orient=\"values\"", keys[0])
	case len(chosen) > 1:
		return nil, r.Errorf(lex.Start(text).From(chosen[1].offset),
			"ambiguous: the entries are under %s, or under %s; choose one with %s",
			lex.Quote(chosen[0].key), lex.Quote(chosen[1].key), r.Layout.variableFlag())
	}
	r.columnFound, r.variableFound, r.member = true, true, chosen[0].key
	rows, err := paste.JSON(r.ctx, r.Report, lex.Start(text).From(chosen[0].offset))
	if err != nil {
		return nil, err
	}
	cells, err := r.convert(rows)
	for _, m := range members {
		if err == nil && wanted == "" && m != chosen[0] && changesValues(m.key, text[m.offset:m.end], cells) {
			err = r.Errorf(lex.Start(text).From(m.offset),
				"the member %s may change the values; to read %s as it stands, pass %s",
				lex.Quote(m.key), lex.Quote(chosen[0].key), strings.Replace(r.Layout.variableFlag(), "NAME",
					chosen[0].key, 1))
		}
	}
	return cells, err
}

// changesValues reports whether a member beside the entries says how to scale or to arrange them.
func changesValues(key, value string, cells grid) bool {
	value = strings.ToLower(strings.Join(strings.Fields(value), ""))
	isVector, size := min(cells.Rows(), cells.Cols()) == 1, cells.Rows()*cells.Cols()
	differs := func(n int) bool {
		return value != strconv.Itoa(n) && (!isVector || value != "1" && value != strconv.Itoa(size))
	}
	switch strings.ToLower(key) {
	case "scale", "scaling", "scale_factor", "factor", "multiplier", "denominator", "divisor":
		return value != "1" && value != "1.0" && value != "null"
	case "transpose", "transposed", "fortran_order", "column_major", "offset", "exponent", "imag", "indices", "indptr":
		return value != "false" && value != "0" && value != "null"
	case "order", "layout", "storage":
		return strings.HasPrefix(value, `"f`) || strings.HasPrefix(value, `"col`)
	case "rows", "nrows", "nrow", "row":
		return differs(cells.Rows()) && (isVector || isInteger(value))
	case "cols", "ncols", "ncol", "col":
		return differs(cells.Cols()) && (isVector || isInteger(value))
	case "shape", "dims":
		return isVector && !slices.Contains([]string{"[%d]", "[1,%d]", "[%d,1]"},
			strings.Replace(value, strconv.Itoa(size), "%d", 1)) && size > 1
	}
	return false
}

func (r *reader) jsonMembers(text string) ([]member, error) {
	// Python writes these three, which JSON lacks. The stand-ins are as long.
	valid := strings.NewReplacer("NaN", "111", "Infinity", "11111111").Replace(text)
	decoder := json.NewDecoder(strings.NewReader(valid))
	var members []member
	_, err := decoder.Token()
	for err == nil && decoder.More() {
		var key json.Token
		var value json.RawMessage
		if key, err = decoder.Token(); err == nil {
			err = decoder.Decode(&value)
		}
		name, _ := key.(string)
		members = append(members, member{name, int(decoder.InputOffset()) - len(value), int(decoder.InputOffset())})
	}
	if err == nil {
		_, err = decoder.Token()
	}
	if err == nil && strings.TrimSpace(text[decoder.InputOffset():]) == "" {
		return members, nil
	}
	// Only a check of the whole text counts offsets from its start.
	offset := len(text)
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(valid), new(json.RawMessage))); ok {
		offset, err = min(max(int(syntax.Offset)-1, 0), len(text)), syntax
	} else if err == nil {
		err = io.ErrUnexpectedEOF
	}
	return nil, r.Errorf(lex.Start(text).From(offset), "invalid JSON: %w", err)
}
