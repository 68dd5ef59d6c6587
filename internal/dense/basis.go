package dense

import (
	"math"
	"math/big"
	"math/bits"
	"sync"
)

const (
	digitBits  = 16
	wordDigits = bits.UintSize / digitBits
	// Every prime lies between 2^primeBits·0.99 and 2^primeBits.
	primeBits = 22
)

// basis has the primes for results of some size, and the tables of the two conversions.
type basis struct {
	primes []float64
	// powers has 2^(16t) mod p in row p, and scaledPowers that divided by M/p.
	powers, scaledPowers grid
	// cofactors has the digits of each M/p as a column, and last those of -M.
	cofactors grid
	// digits is the number of rows of cofactors: whole words, with room for a sign.
	digits int
}

// bases keeps the small ones, which a recursive factorization needs again and again.
var bases sync.Map

// basisFor returns a basis for integers of that many bits.
func basisFor(size int) *basis {
	const mostKept = 300
	count := int(float64(size+2)/(primeBits-0.02)) + 1
	count = roundUp(count, 1<<max(bits.Len(uint(count))-4, 0))
	if known, ok := bases.Load(count); ok {
		return known.(*basis)
	}
	base := newBasis(count)
	if count <= mostKept {
		bases.Store(count, base)
	}
	return base
}

func newBasis(count int) *basis {
	base := &basis{}
	modulus := big.NewInt(1)
	for p := int64(1<<primeBits - 1); len(base.primes) < count; p -= 2 {
		if isPrime(uint32(p)) {
			base.primes = append(base.primes, float64(p))
			modulus.Mul(modulus, big.NewInt(p))
		}
	}
	base.digits = (len(modulus.Bits()) + 1) * wordDigits
	base.powers, base.scaledPowers = newGrid(count, base.digits), newGrid(count, base.digits)
	base.cofactors = newGrid(base.digits, count+1)
	for t, prime := range base.primes {
		p := big.NewInt(int64(prime))
		cofactor := new(big.Int).Quo(modulus, p)
		base.cofactors.setDigits(t, cofactor, base.digits)
		plain, scaled := base.powers.row(t), base.scaledPowers.row(t)
		plain[0], scaled[0] = 1, residue(float64(cofactor.ModInverse(cofactor, p).Int64()), prime, 1/prime)
		for k := 1; k < base.digits; k++ {
			plain[k] = residue(plain[k-1]*(1<<digitBits), prime, 1/prime)
			scaled[k] = residue(scaled[k-1]*(1<<digitBits), prime, 1/prime)
		}
	}
	base.cofactors.setDigits(count, modulus.Neg(modulus), base.digits)
	return base
}

func isPrime(odd uint32) bool {
	for d := uint32(3); d*d <= odd; d += 2 {
		if odd%d == 0 {
			return false
		}
	}
	return true
}

// residue returns an r ≡ x mod p with |r| ≤ p/2 + 1, for an integer with |x| ≤ 2^52.
// Nothing but the quotient is rounded, whether or not the compiler fuses operations.
func residue(x, p, inverse float64) float64 {
	const units = 0x1.8p52 // a sum with it keeps no fraction
	return x - (float64(x*inverse+units)-units)*p
}

func reduce(xs []float64, p float64) {
	inverse := 1 / p
	for k, x := range xs {
		xs[k] = residue(x, p, inverse)
	}
}

// setDigits writes the first count digits of x, each with its sign, down a column.
func (g grid) setDigits(col int, x *big.Int, count int) {
	sign, words := int64(x.Sign()), x.Bits()
	for t := range count {
		var digit uint16
		if w := t / wordDigits; w < len(words) {
			digit = uint16(words[w] >> (t % wordDigits * digitBits))
		}
		g.data[t*g.stride+col] = float64(sign * int64(digit))
	}
}

// integer sets x to the number with the count digits down a column, in the memory of words.
func (g grid) integer(x *big.Int, col int, words []big.Word) {
	carry, at := int64(0), col
	for w := range words {
		var word big.Word
		for t := range wordDigits {
			carry += int64(g.data[at])
			word |= big.Word(uint16(carry)) << (t * digitBits)
			carry >>= digitBits
			at += g.stride
		}
		words[w] = word
	}
	if carry == 0 {
		x.SetBits(words)
		return
	}
	// The words are the two's complement of a negative number.
	var borrow uint
	for w, word := range words {
		var negated uint
		negated, borrow = bits.Sub(0, uint(word), borrow)
		words[w] = big.Word(negated)
	}
	x.Neg(x.SetBits(words))
}

// planes holds a matrix modulo each prime, and has a spare plane after them.
type planes struct {
	data           *[]float64
	stride, spread int // from row to row, and from plane to plane
}

var spareMemory = sync.Pool{New: func() any { return new([]float64) }}

// newPlanes does not clear the padding: it reaches only padding, and is never subnormal, which would be slow.
func (base *basis) newPlanes(rows, cols int) planes {
	p := planes{data: spareMemory.Get().(*[]float64), stride: paddedWidth(cols)}
	p.spread = paddedWidth(roundUp(rows, tileRows) * p.stride)
	if size := roundUp(len(base.primes)+1, tileRows) * p.spread; len(*p.data) < size {
		*p.data = make([]float64, size)
	}
	return p
}

func (p planes) release() { spareMemory.Put(p.data) }

func (p planes) ofPrime(t int) grid { return grid{(*p.data)[t*p.spread:], p.stride} }

// ofRow returns row i modulo each prime, a prime to a row.
func (p planes) ofRow(i int) grid { return grid{(*p.data)[i*p.stride:], p.spread} }

// split writes the residues of a into the planes, from row first on.
func (base *basis) split(into planes, first int, a block, powers grid) {
	count := max((a.bits+digitBits-1)/digitBits, 1)
	digits := newGrid(count, a.cols)
	for i := range a.rows {
		for j, x := range a.row(i) {
			digits.setDigits(j, x, count)
		}
		residues := into.ofRow(first + i)
		multiply(residues, powers, digits, len(base.primes), count, a.cols)
		for t, p := range base.primes {
			reduce(residues.row(t)[:a.cols], p)
		}
	}
}

// join adds to c the integers whose y(p) are in the planes.
func (base *basis) join(c block, from planes) {
	digits, size := newGrid(base.digits, c.cols), base.digits/wordDigits
	for i := range c.rows {
		y := from.ofRow(i)
		q := y.row(len(base.primes))[:c.cols]
		clear(q)
		for t, p := range base.primes {
			inverse := 1 / p
			for j, r := range y.row(t)[:len(q)] {
				q[j] += r * inverse
			}
		}
		for j := range q {
			q[j] = math.RoundToEven(q[j])
		}
		multiply(digits, base.cofactors, y, base.digits, len(base.primes)+1, c.cols)
		row, integers, words := c.row(i), make([]big.Int, c.cols), make([]big.Word, c.cols*size)
		for j, earlier := range row {
			row[j] = &integers[j]
			digits.integer(row[j], j, words[j*size:(j+1)*size:(j+1)*size])
			if earlier != nil {
				row[j].Add(row[j], earlier)
			}
		}
	}
}
