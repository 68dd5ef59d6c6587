package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/cmd/verify/internal/toolbox"
)

func toolboxCommand(options *app.Options) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "toolbox --out DIR",
		Short: "Write the functions for MATLAB and Octave",
		Long: `Write a toolbox for MATLAB and Octave. With DIR on their path, scripts written for
TNTool run unchanged, and TNCertified, TNGrade and TNClassify give the true answer,
a grade and the TN test. Nothing is compiled: the functions run this command, which
they find on the PATH, or at the environment variable TNVERIFY.`,
		Example: `  verify toolbox --out ~/matlab/tnverify`,
		Args:    cobra.NoArgs,
	}
	out := cmd.Flags().String("out", "", "write into `DIR`")
	cmd.RunE = options.Run(func(_ context.Context, cmd *cobra.Command, _ []string) error {
		if *out == "" {
			return errors.New("name the folder to write: --out DIR")
		}
		files, err := toolbox.Files()
		if err != nil {
			return err
		}
		if err := app.WriteFiles(*out, files); err != nil {
			return err
		}
		folder, err := filepath.Abs(*out)
		if err != nil {
			return err
		}
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "wrote the toolbox. In MATLAB or Octave:\n  addpath('%s'); help tnverify\n",
			strings.ReplaceAll(folder, "'", "''"))
		return err
	})
	return cmd
}
