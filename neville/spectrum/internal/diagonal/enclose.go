// Package diagonal encloses the eigenvalues and eigenvectors of a real matrix that can be
// diagonalized, for the price of some matrix products.
//
// An iteration, which is not trusted, finds V and Λ with a small residual R = AV - VΛ. Both
// are real: a pair a ± bi has the block [a b; -b a] in Λ, and the vectors u ± vi for its
// columns u and v. If some W has ‖I - WV‖ ≤ 1/2, in the norm of row sums, then ‖V⁻¹‖ ≤ 2‖W‖.
// So A is similar to Λ + V⁻¹R, and no entry of V⁻¹R exceeds 2‖W‖·max|R|. In the complex
// vectors Λ is the diagonal matrix of the λₖ, and that bound at most doubles. By Gershgorin's
// theorem the discs of radius
//
//	ρ = 4n·‖W‖·max|R|
//
// around the λₖ hold the eigenvalues, and m discs that meet no others hold m of them. A lone
// disc around a real λₖ holds the conjugate of its eigenvalue too, which is therefore real.
//
// Write the eigenvector of the lone disc k as Σ yⱼ·(vector j). Its largest coefficient is yₖ,
// by the proof of that theorem. With yₖ = 1, row j of the eigenvalue equation gives
//
//	|yⱼ| ≤ ρ/(|λₖ - λⱼ| - ρ).
package diagonal

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/dense"
	"github.com/tnverify/tnverify/neville/spectrum/internal/fixed"
)

// ErrNoBasis means that the iteration does not converge, as for a matrix that is nearly defective.
var ErrNoBasis = errors.New("no basis of eigenvectors is found")

// Discs are the result for one precision.
type Discs struct {
	approximation
	// radius is ρ, in the units of the values.
	radius *big.Int
	// rowSum bounds Σⱼ|component i of vector j|, in the units of V.
	rowSum *big.Int
}

// Enclose returns discs about as small as that many bits of the largest entry, or as the
// balls allow.
func (b *Basis) Enclose(ctx context.Context, a *exact.Matrix[ball.Ball], bits int) (*Discs, error) {
	m := fixed.New(a, bits)
	residual, err := b.refine(ctx, m, bits)
	if err != nil {
		return nil, err
	}
	return b.certify(ctx, residual, m.Radius)
}

// certify takes the residual for the midpoints of A, and their radius.
func (s approximation) certify(ctx context.Context, residual *dense.Matrix, radius *big.Int) (*Discs, error) {
	const inverseBits = 64
	n := s.v.Rows()
	inverse, err := s.inverse()
	if err != nil {
		return nil, err
	}
	w := exact.Build(n, n, func(i, j int) *big.Int { return toInt(inverse.At(i, j), inverseBits) })
	defect, err := dense.Mul(ctx, w, s.v)
	if err != nil {
		return nil, err
	}
	one := powerOfTwo(inverseBits + s.bits)
	for k := range n {
		defect.Set(k, k, new(big.Int).Sub(defect.At(k, k), one))
	}
	if norm(defect).Cmp(one.Rsh(one, 1)) > 0 || !s.isPaired() {
		return nil, ErrNoBasis
	}
	// The radius of A adds at most itself times a column sum of V to an entry of R.
	rho := new(big.Int).Mul(radius, norm(s.v.Transpose()))
	rho.Add(rho, powerOfTwo(dense.BitLen(residual)))
	rho.Mul(rho, norm(w)).Mul(rho, big.NewInt(int64(4*n))).Rsh(rho, uint(inverseBits+s.bits))
	rowSum := norm(s.v)
	return &Discs{s, rho.Add(rho, big.NewInt(1)), rowSum.Lsh(rowSum, 1)}, ctx.Err()
}

// isPaired reports whether Λ has the form that the proof assumes.
func (s approximation) isPaired() bool {
	for k, j := range s.partner {
		if s.partner[j] != k || s.re[j].Cmp(s.re[k]) != 0 || new(big.Int).Add(s.im[j], s.im[k]).Sign() != 0 ||
			(j == k) != (s.im[k].Sign() == 0) {
			return false
		}
	}
	return true
}

func powerOfTwo(k int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(k)) }

// norm returns the largest sum of the absolute values in a row.
func norm(a *dense.Matrix) *big.Int {
	most, size := new(big.Int), new(big.Int)
	for i := range a.Rows() {
		sum := new(big.Int)
		for _, x := range a.Row(i) {
			sum.Add(sum, size.Abs(x))
		}
		if sum.Cmp(most) > 0 {
			most = sum
		}
	}
	return most
}

// Len returns the number of discs.
func (d *Discs) Len() int { return len(d.re) }

// Box returns a square around disc k.
func (d *Discs) Box(k int) (re, im ball.Ball) {
	radius := fixed.Point(d.radius, d.unit)
	return fixed.Point(d.re[k], d.unit).Widened(radius), fixed.Point(d.im[k], d.unit).Widened(radius)
}

// IsLone reports whether disc k, and even its box, meets no other.
func (d *Discs) IsLone(k int) bool { return d.clearance(k).Cmp(d.radius) > 0 }

// clearance is a lower bound on |λₖ - λⱼ| - ρ for every other j.
func (d *Discs) clearance(k int) *big.Int {
	var least *big.Int
	var across, up big.Int
	for j := range d.re {
		gap := across.Abs(across.Sub(d.re[k], d.re[j]))
		if up.Abs(up.Sub(d.im[k], d.im[j])).Cmp(gap) > 0 {
			gap = &up
		}
		if j != k && (least == nil || gap.Cmp(least) < 0) {
			least = new(big.Int).Set(gap)
		}
	}
	return new(big.Int).Sub(cmp.Or(least, new(big.Int)), d.radius)
}

// Vector encloses an eigenvector of disc k, which must be lone. It is real if the value is.
func (d *Discs) Vector(k int) (re, im []ball.Ball) {
	spread := new(big.Int).Mul(d.rowSum, d.radius)
	radius := fixed.Point(spread.Add(spread.Quo(spread, d.clearance(k)), big.NewInt(1)), -d.bits)
	re, im = make([]ball.Ball, len(d.re)), make([]ball.Ball, len(d.re))
	for i := range re {
		re[i] = fixed.Point(d.v.At(i, k), -d.bits).Widened(radius)
		if d.partner[k] != k {
			// For the second of a pair this is v + ui, which is i·(u - vi).
			im[i] = fixed.Point(d.v.At(i, d.partner[k]), -d.bits).Widened(radius)
		}
	}
	return re, im
}
