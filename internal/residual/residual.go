// Package residual encloses the determinant, the inverse and solutions of a dense matrix of balls. It
// approximates them in fixed point, and then bounds the error from exact residuals. Elimination
// in balls is many times slower, and its radii grow with every step whatever the condition.
//
// Rows and columns are scaled by powers of two, to S with entries below 1. Let R be any matrix,
// and E = I - S·R. If every column of |E| sums to at most 1/2, then S⁻¹ = R·(I - E)⁻¹ exists, and
//
//	max_k |S⁻¹(i,k)| ≤ 2·max_k |R(i,k)|,   ‖S⁻¹‖₁ ≤ 2‖R‖₁.
//
// Any X is off from S⁻¹·B by S⁻¹·(B - S·X). Entry (i,j) of that is at most 2·max_k |R(i,k)| times
// the sum of column j of |B - S·X|.
//
// For any triangular L and U, and D = L·U - P·S, det(L·U) = det(P·S)·det(I + (P·S)⁻¹·D). Every
// eigenvalue of (P·S)⁻¹·D is at most d = ‖S⁻¹‖₁·‖D‖₁ in size. If n·d ≤ 1/4, the last factor is
// within e^(nd) - 1 of 1, and its reciprocal within 2·n·d.
//
// So this file and the zeros of pattern.go are trusted, with the exact products of package dense.
// The scaling and the elimination can only make an enclosure wide.
package residual

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/dense"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
)

// Matrix is a matrix of balls.
type Matrix = exact.Matrix[ball.Ball]

// System is a square matrix that is proved to be nonsingular.
type System struct {
	ctx   context.Context
	field *ball.Field
	// point is the number of bits after the binary point of every fixed-point number.
	point int
	scaling
	pattern pattern
	scaled  fixed
	factors *factors
	// inverse is R, and defects bounds the column sums of |E|.
	inverse *dense.Matrix
	defects []int
}

// errIllConditioned is the fate of a singular matrix too.
var errIllConditioned = fmt.Errorf("the matrix may be singular: %w", exact.ErrPrecision)

// New proves that every matrix in a is nonsingular, or fails with [exact.ErrPrecision]. If the
// zeros alone make a singular, it fails with [ErrTooManyZeros].
func New(ctx context.Context, f *ball.Field, a *Matrix) (s *System, err error) {
	s = &System{ctx: ctx, field: f, point: int(f.Precision())}
	if s.scaling, err = balance(ctx, a); err != nil {
		return nil, err
	}
	s.pattern = patternOf(a, s.rowOf)
	if s.scaled, err = s.fix(a, s.cols); err != nil {
		return nil, err
	}
	if s.factors, err = factor(ctx, s.scaled.mid, s.point); err != nil {
		return nil, err
	}
	one, zero := new(big.Int).Lsh(big.NewInt(1), uint(s.point)), new(big.Int)
	identity := exact.Build(a.Rows(), a.Rows(), func(_, _ int) *big.Int { return zero })
	for k := range a.Rows() {
		identity.Set(k, k, one)
	}
	if s.inverse, s.defects, err = s.solve(fixed{mid: identity}); err != nil {
		return nil, err
	}
	for _, defect := range s.defects {
		if defect > -1 {
			return nil, errIllConditioned
		}
	}
	return s, nil
}

// fixed is a matrix in fixed point. Each entry is within 2^slack units of the number that it stands for.
type fixed struct {
	mid   *dense.Matrix
	slack int
}

// fix scales the rows of a as those of the system, and column j by 2^cols[j].
func (s *System) fix(a *Matrix, cols []int) (fixed, error) {
	mid, slacks := exact.Build(a.Rows(), a.Cols(), func(_, _ int) *big.Int { return nil }), make([]int, a.Rows())
	err := parallel.Grid(s.ctx, a.Rows(), a.Cols(), func(i, j int) {
		shift, x, radius := s.rows[i]+cols[j]+s.point, a.At(i, j).Mid(), a.At(i, j).Radius()
		whole := new(big.Int)
		if x.Sign() != 0 && x.MantExp(nil)+shift > 0 {
			x.SetMantExp(x, shift).Int(whole)
		}
		mid.Set(i, j, whole)
		if radius.Sign() != 0 {
			// The cut adds less than a unit to the radius.
			slacks[i] = max(slacks[i], max(radius.MantExp(nil)+shift, 0)+1)
		}
	})
	result := fixed{mid: mid}
	for _, slack := range slacks {
		result.slack = max(result.slack, slack)
	}
	return result, err
}

// solve returns an X near S⁻¹·B, and for each column a k such that that of |B - S·X| sums to at most 2^k.
func (s *System) solve(b fixed) (x *dense.Matrix, residuals []int, err error) {
	if x, err = s.factors.solve(b.mid); err != nil {
		return nil, nil, err
	}
	residuals, err = s.residuals(b, s.scaled, x)
	return x, residuals, err
}

// residuals bounds the column sums of |B - A·X| by powers of two. A negative slack means an exact matrix.
func (s *System) residuals(b, a fixed, x *dense.Matrix) ([]int, error) {
	defer progress.Begin(s.ctx, "checking", 0).End()
	product, err := dense.Mul(s.ctx, a.mid, x)
	if err != nil {
		return nil, err
	}
	n, exponents := big.NewInt(int64(x.Rows())), make([]int, x.Cols())
	return exponents, parallel.For(s.ctx, x.Cols(), func(j int) {
		// The product has twice the bits after its point. First what the slack of B and A may add.
		total, term := new(big.Int).Lsh(n, uint(b.slack+s.point)), new(big.Int)
		if a.slack >= 0 {
			total.Add(total, term.Lsh(term.Mul(n, columnSum(x, j)), uint(a.slack)))
		}
		for i := range x.Rows() {
			term.Sub(term.Lsh(b.mid.At(i, j), uint(s.point)), product.At(i, j))
			total.Add(total, term.Abs(term))
		}
		exponents[j] = total.BitLen() - 2*s.point
	})
}

func columnSum(x *dense.Matrix, j int) *big.Int {
	total, size := new(big.Int), new(big.Int)
	for i := range x.Rows() {
		total.Add(total, size.Abs(x.At(i, j)))
	}
	return total
}

// Inverse encloses the inverse.
func (s *System) Inverse() (*Matrix, error) {
	return s.enclose(s.inverse, s.defects, s.rows, func(i, j int) bool { return s.pattern.reaches(i, j) })
}

// Solve encloses the x with A·x = b, for a column b.
func (s *System) Solve(b *Matrix) (*Matrix, error) {
	var nonzero []int
	size := math.MinInt32
	for i := range b.Rows() {
		if x := b.At(i, 0); !x.IsZero() {
			nonzero, size = append(nonzero, i), max(size, x.Ceiling()+s.rows[i])
		}
	}
	scaled, err := s.fix(b, []int{-size})
	if err != nil {
		return nil, err
	}
	x, residuals, err := s.solve(scaled)
	if err != nil {
		return nil, err
	}
	return s.enclose(x, residuals, []int{size}, func(i, _ int) bool { return s.pattern.reaches(i, nonzero...) })
}

// enclose gives x its radii, and scales column j by 2^cols[j] and the rows back.
func (s *System) enclose(x *dense.Matrix, residuals, cols []int, mayBeNonzero func(i, j int) bool) (*Matrix, error) {
	result, faults := exact.Build(x.Rows(), x.Cols(), func(_, _ int) ball.Ball { return ball.Ball{} }), make([]error, x.Rows())
	err := parallel.For(s.ctx, x.Rows(), func(i int) {
		largest := 0
		for _, r := range s.inverse.Row(i) {
			largest = max(largest, r.BitLen())
		}
		for j, entry := range x.Row(i) {
			if shift := s.cols[i] + cols[j] - s.point; faults[i] == nil && mayBeNonzero(i, j) {
				result.Row(i)[j], faults[i] = s.ball(entry, shift, 1+largest+residuals[j]+shift)
			}
		}
	})
	return result, cmp.Or(err, cmp.Or(faults...))
}

// ball returns x·2^shift ± 2^radius.
func (s *System) ball(x *big.Int, shift, radius int) (ball.Ball, error) {
	mid, err := exactly(x, shift)
	if err != nil {
		return mid, err
	}
	width, err := exactly(big.NewInt(1), radius)
	return mid.Widened(width), err
}

// exactly returns x·2^shift.
func exactly(x *big.Int, shift int) (ball.Ball, error) {
	// Beyond this a big.Float, or a product of two, would leave its range.
	const reach = 1 << 28
	if max(shift, -shift) > reach {
		return ball.Ball{}, exact.ErrPrecision
	}
	f := new(big.Float).SetInt(x)
	f.SetMantExp(f, shift)
	return ball.Between(f, f)
}

// Det encloses the determinant.
func (s *System) Det() (ball.Ball, error) {
	n := s.inverse.Rows()
	lower, upper := s.factors.triangles()
	differences, err := s.residuals(fixed{s.factors.permuted(s.scaled.mid), s.scaled.slack}, fixed{lower, -1}, upper)
	if err != nil {
		return ball.Ball{}, err
	}
	difference, norm := math.MinInt32, 0
	for j := range n {
		difference, norm = max(difference, differences[j]), max(norm, columnSum(s.inverse, j).BitLen())
	}
	nd := bits.Len(uint(n)) + 1 + norm - s.point + difference
	if nd > -2 {
		return ball.Ball{}, errIllConditioned
	}
	det, err := s.ball(big.NewInt(s.factors.sign), 0, nd+1)
	for k := 0; k < n && err == nil; k++ {
		var pivot ball.Ball
		if pivot, err = exactly(upper.At(k, k), -s.point-s.rows[k]-s.cols[k]); err == nil {
			det, err = s.field.Mul(det, pivot)
		}
	}
	return det, err
}
