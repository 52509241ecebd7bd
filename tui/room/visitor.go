package room

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/ssh"
	"github.com/muesli/termenv"
	gossh "golang.org/x/crypto/ssh"

	"parley/tui/widget"
)

// visitor is one connection that gave the right code.
type visitor struct {
	room    *Room
	role    string
	address netip.Prefix
	ctx     context.Context
	// dismiss ends the visit. If the cause is a farewell, the visitor reads it.
	dismiss context.CancelCauseFunc
	changed chan struct{}
	// term and environment are the client's, for its colours.
	term        string
	environment []string

	// The room's lock guards these. Without a table, a visitor hears of all.
	player *player
	table  *table
}

// farewell is why a visit was ended.
type farewell string

func (f farewell) Error() string { return string(f) }

// receive runs one visit from start to end.
func (r *Room) receive(s ssh.Session) {
	conn := s.Context().Value(connectionKey{}).(*throttled)
	words, err := r.visit(s, conn)
	status := 0
	if err != nil {
		words, status = strings.TrimSpace("Sorry: "+err.Error()+".\n"+words), 1
	}
	time.AfterFunc(parting, func() { _ = conn.Close() })
	if words != "" {
		fmt.Fprintln(s, words)
	}
	_ = s.Exit(status)
}

// visit returns the last words for the visitor's terminal.
func (r *Room) visit(s ssh.Session, conn *throttled) (words string, err error) {
	defer r.contain(&err)
	window, hasTerminal := s.Context().Value(windowKey{}).(window)
	if s.RawCommand() != "" {
		return "Join with: " + r.joinLine(), errors.New("this is a parley room, which runs no commands")
	} else if !hasTerminal {
		return "", errors.New("the room needs a terminal; run ssh in one, or add -tt")
	}
	v := &visitor{
		room: r, role: s.Context().Value(roleKey{}).(string), address: origin(s.RemoteAddr()),
		changed: make(chan struct{}, 1), term: window.term, environment: s.Environ(),
	}
	v.ctx, v.dismiss = context.WithCancelCause(s.Context())
	defer v.dismiss(nil)
	// Closing the connection frees a console that is stuck writing to it.
	context.AfterFunc(v.ctx, func() { time.AfterFunc(parting, func() { _ = conn.Close() }) })
	program := tea.NewProgram(newTerminal(v), tea.WithContext(v.ctx), tea.WithAltScreen(), tea.WithoutSignalHandler(), tea.WithFPS(framesASecond),
		tea.WithInput(keyboard{s, r.limits.typing.limiter(), v}), tea.WithOutput(s), tea.WithEnvironment([]string{"TERM=" + window.term}))
	go v.follow(window.sizes, program)
	if err := r.admit(v); err != nil {
		return "", err
	}
	defer func() {
		var why farewell
		errors.As(context.Cause(v.ctx), &why)
		if words = string(why); r.leave(v) != nil {
			words = strings.TrimSpace(fmt.Sprintf("%s\nYour seat is kept. To get back: %s\nThen give the name %s and the pass %s.", why, r.joinLine(), v.player.Name, v.player.Pass))
		}
	}()
	conn.known()
	go v.ping(s.Context().Value(ssh.ContextKeyConn).(gossh.Conn))
	defer time.AfterFunc(r.limits.lobby, v.dismissIfStanding).Stop()
	if _, err := program.Run(); errors.Is(err, tea.ErrProgramPanic) {
		return "", errFault
	}
	return "", nil
}

const framesASecond = 60

func (r *Room) admit(v *visitor) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	most, alike := r.limits.guests, 0
	if v.role == roleFacilitator {
		most = r.limits.facilitators
	}
	for other := range r.visitors {
		if (other.role == roleFacilitator) == (v.role == roleFacilitator) {
			alike++
		}
	}
	switch {
	case r.closing:
		return errors.New("the room is closing")
	case alike >= most:
		return errors.New("the room is full; try again when somebody has left")
	}
	r.visitors[v] = struct{}{}
	r.show(nil)
	return nil
}

func (v *visitor) dismissIfStanding() {
	v.room.with(func() {
		if v.role == rolePlayer && v.player == nil {
			v.dismiss(farewell("You took no seat for a long time. Join again when you are ready."))
		}
	})
}

// follow passes on the window's size for as long as the client has a window.
func (v *visitor) follow(windows <-chan ssh.Window, program *tea.Program) {
	for w := range windows {
		program.Send(tea.WindowSizeMsg{Width: min(w.Width, mostColumns), Height: min(w.Height, mostRows)})
	}
	v.dismiss(nil)
}

// ping finds the connections that die without a word, as when a laptop's lid is shut.
func (v *visitor) ping(conn gossh.Conn) {
	silence := v.room.limits.silence
	for {
		select {
		case <-v.ctx.Done():
			return
		case <-time.After(silence / 4):
		}
		dead := time.AfterFunc(silence, func() { _ = conn.Close() })
		_, _, _ = conn.SendRequest("keepalive@openssh.com", true, nil) // any answer will do, and a failure ends the visit anyway
		dead.Stop()
	}
}

// stylesFor goes by what the client says of itself. Asking its terminal would stall on a silent one.
func stylesFor(term string, environment []string, theme string) (widget.Styles, error) {
	renderer := lipgloss.NewRenderer(io.Discard)
	switch {
	case term == "dumb" || strings.HasPrefix(term, "vt") || slices.ContainsFunc(environment, func(v string) bool { return strings.HasPrefix(v, "NO_COLOR=") && v != "NO_COLOR=" }):
		renderer.SetColorProfile(termenv.Ascii)
	case term == "linux" || term == "ansi":
		renderer.SetColorProfile(termenv.ANSI)
	default:
		renderer.SetColorProfile(termenv.ANSI256)
	}
	return widget.NewStyles(renderer, theme)
}
