package sessions

import (
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"parley/engine/view"
)

// travel moves the cursor along the current branch.
func (s *Session) travel(verb string, args []string) (string, error) {
	least := 0
	if verb == "undo" || verb == "redo" {
		least = 1
	}
	n, err := count(verb, args, least)
	if err != nil {
		return "", err
	}
	from, tip, depth := s.at, s.tip(), n
	switch verb {
	case "undo":
		if depth = from.depth - n; from.parent == nil {
			return "", errors.New("there is nothing to undo: this is the opening")
		}
	case "redo":
		if depth = from.depth + n; from == tip {
			return "", errors.New("there is nothing to redo: this is the tip of the branch")
		}
	case "rewind":
		if depth = slices.IndexFunc(tip.path(), func(p *position) bool { return p.Round >= n }); depth < 0 {
			return "", fmt.Errorf("this branch ends in round %d", tip.Round)
		}
	case "goto":
		if n > tip.depth {
			return "", fmt.Errorf("this branch ends with move %d", tip.depth)
		}
	}
	to := tip.back(depth)
	if err := s.jump(s.branches[s.current].name, to); err != nil {
		return "", err
	}
	if to == tip {
		return fmt.Sprintf("At the tip of the branch, in round %d.", to.Round), nil
	}
	return fmt.Sprintf("In round %d, %s before the tip. Another move here starts a branch, and nothing is lost.",
		to.Round, view.Count(tip.depth-to.depth, "move")), nil
}

func (s *Session) fork(args []string) (string, error) {
	const longest = 24
	if len(args) != 1 || args[0] == "" || view.Clean(args[0]) != args[0] || utf8.RuneCountInString(args[0]) > longest {
		return "", fmt.Errorf("branch takes one name of up to %d characters, as in: branch stubborn", longest)
	}
	name := args[0]
	if i := s.findBranch(name); i >= 0 {
		return "You are at the tip of the branch " + name + ".", s.jump(name, s.branches[i].tip)
	}
	return "The branch " + name + " starts here.", s.jump(name, s.at)
}
