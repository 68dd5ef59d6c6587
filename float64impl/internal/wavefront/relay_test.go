package wavefront

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"
	"time"

	"github.com/tnverify/tnverify/float64impl/wide"
)

// Package float64impl holds the sweeps of one processor against its scalar reduction.
func TestTwoProcessorsGiveTheSameBits(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	defer func(from, always int) { sharedFrom, sharedAlways = from, always }(sharedFrom, sharedAlways)
	sharedAlways = 0
	r := rand.New(rand.NewPCG(5, 5))
	for range 12 {
		rows, cols := 20+r.IntN(100), 20+r.IntN(100)
		if r.IntN(2) == 0 {
			cols = rows
		}
		spread, band, zeros := []int{1, 40, 3000}[r.IntN(3)], r.IntN(3*rows), []float64{0, 0, 0.1, 0.9}[r.IntN(4)]
		bd := wide.NewMatrix(rows, cols)
		for k := range rows * cols {
			if i, j := k/cols, k%cols; i == j || max(i-j, j-i) <= band && r.Float64() >= zeros {
				bd.Set(i, j, wide.New(0.5+r.Float64(), r.IntN(2*spread)-spread))
			}
		}
		for _, k := range Kernels() {
			reductions := []func(context.Context, *wide.Matrix) (Bands, error){k.Bidiagonalize}
			if rows == cols {
				reductions = append(reductions, k.Tridiagonalize)
			}
			for _, reduce := range reductions {
				sharedFrom = math.MaxInt
				alone, aloneErr := reduce(t.Context(), bd)
				sharedFrom = lanes
				shared, err := reduce(t.Context(), bd)
				if aloneErr != nil || err != nil || !reflect.DeepEqual(shared, alone) {
					t.Fatalf("%s, %d×%d: %v, %v; alone %v, %v", k.Name, rows, cols, shared, err, alone, aloneErr)
				}
			}
		}
	}
}

func TestChooserMostlyTakesTheFasterWayAndFollowsAChange(t *testing.T) {
	var c chooser
	for _, sharingPays := range []bool{true, false, true} {
		right := 0
		for range 1000 {
			spent := 150 * time.Microsecond
			if c.shares == sharingPays {
				spent, right = 100*time.Microsecond, right+1
			}
			c.record(1, spent)
		}
		if right < 750 {
			t.Errorf("it took the faster way %d times of 1000", right)
		}
	}
}

// BenchmarkSharedFrom measures that crossover.
func BenchmarkSharedFrom(b *testing.B) {
	defer func(length int) { sharedFrom = length }(sharedFrom)
	const n = 500
	bd, r := wide.NewMatrix(n, n), rand.New(rand.NewPCG(6, 6))
	for k := range n * n {
		bd.Set(k/n, k%n, wide.Of(r.Float64()))
	}
	for _, sharedFrom = range []int{100, 200, 300, n} {
		b.Run(fmt.Sprint(sharedFrom), func(b *testing.B) {
			for b.Loop() {
				if _, err := Kernels()[0].Bidiagonalize(b.Context(), bd); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
