// Package peek tells what kind of file a path holds without reading it all.
package peek

import (
	"io"
	"os"
)

// Start returns at most the first n bytes of a regular file. Anything else gives
// none, since reading a pipe would block or use it up.
func Start(path string, n int64) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, n))
	return start
}
