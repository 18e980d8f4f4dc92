// Package hugepages asks for huge pages for Go's heap, where Linux gives them only on request.
//
// In a virtual machine each small page costs a fault of some 10 µs, which is a third of the time of a short sheet
// or a large mesh. Go has no setting for it, and drops earlier advice when it maps more heap. So this package makes
// the heap grow, advises the new room, and gives it back. No memory is taken until it is used, and all advice may
// fail harmlessly.
//
// The first 16 MB are advised on import. The package imports next to nothing, so that it starts before the others,
// which take a third of the memory that a short run needs.
package hugepages
