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
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/dense"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
)

// Matrix is a matrix of balls.
type Matrix = exact.Matrix[ball.Ball]

// system is a square matrix that is proved to be nonsingular.
type system struct {
	ctx   context.Context
	field *ball.Field
	scaling
	pattern pattern
	scaled  fixed
	factors *factors
	// inverse is R, and defects bounds the column sums of |E|.
	inverse fixed
	defects []int
}

// errIllConditioned is the fate of a singular matrix too.
var errIllConditioned = fmt.Errorf("the matrix may be singular: %w", exact.ErrPrecision)

// boundingBits are the bits after the point of an R that only has to bound the inverse.
const boundingBits = 48

// prove shows that every matrix in a is nonsingular, by an R with at most that many bits after the point.
func prove(ctx context.Context, f *ball.Field, a *Matrix, inverseBits int) (s *system, err error) {
	s = &system{ctx: ctx, field: f}
	if s.scaling, err = balance(ctx, a); err != nil {
		return nil, err
	}
	s.pattern = patternOf(a, s.rowOf)
	if s.scaled, err = s.fix(a, s.cols); err != nil {
		return nil, err
	}
	if s.factors, err = factor(ctx, s.scaled.mid, s.scaled.point); err != nil {
		return nil, err
	}
	for k := range a.Rows() {
		// More bits than a pivot has would be noise.
		inverseBits = min(inverseBits, s.factors.both.At(k, k).BitLen()+8)
	}
	one, zero := new(big.Int).Lsh(big.NewInt(1), uint(inverseBits)), new(big.Int)
	identity := exact.Build(a.Rows(), a.Rows(), func(_, _ int) *big.Int { return zero })
	for k := range a.Rows() {
		identity.Set(k, k, one)
	}
	if s.inverse, s.defects, err = s.solve(fixed{identity, inverseBits, exactEntries}); err != nil {
		return nil, err
	}
	if slices.Max(s.defects) > -1 {
		return nil, errIllConditioned
	}
	return s, nil
}

// fixed is a matrix in units of 2^-point. Each entry is within 2^slack units of the number that it stands for.
type fixed struct {
	mid          *dense.Matrix
	point, slack int
}

// exactEntries is the slack of a matrix that stands for itself.
const exactEntries = -1

// spread returns a bound on what the slack does to a sum of entries with these weights.
func (f fixed) spread(weights *big.Int) *big.Int {
	if f.slack == exactEntries {
		return new(big.Int)
	}
	return new(big.Int).Lsh(weights, uint(f.slack))
}

// fix scales the rows of a as those of the system, and column j by 2^cols[j].
func (s *system) fix(a *Matrix, cols []int) (fixed, error) {
	mid, slacks := exact.Build(a.Rows(), a.Cols(), func(_, _ int) *big.Int { return nil }), make([]int, a.Rows())
	result := fixed{mid: mid, point: int(s.field.Precision())}
	err := parallel.Grid(s.ctx, a.Rows(), a.Cols(), func(i, j int) {
		shift, x, radius := s.rows[i]+cols[j]+result.point, a.At(i, j).Mid(), a.At(i, j).Radius()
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
	result.slack = slices.Max(slacks)
	return result, err
}

// solve returns an X near S⁻¹·B, and for each column a k such that that of |B - S·X| sums to at most 2^k.
func (s *system) solve(b fixed) (x fixed, residuals []int, err error) {
	x = fixed{point: b.point, slack: exactEntries}
	if x.mid, err = s.factors.solve(b.mid); err != nil {
		return x, nil, err
	}
	residuals, err = s.residuals(b, s.scaled, x.mid)
	return x, residuals, err
}

// residuals bounds the column sums of |B - A·X| by powers of two. X has the units of B.
func (s *system) residuals(b, a fixed, x *dense.Matrix) ([]int, error) {
	defer progress.Begin(s.ctx, "checking", 0).End()
	product, err := dense.Mul(s.ctx, a.mid, x)
	if err != nil {
		return nil, err
	}
	n, exponents := big.NewInt(int64(x.Rows())), make([]int, x.Cols())
	return exponents, parallel.For(s.ctx, x.Cols(), func(j int) {
		total, term := b.spread(new(big.Int).Lsh(n, uint(a.point))), new(big.Int)
		total.Add(total, a.spread(term.Mul(n, columnSum(x, j))))
		for i := range x.Rows() {
			term.Sub(term.Lsh(b.mid.At(i, j), uint(a.point)), product.At(i, j))
			total.Add(total, term.Abs(term))
		}
		exponents[j] = total.BitLen() - a.point - b.point
	})
}

func columnSum(x *dense.Matrix, j int) *big.Int {
	total, size := new(big.Int), new(big.Int)
	for i := range x.Rows() {
		total.Add(total, size.Abs(x.At(i, j)))
	}
	return total
}

// Inverse encloses the inverse of a. Unless it can prove a nonsingular, it fails with
// [exact.ErrPrecision], or with [ErrTooManyZeros]. So do [Solve] and [Det].
func Inverse(ctx context.Context, f *ball.Field, a *Matrix) (*Matrix, error) {
	s, err := prove(ctx, f, a, math.MaxInt)
	if err != nil {
		return nil, err
	}
	return s.enclose(s.inverse, s.defects, s.rows, func(i, j int) bool { return s.pattern.reaches(i, j) })
}

// Solve encloses the x with A·x = b, for a column b.
func Solve(ctx context.Context, f *ball.Field, a, b *Matrix) (*Matrix, error) {
	s, err := prove(ctx, f, a, boundingBits)
	if err != nil {
		return nil, err
	}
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
func (s *system) enclose(solution fixed, residuals, cols []int, mayBeNonzero func(i, j int) bool) (*Matrix, error) {
	x := solution.mid
	result, faults := exact.Build(x.Rows(), x.Cols(), func(_, _ int) ball.Ball { return ball.Ball{} }), make([]error, x.Rows())
	err := parallel.For(s.ctx, x.Rows(), func(i int) {
		largest := 0
		for _, r := range s.inverse.mid.Row(i) {
			largest = max(largest, r.BitLen())
		}
		for j, entry := range x.Row(i) {
			if shift := s.cols[i] + cols[j]; faults[i] == nil && mayBeNonzero(i, j) {
				result.Row(i)[j], faults[i] = around(entry, shift-solution.point, shift+1+largest-s.inverse.point+residuals[j])
			}
		}
	})
	return result, cmp.Or(err, cmp.Or(faults...))
}

// around returns x·2^shift ± 2^radius.
func around(x *big.Int, shift, radius int) (ball.Ball, error) {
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
func Det(ctx context.Context, f *ball.Field, a *Matrix) (ball.Ball, error) {
	s, err := prove(ctx, f, a, boundingBits)
	if err != nil {
		return ball.Ball{}, err
	}
	n, point := a.Rows(), s.scaled.point
	lower, upper := s.factors.triangles()
	differences, err := s.residuals(fixed{s.factors.permuted(s.scaled.mid), point, s.scaled.slack}, fixed{lower, point, exactEntries}, upper)
	if err != nil {
		return ball.Ball{}, err
	}
	norm := 0
	for j := range n {
		norm = max(norm, columnSum(s.inverse.mid, j).BitLen())
	}
	nd := bits.Len(uint(n)) + 1 + norm - s.inverse.point + slices.Max(differences)
	if nd > -2 {
		return ball.Ball{}, errIllConditioned
	}
	det, err := around(big.NewInt(s.factors.sign), 0, nd+1)
	for k := 0; k < n && err == nil; k++ {
		var pivot ball.Ball
		if pivot, err = exactly(upper.At(k, k), -point-s.rows[k]-s.cols[k]); err == nil {
			det, err = f.Mul(det, pivot)
		}
	}
	return det, err
}
