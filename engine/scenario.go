package engine

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/view"
)

// The two seats that are not companies.
const (
	Auctioneer = "auctioneer"
	Observer   = "observer"
)

// Scenario is a checked scenario. Package scenario reads them.
type Scenario struct {
	def model.Scenario
}

// NewScenario is for package scenario, which alone can build its argument.
func NewScenario(def model.Scenario) *Scenario { return &Scenario{def} }

// Name is the name of the file or example.
func (s *Scenario) Name() string { return s.def.Name }

// Title is the scenario's title, or else its name.
func (s *Scenario) Title() string {
	if s.def.Title == "" {
		return view.Clean(s.def.Name)
	}
	return view.Clean(s.def.Title)
}

// Story is what every seat is told.
func (s *Scenario) Story() string { return view.Clean(s.def.Story) }

// Model names the kind of negotiation.
func (s *Scenario) Model() string { return s.def.Model.Name }

// Source is TOML from which the whole scenario can be read again.
func (s *Scenario) Source() string { return s.def.Source }

// Companies lists the companies in the scenario's order.
func (s *Scenario) Companies() []string { return slices.Clone(s.def.Public.Companies()) }

// Seats lists the companies, the auctioneer and the observer.
func (s *Scenario) Seats() []string { return append(s.Companies(), Auctioneer, Observer) }

// Seat returns the scenario's spelling of a seat's name.
func (s *Scenario) Seat(name string) (string, error) {
	seats := s.Seats()
	args := model.Move{Args: []string{name}}.Read()
	return seats[args.Pick("seat", seats)], args.Done()
}

func (s *Scenario) seat(name string) (model.Seat, error) {
	name, err := s.Seat(name)
	if party := s.Party(); name == Observer && party != "" {
		// On one party's machine there is no more to observe than that party knows.
		name = party
	}
	switch {
	case err != nil:
		return model.Seat{}, err
	case name == Auctioneer:
		return model.Seat{Role: model.Auctioneer, Company: -1}, nil
	case name == Observer:
		return model.Seat{Role: model.Observer, Company: -1}, nil
	}
	return model.Seat{Role: model.Company, Company: slices.Index(s.def.Public.Companies(), name)}, nil
}

// Method describes one way to reach a plan.
type Method struct {
	Name, Summary string
	// Discloses says what leaves a company.
	Discloses string
	// Yardstick marks a method that pools everyone's data.
	Yardstick bool
}

// Methods lists the model's methods.
func (s *Scenario) Methods() []Method {
	methods := make([]Method, len(s.def.Model.Methods))
	for i, m := range s.def.Model.Methods {
		methods[i] = Method{m.Name, m.Summary, m.Discloses, m.Pooled}
	}
	return methods
}

// DefaultMethod is the method that the file names, or else the model's choice.
func (s *Scenario) DefaultMethod() string {
	if s.def.Method != "" {
		return s.def.Method
	}
	return s.def.Public.DefaultMethod()
}

// Infeasible returns a proof that no plan exists, or "" if none is found quickly.
func (s *Scenario) Infeasible(ctx context.Context) string {
	if s.def.Problem == nil {
		return ""
	}
	return s.def.Problem.Infeasible(ctx)
}

// Party says whose file this is after a split: the auctioneer's or a company's.
// It is "" for a whole scenario.
func (s *Scenario) Party() string {
	switch roster := s.roster(); {
	case roster != nil:
		return roster.Names[roster.Own]
	case s.def.Problem == nil:
		return Auctioneer
	}
	return ""
}

// roster is nil unless this is a company's private file.
func (s *Scenario) roster() *model.Roster {
	roster, _ := s.def.Public.(*model.Roster)
	return roster
}

// private returns a company's data, or nil if that is on another machine.
func (s *Scenario) private(company int) model.Private {
	switch roster := s.roster(); {
	case s.def.Problem != nil:
		return s.def.Problem.Private(company)
	case roster != nil && roster.Own == company:
		return roster.Private
	}
	return nil
}

func (s *Scenario) errPartOnly() error {
	if s.roster() != nil {
		return errors.New("this is one company's part of a scenario, without the others' data: use it with parley join")
	}
	return errors.New("this is the public part of a scenario, without the companies' data: use it with parley host")
}

// WriteLP writes the pooled model in LP format, for other solvers.
func (s *Scenario) WriteLP(w io.Writer) error {
	if s.def.Problem == nil {
		return s.errPartOnly()
	}
	return s.def.Problem.WriteLP(w)
}

// Tabulate lays out the Plan of an Outcome for a spreadsheet.
func (s *Scenario) Tabulate(plan json.RawMessage) ([]view.Table, error) {
	return s.def.Model.Tabulate(plan)
}
