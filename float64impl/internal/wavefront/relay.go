package wavefront

import (
	"math"
	"runtime"
	"sync/atomic"
	"time"
)

// A relay runs stages on two processors, each stage a step behind the one before it.
// A step takes microseconds, so a stage waits by spinning.
type relay struct {
	work     func(*leg)
	patience time.Duration
	legs     [2*bands - 1]leg
	// left counts the stages that nobody has claimed.
	left   atomic.Int32
	helped atomic.Bool
}

// A leg is the progress of one stage. A nil one runs alone.
type leg struct {
	relay *relay
	stage int
	_     [128]byte // done has its cache lines to itself
	done  atomic.Int32
	_     [128]byte
}

const finished = math.MaxInt32

// run calls work for each stage. No wait between stages should take as long as patience.
func (r *relay) run(patience time.Duration, work func(*leg)) {
	r.work, r.patience = work, patience
	for stage := range r.legs {
		r.legs[stage] = leg{relay: r, stage: stage}
	}
	r.left.Store(int32(len(r.legs) - 1))
	if !r.helped.Swap(true) {
		go func() {
			for spin(patience, func() bool { return r.left.Load() > 0 }) {
				r.drain()
			}
			r.helped.Store(false)
		}()
	}
	r.legs[0].run() // the owner's, so that each band tends to stay in one cache
	r.drain()
	r.await(&r.legs[len(r.legs)-1], finished)
}

// drain claims stages in order, and runs them.
func (r *relay) drain() {
	for left := r.left.Load(); left > 0; left = r.left.Load() {
		if r.left.CompareAndSwap(left, left-1) {
			r.legs[len(r.legs)-int(left)].run()
		}
	}
}

func (l *leg) run() {
	l.relay.work(l)
	if l.stage > 0 {
		l.relay.await(&l.relay.legs[l.stage-1], finished)
	}
	l.done.Store(finished)
}

// begin says that the steps before this one are done, and waits until the stage before has done this one.
func (l *leg) begin(step int) {
	if l == nil {
		return
	}
	if l.done.Store(int32(step)); l.stage > 0 {
		l.relay.await(&l.relay.legs[l.stage-1], int32(step+1))
	}
}

// await returns once a stage has done so many steps. A long wait means that its thread needs this processor.
func (r *relay) await(l *leg, steps int32) {
	reached := func() bool { return l.done.Load() >= steps }
	if !reached() && !spin(r.patience, reached) {
		for !reached() {
			time.Sleep(r.patience / 8)
		}
	}
}

// spin reports whether a condition comes true in time.
func spin(patience time.Duration, holds func() bool) bool {
	for start := time.Now(); time.Since(start) < patience; runtime.Gosched() {
		for range 1 << 16 {
			if holds() {
				return true
			}
		}
	}
	return holds()
}

// A chooser finds out whether sharing pays. It does not on a busy machine, nor at modest orders
// on processors that share no cache. Each way runs for spells, which are timed.
type chooser struct {
	shares bool
	// The spell so far has done so much work in so much time.
	work, spent float64
	// otherCost is the time for a unit of work the other way, or less as that gets stale.
	otherCost float64
}

// record counts a piece of work, and may change the way.
func (c *chooser) record(work int, spent time.Duration) {
	const spell, staleness = float64(time.Millisecond), 0.98
	if c.work, c.spent = c.work+float64(work), c.spent+float64(spent); c.spent < spell {
		return
	}
	switch cost := c.spent / c.work; {
	case c.otherCost == 0:
		c.shares, c.otherCost = !c.shares, cost
	case cost > c.otherCost: // one interruption must not rule a way out for long
		c.shares, c.otherCost = !c.shares, min(cost, 2*c.otherCost)
	default:
		c.otherCost *= staleness
	}
	c.work, c.spent = 0, 0
}
