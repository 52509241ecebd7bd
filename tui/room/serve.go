package room

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"time"

	gossh "golang.org/x/crypto/ssh"

	"parley/engine/view"
	"parley/tui/widget"
)

// parting is how long a visitor's terminal has to take its last words.
const parting = 2 * time.Second

// Serve lets people in until the context ends, and then sees them out.
func (r *Room) Serve(ctx context.Context, listener net.Listener) error {
	r.with(func() { r.address = reachable(listener.Addr()) })
	failed := make(chan error, 1)
	go func() { failed <- r.door.server.Serve(listener) }()
	var err error
	select {
	case err = <-failed:
	case <-ctx.Done():
		_ = listener.Close()
		if err = <-failed; errors.Is(err, net.ErrClosed) {
			err = nil
		}
	}
	r.with(func() {
		r.closing = true
		for v := range r.visitors {
			v.dismiss(farewell("The room has closed. If it opens again, your game goes on where it stopped."))
		}
	})
	last, cancel := context.WithTimeout(context.Background(), parting)
	defer cancel()
	if errors.Is(r.door.server.Shutdown(last), context.DeadlineExceeded) {
		_ = r.door.server.Close() // those left are not listening
	}
	return err
}

// Invitation tells whoever started the room how everyone gets in. It includes the secret.
func (r *Room) Invitation(addr net.Addr) string {
	at := reachable(addr)
	var text strings.Builder
	how := "is open"
	if r.resumed {
		how = "is resumed (--new starts afresh)"
	}
	fmt.Fprintf(&text, "%s %s, with %s.\n\n", widget.Line(r.config.Scenario.Title()), how, view.Count(len(r.allTables()), "table"))
	fmt.Fprintf(&text, "  Players      %s\n", sshLine(at, r.code))
	fmt.Fprintf(&text, "  Projector    %s    room code %s\n", sshLine(at, roleProjector), r.code)
	fmt.Fprintf(&text, "  Facilitator  %s  secret %s\n\n", sshLine(at, roleFacilitator), r.secret)
	if at.Addr().IsLoopback() {
		fmt.Fprintf(&text, "Only this machine can join. To let others in, add --listen :%d\n", at.Port())
	}
	fmt.Fprintf(&text, "Host key  %s\n", r.fingerprint())
	fmt.Fprintf(&text, "Journals  %s\n", view.Clean(r.path("table-N.jsonl")))
	return text.String()
}

func (r *Room) fingerprint() string {
	return gossh.FingerprintSHA256(r.door.server.HostSigners[0].PublicKey())
}

// joinLine is what a player types.
func (r *Room) joinLine() string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return sshLine(r.address, r.code)
}

func sshLine(at netip.AddrPort, user string) string {
	return fmt.Sprintf("ssh -p %d %s@%s", at.Port(), user, at.Addr())
}

// reachable is the address to give out for a listener, which may be on all of the machine's.
func reachable(addr net.Addr) netip.AddrPort {
	at, _ := netip.ParseAddrPort(addr.String())
	if ip := at.Addr().Unmap(); !ip.IsUnspecified() {
		return netip.AddrPortFrom(ip, at.Port())
	}
	var own []net.Addr
	interfaces, _ := net.Interfaces() // without them, loopback is all that is known
	for _, i := range interfaces {
		// A tunnel or an idle bridge is not how the people in the room reach this machine.
		if i.Flags&net.FlagRunning != 0 && i.Flags&net.FlagPointToPoint == 0 {
			addrs, _ := i.Addrs()
			own = append(own, addrs...)
		}
	}
	return netip.AddrPortFrom(outward(own), at.Port())
}

// outward picks the first IPv4 address that other machines could use.
func outward(own []net.Addr) netip.Addr {
	for _, addr := range own {
		if prefix, err := netip.ParsePrefix(addr.String()); err == nil && prefix.Addr().Is4() && prefix.Addr().IsGlobalUnicast() {
			return prefix.Addr()
		}
	}
	return netip.AddrFrom4([4]byte{127, 0, 0, 1})
}
