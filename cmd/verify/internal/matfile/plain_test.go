package matfile

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tnverify/tnverify/exact"
)

// drawNumber returns a plain number, and its value by math/big.
func drawNumber(r *rand.Rand) (string, *big.Rat) {
	digits := func(most int) string {
		text := make([]byte, 1+r.IntN(most))
		for k := range text {
			text[k] = "00012555789"[r.IntN(11)]
		}
		return string(text)
	}
	most := []int{2, 4, 12, 19, 25}[r.IntN(5)]
	sign, whole, part := []string{"", "-", "+"}[r.IntN(3)], digits(most), digits(most)
	text := []string{
		whole, whole + "." + part, "." + part, whole + "e" + fmt.Sprint(r.IntN(540)-270),
		"1" + whole + "/1" + part, "9007199254740993" + strings.Repeat("0", 900) + "1e-901",
	}[r.IntN(6)]
	value, _ := new(big.Rat).SetString(sign + text)
	return sign + text, value
}

func checkNumber(t *testing.T, numbers *Numbers, i, j int, want *big.Rat) {
	t.Helper()
	// The text also shows that the fraction is in lowest terms.
	if got := numbers.Rat(i, j); got.String() != want.String() {
		t.Fatalf("%s is read as %v, want %v", numbers.At(i, j).Text, got, want)
	}
	nearest, _ := want.Float64()
	if got, ok := numbers.Float64(i, j); ok && got != nearest {
		t.Fatalf("%s is rounded to %v, want %v", numbers.At(i, j).Text, got, nearest)
	}
}

func TestPlainNumbersMatchBigRatAndTheGeneralPath(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		options := Options{Lean: true, AsFloat64: r.IntN(3) == 0}
		separator := []string{",", ", ", " ", "   ", "\t", ";"}[r.IntN(6)]
		var content strings.Builder
		want := exact.Build(2, 4, func(_, j int) *big.Rat {
			text, value := drawNumber(r)
			if nearest, _ := value.Float64(); options.AsFloat64 && !strings.Contains(text, "/") {
				value.SetFloat64(nearest)
			}
			content.WriteString(text + []string{separator, "\n"}[j/3])
			return value
		})
		table, err := parse(t, content.String(), with(options, "no-index"))
		// A formula sends the whole table down the general path.
		general, generalErr := parse(t, content.String()+strings.Repeat("sqrt(2)"+separator, 3)+"1", with(options, "no-index"))
		if err != nil || generalErr != nil {
			t.Fatal(content.String(), err, generalErr)
		}
		for k := range 8 {
			i, j := k/4, k%4
			cell := general.Cells.At(i, j)
			if cell.Rat.Cmp(want.At(i, j)) != 0 {
				t.Fatalf("%s is read as %v", cell.Text, cell.Rat)
			}
			if table.Numbers == nil && options.AsFloat64 { // long numbers may call for a note
				continue
			}
			checkNumber(t, table.Numbers, i, j, want.At(i, j))
			got := table.Numbers.At(i, j)
			if got.Rat = cell.Rat; *got != *cell {
				t.Fatalf("got the cell %+v, want %+v", got, cell)
			}
		}
	}
}

func TestNumbersPastTheNormalRangeAreNotRoundedAsDoubles(t *testing.T) {
	table, err := parse(t, "1e400 1e-400 3e-320 1D5 0e-400\n", Options{Lean: true})
	if err != nil {
		t.Fatal(err)
	}
	for j, want := range []bool{false, false, false, false, true} {
		if x, ok := table.Numbers.Float64(0, j); ok != want {
			t.Errorf("%s gives %v, %v", table.Numbers.At(0, j).Text, x, ok)
		}
	}
}

func TestStoredNumbersMatchBigRat(t *testing.T) {
	doubles := []float64{0, -1024, 1025, 0.1, -0x1p-1074, math.MaxFloat64, 0x1p63}
	integers := []int64{0, -7, 1 << 53, 1<<53 + 1, -1<<53 - 1, math.MinInt64, math.MaxInt64}
	for content, want := range map[string]func(j int) *big.Rat{
		inNumPy("<f8", "False", "(1, 7)", binary.LittleEndian, doubles...): func(j int) *big.Rat {
			return new(big.Rat).SetFloat64(doubles[j])
		},
		inNumPy(">i8", "True", "(1, 7)", binary.BigEndian, integers...): func(j int) *big.Rat {
			return big.NewRat(integers[j], 1)
		},
	} {
		table, err := parse(t, content, Options{Lean: true})
		if err != nil {
			t.Fatal(err)
		}
		for j := range 7 {
			checkNumber(t, table.Numbers, 0, j, want(j))
		}
	}
}

func TestSplitFindsThePlacesOfPlainCells(t *testing.T) {
	for line, want := range map[string][]token{
		"1.5,  -2e3,x,4":   {{Text: "1.5", Column: 1}, {Text: "-2e3", Column: 7}, {Text: "x", Column: 12}, {Text: "4", Column: 14}},
		" 1  -2 3 - 4 é 5": {{Text: "1", Column: 2}, {Text: "-2", Column: 5}, {Text: "3 - 4", Column: 8}, {Text: "é", Column: 14}, {Text: "5", Column: 16}},
	} {
		separator := map[bool]rune{true: ',', false: blanks}[strings.Contains(line, ",")]
		if got := split(token{Text: line, Column: 1}, separator, 10); !slices.Equal(got, want) {
			t.Errorf("%q gives %v", line, got)
		}
	}
}

func BenchmarkPlainTable(b *testing.B) {
	const n = 500
	r := rand.New(rand.NewPCG(2, 2))
	var content []byte
	for k := range n * n {
		content = fmt.Appendf(content, "%.17g%c", r.Float64(), ",\n"[k%n/(n-1)])
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Parse(b.Context(), "f", content, Options{Limits: exact.DefaultLimits(), Lean: true}); err != nil {
			b.Fatal(err)
		}
	}
}
