// Parley is a terminal console for supply-chain negotiation.
package main

import (
	"os"

	"parley/tui/cli"
)

func main() { os.Exit(cli.Main()) }
