package tactic

import (
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/exact/expr"
)

// maxExplicit is the longest sum or product that is written out.
const maxExplicit = 12

var eulerNumber = kernel.Call("exp", one)

// definitional are the functions that are rewritten by their definitions. The sign of one is that of its definition.
var definitional = map[string]bool{
	"if": true, "after": true, "abs": true, "min": true, "max": true, "whole": true, "mod": true, "rising": true,
	"binomial": true, "qint": true, "qfactorial": true, "qbinomial": true, "qpochhammer": true, "beta": true,
	"exp": true, "sqrt": true, "cos": true,
}

// simplify returns an equation that takes an atom nearer to its normal form, or nil.
func (s *Scope) simplify(t Term) (p *Proof) {
	args := t.Args()
	switch {
	case t.Op() == expr.Symbol || t == eulerNumber:
		return nil
	case t.Op() == expr.Pow:
		return s.simplifyPower(t)
	case t.Is("if"):
		return s.Use(map[bool]string{true: "then", false: "else"}[s.truth(args[0])], args)
	case t.Is("div"):
		return s.simplifyDiv(t)
	case t.Function() == nil && definitional[t.Name()]:
		if failure := s.Try(func() { p = s.definition(t) }); failure == nil {
			return p
		}
	}
	if p = s.canonical(t); p != nil {
		return p
	}
	switch {
	case isRecursive(t):
		return s.simplifyCall(t)
	case t.Is("prod"):
		return s.simplifyProduct(t)
	case t.Is("sum"):
		return s.simplifySum(t)
	case t.Is("rpow"):
		return s.simplifyRealPower(t)
	case t.Is("factorial"):
		if n, ok := args[0].Small(); ok && 0 < n && n <= 2*maxExplicit {
			return s.Use("factorial-last", args)
		} else if ok && n == 0 {
			return s.Use("factorial", args)
		}
	case t.Is("gamma") && args[0].Sort() == kernel.Int:
		if s.atMost(one, args[0]) {
			return s.Use("gamma-whole", args)
		}
	case t.Is("sin"):
		monomials, ok := s.monomials(s.value(args[0]))
		if ok && len(monomials) > 0 && monomials[0].coefficient.Sign() < 0 {
			return s.Use("sin-odd", args)
		}
	case t.Is("det"):
		if n, ok := args[0].Small(); ok && 0 <= n && n <= 6 {
			return s.Use("det-expand", args)
		}
	}
	return nil
}

func (s *Scope) definition(t Term) *Proof {
	name, args := t.Name(), t.Args()
	switch whole := len(args) > 0 && args[0].Sort() == kernel.Int; {
	case name == "binomial" && whole && s.isDecidable(atMost(zero, args[0])) && s.atMost(zero, args[0]):
		if k, short := s.gap(args[1], zero); !short || k > maxExplicit {
			name = "binomial-whole"
		}
	case name == "qint" && s.generic == nil && s.truth(equals(args[1], one)):
		name = "qint-one"
	case (name == "qint" || name == "qbinomial") && !whole:
		name += "-real"
	}
	return s.Use(name, args)
}

// canonical rewrites the arguments of an atom to their normal forms, or returns nil if they are those.
func (s *Scope) canonical(t Term) *Proof {
	args, changed := t.Args(), false
	var premises []*Proof
	for k, arg := range args {
		if arg.Arity() > 0 {
			args[k] = s.underBinder(arg)
		} else if args[k] = s.normal(arg); args[k] != arg {
			premises = append(premises, s.identity(arg, args[k]))
		}
		changed = changed || args[k] != arg
	}
	if !changed {
		return nil
	}
	p := Congruent(t, premises...)
	if normal := t.WithArgs(args...); normal != right(p) {
		return Chain(p, step(kernel.Same, equals(right(p), normal), s.fixedIntegers()...))
	}
	return p
}

// normal returns the normal form of an argument.
func (s *Scope) normal(t Term) Term {
	if t.Sort() != kernel.Int {
		return s.expanded(s.value(t))
	} else if v, ok := s.raw(t, 1, new([]weighted)); ok {
		return s.termOf(s.reduced(v))
	}
	return s.integerForm(s.value(t))
}

func (s *Scope) fixedIntegers() (equations []*Proof) {
	for _, symbol := range s.symbols {
		if p := s.fixed[symbol]; p != nil {
			equations = append(equations, p)
		}
	}
	return equations
}

// underBinder collects each Int part of a lambda that is a polynomial in symbols.
func (s *Scope) underBinder(f Term) Term {
	return f.Replace(func(t Term) Term {
		switch {
		case t.Is("div"):
			return t
		case t.Arity() > 0 || t.Sort() != kernel.Int || t.Op() == expr.Number,
			t.Has(func(part Term) bool { return !isArithmetic(part) && part.Op() != expr.Symbol }):
			return Term{}
		}
		return s.expanded(s.value(t))
	})
}

// simplifyDiv writes a div that leaves no remainder as a quotient, and another in the region's earlier symbols
// if it can.
func (s *Scope) simplifyDiv(t Term) *Proof {
	p, c := t.Arg(0), t.Arg(1)
	if isWhole(t) {
		exact := step(kernel.Whole, form("a*div(b, a) == b", c, p))
		return equation(t, quo(p, c), weighted{exact, new(big.Rat).Inv(c.Rat())})
	}
	n, _ := c.Small()
	itself := s.symbol(t)
	k := slices.Index(s.symbols, t)
	candidates := []vector{{}}
	for earlier, other := range s.symbols[:k] {
		if other.Is("div") && other.Arg(1) == c && s.fixed[other] == nil {
			candidates = append(candidates, plus(s.mustBeLinear(other.Arg(0)), -n, s.solved[earlier]))
		}
	}
	for _, remainder := range candidates {
		// p is n·whole + remainder + a constant.
		whole := plus(s.mustBeLinear(p), -1, remainder)
		if n <= 0 || slices.ContainsFunc(whole[1:], func(c int64) bool { return c%n != 0 }) {
			continue
		}
		for x := range whole {
			whole[x] /= n
		}
		for shift := int64(-1); shift <= 1; shift++ {
			v := plus(plus(itself, -1, whole), shift, vector{1})
			later := slices.ContainsFunc(v[k+2:], func(c int64) bool { return c != 0 })
			switch {
			case v[k+1] != 1 || later || !s.holds(v) || !s.holds(negate(v)):
			case s.point != nil:
				return Assume(equals(t, s.termOf(plus(itself, -1, v))))
			case s.eliminate(v):
				return s.fixed[t]
			}
		}
	}
	return nil
}
