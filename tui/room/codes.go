package room

import (
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/text/unicode/norm"

	"parley/engine/view"
)

// legible leaves out what is misread from a projector: 0, o, 1, i and l.
const legible = "23456789abcdefghjkmnpqrstuvwxyz"

var codeShape = regexp.MustCompile(`^[[:alnum:]]{3}-[[:alnum:]]{3}$`)

func newCode() string { return random(legible, 3) + "-" + random(legible, 3) }

func newSecret() string {
	return random(legible, 4) + "-" + random(legible, 4) + "-" + random(legible, 4)
}

func newPass() string { return random("0123456789", 6) }

func random(alphabet string, length int) string {
	text := make([]byte, length)
	for i := range text {
		n, _ := rand.Int(rand.Reader, big.NewInt(int64(len(alphabet)))) // the system's source does not fail
		text[i] = alphabet[n.Int64()]
	}
	return string(text)
}

// plain drops what people vary when they copy a code: case, spaces and hyphens.
func plain(code string) string {
	return strings.ToLower(strings.Join(strings.Fields(strings.ReplaceAll(code, "-", " ")), ""))
}

func matches(typed, code string) bool {
	return subtle.ConstantTimeCompare([]byte(plain(typed)), []byte(plain(code))) == 1
}

const longestName = 16

// cleanName makes a name safe to show, and drops what would let two names look the same.
func cleanName(typed string) (string, error) {
	name := strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return -1
		}
		return r
	}, view.Clean(typed))
	name = norm.NFC.String(strings.Join(strings.Fields(name), " "))
	switch {
	case !strings.ContainsFunc(name, unicode.IsLetter):
		return "", errors.New("a name needs a letter in it")
	case ansi.StringWidth(name) > longestName || utf8.RuneCountInString(name) > 2*longestName:
		return "", fmt.Errorf("a name may have %d letters; shorten it", longestName)
	}
	return name, nil
}
