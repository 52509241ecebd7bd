// Package charset turns a text file, however it was saved, into UTF-8 with \n line ends.
package charset

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Text is a decoded file.
type Text struct {
	Text string
	// Guessed is the first line that was not UTF-8 and was read as Western
	// European (windows-1252), or 0. The user must be told.
	Guessed int
}

// UnknownError says that a line is in a code page that the file does not name.
type UnknownError struct{ Line int }

func (e UnknownError) Error() string {
	return "this line is not UTF-8, and the file does not say which code page it is in"
}

// ErrBinary says that the data is not text at all.
var ErrBinary = errors.New("this is not a text file")

var marks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)},
	{"\xfe\xff", utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)},
}

// Lookup returns the encoding with a name such as windows-1251, cp1251 or shift_jis.
func Lookup(name string) (encoding.Encoding, bool) {
	name = strings.ToLower(name)
	aliases := map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874"}
	if alias, ok := aliases[name]; ok {
		name = alias
	}
	if name == "cp850" {
		return charmap.CodePage850, true
	}
	e, err := htmlindex.Get(name)
	return e, err == nil && e != encoding.Replacement
}

// Decode reads data. A byte-order mark or valid UTF-8 decides the encoding;
// otherwise the declared one does, which may be nil.
func Decode(data []byte, declared encoding.Encoding) (Text, error) {
	e := marked(data)
	if e == nil && !utf8.Valid(data) {
		e = declared
	}
	if e != nil {
		var err error
		if data, err = e.NewDecoder().Bytes(data); err != nil {
			return Text{}, ErrBinary
		}
	}
	if bytes.Count(data, []byte{0}) > max(8, len(data)/50) || bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return Text{}, ErrBinary
	}
	text := strings.TrimLeft(string(data), "\ufeff")
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of old Windows tools
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	if i := strings.IndexRune(text, utf8.RuneError); i >= 0 && e != nil {
		return Text{}, UnknownError{1 + strings.Count(text[:i], "\n")}
	}
	if utf8.ValidString(text) {
		return Text{Text: text}, nil
	}
	return western(text)
}

// marked returns the encoding that a byte-order mark, or the zero bytes of UTF-16, give away.
func marked(data []byte) encoding.Encoding {
	for _, m := range marks {
		if bytes.HasPrefix(data, []byte(m.mark)) {
			return m.encoding
		}
	}
	var zeros [2]int
	head := data[:min(len(data), 512)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/4 && zeros[0] < zeros[1]/8:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case zeros[0] > len(head)/4 && zeros[1] < zeros[0]/8:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

// western reads the bytes that are not UTF-8 as windows-1252, provided that
// they make likely Western words: other code pages give runs of accents and signs.
func western(text string) (Text, error) {
	var out strings.Builder
	result, line, run := Text{}, 1, 0
	for i, r := range text {
		if r == '\n' {
			line++
		}
		if r != utf8.RuneError || strings.HasPrefix(text[i:], "\ufffd") {
			if r >= utf8.RuneSelf && run > 0 {
				return Text{}, UnknownError{line}
			}
			run = 0
			out.WriteRune(r)
			continue
		}
		r = charmap.Windows1252.DecodeByte(text[i])
		run++
		if run > 2 || !westernRune(r) || run == 2 && !isLatin(text, i-2) && !isLatin(text, i+1) {
			return Text{}, UnknownError{line}
		}
		if result.Guessed == 0 {
			result.Guessed = line
		}
		out.WriteRune(r)
	}
	result.Text = out.String()
	return result, nil
}

func westernRune(r rune) bool {
	return r >= 'À' && r <= 'ÿ' && unicode.IsLetter(r) || strings.ContainsRune("œŒšŠžŽ€£°µ×®©™«»‘’“”„–—…¿¡ºª\u00a0", r)
}

func isLatin(text string, i int) bool {
	return i >= 0 && i < len(text) && text[i]|0x20 >= 'a' && text[i]|0x20 <= 'z'
}

// GuessNote is what to tell the user about [Text.Guessed].
func GuessNote(remedy string) string {
	return fmt.Sprintf("the file is not UTF-8, so it was read as Western European (windows-1252); if names look wrong, %s", remedy)
}
