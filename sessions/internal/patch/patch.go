// Package patch stores one JSON document as its differences from another.
//
// A patch is JSON. An object changes the named fields of an object, or the
// numbered elements of an array; [] removes one, [v] replaces it by v, and any
// other value replaces it by itself. Unlike RFC 7386 this reaches into arrays,
// where games keep most of their state.
package patch

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
)

var removal = []byte("[]")

// Diff returns the patch from one compact JSON document to another.
func Diff(from, to []byte) []byte {
	whole := to
	if isContainer(to) {
		whole = slices.Concat([]byte("["), to, []byte("]"))
	}
	if !isContainer(to) || from[0] != to[0] {
		return whole
	}
	old := members(from)
	at := positions(old)
	var changes []member
	for _, m := range members(to) {
		i, existed := at[m.key]
		delete(at, m.key)
		switch {
		case !existed:
			changes = append(changes, member{m.key, Diff([]byte("0"), m.value)})
		case !bytes.Equal(old[i].value, m.value):
			changes = append(changes, member{m.key, Diff(old[i].value, m.value)})
		}
	}
	for _, m := range old {
		if _, gone := at[m.key]; gone {
			changes = append(changes, member{m.key, removal})
		}
	}
	if nested := join('{', changes); len(nested) < len(whole) {
		return nested
	}
	return whole
}

var errMisfit = errors.New("a stored change does not fit the state before it")

// Apply returns a compact JSON document with a patch applied. Fields may come
// out in another order than they had.
func Apply(from, patch []byte) ([]byte, error) {
	compact, err := Compact(patch)
	if err != nil {
		return nil, err
	}
	return apply(from, compact)
}

// Compact checks a document from outside and puts it in the form that Diff and Apply take.
func Compact(document []byte) ([]byte, error) {
	var compact bytes.Buffer
	err := json.Compact(&compact, document)
	return compact.Bytes(), err
}

func apply(from, patch []byte) ([]byte, error) {
	switch {
	case !isContainer(patch):
		return patch, nil
	case patch[0] == '[':
		if whole := members(patch); len(whole) == 1 {
			return whole[0].value, nil
		}
		return nil, errMisfit
	case !isContainer(from):
		return nil, errMisfit
	}
	all := members(from)
	at := positions(all)
	for _, change := range members(patch) {
		i, exists := at[change.key]
		if !exists {
			if from[0] == '[' && change.key != indexKey(len(all)) {
				return nil, errMisfit
			}
			i, all = len(all), append(all, member{key: change.key})
		}
		if bytes.Equal(change.value, removal) {
			all[i].value = nil
			continue
		}
		var err error
		if all[i].value, err = apply(all[i].value, change.value); err != nil {
			return nil, err
		}
	}
	return join(from[0], slices.DeleteFunc(all, func(m member) bool { return m.value == nil })), nil
}
