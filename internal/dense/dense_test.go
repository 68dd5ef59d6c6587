package dense

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand"
	"testing"

	"github.com/tnverify/tnverify/exact"
)

// Entries of at most that many bits: random, or all as large as can be.
var makers = map[string]func(r *rand.Rand, bits int) *big.Int{
	"random": func(r *rand.Rand, bits int) *big.Int {
		x := new(big.Int).Rand(r, ones(bits>>r.Intn(3)+1))
		return x.Mul(x, big.NewInt(r.Int63n(3)-1)).Rsh(x, 1)
	},
	"largest":  func(_ *rand.Rand, bits int) *big.Int { return ones(bits) },
	"smallest": func(_ *rand.Rand, bits int) *big.Int { return new(big.Int).Neg(ones(bits)) },
}

func ones(bits int) *big.Int {
	x := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	return x.Sub(x, big.NewInt(1))
}

func sample(r *rand.Rand, kind string, rows, cols, bits int) *Matrix {
	return exact.Build(rows, cols, func(_, _ int) *big.Int { return makers[kind](r, bits) })
}

func checkProduct(t *testing.T, a, b *Matrix) {
	t.Helper()
	c, err := Mul(t.Context(), a, b)
	if err != nil {
		t.Fatal(err)
	}
	for k := range a.Rows() * b.Cols() {
		i, j, want := k/b.Cols(), k%b.Cols(), new(big.Int)
		for m, x := range a.Row(i) {
			want.Add(want, new(big.Int).Mul(x, b.At(m, j)))
		}
		if c.At(i, j).Cmp(want) != 0 {
			t.Fatalf("%d×%d×%d, %d and %d bits: entry (%d,%d) is %v, want %v",
				a.Rows(), a.Cols(), b.Cols(), BitLen(a), BitLen(b), i, j, c.At(i, j), want)
		}
	}
}

func set[T any](t *testing.T, variable *T, value T) {
	old := *variable
	*variable = value
	t.Cleanup(func() { *variable = old })
}

func TestEveryKernelGivesTheSums(t *testing.T) {
	for k := range kernels {
		t.Run(fmt.Sprint(k), func(t *testing.T) {
			set(t, &kernels, kernels[k:])
			set(t, &leastGain, 0)
			set(t, &mostResidues, 1<<13)
			r := rand.New(rand.NewSource(int64(k)))
			for n := range 90 {
				kinds := []string{"random", "largest", "random", "smallest"}
				rows, terms, cols := 1+r.Intn(60), 1+r.Intn(20), 1+r.Intn(40)
				checkProduct(t, sample(r, kinds[n%4], rows, terms, r.Intn(300)), sample(r, kinds[n%3], terms, cols, r.Intn(70)))
			}
			checkProduct(t, sample(r, "largest", 2, 3, mostBits/2-1), sample(r, "smallest", 3, 2, mostBits/2-1))
		})
	}
}

// Residues of nearly p/2 make the longest sums as large as they can be.
func TestLongSumsAreExact(t *testing.T) {
	set(t, &leastGain, 0)
	base := basisFor(2*primeBits + 12)
	p := int64(base.primes[0])
	unscale := new(big.Int).ModInverse(big.NewInt(int64(base.scaledPowers.data[0])), big.NewInt(p)).Int64()
	for _, terms := range []int{mostTerms, 2*mostTerms + 1} {
		checkProduct(t, exact.Build(2, terms, func(_, _ int) *big.Int { return big.NewInt(p / 2 * unscale % p) }),
			exact.Build(terms, 2, func(k, _ int) *big.Int { return big.NewInt(p + p/2 - int64(k%3)) }))
	}
}

func TestBasesHoldTheirSize(t *testing.T) {
	for _, size := range []int{0, 19, 20, 41, 42, 1000, mostBits} {
		modulus := big.NewInt(1)
		for _, p := range basisFor(size).primes {
			if !big.NewInt(int64(p)).ProbablyPrime(0) {
				t.Fatalf("%v is not prime", p)
			}
			modulus.Mul(modulus, big.NewInt(int64(p)))
		}
		if modulus.BitLen() <= size+2 {
			t.Errorf("a modulus of %d bits for integers of %d", modulus.BitLen(), size)
		}
	}
}

func TestThinAndEmptyFactors(t *testing.T) {
	r := rand.New(rand.NewSource(1))
	checkProduct(t, sample(r, "random", 9, 9, 90), sample(r, "random", 9, 1, 90))
	checkProduct(t, sample(r, "random", 9, 0, 90), sample(r, "random", 0, 9, 90))
}

func TestMulStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	a := sample(rand.New(rand.NewSource(1)), "random", 9, 9, 90)
	if _, err := Mul(ctx, a, a); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkMul(b *testing.B) {
	for _, c := range [][2]int{{6, 128}, {6, 1500}, {12, 1500}, {200, 128}, {200, 1500}} {
		a := sample(rand.New(rand.NewSource(1)), "largest", c[0], c[0], c[1])
		for name, mul := range map[string]func(context.Context, *Matrix, *Matrix) (*Matrix, error){"modular": Mul, "plain": mulPlain} {
			b.Run(fmt.Sprintf("order%d/bits%d/%s", c[0], c[1], name), func(b *testing.B) {
				for b.Loop() {
					if _, err := mul(b.Context(), a, a); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
