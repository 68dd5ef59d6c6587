package saved

import (
	"encoding/binary"
	"math"
	"math/big"
)

// Real is a stored number: Exact if that is not nil, and otherwise Float.
type Real struct {
	Exact *big.Rat
	Float float64
}

// Number is an entry. Im is zero in a real array.
type Number struct{ Re, Im Real }

// encoding is how one real number is stored.
type encoding struct {
	// kind is 'f', 'i' or 'u'.
	kind  byte
	size  int
	order binary.ByteOrder
}

// at returns number k of data.
func (e encoding) at(data []byte, k int) Real {
	data = data[k*e.size:]
	var bits uint64
	switch e.size {
	case 1:
		bits = uint64(data[0])
	case 2:
		bits = uint64(e.order.Uint16(data))
	case 4:
		bits = uint64(e.order.Uint32(data))
	case 8:
		bits = e.order.Uint64(data)
	default:
		value, _ := extended(data)
		return value
	}
	const exactly = 1 << 53 // a double holds the integers up to this
	unused := 64 - 8*e.size
	switch signed := int64(bits<<unused) >> unused; {
	case e.kind == 'u' && bits <= exactly:
		return Real{Float: float64(bits)}
	case e.kind == 'u':
		return Real{Exact: new(big.Rat).SetUint64(bits)}
	case e.kind == 'i' && -exactly <= signed && signed <= exactly:
		return Real{Float: float64(signed)}
	case e.kind == 'i':
		return Real{Exact: new(big.Rat).SetInt64(signed)}
	case e.size == 2:
		return Real{Float: half(bits)}
	case e.size == 4:
		return Real{Float: float64(math.Float32frombits(e.order.Uint32(data)))}
	}
	return Real{Float: math.Float64frombits(bits)}
}

// half decodes IEEE binary16: a sign, 5 bits of exponent and 10 of fraction.
func half(bits uint64) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 31 && fraction != 0:
		return math.NaN()
	case exponent == 31:
		return sign * math.Inf(1)
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}

// extended decodes the 80 bits of x86's long double: 64 of significand, whose first
// is set in every normal number, then 15 of exponent and a sign. Other processors
// keep another format under the same dtype, which is seldom plausible as this one.
func extended(data []byte) (value Real, plausible bool) {
	const bias, special, widest = 16383, 0x7fff, 4096
	significand, top := binary.LittleEndian.Uint64(data), binary.LittleEndian.Uint16(data[8:])
	sign, exponent := 1-2*float64(top>>15), int(top&special)
	switch {
	case exponent == 0:
		return Real{}, significand == 0
	case exponent == special && significand<<1 != 0:
		return Real{Float: math.NaN()}, significand>>63 == 1
	case exponent == special:
		return Real{Float: sign * math.Inf(1)}, significand>>63 == 1
	}
	x := new(big.Float).SetUint64(significand)
	value.Exact, _ = x.SetMantExp(x.Mul(x, big.NewFloat(sign)), exponent-bias-63).Rat(nil)
	return value, significand>>63 == 1 && max(exponent-bias, bias-exponent) < widest
}
