package model

import (
	"fmt"
	"strings"
	"testing"
)

func TestAPanicReachesTheCallerOnceAllHaveFinished(t *testing.T) {
	var done [3]bool
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.HasPrefix(cause, "broken") || done != [3]bool{true, false, true} {
			t.Errorf("recovered %q with %v done", cause, done)
		}
	}()
	Together(3, func(i int) {
		if i == 1 {
			panic("broken")
		}
		done[i] = true
	})
}
