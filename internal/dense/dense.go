// Package dense multiplies matrices of big integers, exactly, on the vector units of all
// processors. With a scale of 2^-p it is the product of fixed-point matrices.
//
// The product is taken modulo many primes below 2^22. Their residues are so short that a
// float64 matrix product of them has no rounding: 1000 terms of (2^21)² stay below 2^52.
// The two conversions are such products too. An integer is a list of 16-bit digits d, so
//
//	x mod p = Σ (2^(16t) mod p)·d(t).
//
// With M the product of the primes, and y(p) ≡ x/(M/p) mod p, the Chinese remainder theorem gives
//
//	x = Σ y(p)·(M/p) - q·M,   q = Σ y(p)/p - x/M,
//
// digit by digit, before the carries. As M > 4|x|, q is the integer nearest to that sum.
// So entries of b bits cost about b·n³ + b²·n² operations, where plain sums cost b²·n³.
//
// These residues in float64 are a fast path beside package modp, whose words have no matrix product;
// BenchmarkMul measures it against plain sums.
package dense

import (
	"cmp"
	"context"
	"math/big"
	"math/bits"
	"runtime"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/parallel"
)

// Matrix is a matrix of integers. Its entries may be shared, and are never changed here.
type Matrix = exact.Matrix[*big.Int]

const (
	// mostTerms is the longest sum of products of residues that is exact.
	mostTerms = 1000
	// mostBits keeps the tables of a basis, which grow as its square, within 30 MB.
	mostBits = 24000
	// stripRows is the number of rows that share one pass over the right factor.
	stripRows = 8 * tileRows
)

// These are variables so that tests can force each path.
var (
	// A product is taken modulo primes if plain sums would cost this many times as much.
	leastGain = 1.0
	// mostResidues bounds the memory of the right factor, at 8 bytes each.
	mostResidues = 1 << 23
)

// Mul returns a·b, where a has as many columns as b has rows. It fails only if ctx ends.
func Mul(ctx context.Context, a, b *Matrix) (*Matrix, error) {
	aBits, bBits := BitLen(a), BitLen(b)
	rows, terms, cols := a.Rows(), a.Cols(), b.Cols()
	size := aBits + bBits + bits.Len(uint(terms))
	if size > mostBits || gain(rows, terms, cols, aBits, bBits) <= leastGain {
		return mulPlain(ctx, a, b)
	}
	base := basisFor(size)
	c := exact.Build(rows, cols, func(_, _ int) *big.Int { return nil })
	width := max(mostResidues/(len(base.primes)*min(terms, mostTerms)), tileCols)
	for from := 0; from < terms; from += mostTerms {
		for left := 0; left < cols; left += width {
			depth, across := min(mostTerms, terms-from), min(width, cols-left)
			err := base.addProduct(ctx, block{c, 0, left, rows, across, 0},
				block{a, 0, from, rows, depth, aBits}, block{b, from, left, depth, across, bBits})
			if err != nil {
				return nil, err
			}
		}
	}
	return c, nil
}

// gain estimates the time of plain sums over that of residues, from figures in nanoseconds that
// BenchmarkMul gave on an AMD EPYC.
func gain(rows, terms, cols, aBits, bBits int) float64 {
	operation := 0.05
	if len(kernels) == 1 {
		operation = 0.5
	}
	m, k, n, a, b := float64(rows), float64(terms), float64(cols), float64(aBits), float64(bBits)
	plain := m * k * n * (40 + (a/64+1)*(b/64+1))
	wideK, wideN := float64(roundUp(terms, tileCols)), float64(roundUp(cols, tileCols))
	operations := m*k*wideN + (m*wideK*a+k*wideN*b+m*wideN*(a+b))/digitBits
	return plain / (5000 + ((a+b)/primeBits+1)*(operation*operations+6*(m*k+k*n+m*n)))
}

// BitLen returns the length of the longest entry.
func BitLen(a *Matrix) (most int) {
	for i := range a.Rows() {
		for _, x := range a.Row(i) {
			most = max(most, x.BitLen())
		}
	}
	return most
}

func mulPlain(ctx context.Context, a, b *Matrix) (*Matrix, error) {
	c := exact.Build(a.Rows(), b.Cols(), func(_, _ int) *big.Int { return new(big.Int) })
	return c, parallel.For(ctx, a.Rows(), func(i int) {
		var term big.Int
		for k, x := range a.Row(i) {
			if x.Sign() == 0 || ctx.Err() != nil {
				continue
			}
			for j, total := range c.Row(i) {
				total.Add(total, term.Mul(x, b.At(k, j)))
			}
		}
	})
}

// block is a part of a matrix, whose entries have at most that many bits.
type block struct {
	of                          *Matrix
	top, left, rows, cols, bits int
}

func (b block) row(i int) []*big.Int { return b.of.Row(b.top + i)[b.left : b.left+b.cols] }

// strip returns at most count rows, from the first given.
func (b block) strip(first, count int) block {
	b.top, b.rows = b.top+first, min(count, b.rows-first)
	return b
}

// addProduct adds a·b to c, in which nil is 0.
func (base *basis) addProduct(ctx context.Context, c, a, b block) error {
	right := base.newPlanes(b.rows, b.cols)
	defer right.release()
	workers := runtime.GOMAXPROCS(0)
	share := (b.rows + workers - 1) / workers
	err := parallel.For(ctx, (b.rows+share-1)/share, func(k int) {
		base.split(right, k*share, b.strip(k*share, share), base.powers)
	})
	// Equal strips, and a multiple of the workers, end together.
	strips := roundUp((a.rows+stripRows-1)/stripRows, workers)
	height := roundUp((a.rows+strips-1)/strips, tileRows)
	return cmp.Or(err, parallel.For(ctx, (a.rows+height-1)/height, func(k int) {
		left, product := base.newPlanes(height, a.cols), base.newPlanes(height, b.cols)
		defer left.release()
		defer product.release()
		strip := a.strip(k*height, height)
		base.split(left, 0, strip, base.scaledPowers)
		for t, p := range base.primes {
			plane := product.ofPrime(t)
			multiply(plane, left.ofPrime(t), right.ofPrime(t), strip.rows, b.rows, b.cols)
			for i := range strip.rows {
				reduce(plane.row(i)[:b.cols], p)
			}
		}
		base.join(c.strip(k*height, height), product)
	}))
}
