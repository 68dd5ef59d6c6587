package guess

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/closedform/claim"
	"github.com/tnverify/tnverify/closedform/guess/internal/closed"
	"github.com/tnverify/tnverify/closedform/guess/internal/family"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
)

// quoted writes a formula as a TOML string; the language has no character to escape.
func quoted(formula string) string {
	if formula == "" {
		return ""
	} else if strings.Contains(formula, "\n") {
		return `"""` + "\n" + formula + `"""`
	}
	return `"` + formula + `"`
}

func list(items []string, onLines bool) string {
	switch {
	case len(items) == 0:
		return ""
	case len(items) > 1 && onLines:
		return "[\n  \"" + strings.Join(items, "\",\n  \"") + "\",\n]"
	}
	return `["` + strings.Join(items, `", "`) + `"]`
}

func inlineTable(entries []string) string {
	if len(entries) == 0 {
		return ""
	}
	return "{ " + strings.Join(entries, ", ") + " }"
}

// layout writes a formula; a long choice has a line for each case.
func layout(formula *expr.Node) string {
	const lineLength = 80
	if len(formula.String()) <= lineLength || formula.Builtin() != "if" {
		return formula.String()
	}
	var lines []string
	for pair := range slices.Chunk(formula.Args, 2) {
		if lines = append(lines, pair[0].String()); len(pair) == 2 {
			lines[len(lines)-1] += ", " + pair[1].String()
		}
	}
	return "if(" + strings.Join(lines, ",\n   ") + ")"
}

// writeClaim fills in c.Claim, and makes sure that it can be read.
func (c *Conjecture) writeClaim(f *family.Family, in *answer.Input) error {
	var text strings.Builder
	text.WriteString("# A conjecture: check it with verify claim.\n")
	fmt.Fprintf(&text, "# Fitted to orders %d to %d, and confirmed at %s", c.FitFrom, c.FitTo, ordersText(c.Confirmed))
	if len(f.Params)+len(f.Sequences) > 0 {
		text.WriteString(" with random parameters")
	}
	text.WriteString(".\n")
	id, from, matrix := "guess", "", f.Entry
	if in.Family != nil {
		id = in.Family.ID + "-guess"
	}
	if c.FitFrom > 1 {
		from = strconv.Itoa(c.FitFrom)
	}
	if f.Table != nil {
		text.WriteString("# It is about the leading submatrices of the matrix given, and no larger ones.\n")
		var err error
		if matrix, err = entriesOf(f); err != nil {
			return err
		}
	}
	var ranges, definitions []string
	for _, p := range f.Integers {
		ranges = append(ranges, fmt.Sprintf(`%s = "%d..n"`, p.Name, p.From))
	}
	for _, let := range f.Let {
		definitions = append(definitions, let.Name+" = "+quoted(let.Value.String()))
	}
	for _, g := range f.Functions {
		definitions = append(definitions, fmt.Sprintf(`"%s" = "%s"`, tree.Head(g.Name, g.Args), g.Body))
	}
	entries := slices.DeleteFunc(slices.Concat(
		[][2]string{{"id", quoted(id)}, {"params", list(f.Params, false)}, {"sequences", list(f.Sequences, false)}},
		shapeOf(f),
		[][2]string{
			{"from", from}, {"for", inlineTable(ranges)}, {"let", inlineTable(definitions)},
			{"assume", list(c.Assume, true)},
			{"matrix", quoted(layout(matrix))}, {"bd", quoted(c.BD)}, {"det", quoted(c.Det)},
		},
	), func(entry [2]string) bool { return entry[1] == "" })
	width := len(slices.MaxFunc(entries, func(a, b [2]string) int { return len(a[0]) - len(b[0]) })[0])
	text.WriteString("[[claim]]\n")
	for _, entry := range entries {
		fmt.Fprintf(&text, "%-*s = %s\n", width, entry[0], entry[1])
	}
	c.Claim = text.String()
	if _, err := claim.Parse("the claim", []byte(c.Claim), f.Limits); err != nil {
		return fmt.Errorf("the closed form seems to be %s, but that makes no claim file: %w", c.BD+c.Det, err)
	}
	return nil
}

// shapeOf returns the keys that give the size of the matrix.
func shapeOf(f *family.Family) [][2]string {
	upTo := func(size int) string { return fmt.Sprintf(`"min(n, %d)"`, size) }
	switch {
	case f.Cols != nil:
		return [][2]string{{"rows", `"n"`}, {"cols", quoted(f.Cols.String())}}
	case f.Table == nil:
		return nil
	case f.Table.Rows() == f.Table.Cols():
		return [][2]string{{"size", upTo(f.Table.Rows())}}
	}
	return [][2]string{{"rows", upTo(f.Table.Rows())}, {"cols", upTo(f.Table.Cols())}}
}

func ordersText(orders []int) string {
	texts := strings.Fields(strings.Trim(fmt.Sprint(orders), "[]"))
	if last := len(texts) - 1; last > 0 {
		return "orders " + strings.Join(texts[:last], ", ") + " and " + texts[last]
	}
	return "order " + texts[0]
}

// entriesOf returns a closed form for a table's entries, or else the entries one by one.
func entriesOf(f *family.Family) (*expr.Node, error) {
	if formula, err := closed.Entries(f); formula != nil || err != nil {
		return formula, err
	}
	byIndex := func(index string, size int, item func(k int) string) string {
		text := item(size - 1)
		for k := size - 2; k >= 0; k-- {
			text = fmt.Sprintf("%s == %d, %s, %s", index, k+1, item(k), text)
		}
		if size == 1 {
			return text
		}
		return "if(" + text + ")"
	}
	return f.Parse(byIndex("i", f.Table.Rows(), func(i int) string {
		return byIndex("j", f.Table.Cols(), func(j int) string { return f.Field.Format(f.Table.At(i, j)) })
	}))
}
