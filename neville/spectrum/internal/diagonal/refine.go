package diagonal

// The iteration. Only the residual R and the sums that update V need many bits. The
// coupling C = V⁻¹R is taken in float64, and so is the correction that it calls for:
//
//   - Newton's, which adds Cᵢⱼ/(λⱼ - λᵢ) times vector i to vector j, where that is small;
//   - for a cluster of values, the eigenvectors of its block of Λ + C, less a shift.
//
// From V = I and Λ = 0 the whole matrix is one cluster. Each sweep then gains about 45 bits,
// or 26 while the values of an ill-conditioned matrix emerge from the cluster around zero.

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/dense"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville/spectrum/internal/fixed"
)

// Basis keeps the approximations for one matrix from one precision to the next. The zero
// value is ready to use.
type Basis struct {
	approximation
	// level is the number of bits that are right.
	level int
}

// approximation is V in units of 2^-bits, and Λ in units of 2^unit.
type approximation struct {
	v          *dense.Matrix
	re, im     []*big.Int
	bits, unit int
	// partner has the index of each value's conjugate.
	partner []int
}

func identity(n int) approximation {
	s := approximation{v: exact.Build(n, n, func(_, _ int) *big.Int { return new(big.Int) })}
	for k := range n {
		s.v.At(k, k).SetInt64(1)
		s.re, s.im, s.partner = append(s.re, new(big.Int)), append(s.im, new(big.Int)), append(s.partner, k)
	}
	return s
}

// rescaled returns a copy in other units.
func (s approximation) rescaled(bits, unit int) approximation {
	t := approximation{v: shiftedAll(s.v, bits-s.bits), bits: bits, unit: unit, partner: slices.Clone(s.partner)}
	for k := range s.re {
		t.re, t.im = append(t.re, shifted(s.re[k], s.unit-unit)), append(t.im, shifted(s.im[k], s.unit-unit))
	}
	for k := range t.re {
		switch conjugate := t.partner[k]; {
		case t.im[k].Sign() > 0:
			t.im[conjugate].Neg(t.im[k])
		case t.im[k].Sign() == 0:
			t.im[conjugate].SetInt64(0)
			t.partner[conjugate], t.partner[k] = conjugate, k
		}
	}
	return t
}

// refine sweeps until the residual, which it returns, is mere rounding at the full precision.
func (b *Basis) refine(ctx context.Context, a fixed.Matrix, precision int) (*dense.Matrix, error) {
	const (
		// A sweep works with so many bits beyond those that are right.
		aheadBits = 128
		// The iteration ends after so many sweeps that gain next to nothing.
		patience, leastGain = 4, 8
	)
	n := a.Mid.Rows()
	if b.v == nil {
		b.approximation = identity(n)
	}
	task := progress.Begin(ctx, "", 0)
	defer task.End()
	for best, idle := b.level, 0; idle < patience; idle++ {
		task.Sayf("diagonalizing (%d of %d bits)", max(best, 0), precision)
		dropped := max(precision-max(b.bits, b.level+aheadBits), 0)
		b.approximation = b.rescaled(precision-dropped, a.Unit+dropped)
		residual, err := b.residual(ctx, shiftedAll(a.Mid, -dropped))
		if err != nil {
			return nil, err
		}
		size := dense.BitLen(residual)
		if b.level = 2*b.bits - size; b.level >= best+leastGain {
			best, idle = b.level, 0
		}
		if b.level < min(b.bits, precision-a.Radius.BitLen())-2*bits.Len(uint(n)) {
			if err := b.sweep(ctx, residual, size); err != nil {
				return nil, err
			}
		} else if dropped == 0 {
			return residual, nil
		}
	}
	return nil, ErrNoBasis
}

// residual returns AV - VΛ, exactly.
func (s approximation) residual(ctx context.Context, a *dense.Matrix) (*dense.Matrix, error) {
	r, err := dense.Mul(ctx, a, s.v)
	if err != nil {
		return nil, err
	}
	var term big.Int
	return exact.Build(a.Rows(), a.Rows(), func(i, k int) *big.Int {
		z := r.At(i, k)
		z.Sub(z, term.Mul(s.v.At(i, k), s.re[k]))
		return z.Add(z, term.Mul(s.v.At(i, s.partner[k]), s.im[k]))
	}), nil
}

// inverse approximates V⁻¹.
func (s approximation) inverse() (*mat.Dense, error) {
	w, n := toFloats(s.v, s.bits), s.v.Rows()
	const blockSize = 64
	pivots, work := make([]int, n), make([]float64, blockSize*n)
	if !lapack64.Getrf(w.RawMatrix(), pivots) || !lapack64.Getri(w.RawMatrix(), pivots, work, len(work)) || !isModest(w) {
		return nil, ErrNoBasis
	}
	return w, nil
}

// isModest reports whether all the entries are numbers whose products cannot overflow.
func isModest(a *mat.Dense) bool {
	return !slices.ContainsFunc(a.RawMatrix().Data, func(x float64) bool { return !(math.Abs(x) < 0x1p300) })
}

// coupling is C, in units of 2^exp times those of Λ.
type coupling struct {
	*mat.Dense
	exp int
}

// sweep improves V and Λ, given their residual and its length in bits.
func (s *approximation) sweep(ctx context.Context, residual *dense.Matrix, size int) error {
	w, err := s.inverse()
	if err != nil {
		return err
	}
	c := coupling{new(mat.Dense), size - s.bits}
	c.Mul(w, toFloats(residual, size))
	steps, clusters := s.newton(c)
	// Small steps need only the leading bits of V.
	const guardBits = 16
	dropped := max(s.bits-dense.BitLen(steps)-guardBits, 0)
	change, err := dense.Mul(ctx, shiftedAll(s.v, -dropped), steps)
	if err != nil {
		return err
	}
	for i := range s.v.Rows() {
		for j, z := range change.Row(i) {
			s.v.At(i, j).Add(s.v.At(i, j), z.Rsh(z, uint(s.bits-dropped)))
		}
	}
	for _, cluster := range clusters {
		if k := cluster[0]; len(cluster) > 1 {
			if err := s.rotate(ctx, c, cluster); err != nil {
				return err
			}
		} else if s.im[k].Sign() >= 0 {
			s.correctValue(c, k)
		}
	}
	return nil
}

// parts returns the multiples of vector i, and of its conjugate, in the coupling of vector j.
func (s approximation) parts(c coupling, i, j int) (direct, conjugate complex128) {
	row := func(i int) complex128 {
		if s.partner[j] == j {
			return complex(c.At(i, j), 0)
		}
		return complex(c.At(i, j), c.At(i, s.partner[j]))
	}
	if s.partner[i] == i {
		return row(i), 0
	}
	return (row(i) - 1i*row(s.partner[i])) / 2, (row(i) + 1i*row(s.partner[i])) / 2
}

func (s *approximation) correctValue(c coupling, k int) {
	change, _ := s.parts(c, k, k)
	s.re[k].Add(s.re[k], toInt(real(change), c.exp))
	if conjugate := s.partner[k]; conjugate != k {
		s.im[k].Add(s.im[k], toInt(imag(change), c.exp))
		s.re[conjugate].Set(s.re[k])
		s.im[conjugate].Neg(s.im[k])
	}
}

// gap returns λⱼ - λᵢ as z·2^exp.
func (s approximation) gap(i, j int, scratch *[2]big.Int) (z complex128, exp int) {
	re, im := scratch[0].Sub(s.re[j], s.re[i]), scratch[1].Sub(s.im[j], s.im[i])
	exp = max(re.BitLen(), im.BitLen())
	return complex(toFloat(re, exp), toFloat(im, exp)), exp
}

// clusters groups the values near the real axis that are coupled too strongly for Newton's
// step. A coupling far below the largest can wait: within a repeated value it is noise.
func (s approximation) clusters(c coupling) (labels []int) {
	const stepBits, noise = 26, 0x1p-30
	least := noise * max(mat.Max(c), -mat.Min(c))
	var scratch [2]big.Int
	return connect(len(s.re), func(i, j int) bool {
		strength := max(math.Abs(c.At(i, j)), math.Abs(c.At(j, i)))
		_, exp := math.Frexp(strength)
		reach := exp + c.exp + stepBits
		if strength <= least || max(s.im[i].BitLen(), s.im[j].BitLen()) > reach {
			return false
		}
		_, exp = s.gap(i, j, &scratch)
		return exp <= reach
	}, s.partner)
}

// newton returns Newton's steps between the clusters, in the units of V, and the clusters.
func (s approximation) newton(c coupling) (steps *dense.Matrix, clusters [][]int) {
	n, labels, zero := len(s.re), s.clusters(c), new(big.Int)
	steps = exact.Build(n, n, func(_, _ int) *big.Int { return zero })
	var scratch [2]big.Int
	// add puts that multiple of vector i into vector j.
	add := func(part complex128, i, j int) {
		gap, exp := s.gap(i, j, &scratch)
		// Off the real axis nothing else resolves a cluster, so longer steps are risked.
		longest := 0x1p-20
		if s.im[i].BitLen() > exp {
			longest = 0.25
		}
		step, exp := part/gap, c.exp-exp
		if labels[i] == labels[j] || !(math.Ldexp(cmplx.Abs(step), exp) < longest) {
			return
		}
		// Vector i is u + vi if it is the first of a pair, and u - vi if the second.
		u, v, sign := i, s.partner[i], 1.0
		if s.im[i].Sign() < 0 {
			u, v, sign = v, u, -1
		}
		put := func(row int, z complex128) {
			steps.Set(row, j, sumOf(steps.At(row, j), toInt(real(z), exp+s.bits)))
			if s.partner[j] != j {
				steps.Set(row, s.partner[j], sumOf(steps.At(row, s.partner[j]), toInt(imag(z), exp+s.bits)))
			}
		}
		if put(u, step); u != v {
			put(v, complex(0, sign)*step)
		}
	}
	for j := range n {
		for i := 0; i < n && s.im[j].Sign() >= 0; i++ {
			if s.im[i].Sign() >= 0 {
				direct, conjugate := s.parts(c, i, j)
				if add(direct, i, j); s.partner[i] != i {
					add(conjugate, s.partner[i], j)
				}
			}
		}
	}
	return steps, groups(labels)
}

// sumOf returns x + y, and overwrites y.
func sumOf(x, y *big.Int) *big.Int { return y.Add(x, y) }
