// Package margin lets an elimination see an early bad sign before it has paid for the late stages.
//
// The first k stages take their pivots from the first k columns alone, and those of the transpose
// from the first k rows. So the BD of such a margin is a margin of the BD. It costs about n·k²
// operations, on short numbers, and with k doubling a bad sign is met at most twice as deep as it lies.
package margin

import (
	"iter"

	"github.com/tnverify/tnverify/exact"
)

// Widening yields the first k columns and the first k rows of a, for k = 4, 8, 16, … up to a third
// of its order, and last a itself.
func Widening[T any](a *exact.Matrix[T]) iter.Seq[*exact.Matrix[T]] {
	return func(yield func(*exact.Matrix[T]) bool) {
		for k := 4; 3*k <= min(a.Rows(), a.Cols()); k *= 2 {
			if !yield(exact.Build(a.Rows(), k, a.At)) || !yield(exact.Build(k, a.Cols(), a.At)) {
				return
			}
		}
		yield(a)
	}
}
