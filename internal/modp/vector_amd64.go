//go:build !purego

package modp

import "golang.org/x/sys/cpu"

// Vectorized reports whether [Dot] and [Prime.SubMultiple] run on the vector units.
var Vectorized = cpu.X86.HasAVX512F && cpu.X86.HasAVX512IFMA

// dotVector returns the sums of the upper and of the lower 52 bits of the products.
//
//go:noescape
func dotVector(a, b *uint64, count int) (hi, lo uint64)

//go:noescape
func subMultipleVector(dst, src *uint64, count int, m, scaled, p uint64)
