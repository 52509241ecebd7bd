package model

import "slices"

// Scenario is a checked scenario file.
type Scenario struct {
	Model *Model
	// Problem is nil when only the public file was read.
	Problem Problem
	Public  Public

	// Name is the file's or the example's name, without folder or extension.
	Name         string
	Title, Story string
	Stakes       bool
	// Method is "" unless the file names one; Parameters apply to that method alone.
	Method     string
	Parameters []Setting
	// Terms are the file's deadline and payments, which apply to every method.
	Terms []Setting
	// Source is TOML that holds all the data, spreadsheets included.
	Source string
}

// StakesDeadline is the deadline of a game with stakes that names none.
const StakesDeadline = 15

// Terms are the parameters that the engine adds to every method.
func (m *Model) Terms() []Parameter {
	terms := []Parameter{{
		Name: "deadline", Help: "round after which the deal is closed; 0 for none", Max: 1e6, Whole: true,
	}}
	if !m.Traded {
		terms = append(terms, Parameter{
			Name: "payments", Help: "side payments even the gains, the burdens, or nothing",
			Choices: []string{"gains", "burdens", "none"},
		})
	}
	return terms
}

// Parameters lists all that can be set for a method.
func (m *Model) Parameters(method Method) []Parameter {
	return slices.Concat(method.Parameters, m.Terms())
}

// Method finds a method by name.
func (m *Model) Method(name string) (Method, error) {
	names := make([]string, len(m.Methods))
	for i, method := range m.Methods {
		if method.Name == name {
			return method, nil
		}
		names[i] = method.Name
	}
	return Method{}, Unknown(m.Name+" method", name, names)
}
