package cli

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/reken-lang/reken/cmd/reken/internal/hugepages"
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
)

// prepare does at once, and on a second core, what would take up much of a short run bit by bit.
func prepare() {
	go func() {
		growStack(0)
		syntax.Parse(source.NewFile("", "x := y + 1")) // builds the grammar
	}()
	growStack(0)
	postponeCollection()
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
