package diagonal

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/dense"
)

// connect labels 0…n-1, alike for those that a chain of links joins. Whatever is linked at
// all brings its partner along.
func connect(n int, linked func(i, j int) bool, partner []int) (labels []int) {
	labels = make([]int, n)
	for k := range labels {
		labels[k] = k
	}
	join := func(i, j int) {
		from, to := labels[i], labels[j]
		for k := 0; k < n && from != to; k++ {
			if labels[k] == from {
				labels[k] = to
			}
		}
	}
	for i := range n {
		for j := range i {
			if labels[i] != labels[j] && linked(i, j) {
				join(i, j)
				join(partner[i], i)
				join(partner[j], j)
			}
		}
	}
	return labels
}

// groups lists the indices of each label.
func groups(labels []int) (all [][]int) {
	byLabel := make([][]int, len(labels))
	for k, label := range labels {
		byLabel[label] = append(byLabel[label], k)
	}
	for _, group := range byLabel {
		if group != nil {
			all = append(all, group)
		}
	}
	return all
}

// rotate replaces the vectors of a cluster by the eigenvectors of its block.
func (s *approximation) rotate(ctx context.Context, c coupling, cluster []int) error {
	m, shift := len(cluster), s.re[cluster[0]]
	block := mat.NewDense(m, m, nil)
	block.Apply(func(p, q int, _ float64) float64 {
		switch i, j := cluster[p], cluster[q]; j {
		case i:
			return c.At(i, j) + toFloat(new(big.Int).Sub(s.re[i], shift), c.exp)
		case s.partner[i]:
			return c.At(i, j) + toFloat(s.im[i], c.exp)
		default:
			return c.At(i, j)
		}
	}, block)
	solve, isReal := generalSystem, !slices.ContainsFunc(cluster, func(k int) bool { return s.partner[k] != k })
	if isReal && c.isNearlySymmetric(cluster) {
		solve = symmetricSystem
	}
	values, vectors := solve(block)
	if vectors == nil || !isModest(vectors) {
		return ErrNoBasis
	}
	const vectorBits = 64
	rotated, err := dense.Mul(ctx,
		exact.Build(s.v.Rows(), m, func(i, p int) *big.Int { return s.v.At(i, cluster[p]) }),
		exact.Build(m, m, func(p, q int) *big.Int { return toInt(vectors.At(p, q), vectorBits) }))
	if err != nil {
		return err
	}
	for p, k := range cluster {
		s.re[k], s.im[k] = sumOf(shift, toInt(real(values[p]), c.exp)), toInt(imag(values[p]), c.exp)
		s.partner[k] = cluster[conjugateOf(values, p)]
		for i := range s.v.Rows() {
			s.v.Set(i, k, shifted(rotated.At(i, p), -vectorBits))
		}
	}
	return nil
}

// isNearlySymmetric reports whether the symmetric part of a block holds all that one sweep can remove.
func (c coupling) isNearlySymmetric(cluster []int) bool {
	size, skew := 0.0, 0.0
	for _, i := range cluster {
		for _, j := range cluster {
			size, skew = max(size, math.Abs(c.At(i, j))), max(skew, math.Abs(c.At(i, j)-c.At(j, i)))
		}
	}
	return skew <= 0x1p-26*size
}

// conjugateOf takes values in LAPACK's order, in which a + bi precedes a - bi.
func conjugateOf(values []complex128, k int) int {
	switch im := imag(values[k]); {
	case im > 0:
		return k + 1
	case im < 0:
		return k - 1
	}
	return k
}

func symmetricSystem(a *mat.Dense) (values []complex128, vectors *mat.Dense) {
	n, _ := a.Dims()
	var mean mat.Dense
	mean.Add(a, a.T())
	mean.Scale(0.5, &mean)
	var system mat.EigenSym
	if !system.Factorize(mat.NewSymDense(n, mean.RawMatrix().Data), true) {
		return nil, nil
	}
	for _, value := range system.Values(nil) {
		values = append(values, complex(value, 0))
	}
	vectors = new(mat.Dense)
	system.VectorsTo(vectors)
	return values, vectors
}

// generalSystem returns real vectors, as V has them. Those of values that float64 cannot
// tell apart are arbitrary, so it makes them orthonormal.
func generalSystem(a *mat.Dense) (values []complex128, vectors *mat.Dense) {
	n, _ := a.Dims()
	var system mat.Eigen
	if !system.Factorize(a, mat.EigenRight) {
		return nil, nil
	}
	var complexVectors mat.CDense
	system.VectorsTo(&complexVectors)
	values, vectors = system.Values(nil), mat.NewDense(n, n, nil)
	vectors.Apply(func(i, k int, _ float64) float64 {
		if imag(values[k]) < 0 {
			return imag(complexVectors.At(i, k-1))
		}
		return real(complexVectors.At(i, k))
	}, vectors)
	partner, largest := make([]int, n), 0.0
	for k, value := range values {
		partner[k], largest = conjugateOf(values, k), max(largest, cmplx.Abs(value))
	}
	blur := 0x1p-36 * largest
	for _, group := range groups(connect(n, func(i, j int) bool {
		return cmplx.Abs(values[i]-values[j]) <= blur && math.Abs(imag(values[i])) <= blur
	}, partner)) {
		for p := 0; p < len(group) && len(group) > 1; p++ {
			values[group[p]] = complex(real(values[group[p]]), 0)
			orthonormalize(vectors, group[p], group[:p])
		}
	}
	return values, vectors
}

// orthonormalize is a step of Gram–Schmidt on the columns of a, done twice for accuracy.
func orthonormalize(a *mat.Dense, k int, earlier []int) {
	column := mat.VecDenseCopyOf(a.ColView(k))
	for range 2 {
		for _, j := range earlier {
			column.AddScaledVec(column, -mat.Dot(column, a.ColView(j)), a.ColView(j))
		}
	}
	column.ScaleVec(1/column.Norm(2), column)
	a.SetCol(k, column.RawVector().Data)
}
