// Reken runs calculation sheets: plain text, with units.
package main

import (
	"os"

	"github.com/reken-lang/reken/cmd/reken/internal/cli"
	"github.com/reken-lang/reken/cmd/reken/internal/start"
)

func main() {
	start.Prepare()
	os.Exit(cli.Main(os.Args[1:]))
}
