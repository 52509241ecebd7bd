//go:build unix

package cli

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/creack/pty"

	"parley/sessions"
)

var binaryFolder string

// realBinary builds parley once for the tests that need the real thing.
var realBinary = sync.OnceValues(func() (string, error) {
	var err error
	if binaryFolder, err = os.MkdirTemp("", "parley-test"); err != nil {
		return "", err
	}
	path := filepath.Join(binaryFolder, "parley")
	if output, err := exec.Command("go", "build", "-o", path, "parley").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w: %s", err, output)
	}
	return path, nil
})

func TestMain(m *testing.M) {
	m.Run()
	_ = os.RemoveAll(binaryFolder)
}

// terminal runs the binary in a pty that never answers a query.
type terminal struct {
	t      testing.TB
	cmd    *exec.Cmd
	pty    *os.File
	output []byte
	// seen is how much of the output has been waited for.
	seen int
}

func openTerminal(t testing.TB, state string, args ...string) *terminal {
	t.Helper()
	binary, err := realBinary()
	if err != nil {
		t.Fatal(err)
	}
	term := &terminal{t: t, cmd: exec.Command(binary, args...)}
	term.cmd.Dir, term.cmd.Env = state, []string{"TERM=xterm-256color", "XDG_STATE_HOME=" + state}
	if term.pty, err = pty.StartWithSize(term.cmd, &pty.Winsize{Rows: 24, Cols: 80}); err != nil {
		t.Fatal(err)
	}
	// Only a hung console meets this; killing it ends the read that waits on it.
	watchdog := time.AfterFunc(2*time.Minute, func() { _ = term.cmd.Process.Kill() })
	t.Cleanup(func() {
		watchdog.Stop()
		_ = term.cmd.Process.Kill()
		_ = term.cmd.Wait()
		_ = term.pty.Close()
	})
	return term
}

func (term *terminal) read() bool {
	chunk := make([]byte, 1<<16)
	n, err := term.pty.Read(chunk)
	term.output = append(term.output, chunk[:n]...)
	return err == nil
}

func (term *terminal) await(text string) *terminal {
	term.t.Helper()
	for !strings.Contains(ansi.Strip(string(term.output[term.seen:])), text) {
		if !term.read() {
			term.t.Fatalf("%q never came:\n%s", text, ansi.Strip(string(term.output)))
		}
	}
	return term
}

func (term *terminal) keys(keys string) *terminal {
	term.t.Helper()
	term.seen = len(term.output)
	if _, err := term.pty.WriteString(keys); err != nil {
		term.t.Fatal(err)
	}
	return term
}

func TestTheRealBinaryPlaysQuitsAndResumesOnASilentTerminal(t *testing.T) {
	state := t.TempDir()
	term := openTerminal(t, state, "play", "bakery", "--method", "auction").await("round 0")
	term.keys("nnn").await("round 3").keys("q").await("Go on with: parley resume")
	if err := term.cmd.Wait(); err != nil {
		t.Errorf("quitting gave %v", err)
	}
	if bytes.Contains(term.output, []byte("\x1b]11;?")) {
		t.Error("it asked the terminal for its background, which stalls every command")
	}
	if !bytes.Contains(term.output, []byte("\x1b[36m")) {
		t.Error("it has no colours, so TERM was not put back")
	}
	openTerminal(t, state, "resume").await("round 3").keys("d").await("Your score")
}

func TestAKillLosesNoRoundThatWasShown(t *testing.T) {
	shownRound := regexp.MustCompile(`round (\d+) · (branch main · )?saved`)
	for _, frames := range []int{1, 2, 3, 5, 8} {
		state := t.TempDir()
		term := openTerminal(t, state, "play", "bakery", "--session", "game.jsonl", "--method", "lagrangian",
			"--set", "deadline=0", "--set", "rounds=10000").await("round 0").keys(":run\r")
		for len(shownRound.FindAllString(ansi.Strip(string(term.output[term.seen:])), -1)) < frames && !bytes.Contains(term.output, []byte("Result")) && term.read() {
		}
		if err := term.cmd.Process.Kill(); err != nil {
			t.Fatal(err)
		}
		for term.read() {
		}
		_ = term.cmd.Wait()
		all := shownRound.FindAllStringSubmatch(ansi.Strip(string(term.output)), -1)
		shown, _ := strconv.Atoi(all[len(all)-1][1])
		session, err := sessions.Open(filepath.Join(state, "game.jsonl"))
		if err != nil {
			t.Fatal(err)
		}
		if stored := session.Now().Game.Round(); stored < shown || shown == 0 {
			t.Errorf("round %d was shown, and round %d is stored", shown, stored)
		}
		_ = session.Close()
	}
}

// BenchmarkFirstFrame is from starting the process to its first screen.
func BenchmarkFirstFrame(b *testing.B) {
	if _, err := realBinary(); err != nil {
		b.Fatal(err)
	}
	for name, args := range map[string][]string{"picker": nil, "play": {"play", "bakery"}} {
		b.Run(name, func(b *testing.B) {
			state := b.TempDir()
			for b.Loop() {
				term := openTerminal(b, state, args...).await("q quit")
				_ = term.cmd.Process.Kill()
			}
		})
	}
}
