package cli

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"
)

// maxMemory bounds what the sheets of one process hold together. Limits on single values cannot do that.
const maxMemory = 8 << 30

const watchInterval = 10 * time.Millisecond

// A memoryWatch ends all running sheets when memory runs short, while there is still room to say so.
// Running out of memory is a fault from which Go cannot recover.
type memoryWatch struct {
	start   sync.Once
	lock    sync.Mutex
	busy    sync.Cond // signalled when a run starts
	ended   bool      // a run has ended since the last look
	running map[context.Context]context.CancelCauseFunc
}

var memory memoryWatch

// guard returns a context that ends when memory runs short.
func (w *memoryWatch) guard(parent context.Context) (context.Context, context.CancelFunc) {
	w.start.Do(func() {
		w.running = map[context.Context]context.CancelCauseFunc{}
		w.busy.L = &w.lock
		time.AfterFunc(watchInterval, w.watch) // a short run is over by then
	})
	ctx, cancel := context.WithCancelCause(parent)
	w.lock.Lock()
	defer w.lock.Unlock()
	w.running[ctx] = cancel
	w.busy.Signal()
	return ctx, func() {
		cancel(nil)
		w.lock.Lock()
		defer w.lock.Unlock()
		delete(w.running, ctx)
		w.ended = true
	}
}

func (w *memoryWatch) watch() {
	// The program itself reserves about 1.5 GB of addresses, and a step may allocate much before it can be stopped.
	limit := uint64(maxMemory)
	if addresses := addressLimit(); addresses < 4*maxMemory {
		limit = min(limit, max(addresses*5/16, 64<<20))
	}
	debug.SetMemoryLimit(int64(limit)) // so that garbage is collected before it counts
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	tooMuch := func() bool {
		metrics.Read(sample)
		return sample[0].Value.Uint64() > limit
	}
	for {
		w.lock.Lock()
		for len(w.running) == 0 {
			w.busy.Wait()
		}
		if tooMuch() && w.ended {
			runtime.GC() // the figure dates from a run that has ended
		}
		if w.ended = false; tooMuch() {
			for _, cancel := range w.running {
				cancel(fmt.Errorf("out of memory: this needs more than the limit of %d MiB", limit>>20))
			}
		}
		w.lock.Unlock()
		time.Sleep(watchInterval)
	}
}
