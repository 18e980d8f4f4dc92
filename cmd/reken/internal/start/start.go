// Package start shortens a short run, most of which is setting up.
//
// On import it builds the grammar and the library on a second core, while the packages for reports and the
// command line still initialise on the first. The packages below it prepare the stack and the heap.
package start

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/reken-lang/reken/cmd/reken/internal/start/hugepages"
	"github.com/reken-lang/reken/cmd/reken/internal/start/stack"
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/stdlib"
)

func init() {
	go func() {
		stack.Grow()
		syntax.Parse(source.NewFile("", "x := y + 1"))
		stdlib.Library()
	}()
}

// PostponeCollection puts the first collection at 12 MB, so that a short run ends without one.
// A run that gets there is a long one, for which it pays to prepare the heap.
func PostponeCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(300)
	runtime.AddCleanup(new(*int), func(percent int) {
		debug.SetGCPercent(-1)
		hugepages.Extend()
		debug.SetGCPercent(percent)
	}, usual)
}
