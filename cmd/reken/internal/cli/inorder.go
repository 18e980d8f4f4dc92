package cli

import (
	"context"
	"runtime"
	"sync"
)

// inOrder does work for 0 to n-1 on all cores, and hands each result to take in that order, on the calling goroutine.
// Work runs at most window items ahead, which bounds memory. After ctx has ended nothing more is taken.
// A panic in work goes on in the caller.
func inOrder[T any](ctx context.Context, n, window int, work func(i int) T, take func(i int, result T)) {
	workers := min(n, runtime.GOMAXPROCS(0))
	window = min(n, window*workers)
	type done struct {
		result T
		cause  any // of a panic
	}
	attempt := func(i int) (d done) {
		defer func() { d.cause = recover() }()
		if ctx.Err() == nil {
			d.result = work(i)
		}
		return d
	}
	results := make([]chan done, window)
	for i := range results {
		results[i] = make(chan done, 1)
	}
	jobs := make(chan int, window)
	var running sync.WaitGroup
	for range workers {
		running.Go(func() {
			for i := range jobs {
				results[i%window] <- attempt(i)
			}
		})
	}
	defer running.Wait()
	defer close(jobs)
	for i := range window {
		jobs <- i
	}
	for i := range n {
		d := <-results[i%window]
		if d.cause != nil {
			panic(d.cause)
		}
		if ctx.Err() != nil {
			return
		}
		if i+window < n {
			jobs <- i + window
		}
		take(i, d.result)
	}
}
