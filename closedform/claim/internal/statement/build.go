package statement

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
)

// Build validates a statement that was put together in Go, with a size or with Rows and Cols.
// It writes the file that would say the same and reads that, so the two cannot differ in what they accept.
func Build(s Statement, size *expr.Node, limits exact.Limits) (*Statement, error) {
	var text strings.Builder
	put := func(key string, value any) {
		written, _ := json.Marshal(value) // strings, lists of them and integers: JSON spells these as TOML does
		if written := string(written); written != `""` && written != "null" {
			fmt.Fprintf(&text, "%s = %s\n", key, written)
		}
	}
	text.WriteString("[[claim]]\n")
	put("id", s.ID)
	put("title", s.Title)
	put("source", s.Source)
	put("params", s.Params)
	put("sequences", s.Sequences)
	put("size", written(size))
	put("rows", written(s.Rows))
	put("cols", written(s.Cols))
	if s.From != 0 {
		put("from", s.From)
	}
	for _, loop := range s.For {
		put(fmt.Sprintf("for.%q", loop.Name), written(loop.From)+".."+written(loop.To))
	}
	for _, let := range s.Let {
		put(fmt.Sprintf("let.%q", let.Name), cmp.Or(written(let.Value), " "))
	}
	for _, f := range s.Functions {
		put(fmt.Sprintf("let.%q", f.Name+"("+strings.Join(f.Args, ", ")+")"), cmp.Or(written(f.Body), " "))
	}
	var assume []string
	for _, hypothesis := range s.Assume {
		assume = append(assume, written(hypothesis))
	}
	put("assume", assume)
	put("matrix", written(s.Matrix))
	put(KeyBD, written(s.BD))
	put(KeyEquals, written(s.Equals))
	put(KeyInverse, written(s.Inverse))
	put(KeyDet, written(s.Det))
	put("class", s.Class)
	put(KeyIf, written(s.If))
	put(KeyIff, written(s.Iff))
	put("expect", s.Expect)
	all, err := (&file{built: true}).read([]byte(text.String()), limits)
	if err != nil {
		return nil, err
	}
	return all[0], nil
}

func written(formula *expr.Node) string {
	if formula == nil {
		return ""
	}
	return formula.String()
}
