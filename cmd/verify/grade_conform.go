package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/cmd/verify/internal/child"
	"github.com/tnverify/tnverify/cmd/verify/internal/grade"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/proptest"
)

// conformFlags are the flags of verify conform.
type conformFlags struct {
	cases        *caseFlags
	format       *app.Format
	k            float64
	minSize      int
	tight, trace bool
	out, adapter string
	replyTime    time.Duration
}

func newConformCommand(options *app.Options) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "conform [flags] [-- COMMAND...]",
		Short: "Property-test a program in any language",
		Long: `Send a program seeded nonnegative BDs, grade each reply entry by entry against the
exact or certified answer, and shrink a failing case. Without a COMMAND, test our
own float64 algorithms.

The program reads a line from stdin, and writes and flushes a line to stdout,
until its input ends:

  request   OP ORDER, the BD row by row, then b for solve    inv 2 1 2 4 3
  reply     the result's numbers, a matrix row by row        3.6666666666666665 ...
            or skip, or error and a text

OP is eig, svd, inv, solve or expand. If --ops names it, it is also product, which
sends two BDs and asks for the BD of the product. Numbers are decimals that
round-trip (%.17g), separated by spaces. Start from --adapter python or octave.

It passes (exit 0) when no error is above K = 10 × order units of u = 2^-53. An
error reply, a crash, a hang, a flood or a malformed reply fails (exit 1), and the
case is saved with a command that repeats it. If all is skipped, it exits 3.`,
		Example: `  verify conform
  verify conform --adapter python > adapter.py
  verify conform -- python3 adapter.py
  verify conform --ops eig,svd --max-size 30 --seed 7 -- octave-cli --quiet adapter.m`,
	}
	f := &conformFlags{cases: declareCaseFlags(cmd), format: app.FormatFlag(cmd, app.Text, app.JSON)}
	f.cases.known = append(f.cases.known, proptest.Product)
	flags := cmd.Flags()
	flags.IntVar(&f.minSize, "min-size", 1, "the least order `N`, also for shrinking")
	flags.Float64Var(&f.k, "k", 0, "pass errors up to `K` units of u at every order (default 10 × order)")
	flags.BoolVar(&f.tight, "tight", false, "hold all but eig and svd to K = 4 × order")
	flags.StringVar(&f.out, "out", "conform-failures", "save failing cases in `DIR`")
	flags.DurationVar(&f.replyTime, "reply-timeout", 10*time.Second, "the wait for one reply, start-up included, before it counts as a hang")
	flags.BoolVar(&f.trace, "trace", false, "copy the requests, the replies and the program's stderr to stderr")
	flags.StringVar(&f.adapter, "adapter", "", "print a sample program in `LANGUAGE` (python, octave or matlab) and exit")
	run := options.Run(f.run)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		defer child.AdoptOrphans()()
		return run(cmd, args)
	}
	return cmd
}

func (f *conformFlags) run(ctx context.Context, cmd *cobra.Command, command []string) error {
	if err := f.validate(cmd, command); err != nil {
		return err
	}
	if cmd.Flags().Changed("adapter") {
		text, err := child.Adapter(f.adapter)
		if err == nil {
			_, err = io.WriteString(cmd.OutOrStdout(), text)
		}
		return err
	}
	if !cmd.Flags().Changed("max-size") {
		f.cases.maxSize = max(f.cases.maxSize, f.minSize)
	}
	config, err := f.cases.config(progress.Begin(ctx, "", 0))
	if err != nil {
		return err
	}
	config.Bound, config.MinOrder = f.bound(cmd), f.minSize
	options := child.Options{ReplyTime: f.replyTime}
	if f.trace {
		options.Trace = cmd.ErrOrStderr()
	}
	outcome, err := grade.Conform(ctx, command, options, config)
	if err != nil {
		return err
	}
	if err := outcome.Save(f.out); err != nil { // the report still shows the case
		app.Notef(cmd, "%v; choose another folder with --out", err)
	}
	if err := outcome.Write(cmd.OutOrStdout(), *f.format); err != nil {
		return err
	}
	return gradeStatus(outcome.Verdict())
}

func (f *conformFlags) validate(cmd *cobra.Command, command []string) error {
	switch dash := cmd.ArgsLenAtDash(); {
	case dash > 0:
		return fmt.Errorf("%q comes before --; put the whole command after it", command[0])
	case dash == 0 && len(command) == 0: // an empty shell variable must not earn our own pass
		return errors.New("no command follows --; leave it out to test our own algorithms")
	case cmd.Flags().Changed("adapter") && len(command) > 0:
		return errors.New("--adapter only prints a program: save it, then run it as the command")
	case cmd.Flags().Changed("k") && f.tight:
		return errors.New("give --k or --tight, not both")
	case f.minSize < 1 || f.minSize > proptest.MaxOrder,
		cmd.Flags().Changed("max-size") && f.minSize > max(f.cases.maxSize, 1):
		return fmt.Errorf("--min-size must be from 1 to --max-size, which is at most %d; got %d", proptest.MaxOrder, f.minSize)
	case f.replyTime <= 0:
		return fmt.Errorf("--reply-timeout must be positive, got %s", f.replyTime)
	}
	return validateThreshold(f.k)
}

func (f *conformFlags) bound(cmd *cobra.Command) proptest.Bound {
	switch {
	case cmd.Flags().Changed("k"):
		return func(proptest.Op, int) float64 { return f.k }
	case f.tight:
		return proptest.TightBound
	}
	return proptest.DefaultBound
}
