//go:build !purego

package row

import (
	"golang.org/x/sys/cpu"

	"github.com/tnverify/tnverify/float64impl/wide"
)

// startInVectors does the first entries, four at a time, and returns their number. It stops
// before a NaN, and before an exponent past ±2^28.
func startInVectors(target []wide.Float, factor wide.Float, source []wide.Float) int {
	if !cpu.X86.HasAVX2 || len(source) < 4 {
		return 0
	}
	frac, exp := factor.Frexp()
	return addMultipleAVX2(&target[0], &source[0], len(source)&^3, frac, exp)
}

//go:noescape
func addMultipleAVX2(target, source *wide.Float, n int, frac float64, exp int) int
