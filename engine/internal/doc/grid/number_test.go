package grid

import "testing"

func TestNumber(t *testing.T) {
	const no = -1
	for text, want := range map[string][2]float64{ // with a decimal point, and with a decimal comma
		"12": {12, 12}, "+3.0": {3, no}, "0.125": {0.125, no}, "0,125": {no, 0.125}, ".5": {0.5, no}, "−2": {-2, -2},
		"1,234": {1234, 1.234}, "1.234,5": {no, 1234.5}, "1,234,567": {1234567, no}, "12,34,567": {1234567, no},
		"1 234": {1234, 1234}, "1’234.5": {1234.5, no}, "1234,567": {no, 1234.567}, "1,5": {no, 1.5}, "1e3": {1000, 1000},
		"€ 4,50": {no, 4.5}, "$1,000.00": {1000, no}, "１２．５": {12.5, no},
		"": {no, no}, "-": {no, no}, "1 2": {no, no}, "1.2.3": {no, no}, "10.12.2024": {no, no}, "5%": {no, no}, "5¢": {no, no},
		"nan": {no, no}, "Inf": {no, no}, "1e999": {no, no}, "0x10": {no, no}, "1_000": {no, no}, "2²": {no, no}, "(5)": {no, no},
	} {
		for i, decimal := range []byte(".,") {
			got, ok := Number(text, decimal)
			if !ok {
				got = no
			}
			if got != want[i] {
				t.Errorf("Number(%q, %q) = %v, want %v", text, decimal, got, want[i])
			}
		}
	}
}
