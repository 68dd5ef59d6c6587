package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/cmd/verify/internal/plots"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/proptest/experiments"
	"github.com/tnverify/tnverify/proptest/paper"
)

func experimentsCommand(options *app.Options) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "experiments --out DIR",
		Short: "The paper's seven figures, measured again",
		Long: `Repeat the paper's numerical experiments for n = 5, 10, ..., 50: eigenvalues,
singular values, inverses and linear systems in float64, from the BD and by
gonum's dense routines, against certified answers.

DIR gets an SVG picture and a CSV table for each figure, the true values in
references.csv, and index.html, which holds it all and needs no other file.`,
		Example: `  verify experiments --out figures
  verify experiments --out figures --seed 7 --max-n 100`,
		Args: cobra.NoArgs,
	}
	out := cmd.Flags().String("out", "", "write the files into this `folder`, creating it if need be")
	seed := cmd.Flags().Uint64("seed", 1, "seed of the right-hand sides")
	maxN := cmd.Flags().Int("max-n", experiments.PaperMaxN, fmt.Sprintf("largest n, from %d to %d", experiments.Step, experiments.MaxN))
	cmd.RunE = options.Run(func(ctx context.Context, cmd *cobra.Command, _ []string) error {
		if *out == "" {
			return errors.New("say where to write the figures, as in --out figures")
		}
		task := progress.Begin(ctx, "", 0)
		report, err := experiments.Run(ctx, *maxN, *seed, func(done, total int) {
			task.Sayf("solved %d of %d problems", done, total)
		})
		task.End()
		if err != nil {
			return err
		}
		files, err := plots.Files(report, paper.Citation)
		if err != nil {
			return err
		}
		if err := app.WriteFiles(*out, files); err != nil {
			return err
		}
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s\nWrote %d files. Open %s\n", plots.Summary(report), len(files), filepath.Join(*out, plots.Index))
		return err
	})
	return cmd
}
