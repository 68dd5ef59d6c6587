package upoly

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tnverify/tnverify/exact"
)

func TestFactor(t *testing.T) {
	// x⁴ - 1 = (x + 1)(x - 1)(x² + 1), and -1 is no square modulo 7.
	got := OverPrime(7, func(int) {}).Factor([]uint64{6, 0, 0, 0, 1})
	slices.SortFunc(got, slices.Compare)
	if want := [][]uint64{{1, 0, 1}, {1, 1}, {6, 1}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEveryRing(t *testing.T) {
	c := exact.NewCalc(exact.Q)
	checkRing(t, Over(c, c.Err))
	checkRing(t, OverPrime(1<<31-1, func(int) {}).Ring)
	checkRing(t, Modulo(new(big.Int).Exp(big.NewInt(1<<31-1), big.NewInt(3), nil), func(int) {}))
}

// checkRing holds the operations against products of linear factors, multiplied out in integers.
func checkRing[T any](t *testing.T, r Ring[T]) {
	t.Helper()
	withRoots := func(roots []int) (p []T) {
		integers := []int{1}
		for _, root := range roots {
			integers = slices.Insert(integers, 0, 0)
			for k := range len(integers) - 1 {
				integers[k] -= root * integers[k+1]
			}
		}
		for _, n := range integers {
			p = append(p, r.Int(n))
		}
		return p
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		roots, from, to := rng.Perm(9), 1+rng.IntN(4), 5+rng.IntN(4)
		all, left, right := withRoots(roots), withRoots(roots[:from]), withRoots(roots[from:])
		quotient, remainder := r.Divide(r.AddTerm(all, r.Int(5), 0, withRoots(nil)), left)
		for name, pair := range map[string][2][]T{
			"product":   {r.Product(left, right), all},
			"quotient":  {quotient, right},
			"remainder": {remainder, {r.Int(5)}},
			"gcd":       {r.Euclid(withRoots(roots[:to]), right), withRoots(roots[from:to])},
			"inverse":   {r.Modulo(left, nil, r.Inverse(right, left), right), withRoots(nil)},
		} {
			if len(pair[0]) != len(pair[1]) || len(r.Subtract(pair[0], pair[1])) > 0 {
				t.Fatalf("%T, roots %v: the %s is %v, want %v", r.Coefficients, roots, name, pair[0], pair[1])
			}
		}
	}
}
