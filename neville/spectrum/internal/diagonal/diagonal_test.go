package diagonal

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/neville"
	"github.com/tnverify/tnverify/neville/spectrum/internal/fixed"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// planted is A = VΛV⁻¹, whose first two values are a complex pair.
type planted struct {
	a, v   *exact.Matrix[*big.Rat]
	re, im []*big.Rat
}

// plant puts the real values ever closer to a centre, by so many bits each.
func plant(t *testing.T, r *rand.Rand, n, grading int, centre int64) (p planted) {
	p.v = exact.Build(n, n, func(_, _ int) *big.Rat { return big.NewRat(r.Int64N(2001)-1000, 1) })
	values := exact.Build(n, n, func(_, _ int) *big.Rat { return new(big.Rat) })
	for k := range n {
		re, im := new(big.Rat).SetFrac(big.NewInt(int64(k)), powerOfTwo(grading*k)), new(big.Rat)
		if re.Add(re, big.NewRat(centre, 1)); k < 2 {
			re, im = big.NewRat(1, 3), big.NewRat(int64(1-2*k), 7)
			values.Set(k, 1-k, im)
		}
		values.Set(k, k, re)
		p.re, p.im = append(p.re, re), append(p.im, im)
	}
	p.a = must(exact.Product(t.Context(), exact.Q, must(exact.Product(t.Context(), exact.Q, p.v, values)),
		must(neville.Inverse(t.Context(), exact.Q, p.v))))
	return p
}

// check requires a disc for each value, and returns how many are lone. A real vector must be
// parallel to the planted one.
func (p planted) check(t *testing.T, f *ball.Field, discs *Discs) (lone int) {
	t.Helper()
	c := exact.NewCalc[ball.Ball](f)
	for k := range p.re {
		found := -1
		for j := range p.re {
			if re, im := discs.Box(j); re.Contains(p.re[k]) && im.Contains(p.im[k]) {
				found = j
			}
		}
		if found < 0 {
			t.Fatalf("no disc holds value %d", k)
		}
		if !discs.IsLone(found) {
			continue
		}
		lone++
		x, _ := discs.Vector(found)
		for i := 1; i < len(x) && p.im[k].Sign() == 0; i++ {
			if !c.Mul(x[i], c.Rat(p.v.At(0, k))).Overlaps(c.Mul(x[0], c.Rat(p.v.At(i, k)))) {
				t.Fatalf("component %d of vector %d is not in %v", i, k, x[i])
			}
		}
	}
	return lone
}

func TestDiscsHoldPlantedValuesAndVectors(t *testing.T) {
	for seed := range 12 {
		r, n := rand.New(rand.NewPCG(uint64(seed), 3)), 5+seed
		p, basis, lone := plant(t, r, n, []int{0, 5, 20}[seed%3], int64(seed%2)), new(Basis), 0
		for _, bits := range []int{100, 200, 450} {
			f := ball.NewField(uint(bits), exact.Limits{})
			lone = p.check(t, f, must(basis.Enclose(t.Context(), must(exact.Map(p.a, f.FromRat)), bits+32)))
		}
		if lone != n {
			t.Errorf("seed %d: %d of %d discs are lone", seed, lone, n)
		}
	}
}

// The certificate must not rest on the iteration, nor on the midpoints alone.
func TestDiscsHoldForPoorApproximations(t *testing.T) {
	const bits = 200
	f := ball.NewField(bits, exact.Limits{})
	for seed := range 8 {
		r := rand.New(rand.NewPCG(uint64(seed), 4))
		p, basis := plant(t, r, 6, 0, 0), new(Basis)
		a := must(exact.Map(p.a, f.FromRat))
		must(basis.Enclose(t.Context(), a, bits))
		spoilt, m := basis.v.At(r.IntN(6), r.IntN(6)), fixed.New(a, bits)
		spoilt.Add(spoilt, powerOfTwo(bits-50))
		p.check(t, f, must(basis.certify(t.Context(), must(basis.residual(t.Context(), m.Mid)), m.Radius)))

		off := fixed.Point(big.NewInt(1), -60)
		a.Set(1, 2, must(f.Add(a.At(1, 2), off)).Widened(off))
		p.check(t, f, must(new(Basis).Enclose(t.Context(), a, bits)))
	}
}

func TestAJordanBlockHasNoLoneDisc(t *testing.T) {
	a := exact.Build(6, 6, func(i, j int) ball.Ball {
		if j == i || j == i+1 {
			return fixed.Point(big.NewInt(1), 0)
		}
		return ball.Ball{}
	})
	if discs, err := new(Basis).Enclose(t.Context(), a, 200); !errors.Is(err, ErrNoBasis) && must(discs, err).IsLone(0) {
		t.Error("a disc is lone")
	}
}
