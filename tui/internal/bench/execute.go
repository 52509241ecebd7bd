package bench

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"time"
)

// usage is what a process took. Memory is its peak in bytes, or 0 where the system does not say.
type usage struct {
	time   time.Duration
	memory int64
}

type execution struct {
	usage
	output []byte
}

func execute(ctx context.Context, program string, args ...string) (execution, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	begun := time.Now()
	err := cmd.Run()
	ran := execution{usage{time: time.Since(begun)}, stdout.Bytes()}
	if cmd.ProcessState != nil {
		ran.memory = peakMemory(cmd.ProcessState)
	}
	switch {
	case ctx.Err() != nil:
		return ran, ctx.Err()
	case err != nil:
		return ran, fmt.Errorf("%s: %w: %s", cmd, err, bytes.TrimSpace(stderr.Bytes()))
	}
	return ran, nil
}
