package wavefront

import (
	"math"
	"runtime"
	"sync/atomic"
	"time"
)

// A relay runs stages on two processors, each stage a few steps behind the one before it.
// A step takes tens of nanoseconds, so a stage waits by spinning. That is ruinous if the other
// thread has lost its processor, so after a long wait the relay rests, and its owner works alone.
type relay struct {
	work     func(*leg)
	patience time.Duration
	legs     [2*bands - 1]leg
	// left counts the stages that nobody has claimed.
	left      atomic.Int32
	helped    atomic.Bool
	restUntil atomic.Pointer[time.Time]
}

// A leg is the progress of one stage. A nil one runs alone.
type leg struct {
	relay *relay
	stage int
	// ahead is what the stage before is known to have done.
	ahead int32
	_     [64]byte // done has a cache line of its own
	done  atomic.Int32
	_     [64]byte
}

const (
	// stride is the number of steps between two reports of progress.
	stride   = 8
	finished = math.MaxInt32
)

// restPerWait bounds the share of the time that long waits can take.
var restPerWait time.Duration = 16

// ready reports whether a second processor is likely to help.
func (r *relay) ready() bool {
	until := r.restUntil.Load()
	return until == nil || time.Now().After(*until)
}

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
	l.begin(finished - 1)
	l.done.Store(finished)
}

// begin says that the steps before this one are done, and waits until the stage before has done this one.
func (l *leg) begin(step int) {
	if l != nil && (step%stride == 0 || int(l.ahead) <= step) {
		l.exchange(int32(step))
	}
}

func (l *leg) exchange(step int32) {
	if step%stride == 0 {
		l.done.Store(step)
	}
	if l.stage == 0 {
		l.ahead = finished
	} else if l.ahead <= step {
		l.ahead = l.relay.await(&l.relay.legs[l.stage-1], step+1)
	}
}

// await returns the steps that a stage has done, once they are so many.
func (r *relay) await(l *leg, steps int32) int32 {
	reached := func() bool { return l.done.Load() >= steps }
	if !reached() && !spin(r.patience, reached) {
		start := time.Now()
		for !reached() {
			time.Sleep(r.patience / 8)
		}
		until := time.Now().Add(restPerWait * (r.patience + time.Since(start)))
		r.restUntil.Store(&until)
	}
	return l.done.Load()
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
