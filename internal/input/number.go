package input

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"canrta/internal/network"
)

// parseTime reads a time as other programs print it: with its own unit or as a
// bare number of the unit given, with an exponent, or with more digits than
// whole nanoseconds need. Those are rounded up or down as asked.
func parseTime(text string, unit network.Duration, roundUp bool) (network.Duration, error) {
	const longestNumber = 40
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || unit == 0 || len(text) > longestNumber || strings.Trim(text, "0123456789.eE+-") != "" || strings.ContainsAny(text, "xX_") {
		return network.ParseDuration(text)
	}
	switch nanoseconds := value * float64(unit); {
	case value == 0:
		return 0, nil
	case value < 0:
		return network.ParseDuration(text)
	case nanoseconds < 1 || nanoseconds > float64(network.MaxDuration):
		return 0, fmt.Errorf("%q is out of range; give from 1ns to %dh", text, network.MaxDuration/network.Hour)
	}
	// A float's range keeps the exponent small enough for exact arithmetic.
	exact, ok := new(big.Rat).SetString(text)
	if !ok {
		return network.ParseDuration(text)
	}
	whole, rest := new(big.Int).QuoRem(new(big.Int).Mul(exact.Num(), big.NewInt(int64(unit))), exact.Denom(), new(big.Int))
	if roundUp && rest.Sign() != 0 {
		return network.Duration(whole.Int64() + 1), nil
	}
	return max(network.Duration(whole.Int64()), 1), nil
}
