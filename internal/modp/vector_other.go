//go:build !amd64 || purego

package modp

// Vectorized reports whether [Dot] and [Prime.SubMultiple] run on the vector units.
var Vectorized = false

// These are never called, and so need no portable bodies.
var (
	dotVector         func(a, b *uint64, count int) (hi, lo uint64)
	subMultipleVector func(dst, src *uint64, count int, m, scaled, p uint64)
)
