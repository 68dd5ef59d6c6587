package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/tnverify/tnverify/closedform/claim"
	"github.com/tnverify/tnverify/cmd/internal/verdicts"
	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/proptest/paper"
)

func paperCommand(options *app.Options) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "paper [ID...]",
		Short: "Check the statements of the generalized Pascal paper, and show its errata",
		Long: "Check the statements of\n" + paper.Citation + `,
as printed and as corrected. Exits 0 when every verdict is the expected one.`,
		Example: `  verify paper
  verify paper lattice-bd-printed lattice-bd
  verify paper pascal-generic --explain`,
		ValidArgsFunction: oneOf(statementIDs),
	}
	defaults := claim.DefaultOptions()
	defaults.Budget = 0 // every statement is known to finish, so the report need not depend on the clock
	run := newClaimRun(cmd, options, defaults)
	cmd.RunE = options.Run(func(ctx context.Context, cmd *cobra.Command, ids []string) error {
		// The work makes much garbage and keeps little: this saves a third of the time, for about 100 MB.
		debug.SetGCPercent(400)
		statements, err := paper.Statements(ids...)
		if err != nil {
			return err
		}
		return run.report(ctx, cmd, paper.Citation, statements)
	})
	return cmd
}

func claimCommand(options *app.Options) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "claim FILE...",
		Short: "Check your own statements about a family of matrices",
		Long: `Check the statements in claim files (- reads standard input). A claim file is TOML:

  [[claim]]
  id     = "pascal"
  params = ["x"]
  matrix = "if(i >= j, x^(i-j) * binomial(i-1, j-1), 0)"
  bd     = "if(i == j, 1, i > j, x, 0)"

A claim has a matrix and one of bd, equals, inverse, det, or class = "tn" or "stp"
with if or iff. Optional keys: title, source, params, sequences, size (or rows and
cols), from, for, let, assume, expect, proof. A formula in '$…$' is LaTeX.

Verdicts: proved (every n), verified (all parameters, n up to a bound), tested
(exact samples), refuted (with a counterexample), undecided.`,
		Example: `  verify claim theorem.toml
  verify claim theorem.toml --max-n 30 --format json
  verify claim theorem.toml --explain --format latex
  verify claim theorem.toml --coq proofs`,
		Args: cobra.MinimumNArgs(1),
	}
	run := newClaimRun(cmd, options, claim.DefaultOptions())
	cmd.Flags().BoolVar(&run.strict, "strict", false, "fail a claim that has exceptions, was only tested, or had no point to check at the last n")
	cmd.RunE = options.Run(func(ctx context.Context, cmd *cobra.Command, paths []string) error {
		var statements []paper.Statement
		for _, path := range paths {
			if run.out.Replaces(path) {
				return fmt.Errorf("--out would replace the claim file %s with its report", path)
			}
			claims, err := readClaims(cmd, path, options.Limits)
			if err != nil {
				return err
			}
			for _, c := range claims {
				statements = append(statements, paper.FromClaim(c))
			}
		}
		return run.report(ctx, cmd, "", statements)
	})
	return cmd
}

// largestClaimFile is far beyond any theorem, and keeps an endless input from filling memory.
const largestClaimFile = 1 << 20

func readClaims(cmd *cobra.Command, path string, limits exact.Limits) ([]*claim.Claim, error) {
	input, name := cmd.InOrStdin(), "stdin"
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		input, name = file, path
	}
	content, err := io.ReadAll(io.LimitReader(input, largestClaimFile+1))
	if err != nil {
		return nil, err
	}
	if len(content) > largestClaimFile {
		return nil, fmt.Errorf("%s: a claim file may hold at most 1 MiB; split it", name)
	}
	return claim.Parse(name, content, limits)
}

// claimRun is what paper and claim share: their flags, the checking and the report.
type claimRun struct {
	global          *app.Options
	options         claim.Options
	format          *app.Format
	out             *app.Out
	explain, strict bool
	coq             string
}

func newClaimRun(cmd *cobra.Command, global *app.Options, defaults claim.Options) *claimRun {
	run := &claimRun{global: global, options: defaults, format: app.FormatFlag(cmd, app.Text, app.JSON, app.LaTeX)}
	run.out = app.OutFlag(cmd)
	flags := cmd.Flags()
	flags.IntVar(&run.options.MaxN, "max-n", defaults.MaxN, "check n up to this bound")
	flags.DurationVar(&run.options.Budget, "budget", defaults.Budget, "time for a claim's algebra, and again for its samples; 0 for no limit")
	flags.Uint64Var(&run.options.Seed, "seed", defaults.Seed, "seed of the random samples")
	flags.BoolVar(&run.explain, "explain", false, "print each statement and its proof, or the obligation left open")
	flags.StringVar(&run.coq, "coq", "", "write the proofs and counterexamples to this `folder`, for Coq to check")
	return run
}

func (r *claimRun) report(ctx context.Context, cmd *cobra.Command, citation string, statements []paper.Statement) error {
	switch r.options.Limits = r.global.Limits; {
	case r.options.MaxN < 1:
		return fmt.Errorf("--max-n must be at least 1, got %d", r.options.MaxN)
	case r.coq == "" && cmd.Flags().Changed("coq"):
		return errors.New("--coq needs the name of a folder")
	case r.options.Budget < 0:
		return fmt.Errorf("--budget must not be negative, got %s", r.options.Budget)
	}
	entries, faults := r.checkAll(ctx, statements)
	if errors.Is(ctx.Err(), context.Canceled) {
		return ctx.Err()
	}
	report := verdicts.Report{Paper: citation, Entries: entries, Explain: r.explain, Strict: r.strict, Unchecked: len(statements) - len(entries)}
	if len(entries) > 0 {
		if r.coq != "" {
			faults = errors.Join(faults, writeCoq(ctx, r.coq, &report))
		}
		if err := r.write(report); err != nil {
			return err
		}
	}
	switch {
	case faults != nil:
		return faults
	case report.Failed():
		return app.Failed
	case report.Undecided():
		return app.Undecided
	}
	return nil
}

func (r *claimRun) write(report verdicts.Report) (err error) {
	var out bytes.Buffer
	switch *r.format {
	case app.JSON:
		err = app.WriteJSON(&out, report.Document())
	case app.LaTeX:
		out.WriteString(report.LaTeX())
	default:
		out.WriteString(report.Text())
	}
	if err != nil {
		return err
	}
	return r.out.Write(*r.format, out.Bytes())
}

// checkAll returns the statements that got a verdict, and the faults of the rest.
func (r *claimRun) checkAll(ctx context.Context, statements []paper.Statement) ([]verdicts.Entry, error) {
	task := progress.Begin(ctx, "checking statements", len(statements))
	defer task.End()
	results, faults := make([]*paper.Result, len(statements)), make([]error, len(statements))
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for k, s := range statements {
		workers.Go(func() error {
			defer task.Step()
			defer progress.Begin(ctx, s.ID, 0).End()
			if results[k], faults[k] = s.Check(ctx, r.options); errors.Is(faults[k], context.DeadlineExceeded) {
				late := claim.Result{ID: s.ID, Verdict: claim.Undecided, Notes: []string{"Out of time; raise it with --timeout."}}
				results[k], faults[k] = &paper.Result{Result: late}, nil
			}
			return nil
		})
	}
	err := workers.Wait()
	var entries []verdicts.Entry
	for k, s := range statements {
		if faults[k] == nil {
			entries = append(entries, verdicts.Entry{Result: *results[k], Statement: s.Lines, Correction: s.Correction, From: s})
		}
	}
	return entries, errors.Join(append(faults, err)...)
}
