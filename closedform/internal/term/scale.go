package term

import (
	"maps"
	"slices"

	"github.com/tnverify/tnverify/exact"
)

// Scale returns the size in bits of a perturbation in the formulas of a, such as 1e-500 or
// exp(-900), or 0 if they show none. That is a size far beyond all the smaller ones. The tail
// of a kernel, which dwindles by steps, is none.
func (f *Field) Scale(a *exact.Matrix[Number]) int {
	f.mu.Lock()
	defer f.mu.Unlock()
	sizes := map[int]bool{}
	note := func(numbers []Number) {
		for _, x := range numbers {
			for _, s := range x.summands {
				sizes[max(s.coefficient.Num().BitLen(), s.coefficient.Denom().BitLen())] = true
			}
		}
	}
	for i := range a.Rows() {
		note(a.Row(i))
	}
	for n, value := range f.balls.known {
		if note(n.arguments); n.function != product && !value.IsZero() {
			sizes[max(value.Ceiling(), -value.Ceiling())] = true
		}
	}
	const leap, ordinary = 4, 64
	scale, last := 0, 0
	for _, size := range slices.Sorted(maps.Keys(sizes)) {
		if size > leap*last+ordinary {
			scale = size
		}
		last = size
	}
	return scale
}
