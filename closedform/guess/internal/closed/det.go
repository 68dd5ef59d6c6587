package closed

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/internal/fit"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/internal/tree"
	"github.com/tnverify/tnverify/neville"
)

// determinant is the quantity det, which needs no BD.
type determinant struct{ *search }

func scalar[T any](value T, err error) (*exact.Matrix[T], error) {
	return exact.Build(1, 1, func(_, _ int) T { return value }), err
}

func (d determinant) exact(a *exact.Matrix[poly.Frac]) (*exact.Matrix[poly.Frac], error) {
	return scalar(fit.NewMinors(d.Ctx, d.Field, a).At(a.Rows(), 0, 0))
}

func (d determinant) sampled(a *exact.Matrix[*big.Rat]) (*exact.Matrix[*big.Rat], error) {
	return scalar(neville.Det(d.Ctx, exact.Q, a))
}

func (d determinant) formulas() (forms []Form, err error) {
	whole, err := d.piecewise(d.table(nil, func(k known, add func(poly.Frac, ...int)) { add(k.value.At(0, 0)) }))
	if err != nil {
		return nil, err
	} else if whole != nil {
		forms = append(forms, Form{Formula: whole})
	}
	if d.UsesOrder() || whole == nil {
		if product, err := d.ofPivots(); err != nil {
			return nil, err
		} else if product != nil {
			forms = append(forms, Form{Formula: product})
		}
	}
	if len(forms) == 0 {
		if forms, err = d.recurrence(minorRecurrence, "f(n)"); err != nil || forms != nil {
			return forms, err
		}
		return nil, &NoFit{Reason: fmt.Sprintf("up to order %d, no formula fits the determinant", d.reached)}
	}
	slices.SortStableFunc(forms, func(a, b Form) int { return len(a.Formula.String()) - len(b.Formula.String()) })
	return forms, nil
}

// ofPivots returns the product of the quotients of leading minors, or nil. Where
// the entries depend on n, those are simpler than the quotients of determinants.
func (d determinant) ofPivots() (*expr.Node, error) {
	c := exact.NewCalc(d.Field)
	complete := true
	t := d.table([]string{"i"}, func(k known, add func(poly.Frac, ...int)) {
		minors, before := fit.NewMinors(d.Ctx, d.Field, k.entries), c.Int(1)
		for i := 1; i <= k.Rows && complete; i++ {
			minor, err := minors.At(i, 0, 0)
			if complete = err == nil && !c.IsZero(minor); complete {
				add(c.Quo(minor, before), i)
			}
			before = minor
		}
	})
	if !complete || c.Err() != nil {
		return nil, d.Ctx.Err()
	}
	pivot, err := d.piecewise(t)
	if pivot == nil {
		return nil, err
	}
	counter := tree.Symbol("i")
	for _, name := range []string{"m", "l", "k"} {
		if fresh := tree.FreshName(name, d.Names(), pivot); fresh == name || counter.Name == "i" {
			counter = tree.Symbol(fresh)
		}
	}
	body := tree.Substitute(pivot, map[string]*expr.Node{"i": counter})
	return tree.Call("prod", counter, tree.Integer(1), tree.Symbol("n"), body), nil
}
