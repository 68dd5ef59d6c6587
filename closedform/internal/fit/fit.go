// Package fit finds a formula for a function of some integer indices, from a
// table of its values. It knows nothing of claims. It searches by heuristics,
// so its callers must confirm or prove what it returns.
//
// The formulas sought are products. So each value is split into irreducible
// factors (value.go), and a formula becomes a sum: the multiplicity of each
// factor at each point must be an integer combination of the multiplicities of
// patterns (term.go), such as t(i) - t(j), its product over a range, or (i + j)!.
// The factors themselves suggest the patterns (shapes.go, tracks.go,
// sequences.go), and linear algebra finds a short combination (solve.go).
//
// What that leaves may be a rational function of the indices (rational.go), or
// have a formula for the ratios of its neighbours (nested.go). Failing all that,
// the table is cut into pieces (pieces.go).
package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
)

// MaxIndices is the most indices that a table may have.
const MaxIndices = 5

// ErrNoFit means that no formula was found. There may still be one.
var ErrNoFit = errors.New("no formula fits")

// Point is one value of a function. The names of its variables must be formulas,
// such as q, t(3), exp(t(3)), q^a or gamma(a).
type Point struct {
	At    []int
	Value poly.Frac
}

// Table is a function on a solid piece of the integer grid, in which each index
// takes some five values or more. Of indices that determine each other, a formula
// uses the one that is named first.
type Table struct {
	Indices []string
	Points  []Point
}

// Hints say what the matrix behind a table is made of. All may be left out.
type Hints struct {
	// Taken lists names that the counter of a product must not have.
	Taken []string
	// Bases are numbers b for which b^i and b^i - 1 may occur. 2 always may.
	Bases []*big.Rat
	// QNumbers asks for qint(k, q), which has a value at q = 1, rather than 1 - q^k.
	QNumbers bool
}

// Fitter looks for formulas. It is for one goroutine.
type Fitter struct {
	calc   *exact.Calc[poly.Frac]
	ctx    context.Context
	field  *poly.Field
	limits exact.Limits
	hints  Hints
	err    error

	keys map[string]*key
	// divisors are the numbers that others are split by.
	divisors []*key
	// sequences holds the families for the factors in some variables, by their names.
	sequences map[string][]*sequence
	// centre is a typical value of each index of the current table.
	centre map[string]*big.Rat
	// top is the highest order in it.
	top int
	// work is what a search may still spend, in units of about 50 ns.
	work int
	// singly is true in the fitter of a [Progression].
	singly bool
}

// New returns a Fitter that stops when ctx ends. Its own steps are small, so only
// limits above the defaults matter.
func New(ctx context.Context, limits exact.Limits, hints Hints) *Fitter {
	limits = exact.Limits{Terms: max(limits.Terms, exact.DefaultLimits().Terms)}.OrDefaults()
	field := poly.NewField(context.WithoutCancel(ctx), limits)
	f := &Fitter{calc: exact.NewCalc(field), ctx: ctx, field: field, limits: limits, hints: hints,
		keys: map[string]*key{}}
	f.sequences = map[string][]*sequence{"": f.numberSequences()}
	return f
}

// second is about a second's work. Counting it keeps results the same on any machine.
const second = 20_000_000

// spend counts work, and reports whether the search may go on.
func (f *Fitter) spend(work int) bool {
	f.work -= work
	return f.work >= 0 && f.failure() == nil
}

// oneTerm returns one formula, without cases, that gives every value of t.
func (f *Fitter) oneTerm(t Table, work int) (*expr.Node, error) {
	return f.search(t, func(t table) (string, bool) {
		f.work = work
		found, ok := f.product(t, thorough)
		return f.writer(t).term(found), ok
	})
}

// Progression returns a formula in one index that has the values of two formulas or more, the first at from.
// It is for formulas that hold other indices as symbols. So its factors are single, and none is a product over a
// range; their integers may move by steps of any size; and a difference is written as it is positive for large symbols.
func Progression(ctx context.Context, limits exact.Limits, index string, from int, of []*expr.Node) (*expr.Node, error) {
	f, t := New(ctx, limits, Hints{}), Table{Indices: []string{index}}
	f.singly = true
	for k, n := range of {
		t.Points = append(t.Points, Point{[]int{from + k}, f.polynomialOf(n)})
	}
	// The powers of a large prime would not be seen as such.
	if growth, _, err := f.field.Factor(f.calc.Quo(t.Points[1].Value, t.Points[0].Value)); err == nil {
		f.addDivisors(f.split(f.calc.Rat(growth)))
	}
	return f.oneTerm(t, second/8)
}

// Piecewise returns a formula that gives every value of t, with cases if need be:
// for regions of zeros, edges, the sides of a line, or the parity of an index.
func (f *Fitter) Piecewise(t Table) (*expr.Node, error) {
	return f.search(t, func(t table) (string, bool) {
		// Cases are tried briefly before the dearer methods, and at length after them.
		for _, round := range []struct {
			effort      effort
			depth, work int
		}{
			{quick, 0, 2 * second}, {quick, maxCaseDepth, second / 4},
			{thorough, 0, 2 * second}, {quick, maxCaseDepth, 2 * second}, {thorough, 2, second},
		} {
			fit := f.cases
			if f.work = round.work; round.depth == 0 {
				fit = f.pieces
			}
			if text, ok := fit(t.reduced(), round.effort, round.depth); ok {
				return text, true
			}
		}
		return "", false
	})
}

func (f *Fitter) search(given Table, find func(table) (string, bool)) (*expr.Node, error) {
	if len(given.Indices) > MaxIndices || len(given.Points) == 0 {
		return nil, fmt.Errorf("%w a table of %d points in %d indices", ErrNoFit, len(given.Points), len(given.Indices))
	}
	var t table
	var total position
	f.top = minTop
	for _, p := range given.Points {
		x := point{value: f.split(p.Value)}
		copy(x.at[:], p.At)
		x.order = slices.Max(x.at[:])
		f.top = max(f.top, x.order)
		t.points = append(t.points, x)
		for v, index := range x.at {
			total[v] += index
		}
	}
	f.centre = map[string]*big.Rat{}
	for v, name := range given.Indices {
		t.axes, t.indices[v] = append(t.axes, v), f.field.Var(name)
		f.centre[name] = big.NewRat(int64(total[v]), int64(len(t.points)))
	}
	text, ok := find(t)
	if err := f.failure(); err != nil || !ok {
		return nil, cmp.Or(err, ErrNoFit)
	}
	return f.parse(text), f.failure()
}

// failure returns the first error so far. No result counts unless it is nil.
func (f *Fitter) failure() error { return cmp.Or(f.ctx.Err(), f.err, f.calc.Err()) }

func (f *Fitter) note(err error) { f.err = cmp.Or(f.err, err) }

// effort says which methods a search may use.
type effort int

const (
	quick    effort = iota // patterns, and nested products in one index
	thorough               // rational functions, and nested products in any
)

// product fits a table with one term.
func (f *Fitter) product(t table, e effort) (term, bool) {
	nonzero := t.where(func(p point) bool { return p.value.sign != 0 })
	f.spend(300 * len(t.points))
	if len(nonzero.points) == 0 {
		return zeroTerm, true
	}
	nesting := maxNesting
	if e == quick && len(t.axes) > 1 || f.singly {
		nesting = 0
	}
	found, ok := f.factors(nonzero, e, nesting)
	if ok {
		found, ok = f.signed(found, nonzero)
	}
	return found, ok && len(t.where(found.misses).points) == 0
}

// factors fits a table without zeros, but for its signs.
func (f *Fitter) factors(t table, e effort, nesting int) (term, bool) {
	if t = t.reduced(); !f.spend(100 * len(t.points)) {
		return nil, false
	}
	found, t := f.byShapes(t)
	if e == quick && nesting == 0 && f.isHopeless(t) {
		return nil, false
	}
	simple, rest := f.bySequences(t)
	if len(rest.keys()) == 0 {
		return append(found, simple...), true
	} else if more, ok := f.nested(t.reduced(), quick, nesting); ok || e == quick {
		return append(found, more...), ok
	}
	more, ok := f.rational(rest.reduced())
	if !ok {
		more, ok = f.nested(rest.reduced(), thorough, min(nesting, 1))
	}
	return slices.Concat(found, simple, more), ok
}
