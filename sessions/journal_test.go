package sessions

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// threeRounds returns the journal of a game after three rounds.
func threeRounds(t *testing.T) []byte {
	t.Helper()
	s, path := saved(t)
	do(t, s, "step 3")
	return read(t, path)
}

func write(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "copy.jsonl")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// A kill can stop a write after any byte.
func TestATornLastLineCostsOnlyThatLine(t *testing.T) {
	whole := threeRounds(t)
	last := bytes.LastIndexByte(whole[:len(whole)-1], '\n') + 1
	for size := last; size <= len(whole); size++ {
		want := 2
		if size >= len(whole)-1 {
			want = 3
		}
		if s, _, err := parse("torn", whole[:size]); err != nil || s.Now().Game.Round() != want {
			t.Fatalf("cut to %d of %d bytes: %v", size, len(whole), err)
		}
	}
	for _, size := range []int{last + 1, len(whole) - 20, len(whole) - 1} {
		path := write(t, whole[:size])
		s, err := Open(path)
		if err != nil {
			t.Fatal(err)
		}
		do(t, s, "set deadline 40")
		if s = reopen(t, s, path); s.Now().Game.Deadline() != 40 {
			t.Errorf("cut to %d bytes, the next move was lost", size)
		}
	}
}

func TestOtherDamageIsNamedAndTheFileUntouched(t *testing.T) {
	whole := threeRounds(t)
	lines := bytes.SplitAfter(whole, []byte("\n"))
	for _, test := range []struct {
		data []byte
		want string
	}{
		{bytes.Replace(whole, []byte(`"round":1`), []byte(`"round":7`), 1), ":3: this line is damaged: it does not match its checksum"},
		{bytes.Replace(whole, lines[2], []byte("{\"move\n"), 1), ":3: this line is damaged: it is cut short"},
		{bytes.Replace(whole, lines[2], nil, 1), ":3: this line is damaged: it does not follow"},
		{bytes.Replace(whole, []byte(`"format":1`), []byte(`"format":99`), 1), "from a newer parley"},
		{[]byte("model = \"lotsizing\"\n"), "is not a parley session"},
		{lines[0], "holds no game"},
		{nil, "holds no game"},
	} {
		path := write(t, test.data)
		if _, err := Open(path); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
		if !bytes.Equal(read(t, path), test.data) {
			t.Errorf("%s: the file has changed", test.want)
		}
	}
}

func TestWindowsLineEndingsAreNoDamage(t *testing.T) {
	s, err := Read(write(t, bytes.ReplaceAll(threeRounds(t), []byte("\n"), []byte("\r\n"))))
	if err != nil || s.Now().Game.Round() != 3 {
		t.Errorf("got %v", err)
	}
}

func TestASecondWriterIsRefusedAndNoFileOverwritten(t *testing.T) {
	first, path := saved(t)
	if _, err := Open(path); err == nil || !strings.Contains(err.Error(), "open in another parley") {
		t.Errorf("opening it again gave %v", err)
	}
	if _, err := Read(path); err != nil {
		t.Errorf("reading it gave %v", err)
	}
	other := write(t, []byte("notes"))
	if err := first.SaveAs(other); err == nil || string(read(t, other)) != "notes" {
		t.Errorf("saving over a file gave %v", err)
	}
}

// fullDisk writes half of what it is given while it is full.
type fullDisk struct {
	disk
	full bool
}

func (d *fullDisk) WriteAt(data []byte, offset int64) (int, error) {
	if !d.full {
		return d.disk.WriteAt(data, offset)
	}
	n, _ := d.disk.WriteAt(data[:len(data)/2], offset)
	return n, syscall.ENOSPC
}

func TestOnAFullDiskPlayGoesOnAndCatchesUp(t *testing.T) {
	s, path := saved(t)
	d := &fullDisk{disk: s.journal.file, full: true}
	s.journal.file = d
	do(t, s, "step 2")
	if _, err := s.Saved(); !errors.Is(err, syscall.ENOSPC) || s.Now().Game.Round() != 2 {
		t.Fatalf("%v in round %d", err, s.Now().Game.Round())
	}
	if _, err := Read(path); err != nil {
		t.Errorf("meanwhile the file cannot be read: %v", err)
	}
	d.full = false
	do(t, s, "step")
	if _, err := s.Saved(); err != nil {
		t.Errorf("still not saved: %v", err)
	}
	if s = reopen(t, s, path); s.Now().Game.Round() != 3 {
		t.Errorf("the file ends in round %d", s.Now().Game.Round())
	}
}
