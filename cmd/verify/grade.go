package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/internal/suggest"
	"github.com/tnverify/tnverify/proptest"
	"github.com/tnverify/tnverify/proptest/oracle"
)

// gradeStatus ends a command whose report has given this verdict.
func gradeStatus(verdict oracle.Verdict) error {
	switch verdict {
	case oracle.Pass:
		return nil
	case oracle.Fail:
		return app.Failed
	}
	return app.Undecided
}

func validateThreshold(k float64) error {
	if k < 0 || math.IsNaN(k) || math.IsInf(k, 0) {
		return fmt.Errorf("--k must be finite and not negative, got %g", k)
	}
	return nil
}

func findOp[Op ~string](name string, ops []Op) (Op, error) {
	names := opNames(ops)
	if slices.Contains(names, name) {
		return Op(name), nil
	}
	return "", fmt.Errorf("the operation %q is not one of %s%s", name, strings.Join(names, ", "), suggest.Hint(name, names))
}

func opNames[Op ~string](ops []Op) []string {
	names := make([]string, len(ops))
	for i, op := range ops {
		names[i] = string(op)
	}
	return names
}

// caseFlags choose generated cases. The same values give conform and vectors the same cases.
type caseFlags struct {
	seed           int64
	cases, maxSize int
	ops            []string
	// known are the operations that --ops may name.
	known []proptest.Op
}

func declareCaseFlags(cmd *cobra.Command) *caseFlags {
	f, flags := &caseFlags{known: proptest.Ops()}, cmd.Flags()
	flags.Int64Var(&f.seed, "seed", 1, "the seed `N` of the cases")
	flags.IntVar(&f.cases, "cases", proptest.DefaultCases, "`N` cases for each operation")
	flags.IntVar(&f.maxSize, "max-size", proptest.DefaultMaxOrder, fmt.Sprintf("the largest order `N`, at most %d", proptest.MaxOrder))
	flags.StringSliceVar(&f.ops, "ops", opNames(proptest.Ops()), "the operations, as a `LIST`")
	return f
}

func (f *caseFlags) config(task *progress.Task) (proptest.Config, error) {
	config := proptest.Config{Seed: f.seed, Cases: f.cases, MaxOrder: f.maxSize}
	config.Progress = func(op proptest.Op, done int) { task.Sayf("%s: case %d of %d", op, done+1, f.cases) }
	switch {
	case f.cases < 1:
		return config, fmt.Errorf("--cases must be at least 1, got %d", f.cases)
	case f.maxSize < 1 || f.maxSize > proptest.MaxOrder:
		return config, fmt.Errorf("--max-size must be from 1 to %d, got %d; past that the answers leave the range of float64", proptest.MaxOrder, f.maxSize)
	case len(f.ops) == 0:
		return config, fmt.Errorf("--ops is empty; choose from %s", strings.Join(opNames(f.known), ", "))
	}
	for _, name := range f.ops {
		op, err := findOp(strings.TrimSpace(name), f.known)
		if err != nil {
			return config, fmt.Errorf("--ops: %w", err)
		}
		if !slices.Contains(config.Ops, op) {
			config.Ops = append(config.Ops, op)
		}
	}
	return config, nil
}
