package neville

import (
	"context"
	"errors"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/fraction"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville/internal/modular"
	"github.com/tnverify/tnverify/neville/internal/scaled"
)

// halver returns the diagonal pivots of z and, below them, its multipliers. It
// returns the upper triangular matrix too, if it stayed on integer rows.
type halver func(ctx context.Context, z *scaled.Matrix) (*ratMatrix, *scaled.Matrix, error)

// decomposeRational is decomposePlain over Q, for the matrix a with the integers z.
func decomposeRational(ctx context.Context, a *ratMatrix, z *scaled.Matrix, lowerHalf halver) (*ratMatrix, error) {
	lower, u, err := lowerHalf(ctx, z)
	if err != nil {
		return nil, err
	}
	upper := lower
	if !isSymmetric(a) {
		// Aᵀ and Uᵀ have the same multipliers. Uᵀ is less work only if its entries are
		// much shorter, because they tend to grow faster.
		if u != nil && 4*u.Words() < z.Words() {
			z = u
		}
		if z, err = z.Transpose(ctx, span(0, a.Cols())); err != nil {
			return nil, err
		}
		if upper, _, err = lowerHalf(ctx, z); err != nil {
			return nil, transposed(err)
		}
	}
	return exact.Build(a.Rows(), a.Cols(), func(i, j int) *big.Rat {
		if i < j {
			return upper.At(j, i)
		}
		return lower.At(i, j)
	}), nil
}

func isSymmetric(a *ratMatrix) bool {
	if a.Rows() != a.Cols() {
		return false
	}
	for i := range a.Rows() {
		for j, x := range a.Row(i)[:i] {
			if y := a.At(j, i); x.Num().Cmp(y.Num()) != 0 || x.Denom().Cmp(y.Denom()) != 0 {
				return false
			}
		}
	}
	return true
}

// cheapestHalf is the halver that never fails with errRaceLost.
func cheapestHalf(ctx context.Context, z *scaled.Matrix) (*ratMatrix, *scaled.Matrix, error) {
	stages := min(z.Rows(), z.Cols())
	r := race(modular.ImagesCost(z, (z.Rows()-stages/2)*stages/2, modular.MinorBits(z)[stages-1]))
	if half, u, err := r.halfOnRows(ctx, z); !errors.Is(err, errRaceLost) {
		return half, u, err
	}
	if half, err := halfFromMinors(ctx, z); half != nil || err != nil {
		return half, nil, err
	}
	return noRace.halfOnRows(ctx, z)
}

// halfOnRows is the halver on integer rows.
func (r race) halfOnRows(ctx context.Context, z *scaled.Matrix) (*ratMatrix, *scaled.Matrix, error) {
	stages := min(z.Rows(), z.Cols())
	if r.lost(z.LeastWork(), stages) {
		return nil, nil, errRaceLost
	}
	w, half := z.Clone(), zeros(exact.Q, z.Rows(), stages)
	task := progress.Begin(ctx, "eliminating", stages)
	defer task.End()
	for k := range stages {
		task.Step()
		if r.lost(w.TakeWork(), stages-k) {
			return nil, nil, errRaceLost
		}
		rows := nonzeroRows(w, span(k, w.Rows()), k)
		if err := obstacle(rows, k); err != nil {
			return nil, nil, err
		}
		column := make([]*big.Rat, len(rows))
		column[0] = w.At(k, k)
		if err := w.Clear(ctx, rows, k, column); err != nil {
			return nil, nil, err
		}
		for p, value := range column {
			half.Set(k+p, k, value)
		}
	}
	return half, w, nil
}

// halfFromMinors finds the pivots and multipliers from the minors of z. It returns
// nil if a zero multiplier leaves the later pivots undetermined by them.
func halfFromMinors(ctx context.Context, z *scaled.Matrix) (*ratMatrix, error) {
	minors, err := modular.InitialMinors(ctx, z)
	if err != nil {
		return nil, err
	}
	last := len(minors) - 1
	var nonzero []int
	for i, minor := range minors[last] {
		if minor.Sign() != 0 {
			nonzero = append(nonzero, last+i)
		}
	}
	if err := obstacle(nonzero, last); err != nil || len(minors) < min(z.Rows(), z.Cols()) {
		return nil, err
	}
	// minor is M(i,k) of the package documentation, for the integers of z, and 1 where there is none.
	minor := func(i, k int) *big.Int {
		if k < 0 || k >= len(minors) || i < k || i >= z.Rows() {
			return big.NewInt(1)
		}
		return minors[k][i-k]
	}
	task := progress.Begin(ctx, "reducing the fractions", len(minors))
	defer task.End()
	// In a multiplier, M(i,k) stands under the minors beside it in its stage and on its diagonal. What it
	// shares with them is seldom long, and one GCD of its own length finds that.
	shared := make([][]*big.Int, len(minors))
	half := zeros(exact.Q, z.Rows(), len(minors))
	for k := range minors {
		shared[k] = make([]*big.Int, z.Rows())
		_ = parallel.For(ctx, z.Rows()-k, func(p int) {
			i := k + p
			beside := []*big.Int{minor(i-1, k), minor(i+1, k), minor(i-1, k-1), minor(i+1, k+1)}
			shared[k][i] = fraction.SharedWith(ctx, minor(i, k), beside)
		})
		err := parallel.For(ctx, z.Rows()-k, func(p int) {
			switch i := k + p; {
			case i == k:
				pivot := fraction.New(minor(k, k), minor(k-1, k-1))
				half.Set(k, k, fraction.Mul(pivot, fraction.Mul(z.RowScale(k), z.ColScale(k))))
			case minor(i, k).Sign() != 0:
				num := new(big.Int).Mul(minor(i, k), minor(i-2, k-1))
				den := new(big.Int).Mul(minor(i-1, k), minor(i-1, k-1))
				most := shared[k][i-1]
				if k > 0 {
					most = new(big.Int).Mul(most, shared[k-1][i-1])
				}
				g := fraction.GCD(den, fraction.GCD(num, most))
				multiplier := fraction.Coprime(num.Quo(num, g), den.Quo(den, g))
				half.Set(i, k, fraction.Mul(multiplier, fraction.Quo(z.RowScale(i), z.RowScale(i-1))))
			}
		})
		if err != nil {
			return nil, err
		}
		task.Step()
	}
	return half, nil
}
