// Package hypotheses says what a guessed formula must assume, and no more.
//
// The matrix and the formula must have values, no pivot may vanish, and no
// multiplier unless the next one does. For the small members that is a finite set
// of irreducible polynomials which must not vanish. Each factor of the formula,
// under the conditions that lead to it, is a candidate hypothesis that excludes
// some of them. A few short candidates are chosen that together exclude them all.
package hypotheses

import (
	"cmp"
	"maps"
	"slices"

	"github.com/tnverify/tnverify/closedform/guess/internal/family"
	"github.com/tnverify/tnverify/closedform/internal/fit"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/internal/tree"
)

// lastOrder is the last order that is looked at.
const lastOrder = 6

// zero is where an irreducible polynomial vanishes, for one member.
type zero struct {
	member     int
	polynomial string
}

type zeros map[zero]poly.Frac

type solver struct {
	*family.Family
	calc    *exact.Calc[poly.Frac]
	fitter  *fit.Fitter
	members []family.Member
	// positives are polynomials that are assumed to be so.
	positives []poly.Frac
	needed    zeros
}

// For returns the hypotheses of the claim that a formula is the determinant, or
// else the BD, from some order on. The family is general, if that was abstracted.
func For(given, general *family.Family, formula *expr.Node, det bool, from int) ([]*expr.Node, error) {
	s := &solver{Family: given, calc: exact.NewCalc(given.Field), fitter: fit.New(given.Ctx, given.Limits, fit.Hints{}),
		needed: zeros{}}
	for order := from; order <= max(lastOrder-len(given.Integers), from); order++ {
		s.members = append(s.members, given.Members(order)...)
	}
	if beyond := s.threshold(formula) + 3; beyond > lastOrder && given.Table == nil {
		s.members = append(s.members, given.Members(beyond)...)
	}
	var conditions []*expr.Node
	for _, l := range s.leavesOf(general.Restored(formula)) {
		if l.role == positive {
			conditions = append(conditions, s.positivity(l)...)
		}
	}
	s.Family = general
	var candidates []leaf
	for _, l := range s.leavesOf(formula) {
		if l.role == divisor {
			excluded, _ := s.zerosOf(l)
			maps.Copy(s.needed, excluded)
		}
		if l.role != positive {
			candidates = append(candidates, l)
		}
	}
	if !det {
		s.needPivots(formula)
	}
	conditions = slices.Concat(conditions, s.positiveBases(), s.belowOne())
	maps.DeleteFunc(s.needed, func(_ zero, p poly.Frac) bool { return s.isImplied(p) })
	for _, condition := range s.cover(candidates) {
		conditions = append(conditions, general.Restored(condition))
	}
	return conditions, cmp.Or(s.Ctx.Err(), s.calc.Err())
}

// threshold returns the largest number at which the shape or the formula changes.
func (s *solver) threshold(formula *expr.Node) (largest int) {
	e := s.Evaluator(family.Member{})
	note := func(n *expr.Node) {
		if value, err := e.Int(n); err == nil && (n.Op == expr.Number || n == s.Cols) {
			largest = max(largest, value)
		}
	}
	if s.Cols != nil {
		note(s.Cols)
	}
	formula.Walk(func(n *expr.Node) {
		if _, compares := tree.Negations[n.Op]; compares {
			n.Walk(note)
		}
	})
	return largest
}

// leavesOf returns those of a formula, and the needs of the entries.
func (s *solver) leavesOf(formula *expr.Node) (all []leaf) {
	for _, n := range s.Formulas() {
		all = append(all, s.leaves(leaf{node: n, role: summand})...)
	}
	return append(all, s.leaves(leaf{node: formula})...)
}

// values passes on each value that a leaf takes. It reports false if one is undefined.
func (s *solver) values(l leaf, visit func(member int, value poly.Frac)) (defined bool) {
	var within func(e *expr.Evaluator[poly.Frac], member int, ranges []*expr.Node) bool
	within = func(e *expr.Evaluator[poly.Frac], member int, ranges []*expr.Node) bool {
		// A condition about a counter has no value outside its range.
		if slices.ContainsFunc(l.unless, func(condition *expr.Node) bool {
			inRange := slices.ContainsFunc(ranges, func(n *expr.Node) bool {
				return slices.Contains(condition.Symbols(), n.Args[0].Name)
			})
			holds, err := e.Holds(condition)
			return holds && err == nil && !inRange
		}) {
			return true
		} else if len(ranges) == 0 {
			value, err := e.Eval(l.node)
			if err == nil {
				visit(member, value)
			}
			return err == nil
		}
		from, errFrom := e.Int(ranges[0].Args[1])
		to, errTo := e.Int(ranges[0].Args[2])
		defined := errFrom == nil && errTo == nil
		for k := from; k <= to && defined; k++ {
			e.SetInt(ranges[0].Args[0].Name, k)
			defined = within(e, member, ranges[1:])
		}
		return defined
	}
	for member, m := range s.members {
		e := s.Evaluator(m)
		for at := range m.Rows * m.Cols {
			e.SetInt("i", at/m.Cols+1)
			e.SetInt("j", at%m.Cols+1)
			if !within(e, member, l.ranges) {
				return false
			}
		}
	}
	return true
}

// zerosIn returns the irreducible factors of a numerator.
func (s *solver) zerosIn(member int, value poly.Frac) zeros {
	found := zeros{}
	_, factors, _ := s.Field.Factor(s.Field.Num(value))
	for _, x := range factors {
		found[zero{member, s.Field.Format(x.Base)}] = x.Base
	}
	return found
}

// zerosOf returns what it excludes that a leaf is not 0, and whether that can be assumed.
func (s *solver) zerosOf(l leaf) (found zeros, possible bool) {
	found, possible = zeros{}, true
	defined := s.values(l, func(member int, value poly.Frac) {
		possible = possible && !s.calc.IsZero(value)
		maps.Copy(found, s.zerosIn(member, value))
	})
	return found, possible && defined
}

// needPivots adds the zeros at which elimination would not give the formula.
func (s *solver) needPivots(formula *expr.Node) {
	for member, m := range s.members {
		bd, err := s.Evaluator(m).Matrix(formula, m.Rows, m.Cols)
		for at := 0; err == nil && at < m.Rows*m.Cols; at++ {
			i, j := at/m.Cols, at%m.Cols
			found, next := s.zerosIn(member, bd.At(i, j)), s.calc.Int(1)
			switch {
			case i > j && i+1 < m.Rows:
				next = bd.At(i+1, j)
			case i < j && j+1 < m.Cols:
				next = bd.At(i, j+1)
			case i != j:
				continue
			}
			if shared := s.zerosIn(member, next); !s.calc.IsZero(next) {
				maps.DeleteFunc(found, func(z zero, _ poly.Frac) bool { _, too := shared[z]; return too })
				maps.Copy(s.needed, found)
			}
		}
	}
}
