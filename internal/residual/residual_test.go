package residual

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/neville"
)

type fractions = exact.Matrix[*big.Rat]

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func twoTo(k int) *big.Rat { return exact.NewCalc(exact.Q).Pow(big.NewRat(2, 1), k) }

// sample is random, and at times sparse, graded or nearly singular.
func sample(r *rand.Rand, n, cols int) *fractions {
	zeros, grade := r.IntN(3)*30, r.IntN(3)*r.IntN(8)
	a := exact.Build(n, cols, func(i, j int) *big.Rat {
		if r.IntN(100) < zeros {
			return new(big.Rat)
		}
		x := big.NewRat(r.Int64N(41)-20, 1+r.Int64N(3))
		return x.Mul(x, twoTo(grade*(i*j-3*i)))
	})
	if gap := twoTo(-r.IntN(70)); n > 1 && r.IntN(3) == 0 {
		for j, x := range a.Row(0) {
			x.Add(x.Mul(x, gap), a.At(n-1, j))
		}
	}
	return a
}

// blurred returns balls in which the fractions are at or near the very edge.
func blurred(r *rand.Rand, f *ball.Field, a *fractions) *Matrix {
	accuracy := 20 + r.IntN(200)
	return must(exact.Map(a, func(x *big.Rat) (ball.Ball, error) {
		offset := new(big.Rat).Mul(x, twoTo(-accuracy))
		if r.IntN(4) == 0 {
			offset.Neg(offset)
		}
		return must(f.FromRat(new(big.Rat).Add(x, offset))).Widened(must(f.FromRat(offset))), nil
	}))
}

// The true values come from exact elimination.
func TestEnclosuresHoldTheTrueValues(t *testing.T) {
	r, ctx := rand.New(rand.NewPCG(1, 2)), t.Context()
	proved, sharp, zeros := 0, 0, 0
	holds := func(got ball.Ball, want *big.Rat) {
		t.Helper()
		if !got.Contains(want) {
			t.Fatalf("%v does not hold %v", got, want)
		}
		if got.IsZero() {
			zeros++
		}
	}
	for range 600 {
		n, f := 1+r.IntN(7), ball.NewField(uint(32+r.IntN(100)), exact.Limits{})
		a, b := sample(r, n, n), sample(r, n, 1)
		det := must(neville.Det(ctx, exact.Q, a))
		balls := blurred(r, f, a)
		inverse, err := Inverse(ctx, f, balls)
		if errors.Is(err, exact.ErrPrecision) || errors.Is(err, ErrTooManyZeros) && det.Sign() == 0 {
			continue
		}
		if proved++; err != nil || det.Sign() == 0 {
			t.Fatalf("%v, of determinant %v: %v", a, det, err)
		}
		if got, err := Det(ctx, f, balls); err == nil {
			if holds(got, det); got.Accuracy() > 20 {
				sharp++
			}
		}
		x := must(Solve(ctx, f, balls, blurred(r, f, b)))
		trueInverse := must(neville.Inverse(ctx, exact.Q, a))
		for i, want := range must(neville.Solve(ctx, exact.Q, a, b.Transpose().Row(0))) {
			holds(x.At(i, 0), want)
			for j := range n {
				holds(inverse.At(i, j), trueInverse.At(i, j))
			}
		}
	}
	if proved < 300 || sharp < 250 || zeros < 300 {
		t.Errorf("only %d matrices proved nonsingular, %d sharp determinants and %d exact zeros", proved, sharp, zeros)
	}
}

// 2^(8ij) is a Vandermonde matrix, whose determinant is a product.
func TestGradingCostsNoPrecision(t *testing.T) {
	const n = 30
	f := ball.NewField(150, exact.Limits{})
	a := exact.Build(n, n, func(i, j int) ball.Ball { return must(f.FromRat(twoTo(8 * i * j))) })
	det := must(Det(t.Context(), f, a))
	want := big.NewRat(1, 1)
	for i := range n {
		for j := range i {
			want.Mul(want, new(big.Rat).Sub(twoTo(8*i), twoTo(8*j)))
		}
	}
	if !det.Contains(want) || det.Accuracy() < 60 {
		t.Errorf("the determinant has %d good bits, and is right: %v", det.Accuracy(), det.Contains(want))
	}
}
