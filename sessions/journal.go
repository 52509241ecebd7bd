package sessions

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"github.com/gofrs/flock"
)

// disk is what a journal needs of its file.
type disk interface {
	io.WriterAt
	io.Closer
	Truncate(size int64) error
	Sync() error
}

// journal appends lines to a locked file. Lines that could not be written wait
// in memory, and are tried again with the next.
type journal struct {
	path string
	file disk
	lock *flock.Flock
	// size is where the last whole line ends; torn is set if anything follows it.
	size    int64
	torn    bool
	waiting []byte
	failure error
}

// lockJournal opens a journal for writing, unless someone else has it open.
func lockJournal(path string, flag int) (*journal, *os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|flag, 0o600)
	if err != nil {
		return nil, nil, err
	}
	lockPath := path
	if runtime.GOOS == "windows" {
		// A lock there would also keep out readers, and our own writes.
		lockPath += ".lock"
	}
	lock := flock.New(lockPath)
	if held, err := lock.TryLock(); err != nil || !held {
		_ = file.Close()
		if err != nil {
			return nil, nil, fmt.Errorf("locking %s: %w", path, err)
		}
		return nil, nil, fmt.Errorf("%s is open in another parley; quit that one first, or look at it with parley replay", path)
	}
	return &journal{path: path, file: file, lock: lock}, file, nil
}

// createJournal starts a journal in a new or empty file.
func createJournal(path string, lines []byte) (*journal, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return nil, err
	}
	j, file, err := lockJournal(path, os.O_CREATE)
	if err != nil {
		return nil, err
	}
	if info, err := file.Stat(); err != nil || info.Size() > 0 {
		_ = j.close()
		return nil, errors.Join(err, fmt.Errorf("%s already exists; go on with parley resume, or name another file", path))
	}
	j.append(lines)
	j.sync()
	syncFolder(filepath.Dir(path))
	return j, nil
}

// syncFolder makes a new file's name durable, where the system allows it.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

func (j *journal) append(lines []byte) {
	j.waiting = append(j.waiting, lines...)
	if j.torn {
		if j.failure = j.file.Truncate(j.size); j.failure != nil {
			return
		}
	}
	_, j.failure = j.file.WriteAt(j.waiting, j.size)
	if j.torn = j.failure != nil; !j.torn {
		j.size += int64(len(j.waiting))
		j.waiting = nil
	}
}

func (j *journal) sync() {
	if len(j.waiting) == 0 {
		j.failure = j.file.Sync()
	}
}

func (j *journal) close() error {
	if j.failure != nil {
		j.append(nil)
		j.sync()
	}
	return errors.Join(j.failure, j.file.Close(), j.lock.Close())
}
