package row

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tnverify/tnverify/float64impl/wide"
)

func TestVectorsMatchScalarLoopBitForBit(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 50_000 {
		spread := []int{1, 4, 70, 200, wide.MaxExp / 2, wide.MaxExp}[r.IntN(6)]
		draw := func() wide.Float {
			// Short mantissas make ties, and sums that cancel.
			mantissa := []float64{r.NormFloat64(), r.NormFloat64(), float64(r.IntN(5) - 2), 1 - 0x1p-53}[r.IntN(4)]
			if r.IntN(300) == 0 {
				mantissa = math.NaN()
			}
			return wide.New(mantissa, r.IntN(2*spread)-spread)
		}
		factor, got, source := draw(), []wide.Float{}, []wide.Float{}
		for range r.IntN(14) {
			got, source = append(got, draw()), append(source, draw())
		}
		want := slices.Clone(got)
		if AddMultiple(got, factor, source); !factor.IsZero() {
			addMultiple(want, factor, source)
		}
		if !slices.EqualFunc(got, want, func(x, y wide.Float) bool { return x == y || x.IsNaN() && y.IsNaN() }) {
			t.Fatalf("adding %v × %v gives %v, want %v", factor, source, got, want)
		}
	}
}
