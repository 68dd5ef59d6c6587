package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/closedform/claim/internal/statement"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/internal/tree"
)

// shift adds the same amount to some indices of a formula.
type shift struct {
	// names are symbols; none means the index of every sequence.
	names []string
	by    int
	// throughout renumbers the entries: in the conditions of if, and in A(…), too.
	throughout bool
}

var shifts = func() []shift {
	var all []shift
	for _, by := range []int{-1, 1, -2, 2} {
		for _, names := range [][]string{{"i"}, {"j"}, {"i", "j"}, {"n"}, nil} {
			all = append(all, shift{names: names, by: by})
		}
	}
	return all
}()

func (s shift) String() string {
	if s.names == nil {
		return fmt.Sprintf("%+d on the index of each sequence term", s.by)
	}
	parts := make([]string, len(s.names))
	for k, name := range s.names {
		parts[k] = fmt.Sprintf("%s%+d in place of %[1]s", name, s.by)
	}
	return strings.Join(parts, " and ")
}

// apply evaluates the shifted formula, in one zone only: elsewhere it may have no value.
func (s shift) apply(z zone) entries {
	return func(x exhibit) *exact.Matrix[poly.Frac] {
		_, formula := x.Assertion()
		for _, let := range x.Let {
			x.eval.Define(let.Name, s.rewrite(x.Statement, let.Value, nil))
			defer x.eval.Define(let.Name, let.Value)
		}
		for _, f := range x.Functions {
			x.eval.DefineFunction(f.Name, f.Args, s.rewrite(x.Statement, f.Body, f.Args))
			defer x.eval.DefineFunction(f.Name, f.Args, f.Body)
		}
		inZone := tree.Op(z.test, tree.Symbol("i"), tree.Symbol("j"))
		guarded := tree.Call("if", inZone, s.rewrite(x.Statement, formula, nil), tree.Integer(0))
		m, _ := x.eval.Matrix(guarded, x.claimed.Rows(), x.claimed.Cols())
		return m
	}
}

// countingFromZero returns the claim that was meant, if its rows and columns count from 0.
func countingFromZero(c *statement.Statement) *statement.Statement {
	s, meant := shift{names: []string{"i", "j"}, by: -1, throughout: true}, *c
	meant.Let = slices.Clone(c.Let)
	formulas := []**expr.Node{&meant.Matrix, &meant.BD, &meant.Equals, &meant.Inverse}
	for k := range meant.Let {
		formulas = append(formulas, &meant.Let[k].Value)
	}
	for _, formula := range formulas {
		if *formula != nil {
			*formula = s.rewrite(c, *formula, nil)
		}
	}
	meant.Functions = slices.Clone(c.Functions)
	for k, f := range c.Functions {
		meant.Functions[k].Body = s.rewrite(c, f.Body, f.Args)
	}
	return &meant
}

// rewrite returns the shifted formula.
func (s shift) rewrite(c *statement.Statement, n *expr.Node, bound []string) *expr.Node {
	plus := func(n *expr.Node) *expr.Node { return tree.Op(expr.Add, n, tree.Integer(s.by)) }
	if n.Op == expr.Symbol && slices.Contains(s.names, n.Name) && !slices.Contains(bound, n.Name) {
		return plus(n)
	}
	shifted := *n
	shifted.Args = slices.Clone(n.Args)
	for k, arg := range n.Args {
		switch {
		case n.Name == "if" && !s.throughout && k%2 == 0 && k < len(n.Args)-1, k < n.Indices():
		case n.Indices() > 0 && k == len(n.Args)-1:
			inner := slices.Clip(bound)
			for _, index := range n.Args[:n.Indices()] {
				inner = append(inner, index.Name)
			}
			shifted.Args[k] = s.rewrite(c, arg, inner)
		case s.names == nil && slices.Contains(c.Sequences, n.Name):
			shifted.Args[k] = plus(arg)
		case n.Name == "A" && s.throughout:
			shifted.Args[k] = tree.Op(expr.Sub, s.rewrite(c, arg, bound), tree.Integer(s.by))
		default:
			shifted.Args[k] = s.rewrite(c, arg, bound)
		}
	}
	return &shifted
}
