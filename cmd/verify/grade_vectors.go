package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/cmd/verify/internal/vectors"
	"github.com/tnverify/tnverify/internal/progress"
)

func newVectorsCommand(options *app.Options) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "vectors --out DIR",
		Short: "Write test vectors with correctly rounded answers",
		Long: `Write the cases of verify conform, with their answers correctly rounded to float64,
for a test suite that cannot call this command. The same flags give the same bytes.

Each operation gets OP.json, and OP.txt with two lines for each case: the request
and the right reply, as in verify conform. manifest.json has the format's version,
the flags and the checksums.`,
		Example: `  verify vectors --out testdata/tn
  verify vectors --out large --ops eig,svd --cases 20 --max-size 60 --seed 7`,
		Args: cobra.NoArgs,
	}
	cases := declareCaseFlags(cmd)
	out := cmd.Flags().String("out", "", "write into `DIR`")
	cmd.RunE = options.Run(func(ctx context.Context, cmd *cobra.Command, _ []string) error {
		if *out == "" {
			return errors.New("name the folder to write: --out DIR")
		}
		config, err := cases.config(progress.Begin(ctx, "", 0))
		if err != nil {
			return err
		}
		files, err := vectors.Generate(ctx, config)
		if err != nil {
			return err
		}
		if err := app.WriteFiles(*out, files); err != nil {
			return err
		}
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "wrote %d files to %s: version %d, seed %d, %d vectors up to order %d\n",
			len(files), *out, vectors.Version, config.Seed, config.Cases*len(config.Ops), config.MaxOrder)
		return err
	})
	return cmd
}
