// Package start shortens a short run, most of which is setting up.
//
// On import it builds the grammar and the library on a second core, while the packages for reports and the
// preview still initialise on the first.
package start

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/reken-lang/reken/cmd/reken/internal/hugepages"
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/stdlib"
)

func init() {
	go func() {
		growStack(0)
		syntax.Parse(source.NewFile("", "x := y + 1"))
		stdlib.Library()
	}()
}

// Prepare readies the calling goroutine and the heap for running sheets.
func Prepare() {
	growStack(0)
	if os.Getenv("GOGC") == "" {
		postponeCollection()
	}
}

// growStack gives the goroutine the stack that parsing needs. Go would double it five times, each time
// walking all the calls that are under way.
//
//go:noinline
func growStack(i int) byte {
	var room [40 << 10]byte
	return room[i]
}

// postponeCollection puts the first collection at 12 MB, so that a short run ends without one.
// A run that gets there is a long one, for which it pays to prepare the heap.
func postponeCollection() {
	usual := debug.SetGCPercent(300)
	runtime.AddCleanup(new(*int), func(percent int) {
		debug.SetGCPercent(-1)
		hugepages.Extend()
		debug.SetGCPercent(percent)
	}, usual)
}
