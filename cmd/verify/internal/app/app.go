// Package app holds what every subcommand shares: the global flags, the exit
// codes, the output formats, progress and whole-file output.
package app

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/tnverify/tnverify/exact"
)

// Options are the flags that every subcommand accepts.
type Options struct {
	Limits  exact.Limits
	Timeout time.Duration

	memoryMiB int
}

type limitFlag struct {
	limit exact.Limit
	value *int
	usage string
}

func (o *Options) limitFlags() []limitFlag {
	return []limitFlag{
		{exact.LimitOrder, &o.Limits.Order, "most rows or columns of a matrix"},
		{exact.LimitDigits, &o.Limits.Digits, "most digits of working precision"},
		{exact.LimitExponent, &o.Limits.Exponent, "largest decimal exponent of a number in a file or formula"},
		{exact.LimitNesting, &o.Limits.Nesting, "deepest nesting of a formula"},
		{exact.LimitRecursion, &o.Limits.Recursion, "longest chain of A(i, j) references"},
		{exact.LimitSteps, &o.Limits.Steps, "most terms of sums and products in one entry"},
		{exact.LimitTerms, &o.Limits.Terms, "most terms of a symbolic value"},
		{limitMemory, &o.memoryMiB, "most memory in use, in MiB"},
	}
}

// NewOptions declares the global flags on root.
func NewOptions(root *cobra.Command) *Options {
	o := &Options{Limits: exact.DefaultLimits(), memoryMiB: 4096}
	flags := root.PersistentFlags()
	flags.DurationVar(&o.Timeout, "timeout", 0, "give up after this long, as in 30s or 5m (exit 3)")
	for _, f := range o.limitFlags() {
		flags.IntVar(f.value, "max-"+string(f.limit), *f.value, f.usage)
	}
	return o
}

// Run adapts a subcommand's work to cobra. The context it passes ends on Ctrl-C,
// at --timeout and past --max-memory.
func (o *Options) Run(work func(ctx context.Context, cmd *cobra.Command, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if err := o.validate(); err != nil {
			return err
		}
		ctx, stop := context.WithCancelCause(cmd.Context())
		defer stop(nil)
		go watchMemory(ctx, o.memoryMiB, stop)
		if o.Timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, o.Timeout)
			defer cancel()
		}
		ctx, hide := showProgress(ctx, cmd)
		defer hide()
		err := await(ctx, func() error { return work(ctx, cmd, args) })
		if limit, ok := errors.AsType[*exact.LimitError](context.Cause(ctx)); ok && errors.Is(err, context.Canceled) {
			return limit
		}
		return err
	}
}

func await(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	// One operation on huge numbers cannot be interrupted, so the work gets a
	// moment to clean up and is then left behind.
	select {
	case err := <-done:
		return err
	case <-time.After(cleanupGrace):
		return ctx.Err()
	}
}

const cleanupGrace = 500 * time.Millisecond

func (o *Options) validate() error {
	if o.Timeout < 0 {
		return fmt.Errorf("--timeout must not be negative, got %s", o.Timeout)
	}
	for _, f := range o.limitFlags() {
		if *f.value < 1 {
			return fmt.Errorf("--max-%s must be at least 1, got %d", f.limit, *f.value)
		}
	}
	return nil
}

// Notef writes a note to standard error.
func Notef(cmd *cobra.Command, format string, args ...any) {
	cmd.PrintErrf("note: "+format+"\n", args...)
}
