package tactic

import (
	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/exact/expr"
)

// Tidy returns a shorter term with, as a rule, the same value. It collects polynomials in the
// integers, and drops factors of 1 and conditions that are decided. It serves guesses and reports.
func (s *Scope) Tidy(t Term) Term {
	if t == (Term{}) {
		return t
	}
	plain := (&Scope{engine: s.engine}).child()
	var tidy func(Term) Term
	tidy = func(t Term) Term {
		if t.Arity() > 0 {
			v := kernel.NewSymbol("k", kernel.Int)
			s.ranks[v] = len(s.ranks) + 1000
			return kernel.Lambda(tidy(t.At(v)), v)
		}
		args := t.Args()
		if len(args) == 0 {
			return t
		} else if t.Sort() == kernel.Int && !t.Has(func(x Term) bool { return !isArithmetic(x) && x.Op() != expr.Symbol }) {
			if collected := plain.expanded(plain.value(t)); collected.Size() <= t.Size() {
				return collected
			}
		}
		for k, arg := range args {
			args[k] = tidy(arg)
		}
		return withoutTrivia(t.WithArgs(args...), func(a, b Term) Term { return tidy(sub(a, b)) })
	}
	return tidy(t)
}

// withoutTrivia simplifies the top of a term.
func withoutTrivia(t Term, difference func(a, b Term) Term) Term {
	a, b := t.Arg(0), t.Arg(1)
	switch op := t.Op(); {
	case op == expr.Mul && (a == one || b == zero), op == expr.Add && a == zero, t.Is("after"):
		return b
	case op == expr.Mul && a == zero, (op == expr.Mul || op == expr.Quo || op == expr.Pow) && b == one,
		(op == expr.Add || op == expr.Sub) && b == zero, op == expr.Pow && a == one, (t.Is("min") || t.Is("max")) && a == b:
		return a
	case (op == expr.Pow || t.Is("binomial") || t.Is("rising")) && b == zero,
		op == expr.Quo && a == b && a.Op() == expr.Number:
		return one
	case t.Sort() == kernel.Prop || t.Is("if"):
		return decided(t, difference)
	}
	n, literal := literalPower(t)
	switch op := t.Op(); {
	case literal && n < 0:
		return quo(one, withoutTrivia(pow(a, integer(int64(-n))), difference))
	case op == expr.Mul && b.Op() == expr.Quo:
		return withoutTrivia(quo(withoutTrivia(mul(a, b.Arg(0)), difference), b.Arg(1)), difference)
	case op == expr.Mul && a.Op() == expr.Quo:
		return withoutTrivia(quo(withoutTrivia(mul(a.Arg(0), b), difference), a.Arg(1)), difference)
	case op == expr.Quo && a.Op() == expr.Quo:
		return quo(a.Arg(0), mul(a.Arg(1), b))
	case op == expr.Mul && b.Op() == expr.Mul:
		return mul(withoutTrivia(mul(a, b.Arg(0)), difference), b.Arg(1))
	case t.Is("prod") && t.Arg(2).Arg(0).Closed():
		return pow(t.Arg(2).Arg(0), difference(add(b, one), a))
	}
	return t
}

// decided simplifies the top of a condition, or of an if.
func decided(t Term, difference func(a, b Term) Term) Term {
	a, b := t.Arg(0), t.Arg(1)
	switch op := t.Op(); {
	case op == expr.And && (a == kernel.True || b == kernel.False),
		op == expr.Or && (a == kernel.False || b == kernel.True),
		t.Is("if") && (a == kernel.True || b == t.Arg(2)):
		return b
	case op == expr.And && (a == kernel.False || b == kernel.True),
		op == expr.Or && (a == kernel.True || b == kernel.False):
		return a
	case t.Is("if") && a == kernel.False:
		return t.Arg(2)
	case op == expr.Not && (a == kernel.True || a == kernel.False):
		return truthValue(a == kernel.False)
	case (op == expr.Less || op == expr.LessEq || op == expr.Equal) && a.Sort() == kernel.Int && b.Sort() == kernel.Int:
		if gap, constant := difference(b, a).Small(); constant {
			return truthValue(op != expr.Equal && gap > 0 || op != expr.Less && gap == 0)
		}
	}
	return t
}

func truthValue(holds bool) Term { return map[bool]Term{true: kernel.True, false: kernel.False}[holds] }
