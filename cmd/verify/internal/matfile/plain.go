package matfile

// Large files hold only plain numbers, and a Cell with its fraction for each would cost many
// times the reading. So such a file stays as its text or its bits, and an entry is converted
// when asked for, straight to what is wanted. This is a measured fast path: the tests hold
// it against reader.cell and storedCell.

import (
	"iter"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/saved"
	"github.com/tnverify/tnverify/internal/fraction"
	"github.com/tnverify/tnverify/internal/parallel"
)

// A grid is a matrix of cells, or [Numbers].
type grid interface {
	Rows() int
	Cols() int
	At(i, j int) *Cell
}

// Numbers is a matrix of finite real numbers. It is safe for concurrent use.
type Numbers struct {
	// One of these is set.
	written [][]token
	stored  *saved.Array
	// asFloat64 makes a written decimal the nearest double.
	asFloat64 bool
}

// allPlain reports whether every cell is. Once the context has ended, it is false.
func (r *reader) allPlain(rows [][]token) bool {
	var unusual atomic.Bool
	return parallel.For(r.ctx, len(rows), func(i int) {
		if unusual.Load() || slices.ContainsFunc(rows[i], func(at token) bool { return !r.isPlain(at.Text) }) {
			unusual.Store(true)
		}
	}) == nil && !unusual.Load()
}

// isPlain reports whether text is a decimal or a fraction that calls for no error and no note.
func (r *reader) isPlain(text string) bool {
	most := r.Limits.Exponent
	if r.AsFloat64 {
		most = min(most, 300)
	}
	d, rest, ok := scanDecimal(text)
	if below, isFraction := strings.CutPrefix(rest, "/"); isFraction {
		return isInteger(text[:len(text)-len(rest)]) && isInteger(below) && strings.Trim(below, "+-0") != "" &&
			len(text) <= most
	}
	return ok && rest == "" && d.isWithin(most)
}

// Rows returns the number of rows.
func (n *Numbers) Rows() int {
	if n.stored != nil {
		return n.stored.Rows
	}
	return len(n.written)
}

// Cols returns the number of columns.
func (n *Numbers) Cols() int {
	if n.stored != nil {
		return n.stored.Cols
	}
	return len(n.written[0])
}

// At makes the cell of an entry.
func (n *Numbers) At(i, j int) *Cell {
	if n.stored != nil {
		return storedCell(n.stored.At(i, j).Re)
	}
	cell := describe(n.written[i][j])
	cell.Rat = n.Rat(i, j)
	return &cell
}

// describe returns the cell of a plain number, but for its value.
func describe(at token) Cell {
	cell := Cell{Text: at.Text, Line: at.Line, Column: at.Column}
	if d, rest, _ := scanDecimal(at.Text); rest == "" {
		cell.Digits, cell.LastPlace = d.length(), d.lastPlace
	}
	return cell
}

// Rat returns an entry, which must not be changed.
func (n *Numbers) Rat(i, j int) *big.Rat {
	if n.stored != nil {
		return storedValue(n.stored.At(i, j).Re)
	}
	d, rest, _ := scanDecimal(n.written[i][j].Text)
	switch {
	case rest != "":
		below, _, _ := scanDecimal(rest[1:])
		return fraction.Quo(d.rat(), below.rat())
	case n.asFloat64:
		return fromFloat64(d.float64())
	}
	return d.rat()
}

// Float64 returns an entry rounded to 53 bits, unless that would take its fraction.
func (n *Numbers) Float64(i, j int) (x float64, ok bool) {
	if n.stored != nil {
		stored := n.stored.At(i, j).Re
		return stored.Float, stored.Exact == nil
	}
	text := n.written[i][j].Text
	if above, below, isFraction := strings.Cut(text, "/"); isFraction {
		p, pErr := strconv.ParseInt(above, 10, 54)
		q, qErr := strconv.ParseInt(below, 10, 54)
		return float64(p) / float64(q), pErr == nil && qErr == nil
	}
	x, err := strconv.ParseFloat(text, 64)
	if x == 0 { // or it has underflowed
		d, _, _ := scanDecimal(text)
		return 0, d.length() == 0
	}
	const longest = 100 // see decimal.float64
	return x, err == nil && math.Abs(x) > leastNormal && len(text) <= longest
}

// each yields the cells by rows.
func each(cells grid) iter.Seq[*Cell] {
	return func(yield func(*Cell) bool) {
		for k := range cells.Rows() * cells.Cols() {
			if !yield(cells.At(k/cells.Cols(), k%cells.Cols())) {
				return
			}
		}
	}
}

// formulas returns the cells that are formulas.
func formulas(cells grid) (found []*Cell) {
	if _, plain := cells.(*Numbers); plain {
		return nil
	}
	return slices.DeleteFunc(slices.Collect(each(cells)), func(cell *Cell) bool { return cell.Formula == nil })
}

// decimals yields the cells that are written as decimals, and are neither integers nor zero. They may lack their Rat.
func decimals(cells grid) iter.Seq[Cell] {
	return func(yield func(Cell) bool) {
		numbers, plain := cells.(*Numbers)
		if !plain {
			each(cells)(func(cell *Cell) bool { return cell.Digits == 0 || isInteger(cell.Text) || yield(*cell) })
			return
		}
		for _, row := range numbers.written {
			for _, at := range row {
				if isInteger(at.Text) {
					continue
				}
				if cell := describe(at); cell.Digits > 0 && !yield(cell) {
					return
				}
			}
		}
	}
}

const largestShared = 1 << 10

// sharedIntegers are those up to largestShared in size, which fill many a matrix.
var sharedIntegers = sync.OnceValue(func() []*big.Rat {
	all := make([]*big.Rat, 2*largestShared+1)
	for k := range all {
		all[k] = new(big.Rat).SetInt64(int64(k - largestShared))
	}
	return all
})

// scaled returns ±m·2^twos·5^fives. It needs no greatest common divisor.
func scaled(negative bool, m uint64, twos, fives int) *big.Rat {
	if m == 0 {
		return sharedIntegers()[largestShared]
	}
	zeros := bits.TrailingZeros64(m)
	for m, twos = m>>zeros, twos+zeros; fives < 0 && m%5 == 0; fives++ {
		m /= 5
	}
	if fives == 0 && twos >= 0 && m <= largestShared>>twos {
		if negative {
			return sharedIntegers()[largestShared-m<<twos]
		}
		return sharedIntegers()[largestShared+m<<twos]
	}
	r := new(big.Rat).SetUint64(m)
	side := func(exponent int) *big.Int { // a reference into r
		if exponent < 0 {
			return r.Denom()
		}
		return r.Num()
	}
	if fives != 0 {
		side(fives).Mul(side(fives), powerOfFive(max(fives, -fives)))
	}
	side(twos).Lsh(side(twos), uint(max(twos, -twos)))
	if negative {
		r.Neg(r)
	}
	return r
}

func powerOfFive(n int) *big.Int {
	if known := powersOfFive(); n < len(known) {
		return known[n]
	}
	return new(big.Int).Exp(big.NewInt(5), big.NewInt(int64(n)), nil)
}

// powersOfFive are those that printed doubles need.
var powersOfFive = sync.OnceValue(func() []*big.Int {
	powers := []*big.Int{big.NewInt(1)}
	for k := range 350 {
		powers = append(powers, new(big.Int).Mul(powers[k], big.NewInt(5)))
	}
	return powers
})

// fromFloat64 returns nil for an infinity or NaN.
func fromFloat64(x float64) *big.Rat {
	if !isFinite(x) {
		return nil
	}
	frac, exp := math.Frexp(math.Abs(x))
	return scaled(x < 0, uint64(frac*(1<<53)), exp-53, 0)
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
