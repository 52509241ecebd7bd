package wire

import (
	"crypto/ed25519"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"strconv"

	"github.com/nats-io/nats.go"
)

// Version is that of the frames and of every message in them, the models' too.
// Parties of different versions refuse each other.
const Version = 2

// frame is one NATS message: a version, a kind, a stream and a number, then the
// payload and a code that authenticates it all. Later versions must keep the
// first byte and that code, so that they can still tell each other apart.
type frame struct {
	version byte
	// reset says that the stream is gone.
	reset          bool
	stream, number uint64
	payload        []byte
}

const (
	headSize = 18
	codeSize = 16
)

// lane is one direction between the host and one company.
type lane struct {
	subject string
	key     []byte
}

// route is a company's pair of lanes, and its account on the host's own server.
type route struct {
	up, down       lane
	user, password string
}

func newRoute(host ed25519.PublicKey, seat int, secret []byte) route {
	newLane := func(way string) lane {
		return lane{fmt.Sprintf("parley.%s.%d.%s", Fingerprint(host), seat, way), derive(secret, way)}
	}
	return route{newLane("up"), newLane("down"), "company" + strconv.Itoa(seat), hex.EncodeToString(derive(secret, "password"))}
}

func (l lane) code(data []byte) []byte {
	mac := hmac.New(sha256.New, l.key)
	mac.Write(data)
	return mac.Sum(nil)[:codeSize]
}

func (l lane) encode(f frame) []byte {
	data := make([]byte, 2, headSize+len(f.payload)+codeSize)
	data[0] = f.version
	if f.reset {
		data[1] = 1
	}
	data = binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(data, f.stream), f.number)
	data = append(data, f.payload...)
	return append(data, l.code(data)...)
}

func (l lane) send(conn *nats.Conn, f frame) error {
	f.version = Version
	return conn.Publish(l.subject, l.encode(f))
}

// decode returns false for anything not written with the lane's key.
func (l lane) decode(data []byte) (frame, bool) {
	end := len(data) - codeSize
	if end < headSize || !hmac.Equal(l.code(data[:end]), data[end:]) {
		return frame{}, false
	}
	return frame{
		version: data[0], reset: data[1] == 1,
		stream: binary.BigEndian.Uint64(data[2:]), number: binary.BigEndian.Uint64(data[10:]), payload: data[headSize:end],
	}, true
}
