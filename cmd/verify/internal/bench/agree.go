package main

import (
	"fmt"
	"math/big"

	"github.com/tnverify/tnverify/exact/ball"
)

// agreement holds each of our results against each of the peer's.
func (r rival) agreement(ours, theirs []measurement) (agreement string, err error) {
	agreement = "another matrix"
	for _, us := range ours {
		for _, them := range theirs {
			if len(us.values) != len(them.values) {
				return "", fmt.Errorf("we have %d results, the peer %d", len(us.values), len(them.values))
			}
			if r.agree == nil {
				continue
			}
			if agreement, err = r.agree(us.values, them.values); err != nil {
				return "", err
			}
		}
	}
	return agreement, nil
}

// sameFractions requires the same text, so both sides are in lowest terms too.
func sameFractions(ours, theirs []string) (string, error) {
	for k := range ours {
		if ours[k] != theirs[k] {
			return "", disagreement(k, ours, theirs)
		}
	}
	return "every entry equal", nil
}

// sameDigits requires the peer's longer values to round to ours.
func sameDigits(digits int) func(ours, theirs []string) (string, error) {
	return func(ours, theirs []string) (string, error) {
		for k := range ours {
			x, xOK := new(big.Rat).SetString(ours[k])
			y, yOK := new(big.Rat).SetString(theirs[k])
			if !xOK || !yOK || ball.Round(y, digits).Rat().Cmp(x) != 0 {
				return "", disagreement(k, ours, theirs)
			}
		}
		return "every digit equal", nil
	}
}

// sameLargest requires only the largest values to agree, because a dense routine
// loses the small ones. It counts those that do.
func sameLargest(ours, theirs []string) (string, error) {
	const digits = 10
	tolerance := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Exp(big.NewInt(10), big.NewInt(digits), nil))
	count := 0
	for k := range ours {
		x, xOK := new(big.Rat).SetString(ours[k])
		y, yOK := new(big.Rat).SetString(theirs[k])
		switch {
		case xOK && yOK && y.Abs(y.Sub(y, x)).Cmp(x.Mul(x, tolerance)) <= 0:
			count++
		case k == 0:
			return "", disagreement(k, ours, theirs)
		}
	}
	return fmt.Sprintf("%d of %d values to %d digits", count, len(ours), digits), nil
}

func disagreement(k int, ours, theirs []string) error {
	return fmt.Errorf("result %d differs: ours is %.40s, the peer's %.40s", k+1, ours[k], theirs[k])
}
