package engine

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/closedform/claim"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
)

// Form is what the page's fields hold. It stands for a claim file with one claim.
type Form struct {
	Entries string `json:"entries"`
	// Kind is the key of the assertion, or "tn" or "stp". Formula is its value; for a class, the "if and only if".
	Kind    string `json:"kind"`
	Formula string `json:"formula"`
	// Assume has a hypothesis on each line, and More any other keys of a claim, as TOML.
	Assume string `json:"assume"`
	More   string `json:"more"`
}

// Fault is an error, with the field that it is in, if any.
type Fault struct {
	Field   string `json:"field,omitempty"`
	Message string `json:"message"`
}

func (f *Fault) Error() string { return f.Message }

var inPageWords = strings.NewReplacer("Input.Entry: ", "", "Input.Declared", "params, among the other keys")

// file is the text of a claim file, with the field that each line came from.
type file struct {
	lines, fields []string
}

func (f *file) text() string { return strings.Join(f.lines, "\n") + "\n" }

func (f *file) add(field, text string) {
	for line := range strings.Lines(text) {
		f.lines, f.fields = append(f.lines, strings.TrimSuffix(line, "\n")), append(f.fields, field)
	}
}

// keyValue returns a line of TOML, or nothing for an empty value.
func keyValue[T string | []string](key string, value T) string {
	if len(value) == 0 {
		return ""
	}
	line, _ := toml.Marshal(map[string]T{key: value}) // text always marshals
	return string(line)
}

// locate puts an error of the claim file in the field that it is about.
func (f *file) locate(err error) error {
	if at, ok := errors.AsType[*claim.Error](err); ok && at.Line >= 1 && at.Line <= len(f.fields) {
		return &Fault{f.fields[at.Line-1], at.Err.Error()}
	}
	return err
}

func nonEmptyLines(text string) (lines []string) {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

// claim reads the form as a claim file would be read.
func (form Form) claim() (*claim.Claim, *file, error) {
	var more declarations
	if err := toml.Unmarshal([]byte(form.More), &more); err != nil {
		return nil, nil, &Fault{"more", err.Error()}
	}
	entries, formula := strings.TrimSpace(form.Entries), strings.TrimSpace(form.Formula)
	if entries == "" {
		return nil, nil, &Fault{"entries", "give a formula for the entry in row i and column j"}
	}
	f := &file{}
	f.add("", "[[claim]]")
	if more.Params == nil && more.Sequences == nil {
		params, sequences, err := more.undeclared(entries)
		if err != nil {
			return nil, nil, err
		}
		// With nothing declared, the entries are read as --entry is, which catches t_i and n(n+1).
		if in, err := answer.FromFormula(entries, 1); err == nil && len(more.Let)+len(more.For) == 0 {
			if err := in.Validate(); err != nil {
				return nil, nil, &Fault{"entries", inPageWords.Replace(err.Error())}
			}
		}
		f.add("entries", keyValue("params", params)+keyValue("sequences", sequences))
	}
	f.add("assume", keyValue("assume", nonEmptyLines(form.Assume)))
	f.add("entries", keyValue("matrix", entries))
	switch {
	case form.Kind == "tn" || form.Kind == "stp":
		f.add("formula", keyValue("class", form.Kind)+keyValue("iff", formula))
	case formula == "":
		return nil, nil, &Fault{"formula", "give the formula to check, or have it guessed"}
	default:
		f.add("formula", keyValue(form.Kind, formula))
	}
	f.add("more", form.More)
	claims, err := claim.Parse("claim.toml", []byte(f.text()), exact.Limits{})
	if err == nil && len(claims) > 1 {
		err = &Fault{"more", "the page checks one claim at a time"}
	}
	if err != nil {
		return nil, nil, f.locate(err)
	}
	return claims[0], f, nil
}

// declarations are the keys of More that give names a meaning.
type declarations struct {
	Params, Sequences []string
	Let, For          map[string]string
}

// undeclared returns the names that the matrix brings in. Those of the other fields must be among them, which
// catches a slip.
func (d declarations) undeclared(entries string) (params, sequences []string, err error) {
	known, names := []string{"i", "j", "n"}, expr.Names{Functions: map[string]int{}}
	for name := range d.For {
		known = append(known, name)
	}
	sources := map[string]string{"": entries}
	for head, value := range d.Let {
		name, args, isFunction := strings.Cut(head, "(")
		known, sources[head] = append(known, strings.TrimSpace(name)), value
		if isFunction {
			names.Functions[strings.TrimSpace(name)] = strings.Count(args, ",") + 1
		}
	}
	for head, source := range sources {
		formula, err := names.Parse(source, exact.Limits{})
		if err != nil && head == "" {
			return nil, nil, &Fault{"entries", err.Error()}
		} else if err != nil {
			return nil, nil, &Fault{"more", fmt.Sprintf("%s: %v", head, err)}
		}
		local := strings.FieldsFunc(head, func(r rune) bool { return strings.ContainsRune("(), ", r) })
		for _, use := range formula.Free() {
			switch {
			case slices.Contains(known, use.Name) || slices.Contains(local, use.Name):
			case use.Op == expr.Symbol:
				params = append(params, use.Name)
			case len(use.Args) == 1:
				sequences = append(sequences, use.Name)
			}
		}
	}
	slices.Sort(params)
	slices.Sort(sequences)
	return slices.Compact(params), slices.Compact(sequences), nil
}

// formOf returns a form that stands for a claim.
func formOf(c *claim.Claim) Form {
	form := Form{Entries: c.Matrix.String(), Kind: c.Class}
	for kind, formula := range map[string]*expr.Node{
		"bd": c.BD, "det": c.Det, "inverse": c.Inverse, "equals": c.Equals, c.Class: c.Iff,
	} {
		if formula != nil {
			form.Kind, form.Formula = kind, formula.String()
		}
	}
	var assume []string
	for _, hypothesis := range append(slices.Clip(c.Assume), c.If) {
		if hypothesis != nil {
			assume = append(assume, hypothesis.String())
		}
	}
	form.Assume, form.More = strings.Join(assume, "\n"), otherKeys(c)
	if implied, _, err := form.claim(); err != nil || len(implied.Params)+len(implied.Sequences) != len(c.Params)+len(c.Sequences) {
		form.More = keyValue("params", c.Params) + keyValue("sequences", c.Sequences) + form.More
	}
	form.More = strings.TrimSpace(form.More)
	return form
}

func otherKeys(c *claim.Claim) (text string) {
	switch {
	case c.Rows != nil:
		text = keyValue("rows", c.Rows.String()) + keyValue("cols", c.Cols.String())
	case c.Size.String() != "n":
		text = keyValue("size", c.Size.String())
	}
	if c.From != 1 {
		text += fmt.Sprintf("from = %d\n", c.From)
	}
	for _, r := range c.For {
		text += "for." + keyValue(r.Name, r.From.String()+".."+r.To.String())
	}
	for _, d := range c.Let {
		text += "let." + keyValue(d.Name, d.Value.String())
	}
	for _, f := range c.Functions {
		text += "let." + keyValue(tree.Head(f.Name, f.Args).String(), f.Body.String())
	}
	return text
}

// Shelf is a group of examples.
type Shelf struct {
	Title    string    `json:"title"`
	Examples []Example `json:"examples"`
}

// Example is a form with a name.
type Example struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	Form  Form   `json:"form"`
}

// Examples returns the catalogue and the statements of the paper.
func Examples() ([]Shelf, error) {
	catalogue, catalogueErr := claim.Catalogue()
	statements, paperErr := claim.Statements()
	shelves := []Shelf{{Title: "The catalogue"}, {Title: "Delgado, Orera and Peña, arXiv:2501.11987"}}
	for k, claims := range [][]*claim.Claim{catalogue, statements} {
		for _, c := range claims {
			shelves[k].Examples = append(shelves[k].Examples, Example{c.ID, c.Title, formOf(c)})
		}
	}
	return shelves, errors.Join(catalogueErr, paperErr)
}
