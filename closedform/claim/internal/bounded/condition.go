package bounded

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/linear"
	"github.com/tnverify/tnverify/closedform/claim/internal/statement"
	"github.com/tnverify/tnverify/closedform/internal/formal"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/internal/tree"
)

// relation compares a formula with 0, at one i and j.
type relation struct {
	formula *expr.Node
	op      expr.Op // Greater, GreaterEq, Equal or NotEqual
	i, j    int
	// value is the formula's, if algebra can write it without asking for a sign.
	value *poly.Frac
}

// condition holds where all its relations do, and one alternative of each choice.
// A choice without alternatives is false.
type condition struct {
	relations []relation
	choices   [][]condition
}

func known(holds bool) condition {
	if holds {
		return condition{}
	}
	return condition{choices: [][]condition{nil}}
}

func (c condition) always() bool { return len(c.relations)+len(c.choices) == 0 }

func (c condition) never() bool {
	return slices.ContainsFunc(c.choices, func(choice []condition) bool { return len(choice) == 0 })
}

func (c condition) and(d condition) condition {
	return condition{slices.Concat(c.relations, d.relations), slices.Concat(c.choices, d.choices)}
}

func (c condition) or(d condition) condition {
	switch {
	case c.always() || d.never():
		return c
	case d.always() || c.never():
		return d
	}
	return condition{choices: [][]condition{slices.Concat(c.alternatives(), d.alternatives())}}
}

func (c condition) alternatives() []condition {
	if len(c.relations) == 0 && len(c.choices) == 1 {
		return c.choices[0]
	}
	return []condition{c}
}

// branch returns relations that imply the condition, taking the chosen one of each count of alternatives.
func (c condition) branch(choose func(count int) int) []relation {
	all := slices.Clone(c.relations)
	for _, choice := range c.choices {
		if len(choice) > 0 {
			all = append(all, choice[choose(len(choice))].branch(choose)...)
		}
	}
	return all
}

// width is the most alternatives of one choice.
func (c condition) width() int {
	most := 1
	for _, choice := range c.choices {
		most = max(most, len(choice))
	}
	return most
}

func (c condition) hasEquation() bool {
	return slices.ContainsFunc(c.relations, relation.isEquation) ||
		slices.ContainsFunc(slices.Concat(c.choices...), condition.hasEquation)
}

func (r relation) isEquation() bool { return r.op == expr.Equal }

// with returns another comparison of the same formula.
func (r relation) with(op expr.Op) relation {
	r.op = op
	return r
}

// admits reports whether the relation holds where its formula has this sign.
func (r relation) admits(sign int) bool {
	return sign > 0 && r.op != expr.Equal || sign < 0 && r.op == expr.NotEqual ||
		sign == 0 && (r.op == expr.Equal || r.op == expr.GreaterEq)
}

// rows returns the relation as linear inequalities in its monomials, if it is a polynomial.
func (r relation) rows(over ring) []linear.Row {
	if r.value == nil || r.op == expr.NotEqual {
		return nil
	}
	form, ok := over.linearized(*r.value)
	switch {
	case !ok:
		return nil
	case r.op == expr.Equal:
		return []linear.Row{{Form: form}, {Form: form.Times(big.NewRat(-1, 1))}}
	}
	return []linear.Row{{Form: form, Strict: r.op == expr.Greater}}
}

// conditionReader takes formulas apart into relations, deciding whatever the indices decide.
type conditionReader struct {
	instance
	eval *expr.Evaluator[poly.Frac]
	i, j int
	err  error
}

// readCondition returns the conjunction of formulas, each for all i and j.
func (in instance) readCondition(ctx context.Context, t *tracer, formulas ...*expr.Node) (condition, error) {
	t.start(nil)
	e, err := statement.Bind(ctx, in.Instance, exact.Field[poly.Frac](t), t.variable)
	if err != nil {
		return condition{}, err
	}
	r, all := conditionReader{instance: in, eval: e}, condition{}
	for formula, at := range statement.EachCondition(in.Instance, e, formulas) {
		r.i, r.j = at[0], at[1]
		one := r.read(formula, true)
		all.relations, all.choices = append(all.relations, one.relations...), append(all.choices, one.choices...)
		if r.err != nil {
			break
		}
	}
	return all, r.err
}

// decide evaluates a formula's truth, if that is the same for all parameters.
func (r *conditionReader) decide(formula *expr.Node) (holds, decided bool) {
	holds, err := r.eval.Holds(formula)
	r.keep(err)
	return holds, err == nil
}

// keep remembers an error, unless it only says that algebra has no value to give.
func (r *conditionReader) keep(err error) {
	if r.err == nil && !statement.Undefined(err) && !beyondAlgebra(err) && !errors.Is(err, formal.ErrRestart) {
		r.err = err
	}
}

// read returns the condition under which a formula's truth is the wanted one.
func (r *conditionReader) read(n *expr.Node, wanted bool) condition {
	if holds, decided := r.decide(n); decided || r.err != nil {
		return known(holds == wanted)
	}
	join := condition.or
	if wanted != (n.Op == expr.Or) {
		join = condition.and
	}
	switch _, compares := tree.Negations[n.Op]; {
	case compares:
		return r.compare(n.Op, n.Args[0], n.Args[1], wanted)
	case n.Op == expr.Not:
		return r.read(n.Args[0], !wanted)
	case n.Op == expr.And, n.Op == expr.Or, n.Op == expr.Mul:
		return join(r.read(n.Args[0], wanted), r.read(n.Args[1], wanted))
	case n.Op == expr.Symbol && r.Definition(n.Name) != nil:
		return r.read(r.Definition(n.Name), wanted)
	case n.Op == expr.Call && n.Name == "if":
		return r.readCases(n.Args, wanted)
	case n.Op == expr.Call && n.Name == "prod":
		from, fromErr := r.eval.Int(n.Args[1])
		to, toErr := r.eval.Int(n.Args[2])
		if fromErr == nil && toErr == nil {
			all := known(wanted)
			for k := from; k <= to; k++ {
				term := tree.Substitute(n.Args[3], map[string]*expr.Node{n.Args[0].Name: tree.Integer(k)})
				all = join(all, r.read(term, wanted))
			}
			return all
		}
	}
	return r.compare(expr.NotEqual, n, tree.Integer(0), wanted)
}

func (r *conditionReader) readCases(args []*expr.Node, wanted bool) condition {
	if len(args) == 1 {
		return r.read(args[0], wanted)
	}
	switch taken := r.read(args[0], true); {
	case taken.always():
		return r.read(args[1], wanted)
	case taken.never():
		return r.readCases(args[2:], wanted)
	default:
		return taken.and(r.read(args[1], wanted)).or(r.read(args[0], false).and(r.readCases(args[2:], wanted)))
	}
}

func (r *conditionReader) compare(op expr.Op, left, right *expr.Node, wanted bool) condition {
	if !wanted {
		op = tree.Negations[op]
	}
	if op == expr.Less || op == expr.LessEq {
		op, left, right = op+expr.Greater-expr.Less, right, left
	}
	found := relation{formula: tree.Op(expr.Sub, left, right), op: op, i: r.i, j: r.j}
	value, err := r.eval.Eval(found.formula)
	if r.keep(err); err == nil {
		found.value = &value
	}
	return condition{relations: []relation{found}}
}

// reversed returns the relation that the formula is negative.
func (r relation) reversed(over ring) relation {
	r.formula, r.op = tree.Op(expr.Neg, r.formula), expr.Greater
	if r.value != nil {
		r.value = new(exact.NewCalc[poly.Frac](over.Field).Neg(*r.value))
	}
	return r
}

// nearOpenEnds returns, for each side of 0 that a strict relation allows, relations that keep its formula just there.
func (r relation) nearOpenEnds(over ring) (sides [][]relation) {
	margin := big.NewRat(1, 1<<40)
	for sign, side := range []relation{r.reversed(over), r.with(expr.Greater)} {
		if r.admits(0) || !r.admits(2*sign-1) {
			continue
		}
		near := side.reversed(over)
		near.formula = tree.Op(expr.Add, near.formula, tree.Number(margin))
		if c := exact.NewCalc[poly.Frac](over.Field); near.value != nil {
			near.value = new(c.Add(*near.value, c.Rat(margin)))
		}
		sides = append(sides, []relation{side, near})
	}
	return sides
}
