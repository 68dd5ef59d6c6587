// Package render declares the output flags of the matrix commands, and writes a
// result in each format. Package matfile reads all back, but for a scalar in LaTeX.
package render

import (
	"bytes"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/cmd/verify/internal/app"
)

// Flags are the values of --format, --digits and --out.
type Flags struct {
	cmd    *cobra.Command
	format *app.Format
	digits int
	out    *app.Out
	// outDiagonals is --out-diagonals, where that is declared.
	outDiagonals string
}

// Declare declares the output flags on cmd.
func Declare(cmd *cobra.Command) *Flags {
	f := &Flags{cmd: cmd, format: app.FormatFlag(cmd, app.Text, app.JSON, app.CSV, app.LaTeX, app.MATLAB, app.Mathematica)}
	cmd.Flags().IntVar(&f.digits, "digits", 0, fmt.Sprintf("round correctly to `D` significant digits (default: exact where possible, else %d)", answer.DefaultDigits))
	f.out = app.OutFlag(cmd)
	return f
}

// Want returns what the flags ask of a computation.
func (f *Flags) Want() (answer.Want, error) {
	want := answer.Want{Floats: f.outDiagonals == ""}
	switch {
	case !f.cmd.Flags().Changed("digits"):
		return want, nil
	case f.digits < 1:
		return want, fmt.Errorf("--digits must be at least 1, got %d", f.digits)
	}
	want.Form, want.Digits = answer.Decimal, f.digits
	return want, nil
}

// Write prints the notes and warnings of a result, and then the result. Nothing
// is written unless all of it can be.
func (f *Flags) Write(ctx context.Context, result *answer.Result) error {
	for _, note := range result.Notes {
		app.Notef(f.cmd, "%s", note)
	}
	for _, warning := range result.Warnings {
		f.cmd.PrintErrln("warning:", warning)
	}
	var text bytes.Buffer
	s := newStyle(ctx, result, *f.format, f.digits)
	if f.outDiagonals != "" {
		var err error
		if result, err = f.divertDiagonals(result, s); err != nil {
			return err
		}
	}
	if err := write(&text, result, s); err != nil {
		return err
	}
	f.advise(result, s)
	return f.out.Write(s.format, text.Bytes())
}
