package statement

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tnverify/tnverify/closedform/internal/names"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/suggest"
	"github.com/tnverify/tnverify/internal/tree"
)

// formatVersion is the version of a file that does not state one.
const formatVersion = "1"

// Parse reads the claims in a file's content; name is used in errors, which are of type [*Error].
func Parse(name string, content []byte, limits exact.Limits) ([]*Statement, error) {
	return (&file{name: name}).read(content, limits)
}

func (f *file) read(content []byte, limits exact.Limits) ([]*Statement, error) {
	f.origins = map[*expr.Node]origin{}
	r := reader{file: f, limits: limits}
	root, err := r.load(content)
	if err != nil {
		return nil, err
	}
	tables, err := r.claimTables(root)
	if err != nil {
		return nil, err
	}
	seen := map[string]bool{}
	for k, table := range tables {
		c, err := r.claim(table, fmt.Sprintf("claim-%d", k+1))
		if err != nil {
			return nil, err
		}
		if seen[c.ID] {
			return nil, r.errorf(cmp.Or(table.member("id"), table).offset, "the id %q is already in use", c.ID)
		}
		seen[c.ID] = true
		r.claims = append(r.claims, c)
	}
	return slices.Clone(r.claims), nil
}

type reader struct {
	*file
	limits exact.Limits
	// current is the claim that is being read, and scope holds the names that it declares.
	current *Statement
	scope   names.Scope
}

func (r reader) claimTables(root *item) ([]*item, error) {
	if version := root.member("version"); version != nil && version.text != formatVersion {
		return nil, r.errorf(version.offset,
			"this release reads version %s of the claim format, not %q", formatVersion, version.text)
	}
	for _, m := range root.members {
		if _, isField := r.fields(&Statement{})[m.key]; isField {
			return nil, r.errorf(m.keyOffset, "%q belongs to a claim; put [[claim]] on a line above it", m.key)
		}
		if known := []string{"claim", "version"}; !slices.Contains(known, m.key) {
			return nil, r.errorf(m.keyOffset, "unknown key %q%s", m.key, suggest.Hint(m.key, known))
		}
	}
	tables := root.member("claim")
	if tables == nil || len(tables.elements()) == 0 {
		return nil, r.errorf(0, "the file holds no [[claim]]")
	}
	return tables.elements(), nil
}

// elements returns the members of an array; any other value is a list of one.
func (it *item) elements() []*item {
	if it.kind == unstable.Array {
		return it.members
	}
	return []*item{it}
}

// fields returns, for each key of a claim, the function that reads its value into c.
func (r reader) fields(c *Statement) map[string]func(*item) error {
	return map[string]func(*item) error{
		"id":        into(&c.ID, r.line),
		"title":     into(&c.Title, r.line),
		"source":    into(&c.Source, r.line),
		"params":    into(&c.Params, list(r.name)),
		"sequences": into(&c.Sequences, list(r.name)),
		"size":      into(&c.Rows, r.formula),
		"rows":      into(&c.Rows, r.formula),
		"cols":      into(&c.Cols, r.formula),
		"from":      into(&c.From, r.firstN),
		"for":       into(&c.For, table(r, r.integerRange)),
		"let":       into(new([]Function), table(r, r.let)),
		"assume":    into(&c.Assume, list(r.formula)),
		"matrix":    into(&c.Matrix, r.formula),
		KeyBD:       into(&c.BD, r.formula),
		KeyEquals:   into(&c.Equals, r.formula),
		KeyInverse:  into(&c.Inverse, r.formula),
		KeyDet:      into(&c.Det, r.formula),
		"class":     into(&c.Class, r.class),
		KeyIf:       into(&c.If, r.formula),
		KeyIff:      into(&c.Iff, r.formula),
		"expect":    into(&c.Expect, oneOf(r, "refuted", "proved", "verified", "tested")),
		"proof":     func(it *item) error { return r.certificate(c, it) },
	}
}

func into[T any](target *T, read func(*item) (T, error)) func(*item) error {
	return func(it *item) (err error) {
		*target, err = read(it)
		return err
	}
}

func readEach[T any](items []*item, read func(*item) (T, error)) ([]T, error) {
	values := make([]T, len(items))
	for k, it := range items {
		if err := into(&values[k], read)(it); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func list[T any](read func(*item) (T, error)) func(*item) ([]T, error) {
	return func(it *item) ([]T, error) { return readEach(it.elements(), read) }
}

func table[T any](r reader, read func(*item) (T, error)) func(*item) ([]T, error) {
	return func(it *item) ([]T, error) {
		if it.kind != unstable.Table {
			return nil, r.errorf(it.offset, `expected a table, as in %s = { name = "…" }`, it.key)
		}
		return readEach(it.members, read)
	}
}

func oneOf[T ~string](r reader, choices ...T) func(*item) (T, error) {
	return func(it *item) (T, error) {
		if choice := T(strings.ToLower(it.text)); slices.Contains(choices, choice) {
			return choice, nil
		}
		return "", r.errorf(it.offset, "%s must be one of %q, not %q", it.key, choices, it.summary())
	}
}

func (r reader) class(it *item) (string, error) {
	if strings.EqualFold(it.text, "tp") {
		return "", r.errorf(it.offset,
			`authors differ on what TP means; write "tn" for minors ≥ 0, or "stp" for minors > 0`)
	}
	return oneOf(r, "tn", "stp")(it)
}

func (r reader) claim(table *item, defaultID string) (*Statement, error) {
	if table.kind != unstable.Table {
		return nil, r.errorf(table.offset, "a claim is a table; start it with [[claim]]")
	}
	c := &Statement{Rows: expr.MustParse("n"), From: 1, Earlier: slices.Clip(r.claims), file: r.file, table: table}
	scope, err := r.declarations(table)
	if err != nil {
		return nil, err
	}
	r.current, r.scope, c.scope = c, scope, scope
	fields := r.fields(c)
	for _, m := range table.members {
		read, known := fields[m.key]
		if !known {
			keys := slices.Sorted(maps.Keys(fields))
			hint := cmp.Or(suggest.Hint(m.key, keys), "; the keys are "+strings.Join(keys, ", "))
			return nil, r.errorf(m.keyOffset, "unknown key %q%s", m.key, hint)
		}
		if err := read(m); err != nil {
			return nil, err
		}
	}
	c.Warnings = r.escapeWarnings(table)
	c.ID = cmp.Or(c.ID, defaultID)
	if err := cmp.Or(r.checkShape(c), r.checkDimensions(c)); err != nil {
		return nil, err
	}
	return c, r.checkNames(c)
}

// checkShape requires a matrix and exactly one assertion about it.
func (r reader) checkShape(c *Statement) error {
	var assertions []*item
	for _, m := range c.table.members {
		if slices.Contains([]string{KeyBD, KeyEquals, KeyInverse, KeyDet, KeyIf, KeyIff}, m.key) {
			assertions = append(assertions, m)
		}
	}
	switch conditional := c.If != nil || c.Iff != nil; {
	case c.Matrix == nil:
		return r.errorf(c.table.offset, "claim %q has no matrix", c.ID)
	case len(assertions) > 1:
		return r.errorf(assertions[1].keyOffset,
			"%s and %s are two claims; give each its own [[claim]]", assertions[0].key, assertions[1].key)
	case len(assertions) == 0 && c.Class == "":
		return r.errorf(c.table.offset,
			"claim %q says nothing about its matrix; add bd, equals, inverse, det or class", c.ID)
	case len(assertions) == 0:
		c.If = tree.Integer(1)
	case conditional && c.Class == "":
		return r.errorf(assertions[0].keyOffset,
			`%s goes with class = "tn" or "stp"; other claims take assume`, assertions[0].key)
	case !conditional && c.Class != "":
		return r.errorf(assertions[0].keyOffset,
			"class and %s are two claims; give each its own [[claim]]", assertions[0].key)
	}
	return nil
}

// checkDimensions requires size, or rows and cols, or neither.
func (r reader) checkDimensions(c *Statement) error {
	size, rows, cols := c.table.member("size"), c.table.member("rows"), c.table.member("cols")
	switch given := cmp.Or(rows, cols); {
	case given != nil && size != nil:
		return r.errorf(given.keyOffset, "give size for a square matrix, or rows and cols, but not both")
	case (rows == nil) != (cols == nil):
		return r.errorf(given.keyOffset, "rows and cols go together; for a square matrix, give size")
	case given == nil || c.Rows.String() == c.Cols.String():
		c.Cols = c.Rows
	case c.Det != nil || c.Inverse != nil:
		return r.errorf(given.keyOffset, "only a square matrix has a determinant or an inverse; give size")
	}
	return nil
}

// line reads text that reports will print, so it may not control the terminal.
func (r reader) line(it *item) (string, error) {
	if it.kind != unstable.String {
		return "", r.errorf(it.offset, "expected text in quotes")
	}
	blank := func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) }
	return strings.Join(strings.FieldsFunc(it.text, blank), " "), nil
}

func (r reader) firstN(it *item) (int, error) {
	n, err := strconv.ParseInt(strings.ReplaceAll(it.text, "_", ""), 10, 32)
	if err != nil || n < 0 {
		return 0, r.errorf(it.offset, "from must be a whole number, not %q", it.summary())
	}
	return int(n), nil
}

func (r reader) name(it *item) (string, error) {
	if it.kind != unstable.String {
		return "", r.errorf(it.offset, "expected a name in quotes")
	}
	return r.symbol(it.text, it.offset)
}

func (r reader) symbol(text string, offset int) (string, error) {
	declared := expr.Names{Scalars: []string{strings.TrimSpace(text)}}
	if n, err := declared.Parse(text, r.limits); err == nil && n.Op == expr.Symbol {
		return n.Name, nil
	}
	return "", r.errorf(offset, "%q is not a name: a name is a letter, then letters, digits or _", text)
}

func (r reader) formula(it *item) (*expr.Node, error) {
	if !slices.Contains([]unstable.Kind{unstable.String, unstable.Integer, unstable.Float}, it.kind) {
		return nil, r.errorf(it.offset, "expected a formula in quotes")
	}
	return r.formulaIn(it, 0, len(it.text))
}

func (r reader) formulaIn(it *item, start, end int) (*expr.Node, error) {
	formula, err := r.scope.Declared().Parse(it.text[start:end], r.limits)
	if lost := r.lostLetters(it); lost != nil && (err != nil || strings.Contains(it.text, "$")) {
		return nil, lost
	} else if syntax, ok := errors.AsType[*expr.Error](err); ok {
		return nil, r.errorAt(r.offsetIn(it, start+syntax.Offset), syntax.Err)
	} else if err != nil {
		return nil, err
	}
	isValue := slices.Contains([]string{"matrix", KeyBD, KeyEquals, KeyInverse, KeyDet}, it.key)
	if err := formula.CheckValue(); err != nil && isValue {
		return nil, r.errorAt(r.offsetIn(it, start+formula.Offset), err)
	}
	formula.Walk(func(n *expr.Node) { r.origins[n] = origin{it, start} })
	if source := it.text[start:end]; strings.Contains(source, "$") {
		reading := Reading{it.key, strings.Join(strings.Fields(source), " "), formula.String()}
		r.current.Readings = append(r.current.Readings, reading)
	}
	return formula, nil
}

// let reads a name or a function of the claim's own.
func (r reader) let(it *item) (Function, error) {
	f, err := r.head(it, true)
	if err != nil {
		return f, err
	}
	r.scope = r.scopeWith(f.Args...)
	if f.Body, err = r.formula(it); f.Args == nil {
		r.current.Let = append(r.current.Let, Definition{f.Name, f.Body})
	} else {
		r.current.Functions = append(r.current.Functions, f)
	}
	return f, err
}

func (r reader) definition(it *item) (Definition, error) {
	name, nameErr := r.symbol(it.key, it.keyOffset)
	value, valueErr := r.formula(it)
	return Definition{Name: name, Value: value}, cmp.Or(nameErr, valueErr)
}

func (r reader) integerRange(it *item) (Range, error) {
	dots := strings.Index(it.text, "..")
	if dots < 0 || strings.Contains(it.text, "...") {
		return Range{}, r.errorf(it.offset, `expected a range, as in %s = "0..n-1"`, it.key)
	}
	name, nameErr := r.symbol(it.key, it.keyOffset)
	from, fromErr := r.formulaIn(it, 0, dots)
	to, toErr := r.formulaIn(it, dots+2, len(it.text))
	return Range{Name: name, From: from, To: to}, cmp.Or(nameErr, fromErr, toErr)
}
