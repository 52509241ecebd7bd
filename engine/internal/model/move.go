package model

// Role is a kind of seat. Roles combine with |.
type Role int

// The roles.
const (
	Company Role = 1 << iota
	Auctioneer
	Observer
)

// Seat is who looks or moves.
type Seat struct {
	Role Role
	// Company is the company's index, and -1 in the other roles.
	Company int
}

// Sees reports whether the seat may see the messages of any of these companies.
func (s Seat) Sees(companies ...int) bool {
	for _, c := range companies {
		if c == s.Company {
			return true
		}
	}
	return s.Role != Company
}

// Verb is one kind of move. Models use the same words for the same things:
// bid, pin bid, unpin bid, advice and change for a company; target, price,
// pin target, pin price, unpin target and unpin price for the auctioneer.
type Verb struct {
	// Name is one or two words: "pin target".
	Name string
	// Args are placeholders in capitals, optional ones in brackets: "LINK PERIOD [QUANTITY]".
	Args string
	Help string
	// Roles may make the move. A company's goes to its Member, the others' to the Mechanism.
	Roles Role
	// Methods, if any, are the only ones that have the move.
	Methods []string
	// Reopens marks a change of data, after which Mechanism.Open is called again.
	Reopens bool
	// Event sends the move to the World instead, even after the game has ended.
	Event bool
}

// Move is a verb with its words, by a seat.
type Move struct {
	Seat Seat
	Verb string
	Args []string
}
