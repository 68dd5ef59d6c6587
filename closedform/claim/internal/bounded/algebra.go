package bounded

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/closedform/claim/internal/statement"
	"github.com/tnverify/tnverify/closedform/internal/formal"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/exact/surd"
	"github.com/tnverify/tnverify/internal/tree"
)

// byAlgebra decides an instance for all real values of its parameters.
func (k *checker) byAlgebra(ctx context.Context, in instance) (*Refutation, error) {
	g, err := in.readHypotheses(ctx)
	if err != nil || g.empty {
		return nil, err
	}
	d := decision{checker: k, instance: in, region: g, trace: g.trace}
	d.trace.everywhere, d.trace.noRoots = g.sign, true
	plain := algebra[poly.Frac]{d, d.trace, func(a poly.Frac) (poly.Frac, error) { return a, nil }}
	found, err := plain.decide(ctx)
	if errors.Is(err, exact.ErrNotInField) {
		roots := tracedRoots{surd.Over[poly.Frac](d.trace).Within(ctx, in.Limits), d.trace}
		found, err = algebra[surd.Number[poly.Frac]]{d, roots, roots.Embed}.decide(ctx)
	}
	if d.trace.noRoots = false; errors.Is(err, exact.ErrNotInField) {
		found, err = plain.decide(ctx)
	}
	if fault, ok := errors.AsType[*expr.Error](err); ok && errors.Is(err, expr.ErrNotInteger) &&
		!in.DependsOn(fault.Node, slices.Concat(in.Params, in.Sequences)...) {
		err = exact.ErrNotInField // a constant may be one in disguise; if not, the samples say so
	}
	return found, err
}

// decision is the work on one instance.
type decision struct {
	checker *checker
	instance
	region *region
	trace  *tracer
}

// algebra is a decision over a field built on its tracer.
type algebra[T any] struct {
	decision
	field exact.Field[T]
	lift  func(poly.Frac) (T, error)
}

func (a algebra[T]) decide(ctx context.Context) (*Refutation, error) {
	for {
		found, settled, err := a.shortcut(ctx)
		if err == nil && !settled {
			found, err = a.inEveryCell(ctx)
		}
		if !errors.Is(err, formal.ErrRestart) {
			return found, err
		}
	}
}

// shortcut settles the common cases with one symbolic computation.
func (a algebra[T]) shortcut(ctx context.Context) (found *Refutation, settled bool, err error) {
	switch {
	case a.Class == "":
		return a.generically(ctx)
	case a.If != nil:
		settled, err = a.bySteadySigns(ctx)
	}
	return nil, settled, err
}

func (a algebra[T]) on(ctx context.Context, s stratum) (comparison[T], error) {
	value := func(name string) (T, error) { return a.lift(s.value(a.trace.ring, name)) }
	e, err := statement.Bind(ctx, a.Instance, a.field, value)
	return comparison[T]{instance: a.instance, field: a.field, eval: e, trace: a.trace}, err
}

// generically checks an identity of rational functions. It leaves the instance
// unsettled if the formulas ask for signs, or the hypotheses admit no generic point.
func (a algebra[T]) generically(ctx context.Context) (found *Refutation, settled bool, err error) {
	c, err := a.on(ctx, stratum{})
	if err != nil {
		return nil, false, err
	}
	a.trace.start(nil)
	f, err := c.identity(ctx)
	switch {
	case errors.Is(err, exact.ErrSymbolic):
		return nil, false, nil
	case err != nil:
		return nil, false, err
	case f != nil:
		at, err := a.checker.confirm(ctx, a.region, f)
		if err != nil || at == nil {
			return nil, false, err
		}
		found, err = a.refutedBy(f, *at)
		return found, true, err
	}
	special := a.trace.relied.list
	if at, err := a.pointOff(ctx, special); err != nil || at == nil {
		return nil, false, err
	}
	exceptions, err := a.polesBelow(ctx)
	if err != nil {
		return nil, false, err
	}
	for _, w := range special {
		if excluded, err := a.excludes(ctx, w); err != nil {
			return nil, false, err
		} else if !excluded {
			exceptions = append(exceptions, Exception{Where: w.text + " = 0", Why: w.why, N: a.N})
		}
	}
	if len(exceptions) > 0 && (a.region.inPieces() || a.hidesLimit()) {
		return nil, false, nil // an exception might be a whole piece, or none at all
	}
	a.checker.except(exceptions...)
	a.checker.passes++
	return nil, true, nil
}

// hidesLimit reports whether a wall may be the q = 1 of qint(x, q), which divides there and yet has a value.
func (d decision) hidesLimit() bool {
	return tree.Has(func(n *expr.Node) bool {
		return (n.Builtin() == "qint" || n.Builtin() == "qbinomial") &&
			d.DependsOn(n.Args[0], slices.Concat(d.Params, d.Sequences)...)
	}, d.Formulas()...)
}

// pointOff finds a point that meets the hypotheses and lies on none of the walls:
// without one, a pass would be about nothing.
func (d decision) pointOff(ctx context.Context, special []wall) (*point, error) {
	for at := range d.checker.candidates(ctx, d.region, 0) {
		t, err := d.tryAt(ctx, at.point, hypothesesOnly)
		if err != nil && !unjudged(err) {
			return nil, err
		}
		if t.met && !slices.ContainsFunc(special, func(w wall) bool {
			return !d.region.avoids(w.factor) && d.signAt(ctx, at, w) == 0
		}) {
			return at.point, nil
		}
	}
	return nil, ctx.Err()
}

// signAt returns the sign of a wall's polynomial at a point, or 0 if it cannot tell.
func (d decision) signAt(ctx context.Context, at candidate, w wall) int {
	r, err := d.region.vanishing(w.factor)
	if err != nil {
		return 0
	}
	sign, _ := at.from.sign(ctx, goal{relation: r, rational: !d.trace.atoms.HasAtoms(w.base)}, at.point)
	return sign
}

// excludes returns true if the hypotheses keep off a wall, and false if points are seen on it or on both sides.
// When neither can be shown, algebra stops: an exception that is never met would mislead.
func (a algebra[T]) excludes(ctx context.Context, w wall) (bool, error) {
	if a.region.avoids(w.factor) {
		return true, nil
	}
	if a.checker.excepts(w.text + " = 0") {
		return false, nil
	}
	if !a.trace.atoms.HasAtoms(w.base) {
		if met, settled := a.meetsWall(ctx, w); settled {
			return !met, ctx.Err()
		}
	}
	// A change of sign shows a zero only between points that no hypothesis keeps apart.
	seen, nonzero := map[string]signs{}, false
	for at := range a.checker.candidates(ctx, a.region, 0) {
		if t, _ := a.tryAt(ctx, at.point, hypothesesOnly); !t.met {
			continue
		}
		sign, piece := a.signAt(ctx, at, w), a.pieceOf(ctx, at)
		if seen[piece] |= signOf(sign); seen[piece].mixed() {
			return false, nil
		}
		nonzero = nonzero || sign != 0
	}
	on, err := a.region.vanishing(w.factor)
	if err != nil {
		return false, err
	}
	for at := range a.checker.candidates(ctx, a.region, 0, on) {
		sign, err := at.from.sign(ctx, goal{relation: on}, at.point)
		if t, _ := a.tryAt(ctx, at.point, hypothesesOnly); t.met && nonzero && sign == 0 && err == nil {
			return false, nil
		}
	}
	return false, cmp.Or(ctx.Err(), error(beyondError("it cannot tell whether "+shortened(w.text)+" is ever 0")))
}

// pieceOf describes a point by the relations that it was picked to meet, and its side of what may not vanish.
func (d decision) pieceOf(ctx context.Context, at candidate) string {
	var piece strings.Builder
	for _, g := range at.from.goals {
		sign, _ := at.from.sign(ctx, g, at.point)
		fmt.Fprintf(&piece, "%p %d;", g.formula, sign)
	}
	for _, w := range d.region.nonzero.list {
		fmt.Fprint(&piece, d.signAt(ctx, at, w))
	}
	return piece.String()
}

func shortened(text string) string {
	const most = 60
	if len(text) > most {
		return strings.ToValidUTF8(text[:most], "") + "…"
	}
	return text
}

// bySteadySigns settles a class claim at once, when nothing that the class
// depends on can change its sign within the region.
func (a algebra[T]) bySteadySigns(ctx context.Context) (bool, error) {
	c, err := a.on(ctx, stratum{})
	if err != nil {
		return false, err
	}
	a.trace.start(nil)
	f, err := c.classInCells(ctx)()
	if _, limited := errors.AsType[*exact.LimitError](err); limited || errors.Is(err, formal.ErrRestart) {
		return false, err
	}
	if f != nil || err != nil || len(a.trace.unbounded) > 0 ||
		slices.ContainsFunc(a.trace.relied.list, func(w wall) bool { return !a.region.avoids(w.factor) }) {
		return false, ctx.Err() // the exploration will meet the same fault, and place it
	}
	at, err := a.pointOff(ctx, nil)
	if at != nil {
		a.checker.passes++
	}
	return at != nil, err
}
