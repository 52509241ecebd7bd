package view

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Number prints a value for people: whole from 100 up, and to about three
// significant digits below that.
func Number(x float64) string {
	size := math.Abs(x)
	switch {
	case size < 5e-7:
		return "0"
	case size >= 1e15:
		return strconv.FormatFloat(x, 'g', 3, 64)
	case size >= 100:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	decimals := 2 - int(math.Floor(math.Log10(size)))
	text := strconv.FormatFloat(x, 'f', min(decimals, 6), 64)
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

// Signed is Number with a plus sign on gains.
func Signed(x float64) string {
	text := Number(x)
	if x > 0 && text != "0" {
		return "+" + text
	}
	return text
}

// Percent prints a fraction as a whole percentage.
func Percent(fraction float64) string {
	return strconv.Itoa(int(math.Round(100*fraction))) + "%"
}

// Count prints n with its noun: "1 day", "3 days".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// List joins names as in a sentence: "A, B and C".
func List(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// Clean makes users' text safe for a terminal: it keeps line breaks, turns
// tabs into spaces, and drops other control and text-direction characters.
func Clean(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n':
			return r
		case r == '\t':
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == '\u2028', r == '\u2029':
			return -1
		}
		return r
	}, text)
}

// Inert puts an apostrophe before text that a spreadsheet would run as a formula.
// Where lists are separated by semicolons, a cell also starts after each of those.
func Inert(text string) string {
	parts := strings.Split(text, ";")
	for i, part := range parts {
		if first, _ := utf8.DecodeRuneInString(strings.TrimLeft(part, ` "`)); strings.ContainsRune("=+-@＝＋－＠\t\r", first) {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}

// RoundUp returns the next of 1, 2, 5, 10, 20 and so on, for the ticks of an axis.
func RoundUp(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, lead := range []float64{1, 2, 5} {
		if lead*power >= x {
			return lead * power
		}
	}
	return 10 * power
}
