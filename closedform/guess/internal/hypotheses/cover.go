package hypotheses

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
)

// against compares a formula with 0, as in t(i) != t(j), x < 1 and a > -1.
func against(op expr.Op, n *expr.Node) *expr.Node {
	switch simple := (n.Op == expr.Add || n.Op == expr.Sub) && n.Args[0].Op != expr.Add && n.Args[0].Op != expr.Sub; {
	case simple && n.Op == expr.Add && n.Args[1].Op == expr.Number:
		return tree.Op(op, n.Args[0], tree.Op(expr.Neg, n.Args[1]))
	case !simple || n.Op == expr.Add:
		return tree.Op(op, n, tree.Integer(0))
	case n.Args[0].Op != expr.Number:
		return tree.Op(op, n.Args...)
	case op == expr.Greater:
		op = expr.Less
	}
	return tree.Op(op, n.Args[1], n.Args[0])
}

// guarded returns a condition that is asked only where the leaf is used.
func (l leaf) guarded(condition *expr.Node) *expr.Node {
	counted := func(n *expr.Node) bool {
		return slices.ContainsFunc(l.ranges, func(r *expr.Node) bool {
			return slices.Contains(n.Symbols(), r.Args[0].Name)
		})
	}
	either := func(inside bool) {
		guards := slices.DeleteFunc(slices.Clone(l.unless), func(n *expr.Node) bool { return counted(n) != inside })
		condition = tree.Join(expr.Or, append(guards, condition))
	}
	either(true)
	// A product of conditions is true if all are. One of values is simpler to read.
	nonzero := len(l.ranges) > 0 && condition.Op == expr.NotEqual
	if nonzero {
		condition = l.node
	}
	for _, r := range slices.Backward(l.ranges) {
		condition = tree.Call("prod", r.Args[0], r.Args[1], r.Args[2], condition)
	}
	if nonzero {
		condition = tree.Op(expr.NotEqual, condition, tree.Integer(0))
	}
	either(false)
	return condition
}

// candidate is a hypothesis, with the needed zeros that it excludes and the number of others.
type candidate struct {
	condition *expr.Node
	excludes  zeros
	excess    int
}

// impossible is the excess of a hypothesis that can never be met.
const impossible = 1 << 20

func (s *solver) candidate(l leaf) (c candidate) {
	var possible bool
	if c.excludes, possible = s.zerosOf(l); !possible {
		c.excess = impossible
	}
	for z, p := range c.excludes {
		if _, needed := s.needed[z]; !needed {
			// It would be pedantic to spare the first order or two.
			if delete(c.excludes, z); !s.isImplied(p) && s.members[z.member].Order > 2 {
				c.excess++
			}
		}
	}
	c.condition = l.guarded(against(expr.NotEqual, l.node))
	return c
}

// variants returns hypotheses about a leaf, with the guards that spare something
// needless and no others.
func (s *solver) variants(l leaf) (all []candidate) {
	best := s.candidate(l)
	if len(best.excludes) == 0 {
		return nil
	}
	for _, index := range []string{"j", "i"} {
		if plain, ok := s.quantified(l, index); ok && all == nil {
			all = s.variants(plain)
		}
	}
	lastColumn := tree.Op(expr.Equal, tree.Symbol("j"), cmp.Or(s.Cols, tree.Symbol("n")))
	for _, guard := range append(slices.Clone(edges), lastColumn) {
		if best.excess == 0 {
			break
		} else if c := s.candidate(l.except(guard)); c.excess < best.excess && len(c.excludes) == len(best.excludes) {
			l, best = l.except(guard), c
		}
	}
	for k := len(l.unless) - 1; k >= 0; k-- {
		fewer := l
		fewer.unless = slices.Delete(slices.Clone(l.unless), k, k+1)
		if c := s.candidate(fewer); c.excess <= best.excess {
			l, best = fewer, c
		}
	}
	if best.excess < impossible {
		all = append(all, best)
	}
	return all
}

// edges are guards that a formula may not have: the last multiplier of a column may vanish, for one.
var edges = []*expr.Node{expr.MustParse("i <= j"), expr.MustParse("i == 1"), expr.MustParse("i == n")}

// products are what a reader, and a prover, would have to take apart.
var products = regexp.MustCompile(`\b(prod|rising|qpochhammer|qfactorial|q?binomial)\(`)

// cover chooses hypotheses that exclude all that is needed. It starts with every
// candidate, and drops those that the others imply, the least wanted first.
func (s *solver) cover(leaves []leaf) (conditions []*expr.Node) {
	var all []candidate
	counts := map[zero]int{}
	for _, l := range leaves {
		if len(s.needed) > 0 {
			all = append(all, s.variants(l)...)
		}
	}
	for _, c := range all {
		for z := range c.excludes {
			counts[z]++
		}
	}
	rank := func(c candidate) []int {
		text := c.condition.String()
		return []int{min(len(products.FindString(text)), 1), min(c.excess, 1), -len(c.excludes), len(text),
			strings.Count(text, "j")}
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return slices.Compare(rank(a), rank(b)) })
	for _, c := range slices.Backward(all) {
		if slices.ContainsFunc(slices.Collect(maps.Keys(c.excludes)), func(z zero) bool { return counts[z] == 1 }) {
			conditions = append(conditions, c.condition)
			continue
		}
		for z := range c.excludes {
			counts[z]--
		}
	}
	slices.Reverse(conditions)
	return conditions
}
