package engine

import (
	"fmt"
	"slices"
	"strings"

	"parley/engine/internal/model"
)

// Verb describes one kind of move.
type Verb struct {
	// Name is one or two words.
	Name string
	// Args are placeholders in capitals, optional ones in brackets.
	Args string
	Help string
	// Event marks a move that changes the world rather than a seat's position.
	Event bool
}

const anyone = model.Company | model.Auctioneer | model.Observer

// verbs lists the engine's moves and then the model's, for this method.
func (g *Game) verbs() []model.Verb {
	verbs := []model.Verb{
		{Name: "step", Help: "play one round", Roles: anyone},
		{Name: "close", Help: "call for the close: the best deal that can be had now", Roles: model.Auctioneer},
		{Name: "set", Args: "PARAMETER VALUE", Help: "change one of the method's parameters", Roles: model.Auctioneer},
		{Name: "autopilot", Args: "[on|off]", Help: "let the engine play your company, dropping your pins", Roles: model.Company},
	}
	if !g.traded() {
		verbs = append(verbs,
			model.Verb{Name: "overstate", Args: "PERCENT", Help: "report a burden this much above your true one; 0 is honest", Roles: model.Company},
			model.Verb{Name: "accept", Help: "accept the deal on the table", Roles: model.Company},
			model.Verb{Name: "walk", Help: "walk away: no deal, and everyone gets the fallback", Roles: model.Company})
	}
	for _, v := range g.scenario.def.Model.Verbs {
		if len(v.Methods) == 0 || slices.Contains(v.Methods, g.method.Name) {
			verbs = append(verbs, v)
		}
	}
	return append(verbs,
		model.Verb{Name: "seat", Args: "SEAT", Help: "take another seat, if you began as the observer", Roles: anyone},
		model.Verb{Name: "reveal", Help: "lift the curtain once the game has ended", Roles: anyone})
}

// Verbs lists the moves that a seat has in this game.
func (g *Game) Verbs(name string) []Verb {
	seat, err := g.scenario.seat(name)
	if err != nil {
		return nil
	}
	var verbs []Verb
	for _, v := range g.verbs() {
		if v.Roles&seat.Role != 0 && (v.Name != "seat" || g.maySwitch()) {
			verbs = append(verbs, Verb{v.Name, v.Args, v.Help, v.Event})
		}
	}
	return verbs
}

// find returns the verb that a move's words begin with, and the words after it.
func (g *Game) find(seat model.Seat, words []string) (model.Verb, []string, error) {
	var found model.Verb
	var own []string
	length := 0
	for _, v := range g.verbs() {
		mine := v.Roles&seat.Role != 0
		if mine {
			own = append(own, v.Name)
		}
		parts := strings.Fields(v.Name)
		if len(parts) > len(words) || !slices.EqualFunc(parts, words[:len(parts)], strings.EqualFold) {
			continue
		}
		// The longest name wins, and of two seats' verbs with one name, this seat's.
		if len(parts) > length || len(parts) == length && mine {
			found, length = v, len(parts)
		}
	}
	switch {
	case length == 0:
		return found, nil, g.unknownVerb(words, own)
	case found.Roles&seat.Role == 0:
		return found, nil, fmt.Errorf("%s is a move of %s", found.Name, roleName(found.Roles))
	}
	return found, words[length:], nil
}

func (g *Game) unknownVerb(words, own []string) error {
	if len(words) == 0 {
		return model.Unknown("move", "", own)
	}
	first, whole := strings.ToLower(words[0]), strings.ToLower(strings.Join(words, " "))
	for _, v := range g.scenario.def.Model.Verbs {
		if len(v.Methods) > 0 && strings.HasPrefix(whole+" ", v.Name+" ") {
			return fmt.Errorf("%s has no move %q; it belongs to %s", g.method.Name, v.Name, strings.Join(v.Methods, ", "))
		}
	}
	var longer []string
	for _, name := range own {
		if strings.HasPrefix(name, first+" ") {
			longer = append(longer, name)
		}
	}
	if len(longer) > 0 {
		return fmt.Errorf("%s needs a second word: %s", first, strings.Join(longer, ", "))
	}
	return model.Unknown("move", words[0], own)
}

func roleName(roles model.Role) string {
	switch {
	case roles&model.Auctioneer != 0:
		return "the auctioneer"
	case roles&model.Company != 0:
		return "a company"
	}
	return "the observer"
}

// Words completes the argument after args of one of the seat's verbs.
func (g *Game) Words(name string, verb Verb, args []string) []string {
	seat, err := g.scenario.seat(name)
	placeholders := strings.Fields(verb.Args)
	if err != nil || len(args) >= len(placeholders) || g.Status() == Infeasible {
		return nil
	}
	placeholder := strings.Trim(placeholders[len(args)], "[].")
	switch {
	case placeholder == strings.ToLower(placeholder):
		return strings.Split(placeholder, "|")
	case verb.Name == "seat":
		return g.scenario.Seats()
	case verb.Name == "set":
		return g.parameterWords(args)
	}
	words := g.mechanism.Words(seat, placeholder)
	for i, member := range g.members {
		if i == seat.Company || seat.Role == model.Observer {
			words = slices.Concat(words, member.Words(placeholder))
		}
	}
	seen := make(map[string]bool, len(words))
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		repeated := seen[word]
		seen[word] = true
		return repeated
	})
}

func (g *Game) parameterWords(args []string) []string {
	var names []string
	for _, p := range g.scenario.def.Model.Parameters(g.method) {
		if len(args) > 0 && p.Name == args[0] {
			return p.Choices
		}
		names = append(names, p.Name)
	}
	if len(args) > 0 {
		return nil
	}
	return names
}

// Quote makes one word of the move language from any text.
func Quote(word string) string { return model.Quote(word) }

// Split cuts a line of the move language into words. On an unclosed quote it
// returns the words so far along with the error.
func Split(line string) ([]string, error) { return model.Split(line) }
