package modp

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func (w Wide) big() *big.Int {
	z := big.NewInt(int64(w.hi))
	return z.Add(z.Lsh(z, 64), new(big.Int).SetUint64(w.lo))
}

// eachKernel runs check on vectors of residues, random and extreme, with each kernel that can run.
func eachKernel(p Prime, check func(a, b []uint64)) {
	defer func(was bool) { Vectorized = was }(Vectorized)
	random := rand.New(rand.NewPCG(1, 2))
	for _, Vectorized = range []bool{false, Vectorized} {
		for _, length := range []int{0, 1, 7, 8, 9, 15, 16, 17, 31, 40, 4096, 4097, 20000} {
			a, b := make([]uint64, length), make([]uint64, length)
			for j := range a {
				a[j], b[j] = random.Uint64N(uint64(p)), random.Uint64N(uint64(p))
			}
			largest := slices.Repeat([]uint64{uint64(p) - 1}, length)
			check(a, b)
			check(largest, largest)
			check(make([]uint64, length), largest)
		}
	}
}

func TestDotAndDivModAgreeWithBigIntegers(t *testing.T) {
	const p Prime = 1<<50 + 55
	eachKernel(1<<VectorBits, func(a, b []uint64) {
		want := new(big.Int)
		for j := range a {
			want.Add(want, new(big.Int).Mul(big.NewInt(int64(a[j])), big.NewInt(int64(b[j]))))
		}
		sum := Dot(a, b)
		if sum.big().Cmp(want) != 0 {
			t.Fatalf("%d terms, vectorized %v: %v, want %v", len(a), Vectorized, sum.big(), want)
		}
		for _, w := range []Wide{sum, Widen(-1).Sub(sum), {^uint64(p), 0}, {^uint64(p - 1), 0}, {uint64(p), 0}} {
			quotient, residue := p.DivMod(w)
			if q, r := new(big.Int).DivMod(w.big(), p.Big(), new(big.Int)); q.Cmp(quotient.big()) != 0 || r.Uint64() != residue {
				t.Fatalf("%v: quotient %v and residue %v, want %v and %v", w.big(), quotient.big(), residue, q, r)
			}
		}
	})
}

func TestSubMultipleAgreesWithDivision(t *testing.T) {
	for _, p := range []Prime{3, 1<<50 + 55, 1<<51 - 129, 1<<52 - 47, 1<<63 - 25} {
		eachKernel(p, func(a, b []uint64) {
			for _, m := range []uint64{1, uint64(p) / 3, uint64(p) - 1} {
				got := append(slices.Clone(a), 2)
				p.SubMultiple(got, m, b)
				for j := range a {
					if want := p.Wrap(a[j] - p.Mul(m, b[j])); got[j] != want || got[len(a)] != 2 {
						t.Fatalf("modulo %d, entry %d of %d, vectorized %v: %d, want %d", p, j, len(a), Vectorized, got[j], want)
					}
				}
			}
		})
	}
}

func TestReducerAgreesWithBigIntegers(t *testing.T) {
	for _, p := range []Prime{3, 1<<50 + 55, 1<<60 - 93, 1<<63 - 25} {
		reduce := p.Reducer()
		for _, size := range []uint{0, 1, 50, 51, 64, 65, 512, 513, 64 << 12, 64 << 15, 128} {
			z := new(big.Int).Lsh(big.NewInt(1), size)
			for _, z := range []*big.Int{z.Sub(z, big.NewInt(1)), new(big.Int).Neg(z)} {
				if got, want := reduce(z), new(big.Int).Mod(z, p.Big()); got != want.Uint64() {
					t.Errorf("%d ones with sign %d, modulo %d: %d, want %v", size, z.Sign(), p, got, want)
				}
			}
		}
	}
}
