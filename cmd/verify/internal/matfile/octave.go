package matfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/saved"
)

var octaveKeyword = lex.Pattern(`^[#%] (name|type|rows|columns|ndims|nnz): (.*)$`)

// isOctaveSave looks for the "# name:" and "# type:" lines of Octave's save -text.
func isOctaveSave(text string) bool {
	previous := ""
	for line := range lex.Lines(text) {
		if !lex.IsComment(line.Text) || line.Line > spare {
			break
		}
		if match := octaveKeyword().FindStringSubmatch(line.Text); match != nil {
			if previous == "name" && match[1] == "type" && octaveType().MatchString(match[2]) {
				return true
			}
			previous = match[1]
		}
	}
	return false
}

var octaveType = lex.Pattern(`(matrix|scalar|range|bool|string|cell|struct)$`)

// chooseOctave returns the text of one variable, with its line numbers.
func (r *reader) chooseOctave(text string) (string, error) {
	starts := octaveName().FindAllStringSubmatchIndex(text, -1)
	variables := make([]saved.Variable, len(starts))
	sections := map[string][2]int{}
	for k, at := range starts {
		end := len(text)
		if k+1 < len(starts) {
			end = starts[k+1][0]
		}
		name := text[at[2]:at[3]]
		// The members of these have names too, and are no variables.
		if kind := text[at[4]:at[5]]; strings.Contains(kind, "struct") || strings.Contains(kind, "cell") {
			return "", r.Errorf(lex.Start(text).From(at[4]),
				"cannot read a file with an Octave %s; use save -v7, or save the matrix alone", kind)
		}
		variables[k], sections[name] = saved.Variable{Name: name,
			Numeric: !strings.HasSuffix(text[at[4]:at[5]], "string")}, [2]int{at[0], end}
	}
	if len(variables) == 0 {
		return "", r.Errorf(lex.Start(""), "expected the lines # name: and # type: of a variable")
	}
	chosen, err := r.choose(variables)
	section := sections[chosen.Name]
	return strings.Repeat("\n", strings.Count(text[:section[0]], "\n")) + text[section[0]:section[1]], err
}

var octaveName = lex.Pattern(`(?m)^[#%] name: (\S+).*\n[#%] type: (.*)`)

// readOctave reads a file from Octave's save -text.
func (r *reader) readOctave(text string) (grid, error) {
	text, err := r.chooseOctave(text)
	if err != nil {
		return nil, err
	}
	keys := map[string]token{}
	for line := range lex.Lines(text) {
		if !lex.IsComment(line.Text) {
			continue
		}
		if match := octaveKeyword().FindStringSubmatch(line.Text); match != nil {
			keys[match[1]] = line.From(len(line.Text) - len(match[2]))
		}
	}
	kind := keys["type"].Text
	_, dense := keys["rows"]
	_, byColumns := keys["ndims"]
	switch {
	case strings.HasSuffix(kind, "scalar"):
		one := keys["type"].With("1")
		return r.readOctaveEntries(text, keys, one, one, 0)
	case strings.HasSuffix(kind, "range"):
		return r.readOctaveRange(text, keys["type"])
	case !strings.HasSuffix(kind, "matrix") || kind == "permutation matrix" || !dense && !byColumns:
		return nil, r.Errorf(keys["type"], "cannot read an Octave %s; save full(A) + 0", kind)
	case dense:
		return r.readOctaveEntries(text, keys, keys["rows"], keys["columns"], 0)
	}
	for line := range dataLines(text) {
		if size := words(line, 3); len(size) == 2 {
			return r.readOctaveEntries(text, keys, size[0], size[1], line.Line)
		}
		break
	}
	return nil, r.Errorf(keys["ndims"], "a matrix has 2 dimensions")
}

// readOctaveRange reads the base, the limit and the increment of 1:n. Fractional
// terms would depend on how Octave rounds them.
func (r *reader) readOctaveRange(text string, kind token) (grid, error) {
	lines := slices.Collect(dataLines(text))
	var base, limit, step int32
	if _, err := fmt.Sscanln(joined(lines), &base, &limit, &step); err != nil || step == 0 ||
		base != limit && base < limit != (step > 0) {
		return nil, r.Errorf(kind, "cannot read an Octave range unless it is of integers, and not empty; "+
			"save full(A) + 0")
	}
	length := (int(limit)-int(base))/int(step) + 1
	if err := r.CheckDimensions(lines[0], 1, length); err != nil {
		return nil, err
	}
	row := slices.Repeat(lines[:1], length)
	for k := range row {
		row[k].Text = strconv.Itoa(int(base) + k*int(step))
	}
	return r.convert([][]token{row})
}

// readOctaveEntries reads by rows, or by columns after a line with the size.
func (r *reader) readOctaveEntries(text string, keys map[string]token, rowCount, colCount token,
	sizeLine int) (grid, error) {
	size, err := r.integers([]token{rowCount, colCount})
	if err != nil {
		return nil, err
	}
	rows, cols := size[0], size[1]
	s, err := r.newSparse(rowCount, rows, cols)
	if err != nil {
		return nil, err
	}
	stated, read := rows, s.putRow
	switch kind := keys["type"].Text; {
	case strings.Contains(kind, "sparse"):
		nonzeros, err := r.integers([]token{keys["nnz"]})
		if err != nil {
			return nil, err
		}
		stated, read = nonzeros[0], func(_ int, line token) error { return s.putTriplet(line) }
	case strings.HasSuffix(kind, "diagonal matrix"):
		stated, read = min(rows, cols), func(k int, line token) error { return s.put(k, k, line.Trim()) }
	case sizeLine > 0:
		stated, read = rows*cols, func(k int, line token) error { return s.put(k%rows, k/rows, line.Trim()) }
	}
	found := 0
	for line := range dataLines(text) {
		if line.Line == sizeLine {
			continue
		}
		if found++; found > stated {
			return nil, r.Errorf(line.Trim(), "more lines of entries than the %d that the header states", stated)
		}
		if err := read(found-1, line); err != nil {
			return nil, err
		}
	}
	if found < stated {
		return nil, r.Errorf(rowCount, "the header states %s of entries, the file has %d",
			lex.Count(stated, "line", "lines"), found)
	}
	return s.cells, nil
}

func (s *sparse) putRow(i int, line token) error {
	fields, err := s.fields(line, s.cells.Cols())
	for j := 0; err == nil && j < len(fields); j++ {
		err = s.put(i, j, fields[j])
	}
	return err
}

func (s *sparse) putTriplet(line token) error {
	fields, err := s.fields(line, 3)
	if err != nil {
		return err
	}
	i, j, err := s.position(fields)
	if err != nil {
		return err
	}
	return s.put(i, j, fields[2])
}
