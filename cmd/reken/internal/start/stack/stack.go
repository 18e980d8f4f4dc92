// Package stack grows a goroutine's stack in one step. Go would double it five times, each time walking all the
// calls that are under way. On import it does so for the main goroutine; having no imports, it starts first.
package stack

func init() { Grow() }

// Grow gives the calling goroutine the stack that parsing a sheet needs.
func Grow() { occupy(0) }

//go:noinline
func occupy(i int) byte {
	var room [40 << 10]byte
	return room[i]
}
