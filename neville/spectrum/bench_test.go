package spectrum_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/surd"
	"github.com/tnverify/tnverify/neville/spectrum"
)

// lattice returns the BD of Lp(√2, √3, √5): √2 above the diagonal, √3 below it, and
// the powers of √6 + √5 on it.
func lattice(tb testing.TB, order int) spectrum.Source {
	parts, c := must(parse(tb, surds, "sqrt(2) sqrt(3) sqrt(6)+sqrt(5)")).Row(0), exact.NewCalc(surds)
	return spectrum.BD(surds, exact.Build(order, order, func(i, j int) surd.Number[*big.Rat] {
		switch {
		case i < j:
			return parts[0]
		case i > j:
			return parts[1]
		}
		return c.Pow(parts[2], i)
	}))
}

// pascal returns the BD of the generalized Pascal matrix at x = 3/2, λ = 1, which is not TN.
func pascal(order int) spectrum.Source {
	return spectrum.BD(exact.Q, exact.Build(order, order, func(i, j int) *big.Rat {
		switch {
		case i < j:
			return new(big.Rat)
		case i > j:
			return big.NewRat(int64(3+2*(i-2*j-1)), 2)
		}
		return big.NewRat(1, 1)
	}))
}

func benchmark(b *testing.B, orders []int, singular bool, opts spectrum.Options, build func(order int) spectrum.Source) {
	for _, order := range orders {
		b.Run(fmt.Sprint(order), func(b *testing.B) {
			src := build(order)
			b.ReportAllocs()
			for b.Loop() {
				if singular {
					must(spectrum.SingularValues(b.Context(), src, opts))
				} else {
					must(spectrum.Eigenvalues(b.Context(), src, opts))
				}
			}
		})
	}
}

var thirtyDigits = spectrum.Options{Digits: 30}

func BenchmarkLatticeEigenvalues(b *testing.B) {
	benchmark(b, []int{51, 101, 200, 500}, false, thirtyDigits, func(n int) spectrum.Source { return lattice(b, n) })
}

func BenchmarkLatticeSingularValues(b *testing.B) {
	benchmark(b, []int{101}, true, thirtyDigits, func(n int) spectrum.Source { return lattice(b, n) })
}

func BenchmarkLatticeTo100Digits(b *testing.B) {
	benchmark(b, []int{101}, false, spectrum.Options{Digits: 100}, func(n int) spectrum.Source { return lattice(b, n) })
}

func BenchmarkRandomBDToFloat64(b *testing.B) {
	benchmark(b, []int{5, 10, 20}, false, spectrum.Options{Float64: true}, func(n int) spectrum.Source {
		return spectrum.BD(exact.Q, randomBD(rand.New(rand.NewPCG(1, 1)), n, n, 10, 0))
	})
}

func BenchmarkPascalSingularValues(b *testing.B) {
	benchmark(b, []int{51}, true, thirtyDigits, pascal)
}

func dense(n int) spectrum.Source {
	return spectrum.Matrix(exact.Q, randomIntegers(rand.New(rand.NewPCG(1, 1)), n, n, 1000))
}

func BenchmarkDenseEigenvalues(b *testing.B) {
	benchmark(b, []int{20, 100, 200}, false, thirtyDigits, dense)
}

func BenchmarkDenseSingularValues(b *testing.B) {
	benchmark(b, []int{20, 100, 200}, true, thirtyDigits, dense)
}

func BenchmarkHilbertEigenvectors(b *testing.B) {
	a := exact.Build(50, 50, func(i, j int) *big.Rat { return big.NewRat(1, int64(i+j+1)) })
	for b.Loop() {
		must(spectrum.Eigenvectors(b.Context(), spectrum.Matrix(exact.Q, a), spectrum.Options{}))
	}
}
