package room

import (
	"context"
	"io"
	"net"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// limits keep any one visitor from spoiling the room for the rest. docs/room.md lists them.
type limits struct {
	// strangers are connections that have yet to open a console, in all and from one address.
	strangers, strangersEach int
	// guests are players and projectors. Facilitators are counted apart, so a full room still admits them.
	guests, facilitators int
	// login and lobby are the times to give the code and to take a seat.
	login, lobby time.Duration
	// silence is how long a connection may leave the server's pings unanswered.
	silence time.Duration
	// solving is the time for one move or round.
	solving time.Duration
	// guesses are wrong codes and passes, from one address.
	guesses allowance
	// typing and traffic are in bytes: of keys, and of all that a connection sends.
	typing, traffic allowance
	moves, messages allowance
}

// allowance is so many at once, and then so many a second.
type allowance struct {
	burst     int
	perSecond rate.Limit
}

func (a allowance) limiter() *rate.Limiter { return rate.NewLimiter(a.perSecond, a.burst) }

var usualLimits = limits{
	strangers: 256, strangersEach: 64, guests: 400, facilitators: 8,
	login: time.Minute, lobby: 15 * time.Minute, silence: 20 * time.Second, solving: 2 * time.Minute,
	guesses: allowance{10, 0.2},
	typing:  allowance{8 << 10, 256}, traffic: allowance{64 << 10, 16 << 10},
	moves: allowance{30, 3}, messages: allowance{5, 0.5},
}

// The largest window that is drawn; a larger one has a margin.
const mostColumns, mostRows = 300, 100

// throttled reads a connection no faster than its allowance.
type throttled struct {
	net.Conn
	ctx     context.Context
	traffic *rate.Limiter
	// known is called once the connection is no longer a stranger, or is closed.
	known func()
}

func newThrottled(ctx context.Context, conn net.Conn, traffic allowance, known func()) *throttled {
	return &throttled{conn, ctx, traffic.limiter(), sync.OnceFunc(known)}
}

func (c *throttled) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p[:min(len(p), c.traffic.Burst())])
	if err == nil {
		err = c.traffic.WaitN(c.ctx, n)
	}
	return n, err
}

func (c *throttled) Close() error {
	c.known()
	return c.Conn.Close()
}

// keyboard dismisses a visitor who sends more than anyone could type.
type keyboard struct {
	io.Reader
	typing  *rate.Limiter
	visitor *visitor
}

func (k keyboard) Read(p []byte) (int, error) {
	n, err := k.Reader.Read(p)
	if !k.typing.AllowN(time.Now(), n) {
		k.visitor.dismiss(farewell("That was more input than the room takes at once."))
		return 0, io.EOF
	}
	return n, err
}
