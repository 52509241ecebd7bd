package bench

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"parley/engine"
	"parley/engine/view"
	"parley/sessions"
)

// longSession plays a session of many rounds, and measures opening it and looking through it.
func (r Runner) longSession(ctx context.Context, s suite) (string, error) {
	fmt.Fprintf(r.Progress, "%s: playing %d rounds\n", s.Name, s.Rounds)
	path, err := r.generate(ctx, s, 1)
	if err != nil {
		return "", err
	}
	script, journal := filepath.Join(r.folder, "moves"), filepath.Join(r.folder, s.Name+".jsonl")
	if err := os.WriteFile(script, fmt.Appendf(nil, "step %d\n", s.Rounds), 0o600); err != nil {
		return "", err
	}
	played, err := execute(ctx, r.Binary, append([]string{"play", path, "--script", script, "--session", journal, "--method"}, strings.Fields(s.Methods[0])...)...)
	if _, unwritten := os.Stat(journal); unwritten != nil {
		return "", err
	}
	// Its exit status says whether there was a deal, which is of no matter here.
	opened, _ := execute(ctx, r.Binary, "replay", journal)
	info, err := os.Stat(journal)
	if err != nil {
		return "", err
	}
	session, err := sessions.Read(journal)
	if err != nil {
		return "", err
	}
	const looks = 200
	now, begun := session.Now(), time.Now()
	for i := range looks {
		then, err := session.At(now.Branch, i*now.Number()/looks+i%50)
		if err != nil {
			return "", err
		}
		session.Steps(engine.Auctioneer)
		then.View(engine.Auctioneer, view.Overview)
	}
	return fmt.Sprintf("| method | rounds | playing | file | opening | memory when open | scrubbing to a round |\n|---|--:|--:|--:|--:|--:|--:|\n"+
		"| %s | %d | %s | %s | %s | %s | %s |\n", s.Methods[0], now.Game.Round(), duration(played.time), megabytes(info.Size()),
		duration(opened.time), megabytes(opened.memory), duration(time.Since(begun)/looks)), ctx.Err()
}
