// Package progress lets long work say how far it is, through its context. Where nobody
// watches, a task is nil and costs nothing.
//
//	task := progress.Begin(ctx, "eliminating", n)
//	defer task.End()
//	for k := range n {
//		…
//		task.Step()
//	}
package progress

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// Board lists the tasks under way. It and its tasks are safe for concurrent use.
type Board struct {
	mu    sync.Mutex
	tasks []*Task
}

type boardKey struct{}

// Watch returns a context whose tasks appear on the board.
func Watch(ctx context.Context) (context.Context, *Board) {
	board := &Board{}
	return context.WithValue(ctx, boardKey{}, board), board
}

// String names the tasks, the oldest first, as in "at 77 digits, eliminating (12 of 200)".
func (b *Board) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	var parts []string
	for _, t := range b.tasks {
		switch done := t.done.Load(); {
		case t.total > 0:
			parts = append(parts, fmt.Sprintf("%s (%d of %d)", t.what, min(done, int64(t.total)), t.total))
		case done > 0:
			parts = append(parts, fmt.Sprintf("%s (%d)", t.what, done))
		case t.what != "":
			parts = append(parts, t.what)
		}
	}
	return strings.Join(parts, ", ")
}

// Task is one stage of the work.
type Task struct {
	board *Board
	what  string
	total int
	done  atomic.Int64
}

// Begin starts a task of total steps, or of an unknown number if that is 0.
func Begin(ctx context.Context, what string, total int) *Task {
	board, watched := ctx.Value(boardKey{}).(*Board)
	if !watched {
		return nil
	}
	board.mu.Lock()
	defer board.mu.Unlock()
	t := &Task{board: board, what: what, total: total}
	board.tasks = append(board.tasks, t)
	return t
}

// Step counts one step as done.
func (t *Task) Step() {
	if t != nil {
		t.done.Add(1)
	}
}

// Sayf gives the task another name.
func (t *Task) Sayf(format string, args ...any) {
	if t != nil {
		t.board.mu.Lock()
		defer t.board.mu.Unlock()
		t.what = fmt.Sprintf(format, args...)
	}
}

// End takes the task off the board.
func (t *Task) End() {
	if t != nil {
		t.board.mu.Lock()
		defer t.board.mu.Unlock()
		t.board.tasks = slices.DeleteFunc(t.board.tasks, func(other *Task) bool { return other == t })
	}
}
