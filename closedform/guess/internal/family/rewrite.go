package family

import (
	"math/big"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/closedform/claim"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
)

// opaque are the functions whose values the algebra has no short form for.
var opaque = []string{"sin", "cos", "tan", "sinh", "cosh", "sqrt", "log", "abs", "sum", "det"}

// Abstracted returns a more general family, or nil. It has a new sequence for each
// opaque part of the entries that depends on the row or the column alone, such as
// sin(t(i)), and a new parameter for one that depends on neither. A formula for
// that family is one for this family too, once it is restored.
func (f *Family) Abstracted() *Family {
	if f.Entry == nil {
		return nil
	}
	g, names := *f, map[string]string{}
	g.Params, g.Sequences, g.Hidden = slices.Clone(f.Params), slices.Clone(f.Sequences), map[string]*expr.Node{}
	free := f.Entry.Free()
	// Beside nodes, the powers of a number are fitted as those of a parameter.
	var bases []string
	for _, base := range f.Bases() {
		if len(f.Sequences) > 0 && (base.Op != expr.Number || !base.Number.IsInt()) {
			bases = append(bases, base.String())
		}
	}
	g.Entry = tree.Replace(f.Entry, func(n *expr.Node) *expr.Node {
		index, ok := f.loneIndex(n, free)
		if !ok && !slices.Contains(bases, n.String()) {
			return nil
		}
		formula := tree.Substitute(n, map[string]*expr.Node{"j": tree.Symbol("i")})
		name := names[formula.String()]
		if name == "" {
			name = tree.FreshName("hidden", g.Names(), f.Entry)
			names[formula.String()], g.Hidden[name] = name, formula
			if index == "" {
				g.Params = append(g.Params, name)
			} else {
				g.Sequences = append(g.Sequences, name)
			}
		}
		if index == "" {
			return tree.Symbol(name)
		}
		return tree.Call(name, tree.Symbol(index))
	})
	if len(names) == 0 {
		return nil
	}
	return &g
}

// Bases returns the fixed numbers, other than 0 and ±1, of which the entries hold powers that vary.
func (f *Family) Bases() (bases []*expr.Node) {
	for _, formula := range f.Formulas() {
		formula.Walk(func(n *expr.Node) {
			var base *expr.Node
			switch name := n.Builtin(); {
			case n.Op == expr.Pow && len(n.Args[1].Free()) > 0:
				base = n.Args[0]
			case name == "qpochhammer":
				base = n.Args[1]
			case strings.HasPrefix(name, "q"):
				base = n.Args[len(n.Args)-1]
			default:
				return
			}
			if r, ok := f.Number(base); ok && r.Sign() != 0 && r.Num().CmpAbs(r.Denom()) != 0 {
				bases = append(bases, base)
			}
		})
	}
	return bases
}

// Number returns the value of a formula, if that is the same fraction for every member.
func (f *Family) Number(formula *expr.Node) (*big.Rat, bool) {
	e := expr.NewEvaluator(f.Ctx, exact.Q, f.Limits)
	for _, let := range f.Let {
		e.Define(let.Name, let.Value)
	}
	r, err := e.Eval(formula)
	return r, err == nil
}

// loneIndex reports whether a part of the entries is opaque and depends on one
// index at most, and on no counter around it. The uses free are the entries' own.
func (f *Family) loneIndex(n *expr.Node, free []*expr.Node) (index string, ok bool) {
	hasNodes := false
	for _, use := range n.Free() {
		isIndex := use.Op == expr.Symbol && (use.Name == "i" || use.Name == "j")
		movesToo := slices.ContainsFunc(f.Let, func(let claim.Definition) bool {
			return let.Name == use.Name && slices.ContainsFunc(let.Value.Symbols(), func(s string) bool {
				return s == "i" || s == "j"
			})
		})
		if !slices.Contains(free, use) || use.Name == "A" || movesToo || isIndex && index != "" && index != use.Name {
			return "", false
		} else if isIndex {
			index = use.Name
		}
		hasNodes = hasNodes || slices.Contains(f.Sequences, use.Name) || slices.Contains(f.Params, use.Name)
	}
	// A sum or an absolute value of plain numbers is one too.
	needsNodes := n.Indices() > 0 || n.Builtin() == "abs"
	return index, slices.Contains(opaque, n.Builtin()) && (hasNodes || !needsNodes)
}

// Restored undoes [Family.Abstracted] in a formula.
func (f *Family) Restored(n *expr.Node) *expr.Node {
	return tree.Rewrite(n, func(use *expr.Node) *expr.Node {
		formula := f.Hidden[use.Name]
		switch {
		case formula == nil:
			return use
		case use.Op == expr.Symbol:
			return formula
		}
		return tree.Substitute(formula, map[string]*expr.Node{"i": use.Args[0]})
	})
}

// Generalizations returns families that include this one and are easier to fit:
// the abstracted one, and before a few fixed columns, any number of them.
func (f *Family) Generalizations() (all []*Family) {
	general := f
	if abstracted := f.Abstracted(); abstracted != nil {
		all, general = append(all, abstracted), abstracted
	}
	if f.Cols == nil || len(f.Integers) > 0 || slices.Contains(f.Cols.Symbols(), "n") {
		return all
	}
	wider, width := *general, f.Cols.String()
	wider.Cols = nil
	// The entries may have a name for the number of columns.
	if k := slices.IndexFunc(f.Let, func(let claim.Definition) bool {
		return let.Name == width || let.Value.String() == width
	}); k >= 0 {
		wider.Cols, wider.Integers = tree.Symbol(f.Let[k].Name), []Integer{{f.Let[k].Name, 1}}
		wider.Let = slices.Delete(slices.Clone(f.Let), k, k+1)
	}
	return append([]*Family{&wider}, all...)
}
