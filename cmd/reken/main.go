// Reken runs calculation sheets: plain text, with units.
package main

import (
	"os"

	"github.com/reken-lang/reken/cmd/reken/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
