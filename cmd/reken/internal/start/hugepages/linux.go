//go:build linux && (amd64 || arm64)

package hugepages

import (
	"runtime"
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	initial  = 16 << 20
	reserved = 704 << 20 // enough for a mesh of a million nodes

	// The code and constants, where Go links them for amd64. Elsewhere the advice fails or covers part of them.
	programStart, programSize = 4 << 20, 16 << 20

	populateRead, populateWrite, collapse = 22, 23, 25 // kinds of advice that syscall does not name
)

// start is where the heap's free room began, or 0 if huge pages are not to be asked for.
var start uintptr

func init() {
	if !onRequest() {
		return
	}
	top := make(chan uintptr)
	go func() { top <- onLargeStack(false) }()
	start = (<-top - initial) &^ (hugePage - 1)
	advise(start, initial+hugePage, syscall.MADV_HUGEPAGE)
	advise(start, hugePage, collapse) // this one is partly in use
	go func() {                       // take, on a second core, faults that a run is sure to meet
		advise(start+hugePage, 2*hugePage, populateWrite)
		advise(programStart, programSize, populateRead)
	}()
}

// onRequest reports whether Linux waits to be asked, and there are addresses to spare.
func onRequest() bool {
	file, err := syscall.Open("/sys/kernel/mm/transparent_hugepage/enabled", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	defer syscall.Close(file)
	const wanted = "always [madvise]"
	var mode [len(wanted)]byte
	var addresses syscall.Rlimit
	syscall.Read(file, mode[:])
	return string(mode[:]) == wanted && syscall.Getrlimit(syscall.RLIMIT_AS, &addresses) == nil && addresses.Cur >= 1<<36
}

// onLargeStack needs a stack of the initial size, for a call that it never makes, and returns its top. A stack comes
// from the heap like other memory, but returns to it as soon as its goroutine ends, without a collection.
//
//go:noinline
func onLargeStack(call bool) uintptr {
	if call {
		take([initial / 2]byte{})
	}
	return uintptr(unsafe.Pointer(&call))
}

//go:noinline
func take([initial / 2]byte) {}

// Extend advises the heap as it has grown, and room for a long run. That takes some milliseconds.
func Extend() {
	if start == 0 {
		return
	}
	advise(start, 1<<36, syscall.MADV_HUGEPAGE)
	// In pieces, since Go clears all of a block that holds any memory that was used before.
	pieces := make([][]byte, reserved/initial)
	for i := range pieces {
		pieces[i] = make([]byte, initial)
	}
	advise(start, 1<<36, syscall.MADV_HUGEPAGE)
	runtime.KeepAlive(pieces)
	runtime.GC()
}

func advise(from, size, advice uintptr) { syscall.Syscall(syscall.SYS_MADVISE, from, size, advice) }
