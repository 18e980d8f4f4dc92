// Reken runs calculation sheets: plain text, with units.
package main

import (
	"os"

	"github.com/reken-lang/reken/cmd/reken/internal/cli"
	"github.com/reken-lang/reken/cmd/reken/internal/start"
)

func main() {
	start.PostponeCollection()
	os.Exit(cli.Main(os.Args[1:]))
}
