package modular

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
)

// Core is a nonsingular submatrix whose columns are the leftmost that will do.
type Core struct {
	Rows, Cols []int
	// Free lists other columns, and Weights gives each as a combination of the Cols.
	Free    []int
	Weights []Solution
}

// FindCore returns the largest core. If that is proved by its size alone, it has the other
// columns only when they are asked for.
func FindCore(ctx context.Context, z Matrix, withFree bool) (*Core, error) {
	return untilLucky(ctx, z, func(f *factors) (*Core, error) {
		var free []int
		for j := 0; j < z.Cols() && (withFree || len(f.cols) < z.Rows()); j++ {
			if _, inCore := slices.BinarySearch(f.cols, j); !inCore {
				free = append(free, j)
			}
		}
		return f.span(ctx, z, free)
	})
}

// untilLucky eliminates modulo one prime after another, until use finds nothing inconsistent.
// That happens unless the prime divides one particular minor, which is not zero.
func untilLucky[R any](ctx context.Context, z Matrix, use func(*factors) (R, error)) (result R, err error) {
	for count := 1; ; count++ {
		primes, err := firstPrimes(ctx, count)
		if err != nil {
			return result, err
		}
		task := progress.Begin(ctx, "eliminating modulo a prime", z.Cols())
		f := factor(ctx, primes[count-1], z, task)
		if task.End(); ctx.Err() != nil {
			return result, ctx.Err()
		}
		if result, err = use(f); !errors.Is(err, errInconsistent) {
			return result, err
		}
	}
}

// span proves that each free column is a combination of the core's columns to its left.
func (f *factors) span(ctx context.Context, z Matrix, free []int) (*Core, error) {
	core := &Core{Rows: f.rows[:len(f.cols)], Cols: f.cols, Free: free}
	sides := make([][]*big.Int, len(free))
	for q, j := range free {
		for i := range z.Rows() {
			sides[q] = append(sides[q], z.Int(i, j))
		}
	}
	var err error
	core.Weights, err = f.lift(ctx, z, sides)
	for q := 0; q < len(free) && err == nil; q++ {
		if before, _ := slices.BinarySearch(f.cols, free[q]); longest(core.Weights[q].Num[before:]) > 0 {
			err = errInconsistent
		}
	}
	return core, err
}

// Solve solves z·x = b for a square z and each of the sides b. It also counts the leading columns
// of z that are linearly independent. Unless all are, there are no solutions.
func Solve(ctx context.Context, z Matrix, sides [][]*big.Int) (solutions []Solution, independent int, err error) {
	solutions, err = untilLucky(ctx, z, func(f *factors) ([]Solution, error) {
		for independent = 0; independent < len(f.cols) && f.cols[independent] == independent; {
			independent++
		}
		if independent == z.Cols() {
			return f.lift(ctx, z, sides)
		}
		_, err := f.leading(independent).span(ctx, z, []int{independent})
		return nil, err
	})
	return solutions, independent, err
}

// Divisor returns a divisor of the determinant of z, which is zero only if that is. By Cramer's
// rule the denominator of any solution is one, and for most matrices it is nearly all of it.
func Divisor(ctx context.Context, z Matrix) (*big.Int, error) {
	// The choice affects only how large the divisor is.
	b, random := make([]*big.Int, z.Rows()), rand.New(rand.NewPCG(1, 1))
	for i := range b {
		b[i] = big.NewInt(random.Int64N(1 << 30))
	}
	solutions, independent, err := Solve(ctx, z, [][]*big.Int{b})
	if err != nil || independent < z.Cols() {
		return new(big.Int), err
	}
	return solutions[0].Den, nil
}

// Det returns the determinant of z from a positive divisor of it, and the last of [MinorBits].
// Only their quotient is put together from images.
func Det(ctx context.Context, z Matrix, divisor *big.Int, size int) (*big.Int, error) {
	primes, err := primesAvoiding(ctx, primesFor(size-divisor.BitLen()+1), divisor)
	if err != nil {
		return nil, err
	}
	task := progress.Begin(ctx, "the determinant modulo primes", len(primes))
	defer task.End()
	quotients := make([]uint64, len(primes))
	err = parallel.For(ctx, len(primes), func(t int) {
		p := primes[t]
		quotients[t] = p.Mul(factor(ctx, p, z, nil).det, p.Inverse(p.Reduce(divisor)))
		task.Step()
	})
	if err != nil {
		return nil, err
	}
	det := newBasis(primes).lift(func(t int) uint64 { return quotients[t] })
	return det.Mul(det, divisor), nil
}
