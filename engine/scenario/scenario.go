// Package scenario reads and checks scenario files, and picks their model.
package scenario

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"parley/engine"
	"parley/engine/internal/doc"
	"parley/engine/internal/model"
	"parley/examples"
)

// Load reads the file at a path or, if there is none, the example of that name.
func Load(pathOrExample string) (*engine.Scenario, error) {
	data, err := os.ReadFile(pathOrExample)
	if errors.Is(err, fs.ErrNotExist) {
		var ok bool
		if data, ok = examples.Source(pathOrExample); !ok {
			return nil, fmt.Errorf("%s: there is no such file or example; %s", pathOrExample, doc.Hint(pathOrExample, examples.Names()))
		}
	} else if err != nil {
		return nil, err
	}
	return Parse(pathOrExample, data)
}

// Parse reads a scenario that needs no other file. The name is used in messages.
func Parse(name string, data []byte) (*engine.Scenario, error) {
	root, err := doc.Parse(name, data)
	if err != nil {
		return nil, err
	}
	kind := root.Choice("model", modelNames()...)
	if err := root.Reported(); err != nil {
		return nil, err
	}
	m, err := findModel(kind)
	if err != nil {
		return nil, err
	}
	def := model.Scenario{Model: m, Name: strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)), Source: string(data)}
	readCommon(root, &def)
	def.Problem = m.Read(root)
	if err := root.Err(); err != nil {
		return nil, err
	}
	def.Public = def.Problem.Public()
	return engine.NewScenario(def), nil
}

// readCommon reads the keys that every model has.
func readCommon(root *doc.Table, def *model.Scenario) {
	def.Title, def.Story, def.Stakes = root.TextOr("title", ""), root.TextOr("story", ""), root.BoolOr("stakes", false)
	def.Terms = readSettings(root, def.Model.Terms())
	parameters := root.Table("parameters")
	if !root.Has("method") {
		if len(parameters.Keys()) > 0 {
			root.Problem("parameters", "parameters belong to one method; add a line such as method = %q", def.Model.Methods[0].Name)
		}
		parameters.Skip()
		return
	}
	method, err := def.Model.Method(root.Text("method"))
	if err != nil {
		root.Problem("method", "%v", err)
		parameters.Skip()
		return
	}
	def.Method, def.Parameters = method.Name, readSettings(parameters, def.Model.Parameters(method))
}

func readSettings(table *doc.Table, parameters []model.Parameter) []model.Setting {
	var settings []model.Setting
	for _, p := range parameters {
		given := table.Get(p.Name)
		if !given.Exists() {
			continue
		}
		var value string
		switch {
		case len(p.Choices) > 0:
			value = given.Choice(p.Choices...)
		case p.Whole:
			value = model.Exact(float64(given.Int(int(p.Min), int(p.Max))))
		default:
			value = model.Exact(given.Number(doc.Range{Min: p.Min, Max: p.Max}))
		}
		settings = append(settings, model.Setting{Name: p.Name, Value: value})
	}
	return settings
}
