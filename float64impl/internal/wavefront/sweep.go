package wavefront

import (
	"runtime"
	"sync/atomic"
	"time"

	"github.com/tnverify/tnverify/float64impl/wide"
)

// padding follows every vector, so that a kernel may run past its end. There it
// finds zeros and identity factors, which it leaves as they are.
const padding = 2 * lanes

// workspace is a BD under reduction.
type workspace struct {
	arena
	kernel Kernel
	// Offsets of vectors. All but pivots belong to one sweep, and are indexed by
	// the j of a factor J_j.
	pivots, x, lost, z int
	// The y's are in y[d%2] before diagonal d.
	y    [2]int
	sums [bands]int
	// relay is nil on one processor.
	relay *relay
	// outOfReach is set once an exponent is.
	outOfReach atomic.Bool
}

// view is the BD or its transpose. Entry (i, j) is number min(i, j) of its diagonal.
type view struct {
	*workspace
	rows, cols   int
	lower, upper []int // offsets of the diagonals, by distance from the main one
}

func (v view) t() view { return view{v.workspace, v.cols, v.rows, v.upper, v.lower} }

// tall returns v or its transpose, whichever has no more columns than rows.
func (v view) tall() view {
	if v.rows < v.cols {
		return v.t()
	}
	return v
}

func (v view) entry(i, j int) wide.Float { return v.at(v.index(i, j)).unpack() }

func (v view) index(i, j int) int {
	if i > j {
		return v.lower[i-j] + j
	}
	return v.upper[j-i] + i
}

// load lays entries out by diagonals. It fails if one is negative or out of reach.
func load(entries *wide.Matrix, kernel Kernel) (v view, ok bool) {
	rows, cols := entries.Dims()
	size := lanes
	reserve := func(n int) int {
		offset := size
		size += roundUp(n) + padding
		return offset
	}
	w := &workspace{kernel: kernel}
	for _, vector := range []*int{&w.pivots, &w.x, &w.y[0], &w.y[1], &w.lost, &w.z} {
		*vector = reserve(max(rows, cols))
	}
	for band := range w.sums {
		w.sums[band] = reserve(max(rows, cols))
	}
	if runtime.GOMAXPROCS(0) > 1 {
		w.relay = new(relay)
	}
	v = view{w, rows, cols, []int{w.pivots}, []int{w.pivots}}
	for d := 1; d < rows; d++ {
		v.lower = append(v.lower, reserve(min(rows-d, cols)))
	}
	for d := 1; d < cols; d++ {
		v.upper = append(v.upper, reserve(min(cols-d, rows)))
	}
	w.arena = arena{make([]float64, size), make([]int32, size)}
	w.fill(0, size, zero)
	for i := range rows {
		for j, x := range entries.Row(i) {
			packed, ok := pack(x)
			if !ok {
				return view{}, false
			}
			w.put(v.index(i, j), packed)
		}
	}
	return v, true
}

func roundUp(n int) int { return (n + lanes - 1) &^ (lanes - 1) }

// store normalizes x, and puts it at offset i.
func (w *workspace) store(i int, x number) number {
	x = x.normalize()
	w.check(x.exp)
	w.put(i, x)
	return x
}

// check takes an exponent, or the OR of several.
func (w *workspace) check(seen int32) {
	if seen&rangeBits != 0 {
		w.outOfReach.Store(true)
	}
}

// take returns entry (i, j) and leaves a zero.
func (v view) take(i, j int) number {
	index := v.index(i, j)
	x := v.at(index)
	v.put(index, zero)
	return x
}

// A sweep's diagonals are cut into bands by position, for two processors. In U a step needs only
// the steps at lower positions, and in L at higher ones. So the bands follow one another through
// U, and in the opposite order through L. Every step is the same wherever the cuts are.
const bands = 3

// lookAhead is how many diagonals before its turn one is fetched into the cache.
const lookAhead = 2

// sharedFrom is the least length of a diagonal for which two processors are faster.
var sharedFrom = 160

// sweep is one call of [view.sweep].
type sweep struct {
	view
	top, first int
	last       int // factors past it are identities
	factor     func(j int) (x, y number)
	// made is the lowest factor so far.
	made int
}

// sweep replaces A by A·J_{cols-1}·…·J_first, where first is top+1 or top+2, and A is
// zero in those columns and their neighbours above row top. It asks factor for the
// arguments of each J_j, in that order.
func (v view) sweep(top, first int, factor func(j int) (x, y number)) {
	s := &sweep{view: v, top: top, first: first, factor: factor, made: v.cols + padding}
	for s.last == 0 && s.made > first {
		if s.make(s.made - 1); !v.at(v.x + s.made).isZero() {
			s.last = s.made
		}
	}
	if s.last == 0 {
		return
	}
	length := min(s.last, v.rows-1) + 1 - first
	v.fill(v.z+first+length, v.z+first+length+padding, zero)
	all := roundUp(max(v.rows, v.cols))
	if v.relay == nil || length < sharedFrom || !v.relay.ready() {
		s.pass(nil, 0, all)
		s.merge(nil, 0, all, v.sums[0])
		return
	}
	// The middle band is half of the triangle, and one processor has both of the others.
	cuts := [...]int{0, roundUp(length/6 - lanes/2), roundUp(length/2 - lanes/2), all}
	v.relay.run(500*time.Microsecond+time.Duration(v.rows*v.cols/4), func(l *leg) {
		band := min(l.stage, 2*(bands-1)-l.stage)
		if l.stage < bands {
			s.pass(l, cuts[band], cuts[band+1])
		}
		if l.stage >= bands-1 {
			s.merge(l, cuts[band], cuts[band+1], v.sums[band])
		}
	})
}

// make sets up the factors down to J_j. Those outside the sweep are identities.
func (s *sweep) make(j int) {
	for ; s.made > j; s.made-- {
		k, x, y := s.made-1, zero, unit
		if s.first <= k && k < s.cols {
			x, y = s.factor(k)
		}
		s.store(s.x+k, x)
		s.put(s.y[1]+k, s.store(s.y[0]+k, y))
		s.frac[s.lost+k] = 0
	}
}

// pass moves the factors through the positions of U from top+from up to top+to.
// Its steps are the diagonals, from the farthest.
func (s *sweep) pass(l *leg, from, to int) {
	top, last := s.top, min(s.last+1, s.cols-1) // the columns past last do not change
	for d := last - top; d > 0; d-- {
		l.begin(s.cols - d)
		if from == 0 {
			// A factor is a long chain of operations, which the processor overlaps with the kernel.
			s.make(max(top+d-lanes/2, top))
		}
		if n := min(last+1-top-d, s.rows-top, to) - from; n > 0 {
			j, b, ahead := top+d+from, s.upper[d]+top+from, s.upper[max(d-lookAhead, 0)]+top+from
			s.check(s.kernel.pass(&s.arena, b, ahead, s.x+j, s.y[d&1]+j, s.y[1-d&1]+j, s.lost+j, roundUp(n)))
		}
	}
}

// merge moves the factors from J_{first+from} up to J_{first+to} through D, which leaves
// E_j(z[j]), and merges those into L. Its steps follow those of pass: D, and then the diagonals.
func (s *sweep) merge(l *leg, from, to, sums int) {
	first, last := s.first+from, min(s.first+to-1, s.last, s.rows)
	l.begin(s.cols)
	for j := last; j >= first; j-- {
		y := s.at(s.y[0] + j)
		previous := s.store(s.pivots+j-1, s.at(s.pivots+j-1).mul(y))
		if j < s.rows {
			pivot := s.at(s.pivots + j)
			s.store(s.pivots+j, pivot.quo(y))
			s.store(s.z+j, s.at(s.x+j).mul(pivot).quo(previous))
		}
	}
	for d := 1; first+d <= s.rows; d++ {
		for last >= first && s.at(s.z+last).isZero() { // at the latest, after the last row
			last--
		}
		if last < first {
			return
		}
		l.begin(s.cols + d)
		b, ahead := s.lower[d]+first-1, s.lower[min(d+lookAhead, s.rows-1)]+first-1
		s.check(s.kernel.merge(&s.arena, b, ahead, s.z+first, sums, roundUp(last+1-first)))
	}
}
