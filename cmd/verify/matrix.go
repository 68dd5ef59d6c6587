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
	"github.com/tnverify/tnverify/neville"
)

// matrixCommand is the help of one operation.
type matrixCommand struct {
	op                   answer.Op
	short, long, example string
}

var matrixCommands = []matrixCommand{
	{answer.BD, "The bidiagonal decomposition of a matrix",
		`Print BD(A), from Neville elimination: the multipliers of A below the diagonal,
the pivots on it, and the multipliers of its transpose above it. A matrix that is
singular, or needs a row exchange, has none (exit 2). With --any-rank, print the
pair [B, C] that every TN matrix has, in STNTool's layout.`,
		`  verify bd A.csv
  verify bd --entry '1/(i+j-1)' --size 4 --format latex
  verify bd --family lattice --size 3
  verify bd --family hilbert --size 10 --decimal 16`},
	{answer.Expand, "The entries of a matrix, from its BD or a formula",
		`Print the matrix itself. Given a file, this converts it to another format.`,
		`  verify expand --bd BD.csv
  verify expand --family vandermonde --set t=1,2,5 --format matlab`},
	{answer.Classify, "Whether a matrix is STP, TN or neither, with a witness",
		`Decide whether every minor is positive (STP), nonnegative (TN), or neither, and
whether the matrix is singular and oscillatory. It may be rectangular. "Not TN"
comes with a negative minor, and "TN but not STP" with a zero one. Every class
exits 0.`,
		`  verify classify A.csv
  verify classify --family pascal --size 5 --set x=3/2 --set lambda=1 --format json`},
	{answer.Det, "The determinant",
		`Print the determinant of any square matrix.`,
		`  verify det --family hilbert --size 10
  verify det --family cauchy --size 3
  verify det --entry 'exp(i*j/10)' --size 8 --digits 40`},
	{answer.Inverse, "The inverse",
		`Print the inverse of any nonsingular matrix. A singular one exits 2.`,
		`  verify inv A.csv --digits 17 --format csv --out inverse.csv
  verify inv --bd BD.csv --float64`},
	{answer.Solve, "The solution of A x = b",
		`Solve A x = b for any nonsingular matrix. A singular one exits 2.`,
		`  verify solve A.csv --rhs b.csv
  echo 1 -1 1 | verify solve --family hilbert --size 3 --rhs -`},
	{answer.Eig, "Certified eigenvalues",
		`Print every eigenvalue of a square matrix, largest first, with every digit
certified. Repeated ones are repeated, and complex ones are written 1.5+2.0i.`,
		`  verify eig --bd BD.csv --digits 30
  verify eig --family lattice --size 51 --set 'alpha=sqrt(2)' --set 'beta=sqrt(3)' --set 'gamma=sqrt(5)'
  verify eig --family hilbert --size 200 --float64
  verify eig --family hilbert --size 5 --vectors`},
	{answer.SVD, "Certified singular values",
		`Print the singular values of any matrix, largest first, with every digit certified.`,
		`  verify svd A.npy
  verify svd --entry 'i^(j-1)' --size 8 --cols 3 --digits 30
  verify svd A.csv --vectors --format json`},
	{answer.Cond, "The certified condition number",
		`Print the condition number in the 2-norm: the largest singular value over the
smallest. It is Inf for a matrix that lacks full rank.`,
		`  verify cond --family hilbert --size 50`},
	{answer.Rank, "The exact rank",
		`Print the rank of any matrix. There is no tolerance: the entries are taken as exact.`,
		`  verify rank A.csv
  verify rank --entry 'x*i + j' --size 4`},
	{answer.Nullspace, "A basis of the null space",
		`Print a basis of the x with A x = 0, as columns, as the reduced echelon form gives
it: each has a 1 for one column of A that depends on those before it. If the columns
of A are independent, the basis is empty.`,
		`  verify nullspace A.csv
  verify nullspace --family vandermonde --size 2 --cols 3`},
	{answer.CharPoly, "The characteristic polynomial",
		`Print the coefficients of det(xI - A), highest power first.`,
		`  verify charpoly --family hilbert --size 4 --format latex
  verify charpoly --family lattice --size 2`},
	{answer.LeastSquares, "The shortest least squares solution",
		`Print the shortest x that minimizes the 2-norm of A x - b, for any shape and rank.`,
		`  verify lstsq A.csv --rhs b.csv
  echo 6 5 7 10 | verify lstsq --entry 'i^(j-1)' --size 4 --cols 2 --rhs -`},
}

const vectorsHelp = `With --vectors, each vector is a column under its value. It has 2-norm 1, and its
first nonzero component is real and positive; for svd that holds for V, and U follows
it. A repeated value gets a basis, and a defective one a warning.`

func newMatrixCommand(help matrixCommand, options *app.Options) *cobra.Command {
	op := help.op
	cmd := &cobra.Command{Use: string(op) + " SOURCE", Short: help.short, Long: help.long + "\n\n" + source.Help, Example: help.example}
	input, output := source.Declare(cmd, options), render.Declare(cmd)
	if op.AllowsSymbols() {
		cmd.Long += " Parameters without a value stay symbolic."
	}
	if op.NeedsRHS() {
		cmd.Use += " --rhs FILE"
		input.DeclareRHS()
	}
	inFloat64, vectors, anyRank, decimals := false, false, false, 0
	if op.IsSpectrum() {
		cmd.Long += "\n\n" + vectorsHelp
		cmd.Flags().BoolVar(&vectors, "vectors", false, "print the vectors too, every digit certified")
	}
	if op == answer.BD {
		cmd.Flags().IntVar(&decimals, "decimal", 0,
			"eliminate in decimals of `D` digits, not certified, and say how many are lost")
		cmd.Flags().BoolVar(&anyRank, "any-rank", false, "print the pair [B, C], which a singular TN matrix has too")
		output.DeclareDiagonals()
		for _, other := range []string{"digits", "any-rank", "out-diagonals"} {
			cmd.MarkFlagsMutuallyExclusive("decimal", other)
		}
	}
	if slices.Contains([]answer.Op{answer.Expand, answer.Det, answer.Inverse, answer.Solve, answer.Eig, answer.SVD}, op) {
		cmd.Flags().BoolVar(&inFloat64, "float64", false, "run the fast float64 algorithms on the BD; the digits are not certified")
	}
	cmd.RunE = options.Run(func(ctx context.Context, _ *cobra.Command, args []string) error {
		op := op
		if anyRank || cmd.Flags().Changed("out-diagonals") {
			op = answer.Pair
		}
		want, err := output.Want()
		if err != nil {
			return err
		}
		if inFloat64 {
			want.Form, input.RoundsBD = answer.Float64, true
		}
		if want.Vectors = vectors; cmd.Flags().Changed("decimal") {
			if decimals < 1 {
				return fmt.Errorf("--decimal must be at least 1, got %d", decimals)
			}
			want.Form, want.Digits = answer.RoundedSteps, decimals
		}
		in, err := input.Input(ctx, op, args)
		if err != nil {
			return err
		}
		result, err := answer.Compute(ctx, op, in, want)
		if op == answer.BD && (errors.As(err, new(*neville.SingularError)) || errors.As(err, new(*neville.ExchangeError))) {
			return fmt.Errorf("%w; if the matrix is TN, --any-rank decomposes it", err)
		}
		if err != nil {
			return err
		}
		return output.Write(ctx, result)
	})
	return cmd
}
