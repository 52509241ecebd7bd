package patch

import "strconv"

// member is one field of an object, or one element of an array under its index.
// The key keeps its quotes and escapes.
type member struct {
	key   string
	value []byte
}

func isContainer(value []byte) bool { return len(value) > 0 && (value[0] == '{' || value[0] == '[') }

func indexKey(i int) string { return `"` + strconv.Itoa(i) + `"` }

// members splits a compact, valid object or array one level down. States run to
// megabytes and mostly do not change, so their values are compared unparsed.
func members(container []byte) []member {
	var found []member
	start, colon, depth := 1, 0, 0
	emit := func(end int) {
		switch {
		case end == start:
		case container[0] == '[':
			found = append(found, member{indexKey(len(found)), container[start:end]})
		default:
			found = append(found, member{string(container[start:colon]), container[colon+1 : end]})
		}
		start = end + 1
	}
	for i := 1; i < len(container)-1; i++ {
		switch container[i] {
		case '"':
			for i++; container[i] != '"'; i++ {
				if container[i] == '\\' {
					i++
				}
			}
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		case ':':
			if depth == 0 {
				colon = i
			}
		case ',':
			if depth == 0 {
				emit(i)
			}
		}
	}
	emit(len(container) - 1)
	return found
}

// join writes members as an object, or their values as an array.
func join(open byte, all []member) []byte {
	size := 2
	for _, m := range all {
		size += len(m.key) + len(m.value) + 2
	}
	out := append(make([]byte, 0, size), open)
	for i, m := range all {
		if i > 0 {
			out = append(out, ',')
		}
		if open == '{' {
			out = append(append(out, m.key...), ':')
		}
		out = append(out, m.value...)
	}
	if open == '{' {
		return append(out, '}')
	}
	return append(out, ']')
}

func positions(all []member) map[string]int {
	at := make(map[string]int, len(all))
	for i, m := range all {
		at[m.key] = i
	}
	return at
}
