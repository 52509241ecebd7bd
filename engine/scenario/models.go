package scenario

import (
	"parley/engine/internal/model"
	"parley/engine/lotsizing"
	"parley/engine/network"
	"parley/engine/pipeline"
	"parley/engine/procurement"
)

// models is every kind of negotiation that parley plays, in the order of all lists.
var models = []*model.Model{lotsizing.Model(), procurement.Model(), pipeline.Model(), network.Model()}

func modelNames() []string {
	names := make([]string, len(models))
	for i, m := range models {
		names[i] = m.Name
	}
	return names
}

func findModel(name string) (*model.Model, error) {
	for _, m := range models {
		if m.Name == name {
			return m, nil
		}
	}
	return nil, model.Unknown("model", name, modelNames())
}
