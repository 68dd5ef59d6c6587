package modular

import (
	"math"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/internal/modp"
)

// MinorBits returns, at index k, a length in bits that no minor of z of order up to k+1 exceeds.
//
// A minor is at most the product of the norms of its rows, and of its columns (Hadamard).
func MinorBits(z Matrix) []int {
	rows, cols := make([]norm, z.Rows()), make([]norm, z.Cols())
	var scratch big.Int
	for i := range rows {
		for j := range cols {
			// The entry is at most leading·2^shift in size.
			shift := max(z.Int(i, j).BitLen()-30, 0)
			leading := math.Abs(float64(scratch.Rsh(z.Int(i, j), uint(shift)).Int64())) + float64(min(shift, 1))
			rows[i].add(leading, shift)
			cols[j].add(leading, shift)
		}
	}
	byRows, byCols := largestProducts(rows), largestProducts(cols)
	sizes := make([]int, min(len(rows), len(cols)))
	for k := range sizes {
		// One bit more than the length is far more than all the rounding of the norms.
		sizes[k] = int(min(byRows[k], byCols[k])) + 2
	}
	return sizes
}

// norm is √squares·2^shift.
type norm struct {
	squares float64
	shift   int
}

func (n *norm) add(leading float64, shift int) {
	square := leading * leading
	if shift > n.shift {
		n.squares, n.shift = math.Ldexp(n.squares, 2*(n.shift-shift)), shift
	} else if shift < n.shift {
		square = math.Ldexp(square, 2*(shift-n.shift))
	}
	n.squares += square
}

// largestProducts returns log₂ of the product of the largest norm, of the two largest, and so on.
func largestProducts(norms []norm) []float64 {
	logs := make([]float64, len(norms))
	for k, n := range norms {
		logs[k] = math.Log2(max(n.squares, 1))/2 + float64(n.shift)
	}
	slices.Sort(logs)
	slices.Reverse(logs)
	for k := 1; k < len(logs); k++ {
		logs[k] += logs[k-1]
	}
	return logs
}

// primesFor returns how many primes determine an integer of that length, with its sign.
func primesFor(size int) int { return digitCount(size + 1) }

// The costs are estimates, in word multiplications.

// termCost is that of a term in a vector operation modulo a prime.
func termCost() float64 {
	if modp.Vectorized {
		return 0.15
	}
	return 1
}

// ImagesCost is that of eliminating z modulo primes, for so many minors of that length.
func ImagesCost(z Matrix, minors, size int) float64 {
	primes, entries := float64(primesFor(size)), float64(z.Rows())*float64(z.Cols())
	elimination := entries * (10 + termCost()*float64(min(z.Rows(), z.Cols()))/3)
	return primes * (elimination + float64(z.Words()) + float64(minors)*(40+primes/2))
}

// LiftingCost is that of one solution, whose terms have that length.
func LiftingCost(z Matrix, size int) float64 {
	n, places := float64(z.Rows()), float64(2*primesFor(size))
	return places * (termCost()/2*(n*n+2*float64(z.Words())) + n*(100+places))
}
