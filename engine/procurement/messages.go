package procurement

// request is every message from the manufacturer to a supplier.
type request struct {
	// List asks for the supplier's bids, and Prices for their prices in a new round.
	List   bool `json:"list,omitempty"`
	Prices bool `json:"prices,omitempty"`
	// Fallback names the supplier's bids that win if there is no auction.
	Fallback []int `json:"fallback,omitempty"`
	// Notice says how its bids fared.
	Notice *notice `json:"notice,omitempty"`
}

// answer is a supplier's reply. Each list has one entry a bid, in the supplier's
// own order; Prices is absent from a round in which it changes none.
type answer struct {
	Orders     []string  `json:"orders,omitempty"`
	Components []string  `json:"components,omitempty"`
	Days       []int     `json:"days,omitempty"`
	Prices     []float64 `json:"prices,omitempty"`
}

// notice is how one supplier's bids fared in the award so far, one entry a bid.
type notice struct {
	// Verdicts has one letter a bid.
	Verdicts string `json:"verdicts"`
	// Starts are the days on which the bids' orders start.
	Starts []int `json:"starts"`
	// ToWin are prices at which the bids would have won, or noPrice. They are
	// sent each round of an auction, and with the final award of a search.
	ToWin []float64 `json:"to_win,omitempty"`
	// Final says that the award stands.
	Final bool `json:"final,omitempty"`
}

// noPrice is the price to win of a bid that would lose even if it were free.
const noPrice = -1

// verdict is why a bid won or lost.
type verdict byte

const (
	verdictWon verdict = 'w'
	// verdictDearer: it comes in time, but so does a cheaper bid.
	verdictDearer verdict = 'd'
	// verdictTied: it comes in time at the winner's price, and lost the tie.
	verdictTied verdict = 't'
	// verdictLate: it comes after the order starts.
	verdictLate verdict = 'l'
	// verdictPassed: it comes in time and is cheaper, but the method did not take it.
	verdictPassed verdict = 'p'
	verdictBanned verdict = 'b'
	// verdictShutOut: another bid is forced.
	verdictShutOut verdict = 's'
)
