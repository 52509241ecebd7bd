package scenario

import (
	"cmp"
	"slices"

	"parley/engine"
	"parley/examples"
)

// Examples reads the built-in scenarios. They come model by model, and the
// smallest of each first, since that is the one to start with.
func Examples() ([]*engine.Scenario, error) {
	var all []*engine.Scenario
	for _, name := range examples.Names() {
		source, _ := examples.Source(name)
		s, err := Parse(name, source)
		if err != nil {
			return nil, err
		}
		all = append(all, s)
	}
	order := modelNames()
	slices.SortStableFunc(all, func(a, b *engine.Scenario) int {
		return cmp.Or(slices.Index(order, a.Model())-slices.Index(order, b.Model()), len(a.Source())-len(b.Source()))
	})
	return all, nil
}
