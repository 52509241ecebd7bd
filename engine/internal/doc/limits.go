package doc

import "strconv"

// The limits every model shares. They stand well above real use and keep a
// mistyped number from exhausting memory.
const (
	MaxFileBytes = 16 << 20  // a scenario, or one of its tables
	MaxValues    = 1_000_000 // values written in a scenario and its tables
	MaxCells     = 5_000_000 // per-period values, once single numbers are spread over the periods
	MaxPeriods   = 2_000
	MaxHorizon   = 100_000 // any day, date or duration
	MaxCompanies = 1_000
	MaxMagnitude = 1e12 // any cost or quantity
	MinMagnitude = 1e-9 // any cost or quantity other than 0
	MaxNameRunes = 120
	MaxTextBytes = 20_000 // a story or a briefing

	maxDepth    = 16
	maxKeyBytes = 4 * MaxNameRunes
	maxProblems = 200
	maxNotes    = 20
)

// Range is the interval a number must lie in, ends included.
type Range struct{ Min, Max float64 }

// The usual ranges.
var (
	NonNegative = Range{0, MaxMagnitude}
	Positive    = Range{MinMagnitude, MaxMagnitude}
	Signed      = Range{-MaxMagnitude, MaxMagnitude}
	Fraction    = Range{0, 1}
)

// String describes the range as a remedy would.
func (r Range) String() string {
	if r.Min == MinMagnitude {
		return "a number above 0, up to " + formatNumber(r.Max)
	}
	return "a number from " + formatNumber(r.Min) + " to " + formatNumber(r.Max)
}

// safe is the value that stands in for one that could not be read.
func (r Range) safe() float64 {
	if r.Min <= 0 && r.Max >= 0 {
		return 0
	}
	return min(max(1, r.Min), r.Max)
}

// formatNumber gives the shortest text that reads back as x, in TOML too.
func formatNumber(x float64) string {
	if size := max(x, -x); size == 0 || size >= 1e-6 && size < 1e12 {
		return strconv.FormatFloat(x+0, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
