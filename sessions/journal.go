package sessions

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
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
	// unlock is called before the file is closed.
	unlock func() error
	// size is where the last whole line ends; torn is set if anything follows it.
	size    int64
	torn    bool
	waiting []byte
	failure error
}

// errLocked is what lock returns when another process holds the file.
var errLocked = errors.New("locked")

// lockJournal opens a journal for writing, unless someone else has it open.
func lockJournal(path string, flag int) (*journal, *os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|flag, 0o600)
	if err != nil {
		return nil, nil, err
	}
	unlock, err := lock(file)
	if err == nil {
		return &journal{path: path, file: file, unlock: unlock}, file, nil
	}
	_ = file.Close()
	if errors.Is(err, errLocked) {
		return nil, nil, fmt.Errorf("%s is open in another parley; quit that one first, or look at it with parley replay", path)
	}
	return nil, nil, fmt.Errorf("locking %s: %w", path, err)
}

// createJournal starts a journal in a file that is new, or holds nothing to lose.
func createJournal(path string, lines []byte) (*journal, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return nil, err
	}
	j, file, err := lockJournal(path, os.O_CREATE)
	if err != nil {
		return nil, err
	}
	held, err := readIfJournal(file)
	switch {
	case err != nil:
	case holdsNoGame(held):
		j.torn = len(held) > 0
	case bytes.HasPrefix(held, headerStart):
		err = fmt.Errorf("%s already exists; go on with parley resume, or name another file", path)
	default:
		err = fmt.Errorf("%s already exists, and is not a session; name another file", path)
	}
	if err != nil {
		_ = j.close()
		return nil, err
	}
	j.append(lines)
	j.sync()
	syncFolder(filepath.Dir(path))
	return j, nil
}

// readIfJournal reads a file whole if it may be a journal, and otherwise only its start.
func readIfJournal(file *os.File) ([]byte, error) {
	if info, err := file.Stat(); err != nil || info.Size() == 0 {
		return nil, err
	}
	start, err := io.ReadAll(io.LimitReader(file, int64(len(headerStart))))
	if zeros := len(bytes.TrimRight(start, "\x00")) < len(start); err != nil || !zeros && !bytes.Equal(start, headerStart) {
		return start, err
	}
	rest, err := io.ReadAll(file)
	return append(start, rest...), err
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
	j.torn = j.failure != nil
	if !j.torn {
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
	return errors.Join(j.failure, j.unlock(), j.file.Close())
}
