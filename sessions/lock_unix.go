//go:build !windows

package sessions

import (
	"errors"
	"os"
	"syscall"
)

// lock takes the journal's lock on the descriptor that writes it. On an SMB
// mount the lock is mandatory, and would refuse writes through any other.
func lock(file *os.File) (unlock func() error, err error) {
	err = flock(file, syscall.LOCK_EX|syscall.LOCK_NB)
	// SMB reports a lock that is held as a lack of permission.
	if errors.Is(err, syscall.EWOULDBLOCK) || errors.Is(err, syscall.EACCES) {
		return nil, errLocked
	}
	// Closing would not release it while a child that has just been forked holds a copy of the descriptor.
	return func() error { return flock(file, syscall.LOCK_UN) }, err
}

func flock(file *os.File, how int) error {
	conn, err := file.SyscallConn()
	if err != nil {
		return err
	}
	var refusal error
	if err := conn.Control(func(fd uintptr) { refusal = syscall.Flock(int(fd), how) }); err != nil {
		return err
	}
	return refusal
}
