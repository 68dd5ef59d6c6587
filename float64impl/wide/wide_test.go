package wide_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/tnverify/tnverify/float64impl/wide"
)

// draw favours mantissas at the ends of their range, and exponents near base.
func draw(r *rand.Rand, base int) wide.Float {
	mantissa := []float64{0, 0.5, 0.5 + 0x1p-53, 1 - 0x1p-53, 0.75, r.Float64(), r.Float64(), r.Float64()}[r.IntN(8)]
	spread := []int{1, 70, 3000}[r.IntN(3)]
	return wide.New(mantissa*float64(1-2*r.IntN(2)), base+r.IntN(2*spread+1)-spread)
}

func TestArithmeticRoundsLikeBigFloat(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(1, 1))
	for range 30000 {
		base := []int{0, 5000, -1 << 20}[r.IntN(3)]
		x, y := draw(r, base), draw(r, base)
		check := func(op string, got wide.Float, reference func(z, x, y *big.Float) *big.Float) {
			if want := reference(new(big.Float).SetPrec(53), x.Big(), y.Big()); got.IsNaN() || got.Big().Cmp(want) != 0 || got != wide.FromBig(want) {
				t.Fatalf("%v %s %v = %v, want %s", x, op, y, got, want.Text('p', 0))
			}
		}
		check("+", x.Add(y), (*big.Float).Add)
		check("-", x.Sub(y), (*big.Float).Sub)
		check("×", x.Mul(y), (*big.Float).Mul)
		if !y.IsZero() {
			check("/", x.Quo(y), (*big.Float).Quo)
		}
		if x.Cmp(y) != x.Big().Cmp(y.Big()) || x.Sign() != x.Big().Sign() {
			t.Fatalf("%v and %v compare as %d", x, y, x.Cmp(y))
		}
		square := math.Ldexp(r.Float64(), r.IntN(4))
		if got, want := wide.New(square, 2*base).Sqrt(), wide.New(math.Sqrt(square), base); got != want {
			t.Fatalf("a root is %v, want %v", got, want)
		}
	}
}

func TestWhatDoesNotExistIsNaNAndSpreads(t *testing.T) {
	t.Parallel()
	one, zero, nan := wide.Of(1), wide.Float{}, wide.Of(math.NaN())
	top, bottom := wide.New(0.75, wide.MaxExp), wide.New(0.5, -wide.MaxExp)
	if top.IsNaN() || bottom.IsNaN() || zero.Neg() != zero || wide.New(0, math.MaxInt) != zero {
		t.Error("the ends of the range and zero must be numbers")
	}
	for k, x := range []wide.Float{
		wide.Of(math.Inf(-1)), wide.New(1, math.MaxInt), one.Ldexp(math.MinInt), one.Quo(zero), zero.Quo(zero), one.Neg().Sqrt(),
		top.Add(top), top.Mul(top), bottom.Quo(top), bottom.Ldexp(-1),
		nan.Mul(zero), zero.Quo(nan), zero.Add(nan), top.Add(nan), nan.Sub(bottom), nan.Abs(), nan.Sqrt(), nan.Ldexp(1),
	} {
		if _, exact := x.Float64(); !x.IsNaN() || exact || x.Big() != nil || x.String() != "NaN" {
			t.Errorf("case %d is %v", k, x)
		}
	}
}

func TestFloat64SaysWhetherItIsExact(t *testing.T) {
	t.Parallel()
	for _, x := range []float64{0, -0.1, math.MaxFloat64, 0x1p1022, 0x1p-1022, 0x1.8p-1030, math.SmallestNonzeroFloat64} {
		if got, exact := wide.Of(x).Float64(); got != x || !exact {
			t.Errorf("%v comes back as %v, %v", x, got, exact)
		}
	}
	for _, x := range []wide.Float{wide.New(1, 1024), wide.New(-1, 5000), wide.New(1, -1075), wide.New(1+0x1p-52, -1023)} {
		_, err := wide.Float64s([]wide.Float{{}, x})
		if misfit, ok := errors.AsType[*wide.RangeError](err); !ok || misfit.Value != x || misfit.Index[0] != 1 {
			t.Errorf("%v gives %v", x, err)
		}
	}
}

func TestTextRoundsLikeBigFloat(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		x, digits := draw(r, []int{0, 6000, -6000}[r.IntN(3)]), 1+r.IntN(40)
		if got, want := x.Text(digits), x.Big().Text('e', digits-1); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	// Up to 17 digits take a fast path. These have ties, and carries into a new digit.
	for range 2000 {
		nearTen := wide.Of(math.Pow(10, float64(r.IntN(40)-20)) * (1 - float64(r.IntN(3))/float64(int64(1)<<r.IntN(54)+2)))
		for _, x := range []wide.Float{draw(r, r.IntN(2400)-1200), wide.New(float64(r.IntN(2000)-1000), -r.IntN(6)), nearTen} {
			digits := 1 + r.IntN(17)
			if got, want := x.Text(digits), x.Big().Text('e', digits-1); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
	// By mpmath.
	if got, want := wide.New(1, 500_000_000).Text(12), "6.79188928147e+150514997"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func ExampleFloat() {
	x := wide.New(1, 2000)
	_, fits := x.Float64()
	fmt.Println(x.Text(5), fits)
	fmt.Println(x.Sqrt().Quo(wide.Of(0x1p998)))
	// Output:
	// 1.1481e+602 false
	// 4
}
