package hypotheses

import (
	"maps"
	"slices"
	"strconv"

	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/internal/tree"
)

// positivity returns what must be assumed for a leaf to be positive, unless it is already.
func (s *solver) positivity(l leaf) []*expr.Node {
	var values []poly.Frac
	defined := s.values(l, func(_ int, value poly.Frac) {
		if _, fixed := s.Field.Rat(value); !fixed && !s.isPositive(value) {
			values = append(values, value)
		}
	})
	if defined && len(values) == 0 || len(l.ranges) > 0 && !defined {
		return nil
	}
	// Of a + i + j, only the least value matters.
	least, alike := poly.Frac{}, defined
	for k, value := range values {
		gap, fixed := s.Field.Rat(s.calc.Sub(value, least))
		if alike = alike && (k == 0 || fixed); k == 0 || fixed && gap.Sign() < 0 {
			least = value
		}
	}
	if node, err := s.Parse(s.Field.Format(least)); alike && err == nil {
		l, values = leaf{node: node}, []poly.Frac{least}
	}
	s.positives = append(s.positives, values...)
	return []*expr.Node{l.guarded(against(expr.Greater, l.node))}
}

// isPositive reports whether a polynomial is plainly so: it exceeds one that is,
// or has positive coefficients in variables that are.
func (s *solver) isPositive(p poly.Frac) bool {
	shifts := map[string]poly.Frac{}
	for _, known := range s.positives {
		if gap, fixed := s.Field.Rat(s.calc.Sub(p, known)); fixed && gap.Sign() >= 0 {
			return true
		}
		if vars := s.Field.Vars(known); len(vars) == 1 {
			if gap, fixed := s.Field.Rat(s.calc.Sub(s.Field.Var(vars[0]), known)); fixed {
				shifts[vars[0]] = s.calc.Add(s.Field.Var(vars[0]), s.calc.Rat(gap))
			}
		}
	}
	for _, name := range s.Field.Vars(p) {
		n, err := s.Parse(name)
		if _, shifted := shifts[name]; !shifted &&
			(err != nil || n.Op != expr.Pow && !slices.Contains([]string{"exp", "gamma"}, n.Builtin()) &&
				name != "pi") {
			return false
		}
	}
	p, err := s.Field.Substitute(p, shifts)
	// A power of 1 + q clears the minus in 1 - q + q² (Pólya).
	if vars := s.Field.Vars(p); len(vars) == 1 {
		p = s.calc.Mul(p, s.calc.Pow(s.calc.Add(s.calc.Int(1), s.Field.Var(vars[0])), 32))
	}
	terms, fault := s.Field.Terms(p)
	return err == nil && fault == nil && !slices.ContainsFunc(terms, func(t poly.Term) bool {
		return t.Coefficient.Sign() < 0
	})
}

// varies reports whether a variable stands for anything but a fixed number.
func (s *solver) varies(name string) bool {
	formula := s.Hidden[name]
	if formula == nil {
		return true
	}
	_, fixed := s.Number(formula)
	return !fixed && formula.Free() != nil
}

func (s *solver) isImplied(p poly.Frac) bool {
	if n, err := s.Parse(s.Field.Format(p)); err == nil && s.Restored(n).Builtin() == "sqrt" {
		return true // its argument is assumed to be positive
	}
	if !slices.ContainsFunc(s.Field.Vars(p), s.varies) {
		return true // a number such as sqrt(2) + 1
	}
	return s.isPositive(p) || s.isPositive(s.calc.Neg(p))
}

// positiveBases settles the needs qint(k, q) != 0 as is usual, by q > 0. They show as 1 + q + q².
func (s *solver) positiveBases() (conditions []*expr.Node) {
	for _, name := range s.Params {
		q := s.Field.Var(name)
		third := s.Field.Format(s.calc.Add(s.calc.Int(1), s.calc.Add(q, s.calc.Mul(q, q))))
		needs := func(polynomial string) bool {
			return slices.ContainsFunc(slices.Collect(maps.Keys(s.needed)), func(z zero) bool {
				return z.polynomial == polynomial
			})
		}
		// If q = 1 must go too, then q^k != 1 says it all.
		if needs(third) && !needs(s.Field.Format(s.calc.Sub(q, s.calc.Int(1)))) && s.varies(name) && !s.isPositive(q) {
			s.positives = append(s.positives, q)
			conditions = append(conditions, s.Restored(against(expr.Greater, tree.Symbol(name))))
		}
	}
	return conditions
}

// belowOne settles the needs q^(a + m) != 1 by the signs that are usual for them:
// q < 1, and the least exponent positive. No algebra decides them as they stand.
func (s *solver) belowOne() (conditions []*expr.Node) {
	least := map[string]int{} // of m, for each power q^a
	maps.DeleteFunc(s.needed, func(_ zero, p poly.Frac) bool {
		for _, name := range s.Field.Vars(p) {
			power, err := s.Parse(name)
			if err != nil || power.Op != expr.Pow || power.Args[0].Op != expr.Symbol {
				continue
			}
			root, err := s.Field.Coefficients(p, name)
			if err != nil || len(root) != 2 {
				continue
			}
			q, value := power.Args[0].Name, s.calc.Neg(s.calc.Quo(root[0], root[1]))
			m := s.Field.Degree(s.Field.Den(value), q) - s.Field.Degree(value, q)
			if s.calc.IsZero(s.calc.Sub(value, s.calc.Pow(s.Field.Var(q), -m))) {
				if known, ok := least[name]; !ok || m < known {
					least[name] = m
				}
				return true
			}
		}
		return false
	})
	for _, name := range slices.Sorted(maps.Keys(least)) {
		power, _ := s.Parse(name)
		if gap := s.calc.Sub(s.calc.Int(1), s.Field.Var(power.Args[0].Name)); !s.isPositive(gap) {
			s.positives = append(s.positives, gap)
			conditions = append(conditions, tree.Op(expr.Less, power.Args[0], tree.Integer(1)))
		}
		conditions = append(conditions, tree.Op(expr.Greater, power.Args[1],
			expr.MustParse(strconv.Itoa(-least[name]))))
	}
	return conditions
}
