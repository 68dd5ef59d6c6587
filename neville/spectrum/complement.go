package spectrum

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/neville"
)

// lowRankZeros returns the range of the values that are zero, if their vectors are better
// found as those orthogonal to the others. Otherwise it is empty.
func (s *vectorFinder) lowRankZeros(values []Complex) (first, end int) {
	first = slices.IndexFunc(values, Complex.isZero)
	for end = first; end >= 0 && end < len(values) && values[end].isZero(); {
		end++
	}
	if count := end - first; count == 0 || count == len(values) || len(values) < leastDiagonalized ||
		!s.singular && (count == 1 || !s.isSymmetric(1)) {
		return 0, 0
	}
	return first, end
}

// complement returns so many vectors that are orthogonal to the given real ones and to each
// other. They are those that exact algebra would choose: vector j is the projection of unit
// vector j on those that start with j zeros. If the rows of V from j on have the Gram matrix G,
// that is eⱼ - V·G⁻¹·(row j).
func (s *vectorFinder) complement(f *ball.Field, others [][]Complex, count int) ([][]Complex, error) {
	c, n, rank := newPlane(f), len(others[0]), len(others)
	v := exact.Build(n, rank, func(i, k int) ball.Ball { return others[k][i].Re })
	gram, vectors := exact.Build(rank, rank, func(_, _ int) ball.Ball { return ball.Ball{} }), make([][]Complex, count)
	for j := n - 1; j >= 0 && s.ctx.Err() == nil; j-- {
		gram = exact.Build(rank, rank, func(k, l int) ball.Ball { return c.Add(gram.At(k, l), c.Mul(v.At(j, k), v.At(j, l))) })
		if j >= count {
			continue
		}
		solution, err := neville.Solve(s.ctx, f, gram, v.Row(j))
		if _, singular := errors.AsType[*neville.SingularError](err); singular || errors.Is(err, exact.ErrPrecision) {
			return nil, doubt{errComponent, j}
		}
		weights, err := onRealLine(solution, err)
		if err != nil {
			return nil, err
		}
		vectors[j] = make([]Complex, n)
		for i := j; i < n; i++ {
			vectors[j][i] = c.dot(v.Row(i), weights).neg()
		}
		if vectors[j][j].Re = c.Add(vectors[j][j].Re, f.One()); vectors[j][j].mayBeZero() {
			return nil, cmp.Or(c.Err(), error(doubt{errComponent, j}))
		}
	}
	return vectors, cmp.Or(c.Err(), s.ctx.Err())
}

func provesNothing(int, piece, *big.Rat) (bool, error) { return false, nil }
