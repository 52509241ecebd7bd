package room

import (
	"errors"
	"fmt"
	"maps"
	"net"
	"net/netip"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/ssh"
	"github.com/charmbracelet/wish"
	gossh "golang.org/x/crypto/ssh"
	"golang.org/x/time/rate"
)

// The user names that are not a player's.
const (
	roleFacilitator = "facilitator"
	roleProjector   = "projector"
	rolePlayer      = "player"
)

// door decides who comes in, and as what.
type door struct {
	room   *Room
	server *ssh.Server

	mu        sync.Mutex
	strangers map[netip.Prefix]int
	guesses   map[netip.Prefix]*rate.Limiter
}

// The keys of a connection's context.
type (
	connectionKey struct{}
	roleKey       struct{}
	windowKey     struct{}
)

func newDoor(r *Room) (*door, error) {
	server, err := wish.NewServer(wish.WithHostKeyPath(r.config.HostKey), wish.WithVersion("parley"), ssh.EmulatePty())
	if err != nil {
		return nil, fmt.Errorf("the host key %s: %w; put back a copy, or remove it to have a new one made", r.config.HostKey, err)
	}
	d := &door{room: r, server: server, strangers: map[netip.Prefix]int{}, guesses: map[netip.Prefix]*rate.Limiter{}}
	server.ConnCallback, server.ServerConfigCallback, server.Handler = d.knock, d.challenge, r.receive
	server.PtyHandler = keepingSize(server.PtyHandler)
	// All that is not listed here is refused: forwarding in either direction, and sftp.
	server.ChannelHandlers = map[string]ssh.ChannelHandler{"session": oneSession}
	server.RequestHandlers, server.SubsystemHandlers = map[string]ssh.RequestHandler{}, map[string]ssh.SubsystemHandler{}
	return d, nil
}

// origin is the address that limits count by. An IPv6 machine has a whole /64 to itself.
func origin(addr net.Addr) netip.Prefix {
	at, _ := netip.ParseAddrPort(addr.String()) // all that is not IP counts as one
	ip := at.Addr().Unmap()
	prefix, _ := ip.Prefix(min(ip.BitLen(), 64))
	return prefix
}

// knock takes a new connection if there is room, and gives it so long to open a console.
func (d *door) knock(ctx ssh.Context, conn net.Conn) net.Conn {
	from, limits := origin(conn.RemoteAddr()), d.room.limits
	d.mu.Lock()
	defer d.mu.Unlock()
	all := 0
	for _, n := range d.strangers {
		all += n
	}
	if all >= limits.strangers || d.strangers[from] >= limits.strangersEach {
		return nil
	}
	d.strangers[from]++
	late := time.AfterFunc(limits.login, func() { _ = conn.Close() })
	c := newThrottled(ctx, conn, limits.traffic, func() {
		late.Stop()
		d.mu.Lock()
		defer d.mu.Unlock()
		if d.strangers[from]--; d.strangers[from] == 0 {
			delete(d.strangers, from)
		}
	})
	ctx.SetValue(connectionKey{}, c)
	return c
}

// challenge admits a player whose user name is the room code, and asks anyone else.
func (d *door) challenge(ctx ssh.Context) *gossh.ServerConfig {
	try := func(conn gossh.ConnMetadata, role, what, typed, wanted string) (*gossh.Permissions, error) {
		err := d.guess(origin(conn.RemoteAddr()), typed, wanted)
		if errors.Is(err, errWrong) {
			return nil, &gossh.BannerError{Err: err, Message: "That is not the " + what + ".\r\n"}
		} else if err != nil {
			return nil, &gossh.BannerError{Err: err, Message: "Sorry: " + err.Error() + ".\r\n"}
		}
		ctx.SetValue(roleKey{}, role)
		return &gossh.Permissions{}, nil
	}
	return &gossh.ServerConfig{
		MaxAuthTries: 4,
		NoClientAuth: true,
		NoClientAuthCallback: func(conn gossh.ConnMetadata) (*gossh.Permissions, error) {
			// A login name that ssh filled in by itself is no guess.
			if !codeShape.MatchString(conn.User()) {
				return nil, errWrong
			}
			return try(conn, rolePlayer, "room code", conn.User(), d.room.code)
		},
		KeyboardInteractiveCallback: func(conn gossh.ConnMetadata, ask gossh.KeyboardInteractiveChallenge) (*gossh.Permissions, error) {
			role, what, question, wanted := rolePlayer, "room code", "Room code: ", d.room.code
			switch strings.ToLower(conn.User()) {
			case roleFacilitator:
				role, what, question, wanted = roleFacilitator, "facilitator's secret", "Facilitator's secret: ", d.room.secret
			case roleProjector:
				role = roleProjector
			}
			answers, err := ask("", "", []string{question}, []bool{role != roleFacilitator})
			if err != nil {
				return nil, err
			}
			return try(conn, role, what, strings.Join(answers, ""), wanted)
		},
	}
}

var (
	errWrong   = errors.New("wrong code")
	errGuesses = errors.New("too many wrong codes have come from your address; wait a minute and try again")
)

// guess checks a code, secret or pass. Once an address has used up its wrong
// ones, even the right one is refused: otherwise it could go on guessing.
func (d *door) guess(from netip.Prefix, typed, wanted string) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	maps.DeleteFunc(d.guesses, func(_ netip.Prefix, left *rate.Limiter) bool { return left.Tokens() >= float64(left.Burst()) })
	left := d.guesses[from]
	switch {
	case left != nil && left.Tokens() < 1:
		return errGuesses
	case matches(typed, wanted):
		return nil
	case left == nil:
		left = d.room.limits.guesses.limiter()
		d.guesses[from] = left
	}
	left.Allow()
	return errWrong
}

// oneSession gives a connection one console, so that counting connections counts consoles.
func oneSession(server *ssh.Server, conn *gossh.ServerConn, channel gossh.NewChannel, ctx ssh.Context) {
	type takenKey struct{}
	ctx.Lock()
	taken := ctx.Value(takenKey{}) != nil
	ctx.SetValue(takenKey{}, true)
	ctx.Unlock()
	if taken {
		_ = channel.Reject(gossh.Prohibited, "one console a connection")
		return
	}
	ssh.DefaultSessionHandler(server, conn, channel, ctx)
}

// window is a client's terminal. Its sizes end when its session does.
type window struct {
	term  string
	sizes <-chan ssh.Window
}

// keepingSize takes a window's sizes from the start and keeps the latest. The
// library serves no more of a session's requests while one is waiting to be read.
func keepingSize(emulate ssh.PtyHandler) ssh.PtyHandler {
	return func(ctx ssh.Context, s ssh.Session, pty ssh.Pty) (func() error, error) {
		_, sizes, _ := s.Pty()
		latest := make(chan ssh.Window, 1)
		ctx.SetValue(windowKey{}, window{pty.Term, latest})
		go func() {
			defer close(latest)
			for size := range sizes {
				select {
				case <-latest:
				default:
				}
				latest <- size
			}
		}()
		return emulate(ctx, s, pty)
	}
}
