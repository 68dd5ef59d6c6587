package tactic

import (
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
)

// A power is split by the factors of its base. If that is not 0, it is also split by the
// parts of its exponent, so that each atom is an irreducible base to the power of one symbol,
// or of a product of binomial coefficients of symbols.

// maxPrime ends the search for prime factors of a base.
const maxPrime = 100

// integerParts writes a polynomial that takes integer values as a sum of integer multiples of such products.
func (s *Scope) integerParts(f poly.Frac) (parts []monomial, ok bool) {
	for !s.isZero(f) {
		monomials, ok := s.monomials(f)
		if !ok {
			return nil, false
		}
		part, divisor := one, int64(1)
		for _, x := range monomials[0].powers {
			if x.base.Sort() != kernel.Int || x.exponent > 4 {
				return nil, false
			}
			for k := range int64(x.exponent) {
				factor := x.base
				if k > 0 {
					factor = sub(factor, integer(k))
				}
				if divisor *= k + 1; part != one {
					factor = mul(part, factor)
				}
				part = factor
			}
		}
		m := monomial{coefficient: new(big.Rat).Mul(monomials[0].coefficient, big.NewRat(divisor, 1))}
		if divisor > 1 {
			part = kernel.Call("div", part, integer(divisor))
		}
		if !m.coefficient.IsInt() {
			return nil, false
		} else if part != one {
			m.powers = []power{{part, 1}}
		}
		parts, f = append(parts, m), s.difference(f, s.value(m.term()))
	}
	return parts, true
}

// integerForm writes the value of an Int term as one.
func (s *Scope) integerForm(f poly.Frac) Term {
	parts, ok := s.integerParts(f)
	if !ok {
		Fail("an index or exponent is not seen to be an integer")
	}
	return polynomial(parts)
}

// primes returns a base as a product of -1, small primes and irreducible factors.
func (s *Scope) primes(f poly.Frac) Term {
	m := s.factor(f)
	if m.coefficient.Sign() == 0 {
		return zero
	}
	var numbers []power
	if m.coefficient.Sign() < 0 {
		numbers = append(numbers, power{integer(-1), 1})
	}
	for k, n := range []*big.Int{m.coefficient.Num(), m.coefficient.Denom()} {
		rest, sign := new(big.Int).Abs(n), 1-2*k
		for p := int64(2); p < maxPrime && rest.BitLen() > 1; p++ {
			if count := multiplicity(rest, p); count > 0 {
				rest.Quo(rest, new(big.Int).Exp(big.NewInt(p), big.NewInt(count), nil))
				numbers = append(numbers, power{integer(p), sign * int(count)})
			}
		}
		if rest.BitLen() > 1 {
			numbers = append(numbers, power{kernel.Number(new(big.Rat).SetInt(rest)), sign})
		}
	}
	return monomial{big.NewRat(1, 1), append(numbers, m.powers...)}.term()
}

func (s *Scope) simplifyPower(t Term) *Proof {
	base, e := t.Arg(0), t.Arg(1)
	if normal := s.normal(e); normal != e {
		return s.withExponent(t, normal)
	} else if normal := s.primes(s.value(base)); normal != base {
		return step(kernel.Same, equals(t, pow(normal, e)), s.identity(base, normal))
	}
	switch {
	case base == one:
		return s.Use("power-of-one", []Term{e})
	case base == zero:
		if s.truth(less(zero, e)) {
			return s.Use("power-of-zero", []Term{e})
		}
		s.truth(equals(e, zero))
		return nil
	case base.Op() == expr.Mul:
		return s.Use("power-times", []Term{base.Arg(0), base.Arg(1), e})
	case base.Op() == expr.Quo:
		return s.Use("power-over", []Term{base.Arg(0), base.Arg(1), e})
	case base.Op() == expr.Pow:
		return Reversed(s.Use("power-power", []Term{base.Arg(0), base.Arg(1), e}))
	case base.Is("rpow"):
		return Reversed(s.Use("rpow-power", []Term{base.Arg(0), base.Arg(1), e}))
	case !s.isNonzeroBase(base):
		return nil
	}
	parts, _ := s.integerParts(s.value(e))
	if normal := polynomial(parts); len(parts) == 0 || len(parts) == 1 && parts[0].powers == nil && normal != e {
		return s.withExponent(t, normal)
	} else if len(parts) > 1 {
		first, rest := parts[0].term(), polynomial(parts[1:])
		return Chain(s.withExponent(t, add(first, rest)), s.Use("power-plus", []Term{base, first, rest}))
	} else if c := kernel.Number(parts[0].coefficient); len(parts[0].powers) > 0 && c != one {
		part := parts[0].powers[0].base
		if _, literal := literalPower(pow(base, c)); literal {
			return Chain(s.withExponent(t, mul(part, c)), s.Use("power-power", []Term{base, part, c}))
		}
	}
	return nil
}

// withExponent rewrites the exponent of a power.
func (s *Scope) withExponent(t, e Term) *Proof {
	return step(kernel.Same, equals(t, t.WithArgs(t.Arg(0), e)), s.identity(t.Arg(1), e))
}

func (s *Scope) isNonzeroBase(base Term) bool {
	answer, known := s.nonzeroBases[base]
	if !known {
		mark := len(s.hints)
		answer = s.quickly(func() { s.Prove(signClaim(base, nonzero)) })
		s.nonzeroBases[base], s.hints = answer, s.hints[:mark]
	}
	return answer
}

// simplifyRealPower splits off the monomials of a real exponent, one by one.
func (s *Scope) simplifyRealPower(t Term) (p *Proof) {
	base, f := t.Arg(0), s.value(t.Arg(1))
	if !s.quickly(func() { s.Prove(less(zero, base)) }) {
		return nil
	}
	if parts, ok := s.integerParts(f); ok {
		return Chain(s.withExponent(t, polynomial(parts)), s.Use("rpow-whole", []Term{base, polynomial(parts)}))
	}
	if p = s.splitBase(t); p != nil {
		return p
	}
	monomials, ok := s.monomials(f)
	if !ok {
		monomials = []monomial{s.factor(f)}
	}
	if m := monomials[0]; len(monomials) > 1 {
		first, rest := m.term(), polynomial(monomials[1:])
		return Chain(s.withExponent(t, add(first, rest)), s.Use("rpow-plus", []Term{base, first, rest}))
	} else if c := kernel.Number(new(big.Rat).SetInt(m.coefficient.Num())); c != one {
		part := monomial{new(big.Rat).SetFrac(big.NewInt(1), m.coefficient.Denom()), m.powers}.term()
		if _, literal := literalPower(pow(base, c)); literal {
			return Chain(s.withExponent(t, mul(part, c)), s.Use("rpow-power", []Term{base, part, c}))
		}
	}
	return nil
}

// relatePowers divides one power of a base that may be 0 by another.
func (s *Scope) relatePowers(atoms []Term, constantGap bool) *Proof {
	for _, x := range atoms {
		for _, y := range atoms {
			if x == y || x.Op() != expr.Pow || y.Op() != expr.Pow || x.Arg(0) != y.Arg(0) || s.isNonzeroBase(x.Arg(0)) {
				continue
			}
			base, gap := x.Arg(0), s.normal(sub(x.Arg(1), y.Arg(1)))
			var p *Proof
			if (gap.Op() == expr.Number) == constantGap &&
				s.quickly(func() { p = s.Use("power-plus", []Term{base, y.Arg(1), gap}) }) {
				return Chain(s.withExponent(x, add(y.Arg(1), gap)), p)
			}
			s.hint(equals(base, zero))
		}
	}
	return nil
}

// isRoot reports that an atom is a power of -1, or a square root. Its square is then no atom.
func isRoot(t Term) bool {
	return t.Op() == expr.Pow && t.Arg(0) == minusOne || t.Is("rpow") && t.Arg(1) == half
}

var half = kernel.Number(big.NewRat(1, 2))

// modRoots writes f as a remainder, whose numerator has degree 1 in each root u, plus multiples of u·u minus
// its square.
func (s *Scope) modRoots(f poly.Frac) (remainder poly.Frac, multiples Term, zeros []signed) {
	multiples = zero
	for _, u := range slices.DeleteFunc(s.atomsOf(f), func(u Term) bool { return !isRoot(u) }) {
		var vanishing *Proof
		square := one
		if u.Is("rpow") {
			twice := s.Use("rpow-plus", []Term{u.Arg(0), half, half})
			square = u.Arg(0)
			vanishing = equation(sub(mul(u, u), square), zero, times(-1, twice),
				times(1, s.identity(twice.Claim.Arg(0), square)))
		} else {
			vanishing = s.Use("power-of-minus-one", []Term{u.Arg(1)})
		}
		var rest poly.Frac
		for k, c := range s.coefficients(s.field.Num(f), u) {
			rest = s.sum(rest, s.product(c, s.product(s.raise(s.value(square), k/2), s.raise(s.atom(u), k%2))))
		}
		rest = s.quotient(rest, s.field.Den(f))
		quotient := s.quotient(s.difference(f, rest), s.value(vanishing.Claim.Arg(0)))
		f, multiples = rest, add(multiples, mul(vanishing.Claim.Arg(0), s.factored(quotient)))
		zeros = append(zeros, known(vanishing))
	}
	return f, multiples, zeros
}

// relateRoots rewrites b^x by b^(x/c), if both are atoms.
func (s *Scope) relateRoots(atoms []Term) *Proof {
	for _, x := range atoms {
		for _, y := range atoms {
			if x == y || !x.Is("rpow") || !y.Is("rpow") || x.Arg(0) != y.Arg(0) || !s.isNonzeroBase(x.Arg(0)) {
				continue
			}
			if isSum := func(t Term) bool { return t.Is("sum") }; x.Has(isSum) && y.Has(isSum) {
				// The sums in the two exponents may differ by a term.
				s.reduce(sub(x.Arg(1), y.Arg(1)))
				if p := s.canonical(x); p != nil {
					return p
				}
			}
			ratio := s.factored(s.quotient(s.value(x.Arg(1)), s.value(y.Arg(1))))
			if c, ok := ratio.Small(); ok && 1 < c && c <= maxExplicit {
				return Chain(s.withExponent(x, mul(y.Arg(1), ratio)), s.Use("rpow-power", append(y.Args(), ratio)))
			}
		}
	}
	return nil
}

// splitBase splits a real power by the first factor of its base, if that is positive. It returns nil if there
// is only one.
func (s *Scope) splitBase(t Term) (p *Proof) {
	base, e := t.Arg(0), t.Arg(1)
	if base.Is("rpow") {
		return s.Use("rpow-rpow", append(base.Args(), e))
	} else if base == one {
		return s.Use("rpow-of-one", []Term{e})
	}
	first := s.primes(s.value(base))
	for first.Op() == expr.Mul || first.Op() == expr.Quo || first.Op() == expr.Pow && isArithmetic(first) {
		if first.Arg(0) == one || first.Arg(0) == minusOne {
			first = first.Arg(1)
		} else {
			first = first.Arg(0)
		}
	}
	s.quickly(func() {
		if s.signs(first, false).signs == kernel.Negative {
			first = s.expanded(s.value(neg(first)))
		}
		rest, lemma := s.expanded(s.value(quo(base, first))), "rpow-times"
		whole := mul(rest, first)
		if other := s.expanded(s.value(mul(base, first))); other.Size() < rest.Size() || other == one {
			rest, lemma, whole = other, "rpow-over", quo(other, first)
		}
		if rest != one || lemma == "rpow-over" {
			p = Chain(step(kernel.Same, equals(t, t.WithArgs(whole, e)), s.identity(base, whole)),
				s.Use(lemma, []Term{rest, first, e}))
		}
	})
	return p
}
