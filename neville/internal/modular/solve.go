package modular

import (
	"context"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/internal/parallel"
)

// Solution solves A·X = B by Cramer's rule: X = Numerators/Det.
type Solution struct {
	Det *big.Int
	// Numerators is nil if Det is zero.
	Numerators [][]*big.Int
	// Independent counts the leading columns of A that are linearly independent.
	Independent int
}

// residues is a Solution modulo a prime, with X in place of the numerators.
type residues struct {
	prime       prime
	det         uint64
	x           [][]uint64
	independent int
}

// Solve solves the system z = [A B], where A is square. B may have no columns.
func Solve(ctx context.Context, z Matrix) (*Solution, error) {
	n := z.Rows()
	needed := primesNeeded(z)[n-1]
	var images []residues // those in which A is nonsingular
	solution := &Solution{Det: new(big.Int)}
	for tried := 0; len(images) < needed; {
		primes, err := firstPrimes(ctx, tried+needed-len(images))
		if err != nil {
			return nil, err
		}
		batch := make([]residues, len(primes)-tried)
		if err := parallel.For(ctx, len(batch), func(t int) { batch[t] = solve(ctx, primes[tried+t], z) }); err != nil {
			return nil, err
		}
		tried = len(primes)
		for _, image := range batch {
			// No nonzero minor vanishes modulo all of the first batch, so the best image is right.
			solution.Independent = max(solution.Independent, image.independent)
		}
		if solution.Independent < n {
			return solution, nil
		}
		images = append(images, slices.DeleteFunc(batch, func(image residues) bool { return image.det == 0 })...)
	}
	return solution, solution.lift(ctx, images, z.Cols()-n)
}

func (s *Solution) lift(ctx context.Context, images []residues, cols int) error {
	primes := make([]prime, len(images))
	for t, image := range images {
		primes[t] = image.prime
	}
	b := newBasis(primes)
	s.Det = b.lift(func(t int) uint64 { return images[t].det })
	for range s.Independent {
		s.Numerators = append(s.Numerators, make([]*big.Int, cols))
	}
	return parallel.Grid(ctx, len(s.Numerators), cols, func(i, j int) {
		s.Numerators[i][j] = b.lift(func(t int) uint64 { return primes[t].Mul(images[t].det, images[t].x[i][j]) })
	})
}

// Pivots returns the rows and the leftmost columns of a submatrix that is nonsingular,
// and largest in one image. It is nearly always largest in z too.
func Pivots(ctx context.Context, z Matrix) (rows, cols []int) {
	p := growPrimes(1)[0]
	w := reduce(ctx, p, z)
	for k := 0; k < z.Cols() && ctx.Err() == nil; k++ {
		i := slices.IndexFunc(w, func(row []uint64) bool { return row != nil && row[k] != 0 })
		if i < 0 {
			continue
		}
		pivot, inverse := w[i], p.Inverse(w[i][k])
		w[i], rows, cols = nil, append(rows, i), append(cols, k)
		for _, row := range w {
			if row != nil {
				p.SubMultiple(row[k+1:], p.Mul(row[k], inverse), pivot[k+1:])
			}
		}
	}
	return rows, cols
}

func solve(ctx context.Context, p prime, z Matrix) residues {
	n, w := z.Rows(), reduce(ctx, p, z)
	r := residues{prime: p}
	if r.det, r.independent = triangulate(ctx, p, w, n); r.det == 0 {
		return r
	}
	r.x = make([][]uint64, n)
	for k := n - 1; k >= 0 && ctx.Err() == nil; k-- {
		for j := k + 1; j < n && z.Cols() > n; j++ {
			p.SubMultiple(w[k][n:], w[k][j], r.x[j])
		}
		r.x[k] = make([]uint64, z.Cols()-n)
		p.SubMultiple(r.x[k], p.Neg(p.Inverse(w[k][k])), w[k][n:])
	}
	return r
}

// triangulate is Gaussian elimination on the first columns of w. It stops, with
// a zero determinant, at one that depends on those before it.
func triangulate(ctx context.Context, p prime, w [][]uint64, columns int) (det uint64, independent int) {
	det = 1
	for k := range columns {
		found := slices.IndexFunc(w[k:], func(row []uint64) bool { return row[k] != 0 })
		if found < 0 || ctx.Err() != nil {
			return 0, k
		}
		if found > 0 {
			w[k], w[k+found], det = w[k+found], w[k], p.Neg(det)
		}
		det = p.Mul(det, w[k][k])
		// Zeros at the end of the row, as in a band or beside an identity, need no work.
		end := len(w[k])
		for w[k][end-1] == 0 {
			end--
		}
		inverse := p.Inverse(w[k][k])
		for _, row := range w[k+1:] {
			p.SubMultiple(row[k+1:], p.Mul(row[k], inverse), w[k][k+1:end])
		}
	}
	return det, columns
}
