package tactic

import (
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/exact/expr"
)

// Short ways to write terms and steps.

var (
	zero, one = kernel.Zero, kernel.One
	minusOne  = integer(-1)
	form      = kernel.Form
	integer   = kernel.Integer
)

func add(a, b Term) Term    { return kernel.Op(expr.Add, a, b) }
func sub(a, b Term) Term    { return kernel.Op(expr.Sub, a, b) }
func mul(a, b Term) Term    { return kernel.Op(expr.Mul, a, b) }
func quo(a, b Term) Term    { return kernel.Op(expr.Quo, a, b) }
func pow(a, b Term) Term    { return kernel.Op(expr.Pow, a, b) }
func neg(a Term) Term       { return kernel.Op(expr.Neg, a) }
func not(a Term) Term       { return kernel.Op(expr.Not, a) }
func less(a, b Term) Term   { return kernel.Op(expr.Less, a, b) }
func atMost(a, b Term) Term { return kernel.Op(expr.LessEq, a, b) }
func equals(a, b Term) Term { return kernel.Op(expr.Equal, a, b) }

// Substitute replaces a closed part of a term.
func Substitute(t, part, by Term) Term {
	return t.Replace(func(other Term) Term {
		if other == part {
			return by
		}
		return Term{}
	})
}

// Parts returns the closed parts of a term that pass a test, each once. It does not look into definitions.
func Parts(t Term, test func(Term) bool) (parts []Term) {
	t.Replace(func(part Term) Term {
		if part.Closed() && test(part) && !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
		return Term{}
	})
	return parts
}

// right returns the right side of a proved equation.
func right(p *Proof) Term { return p.Claim.Arg(1) }

// Assume returns the step that assumes a claim.
func Assume(claim Term) *Proof { return &Proof{Rule: kernel.Assume, Claim: claim} }

func step(rule kernel.Rule, claim Term, premises ...*Proof) *Proof {
	return &Proof{Rule: rule, Claim: claim, Premises: premises}
}

// Logic derives a claim by truth tables.
func Logic(claim Term, premises ...*Proof) *Proof {
	if len(premises) == 1 && premises[0].Claim == claim {
		return premises[0]
	}
	return step(kernel.Logic, claim, premises...)
}

// Cases joins a proof that may assume a condition with one that may assume its negation.
func Cases(condition Term, yes, no *Proof) *Proof {
	return &Proof{Rule: kernel.Cases, Claim: yes.Claim, Premises: []*Proof{yes, no}, Terms: []Term{condition}}
}

// ByContradiction proves a claim from a proof of False that may assume its negation.
func ByContradiction(claim Term, absurd *Proof) *Proof {
	return Cases(claim, Assume(claim), FromFalse(claim, absurd))
}

// FromFalse derives any claim from False.
func FromFalse(claim Term, absurd *Proof) *Proof {
	return Logic(claim, absurd, combination(not(kernel.False)))
}

// weighted is a premise of a linear combination.
type weighted struct {
	proof  *Proof
	weight *big.Rat
}

func times(n int64, p *Proof) weighted { return weighted{p, big.NewRat(n, 1)} }

// combination derives a comparison whose negation, plus the weighted premises, is absurd.
func combination(claim Term, premises ...weighted) *Proof {
	p := &Proof{Rule: kernel.Linear, Claim: claim, Weights: []*big.Rat{big.NewRat(1, 1)}}
	if claim == kernel.False {
		p.Weights[0] = new(big.Rat)
	}
	for _, w := range premises {
		if k := slices.Index(p.Premises, w.proof); k >= 0 {
			p.Weights[k+1] = new(big.Rat).Add(p.Weights[k+1], w.weight)
		} else {
			p.Premises, p.Weights = append(p.Premises, w.proof), append(p.Weights, w.weight)
		}
	}
	return p
}

// equation derives a == b from equations, where b - a is the weighted sum of their right sides minus their left.
func equation(a, b Term, premises ...weighted) *Proof {
	opposite := slices.Clone(premises)
	for k, w := range opposite {
		opposite[k].weight = new(big.Rat).Neg(w.weight)
	}
	return apply("antisymmetry", []Term{a, b}, combination(atMost(a, b), premises...),
		combination(atMost(b, a), opposite...))
}

// apply uses a lemma whose premises are all at hand.
func apply(lemma string, args []Term, premises ...*Proof) *Proof {
	_, claim := kernel.Lemmas()[lemma].Instance(args...)
	return &Proof{Rule: kernel.Use, Claim: claim, Premises: premises, Terms: args, Lemma: lemma}
}

// Chain derives a == z from a == b, b == c, …, y == z.
func Chain(links ...*Proof) *Proof {
	links = slices.DeleteFunc(links, func(p *Proof) bool { return p == nil || p.Claim.Arg(0) == right(p) })
	if len(links) == 1 {
		return links[0]
	}
	var premises []weighted
	for _, p := range links {
		premises = append(premises, times(1, p))
	}
	return equation(links[0].Claim.Arg(0), right(links[len(links)-1]), premises...)
}

// Reversed derives b == a from a == b.
func Reversed(p *Proof) *Proof { return equation(right(p), p.Claim.Arg(0), times(-1, p)) }

// Congruent derives that a term equals itself with the right sides of some equations for its arguments.
func Congruent(t Term, equations ...*Proof) *Proof {
	args := t.Args()
	for k := range args {
		if e := slices.IndexFunc(equations, func(p *Proof) bool { return p.Claim.Arg(0) == t.Arg(k) }); e >= 0 {
			args[k] = right(equations[e])
		}
	}
	return step(kernel.Same, equals(t, t.WithArgs(args...)), equations...)
}

// shape reads a condition as an And or Or of two others, or as a literal, whose op is that of its atom.
func shape(c Term) (op expr.Op, a, b Term, negated bool) {
	for ; c.Op() == expr.Not; c = c.Arg(0) {
		negated = !negated
	}
	switch op = c.Op(); {
	case negated && op == expr.And:
		return expr.Or, not(c.Arg(0)), not(c.Arg(1)), false
	case negated && op == expr.Or:
		return expr.And, not(c.Arg(0)), not(c.Arg(1)), false
	}
	return op, c.Arg(0), c.Arg(1), negated
}

// comparison reads a literal as "the sign of b - a is one of these", with no negative sign unless it is a != b.
func comparison(c Term) (a, b Term, signs kernel.Signs) {
	op, a, b, negated := shape(c)
	switch {
	case op == expr.Equal && negated:
		return a, b, nonzero
	case op == expr.Equal:
		return a, b, kernel.Null
	case op != expr.Less && op != expr.LessEq:
		return a, b, kernel.AnySign
	case negated:
		a, b = b, a
	}
	if (op == expr.Less) != negated {
		return a, b, kernel.Positive
	}
	return a, b, nonnegative
}

const (
	nonzero     = kernel.Negative | kernel.Positive
	nonnegative = kernel.Null | kernel.Positive
)

// signClaim says that the sign of a term is one of these.
func signClaim(t Term, signs kernel.Signs) Term {
	switch signs {
	case kernel.Positive:
		return less(zero, t)
	case nonnegative:
		return atMost(zero, t)
	case kernel.Negative:
		return less(t, zero)
	case kernel.Negative | kernel.Null:
		return atMost(t, zero)
	case nonzero:
		return not(equals(t, zero))
	}
	return equals(t, zero)
}
