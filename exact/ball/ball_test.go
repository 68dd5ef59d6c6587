package ball

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/tnverify/tnverify/exact"
)

var limits = exact.DefaultLimits()

func rat(text string) *big.Rat {
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		panic(text)
	}
	return r
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// randomBall returns a ball, and a fraction in it that is often on its very edge.
func randomBall(rng *rand.Rand, f *Field) (Ball, *big.Rat) {
	if rng.IntN(4) == 0 {
		r := big.NewRat(rng.Int64N(41)-20, rng.Int64N(12)+1)
		return must(f.FromRat(r)), r
	}
	exp := rng.IntN(161) - 80
	b := Ball{mid: big.NewFloat(math.Ldexp(rng.NormFloat64(), exp))}
	if rng.IntN(4) > 0 {
		b.rad = newMagnitude(rng.Float64(), exp-rng.IntN(90))
	}
	mid, _ := b.Mid().Rat(nil)
	offset, _ := b.Radius().Rat(nil)
	return b, mid.Add(mid, offset.Mul(offset, big.NewRat(rng.Int64N(3)-1, 1)))
}

// encloses does not rely on Bounds, which rounds outwards.
func encloses(b Ball, r *big.Rat) bool {
	mid, _ := b.Mid().Rat(nil)
	rad, _ := b.Radius().Rat(nil)
	return mid.Abs(mid.Sub(mid, r)).Cmp(rad) <= 0 && b.Contains(r)
}

func TestArithmeticEnclosesFractions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 4000 {
		f := NewField(uint(32+rng.IntN(100)), limits)
		a, x := randomBall(rng, f)
		b, y := randomBall(rng, f)
		onRats := []func(a, b *big.Rat) (*big.Rat, error){exact.Q.Add, exact.Q.Sub, exact.Q.Mul, exact.Q.Quo}
		for k, op := range []func(a, b Ball) (Ball, error){f.Add, f.Sub, f.Mul, f.Quo} {
			got, err := op(a, b)
			if _, unsure := b.Sign(); k == 3 && (unsure != nil || y.Sign() == 0) {
				if err == nil {
					t.Fatalf("divided by %v", b)
				}
			} else if want := must(onRats[k](x, y)); err != nil || !encloses(got, want) {
				t.Fatalf("operation %d on %v and %v: %v, %v lacks %v", k, a, b, got, err, want)
			}
		}
		if root, err := f.Sqrt(a); err == nil && !encloses(must(NewField(500, limits).Mul(root, root)), x) {
			t.Fatalf("sqrt %v = %v", a, root)
		}
		if hull := must(Between(a.Bounds())); !encloses(hull, x) {
			t.Fatalf("the hull of %v is %v", a, hull)
		}
	}
}

func TestFunctionsCarryTheRadius(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	coarse, fine := NewField(40, limits), NewField(300, limits)
	for range 150 {
		a, x := randomBall(rng, coarse)
		for _, function := range []func(*Field, Ball) (Ball, error){(*Field).Exp, (*Field).Log} {
			if got, err := function(coarse, a); err == nil {
				want, _ := must(function(fine, must(fine.FromRat(x)))).Mid().Rat(nil)
				if !encloses(got, want) {
					t.Fatalf("at %v: %v lacks %v", a, got, want.FloatString(60))
				}
			}
		}
	}
}

// The digits are PARI/GP's.
func TestFunctionsAgreeWithPARI(t *testing.T) {
	f, fine := NewField(240, limits), NewField(400, limits)
	at := func(text string) Ball { return must(fine.FromRat(rat(text))) }
	for want, got := range map[string]Ball{
		"2.718281828459045235360287471352662497757247093699959574966968e0":     must(f.Exp(at("1"))),
		"2.822350730471937076353440082059782620824363062910177902634051e-324":  must(f.Exp(at("-745"))),
		"5.885873554399522662247198314066939098325425273777697899939258e-647":  must(f.Exp(at("-1488"))),
		"7.877359218758458228660827466610244778210342892805012794568272e86858": must(f.Exp(at("200000"))),
		"1.395612425086089528628125319602586837597906515199406982617517e0":     must(f.Exp(at("1/3"))),
		"6.931471805599453094172321214581765680755001343602552541206800e-1":    must(f.Log(at("2"))),
		"9.999999999999995000000000000003333333333333330833333333333335e-16":   must(f.Log(at("1.000000000000001"))),
		"-1.151292546497022842008995727342182103800550744314386488016664e4":    must(f.Log(at("1e-5000"))),
		"-9.770396478266127859680751517534658358650013617939424968199797e-4":   must(f.Log(at("1023/1024"))),
		"3.141592653589793238462643383279502884197169399375105820974945e0":     must(f.Pi()),
		"8.121961571628081445845079316858055160016574600042513093336830e-647":  must(f.Pow(at("1/3"), at("9479/7"))),
		"1.414213562373095048801688724209698078569671875376948073176680e0":     must(f.Sqrt(at("2"))),
	} {
		if d, err := got.Decimal(61); err != nil || d.Scientific() != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

// π and the powers of ten are shared, which the race detector watches.
func TestConcurrentHighPrecision(t *testing.T) {
	var group sync.WaitGroup
	for k := range 3 {
		group.Go(func() {
			f := NewField(uint(1100+500*k), limits)
			got := must(f.Log(must(f.Exp(integer(-3)))))
			if !got.Contains(rat("-3")) || got.rad.exp > 10-int(f.prec) {
				t.Errorf("log(exp(-3)) = %v", got)
			}
			if d, err := must(f.Pi()).Decimal(6); err != nil || d.String() != "3.14159" {
				t.Errorf("π = %v, %v", d, err)
			}
		})
	}
	group.Wait()
}

func TestExactValuesStayExact(t *testing.T) {
	f := NewField(64, limits)
	at := func(text string) Ball { return must(f.FromRat(rat(text))) }
	for want, got := range map[string]Ball{
		"3/10": must(f.Add(at("0.1"), at("0.2"))),
		"2/3":  must(f.Sqrt(at("4/9"))),
		"9/4":  must(f.Pow(at("8/27"), at("-2/3"))),
		"1":    must(f.Exp(must(f.Mul(must(f.Pi()), Ball{})))),
		"0":    must(f.Log(at("1"))),
	} {
		if !got.IsExact() || got.String() != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	f := NewField(64, limits)
	fuzzy := Ball{rad: powerOfTwo(-10)}
	failure := func(_ Ball, err error) error { return err }
	for k, c := range []struct{ got, want error }{
		{failure(f.Quo(f.One(), Ball{})), exact.ErrDivisionByZero},
		{failure(f.Quo(f.One(), fuzzy)), exact.ErrPrecision},
		{failure(f.Sqrt(integer(-1))), exact.ErrDomain},
		{failure(f.Sqrt(fuzzy)), exact.ErrPrecision},
		{failure(f.Log(Ball{})), exact.ErrDomain},
		{failure(f.Pow(integer(-8), integer(3))), exact.ErrDomain},
		{failure(f.FromRat(nil)), exact.ErrDomain},
		{failure(Between(big.NewFloat(1), big.NewFloat(0))), exact.ErrDomain},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("case %d: got %v, want %v", k, c.got, c.want)
		}
	}
	c := exact.NewCalc[Ball](f)
	c.Pow(integer(9), 387420489)
	for k, err := range []error{
		c.Err(),
		failure(f.Exp(integer(1e9))),
		failure(f.Exp(integer(-1).scaled(300_000))),
		failure(f.Pow(integer(9), integer(387420489))),
	} {
		if e, ok := errors.AsType[*exact.LimitError](err); !ok || e.Limit != exact.LimitExponent {
			t.Errorf("huge case %d: %v", k, err)
		}
	}
}

func TestRound(t *testing.T) {
	for _, c := range []struct {
		value  string
		digits int
		want   string
	}{
		{"0.25", 1, "0.2"}, {"0.35", 1, "0.4"}, {"-2.5", 1, "-2"}, {"9.5", 1, "1e1"}, {"0.99996", 4, "1.000"},
		{"0.250000001", 1, "0.3"}, {"1/3000", 2, "0.00033"}, {"1/30000", 2, "3.3e-5"}, {"120", 3, "120"}, {"0", 5, "0"},
	} {
		if got := Round(rat(c.value), c.digits).String(); got != c.want {
			t.Errorf("%s to %d digits: got %s, want %s", c.value, c.digits, got, c.want)
		}
	}
	rng := rand.New(rand.NewPCG(3, 3))
	for range 3000 {
		x, digits := math.Ldexp(float64(rng.IntN(1<<12)+1), rng.IntN(60)-30), 1+rng.IntN(12)
		mantissa, exp, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
		want := mantissa + "e" + strconv.Itoa(must(strconv.Atoi(exp)))
		if got := must(Ball{mid: big.NewFloat(x)}.Decimal(digits)).Scientific(); got != want {
			t.Fatalf("%g: got %s, want %s", x, got, want)
		}
	}
}

func TestFloat64(t *testing.T) {
	f := NewField(200, limits)
	for text, want := range map[string]float64{
		"0x1.00000000000008p0":         1,
		"0x1.00000000000018p0":         1 + 0x1p-51,
		"0x1p-1075":                    0,
		"0x1.000000000000000001p-1075": 0x1p-1074,
		"0x2.7fffffffffffffffffp-1074": 0x2p-1074,
		"0x1.7fffffffffffffffffp-1074": 0x1p-1074,
		"0x1.fffffffffffff7ffp1023":    math.MaxFloat64,
		"-0x1.fffffffffffff8p1023":     math.Inf(-1),
		"0.1":                          0.1,
	} {
		if got, err := must(f.FromRat(rat(text))).Float64(); err != nil || got != want {
			t.Errorf("%s: got %g, %v", text, got, err)
		}
	}
	tie := must(f.FromRat(rat("0x1.00000000000008p0"))).widened(powerOfTwo(-150))
	if _, err := tie.Float64(); !errors.Is(err, exact.ErrPrecision) {
		t.Errorf("a ball around a tie: %v", err)
	}
}

func TestRefineEndsAtTheLimit(t *testing.T) {
	small := limits
	small.Digits = 100
	hiddenZero := func(f *Field) (int, error) { return must(f.Sub(must(f.Pi()), must(f.Pi()))).Sign() }
	for _, digits := range []int{10, 101} {
		_, err := Refine(t.Context(), digits, small, hiddenZero)
		if e, ok := errors.AsType[*exact.LimitError](err); !ok || e.Limit != exact.LimitDigits {
			t.Errorf("%d digits: %v", digits, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Refine(ctx, 10, small, hiddenZero); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func BenchmarkFunctions(b *testing.B) {
	for _, digits := range []int{30, 1000, 10000} {
		f := NewField(Bits(digits), limits)
		x := must(f.FromRat(big.NewRat(57, 10)))
		for name, function := range map[string]func(Ball) (Ball, error){"exp": f.Exp, "log": f.Log, "cos": f.Cos} {
			b.Run(name+"/"+strconv.Itoa(digits), func(b *testing.B) {
				for b.Loop() {
					must(function(x))
				}
			})
		}
	}
}

// Digits 381 to 400 are PARI/GP's.
func TestFunctionsAtHighPrecision(t *testing.T) {
	f, fine := NewField(1400, limits), NewField(2000, limits)
	at := func(text string) Ball { return must(fine.FromRat(rat(text))) }
	for want, got := range map[string]Ball{
		"32336471540538768170": must(f.Exp(at("-1488"))),
		"6349206349206349206":  must(f.Log(at("1." + strings.Repeat("0", 39) + "1"))),
		"85350692552971017277": must(f.Pow(at("1/3"), at("9479/7"))),
	} {
		if d, err := got.Decimal(400); err != nil || !strings.HasSuffix(d.Digits, want) {
			t.Errorf("got %v, want it to end in %s", got, want)
		}
	}
}

func TestQueriesHoldForEveryNumberInABall(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	f := NewField(60, limits)
	twoTo := func(k int) *big.Rat { return exact.NewCalc(exact.Q).Pow(rat("2"), k) }
	for range 2000 {
		a, x := randomBall(rng, f)
		b, y := randomBall(rng, f)
		size, radius := new(big.Rat).Abs(x), must(Between(a.Radius(), a.Radius()))
		switch accuracy := a.Accuracy(); {
		case !encloses(a.Abs(), size), !encloses(a.Widened(b), new(big.Rat).Add(x, y)):
			t.Fatalf("Abs or Widened of %v and %v", a, b)
		case !a.IsZero() && size.Cmp(twoTo(a.Ceiling())) >= 0:
			t.Fatalf("%v has the ceiling %d", a, a.Ceiling())
		case accuracy > 0 && !a.rad.isZero() && radius.scaled(accuracy).mid.Cmp(a.Abs().mid) > 0:
			t.Fatalf("%v has the accuracy %d", a, accuracy)
		case !a.Overlaps(must(f.FromRat(x))), a.Accuracy() > 2 && x.Sign() != 0 && a.Overlaps(a.Neg()):
			t.Fatalf("Overlaps of %v", a)
		}
		if d := Round(x, 1+rng.IntN(5)); d.Rat().Cmp(rat(d.Scientific())) != 0 {
			t.Fatalf("%v is not %v", d, d.Rat())
		}
	}
}

// Half of the balls end within a few units of a tie or of a power of ten.
func TestQuickRoundingAgreesWithBothEnds(t *testing.T) {
	r, f, taken := rand.New(rand.NewPCG(1, 1)), NewField(120, limits), 0
	for range 5000 {
		digits := 1 + r.IntN(5)
		text := []string{strconv.Itoa(r.IntN(1e7)), strconv.Itoa(r.IntN(1000)) + "5", "1", "9995"}[r.IntN(4)]
		x := rat(text + "e" + strconv.Itoa(r.IntN(80)-40))
		x.Mul(x, big.NewRat((1<<40+r.Int64N(9)-4)*(2*r.Int64N(2)-1), 1<<40))
		b := must(f.FromRat(x))
		b = b.widened(b.size().scale(-r.IntN(60)))
		if got, ok := b.roundAtOnce(digits); ok {
			taken++
			if lo, hi := b.rationalBounds(); got != Round(lo, digits) || got != Round(hi, digits) {
				t.Fatalf("%v to %d digits is not %v", b, digits, got)
			}
		}
	}
	if taken < 1000 {
		t.Errorf("the fast path was taken %d times", taken)
	}
}
