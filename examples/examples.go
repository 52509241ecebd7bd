// Package examples holds the scenarios that come with parley.
package examples

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed *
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
