// Package source declares the flags that say which matrix a command works on, and
// turns them into an [answer.Input].
package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/cmd/verify/internal/matfile"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
)

// Help describes SOURCE, for a command's long help.
const Help = `SOURCE is one of:
  FILE, or - for standard input      the matrix itself: a table, a paste, .mat, .xlsx, .npy
  '[1 2; 3 4]'                       the same, written in place of any FILE
  --bd FILE                          its BD, in TNTool's layout
  --bd B --bd-diagonals C            the pair [B, C] of any rank, in STNTool's
  --entry '1/(i+j-1)' --size 20      a formula in i, j and n (the size)
  --family NAME --size 20            a family; see verify families
Give parameters values with --set NAME=VALUE, and sequences with --set t=1,2,5,
--set t=k/10 or --set t=@FILE.`

// Flags are the values of the SOURCE flags.
type Flags struct {
	// DefaultSize, if set, stands in for a missing --size.
	DefaultSize int
	// RoundsBD says that the command rounds --bd and --rhs to 53 bits.
	RoundsBD bool

	cmd     *cobra.Command
	options *app.Options

	bd, entry, family, rhs       string
	diagonals                    string
	size, cols, megabytes        int
	set, symbols                 []string
	asFloat64                    bool
	layout, rhsLayout, setLayout matfile.Layout
	stdinTaken                   bool
}

// Declare declares the SOURCE flags on cmd.
func Declare(cmd *cobra.Command, options *app.Options) *Flags {
	s := &Flags{cmd: cmd, options: options}
	flags := cmd.Flags()
	flags.StringVar(&s.bd, "bd", "", "read the matrix's BD from `FILE`")
	flags.StringVar(&s.diagonals, "bd-diagonals", "", "read the C of a pair [B, C] from `FILE`, where --bd is B")
	flags.StringVar(&s.entry, "entry", "", "the entries, as a `FORMULA` in i, j and n")
	flags.StringVar(&s.family, "family", "", "the `NAME` of a family")
	flags.IntVar(&s.size, "size", 0, "the order `N`, for --entry and --family")
	flags.IntVar(&s.cols, "cols", 0, "give --entry or --family `M` columns, and --size rows")
	flags.StringArrayVar(&s.set, "set", nil, "give a parameter a value, as `NAME=VALUE` (repeatable)")
	flags.StringSliceVar(&s.symbols, "symbols", nil, "`NAMES` that are parameters, though they look like words or typos")
	flags.BoolVar(&s.asFloat64, "as-float64", false, "read the decimals in files as the nearest doubles")
	flags.IntVar(&s.megabytes, "max-megabytes", matfile.DefaultMegabytes, "largest file, also when unpacked")
	LayoutFlag(cmd, &s.layout, "layout", "the file")
	LayoutFlag(cmd, &s.setLayout, "set-layout", "the files of --set")
	// Messages name these when they are needed.
	flags.Lookup("set-layout").Hidden, flags.Lookup("set-variable").Hidden = true, true
	return s
}

// DeclareRHS declares --rhs too.
func (s *Flags) DeclareRHS() {
	s.cmd.Flags().StringVar(&s.rhs, "rhs", "", "read the right-hand side from `FILE`, as a row or a column")
	LayoutFlag(s.cmd, &s.rhsLayout, "rhs-layout", "the --rhs file")
}

// LayoutFlag declares the flag that settles the layout of a file, such as rhs-layout,
// and those that choose a part of it, such as rhs-variable and rhs-sheet.
func LayoutFlag(cmd *cobra.Command, layout *matfile.Layout, name, file string) {
	layout.Flag = name
	flags, prefix := cmd.Flags(), strings.TrimSuffix(name, "layout")
	flags.Var(layout, name, "settle an ambiguity in "+file+": "+matfile.LayoutWords)
	flags.StringVar(&layout.Variable, prefix+"variable", "", "the `NAME` of the variable or sheet to read from "+file)
	flags.StringVar(&layout.Variable, prefix+"sheet", "", "the `NAME` of the sheet: the same as --"+prefix+"variable")
	flags.Lookup(prefix + "sheet").Hidden = prefix != ""
}

// ReadFile reads a file under the command's limits, and prints the notes on it.
func (s *Flags) ReadFile(ctx context.Context, path string, options matfile.Options) (*matfile.Table, error) {
	if err := s.admit(path, &options); err != nil {
		return nil, err
	}
	table, err := matfile.Read(ctx, path, s.cmd.InOrStdin(), options)
	if err != nil {
		return nil, err
	}
	for _, note := range table.Notes {
		app.Notef(s.cmd, "%s", note)
	}
	return table, nil
}

// admit puts a file under the command's limits.
func (s *Flags) admit(path string, options *matfile.Options) error {
	if s.megabytes < 1 {
		return fmt.Errorf("--max-megabytes must be at least 1, got %d", s.megabytes)
	}
	if path == "-" && s.stdinTaken {
		return errors.New("only one file can come from standard input")
	}
	s.stdinTaken = s.stdinTaken || path == "-"
	options.Limits, options.Megabytes = s.options.Limits, s.megabytes
	return nil
}

// Input returns the validated input for op. The arguments are the command's
// FILE, or none.
func (s *Flags) Input(ctx context.Context, op answer.Op, args []string) (*answer.Input, error) {
	if err := s.checkCombination(op, args); err != nil {
		return nil, err
	}
	in := &answer.Input{Limits: s.options.Limits}
	for _, name := range s.symbols {
		in.Declared = append(in.Declared, expr.CanonicalName(strings.TrimSpace(name)))
	}
	listed, err := s.assign(ctx, op, in)
	if err != nil {
		return nil, err
	}
	switch {
	case len(args) == 1:
		err = s.readMatrix(ctx, op, in, args[0])
	case s.given("bd"):
		err = s.readMatrix(ctx, op, in, s.bd)
	default:
		err = s.readFormula(in)
	}
	if err == nil && op.NeedsRHS() {
		in.RHS, err = s.readRHS(ctx, in)
	}
	if err != nil {
		return nil, err
	}
	return in, cmp.Or(in.Validate(), checkListed(in, listed))
}

func (s *Flags) given(flag string) bool { return s.cmd.Flags().Changed(flag) }

func (s *Flags) checkCombination(op answer.Op, args []string) error {
	sources := slices.Clone(args)
	for _, flag := range []string{"bd", "entry", "family"} {
		if s.given(flag) {
			sources = append(sources, "--"+flag)
		}
	}
	fromFile := len(args) > 0 || s.given("bd")
	switch {
	case len(sources) == 0:
		return errors.New("no matrix is given: name a FILE (- for standard input), or use --bd, --entry or --family")
	case len(sources) > 1:
		return fmt.Errorf("give one matrix, not %s", strings.Join(sources, " and "))
	case s.given("bd-diagonals") && (!s.given("bd") || s.diagonals == ""):
		return errors.New("a pair needs two files: --bd B --bd-diagonals C")
	case fromFile && s.given("size"):
		return errors.New("--size is for --entry and --family; a file has its own size")
	case !fromFile && s.layout.Variable != "":
		return errors.New("--variable and --sheet are for a FILE or --bd; for a sequence write --set t=@FILE:NAME")
	case s.given("cols") && fromFile:
		return errors.New("--cols is for --entry and --family")
	case s.given("size") && s.size < 1, s.given("cols") && s.cols < 1:
		return errors.New("--size and --cols must be at least 1")
	case op.NeedsRHS() && s.rhs == "":
		return fmt.Errorf("%s needs a right-hand side: --rhs FILE", op)
	case !op.NeedsRHS() && s.rhs != "":
		return errors.New("--rhs is for solve and lstsq")
	case s.asFloat64 && !fromFile && s.rhs == "" && !slices.ContainsFunc(s.set, isFromFile):
		app.Notef(s.cmd, "--as-float64 applies to files; the decimals in formulas and in --set stay exact")
	}
	return nil
}

func (s *Flags) readFormula(in *answer.Input) (err error) {
	var names expr.Names
	if declaresE(in) {
		names.Scalars = []string{"e"}
	}
	if s.given("family") {
		in.Family, err = answer.FindFamily(s.family)
	} else if in.Entry, err = names.Parse(s.entry, in.Limits); err == nil {
		err = in.Entry.CheckValue()
	}
	if err != nil && !s.given("family") {
		return fmt.Errorf("--entry: %w", err)
	} else if err != nil {
		return err
	}
	if strings.Contains(s.entry, "$") {
		app.Notef(s.cmd, "--entry is read as %s", in.Entry)
	}
	if in.Entry != nil {
		s.noteEuler(in)
	}
	in.Size, in.Cols = cmp.Or(s.size, s.DefaultSize), s.cols
	// A family's longest list of nodes says the order.
	listed := 0
	for _, values := range in.Set {
		if in.Family != nil && len(values) > 1 {
			listed = max(listed, len(values))
		}
	}
	if in.Size = cmp.Or(in.Size, listed); s.given("size") && listed > in.Size {
		app.Notef(s.cmd, "--size %d leaves some of the %d terms of a list unused", in.Size, listed)
	}
	if in.Size == 0 {
		return errors.New("the order is missing: give --size N")
	}
	return nil
}

func fileOptions(op answer.Op, in *answer.Input) matfile.Options {
	return matfile.Options{
		Symbolic: op.AllowsSymbols(),
		Symbols:  slices.AppendSeq(slices.Clone(in.Declared), maps.Keys(in.Set)),
	}
}

// ReadTable reads a file of entries, honouring --as-float64. A vector becomes one column.
func (s *Flags) ReadTable(ctx context.Context, path string, options matfile.Options) (*answer.Table, error) {
	options.AsFloat64, options.Lean = s.asFloat64, true
	table, err := s.ReadFile(ctx, path, options)
	if err != nil {
		return nil, err
	}
	if options.Shape != matfile.Vector {
		return formulas(table, table.Cells), nil
	}
	cells, err := table.Vector()
	if err != nil {
		return nil, err
	}
	return formulas(table, exact.Build(len(cells), 1, func(i, _ int) *matfile.Cell { return cells[i] })), nil
}

func (s *Flags) readMatrix(ctx context.Context, op answer.Op, in *answer.Input, path string) (err error) {
	options := fileOptions(op, in)
	options.Layout, options.Rounded = s.layout, s.RoundsBD && s.given("bd")
	if op.NeedsSquare() {
		options.Shape = matfile.Square
	}
	if s.given("bd") {
		in.BD, in.Diagonals, err = s.ReadBD(ctx, path, s.diagonals, options)
	} else {
		in.Matrix, err = s.ReadTable(ctx, path, options)
	}
	if err != nil {
		return err
	}
	rows, cols := in.Dims()
	if op.NeedsSquare() && rows != cols {
		hint := map[int]string{1: "; if the first row is a header, pass --layout header", -1: "; if the first column is an index, pass --layout index"}[rows-cols]
		return fmt.Errorf("%s: %s needs a square matrix, and this one is %d×%d%s", matfile.Name(path), op, rows, cols, hint)
	}
	return nil
}

func (s *Flags) readRHS(ctx context.Context, in *answer.Input) (*answer.Table, error) {
	options := fileOptions(answer.Solve, in)
	options.Shape, options.Layout, options.Rounded = matfile.Vector, s.rhsLayout, s.RoundsBD
	options.Length, _ = in.Dims()
	table, err := s.ReadTable(ctx, s.rhs, options)
	if err != nil {
		return nil, err
	}
	if length := table.Entries.Rows(); length != options.Length {
		return nil, fmt.Errorf("%s: the right-hand side has %d entries, and the matrix has %d rows", matfile.Name(s.rhs), length, options.Length)
	}
	return table, nil
}

func formulas(table *matfile.Table, cells *exact.Matrix[*matfile.Cell]) *answer.Table {
	if numbers := table.Numbers; numbers != nil {
		return &answer.Table{Numbers: numbers, Place: func(i, j int) string { return table.Place(numbers.At(i, j)) }}
	}
	zero := &expr.Node{Op: expr.Number, Number: exact.Q.Zero()}
	return &answer.Table{
		Entries: exact.Build(cells.Rows(), cells.Cols(), func(i, j int) *expr.Node {
			if cell := cells.At(i, j); cell.Formula != nil || cell.Rat.Sign() != 0 {
				return cell.Node()
			}
			return zero
		}),
		Place: func(i, j int) string { return table.Place(cells.At(i, j)) },
	}
}
