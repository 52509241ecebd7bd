//go:build !windows

package sessions

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

// Only the descriptor that holds a lock can take it again.
func TestTheJournalIsLockedOnTheDescriptorThatWritesIt(t *testing.T) {
	j, err := createJournal(filepath.Join(t.TempDir(), "game.jsonl"), []byte("line\n"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = j.close() }()
	other, err := os.Open(j.path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = other.Close() }()
	take := func(file *os.File) error { return syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) }
	if err := take(j.file.(*os.File)); err != nil {
		t.Errorf("the writing descriptor does not hold the lock: %v", err)
	}
	if take(other) == nil {
		t.Error("another descriptor took the lock")
	}
}

// A child process has a copy of every descriptor from its fork until its exec.
func TestAClosedJournalIsFreeThoughItsDescriptorHasACopy(t *testing.T) {
	j, err := createJournal(filepath.Join(t.TempDir(), "game.jsonl"), []byte("line\n"))
	if err != nil {
		t.Fatal(err)
	}
	copied, err := syscall.Dup(int(j.file.(*os.File).Fd()))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = syscall.Close(copied) }()
	if err := j.close(); err != nil {
		t.Fatal(err)
	}
	again, _, err := lockJournal(j.path, 0)
	if err != nil {
		t.Fatal(err)
	}
	_ = again.close()
}
