package network

import (
	"fmt"
	"strconv"
	"strings"
)

// ID is a CAN identifier of 11 or 29 bits.
type ID uint32

// The widths of identifiers and their highest values.
const (
	StandardIDBits = 11
	ExtendedIDBits = 29

	MaxStandardID ID = 1<<StandardIDBits - 1
	MaxExtendedID ID = 1<<ExtendedIDBits - 1
)

// ParseID reads "0x100", "100h" or a decimal number.
func ParseID(text string) (ID, error) {
	digits, base := strings.ToLower(strings.TrimSpace(text)), 10
	if rest, found := strings.CutPrefix(digits, "0x"); found {
		digits, base = rest, 16
	} else if rest, found := strings.CutSuffix(digits, "h"); found {
		digits, base = rest, 16
	}
	value, err := strconv.ParseUint(digits, base, 64)
	switch {
	case err != nil:
		return 0, fmt.Errorf("%q is not an identifier; write 0x1A0, 1A0h or a decimal number", text)
	case base == 10 && len(digits) > 1 && digits[0] == '0':
		return 0, fmt.Errorf("%q is ambiguous with its leading zero; write 0x%s for hex or %d for decimal", text, digits, value)
	case value > uint64(MaxExtendedID):
		return 0, fmt.Errorf("%q has more than 29 bits; the highest identifier is %s", text, MaxExtendedID.Hex(true))
	}
	return ID(value), nil
}

// Hex writes three digits for an 11-bit identifier and eight for a 29-bit one.
func (id ID) Hex(extended bool) string {
	if extended {
		return fmt.Sprintf("0x%08X", uint32(id))
	}
	return fmt.Sprintf("0x%03X", uint32(id))
}
