package progress_test

import (
	"context"
	"fmt"

	"github.com/tnverify/tnverify/internal/progress"
)

func Example() {
	unwatched := progress.Begin(context.Background(), "lost", 1)
	unwatched.Step()
	unwatched.End()

	ctx, board := progress.Watch(context.Background())
	outer := progress.Begin(ctx, "", 0)
	outer.Sayf("at %d digits", 77)
	inner := progress.Begin(ctx, "eliminating", 200)
	inner.Step()
	fmt.Println(board)
	inner.End()
	fmt.Println(board)
	// Output:
	// at 77 digits, eliminating (1 of 200)
	// at 77 digits
}
