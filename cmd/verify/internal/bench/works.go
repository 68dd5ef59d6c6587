package main

import (
	"context"
	"math/big"
	"math/rand/v2"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/tnverify/tnverify/closedform"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/surd"
	"github.com/tnverify/tnverify/float64impl"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/neville"
	"github.com/tnverify/tnverify/neville/spectrum"
)

const certifiedDigits = 30

// work is a computation to be timed.
type work struct {
	name, title string
	order       int
	// prepare builds the input, which is not timed.
	prepare func(ctx context.Context, order int) (computation, error)
	rivals  []rival
	// growth lists the orders of the growth row, if there is one.
	growth []int
}

// computation is the part that is timed. Writing its results as text is not.
type computation func() (results func() []string, err error)

// rival is a peer at one work.
type rival struct {
	peer
	// input is nil if the peer builds the matrix.
	input entries
	// agree says how far the results agree, or fails. It is nil if the matrices differ.
	agree func(ours, theirs []string) (string, error)
}

var works = []work{
	exactWork("hilbert", "Exact BD, Hilbert", 200, hilbert, 50, 100, 200, 500),
	exactWork("lattice", "Exact BD, lattice (3/2, 5/3, 7/5)", 201, lattice),
	exactWork("random", "Exact BD, random 20-bit integers", 100, randomIntegers),
	{
		name: "certified", title: "Eigenvalues of Lp(√2, √3, √5), 30 certified digits", order: 101,
		prepare: certifiedEigenvalues, growth: []int{50, 100, 200, 500},
		rivals: []rival{{peer: arb, agree: sameDigits(certifiedDigits)}},
	},
	floatWork("eig", "Float64 eigenvalues, random BD", (*float64impl.BD).EigenvaluesWide, "dgeev"),
	floatWork("svd", "Float64 singular values, random BD", (*float64impl.BD).SingularValuesWide, "dgesvd"),
}

type ratMatrix = exact.Matrix[*big.Rat]

func hilbert(_ context.Context, order int) (*ratMatrix, error) {
	return exact.Build(order, order, func(i, j int) *big.Rat { return big.NewRat(1, int64(i+j+1)) }), nil
}

func lattice(ctx context.Context, order int) (*ratMatrix, error) {
	return closedform.Lattice(exact.Q, big.NewRat(3, 2), big.NewRat(5, 3), big.NewRat(7, 5)).Matrix(ctx, order)
}

func randomIntegers(_ context.Context, order int) (*ratMatrix, error) {
	random := seeded()
	return exact.Build(order, order, func(int, int) *big.Rat { return big.NewRat(1+random.Int64N(1<<20-1), 1) }), nil
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func fractions(a *ratMatrix) []string {
	return rowByRow(a.Rows(), func(i, j int) string { return a.At(i, j).RatString() })
}

// entries gives a matrix row by row.
type entries func(ctx context.Context, order int) ([]string, error)

func asText(build func(context.Context, int) (*ratMatrix, error)) entries {
	return func(ctx context.Context, order int) ([]string, error) {
		a, err := build(ctx, order)
		if err != nil {
			return nil, err
		}
		return fractions(a), nil
	}
}

func exactWork(name, title string, order int, build func(context.Context, int) (*ratMatrix, error), growth ...int) work {
	input := asText(build)
	return work{
		name: name, title: title, order: order, growth: growth,
		rivals: []rival{{flint, input, sameFractions}, {pari, input, sameFractions}},
		prepare: func(ctx context.Context, order int) (computation, error) {
			a, err := build(ctx, order)
			return func() (func() []string, error) {
				bd, err := neville.Decompose(ctx, exact.Q, a)
				return func() []string { return fractions(bd.Matrix()) }, err
			}, err
		},
	}
}

// certifiedEigenvalues starts from the parameters, and times the closed form of the BD too.
func certifiedEigenvalues(ctx context.Context, order int) (computation, error) {
	f := surd.Over(exact.Q)
	var roots [3]surd.Number[*big.Rat]
	for k, radicand := range []int{2, 3, 5} {
		var err error
		if roots[k], err = f.Sqrt(exact.NewCalc(f).Int(radicand)); err != nil {
			return nil, err
		}
	}
	return func() (func() []string, error) {
		bd, err := closedform.Lattice(f, roots[0], roots[1], roots[2]).BD(ctx, order)
		if err != nil {
			return nil, err
		}
		values, err := spectrum.Eigenvalues(ctx, spectrum.BD(f, bd.Matrix()), spectrum.Options{Digits: certifiedDigits})
		return func() (text []string) {
			for _, value := range values {
				// Eigenvalues has shown that this succeeds, and Arb's digits check it.
				digits, _ := value.Re.Decimal(certifiedDigits)
				text = append(text, digits.Scientific())
			}
			return text
		}, err
	}, nil
}

// uniform returns entries in [low, low+1).
func uniform(order int, low float64) *mat.Dense {
	random, a := seeded(), mat.NewDense(order, order, nil)
	a.Apply(func(int, int, float64) float64 { return low + random.Float64() }, a)
	return a
}

func doubles(a *mat.Dense) []string {
	order, _ := a.Dims()
	return rowByRow(order, func(i, j int) string { return strconv.FormatFloat(a.At(i, j), 'g', -1, 64) })
}

func randomDoubles(_ context.Context, order int) ([]string, error) {
	return doubles(uniform(order, -0.5)), nil
}

func randomBD(order int) (*float64impl.BD, error) { return float64impl.New(uniform(order, 0)) }

func floatWork(name, title string, compute func(*float64impl.BD, context.Context) ([]wide.Float, error), routine string) work {
	expanded := func(ctx context.Context, order int) ([]string, error) {
		bd, err := randomBD(order)
		if err != nil {
			return nil, err
		}
		a, err := bd.Expand(ctx)
		if err != nil {
			return nil, err
		}
		return doubles(a), nil
	}
	return work{
		name: name, title: title, order: 500, growth: []int{50, 100, 200, 500, 1000, 2000},
		rivals: []rival{
			{peer: lapack("LAPACK "+routine+", a random dense matrix", name), input: randomDoubles},
			{peer: lapack("LAPACK "+routine+", the BD expanded", name), input: expanded, agree: sameLargest},
		},
		prepare: func(ctx context.Context, order int) (computation, error) {
			bd, err := randomBD(order)
			return func() (func() []string, error) {
				values, err := compute(bd, ctx)
				return func() (text []string) {
					for _, value := range values {
						text = append(text, value.Text(17))
					}
					return text
				}, err
			}, err
		},
	}
}

func rowByRow(order int, entry func(i, j int) string) []string {
	entries := make([]string, order*order)
	for k := range entries {
		entries[k] = entry(k/order, k%order)
	}
	return entries
}
