//go:build !purego

package dense

import "golang.org/x/sys/cpu"

func assemblyKernels() (found []kernel) {
	if cpu.X86.HasAVX512F {
		found = append(found, tileAVX512)
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		found = append(found, func(c, a, b []float64, cStride, aStride, bStride, terms int) {
			halfTileAVX2(c, a, b, cStride, aStride, bStride, terms)
			halfTileAVX2(c[tileCols/2:], a, b[tileCols/2:], cStride, aStride, bStride, terms)
		})
	}
	return found
}

//go:noescape
func tileAVX512(c, a, b []float64, cStride, aStride, bStride, terms int)

//go:noescape
func halfTileAVX2(c, a, b []float64, cStride, aStride, bStride, terms int)
