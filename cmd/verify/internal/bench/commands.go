package main

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
)

// command is a whole run of verify, from start-up to the last printed digit.
type command struct {
	name, title string
	order       int
	// In the arguments N stands for the order. a.csv and a.npy hold input, b.csv has k² mod 201 - 100
	// in row k, and nodes.txt has Chebyshev nodes.
	arguments string
	input     entries
	// rival is left out where there is no peer.
	rival rival
}

var commands = []command{
	exactCommand("det", "`det`, random integers in ±100", 500, "det a.csv", smallIntegers),
	exactCommand("solve", "`solve`, the same", 500, "solve a.csv --rhs b.csv", smallIntegers),
	exactCommand("solve-hilbert", "`solve`, Hilbert", 200, "solve a.csv --rhs b.csv", hilbert),
	exactCommand("solve-vandermonde", "`solve`, Vandermonde on k/(n+1)", 60, "solve a.csv --rhs b.csv", vandermonde),
	{
		"inv", "`inv --digits 16`, random doubles", 200, "inv a.npy --digits 16", randomDoubles,
		rival{arbInverse("input", 128), randomDoubles, sameDigits(16)},
	},
	{
		"inv-gaussian", "`inv --digits 16`, exp(−(i−j)²/10)", 100, "inv --entry exp(-(i-j)^2/10) --size N --digits 16", nil,
		rival{arbInverse("gaussian", 192), nil, sameDigits(16)},
	},
	floatCommand("eig", "csv", "dgeev"), floatCommand("eig", "npy", "dgeev"),
	floatCommand("svd", "csv", "dgesvd"), floatCommand("svd", "npy", "dgesvd"),
	{name: "det-npy", title: "`det --bd --float64`, .npy", order: 2000, arguments: "det --bd a.npy --float64", input: nearIdentity},
	{
		name: "grid", title: "`eig`, √(1 + r²) on a 6×6 grid", order: 36,
		arguments: "eig --entry sqrt(1+(mod(i-1,6)-mod(j-1,6))^2+(floor((i-1)/6)-floor((j-1)/6))^2) --size N",
	},
	{name: "inv-roots", title: "`inv`, √(min(i,j)/max(i,j))", order: 50, arguments: "inv --entry sqrt(min(i,j)/max(i,j)) --size N"},
	{name: "eig-roots", title: "`eig`, √(ij)", order: 50, arguments: "eig --entry sqrt(i*j) --size N"},
	{name: "svd-doubles", title: "`svd`, Vandermonde on k/(n+1), as doubles", order: 200, arguments: "svd a.npy", input: asText(vandermonde)},
	{name: "det-powers", title: "`det --digits 20`, 0.999^((i−j)²)", order: 200, arguments: "det --entry 0.999^((i-j)^2) --size N --digits 20"},
	{
		name: "inv-chebyshev", title: "`inv --digits 17`, Vandermonde on Chebyshev nodes of 19 digits", order: 59,
		arguments: "inv --entry t(i)^(j-1) --set t=@nodes.txt --size N --digits 17",
	},
	{name: "start", title: "Start-up: `det`", order: 1, arguments: "det --entry 1 --size N"},
}

func exactCommand(name, title string, order int, arguments string, build func(context.Context, int) (*ratMatrix, error)) command {
	routine := flintRoutine(strings.Fields(arguments)[0])
	return command{name, title, order, arguments, asText(build), rival{routine, asText(build), sameFractions}}
}

func floatCommand(op, format, routine string) command {
	return command{
		op + "-" + format, fmt.Sprintf("`%s --bd --float64`, .%s", op, format), 500,
		fmt.Sprintf("%s --bd a.%s --float64", op, format), nearIdentity,
		rival{peer: lapack("LAPACK "+routine+", a random dense matrix", op), input: randomDoubles},
	}
}

func smallIntegers(_ context.Context, order int) (*ratMatrix, error) {
	random := seeded()
	return exact.Build(order, order, func(int, int) *big.Rat { return big.NewRat(random.Int64N(201)-100, 1) }), nil
}

func vandermonde(_ context.Context, order int) (*ratMatrix, error) {
	c := exact.NewCalc(exact.Q)
	return exact.Build(order, order, func(i, j int) *big.Rat { return c.Pow(big.NewRat(int64(i+1), int64(order+1)), j) }), c.Err()
}

// nearIdentity is a random BD whose results stay within the range of a float64.
func nearIdentity(_ context.Context, order int) ([]string, error) {
	a := uniform(order, 0)
	a.Scale(2/float64(order), a)
	for k := range order {
		a.Set(k, k, 0.5+a.At(k, k)*float64(order)/2)
	}
	return doubles(a), nil
}

// measureCommand builds verify, writes the files that c names, and keeps its best time.
func (b *bench) measureCommand(ctx context.Context, c command) (best measurement, err error) {
	_, _ = fmt.Fprintf(b.progress, "%s: verify %s\n", c.name, c.arguments)
	if b.verify == "" {
		b.verify = filepath.Join(b.dir, "verify")
		if output, err := exec.CommandContext(ctx, "go", "build", "-o", b.verify, verifyPackage).CombinedOutput(); err != nil {
			return best, fmt.Errorf("building verify: %w\n%s", err, output)
		}
	}
	arguments := append([]string{b.verify}, strings.Fields(strings.Replace(c.arguments, " N", fmt.Sprint(" ", c.order), 1))...)
	if err := b.writeFiles(ctx, c); err != nil {
		return best, err
	}
	const leastRuns = 3
	best.seconds = math.Inf(1)
	for runs, end := 0, time.Now().Add(b.repeat); runs == 0 || b.repeat > 0 && (runs < leastRuns || time.Now().Before(end)); runs++ {
		start := time.Now()
		output, peak, err := b.watch(ctx, append(arguments, "--format", "csv"), nil)
		if err != nil {
			return best, err
		}
		best.seconds, best.peakKiB = min(best.seconds, time.Since(start).Seconds()), max(best.peakKiB, peak)
		best.values = strings.Fields(strings.ReplaceAll(output, ",", " "))
	}
	return best, nil
}

const verifyPackage = "github.com/tnverify/tnverify/cmd/verify"

func (b *bench) writeFiles(ctx context.Context, c command) (err error) {
	var cells []string
	if c.input != nil {
		if cells, err = c.input(ctx, c.order); err != nil {
			return err
		}
	}
	for name, write := range map[string]func(cells []string, order int) []byte{
		"a.csv": csv, "a.npy": npy, "b.csv": rightSide, "nodes.txt": chebyshevNodes,
	} {
		if strings.Contains(c.arguments, name) && err == nil {
			err = os.WriteFile(filepath.Join(b.dir, name), write(cells, c.order), 0o600)
		}
	}
	return err
}

func csv(cells []string, order int) (text []byte) {
	for row := range slices.Chunk(cells, order) {
		text = fmt.Appendln(text, strings.Join(row, ","))
	}
	return text
}

func npy(cells []string, order int) []byte {
	header := fmt.Sprintf("%-117s\n", fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%d, %[1]d), }", order))
	data := append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header))), header...)
	for _, cell := range cells {
		x, err := strconv.ParseFloat(cell, 64)
		if err != nil {
			fraction, _ := new(big.Rat).SetString(cell)
			x, _ = fraction.Float64()
		}
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
	}
	return data
}

func rightSide(_ []string, order int) (text []byte) {
	for k := 1; k <= order; k++ {
		text = fmt.Appendln(text, k*k%201-100)
	}
	return text
}

func chebyshevNodes(_ []string, order int) (text []byte) {
	f := ball.NewField(128, exact.Limits{})
	c := exact.NewCalc(f)
	pi, _ := f.Pi()
	for k := range order {
		// As a sine, the middle node is exactly 0.
		node, _ := f.Sin(c.Mul(pi, c.Rat(big.NewRat(int64(2*k+1-order), int64(2*order)))))
		digits, _ := node.Decimal(19)
		text = fmt.Appendln(text, digits)
	}
	return text
}
