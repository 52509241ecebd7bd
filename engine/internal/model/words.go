package model

import (
	"errors"
	"strconv"
	"strings"
	"unicode"
)

// Line writes a move in the move language, for a cell to carry.
func Line(verb string, args ...string) string {
	var line strings.Builder
	line.WriteString(verb)
	for _, arg := range args {
		line.WriteByte(' ')
		line.WriteString(Quote(arg))
	}
	return line.String()
}

// Quote makes one word of any text.
func Quote(word string) string {
	special := func(r rune) bool { return unicode.IsSpace(r) || r == '"' || r == '#' }
	if word != "" && !strings.ContainsFunc(word, special) {
		return word
	}
	return `"` + strings.ReplaceAll(word, `"`, `""`) + `"`
}

// Exact prints a number so that it reads back the same.
func Exact(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// ErrOpenQuote is returned by Split along with the words so far.
var ErrOpenQuote = errors.New(`a quoted name is not closed; add a "`)

// Split cuts a line into words. Quotes keep spaces in a word, a doubled quote
// inside them stands for one, and # outside them starts a comment.
func Split(line string) ([]string, error) {
	var words []string
	var word strings.Builder
	inWord, quoted, justClosed := false, false, false
	end := func() {
		if inWord {
			words = append(words, word.String())
		}
		word.Reset()
		inWord = false
	}
	for _, r := range line {
		switch {
		case r == '"':
			if justClosed {
				word.WriteRune(r)
			}
			inWord, quoted = true, !quoted
		case quoted:
			word.WriteRune(r)
		case r == '#' && !inWord:
			return words, nil
		case unicode.IsSpace(r):
			end()
		default:
			inWord = true
			word.WriteRune(r)
		}
		justClosed = r == '"' && !quoted
	}
	end()
	if quoted {
		return words, ErrOpenQuote
	}
	return words, nil
}
