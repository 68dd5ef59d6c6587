package wavefront

import (
	"math"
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
	pivots int // an offset
	bands  [bands]vectors
	relay  relay
	choice chooser
	// outOfReach is set once an exponent is.
	outOfReach atomic.Bool
}

// vectors holds the offsets of one band's copy of the factors, which are indexed by the j of J_j.
// The y's are in y[d%2] before diagonal d.
type vectors struct {
	x, lost, z, sums int
	y                [2]int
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
	w.pivots = reserve(max(rows, cols))
	for k := range w.bands {
		b := &w.bands[k]
		for _, vector := range []*int{&b.x, &b.y[0], &b.y[1], &b.lost, &b.z, &b.sums} {
			*vector = reserve(max(rows, cols))
		}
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
// U, and in the opposite order through L. Every step is the same wherever the cuts are. Each band
// has its own copy of the factors, since a cache line that two processors write is very slow.
const bands = 3

// sharedFrom is the least length of a diagonal for which two processors are tried, and
// sharedAlways the least for which they are used whatever the clock says.
var sharedFrom, sharedAlways = 200, math.MaxInt

// stride is the number of diagonals that a band takes between two words with its neighbours.
const stride = 32

// sweep is one call of [view.sweep], in one band.
type sweep struct {
	view
	vectors
	top, first int
	last       int // factors past it are identities
	factor     func(j int) (x, y number)
	// made is the lowest factor that the band has so far.
	made int
	// The band's positions along a diagonal are from top+from up to top+to.
	from, to int
	leg      *leg
}

// sweep replaces A by A·J_{cols-1}·…·J_first, where first is top+1 or top+2, and A is
// zero in those columns and their neighbours above row top. It asks factor for the
// arguments of each J_j, in that order.
func (v view) sweep(top, first int, factor func(j int) (x, y number)) {
	s := sweep{view: v, vectors: v.bands[0], top: top, first: first, factor: factor,
		made: v.cols + padding, to: roundUp(max(v.rows, v.cols))}
	for s.last == 0 && s.made > first {
		if s.make(s.made - 1); !v.at(s.x + s.made).isZero() {
			s.last = s.made
		}
	}
	if s.last == 0 {
		return
	}
	length, start := min(s.last+1, v.rows)-top, time.Now()
	mayShare := length >= sharedFrom && runtime.GOMAXPROCS(0) > 1
	if mayShare && (v.choice.shares || length >= sharedAlways) {
		s.share(length)
	} else {
		s.pass(nil)
		s.merge()
	}
	if mayShare {
		v.choice.record(length*length, time.Since(start))
	}
}

// share runs the sweep on two processors. The middle band is about half of the work.
func (s sweep) share(length int) {
	cuts := [...]int{0, roundUp(length/8 - lanes/2), roundUp(length/2 - lanes/2), s.to}
	s.relay.run(500*time.Microsecond+time.Duration(s.rows*s.cols/4), func(l *leg) {
		s, k := s, min(l.stage, 2*(bands-1)-l.stage)
		s.vectors, s.from, s.to, s.leg = s.bands[k], cuts[k], cuts[k+1], l
		if l.stage == 0 {
			s.pass(nil)
		} else if l.stage < bands {
			s.made = s.cols + padding
			s.pass(&s.bands[k-1])
		}
		if l.stage >= bands-1 {
			s.merge()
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

// receive copies the factors down to J_j, which the band before has done with.
func (s *sweep) receive(before *vectors, j int) {
	if j >= s.made {
		return
	}
	for _, v := range [...][2]int{{s.x, before.x}, {s.y[0], before.y[0]}, {s.y[1], before.y[1]}, {s.lost, before.lost}} {
		copy(s.frac[v[0]+j:v[0]+s.made], s.frac[v[1]+j:])
		copy(s.exp[v[0]+j:v[0]+s.made], s.exp[v[1]+j:])
	}
	s.made = j
}

// pass moves the factors through U, from its farthest diagonal. The first band makes them.
func (s *sweep) pass(before *vectors) {
	top, last := s.top, min(s.last+1, s.cols-1) // the columns past last do not change
	for k, d := 0, last-top; d > 0; k, d = k+1, d-1 {
		if k%stride == 0 {
			if s.leg.begin(k / stride); before != nil {
				s.receive(before, top+s.from+max(d-stride, 0))
			}
		}
		if before == nil {
			// A factor is a long chain of operations, which the processor overlaps with the kernel.
			s.make(max(top+d-lanes/2, top))
		}
		if n := min(last+1-top-d, s.rows-top, s.to) - s.from; n > 0 {
			p, j := top+s.from, top+s.from+d
			b, ahead := s.upper[d]+p, s.upper[max(d-1, 0)]+p
			s.check(s.kernel.pass(&s.arena, b, ahead, s.x+j, s.y[d&1]+j, s.y[1-d&1]+j, s.lost+j, roundUp(n)))
		}
	}
}

// merge moves the factors through D, which leaves E_j(z[j]), and merges those into L.
// Its steps are numbered after those of pass.
func (s *sweep) merge() {
	first, last := s.top+s.from+1, min(s.top+s.to, s.last, s.rows)
	s.leg.begin(s.cols)
	if last < first {
		return
	}
	s.fill(s.z+last, s.z+last+lanes+1, zero)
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
		if (d-1)%stride == 0 {
			s.leg.begin(s.cols + 1 + d/stride)
		}
		b, ahead := s.lower[d]+first-1, s.lower[min(d+1, s.rows-1)]+first-1
		s.check(s.kernel.merge(&s.arena, b, ahead, s.z+first, s.sums, roundUp(last+1-first)))
	}
}
