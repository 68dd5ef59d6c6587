package answer

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/tnverify/tnverify/closedform/internal/names"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
)

// checkNames gives the formulas that the user wrote the checks that a claim's get.
func (in *Input) checkNames() error {
	var formulas []names.Formula
	var places []string
	add := func(place string, given []string, nodes ...*expr.Node) {
		if in.Size > 0 {
			given = append(given, "n")
		}
		for _, node := range nodes {
			formulas, places = append(formulas, names.Formula{Node: node, Given: given}), append(places, place)
		}
	}
	if in.Entry != nil {
		add("Input.Entry: ", []string{"i", "j"}, in.Entry)
	}
	add("", nil, slices.Concat(in.Matrix.formulas(), in.BD.formulas(), in.Diagonals.formulas(), in.RHS.formulas())...)
	declared := slices.AppendSeq(slices.Clone(in.Declared), maps.Keys(in.Set))
	if in.Family != nil {
		declared = slices.Concat(declared, in.Family.Params, in.Family.Sequences)
	}
	for _, p := range in.Parameters() {
		add("Input.Set "+p.Name+": ", in.indices(p), in.Set[p.Name]...)
	}
	if fault, k := names.Implied(formulas, declared); fault != nil {
		return errors.New(places[k] + fault.Cause)
	}
	return in.checkSequenceFormulas(formulas)
}

// resolve lets the names in Set and Declared win over built-in ones, in new formulas.
// One that stands alone somewhere is a parameter, and leaves the function of its name.
func (in *Input) resolve() {
	declared := expr.Names{Functions: map[string]int{}}
	for _, name := range slices.AppendSeq(slices.Clone(in.Declared), maps.Keys(in.Set)) {
		if name == "Pi" {
			declared.Scalars = []string{name}
		} else if (&expr.Node{Op: expr.Call, Name: name, Args: []*expr.Node{{}}}).Builtin() != "" {
			declared.Functions[name] = 1
		}
	}
	if len(declared.Functions)+len(declared.Scalars) == 0 {
		return
	}
	formulas := slices.Concat(in.Matrix.formulas(), in.BD.formulas(), in.Diagonals.formulas(), in.RHS.formulas())
	if in.Entry != nil {
		formulas = append(formulas, in.Entry)
	}
	for _, formula := range slices.Concat(append(slices.Collect(maps.Values(in.Set)), formulas)...) {
		for _, name := range formula.Symbols() {
			delete(declared.Functions, name)
		}
	}
	if in.Family != nil {
		maps.DeleteFunc(declared.Functions, func(name string, _ int) bool { return slices.Contains(in.Family.Params, name) })
	}
	if in.Entry != nil {
		in.Entry = declared.Resolve(in.Entry)
	}
	for _, table := range []**Table{&in.Matrix, &in.BD, &in.Diagonals, &in.RHS} {
		if old := *table; old != nil && old.Numbers == nil {
			at := func(i, j int) *expr.Node { return declared.Resolve(old.Entries.At(i, j)) }
			*table = &Table{Entries: exact.Build(old.Entries.Rows(), old.Entries.Cols(), at), Place: old.Place}
		}
	}
	set := map[string][]*expr.Node{}
	for name, values := range in.Set {
		for _, value := range values {
			set[name] = append(set[name], declared.Resolve(value))
		}
	}
	in.Set = set
}

// checkSequenceFormulas refuses a formula for a sequence that suggests another
// reading: one in two indices, or a constant a where a(i+j) may be a product.
func (in *Input) checkSequenceFormulas(formulas []names.Formula) error {
	for _, formula := range formulas {
		for _, use := range formula.Node.Free() {
			value := in.Set[use.Name]
			if use.Op != expr.Call || len(value) != 1 {
				continue
			}
			isSum := use.Args[0].Op == expr.Add || use.Args[0].Op == expr.Sub
			if len(indicesIn(value[0])) == 0 && isSum && !slices.Contains(in.Declared, use.Name) {
				return fmt.Errorf("ambiguous: %s is a product, or a term of a constant sequence; write %s*(…), or add %[2]s to Input.Declared",
					use, use.Name)
			}
		}
	}
	for _, p := range in.Parameters() {
		if in.indices(p) == nil {
			continue
		}
		if used := indicesIn(in.Set[p.Name][0]); len(used) > 1 {
			return fmt.Errorf("Input.Set %s: a sequence has one index, and both %s and %s stand for it; use k alone", p.Name, used[0], used[1])
		}
	}
	return nil
}

func indicesIn(formula *expr.Node) []string {
	return slices.DeleteFunc(formula.Symbols(), func(name string) bool { return name != "i" && name != "j" && name != "k" })
}
