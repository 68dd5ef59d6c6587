// Package parallel spreads independent pieces of arithmetic over the processors.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls work(0), …, work(count-1), several at a time, and returns when all
// have ended. Once ctx is done it starts no more, and returns ctx's error.
func For(ctx context.Context, count int, work func(i int)) error {
	var next atomic.Int64
	drain := func() {
		for ctx.Err() == nil {
			i := int(next.Add(1)) - 1
			if i >= count {
				return
			}
			work(i)
		}
	}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), count) - 1 {
		helpers.Go(drain)
	}
	drain()
	helpers.Wait()
	return ctx.Err()
}

// Grid calls work(i, j) for every position of a matrix, as [For] does, a row at a time.
func Grid(ctx context.Context, rows, cols int, work func(i, j int)) error {
	return For(ctx, rows, func(i int) {
		for j := 0; j < cols && ctx.Err() == nil; j++ {
			work(i, j)
		}
	})
}
