package hypotheses

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
)

// role says what a formula needs of one of its parts.
type role int

const (
	factor   role = iota // the formula vanishes with it
	summand              // nothing
	divisor              // that it is not 0
	positive             // that it is positive
)

// leaf is a part of a formula that is not itself a product.
type leaf struct {
	node *expr.Node
	role role
	// The part is used unless one of these conditions holds.
	unless []*expr.Node
	// ranges are the sums and products around it, the outermost first.
	ranges []*expr.Node
}

var mirrored = map[expr.Op]expr.Op{expr.Greater: expr.Less, expr.GreaterEq: expr.LessEq, expr.LessEq: expr.GreaterEq}

func not(condition *expr.Node) *expr.Node {
	if opposite, ok := tree.Negations[condition.Op]; ok {
		return tree.Op(opposite, condition.Args...)
	}
	return tree.Op(expr.Not, condition)
}

func (l leaf) with(node *expr.Node, r role) leaf {
	l.node, l.role = node, r
	return l
}

func (l leaf) except(conditions ...*expr.Node) leaf {
	l.unless = slices.Concat(l.unless, conditions)
	// After the diagonal, a triangle is the side of it.
	for k, n := range l.unless {
		if l.unless[0].String() == "i == j" && (n.String() == "i > j" || n.String() == "i <= j") {
			l.unless[k] = expr.MustParse(strings.Replace(n.String(), "> ", ">= ", 1))
			l.unless = l.unless[1:]
			break
		}
	}
	return l
}

// isReal reports whether an exponent need not be an integer.
func (s *solver) isReal(exponent *expr.Node) bool {
	return slices.ContainsFunc(exponent.Free(), func(use *expr.Node) bool {
		return slices.Contains(s.Params, use.Name) || slices.Contains(s.Sequences, use.Name)
	})
}

var qFactorial = expr.MustParse("prod(s, 1, k, 1 - q^s)")

// branches returns the values of an if, each under its conditions.
func (l leaf) branches() (all []leaf) {
	args := l.node.Args
	for ; len(args) > 1; args = args[2:] {
		all = append(all, l.with(args[1], l.role).except(not(args[0])))
		l = l.except(args[0])
	}
	return append(all, l.with(args[0], l.role))
}

// leaves splits a part of a formula.
func (s *solver) leaves(l leaf) (all []leaf) {
	n := l.node
	add := func(parts ...leaf) {
		for _, part := range parts {
			all = append(all, s.leaves(part)...)
		}
	}
	switch name := n.Builtin(); {
	case l.role == positive:
		return append(s.leaves(l.with(n, summand)), l)
	case n.Op == expr.Mul || n.Op == expr.Neg:
		for _, argument := range n.Args {
			add(l.with(argument, l.role))
		}
	case n.Op == expr.Quo:
		add(l.with(n.Args[0], l.role), l.with(n.Args[1], divisor))
	case n.Op == expr.Pow && s.isReal(n.Args[1]), name == "sqrt", name == "gamma":
		add(l.with(n.Args[0], positive))
	case name == "beta":
		add(l.with(n.Args[0], positive), l.with(n.Args[1], positive))
	case n.Op == expr.Pow:
		// Where the exponent is 0 the base may be too, and where it is negative it divides.
		zero := tree.Integer(0)
		add(l.with(n.Args[0], summand), l.with(n.Args[0], l.role).except(s.compared(expr.LessEq, n.Args[1], zero)),
			l.with(n.Args[0], divisor).except(s.compared(expr.GreaterEq, n.Args[1], zero)))
	case name == "if":
		add(l.branches()...)
	case name == "prod" || name == "sum":
		inner := l.with(n.Args[3], l.role)
		if inner.ranges = append(slices.Clone(l.ranges), n); name == "sum" {
			inner.role, all = summand, append(all, l)
		}
		add(inner)
	case name == "rising" || name == "qpochhammer" || name == "qfactorial" || name == "qbinomial":
		// The expansion of a q-binomial has divisors that the function has not.
		all = append(all, l)
		if name == "qpochhammer" && n.Args[0].String() == n.Args[1].String() {
			add(l.with(tree.Substitute(qFactorial, map[string]*expr.Node{"q": n.Args[1], "k": n.Args[2]}), l.role))
		} else if name != "qbinomial" {
			add(l.with(s.fitter.Tidy(n.Expansion()), l.role))
		}
	default:
		all = append(all, l)
		if name == "log" || name == "qint" && s.isReal(n.Args[0]) {
			add(l.with(n.Args[len(n.Args)-1], positive))
		}
		for _, argument := range n.Args[n.Indices():] {
			if name != "det" {
				add(l.with(argument, summand))
			}
		}
	}
	return slices.DeleteFunc(all, func(l leaf) bool { return l.role == summand })
}

// compared returns a comparison with its terms on the sides where they are positive.
func (s *solver) compared(op expr.Op, a, b *expr.Node) *expr.Node {
	var terms [2][]*expr.Node
	var sort func(n *expr.Node, side int)
	sort = func(n *expr.Node, side int) {
		switch n.Op {
		case expr.Add, expr.Sub:
			sort(n.Args[0], side)
			sort(n.Args[1], side^int(n.Op-expr.Add))
		case expr.Neg:
			sort(n.Args[0], 1-side)
		default:
			terms[side] = append(terms[side], n)
		}
	}
	sort(s.fitter.Tidy(tree.Op(expr.Sub, a, b)), 0)
	sum := func(side int) *expr.Node { return cmp.Or(tree.Join(expr.Add, terms[side]), tree.Integer(0)) }
	sides := [2]*expr.Node{sum(0), sum(1)}
	// An index reads best on the left, and at its bound as an equation.
	if left := sides[0].Symbols(); !slices.Contains(left, "i") &&
		(!slices.Contains(left, "j") || slices.Contains(sides[1].Symbols(), "i")) {
		op, sides[0], sides[1] = mirrored[op], sides[1], sides[0]
	}
	condition := tree.Op(op, sides[:]...)
	if slices.Contains([]string{"i >= n", "j >= n", "i <= 1", "j <= 1"}, condition.String()) {
		condition.Op = expr.Equal
	}
	return condition
}

// quantified restates a leaf in a product with i or j for its counter, if it has no
// other use for that index. The result need not be equivalent. It is one more
// candidate, which is judged by what it excludes.
func (s *solver) quantified(l leaf, index string) (leaf, bool) {
	uses := func(n *expr.Node) bool { return slices.Contains(n.Symbols(), index) }
	if len(l.ranges) == 0 {
		return l, false
	}
	last, outer := l.ranges[len(l.ranges)-1], l.ranges[:len(l.ranges)-1]
	counter, from, to := last.Args[0], last.Args[1], last.Args[2]
	if uses(l.node) || uses(from) || slices.ContainsFunc(outer, func(n *expr.Node) bool {
		return uses(n.Args[1]) || uses(n.Args[2])
	}) {
		return l, false
	}
	// The index counts the factors from 1.
	value := s.fitter.Tidy(tree.Op(expr.Add, tree.Symbol(index), tree.Op(expr.Sub, from, tree.Integer(1))))
	at := func(n *expr.Node) *expr.Node {
		return s.fitter.Tidy(tree.Substitute(n, map[string]*expr.Node{counter.Name: value}))
	}
	result := leaf{node: at(l.node), role: l.role, ranges: outer}
	for _, condition := range l.unless {
		if !uses(condition) {
			result.unless = append(result.unless, at(condition))
		}
	}
	if uses(to) {
		return result, true
	}
	beyond := s.compared(expr.Greater, value, to)
	if even := s.compared(expr.GreaterEq, value,
		tree.Op(expr.Add, to, tree.Integer(1))); len(even.String()) < len(beyond.String()) {
		beyond = even
	}
	return result.except(beyond), true
}
