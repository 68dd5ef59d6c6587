package neville

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strings"
	"testing"

	"github.com/tnverify/tnverify/exact"
)

// eachMethod runs check with integer rows alone, with modular images first, and
// with a change from one to the other part of the way through.
func eachMethod(t *testing.T, check func(method string)) {
	t.Helper()
	defer func(order int, price float64) { fastOrder, modularPrice = order, price }(fastOrder, modularPrice)
	fastOrder = 1
	for _, modularPrice = range []float64{math.Inf(1), 0, 1} {
		check(fmt.Sprint("modular price ", modularPrice))
	}
}

// everything returns every result, and every error, that f gives for a.
func everything(t *testing.T, f exact.Field[*big.Rat], a *ratMatrix) string {
	ctx, before := t.Context(), show(a)
	var report strings.Builder
	note := func(what string, value any, err error) {
		if m, ok := value.(*ratMatrix); ok {
			value = show(m)
		}
		fmt.Fprintf(&report, "%s: %v %#v\n", what, value, err)
	}
	bd, err := Decompose(ctx, f, a)
	note("bd", bd.Matrix(), err)
	c := must(Classify(ctx, f, a))
	note(fmt.Sprint(c.Class, c.Singular, c.Oscillatory), c.Witness, nil)
	note("rank", must(Rank(ctx, f, a)), nil)
	note("null space", must(Nullspace(ctx, f, a)), nil)
	note("least squares", must(LeastSquares(ctx, f, a, a.Transpose().Row(0))), nil)
	asBD := must(NewBD(f, a))
	note("expand", must(asBD.Expand(ctx)), nil)
	if a.Rows() == a.Cols() {
		note("det", must(Det(ctx, f, a)), nil)
		inverse, err := Inverse(ctx, f, a)
		note("inverse", inverse, err)
		x, err := Solve(ctx, f, a, a.Row(0))
		note("solve", x, err)
		inverse, err = asBD.Inverse(ctx)
		note("inverse from a BD", inverse, err)
		x, err = asBD.Solve(ctx, a.Row(0))
		note("solve from a BD", x, err)
	}
	if show(a) != before {
		t.Fatalf("the input %s became %s", before, show(a))
	}
	return report.String()
}

func checkFastPaths(t *testing.T, a *ratMatrix) {
	t.Helper()
	want := everything(t, plain, a)
	if got := everything(t, exact.Q, a); got != want {
		t.Fatalf("the default crossovers on %s:\n%s\nwant\n%s", show(a), got, want)
	}
	eachMethod(t, func(method string) {
		if got := everything(t, exact.Q, a); got != want {
			t.Fatalf("%s on %s:\n%s\nwant\n%s", method, show(a), got, want)
		}
	})
}

func TestFastPathsAgreeWithThePlainOnes(t *testing.T) {
	g := newGenerator(t)
	for range 200 * *effort {
		checkFastPaths(t, g.shaped(6))
	}
	// Large enough to be shared among workers.
	checkFastPaths(t, hilbert(14))
	checkFastPaths(t, g.array(12, 12, 3, 0.6, 0.5))
	checkFastPaths(t, g.array(13, 13, 8, 0, 0.5))
	checkFastPaths(t, g.nonnegative(15, 11, 2))
}

// A multiple of a Hadamard matrix attains the bound that decides how many primes are taken.
func TestModularImagesAtHadamardsBound(t *testing.T) {
	const n = 8
	c := exact.NewCalc(exact.Q)
	for size := 1; size <= 64; size++ {
		// Unequal entries, so that there is no common factor to take out.
		a := exact.Build(n, n, func(i, j int) *big.Rat {
			entry := c.Sub(c.Pow(c.Int(2), size+1), c.Int(1+max(0, 1-(i^j))))
			return c.Mul(entry, c.Pow(c.Int(-1), bits.OnesCount(uint(i&j))))
		})
		want := must(Det(t.Context(), plain, a))
		eachMethod(t, func(method string) {
			if got := must(Det(t.Context(), exact.Q, a)); got.Cmp(want) != 0 {
				t.Fatalf("%s on %s: %v, want %v", method, show(a), got, want)
			}
		})
	}
}

// Multiples of the primes that the images use look like zeros in them.
func TestFastPathsSurviveUnluckyPrimes(t *testing.T) {
	var primes []*big.Rat
	for p := big.NewInt(1<<50 + 1); len(primes) < 3; p.Add(p, big.NewInt(2)) {
		if p.ProbablyPrime(0) {
			primes = append(primes, new(big.Rat).SetInt(p))
		}
	}
	g := newGenerator(t)
	for range 30 * *effort {
		n := 2 + g.IntN(3)
		array := g.array(n, n, 1, 0, 0.2)
		for range 1 + g.IntN(3) {
			i, j := g.IntN(n), g.IntN(n)
			array.Set(i, j, new(big.Rat).Mul(array.At(i, j), pick(g, primes...)))
		}
		if g.IntN(4) == 0 {
			array.Set(n-1, n-1, new(big.Rat))
		}
		checkFastPaths(t, g.expand(array))
	}
}
