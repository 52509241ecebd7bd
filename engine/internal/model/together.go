package model

import (
	"fmt"
	"runtime/debug"
	"sync"
)

// Together runs work(0) to work(n-1) side by side and waits for them all. A
// panic in one is raised again in the caller, where a server of many games can
// contain it.
func Together(n int, work func(i int)) {
	panics := make([]string, n)
	var group sync.WaitGroup
	for i := range n {
		group.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					panics[i] = fmt.Sprintf("%v\n\n%s", cause, debug.Stack())
				}
			}()
			growStack(i)
			work(i)
		})
	}
	group.Wait()
	for _, cause := range panics {
		if cause != "" {
			panic(cause)
		}
	}
}

// growStack claims a deep stack while there is nothing on it to move. Reading a message would otherwise double it several times.
//
//go:noinline
func growStack(i int) byte {
	var room [12 << 10]byte
	return room[i%len(room)]
}
