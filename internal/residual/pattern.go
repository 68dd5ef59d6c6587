package residual

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
)

// ErrTooManyZeros reports a matrix with a zero in every term of its determinant.
var ErrTooManyZeros = errors.New("every term of the determinant is zero")

// scaling has the powers of two for the rows and the columns. With them no entry reaches 1, and
// the entries (rowOf[j], j), which make the largest term of the determinant, are near 1. That
// takes out all the grading of a matrix such as exp(i·j), which a division by the largest entries does not.
type scaling struct{ rows, cols, rowOf []int }

// balance solves the assignment problem on the exponents, by shortest augmenting paths.
func balance(ctx context.Context, a *Matrix) (scaling, error) {
	n := a.Rows()
	sizes := exact.Build(n, n, func(i, j int) int { return a.At(i, j).Ceiling() })
	// Column n holds the row that is looking for a place.
	s := scaling{make([]int, n), make([]int, n+1), slices.Repeat([]int{-1}, n+1)}
	for i := range n {
		s.rowOf[n] = i
		if err := cmp.Or(ctx.Err(), s.place(sizes)); err != nil {
			return s, err
		}
	}
	s.cols, s.rowOf = s.cols[:n], s.rowOf[:n]
	return s, nil
}

func (s scaling) place(sizes *exact.Matrix[int]) error {
	const far = math.MaxInt / 2
	n, zero := len(s.rows), ball.Ball{}.Ceiling()
	gaps, before, visited := slices.Repeat([]int{far}, n), make([]int, n), make([]bool, n+1)
	at := n
	for s.rowOf[at] >= 0 {
		visited[at] = true
		i, next := s.rowOf[at], -1
		for j, size := range sizes.Row(i) {
			if visited[j] {
				continue
			}
			if gap := -size - s.rows[i] - s.cols[j]; size != zero && gap < gaps[j] {
				gaps[j], before[j] = gap, at
			}
			if gaps[j] < far && (next < 0 || gaps[j] < gaps[next] || gaps[j] == gaps[next] && s.rowOf[j] < 0) {
				next = j
			}
		}
		if next < 0 {
			return ErrTooManyZeros
		}
		step := gaps[next]
		for j, seen := range visited {
			if seen {
				s.rows[s.rowOf[j]] += step
				s.cols[j] -= step
			} else if gaps[j] < far {
				gaps[j] -= step
			}
		}
		at = next
	}
	for ; at != n; at = before[at] {
		s.rowOf[at] = s.rowOf[before[at]]
	}
	return nil
}

// pattern has, for each unknown, the set of the equations that it depends on. Unknown j is given one
// equation, rowOf[j], and depends on all that the unknowns in that equation depend on. Those are as
// many unknowns as equations, and no other unknown is in them. So they make a system of their
// own, nonsingular if the whole is, whose solution is 0 if its right side is.
type pattern []*big.Int

func patternOf(a *Matrix, rowOf []int) pattern {
	p := make(pattern, len(rowOf))
	for j, i := range rowOf {
		p[j] = new(big.Int).SetBit(new(big.Int), i, 1)
		for k, x := range a.Row(i) {
			if !x.IsZero() {
				p[j].SetBit(p[j], rowOf[k], 1)
			}
		}
	}
	for k, i := range rowOf {
		for _, set := range p {
			if set.Bit(i) == 1 {
				set.Or(set, p[k])
			}
		}
	}
	return p
}

// reaches reports whether an unknown depends on any of the equations.
func (p pattern) reaches(unknown int, equations ...int) bool {
	return slices.ContainsFunc(equations, func(i int) bool { return p[unknown].Bit(i) == 1 })
}
