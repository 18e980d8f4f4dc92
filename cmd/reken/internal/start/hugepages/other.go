//go:build !linux || !(amd64 || arm64)

package hugepages

// Extend does nothing on this system.
func Extend() {}
