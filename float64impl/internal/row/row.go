// Package row has the inner loop of products and inverses, on the vector units where there are some.
package row

import "github.com/tnverify/tnverify/float64impl/wide"

// AddMultiple adds factor × source to target, which is as long. The bits are the same on every processor.
func AddMultiple(target []wide.Float, factor wide.Float, source []wide.Float) {
	if !factor.IsZero() {
		done := startInVectors(target[:len(source)], factor, source)
		addMultiple(target[done:], factor, source[done:])
	}
}

func addMultiple(target []wide.Float, factor wide.Float, source []wide.Float) {
	for k, x := range source {
		if !x.IsZero() {
			target[k] = target[k].Add(factor.Mul(x))
		}
	}
}
