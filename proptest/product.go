package proptest

import (
	"context"
	"fmt"
	"math/big"
	"math/rand"

	"gonum.org/v1/gonum/mat"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/float64impl"
	"github.com/tnverify/tnverify/neville"
)

// Product asks for the BD of the product of two matrices, from theirs. Only zeros may follow
// a zero multiplier in it. It is not among [Ops], since it takes a second BD, [Case.Times].
const Product = Op(answer.Product)

// Float64Product returns this module's own algorithm, for [Implementation.Product].
func Float64Product(ctx context.Context) func(a, b *mat.Dense) (*mat.Dense, error) {
	return func(a, b *mat.Dense) (*mat.Dense, error) {
		left, err := float64impl.New(a)
		if err != nil {
			return nil, err
		}
		right, err := float64impl.New(b)
		if err != nil {
			return nil, err
		}
		product, err := left.Mul(ctx, right)
		if err != nil {
			return nil, err
		}
		return product.Entries()
	}
}

// exactProduct returns the BD that elimination gives for the product of a case's two matrices.
func exactProduct(ctx context.Context, c Case) (*exact.Matrix[*big.Rat], error) {
	if c.Times == nil {
		return nil, fmt.Errorf("%w: the case has no second factor", exact.ErrShape)
	}
	var matrices []*exact.Matrix[*big.Rat]
	for _, bd := range []*mat.Dense{c.BD, c.Times} {
		array, err := fractions(bd)
		if err == nil {
			array, err = exactAnswer(ctx, Expand, array, nil)
		}
		if err != nil {
			return nil, err
		}
		matrices = append(matrices, array)
	}
	product, err := exact.Product(ctx, exact.Q, matrices[0], matrices[1])
	if err != nil {
		return nil, err
	}
	bd, err := neville.Decompose(ctx, exact.Q, product)
	return bd.Matrix(), err
}

// withSecondFactor adds a random BD to a case, and narrows the exponents of both until the
// answer fits. The BD of a product can range more widely than either factor.
func (c Case) withSecondFactor(rng *rand.Rand) Case {
	shape := Shape{MinOrder: c.order(), MaxOrder: c.order()}
	second, everywhere := shape.draw(rng), func(int, int) bool { return true }
	for _, narrow := range []func(float64) float64{halveExponent, halveExponent, halveExponent, toOne} {
		if c.Times = second.BD; c.productFits() {
			return c
		}
		c, _ = shape.simplify(c, everywhere, narrow)
		second, _ = shape.simplify(second, everywhere, narrow)
	}
	c.Times = second.BD
	return c
}

// productFits only screens cases; the answer that is graded against is exact.
func (c Case) productFits() bool {
	_, err := Float64Product(context.Background())(c.BD, c.Times)
	return err == nil
}

// simplerProducts simplifies either factor.
func (s Shape) simplerProducts(c Case) []candidate[Case] {
	var list []candidate[Case]
	swapped := func(c Case) Case { return Case{BD: c.Times, Times: c.BD, RHS: c.RHS} }
	for side, start := range []Case{c, swapped(c)} {
		for _, build := range s.simpler(start) {
			list = append(list, func() (Case, bool) {
				next, valid := build()
				if side == 1 {
					next = swapped(next)
				}
				return next, valid && next.productFits()
			})
		}
	}
	return list
}
