package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/cmd/verify/internal/render"
	"github.com/tnverify/tnverify/cmd/verify/internal/source"
	"github.com/tnverify/tnverify/internal/suggest"
)

// An operation is one subcommand of verify op.
type operation struct {
	name, usage          string
	short, long, example string
	// fromNodes means that SOURCE is a list of nodes.
	fromNodes bool
	// givesNumbers means that the result is never a BD.
	givesNumbers bool
	// declare, if the operation has flags of its own, adds them and returns their reader.
	declare func(cmd *cobra.Command) opReader
}

// An opReader gives a job its operands, once SOURCE is read.
type opReader func(ctx context.Context, job *opJob) error

const nodesHelp = `NODES is a FILE with one row or one column, - for standard input, or a formula in
i and n, as in --entry 'i/(n+1)' --size 20. Nodes are rounded to float64, and may
repeat. Where they leave the matrix not TN, there is a warning.`

func opCommand(options *app.Options) *cobra.Command {
	op := &cobra.Command{
		Use:   "op OPERATION",
		Short: "Operations on BDs in float64, to high relative accuracy",
		Long: `Run an operation on a BD in float64. Where no entry of the BD is negative, the
accuracy does not depend on the condition number. The digits are not certified,
and exponents may pass the range of float64. With negative entries the work is
done in exact or certified arithmetic and then rounded, with a note; that is slower.

Most operations print a BD, which the next command reads with --bd FILE or
--bd -. A result without a BD comes as a pair [B, C], which --bd reads too.
With --expand they print the matrix instead. For eigenvalues, singular
values, inverses and square systems, give --float64 to eig, svd, inv and solve.`,
		Example: `  seq 20 | verify op vandermonde - | verify svd --bd - --float64
  verify op product --bd A.csv --times B.csv --format csv --out AB.csv
  verify op submatrix --family hilbert --size 50 --rows 2:50 --columns 1,3,5 --expand`,
		// So that a mistyped operation is reported, and not the flags after it.
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
	}
	var names []string
	for _, o := range slices.Concat(bdOperations, nodeOperations) {
		op.AddCommand(o.command(options))
		names = append(names, o.name)
	}
	op.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return errors.New("name an operation; verify op --help lists them")
		}
		return fmt.Errorf("unknown operation %q%s", args[0], suggest.Hint(args[0], names))
	}
	return op
}

func (o operation) command(options *app.Options) *cobra.Command {
	cmd := &cobra.Command{Use: o.name + " " + o.usage, Short: o.short, Long: o.long + "\n\n" + source.Help, Example: o.example}
	input, output := source.Declare(cmd, options), render.Declare(cmd)
	readOperands := func(context.Context, *opJob) error { return nil }
	if o.declare != nil {
		readOperands = o.declare(cmd)
	}
	cmd.Flags().Lookup("digits").Usage = "print `D` significant digits (default: enough to read the same number back)"
	if o.fromNodes {
		cmd.Long = o.long + "\n\n" + nodesHelp
		for _, name := range []string{"bd", "bd-diagonals", "family", "cols"} {
			cmd.Flags().Lookup(name).Hidden = true
		}
	}
	expand := false
	if !o.givesNumbers {
		cmd.Flags().BoolVar(&expand, "expand", false, "print the resulting matrix, not its BD")
		output.DeclareDiagonals()
	}
	cmd.RunE = options.Run(func(ctx context.Context, _ *cobra.Command, args []string) error {
		want, err := output.Want()
		if err != nil {
			return err
		}
		job := &opJob{Operation: answer.Operation{Kind: answer.OperationKind(o.name), Expand: expand}, cmd: cmd, flags: input}
		job.Floats = want.Floats
		if err := job.read(ctx, args, o.fromNodes); err != nil {
			return err
		}
		if err := readOperands(ctx, job); err != nil {
			return err
		}
		result, err := answer.Operate(ctx, job.Operation, job.in)
		if err != nil {
			return err
		}
		return output.Write(ctx, result)
	})
	return cmd
}
