package spectrum_test

import (
	"flag"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/neville"
	"github.com/tnverify/tnverify/neville/spectrum"
)

var cases = flag.Int("cases", 60, "random cases for each property")

// forAll runs a property on seeded cases, with options that reach both arithmetics.
func forAll(t *testing.T, property func(r *rand.Rand, opts spectrum.Options)) {
	all := []spectrum.Options{{Float64: true}, {Digits: 1}, {Digits: 2}, {Digits: 30}, {Digits: 70, Float64: true}}
	seed := 0
	defer func() { t.Log("last seed", seed) }()
	for ; seed < *cases; seed++ {
		property(rand.New(rand.NewPCG(uint64(seed), 1)), all[seed%len(all)])
	}
}

func TestNonnegativeBD(t *testing.T) {
	forAll(t, func(r *rand.Rand, opts spectrum.Options) {
		n, spread, zeros := 1+r.IntN(6), []int{0, 4, 100}[r.IntN(3)], []float64{0, 0.2, 0.7}[r.IntN(3)]
		square, oblong := randomBD(r, n, n, spread, zeros), randomBD(r, n, 1+r.IntN(6), spread, zeros)
		checkReal(t, spectrum.BD(exact.Q, square), expand(t, square), false, opts)
		checkReal(t, spectrum.BD(exact.Q, oblong), expand(t, oblong), true, opts)
	})
}

// Small halves give ties, repeated values and singular matrices.
func TestTNMatricesOfHalves(t *testing.T) {
	forAll(t, func(r *rand.Rand, opts spectrum.Options) {
		n := 1 + r.IntN(6)
		bd := exact.Build(n, n, func(i, j int) *big.Rat {
			if i == j {
				return big.NewRat(r.Int64N(6), 2)
			}
			return big.NewRat(max(r.Int64N(6)-3, 0), 2)
		})
		a := expand(t, bd)
		for _, singular := range []bool{false, true} {
			checkReal(t, spectrum.BD(exact.Q, bd), a, singular, opts)
			checkReal(t, spectrum.Matrix(exact.Q, a), a, singular, opts)
		}
	})
}

func TestSingularValuesOfAnySigns(t *testing.T) {
	forAll(t, func(r *rand.Rand, opts spectrum.Options) {
		rows, cols, rank := 1+r.IntN(6), 1+r.IntN(6), 1+r.IntN(6)
		a := product(t, randomIntegers(r, rows, rank, 2), randomIntegers(r, rank, cols, 2))
		checkReal(t, spectrum.Matrix(exact.Q, a), a, true, opts)
		checkReal(t, spectrum.BD(exact.Q, a), expand(t, a), true, opts)
	})
}

func TestSignsThatASimilarityRemoves(t *testing.T) {
	forAll(t, func(r *rand.Rand, opts spectrum.Options) {
		n := 2 + r.IntN(4)
		bd, flips := randomBD(r, n, n, 3, 0.2), r.Uint64()
		for k := range n * n {
			if i, j := k/n, k%n; i != j && flips>>max(i, j)&1 == 1 {
				bd.At(i, j).Neg(bd.At(i, j))
			}
		}
		checkReal(t, spectrum.BD(exact.Q, bd), expand(t, bd), false, opts)
		checkReal(t, spectrum.BD(exact.Q, bd), expand(t, bd), true, opts)
	})
}

func TestSymmetricMatrices(t *testing.T) {
	forAll(t, func(r *rand.Rand, opts spectrum.Options) {
		n := 1 + r.IntN(7)
		half := randomIntegers(r, n, n, 1)
		a := exact.Build(n, n, func(i, j int) *big.Rat { return new(big.Rat).Mul(half.At(min(i, j), max(i, j)), big.NewRat(5, 4)) })
		checkReal(t, spectrum.Matrix(exact.Q, a), a, false, opts)
	})
}

// disguised returns S·a·S⁻¹ for a random unimodular S.
func disguised(t *testing.T, r *rand.Rand, a *rationals) *rationals {
	bd := randomIntegers(r, a.Rows(), a.Rows(), 2)
	for k := range a.Rows() {
		bd.Set(k, k, big.NewRat(1, 1))
	}
	s := expand(t, bd)
	return product(t, product(t, s, a), must(neville.Inverse(t.Context(), exact.Q, s)))
}

// The eigenvalues are planted: on ties and axes, repeated, defective and 10^-60 apart.
func TestPlantedEigenvalues(t *testing.T) {
	tiny, _ := new(big.Rat).SetString("1e-60")
	forAll(t, func(r *rand.Rand, opts spectrum.Options) {
		draw := func() *big.Rat {
			x := big.NewRat([]int64{0, 0, 1, -20, 20, 8}[r.IntN(6)], 8)
			if r.IntN(4) == 0 {
				x.Add(x, new(big.Rat).Mul(tiny, big.NewRat(r.Int64N(5)-2, 1)))
			}
			return x
		}
		n := 2 + r.IntN(6)
		a := exact.Build(n, n, func(i, j int) *big.Rat { return big.NewRat(r.Int64N(2)*int64(max(j-i, 0)), 1) })
		var want [][2]*big.Rat
		for k := 0; k < n; k++ {
			re, im := draw(), draw()
			a.Set(k, k, re)
			if k+1 == n || r.IntN(2) == 0 {
				want = append(want, [2]*big.Rat{re, new(big.Rat)})
				continue
			}
			k++
			minus := new(big.Rat).Neg(im)
			a.Set(k, k, re)
			a.Set(k-1, k, im)
			a.Set(k, k-1, minus)
			want = append(want, [2]*big.Rat{re, im}, [2]*big.Rat{re, minus})
		}
		got := must(spectrum.Eigenvalues(t.Context(), spectrum.Matrix(exact.Q, disguised(t, r, a)), opts))
		if len(got) != n || !matches(got, want, opts) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

// matches reports whether the enclosures can be paired with the values they hold.
func matches(got []spectrum.Complex, want [][2]*big.Rat, opts spectrum.Options) bool {
	holds := func(b ball.Ball, x *big.Rat) bool {
		nearest, _ := x.Float64()
		return b.Contains(x) && (opts.Digits == 0 || must(b.Decimal(opts.Digits)) == ball.Round(x, opts.Digits)) &&
			(!opts.Float64 || must(b.Float64()) == nearest)
	}
	for k, z := range want {
		if holds(got[0].Re, z[0]) && holds(got[0].Im, z[1]) && matches(got[1:], slices.Delete(slices.Clone(want), k, k+1), opts) {
			return true
		}
	}
	return len(got) == 0
}

// Scaling by an irrational number sends a matrix down the enclosed path, from order
// 12 on by way of Hessenberg form. Its values must be the exact path's, scaled.
func TestEnclosedEntriesAgreeWithExactOnes(t *testing.T) {
	for _, n := range []int{2, 5, 11, 12, 16} {
		a := randomIntegers(rand.New(rand.NewPCG(uint64(n), 2)), n, n, 50)
		timesPi := spectrum.EnclosedMatrix(func(f *ball.Field) (*exact.Matrix[ball.Ball], error) {
			pi := must(f.Pi())
			return exact.Map(a, func(x *big.Rat) (ball.Ball, error) { return f.Mul(pi, must(f.FromRat(x))) })
		})
		f, opts := ball.NewField(400, exact.DefaultLimits()), spectrum.Options{Digits: 40}
		agree := func(got, want ball.Ball) bool { return got.Overlaps(must(f.Mul(want, must(f.Pi())))) }
		got, want := must(spectrum.Eigenvalues(t.Context(), timesPi, opts)), must(spectrum.Eigenvalues(t.Context(), spectrum.Matrix(exact.Q, a), opts))
		if !slices.EqualFunc(got, want, func(g, w spectrum.Complex) bool { return agree(g.Re, w.Re) && agree(g.Im, w.Im) }) {
			t.Errorf("order %d: eigenvalues %v are not π times %v", n, got, want)
		}
		if !slices.EqualFunc(must(spectrum.SingularValues(t.Context(), timesPi, opts)), must(spectrum.SingularValues(t.Context(), spectrum.Matrix(exact.Q, a), opts)), agree) {
			t.Errorf("order %d: the singular values differ", n)
		}
	}
}

func TestTheJudgeCanReject(t *testing.T) {
	j := newJudge(t, must(parse(t, exact.Q, "2 1; 1 2")))
	three := must(ball.Between(big.NewFloat(2.9), big.NewFloat(3.1)))
	if !j.holds(three, 0, false) || j.holds(three, 1, false) || j.holds(must(ball.Between(big.NewFloat(3.01), big.NewFloat(4))), 0, false) {
		t.Error("the eigenvalues are 3 and 1")
	}
}

// Graded entries make the reflections shorten their words, and a low rank leaves zeros.
func TestReflectionsOfGradedMatrices(t *testing.T) {
	forAll(t, func(r *rand.Rand, opts spectrum.Options) {
		n, rank, step := 2+r.IntN(6), 1+r.IntN(7), r.IntN(60)
		b := randomIntegers(r, n, rank, 9)
		scaled := exact.Build(rank, n, func(k, j int) *big.Rat {
			return new(big.Rat).Mul(b.At(j, k), new(big.Rat).SetFloat64(math.Ldexp(float64(1-k%2*2), -step*k)))
		})
		symmetric, oblong := product(t, b, scaled), product(t, randomIntegers(r, 1+r.IntN(8), rank, 9), scaled)
		checkReal(t, spectrum.Matrix(exact.Q, symmetric), symmetric, false, opts)
		checkReal(t, spectrum.Matrix(exact.Q, oblong), oblong, true, opts)
	})
}
