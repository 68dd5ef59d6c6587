package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/closedform/guess"
	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/cmd/verify/internal/source"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville"
)

// guessReport is the JSON of verify guess.
type guessReport struct {
	Found bool `json:"found"`
	*guess.Conjecture
	*guess.NoFitError
}

// colsFormula lets --cols take a formula. The number that it wraps only says that there is one.
type colsFormula struct {
	pflag.Value
	formula *string
}

func (c colsFormula) Set(formula string) error {
	*c.formula = formula
	return c.Value.Set("1")
}

func guessCommand(options *app.Options) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "guess SOURCE",
		Short: "Conjecture a closed form for the BD or the determinant, as a claim file",
		Long: `Compute the BD, or with --det the determinant, at small orders; fit it with
formulas in i, j, n and the parameters; confirm them at larger orders; and print a
claim file for verify claim. With no fit, or past a limit, say so and exit 3. If
some order has no BD, exit 2.

The command chooses its orders, so --size is optional: it adds one to confirm at.
A file is studied through its leading submatrices.

` + source.Help + " Parameters without a value stay symbolic.",
		Example: `  verify guess --entry '1/(i+j-1)' --out hilbert.toml && verify claim hilbert.toml
  verify guess --entry 't(i)^(j-1) * exp(-t(i)) / (j-1)!'
  verify guess --entry 'binomial(d-1, j-1) * t(i)^(j-1) * (1-t(i))^(d-j)' --cols d
  verify guess --entry 'if(i == j, a, b)' --det
  verify guess A.csv`,
		Args: cobra.MaximumNArgs(1),
	}
	input, format := source.Declare(cmd, options), app.FormatFlag(cmd, app.Text, app.JSON)
	input.DefaultSize = 1
	var want guess.Options
	cmd.Flags().BoolVar(&want.Det, "det", false, "guess the determinant, which needs no BD")
	out := app.OutFlag(cmd)
	cols := cmd.Flags().Lookup("cols")
	cols.Value, cols.Usage = colsFormula{cols.Value, &want.Cols},
		"n rows and `M` columns: a number, a formula in n, or a name for each of 1 to n"
	cmd.RunE = options.Run(func(ctx context.Context, cmd *cobra.Command, args []string) error {
		in, err := input.Input(ctx, answer.BD, args)
		if err != nil {
			return err
		}
		task := progress.Begin(ctx, "", 0)
		want.Progress = func(status string) { task.Sayf("%s", status) }
		found, err := guess.Find(ctx, in, want)
		task.End()
		noFit, _ := errors.AsType[*guess.NoFitError](err)
		if err != nil && noFit == nil {
			return withDetHint(err)
		}
		if err := writeGuess(cmd, *format, out, guessReport{noFit == nil, found, noFit}); err != nil || noFit == nil {
			return err
		}
		return app.Undecided
	})
	return cmd
}

func withDetHint(err error) error {
	_, singular := errors.AsType[*neville.SingularError](err)
	if _, exchange := errors.AsType[*neville.ExchangeError](err); singular || exchange {
		return fmt.Errorf("%w; --det needs no BD", err)
	}
	return err
}

func writeGuess(cmd *cobra.Command, format app.Format, out *app.Out, report guessReport) error {
	var text bytes.Buffer
	switch {
	case format == app.JSON:
		if err := app.WriteJSON(&text, report); err != nil {
			return err
		}
	case !report.Found:
		cmd.PrintErrln(report.NoFitError)
		for _, formula := range report.Partial {
			app.Notef(cmd, "an unconfirmed fit %s", formula)
		}
		return nil
	case len(report.Freed) > 0:
		app.Notef(cmd, "no formula was found with the values given to %s, so the claim is about all values",
			strings.Join(report.Freed, ", "))
		fallthrough
	default:
		text.WriteString(report.Claim)
	}
	return out.Write(format, text.Bytes())
}
