package kernel

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
)

// Formula writes a term in the formula language, for reading. No proof rests on it.
// A lambda gets the given names for its arguments.
func (t Term) Formula(names ...string) *expr.Node {
	for _, name := range names {
		t = t.At(NewSymbol(name, Int))
	}
	return t.formula(nil)
}

func (t Term) String() string {
	if t == (Term{}) {
		return "none"
	}
	return t.formula(nil).String()
}

// formula writes a term whose loose indices have these names, the nearest last.
func (t Term) formula(bound []string) *expr.Node {
	n := &expr.Node{Op: t.Op(), Name: t.Name()}
	for _, arg := range t.Args() {
		inner := bound
		for ; arg.Arity() > 0; arg = arg.Arg(0) {
			inner = append(slices.Clip(inner), unusedIndex(t, inner))
			n.Args = slices.Insert(n.Args, len(inner)-len(bound)-1, tree.Symbol(inner[len(inner)-1]))
		}
		n.Args = append(n.Args, arg.formula(inner))
	}
	switch index := len(bound) + int(t.handle.Value().serial); {
	case t.Op() == expr.Number:
		return numberFormula(t.Rat())
	case t.Op() == expr.Symbol && index < len(bound):
		n.Name = append([]string{"_"}, bound...)[max(index+1, 0)]
	case t.Op() == expr.Not && t.Arg(0).Op() == expr.Equal:
		return tree.Op(expr.NotEqual, n.Args[0].Args...)
	case t.Op() == expr.And && mirrors[t.Arg(0).Op()] == n.Args[0].Op && n.Args[0].Op != 0 && t.Arg(0).Arg(1) == t.Arg(1).Arg(0):
		n.Args[0] = tree.Op(t.Arg(0).Op(), n.Args[0].Args[1], n.Args[0].Args[0]) // as in 0 < x < 1
	case mirrors[t.Op()] != 0 && (t.Arg(0).Op() == expr.Number || n.Args[0].Name == "j" && n.Args[1].Name == "i"):
		return tree.Op(mirrors[t.Op()], n.Args[1], n.Args[0])
	case t.Is("if") && t.Arg(2).Is("if"):
		n.Args = append(n.Args[:2], n.Args[2].Args...)
	case t.Is("rising") && t.Arg(2) == One:
		n.Args = n.Args[:2]
	case t.Is("rpow") && t.Arg(0) == Call("exp", One):
		n.Name, n.Args = "exp", n.Args[1:]
	case t.Is("rpow"):
		return tree.Op(expr.Pow, n.Args...)
	case t.Is("after"):
		return n.Args[1]
	case t.Is("whole"), t.Is("div") && t.Arg(1).Op() == expr.Number && Divides(t.Arg(1).Rat().Num().Int64(), t.Arg(0)):
		return tree.Op(expr.Quo, n.Args...)
	case t.Is("div"):
		n.Name, n.Args = "floor", []*expr.Node{tree.Op(expr.Quo, n.Args...)}
	case t.Is("pi"):
		n.Op = expr.Symbol
	}
	return n
}

var mirrors = map[expr.Op]expr.Op{expr.Less: expr.Greater, expr.LessEq: expr.GreaterEq}

func numberFormula(r *big.Rat) *expr.Node {
	whole := func(n *big.Int) *expr.Node { return tree.Number(new(big.Rat).SetInt(n)) }
	switch {
	case r.Sign() < 0:
		return tree.Op(expr.Neg, numberFormula(new(big.Rat).Neg(r)))
	case !r.IsInt():
		return tree.Op(expr.Quo, whole(r.Num()), whole(r.Denom()))
	}
	return whole(r.Num())
}

// unusedIndex returns a name that the term does not use, and that is not taken.
func unusedIndex(t Term, taken []string) string {
	names := []string{"k", "r", "s", "m", "l"}
	for k := 0; ; k++ {
		name := names[k]
		if !slices.Contains(taken, name) && !t.Has(func(part Term) bool { return part.Name() == name }) {
			return name
		}
		names = append(names, "k"+strconv.Itoa(k+1))
	}
}
