//go:build unix

package bench

import (
	"os"
	"runtime"
	"syscall"
)

// peakMemory is an upper limit: Linux counts a child from the size of its parent.
func peakMemory(state *os.ProcessState) int64 {
	if state == nil {
		return 0
	}
	used, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	peak := int64(used.Maxrss) //nolint:unconvert // it is narrower on some systems
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak * 1024
}
