// Package examples holds the scenarios that come with parley.
package examples

import (
	"embed"
	"io/fs"
	"path"
	"strings"
)

//go:embed *.toml tours/*.tour bench/suites.toml
var files embed.FS

// Names lists the examples in alphabetical order.
func Names() []string {
	names, _ := fs.Glob(files, "*.toml") // fails only on a malformed pattern
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".toml")
	}
	return names
}

// Source returns an example's file, if there is one of that name.
func Source(name string) ([]byte, bool) {
	data, err := files.ReadFile(name + ".toml")
	return data, err == nil
}

// Suites returns the list of what parley bench measures, as TOML.
func Suites() []byte {
	data, _ := files.ReadFile("bench/suites.toml") // embedded, so it is there
	return data
}

// Tours lists the guided tours, the first game first.
func Tours() []string {
	paths, _ := fs.Glob(files, "tours/*.tour")
	names := make([]string, len(paths))
	for i, p := range paths {
		names[i] = strings.TrimSuffix(path.Base(p), ".tour")
	}
	return names
}

// Tour returns a tour's script, if there is one of that name.
func Tour(name string) ([]byte, bool) {
	data, err := files.ReadFile("tours/" + name + ".tour")
	return data, err == nil
}
